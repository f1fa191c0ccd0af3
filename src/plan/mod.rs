//! From a config to the steps of its hardware.
//!
//! The plan is the one source of the Verilog, the cycle-accurate model, the datasheet and the cost
//! estimates. It only composes steps: each step says for itself what it is.

mod chain;
mod core;
mod estimate;
mod formats;
mod in_place;
mod layouts;
mod no_effect;
mod pipelined;
mod rate;
mod reorder;
mod stage;
mod steady_rate;
mod throughput;
mod wait;

pub(crate) use self::core::Plan;
pub(crate) use estimate::{Cost, Weights};
pub(crate) use in_place::{Control, Engine, Handshakes, QUEUE_DEPTH, Row, mode, stored_order};
pub(crate) use no_effect::why_no_effect;
pub(crate) use rate::{resolve, resolve_for};
pub(crate) use stage::{NamedStep, Stage};
pub(crate) use steady_rate::{Schedule, SteadyRate};
