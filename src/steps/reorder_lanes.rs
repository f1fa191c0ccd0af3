//! A reordering among the lanes of each beat, which is wires alone.

use super::parts::{Bus, Latency, Model, Multiplication, Paths, Permutation, Step};
use crate::hdl::{Instance, Literal, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module = module!("reordering" / "reorder_lanes");

#[derive(Debug)]
pub(crate) struct ReorderLanes {
    pub bus: Bus,
    /// Of the lane bits.
    pub permutation: Permutation,
}

impl Step for ReorderLanes {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        Latency::NONE
    }

    fn stored_beats(&self) -> usize {
        0
    }

    fn paths(&self) -> Paths {
        Paths::Through(0)
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let own = parameters![SOURCES: Literal::digits(&self.permutation.0)];
        Instance::combinational(&MODULE, [self.bus.one_width_parameters(), own])
    }

    fn model(&self) -> Model {
        self.permutation.model(self.bus)
    }

    fn cost(&self, _: &mut Tally) {}
}
