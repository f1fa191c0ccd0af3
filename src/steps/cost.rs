//! What the flows of `fwft synth` make of adders, counters, registers and RAMs.
//!
//! Each step adds its own parts to a [`Tally`]. The constants, here, beside each step and in each
//! device's profile, were fitted to synthesis; `scripts/long costs` checks them on other cores.

use crate::config::Memory;
use crate::device::{Fpga, LutSize};

/// A figure that depends on how many inputs a LUT has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByLutSize {
    /// Fitted on a flow that also uses the DSP blocks' own registers and adders.
    pub six: f64,
    /// Fitted on flows that use neither.
    pub four: f64,
}

/// LUTs per bit that select or invert an adder's operand. Six inputs have room for that.
const SELECTION_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 0.0, four: 1.0 };
/// LUTs that start and end a carry chain.
const CARRY_CHAIN_LUTS: ByLutSize = ByLutSize { six: 0.0, four: 4.0 };
/// A counter with what decodes it. With six-input LUTs it takes a bare carry chain.
const COUNTER_LUTS: ByLutSize = ByLutSize { six: 5.0, four: 8.0 };
const COUNTER_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 0.0, four: 1.0 };
/// A RAM in registers has an enable for each word, and a multiplexer of all of them.
const READ_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 1.0 / 3.0, four: 2.0 / 3.0 };
/// Where a LUT can shift, fewer registers in a row than this stay flip-flops.
const SHORTEST_SHIFT_LUT: f64 = 3.0;

#[derive(Clone, Debug)]
pub(crate) struct Tally {
    pub fpga: &'static Fpga,
    pub memory: Memory,
    pub luts: f64,
    pub flip_flops: f64,
    pub dsps: u64,
}

impl Tally {
    pub fn new(fpga: &'static Fpga, memory: Memory) -> Self {
        Self { fpga, memory, luts: 0.0, flip_flops: 0.0, dsps: 0 }
    }

    /// The figure for this tally's FPGA.
    pub fn of(&self, figure: ByLutSize) -> f64 {
        match self.fpga.lut_size {
            LutSize::Six => figure.six,
            LutSize::Four => figure.four,
        }
    }

    /// LUTs as `fwft synth` counts them, which on some devices is logic cells.
    pub fn logic_cells(&self) -> f64 {
        self.luts + self.fpga.costs.lone_flip_flop_share.unwrap_or(0.0) * self.flip_flops
    }

    pub fn adders(&mut self, count: f64, width: f64) {
        self.luts += count * (width + self.of(CARRY_CHAIN_LUTS));
    }

    /// Adders that also select or invert an operand.
    pub fn switched_adders(&mut self, count: f64, width: f64) {
        self.adders(count, width);
        self.luts += count * width * self.of(SELECTION_LUTS_PER_BIT);
    }

    pub fn counters(&mut self, count: f64, bits: f64) {
        self.luts += count * (self.of(COUNTER_LUTS) + bits * self.of(COUNTER_LUTS_PER_BIT));
        self.flip_flops += count * (bits + 1.0);
    }

    /// A shift register with no reset.
    pub fn registers(&mut self, bits: f64, depth: f64) {
        if let Some(longest) = self.fpga.costs.longest_shift_lut
            && depth >= SHORTEST_SHIFT_LUT
        {
            self.luts += bits * (depth / longest).ceil();
        } else {
            self.flip_flops += bits * depth;
        }
    }

    /// A RAM with its output register. A block RAM takes neither LUTs nor flip-flops.
    pub fn ram(&mut self, bits: f64, words: f64) {
        let in_luts = match self.memory {
            Memory::Auto => words <= self.fpga.costs.deepest_lut_ram,
            Memory::Block => false,
            Memory::Distributed => true,
            Memory::Registers => {
                self.flip_flops += bits * (words + 1.0);
                self.luts += words * (1.0 + bits * self.of(READ_LUTS_PER_BIT));
                return;
            }
        };
        let primitives = self.fpga.costs.lut_rams;
        let fitting = primitives.iter().find(|primitive| words <= primitive.words);
        let Some(primitive) = fitting.or(primitives.last()).filter(|_| in_luts) else { return };
        let rows = (words / primitive.words).ceil();
        let selection = f64::from(rows > 1.0) * bits * primitive.multiplexer_luts;
        self.luts += rows * (primitive.luts * (bits / primitive.bits).ceil() + selection);
        self.flip_flops += bits;
    }
}
