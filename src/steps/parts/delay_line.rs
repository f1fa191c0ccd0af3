//! How a delay line is built: from registers, from a RAM, or from both.

use crate::config::Memory;
use crate::hdl::library::{BLOCK_RAM, REGISTERED_RAM};
use crate::hdl::{Module, Parameters, parameters};
use crate::steps::cost::Tally;

/// A shorter delay line is cheaper in registers than in a RAM with its address counters.
const SHORTEST_IN_RAM: usize = 8;
/// Every family builds a RAM of so many words from LUTs. A larger one may become a block RAM, whose
/// output is slow.
pub(crate) const LUT_RAM_WORDS: usize = 16;
/// Where block RAMs are instances, the device's `fwft_registered_ram` takes one for any deeper RAM.
pub(crate) const DEEPEST_INFERRED_RAM: usize = 32;
/// Up to this depth, `fwft_block_timer` delays the sideband in registers, and beyond it by counting.
const LONGEST_UNCOUNTED: usize = 4;

/// `fwft_registered_ram`, and the block RAM that it takes on a device that has instances of one.
pub(crate) fn ram_modules(words: usize, has_output_register: bool) -> Vec<&'static Module> {
    let in_blocks = has_output_register && words > DEEPEST_INFERRED_RAM;
    [&REGISTERED_RAM].into_iter().chain(in_blocks.then_some(&BLOCK_RAM)).collect()
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DelayLine {
    /// In enabled clocks.
    pub depth: usize,
    /// How much of that is in a RAM. Registers follow it with the rest.
    pub ram_words: usize,
}

impl DelayLine {
    pub fn new(depth: usize, memory: Memory) -> Self {
        let in_registers = depth < SHORTEST_IN_RAM || memory == Memory::Registers;
        let after_block_ram = usize::from(depth > LUT_RAM_WORDS);
        Self { depth, ram_words: if in_registers { 0 } else { depth - after_block_ram } }
    }

    /// The same line in a loop through an adder. If a block RAM's instance takes the one register
    /// that follows it, the loop gets a second, as the routes to and from the block are long.
    pub fn in_loop(self, has_ram_instances: bool) -> Self {
        let needs_second = has_ram_instances && self.ram_words > DEEPEST_INFERRED_RAM + 1;
        Self { ram_words: self.ram_words - usize::from(needs_second), ..self }
    }

    /// The optional submodules of `fwft_delay` that it takes.
    pub fn modules(self) -> Vec<&'static Module> {
        match self.ram_words {
            0 => Vec::new(),
            words => ram_modules(words, self.depth > words),
        }
    }

    pub fn parameters(self) -> Parameters {
        parameters![RAM_WORDS: self.ram_words]
    }

    /// The cost of a line of `bits` bits, with the timer that goes with it.
    pub fn cost(self, bits: f64, tally: &mut Tally) {
        let depth = self.depth as f64;
        let timer_counters = if self.depth > LONGEST_UNCOUNTED { 2.0 } else { 0.5 };
        tally.counters(timer_counters, (depth + 1.0).log2() + 1.0);
        tally.registers(bits, (self.depth - self.ram_words) as f64);
        if self.ram_words > 0 {
            // The read address is a counter, and the write address a copy of it.
            tally.counters(1.0, depth.log2());
            tally.flip_flops += depth.log2();
            tally.ram(bits, depth);
        }
    }
}
