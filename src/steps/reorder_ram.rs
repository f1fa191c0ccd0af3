//! Any permutation of the low beat bits, in one RAM whose address bits rotate from block to block.

use super::parts::logic_delay::{BLOCK_RAM_READ, GATE, LONG_ROUTE};
use super::parts::{
    Bus, LUT_RAM_WORDS, Latency, Model, Multiplication, Paths, Permutation, Step, ram_modules,
};
use crate::config::Memory;
use crate::hdl::library::{BLOCK_TIMER, REGISTERED_RAM, SIDEBAND_DELAY};
use crate::hdl::{Instance, Literal, Module, Parameters, module, parameters};
use crate::steps::cost::Tally;

static ADDRESS: Module = module!("reordering" / "reorder_address");
pub(super) static PERMUTING_RAM: Module =
    module!("reordering" / "permuting_ram", ADDRESS, REGISTERED_RAM, SIDEBAND_DELAY);
static MODULE: Module = module!("reordering" / "reorder_ram", BLOCK_TIMER, PERMUTING_RAM);

/// The multiplexers that permute the two addresses.
const ADDRESS_LUTS: f64 = 10.0;

#[derive(Debug)]
pub(crate) struct ReorderRam {
    pub bus: Bus,
    /// Of the beat bits, counted from the lowest of them.
    pub beats: Permutation,
    pub memory: Memory,
    /// Whether it uses a block RAM's own output register.
    pub output_register: bool,
}

impl ReorderRam {
    /// How often the permutation must be applied to change nothing.
    fn period(&self) -> usize {
        let sources = &self.beats.0;
        let again = |bits: &Vec<u32>| {
            (!bits.is_sorted()).then(|| bits.iter().map(|&bit| sources[bit as usize]).collect())
        };
        std::iter::successors(Some(sources.clone()), again).count()
    }

    /// An instance of a module that has this RAM in it, and these parameters of its own.
    pub(super) fn instance_of(&self, module: &'static Module, own: Parameters) -> Instance {
        let shared = parameters![
            BITS: self.beats.0.len(),
            SOURCES: Literal::digits(&self.beats.0),
            PERIOD: self.period().max(2),
            OUTPUT_REGISTERS: self.output_register,
        ];
        Instance::clocked(module, [self.bus.one_width_parameters(), shared, own])
            .taking(ram_modules(self.stored_beats(), self.output_register))
    }
}

impl Step for ReorderRam {
    fn bus(&self) -> Bus {
        self.bus
    }

    fn latency(&self) -> Latency {
        // One clock to write a word, and one to read it.
        Latency {
            waiting: self.beats.least_delay(1),
            registers: 2 + usize::from(self.output_register),
        }
    }

    fn stored_beats(&self) -> usize {
        1 << self.beats.0.len()
    }

    fn paths(&self) -> Paths {
        // The output of a RAM in LUTs is a flip-flop's.
        let is_block = self.stored_beats() > LUT_RAM_WORDS || self.memory == Memory::Block;
        if self.output_register {
            return Paths::Cut { before: LONG_ROUTE, after: LONG_ROUTE };
        }
        Paths::Cut { before: GATE, after: if is_block { BLOCK_RAM_READ } else { 0 } }
    }

    fn multiplication(&self) -> Option<Multiplication<'_>> {
        None
    }

    fn instance(&self) -> Instance {
        self.instance_of(&MODULE, parameters![ADVANCE: self.latency().waiting])
    }

    fn model(&self) -> Model {
        let lane_bits = self.bus.lane_bits();
        let beat_bits = self.beats.0.iter().map(|bit| lane_bits + bit);
        Permutation((0..lane_bits).chain(beat_bits).collect()).model(self.bus)
    }

    fn cost(&self, tally: &mut Tally) {
        tally.counters(2.0, self.beats.0.len() as f64);
        tally.luts += ADDRESS_LUTS;
        tally.ram(self.bus.in_bits(), self.stored_beats() as f64);
    }
}
