//! Pipeline registers.

use super::parts::{Bus, Latency, Model, Multiplication, Paths, Step};
use crate::hdl::library::{PIPE, SIDEBAND_DELAY};
use crate::hdl::{Instance, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module = module!("storage" / "register", SIDEBAND_DELAY, PIPE);

#[derive(Debug)]
pub(crate) struct Register {
    pub bus: Bus,
    /// How many there are in a row.
    pub depth: usize,
}

impl Step for Register {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        Latency { waiting: 0, registers: self.depth }
    }

    fn stored_beats(&self) -> usize {
        0
    }

    fn paths(&self) -> Paths {
        Paths::Cut { before: 0, after: 0 }
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        Instance::clocked(
            &MODULE,
            [self.bus.one_width_parameters(), parameters![DEPTH: self.depth]],
        )
    }

    fn model(&self) -> Model {
        Model::Unchanged
    }

    fn cost(&self, tally: &mut Tally) {
        // The data, and the valid flag.
        tally.flip_flops += (self.bus.in_bits() + 1.0) * self.depth as f64;
    }
}
