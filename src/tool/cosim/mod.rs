//! Co-simulation: the Verilog in a simulator, against the models.

mod bench;
mod cache;
mod diagnosis;
mod driver;
mod frame_bound;
mod icarus;
mod monitor;
mod probe;
mod rate;
mod record;
mod report;
mod scoreboard;
mod settings;
mod simulator;
mod stimuli;
mod test_plan;
mod verify;
mod verilator;
mod words;

pub(crate) use bench::Bench;
pub(crate) use report::Report;
pub(crate) use settings::{Settings, SimulatorKind};
pub(crate) use test_plan::{Extras, is_short_run};
pub(crate) use verify::verify;
