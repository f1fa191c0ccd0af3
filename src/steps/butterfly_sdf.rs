//! A single-path delay feedback (SDF) butterfly, for operands that are any number of beats apart.

use super::parts::logic_delay::{ADDER, MULTIPLEXER};
use super::parts::{Bus, Butterfly, Carry, DelayLine, Latency, Model, Multiplication, Paths, Step};
use crate::config::Memory;
use crate::hdl::library::{BLOCK_TIMER, DELAY, SUM_DIFF, WIDEN};
use crate::hdl::{Instance, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module =
    module!("butterflies" / "butterfly_sdf", BLOCK_TIMER, DELAY, WIDEN, SUM_DIFF);

#[derive(Debug)]
pub(crate) struct ButterflySdf {
    /// On a beat bit.
    pub butterfly: Butterfly,
    pub memory: Memory,
    pub has_ram_instances: bool,
}

impl ButterflySdf {
    fn line(&self) -> DelayLine {
        DelayLine::new(self.butterfly.beats_apart(), self.memory).in_loop(self.has_ram_instances)
    }
}

impl Step for ButterflySdf {
    fn bus(&self) -> Bus {
        self.butterfly.bus
    }

    fn latency(&self) -> Latency {
        Latency { waiting: self.line().depth, registers: 0 }
    }

    fn stored_beats(&self) -> usize {
        self.line().depth
    }

    fn paths(&self) -> Paths {
        Paths::Through(self.butterfly.minus_j_delay() + ADDER + MULTIPLEXER)
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let own = parameters![STRIDE: 1 << self.butterfly.bit];
        let groups = [
            self.bus().parameters(),
            own,
            self.butterfly.minus_j_parameters(),
            self.line().parameters(),
        ];
        Instance::clocked(&MODULE, groups)
            .taking(self.butterfly.switched_adder())
            .taking(self.line().modules())
    }

    fn model(&self) -> Model {
        let butterfly = self.butterfly;
        Model::of_samples(butterfly.block(), butterfly.bus.out_width, move |input, number| {
            butterfly.result(input, number, Carry::Unused)
        })
    }

    fn cost(&self, tally: &mut Tally) {
        let bus = self.bus();
        let (adders, width) = (2.0 * bus.components(), bus.out_width.into());
        match self.butterfly.minus_j_bit {
            Some(_) => tally.switched_adders(adders, width),
            None => tally.adders(adders, width),
        }
        // A multiplexer per bit on either side of the line.
        tally.luts += 2.0 * bus.out_bits();
        self.line().cost(bus.out_bits(), tally);
    }
}
