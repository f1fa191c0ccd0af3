//! Two radix-2 butterflies on four lanes, each of which gives its sum and then its difference.
//!
//! This does in one clock what `butterfly_pair` or `butterfly_quad` does in four, and has the same
//! run-time switches.

use super::parts::logic_delay::{ADDER, MULTIPLEXER};
use super::parts::{Bus, Butterfly, Carry, Latency, Model, Multiplication, Paths, Step, Switches};
use crate::hdl::library::SERIAL_ADDER;
use crate::hdl::{Instance, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module = module!("butterflies" / "butterfly_parallel", SERIAL_ADDER);

/// To bypass the step, three lanes of the four select another first operand.
const BYPASS_LUTS_PER_BIT: f64 = 0.75;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ButterflyParallel {
    /// On position bit 0 or 1. Its trivial twiddle, if it has one, is that of the last lane.
    pub butterfly: Butterfly,
    pub switches: Switches,
}

impl Step for ButterflyParallel {
    fn bus(&self) -> Bus {
        self.butterfly.bus
    }

    fn latency(&self) -> Latency {
        Latency::NONE
    }

    fn stored_beats(&self) -> usize {
        0
    }

    fn paths(&self) -> Paths {
        Paths::Through(ADDER + if self.switches == Switches::NONE { 0 } else { MULTIPLEXER })
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let Butterfly { bus, bit, minus_j_bit, inverse } = self.butterfly;
        let own = parameters![STRIDE: 1 << bit, MINUS_J: minus_j_bit.is_some(), INVERSE: inverse];
        Instance::combinational(&MODULE, [bus.parameters(), own, self.switches.parameters()])
    }

    fn model(&self) -> Model {
        self.butterfly.sum_then_difference(Carry::Unused, self.switches)
    }

    fn cost(&self, tally: &mut Tally) {
        let bus = self.bus();
        if self.switches == Switches::NONE {
            tally.adders(bus.components(), bus.out_width.into());
        } else {
            tally.switched_adders(bus.components(), bus.out_width.into());
            tally.luts +=
                f64::from(self.switches.bypass != 0) * BYPASS_LUTS_PER_BIT * bus.in_bits();
        }
    }
}
