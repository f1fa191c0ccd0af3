//! A serial radix-2 butterfly on two neighbouring beats: one adder gives their sum, then their
//! difference.

use super::parts::logic_delay::{ADDER, GATE};
use super::parts::{Bus, Butterfly, Carry, Latency, Model, Multiplication, Paths, Step};
use crate::hdl::library::{SERIAL_ADDER, SIDEBAND_DELAY};
use crate::hdl::{Instance, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module = module!("butterflies" / "butterfly_pair", SIDEBAND_DELAY, SERIAL_ADDER);

/// The logic that tells the sum's beat from the difference's.
const CONTROL_LUTS: f64 = 3.0;
const CONTROL_FLIP_FLOPS: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ButterflyPair {
    /// On the lowest beat bit. Its trivial twiddle can depend on the lane only.
    pub butterfly: Butterfly,
    pub carry: Carry,
    /// The sideband bits that make the beats pass through unchanged.
    pub bypass: u32,
}

impl Step for ButterflyPair {
    fn bus(&self) -> Bus {
        self.butterfly.bus
    }

    fn latency(&self) -> Latency {
        Latency { waiting: 1, registers: 0 }
    }

    fn stored_beats(&self) -> usize {
        1
    }

    fn paths(&self) -> Paths {
        Paths::Through(GATE + ADDER)
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let Self { butterfly, carry, bypass } = *self;
        let groups = [
            butterfly.bus.parameters(),
            butterfly.minus_j_parameters(),
            carry.parameters(),
            parameters![BYPASS_MASK: bypass],
        ];
        Instance::clocked(&MODULE, groups)
    }

    fn model(&self) -> Model {
        let Self { butterfly, carry, bypass } = *self;
        Model::of_samples(butterfly.block(), butterfly.bus.out_width, move |input, number| {
            if input.side & bypass != 0 {
                input.sample(number)
            } else {
                butterfly.result(input, number, carry)
            }
        })
    }

    fn cost(&self, tally: &mut Tally) {
        let bus = self.bus();
        tally.switched_adders(bus.components(), bus.out_width.into());
        tally.luts += CONTROL_LUTS;
        // A register for each operand.
        tally.flip_flops += 2.0 * bus.in_bits() + CONTROL_FLIP_FLOPS;
    }
}
