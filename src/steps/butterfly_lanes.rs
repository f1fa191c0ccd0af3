//! A radix-2 butterfly between lanes of one beat: an adder and a subtracter, and no storage.

use super::parts::logic_delay::ADDER;
use super::parts::{Bus, Butterfly, Carry, Latency, Model, Multiplication, Paths, Step};
use crate::hdl::library::{COUNTER, SUM_DIFF};
use crate::hdl::{Instance, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module = module!("butterflies" / "butterfly_lanes", COUNTER, SUM_DIFF);

#[derive(Debug)]
pub(crate) struct ButterflyLanes {
    /// On a lane bit.
    pub butterfly: Butterfly,
}

impl Step for ButterflyLanes {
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
        Paths::Through(self.butterfly.minus_j_delay() + ADDER)
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let stride = parameters![STRIDE: 1 << self.butterfly.bit];
        let groups = [self.bus().parameters(), stride, self.butterfly.minus_j_parameters()];
        Instance::clocked(&MODULE, groups).taking(self.butterfly.switched_adder())
    }

    fn model(&self) -> Model {
        let butterfly = self.butterfly;
        Model::of_samples(butterfly.block(), butterfly.bus.out_width, move |input, number| {
            butterfly.result(input, number, Carry::Unused)
        })
    }

    fn cost(&self, tally: &mut Tally) {
        tally.adders(self.bus().components(), self.bus().out_width.into());
    }
}
