//! Saturating with the synchronous reset and set of two registers, in place of multiplexers.

use super::limit::Limit;
use super::parts::logic_delay::SATURATION;
use super::parts::{Bus, Latency, Model, Multiplication, Paths, Step};
use crate::config::Overflow;
use crate::hdl::library::SIDEBAND_DELAY;
use crate::hdl::{Instance, Module, module};
use crate::steps::cost::Tally;

static MODULE: Module = module!("arithmetic" / "registered_limit", SIDEBAND_DELAY);

/// To see whether a component is too low or too high.
const DETECTION_LUTS: f64 = 3.0;
const REGISTERS: usize = 2;

#[derive(Debug)]
pub(crate) struct RegisteredLimit {
    pub bus: Bus,
}

impl Step for RegisteredLimit {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        Latency { waiting: 0, registers: REGISTERS }
    }

    fn stored_beats(&self) -> usize {
        0
    }

    fn paths(&self) -> Paths {
        Paths::Cut { before: SATURATION, after: 0 }
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        Instance::clocked(&MODULE, [self.bus.parameters()])
    }

    fn model(&self) -> Model {
        Limit { bus: self.bus, append: 0, overflow: Overflow::Saturate }.model()
    }

    fn cost(&self, tally: &mut Tally) {
        tally.luts += self.bus.components() * DETECTION_LUTS;
        tally.flip_flops += REGISTERS as f64 * (self.bus.out_bits() + self.bus.components());
    }
}
