//! Which simulator to use and how, and what building it takes.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::tool::sources::Sources;
use crate::verilog::bench::Probe;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SimulatorKind {
    /// Fast, with random initial state
    #[default]
    Verilator,
    /// Four-state, with X on idle inputs
    Icarus,
}

/// How to simulate.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub simulator: SimulatorKind,
    /// Seeds the stimuli, the stalls and the initial state.
    pub seed: u64,
    /// Where to write a VCD waveform.
    pub trace: Option<PathBuf>,
    /// Where to write Verilator's line coverage.
    pub coverage: Option<PathBuf>,
    /// How long a build step or a silent simulator may take. By default it grows with the core.
    pub timeout: Option<Duration>,
    /// Where to keep all that Verilator and the compiler print.
    pub build_log: Option<PathBuf>,
    /// Whether the run has so few clocks that optimising the simulator would not pay.
    pub is_short_run: bool,
}

/// The inputs to building a simulator.
pub(super) struct Build<'a> {
    pub probe: &'a Probe<'a>,
    pub sources: &'a Sources,
    pub settings: &'a Settings,
    /// The scratch folder to build in.
    pub folder: &'a Path,
    pub timeout: Duration,
}
