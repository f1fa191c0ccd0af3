//! Samples with X or Z bits, which a simulator or a logic analyser gives before its first real one.

use crate::error::{Error, Result};
use crate::tool::samples::source::Remarks;

/// Passes over undefined samples at the two ends of a file, where that is allowed.
pub(crate) struct Undefined {
    is_allowed: bool,
    has_started: bool,
    /// The first line and the length of the present run of undefined words or rows.
    run: Option<(u64, u64)>,
}

fn refusal(line: u64) -> Error {
    Error::input(
        format!("line {line}: a sample is undefined: it has X or Z bits"),
        "remove it, or dump only the clocks on which valid is 1",
    )
}

impl Undefined {
    pub fn new(is_allowed: bool) -> Self {
        Self { is_allowed, has_started: false, run: None }
    }

    pub fn skip(&mut self, line: u64) -> Result<()> {
        self.run.get_or_insert((line, 0)).1 += 1;
        if self.is_allowed { Ok(()) } else { Err(refusal(line)) }
    }

    /// Takes note of a sample that is defined.
    pub fn end_run(&mut self, remarks: &mut Remarks) -> Result<()> {
        match (self.run.take(), std::mem::replace(&mut self.has_started, true)) {
            (Some((line, _)), true) => return Err(refusal(line)),
            (Some((_, count)), false) => {
                remarks
                    .note(format!("skipped {count} undefined (X or Z) words or rows at its start"));
            }
            (None, _) => {}
        }
        Ok(())
    }

    pub fn finish(&self, remarks: &mut Remarks) -> Result<()> {
        match self.run {
            Some((line, _)) if !self.has_started => return Err(refusal(line)),
            Some((line, count)) => remarks.note(format!(
                "skipped {count} undefined (X or Z) words or rows at its end, from line {line} on"
            )),
            None => {}
        }
        Ok(())
    }
}
