//! From a config to the steps of its hardware.
//!
//! The plan is the one source of the Verilog, the cycle-accurate model, the datasheet and the cost
//! estimates. It only composes steps: each step says for itself what it is.

mod body;
mod body_plan;
mod buses;
mod chain;
mod conversion;
pub(crate) mod core;
pub(crate) mod estimate;
mod formats;
mod in_place;
mod output;
mod pipelined;
pub(crate) mod rate;
mod stage;
mod steady_rate;
mod throughput;
mod wait;

pub(crate) use self::core::Plan;
pub(crate) use body::Body;
pub(crate) use buses::{SettingsBus, tuser};
pub(crate) use estimate::Cost;
pub(crate) use in_place::{Engine, FOLLOWING_DISTANCE, MODE, ROW, Row, TWIDDLE, stored_order};
pub(crate) use output::QUEUE_DEPTH;
pub(crate) use rate::resolve;
pub(crate) use stage::{NamedStep, Stage};
pub(crate) use steady_rate::SteadyRate;
pub(crate) use wait::Event;
