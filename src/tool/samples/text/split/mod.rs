//! The first step: from a text to the lines that matter, and from those to cells.

pub(super) mod ai_engine;
pub(super) mod cell;
pub(super) mod dialect;
pub(super) mod lines;
pub(super) mod octave;
pub(super) mod transcript;
