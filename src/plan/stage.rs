//! A stage: some steps in a row, which become one generated module.

use std::sync::Arc;

use crate::fields::FieldLayout;
use crate::numeric::Format;
use crate::steps::parts::{Multiplication, Step};

#[derive(Clone, Debug)]
pub(crate) struct NamedStep {
    /// Its job, as a Verilog identifier that is unique in its stage.
    pub name: String,
    pub step: Arc<dyn Step>,
}

#[derive(Clone, Debug)]
pub(crate) struct Stage {
    /// A Verilog identifier.
    pub name: String,
    /// A description for comments, which completes "The ...".
    pub summary: String,
    /// The number of the pass that it computes, if it computes just one.
    pub pass: Option<usize>,
    pub input: Format,
    pub output: Format,
    /// What travels with each beat.
    pub sideband: FieldLayout,
    pub steps: Vec<NamedStep>,
}

impl Stage {
    pub fn steps(&self) -> impl Iterator<Item = &dyn Step> {
        self.steps.iter().map(|named| &*named.step)
    }

    pub fn latency(&self) -> usize {
        self.steps().map(|step| step.latency().total()).sum()
    }

    /// The complex words of data that it stores, pipeline registers aside.
    pub fn storage_words(&self) -> usize {
        self.steps().map(|step| step.stored_beats() * step.bus().lanes).sum()
    }

    pub fn storage_bits(&self) -> usize {
        self.steps().map(|step| step.stored_beats() * step.bus().out_bits() as usize).sum()
    }

    /// A stage multiplies by twiddles in one step at most.
    pub fn multiplication(&self) -> Option<Multiplication<'_>> {
        self.steps().find_map(Step::multiplication)
    }

    pub fn real_multipliers(&self) -> usize {
        self.multiplication().map_or(0, Multiplication::real_multipliers)
    }
}
