//! A multi-path delay commutator (MDC), which swaps one or two lane bits with beat bits.

use super::parts::logic_delay::MULTIPLEXER;
use super::parts::{Bus, DelayLine, Latency, Model, Multiplication, Paths, Permutation, Step};
use crate::config::Memory;
use crate::hdl::library::{BLOCK_TIMER, DELAY, SELECT};
use crate::hdl::{Instance, Literal, Module, module, parameters};
use crate::steps::cost::{ByLutSize, Tally};

static MODULE: Module = module!("reordering" / "commutator", BLOCK_TIMER, DELAY, SELECT);

/// A multiplexer of four, where one of two takes a LUT.
const RADIX_4_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 1.0, four: 3.0 };

#[derive(Debug)]
pub(crate) struct Commutator {
    pub bus: Bus,
    /// These trade places with `beat_bit` and, if there are two, the beat bit above it.
    pub lane_bits: Vec<u32>,
    /// Counted from the lowest beat bit.
    pub beat_bit: u32,
    pub memory: Memory,
}

impl Commutator {
    fn radix(&self) -> usize {
        1 << self.lane_bits.len()
    }

    /// The delay lines, shortest first.
    fn lines(&self) -> impl DoubleEndedIterator<Item = DelayLine> {
        (1..self.radix()).map(|multiple| DelayLine::new(multiple << self.beat_bit, self.memory))
    }
}

impl Step for Commutator {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        Latency { waiting: self.stored_beats(), registers: 0 }
    }

    fn stored_beats(&self) -> usize {
        (self.radix() - 1) << self.beat_bit
    }

    fn paths(&self) -> Paths {
        Paths::Through(MULTIPLEXER)
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        let ram_words = self.lines().rev().fold(0, |all, line| all << 16 | line.ram_words as u64);
        let own = parameters![
            BITS: self.lane_bits.len(),
            LANE_BITS: Literal::digits(&self.lane_bits),
            BEAT_BIT: self.beat_bit,
            RAM_WORDS: Literal::word(64, ram_words),
        ];
        Instance::clocked(&MODULE, [self.bus.one_width_parameters(), own])
            .taking(self.lines().flat_map(DelayLine::modules))
    }

    fn model(&self) -> Model {
        let lowest = (self.bus.lane_bits() + self.beat_bit) as usize;
        let mut sources: Vec<u32> = (0..(lowest + self.lane_bits.len()) as u32).collect();
        (lowest..).zip(&self.lane_bits).for_each(|(beat, &lane)| sources.swap(beat, lane as usize));
        Permutation(sources).model(self.bus)
    }

    fn cost(&self, tally: &mut Tally) {
        let luts_per_bit = if self.radix() == 4 { tally.of(RADIX_4_LUTS_PER_BIT) } else { 1.0 };
        tally.luts += self.bus.in_bits() * luts_per_bit;
        let line_bits = self.bus.in_bits() * 2.0 / self.radix() as f64;
        self.lines().for_each(|line| line.cost(line_bits, tally));
    }
}
