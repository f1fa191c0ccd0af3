//! A diagnosis: the cause, the evidence for it, and the remedy.

use std::fmt::{self, Display};

use serde::Serialize;

use super::nearness::{Fit, shown_lsbs};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cause {
    Offset,
    Swapped,
    Conjugated,
    Scaled,
    Order,
    Direction,
    Dropped,
    Repeated,
    Missing,
    Rounding,
    Exchanged,
    Unknown,
}

impl Display for Cause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}

/// The port of the core at which a fault lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Input,
    Output,
    Both,
}

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub cause: Cause,
    pub side: Option<Side>,
    /// The k of a factor 2^k, the samples by which a stream is late, or those it lost or repeated.
    pub amount: Option<i64>,
    /// The first sample that was lost or repeated, counted in the stream of `side`.
    pub at: Option<u64>,
    /// The largest error that the cause leaves, in LSBs. None if it does not explain the dump.
    pub residual: Option<f64>,
    pub evidence: String,
    pub remedy: String,
}

impl Finding {
    pub fn new(cause: Cause, evidence: impl Display, remedy: impl Display) -> Self {
        let (evidence, remedy) = (evidence.to_string(), remedy.to_string());
        Self { cause, side: None, amount: None, at: None, residual: None, evidence, remedy }
    }

    pub(super) fn on(self, side: Side) -> Self {
        Self { side: Some(side), ..self }
    }

    pub(super) fn by(self, amount: i64) -> Self {
        Self { amount: Some(amount), ..self }
    }

    pub(super) fn at(self, sample: u64) -> Self {
        Self { at: Some(sample), ..self }
    }

    /// Says how near the cause comes.
    pub(super) fn within(self, fit: &Fit) -> Self {
        self.within_lsbs(fit, "")
    }

    /// The same, with words on which LSB is meant.
    pub(super) fn within_lsbs(mut self, fit: &Fit, which: &str) -> Self {
        let residual = fit.distance.largest;
        if residual > 0.0 {
            self.evidence += &format!(", to within {} LSB{which}", shown_lsbs(residual));
        }
        Self { residual: Some(residual), ..self }
    }

    /// Adds to the evidence.
    pub fn and(mut self, facts: impl IntoIterator<Item = String>) -> Self {
        facts.into_iter().for_each(|fact| self.evidence += &format!("; {fact}"));
        self
    }
}

/// Such as "1 sample" or "2 samples".
pub(crate) fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
