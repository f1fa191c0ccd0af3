//! Generates Verilog for a pipelined Walsh–Hadamard–Fourier transform, and models it.
//!
//! The forward transform is `y = H·F·x / N`, with F the DFT matrix and H the Hadamard matrix in
//! Sylvester order. It is unitary, and its inverse is `x = Fᴴ·H·y / N`. Both sides are in natural
//! order unless [`Options::order`] says otherwise.
//!
//! A [`Core`] gives its files, and three models of itself: in floating point, bit-true, and
//! cycle-accurate. [`Fwft`] is the transform alone, in floating point and tuned for speed.
//!
//! ```
//! use fwft::{Core, Options, Sample};
//!
//! let mut options = Options::new(16);
//! options.width = 12;
//! let core = Core::new(&options)?;
//!
//! // The transform passes an impulse at 0 through unchanged.
//! let mut input = [Sample::ZERO; 16];
//! input[0] = Sample::new(1000, -500);
//! let mut output = [Sample::ZERO; 16];
//! let overflowed = core.bit_true_model().transform(&input, &mut output)?;
//! assert_eq!((output, overflowed), (input, false));
//! # Ok::<(), fwft::Error>(())
//! ```
//!
//! In a bench of your own, read the cycle-accurate model's outputs and then clock it:
//!
//! ```
//! use fwft::{AxisInputs, Core, Options, Sample};
//!
//! let core = Core::new(&Options::new(16))?;
//! let mut model = core.axis_model();
//! let (lanes, mut sent, mut received) = ([Sample::new(100, 0)], 0, Vec::new());
//! while received.len() < 16 {
//!     let outputs = model.outputs();
//!     received.extend(outputs.beat.map(|beat| beat.samples[0]));
//!     let taken = sent < 16 && outputs.ready;
//!     let mut inputs = AxisInputs::default();
//!     inputs.beat = (sent < 16).then_some(&lanes[..]);
//!     inputs.last = sent == 15;
//!     inputs.ready = true;
//!     model.clock(inputs)?;
//!     sent += usize::from(taken);
//! }
//! assert_eq!(received, [Sample::new(100, 0); 16]);
//! # Ok::<(), fwft::Error>(())
//! ```
//!
//! # Cargo features
//!
//! `cli` is on by default. It has the `fwft` command, with its sample files, plots and tool running.
//! With `default-features = false` the whole API above and the C library build without those.

#![warn(missing_docs)]

// So that unit tests can share the random cores of tests/suite/support.
#[cfg(test)]
extern crate self as fwft;

// The library, in the layers of docs/architecture.md.
mod c_api;
mod config;
mod core;
mod device;
mod error;
mod fields;
mod float;
mod folder;
mod hdl;
mod model;
mod numeric;
mod plan;
mod steps;
mod verilog;

#[cfg(feature = "cli")]
mod tool;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use self::tool::cli;

pub use num_complex::{Complex, Complex32, Complex64};

pub use self::config::{
    Architecture, Butterfly, Device, FrameSettings, Interface, LastTwiddle, Memory, Options, Order,
    Overflow, Rounding, RunTime, Scaling, Timescale, Tlast, Transform,
};
pub use self::core::Core;
pub use self::error::{Error, ErrorKind, Result};
pub use self::float::kernel::{Fwft, Real};
pub use self::float::reference::FloatModel;
#[doc(hidden)]
pub use self::float::reference::ScalarAlgorithms;
pub use self::model::{
    AxisInputs, AxisModel, AxisOutputs, Beat, BitTrueModel, PlainInputs, PlainModel,
};
pub use self::numeric::Sample;
pub use self::verilog::File;
