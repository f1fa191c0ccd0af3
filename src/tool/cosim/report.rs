//! The result of `verify`. Its fields are the keys of `--json`.

use serde::Serialize;

use super::diagnosis::StageDifference;
use super::monitor::Difference;
use super::settings::SimulatorKind;
use crate::tool::junit::Case;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Check {
    pub name: &'static str,
    pub passed: bool,
    /// What was found, whether it passed or failed.
    pub detail: String,
    /// Where it first failed.
    pub difference: Option<Difference>,
}

impl Check {
    /// A check that passes, with `detail`, unless there is a difference.
    pub(super) fn new(name: &'static str, difference: Option<Difference>, detail: String) -> Self {
        let detail = difference.as_ref().map_or(detail, Difference::to_string);
        Self { name, passed: difference.is_none(), detail, difference }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Report {
    pub passed: bool,
    pub top: String,
    pub simulator: SimulatorKind,
    pub seed: u64,
    pub frames: usize,
    pub overflowed_frames: usize,
    pub clocks: u64,
    pub mismatches: usize,
    /// The SQNR of the Gaussian frames. None if none came out, and infinite if they have no error.
    /// JSON has null for both.
    pub sqnr_db: Option<f64>,
    /// The same for the frames of `--input`.
    pub input_sqnr_db: Option<f64>,
    pub max_error_lsb: f64,
    /// The error bound of a full-scale frame, or with block floating point the widest of any sample.
    pub error_bound_lsb: f64,
    /// In clocks, measured on the first frame.
    pub latency: Option<u64>,
    /// After a bit-true mismatch, the first stage whose output differs from its model.
    pub first_wrong_stage: Option<StageDifference>,
    pub checks: Vec<Check>,
}

impl Report {
    pub fn cases(&self) -> Vec<Case> {
        let case = |check: &Check| Case {
            name: check.name,
            passed: check.passed,
            detail: check.detail.clone(),
        };
        self.checks.iter().map(case).collect()
    }
}
