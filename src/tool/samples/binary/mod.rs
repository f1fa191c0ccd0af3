//! The binary formats.

pub(super) mod mat;
pub(super) mod numpy;
pub(super) mod packed;
pub(super) mod sigmf;
pub(super) mod stream;
mod variables;
pub(super) mod wav;
