//! A RAM that gives a frame only once it has all of it, and reorders its beats on the way.

use super::parts::{Bus, Latency, Model, Multiplication, Paths, Step};
use super::reorder_ram::{PERMUTING_RAM, ReorderRam};
use crate::hdl::library::COUNTER;
use crate::hdl::{Instance, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module = module!("reordering" / "frame_buffer", COUNTER, PERMUTING_RAM);

/// It is this RAM, whose block must be a whole frame, with later reads.
#[derive(Debug)]
pub(crate) struct FrameBuffer(pub ReorderRam);

impl Step for FrameBuffer {
    fn bus(&self) -> Bus {
        self.0.bus
    }

    fn latency(&self) -> Latency {
        // The first word is read in the clock that writes the last.
        let registers = 1 + usize::from(self.0.output_register);
        Latency { waiting: self.stored_beats() - 1, registers }
    }

    fn stored_beats(&self) -> usize {
        self.0.stored_beats()
    }

    fn paths(&self) -> Paths {
        self.0.paths()
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        self.0.instance_of(&MODULE, parameters![])
    }

    fn model(&self) -> Model {
        self.0.model()
    }

    fn cost(&self, tally: &mut Tally) {
        self.0.cost(tally);
    }
}
