//! What synthesis makes of a complex product.

use std::cmp::Ordering;

use super::product::{Product, ProductForm, ProductRegisters};
use crate::device::LutSize;
use crate::steps::cost::{ByLutSize, Tally};

/// The LUTs of a constant multiplier, per bit of the sample times bit of the twiddle.
const CONSTANT_LUTS_PER_BIT_PAIR: ByLutSize = ByLutSize { six: 2.3, four: 3.3 };
/// Its multiplexers, adders and product registers, in words as wide as the exact product.
const CONSTANT_SELECTION_WORDS: f64 = 8.0;
const CONSTANT_PRODUCT_WORDS: f64 = 7.0;
/// The same for a multiplier that is too small for a DSP block.
const TINY_LUTS_PER_BIT_PAIR: f64 = 1.5;
/// To add up the DSP blocks of a real multiplier that needs several, per bit of the exact product.
const TILE_ADDER_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 0.0, four: 0.8 };
/// With six-input LUTs, DSP blocks take all registers but this share of those after the sums.
const SUM_REGISTER_SHARE: f64 = 1.0 / 3.0;
/// To select a multiple of the twiddle, per bit that is multiplied in logic and bit of the twiddle.
const LOGIC_SELECTION_LUTS: ByLutSize = ByLutSize { six: 0.9, four: 1.7 };
/// The registered multiples of the twiddle, and the two totals, that no DSP block shares.
const LOGIC_REGISTER_WORDS: ByLutSize = ByLutSize { six: 7.0, four: 5.0 };

impl Product {
    /// The cost of one product, of which `kept` bits per component are used. `imaginary_width` is
    /// what synthesis leaves of the twiddle's imaginary part.
    pub fn cost(self, kept: f64, imaginary_width: u32, tally: &mut Tally) {
        let ProductRegisters { operands, stagger, products, sums, .. } = self.registers;
        let dsp_bits = self.sample_width - self.logic_bits;
        let (sample, twiddle) = (f64::from(dsp_bits), f64::from(self.twiddle_width));
        let exact = sample + twiddle;
        if self.form == ProductForm::Constants {
            tally.luts += tally.of(CONSTANT_LUTS_PER_BIT_PAIR) * sample * twiddle
                + CONSTANT_SELECTION_WORDS * exact;
            tally.flip_flops += f64::from(operands > 0) * 2.0 * sample
                + products as f64 * CONSTANT_PRODUCT_WORDS * exact
                + f64::from(sums) * 2.0 * kept;
            return;
        }

        let block = tally.fpga.dsp_block;
        let count = |sample: u32, twiddle: u32| -> f64 {
            self.ports.tiles(sample, twiddle).map(|(one, other)| block.count(one, other)).sum()
        };
        let tiles = count(dsp_bits, self.twiddle_width);
        let imaginary_tiles =
            if self.device.fpga().is_none() { count(dsp_bits, imaginary_width) } else { tiles };
        // `fabric_sums` is how many of the two final sums stay out of DSP blocks that can add.
        let (blocks, fabric_sums, twiddle_adders, operand_copies) = match self.form {
            ProductForm::ThreeMultipliers => {
                let blocks = 2.0 * tiles + count(dsp_bits + 1, self.twiddle_width);
                (blocks, if stagger { 0.0 } else { 2.0 }, self.fabric_pre_adders(tally), 3.0)
            }
            _ if self.negates_sample() => (4.0 * tiles, 0.0, 0.0, 2.0),
            // The negated imaginary part is full width again.
            _ if stagger => (3.0 * tiles + imaginary_tiles, 0.0, 1.0, 2.0),
            _ => (2.0 * tiles + 2.0 * imaginary_tiles, 1.0, 0.0, 2.0),
        };
        let fabric_sums = if self.registers.tiles > 0 { 2.0 } else { fabric_sums };
        let multipliers = self.form.real_multipliers() as f64;
        tally.dsps += blocks.ceil() as u64;
        tally.luts += multipliers
            * if tiles == 0.0 {
                TINY_LUTS_PER_BIT_PAIR * sample * twiddle
            } else {
                (tiles.ceil() - 1.0) * tally.of(TILE_ADDER_LUTS_PER_BIT) * exact
            };
        tally.adders(tally.of(ByLutSize { six: fabric_sums, four: 2.0 }), exact);
        tally.adders(twiddle_adders, twiddle);

        let (inner_operands, inner_products) = match self.device.profile().multiplier_instance() {
            Some(block) => (block.operand_registers, block.product_registers),
            None => (0, tally.fpga.costs.inferred_product_registers),
        };
        let operands = (operands + usize::from(stagger)).saturating_sub(inner_operands);
        let operand_bits = operands as f64 * operand_copies * exact;
        // The two top bits of a product are copies of its sign.
        let products = products.saturating_sub(inner_products) + self.registers.tiles;
        let product_bits = products as f64 * multipliers * (exact - 2.0);
        let sum_bits = (2.0 * f64::from(sums) + f64::from(stagger))
            * if self.logic_bits > 0 { exact } else { kept };
        tally.flip_flops += self.latency() as f64
            + tally.of(ByLutSize {
                six: sum_bits * SUM_REGISTER_SHARE,
                four: operand_bits + product_bits + sum_bits,
            });
        if self.logic_bits > 0 {
            self.cost_of_logic_bits(exact, kept, tally);
        }
    }

    /// How many of the three sums before three multipliers are not in a DSP block. The figures for
    /// six-input LUTs were fitted on a block with a pre-adder for its wider operand.
    fn fabric_pre_adders(self, tally: &Tally) -> f64 {
        match (self.sample_width - self.logic_bits).cmp(&self.twiddle_width) {
            _ if tally.fpga.lut_size == LutSize::Four => 3.0,
            Ordering::Less => 1.0,
            Ordering::Equal => 0.0,
            Ordering::Greater => 2.0,
        }
    }

    /// `fwft_logic_product`, and the adders and registers that join it to the DSP blocks' part.
    fn cost_of_logic_bits(self, exact: f64, kept: f64, tally: &mut Tally) {
        /// −d, c − d and c + d, for the twiddle c + jd.
        const TWIDDLE_MULTIPLES: f64 = 3.0;
        const LOGIC_LATENCY: usize = 3;
        let (bits, twiddle) = (f64::from(self.logic_bits), f64::from(self.twiddle_width));
        let (pairs, pair_width) = ((bits / 2.0).ceil(), twiddle + 2.0);
        let adders_per_component = (bits / 2.0).floor() + f64::from(pairs > 1.0);
        tally.adders(TWIDDLE_MULTIPLES + 2.0 * adders_per_component, pair_width);
        tally.adders(2.0, exact);
        // From the third pair on, a sum takes a row of full adders, at 2 LUTs per bit.
        let full_adder_luts = 2.0 * (pairs - 2.0).max(0.0);
        tally.luts += 2.0 * twiddle * (bits * tally.of(LOGIC_SELECTION_LUTS) + full_adder_luts);
        tally.flip_flops +=
            (tally.of(LOGIC_REGISTER_WORDS) + 2.0 * pairs) * pair_width + 2.0 * kept;
        // Its first spare clock goes to the terms of both components, and any others to their sums.
        let spare = self.latency().saturating_sub(LOGIC_LATENCY + 1);
        tally.flip_flops += f64::from(spare > 0) * 2.0 * bits * pair_width;
        tally.registers(2.0 * (bits + twiddle), spare.saturating_sub(1) as f64);
    }
}
