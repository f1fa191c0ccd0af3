//! Runs the open synthesis flows on a core, and reads their reports.

mod asic;
mod flow;
mod logs;
mod measure;
mod netlist;
mod place;
mod report;
mod simulation;
mod target;

pub(crate) use flow::Settings;
pub(crate) use logs::SIMULATOR_LOG;
pub(crate) use measure::synthesise;
pub(crate) use report::Report;
pub(crate) use target::Target;
