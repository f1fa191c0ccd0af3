//! The transforms in floating point: tuned for speed, and readable as a reference.

pub(crate) mod kernel;
pub(crate) mod reference;
