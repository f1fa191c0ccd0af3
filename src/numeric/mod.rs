//! The number rules: formats, rounding, twiddles, and the bounds that follow from them.
//!
//! Nothing here depends on lanes, pipelining or any other architecture option.

mod arithmetic;
mod bounds;
mod format;
mod frame_bound;
mod matrix;
mod noise;
mod pass;
mod precision;
mod rounding;
mod twiddle;

pub(crate) use arithmetic::{Arithmetic, BLOCK_HEADROOM};
pub(crate) use format::Format;
pub(crate) use noise::NoiseBudget;
pub(crate) use pass::{Digit, Kernel, Pass};
pub(crate) use rounding::{all_fit, limit, round, spare_sign_bits, wrap};
pub(crate) use twiddle::{TwiddleTable, unit_root};

/// A complex sample as integer codes.
pub type Sample = num_complex::Complex<i64>;
