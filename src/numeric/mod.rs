//! The number rules: formats, rounding, twiddles, and the bounds that follow from them.
//!
//! Nothing here depends on lanes, pipelining or any other architecture option.

pub(crate) mod arithmetic;
mod bounds;
mod format;
mod matrix;
mod noise;
mod pass;
mod precision;
mod rounding;
pub(crate) mod signal;
pub(crate) mod simd;
mod twiddle;

pub(crate) use arithmetic::{Arithmetic, BLOCK_HEADROOM};
pub(crate) use format::Format;
pub(crate) use noise::NoiseBudget;
pub(crate) use pass::{Digit, Kernel, Pass};
pub(crate) use rounding::{ROUNDER, all_fit, limit, round, spare_sign_bits, wrap};
pub(crate) use twiddle::{TwiddleTable, unit_root};

/// A complex sample as integer codes.
pub type Sample = num_complex::Complex<i64>;
