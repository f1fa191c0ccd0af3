//! The fixed-point formats inside a stage, and the form of its product.
//!
//! Where the number rules pad a value with zeros or with copies of its sign, the hardware leaves
//! those bits out.

use crate::config::{Config, Rounding};
use crate::numeric::{Arithmetic, Format};
use crate::steps::parts::{Ports, Product, ProductForm, ProductRegisters};

/// Multiplying more bits than this in logic costs more than a second DSP block is worth.
const MOST_LOGIC_BITS: u32 = 8;
/// The Verilog modules need components of at least so many bits.
const NARROWEST_WORD: i32 = 4;

pub(super) struct Formats {
    pub input: Format,
    /// The fraction bits that are kept of a product.
    pub product_fraction: i32,
    /// Of the value that the stage rounds. Sums may wrap at this width, as their result fits it.
    pub exact: Format,
    pub rounded: Format,
    /// Whether products keep their rounding bit. In the value that is rounded, that bit is 0.
    pub has_rounding_bit: bool,
    rounding: Rounding,
}

impl Formats {
    pub fn new(arithmetic: &Arithmetic, number: usize, input: Format) -> Self {
        let (pass, target) = (arithmetic.passes[number], arithmetic.format_after(number));
        let exact_product = input.fraction + arithmetic.table.fraction() as i32;
        let (product_fraction, shift) = match (pass.twiddle, pass.second) {
            (Some(_), Some(_)) => (exact_product.min(arithmetic.internal.fraction), pass.shift),
            // Two more bits, the lower one sticky, round just as the exact product would.
            (Some(_), None) => {
                (exact_product.min(target.fraction + 2 - pass.shift as i32), pass.shift)
            }
            // The trivial stage gives twice its results, not four times.
            (None, Some(_)) => (input.fraction, 1),
            (None, None) => (input.fraction, pass.shift),
        };
        let exact_fraction = product_fraction + shift as i32;
        let fraction = exact_fraction.min(target.fraction);
        let padding = (NARROWEST_WORD - input.input_width as i32 - fraction).max(0) as u32;
        let guard = arithmetic.needed_guard[number].max(input.guard).max(padding);
        let exact = Format { guard, fraction: exact_fraction, ..target };
        Self {
            input,
            product_fraction,
            exact,
            rounded: Format { fraction, ..exact },
            has_rounding_bit: false,
            rounding: arithmetic.config.rounding,
        }
    }

    pub fn keep_rounding_bit(&mut self) {
        self.product_fraction += 1;
        self.exact.fraction += 1;
        self.has_rounding_bit = true;
    }

    /// The bits that the stage's rounding drops.
    pub fn drop(&self) -> u32 {
        (self.exact.fraction - self.rounded.fraction) as u32
    }

    /// Whether that rounding adds a constant, which an earlier adder may have room for.
    pub fn has_rounding_constant(&self) -> bool {
        self.rounding != Rounding::Truncate && self.drop() > 0
    }

    /// The fraction bits that a product has beyond its sample's.
    pub fn product_growth(&self) -> u32 {
        (self.product_fraction - self.input.fraction) as u32
    }

    /// The width that holds any product of a sample of `width` bits.
    pub fn product_width(&self, width: u32) -> u32 {
        width + 1 + self.product_growth()
    }
}

/// The product of a sample of `sample_width` bits, which keeps `growth` more fraction bits than
/// the sample has. It is neither rounded nor sticky.
pub(super) fn product(config: &Config, constants: bool, sample_width: u32, growth: u32) -> Product {
    let twiddle_width = config.twiddle_bits();
    let form = match config.multipliers {
        _ if constants => ProductForm::Constants,
        3 => ProductForm::ThreeMultipliers,
        _ => ProductForm::FourMultipliers,
    };
    let operand_width = form.operand_width(sample_width);
    let may_split = config.pipeline >= 2 && !constants;
    let logic_bits = if may_split { logic_bits(config, operand_width) } else { 0 };
    let dsp_bits = operand_width - logic_bits;
    // Tiles need registers between them, which the lowest levels do without. An instance of a
    // DSP block cannot be wider than the block, so there they are never left to synthesis.
    let is_instance = config.device.profile().multiplier_instance().is_some();
    let tiled = config.device.fpga().filter(|_| !constants && (may_split || is_instance));
    let ports = tiled.map_or(Ports::for_whole(dsp_bits, twiddle_width), |fpga| {
        Ports::best_for(fpga, dsp_bits, twiddle_width)
    });
    let tiles = ports.tiles(dsp_bits, twiddle_width).count();
    // The part in logic needs three clocks, and the adder that joins the parts one more. That is
    // as deep as level 3 already, so the DSP blocks' part has the registers of level 2 at both.
    let level = if logic_bits > 0 { 2 } else { config.pipeline };
    Product {
        sample_width,
        twiddle_width,
        drop: twiddle_width - 2 - growth,
        round_half_up: false,
        sticky: false,
        form,
        logic_bits,
        ports,
        registers: ProductRegisters {
            tiles: if tiles > 1 { tiles } else { 0 },
            ..ProductRegisters::at_level(level, form, config.device)
        },
        device: config.device,
    }
}

/// The low bits of a sample to multiply in logic, where that saves DSP blocks.
fn logic_bits(config: &Config, operand_width: u32) -> u32 {
    let twiddle_width = config.twiddle_bits();
    let (port, saves_blocks) = match config.device.fpga() {
        None => (config.dsp_width, twiddle_width <= config.dsp_width),
        Some(fpga) => {
            let port = fpga.dsp_block.ports[0];
            let tiles = |width: u32| {
                Ports::best_for(fpga, width, twiddle_width).tiles(width, twiddle_width).count()
            };
            (port, tiles(port) < tiles(operand_width))
        }
    };
    let excess = operand_width.saturating_sub(port);
    if saves_blocks && excess <= MOST_LOGIC_BITS { excess } else { 0 }
}
