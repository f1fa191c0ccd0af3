//! The in-place architecture: one butterfly, and a RAM that it goes over once for each pass.

mod control;
mod datapath;
mod engine;
mod program;
mod waits;

pub(crate) use control::{Control, Handshakes, QUEUE_DEPTH};
pub(crate) use engine::Engine;
pub(crate) use program::{Row, mode, stored_order};
