//! Adding the cyclic prefix.
//!
//! An inverse core's twiddles rotate its output, so that a frame's end comes first. Those beats
//! leave at once as the prefix, and are stored to leave again after the rest.

use super::parts::logic_delay::MULTIPLEXER;
use super::parts::{Bus, DelayLine, Latency, Model, Multiplication, Paths, Step};
use crate::config::Memory;
use crate::hdl::library::{COUNTER, DELAY};
use crate::hdl::{Instance, Module, module, parameters};
use crate::steps::cost::Tally;

static MODULE: Module = module!("reordering" / "prefix", COUNTER, DELAY);

#[derive(Debug)]
pub(crate) struct Prefix {
    pub bus: Bus,
    /// Beats per frame, without the prefix.
    pub beats: usize,
    /// The beats by which a frame arrives rotated.
    pub stored: usize,
    /// How many of those beats are not in the prefix, since the rotation is rounded up to a
    /// multiple of 4 samples.
    pub skipped: usize,
    pub memory: Memory,
}

impl Prefix {
    fn line(&self) -> DelayLine {
        DelayLine::new(self.stored, self.memory)
    }
}

impl Step for Prefix {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        Latency::NONE
    }

    fn stored_beats(&self) -> usize {
        self.stored
    }

    fn paths(&self) -> Paths {
        Paths::Through(MULTIPLEXER)
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let own = parameters![BITS: self.beats.ilog2(), STORED: self.stored, SKIPPED: self.skipped];
        Instance::clocked(&MODULE, [self.bus.one_width_parameters(), own, self.line().parameters()])
            .taking(self.line().modules())
    }

    fn model(&self) -> Model {
        Model::Replays { stored: self.stored, skipped: self.skipped }
    }

    fn cost(&self, tally: &mut Tally) {
        // One multiplexer per bit.
        tally.luts += self.bus.in_bits();
        self.line().cost(self.bus.in_bits(), tally);
    }
}
