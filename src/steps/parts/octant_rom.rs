//! Twiddles from a ROM of the first 45°, which logic mirrors round the circle.

use super::delay_line::DEEPEST_INFERRED_RAM;
use crate::config::{Config, Memory};
use crate::steps::cost::{ByLutSize, Tally};

/// A ROM of at most so many words is plain logic. A larger one is a memory, which takes a clock.
const LARGEST_LOGIC_ROM: usize = 64;
/// `fwft_octant` needs at least so many bits of angle.
const FEWEST_ANGLE_BITS: u32 = 5;
/// The registers of `fwft_octant`, its ROM's aside.
const OCTANT_REGISTERS: usize = 4;

/// The rows of one column that a LUT covers, with its share of the multiplexers.
const ROWS_PER_LUT: ByLutSize = ByLutSize { six: 48.0, four: 15.0 };
/// A table with fewer rows has equal columns, which synthesis merges.
const ROWS_FOR_DISTINCT_COLUMNS: f64 = 24.0;
/// The flags that `fwft_octant` carries beside an angle.
const OCTANT_FLAG_REGISTERS: f64 = 6.0;

/// What a twiddle ROM is built from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RomKind {
    Logic,
    /// A memory that synthesis infers.
    Inferred,
    /// Instances of the device's block RAM, with their output registers.
    Blocks,
}

impl RomKind {
    /// For a ROM of so many rows, which hold so many complex words in all.
    pub(super) fn new(rows: usize, words: usize, config: &Config) -> Self {
        // A six-input LUT holds a whole column of that many rows, however wide they are.
        let has_deep_luts = config.device.profile().has_six_input_luts();
        if (if has_deep_luts { rows } else { words }) <= LARGEST_LOGIC_ROM {
            Self::Logic
        } else if config.has_ram_instances() && rows > DEEPEST_INFERRED_RAM {
            Self::Blocks
        } else {
            Self::Inferred
        }
    }

    /// The clocks that a read takes.
    pub fn clocks(self) -> usize {
        match self {
            Self::Logic => 0,
            Self::Inferred => 1,
            Self::Blocks => 2,
        }
    }
}

/// Adds the cost of any twiddle ROM, and gives the columns that synthesis keeps of its `bits`.
pub(super) fn rom_cost(rows: usize, bits: usize, kind: RomKind, tally: &mut Tally) -> f64 {
    let (rows, is_memory) = (rows as f64, kind != RomKind::Logic);
    let in_block_ram = is_memory
        && matches!(tally.memory, Memory::Auto | Memory::Block)
        && rows > tally.fpga.costs.deepest_lut_rom;
    let columns = bits as f64 * (rows / ROWS_FOR_DISTINCT_COLUMNS).min(1.0);
    if !in_block_ram {
        tally.luts += columns * (rows / tally.of(ROWS_PER_LUT)).max(1.0);
        tally.flip_flops += f64::from(is_memory) * columns;
    }
    columns
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OctantRom {
    /// There are 2^`angle_bits` angles round the circle.
    pub angle_bits: u32,
    /// Bits per twiddle component.
    pub width: u32,
    pub kind: RomKind,
}

impl OctantRom {
    pub fn new(angle_bits: u32, config: &Config) -> Self {
        let angle_bits = angle_bits.max(FEWEST_ANGLE_BITS);
        let rows = (1 << angle_bits) / 8;
        Self { angle_bits, width: config.twiddle_bits(), kind: RomKind::new(rows, rows, config) }
    }

    pub fn rows(self) -> usize {
        (1 << self.angle_bits) / 8
    }

    /// The clocks from an angle to its twiddle.
    pub fn latency(self) -> usize {
        OCTANT_REGISTERS + self.kind.clocks()
    }

    /// With the adder that gives its angle.
    pub fn cost(self, tally: &mut Tally) {
        let (angle, width) = (f64::from(self.angle_bits), f64::from(self.width));
        rom_cost(self.rows(), 2 * self.width as usize, self.kind, tally);
        tally.switched_adders(2.0, width);
        tally.switched_adders(2.0, angle);
        tally.flip_flops += 4.0 * width + 2.0 * angle + OCTANT_FLAG_REGISTERS;
    }
}
