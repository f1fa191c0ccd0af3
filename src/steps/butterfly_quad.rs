//! A serial radix-2 butterfly on beats that are two apart, with one adder.
//!
//! Four beats u0, u1, u2, u3 become u0 + u2, u0 − u2, u1 + u3, u1 − u3. Each sum is followed by its
//! difference, so this step also swaps the two lowest position bits.

use super::parts::logic_delay::{ADDER, GATE};
use super::parts::{Bus, Butterfly, Carry, Latency, Model, Multiplication, Paths, Step, Switches};
use crate::hdl::library::{SERIAL_ADDER, SIDEBAND_DELAY};
use crate::hdl::{Instance, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module = module!("butterflies" / "butterfly_quad", SIDEBAND_DELAY, SERIAL_ADDER);

/// The control logic, which tracks the four beats.
const CONTROL_LUTS: f64 = 6.0;
const CONTROL_FLIP_FLOPS: f64 = 10.0;
/// The registers that hold operands. The trivial twiddle takes one more.
const OPERAND_REGISTERS: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ButterflyQuad {
    /// On position bit 1 of a single lane. Its trivial twiddle, if it has one, is that of u3.
    pub butterfly: Butterfly,
    pub carry: Carry,
    pub switches: Switches,
}

impl Step for ButterflyQuad {
    fn bus(&self) -> Bus {
        self.butterfly.bus
    }

    fn latency(&self) -> Latency {
        Latency { waiting: 2, registers: 1 }
    }

    fn stored_beats(&self) -> usize {
        2
    }

    fn paths(&self) -> Paths {
        Paths::Cut { before: 0, after: GATE + ADDER }
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let Self { butterfly, carry, switches } = self;
        let own = parameters![MINUS_J: butterfly.minus_j_bit.is_some(), INVERSE: butterfly.inverse];
        let groups = [butterfly.bus.parameters(), own, carry.parameters(), switches.parameters()];
        Instance::clocked(&MODULE, groups)
    }

    fn model(&self) -> Model {
        self.butterfly.sum_then_difference(self.carry, self.switches)
    }

    fn cost(&self, tally: &mut Tally) {
        let bus = self.bus();
        let registers = OPERAND_REGISTERS + f64::from(self.butterfly.minus_j_bit.is_some());
        tally.switched_adders(bus.components(), bus.out_width.into());
        // To switch the trivial twiddle off, u3 goes through a multiplexer.
        tally.luts += CONTROL_LUTS + f64::from(self.switches.plain != 0) * bus.in_bits();
        tally.flip_flops += registers * bus.in_bits() + CONTROL_FLIP_FLOPS;
    }
}
