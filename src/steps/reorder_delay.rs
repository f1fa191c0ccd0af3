//! A swap of two beat bits, with one delay line that some beats bypass.

use super::parts::logic_delay::MULTIPLEXER;
use super::parts::{Bus, DelayLine, Latency, Model, Multiplication, Paths, Permutation, Step};
use crate::config::Memory;
use crate::hdl::library::{BLOCK_TIMER, DELAY};
use crate::hdl::{Instance, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module = module!("reordering" / "reorder_delay", BLOCK_TIMER, DELAY);

#[derive(Debug)]
pub(crate) struct ReorderDelay {
    pub bus: Bus,
    /// The two bits, counted from the lowest beat bit.
    pub high: u32,
    pub low: u32,
    pub memory: Memory,
}

impl ReorderDelay {
    fn line(&self) -> DelayLine {
        DelayLine::new((1 << self.high) - (1 << self.low), self.memory)
    }
}

impl Step for ReorderDelay {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        Latency { waiting: self.line().depth, registers: 0 }
    }

    fn stored_beats(&self) -> usize {
        self.line().depth
    }

    fn paths(&self) -> Paths {
        Paths::Through(MULTIPLEXER)
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let own = parameters![HIGH: self.high, LOW: self.low];
        Instance::clocked(&MODULE, [self.bus.one_width_parameters(), own, self.line().parameters()])
            .taking(self.line().modules())
    }

    fn model(&self) -> Model {
        let lane_bits = self.bus.lane_bits();
        Permutation::swapping(lane_bits + self.low, lane_bits + self.high).model(self.bus)
    }

    fn cost(&self, tally: &mut Tally) {
        // A multiplexer per bit on either side of the line.
        tally.luts += 2.0 * self.bus.in_bits();
        self.line().cost(self.bus.in_bits(), tally);
    }
}
