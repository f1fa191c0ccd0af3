//! The in-place body, or *engine*: one butterfly, and a RAM that it goes over once for each pass.
//!
//! `docs/in-place.md` has its timing diagram and a worked program.

mod addresses;
mod body;
mod butterfly;
mod clocks;
mod cost;
mod engine;
mod program;
mod row;
mod waits;

pub(crate) use addresses::stored_order;
pub(crate) use engine::Engine;
pub(crate) use row::{MODE, ROW, Row, TWIDDLE};
pub(crate) use waits::FOLLOWING_DISTANCE;
