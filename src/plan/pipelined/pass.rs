//! The steps of one stage of a pipelined core, after its reorder. A pass takes one of three forms:
//!
//! | form | steps | when |
//! |---|---|---|
//! | trivial stage | one, with adders alone | the `fwft` pass whose twiddles are all 1 |
//! | the paper's butterfly | one, on each four lanes | other radix-4 `fwft` passes, if they suit it |
//! | separate steps | a kernel, twiddles, and for `fwft` a second kernel | all others |
//!
//! Then the stage rounds. To round, one adds half of the new LSB and truncates. That *rounding
//! constant* would take an adder of its own, so each form hides it in an adder that it has anyway,
//! if it can.

use super::layouts::has_serial_butterflies;
use crate::config::{Config, LastTwiddle, Rounding, position_of};
use crate::numeric::{Arithmetic, Digit, Format, Kernel, Pass};
use crate::plan::buses::sideband;
use crate::plan::chain::Chain;
use crate::plan::conversion::Conversion;
use crate::plan::formats::{Formats, product};
use crate::plan::stage::Stage;
use crate::steps::butterfly_lanes::ButterflyLanes;
use crate::steps::butterfly_pair::ButterflyPair;
use crate::steps::butterfly_quad::ButterflyQuad;
use crate::steps::butterfly_sdf::ButterflySdf;
use crate::steps::parts::{Butterfly, Carry, LaneKind, Product, ProductForm, Switches, Twiddles};
use crate::steps::radix4::Radix4;
use crate::steps::round::Round;
use crate::steps::trivial_stage::TrivialStage;
use crate::steps::twiddle::Twiddle;

pub(super) struct PassBuilder<'a> {
    arithmetic: &'a Arithmetic,
    config: &'a Config,
    number: usize,
    pass: Pass,
    formats: Formats,
    chain: &'a mut Chain,
    /// The layout at the chain's end.
    layout: Vec<u32>,
    /// Whether a step so far adds the stage's rounding constant.
    has_added_constant: bool,
}

impl<'a> PassBuilder<'a> {
    /// For pass `number`, on a chain that ends in that `format` and `layout`.
    pub fn new(
        arithmetic: &'a Arithmetic,
        number: usize,
        format: Format,
        chain: &'a mut Chain,
        layout: &[u32],
    ) -> Self {
        Self {
            arithmetic,
            config: &arithmetic.config,
            number,
            pass: arithmetic.passes[number],
            formats: Formats::new(arithmetic, number, format),
            chain,
            layout: layout.to_vec(),
            has_added_constant: false,
        }
    }

    pub fn build(mut self) -> Stage {
        let pass = self.pass;
        if pass.second.is_some() && pass.twiddle.is_none() {
            self.trivial_stage();
        } else if let Some(radix4) = self.radix4() {
            self.has_added_constant = radix4.rounding_constant;
            self.chain.push("radix4_butterfly", radix4);
        } else {
            self.separate_steps();
        }
        let output = self.round_and_limit();
        let (radix, block) = (pass.digit.radix(), 1 << pass.digit.end());
        Stage {
            name: format!("stage{}", self.number + 1),
            summary: format!("radix-{radix} stage on blocks of {block} samples"),
            pass: Some(self.number),
            input: self.formats.input,
            output,
            sideband: sideband(),
            steps: self.chain.end_stage(),
        }
    }

    fn trivial_stage(&mut self) {
        let [one, other] = [0, 1].map(|bit| position_of(&self.layout, bit));
        // Its adders can add 1, which is the constant for dropping one bit.
        self.has_added_constant = self.formats.has_rounding_constant() && self.formats.drop() == 1;
        let step = TrivialStage {
            bus: self.chain.bus(self.chain.width + 2),
            partner_bit: one.min(other),
            select_bit: one.max(other),
            inverse: self.config.inverse,
            rounding_constant: self.has_added_constant,
            registered: self.config.pipeline >= 2,
            memory: self.config.memory,
            has_ram_instances: self.config.has_ram_instances(),
        };
        self.chain.push("trivial_stage", step);
    }

    /// Whether serial butterflies can do all of the stage's rounding with their carry-ins. A
    /// carry-in adds one LSB, so a product must have the LSB of its sample. And a 1 that the first
    /// butterfly adds reaches each output as half the radix, which must be the rounding constant.
    fn rounds_in_carries(&self) -> bool {
        let Self { pass, formats, config, .. } = self;
        let is_serial = config.lanes == 1 && config.pipeline > 0;
        let constant_fits = !formats.has_rounding_constant() || formats.drop() == pass.digit.bits;
        pass.rounds_products() && is_serial && formats.product_growth() == 0 && constant_fits
    }

    fn separate_steps(&mut self) {
        let (pass, in_carries) = (self.pass, self.rounds_in_carries());
        self.has_added_constant = in_carries;
        let adds_constant = in_carries && self.formats.has_rounding_constant();
        let first = if adds_constant { Carry::RoundingConstant } else { Carry::Unused };
        self.kernel(pass.first, pass.digit, u32::MAX, [first, Carry::Unused]);
        if in_carries {
            self.formats.keep_rounding_bit();
        }
        if let Some(digit) = pass.twiddle {
            self.twiddle(digit);
        }
        if let Some(second) = pass.second {
            let carry = if in_carries { Carry::RoundingBit } else { Carry::Unused };
            self.kernel(second, pass.digit, self.formats.exact.width(), [carry; 2]);
        }
    }

    /// A kernel as one or two layers of radix-2 butterflies, no wider than `widest`.
    fn kernel(&mut self, kernel: Kernel, digit: Digit, widest: u32, carries: [Carry; 2]) {
        let name = if kernel == Kernel::Hadamard { "hadamard" } else { "fourier" };
        let [low, high] = [digit.low, digit.end() - 1].map(|bit| position_of(&self.layout, bit));
        let layers = if digit.bits == 1 {
            vec![("butterfly", low, None)]
        } else if kernel == Kernel::Hadamard {
            vec![("first_layer", low.min(high), None), ("second_layer", low.max(high), None)]
        } else {
            // The high input bit yields the low output bit, and the other way round.
            self.layout.swap(low as usize, high as usize);
            vec![("first_layer", high, None), ("second_layer", low, Some(high))]
        };
        for ((layer, bit, minus_j_bit), carry) in layers.into_iter().zip(carries) {
            let bus = self.chain.bus((self.chain.width + 1).min(widest));
            let butterfly = Butterfly { bus, bit, minus_j_bit, inverse: self.config.inverse };
            self.butterfly(&format!("{name}_{layer}"), butterfly, digit, carry);
        }
    }

    /// A butterfly in the cheapest form that its operands' distance allows: in one beat, one beat
    /// apart, two apart, or any further.
    fn butterfly(&mut self, name: &str, butterfly: Butterfly, digit: Digit, carry: Carry) {
        let (Butterfly { bit, minus_j_bit, .. }, lane_bits) = (butterfly, self.config.lane_bits());
        let serial = self.config.pipeline > 0;
        if bit < lane_bits {
            self.chain.push(name, ButterflyLanes { butterfly });
        } else if serial && bit == lane_bits && minus_j_bit.is_none_or(|bit| bit < lane_bits) {
            self.chain.push(name, ButterflyPair { butterfly, carry, bypass: 0 });
        } else if bit == 1 && has_serial_butterflies(self.config, digit) {
            self.layout.swap(0, 1);
            self.chain.push(name, ButterflyQuad { butterfly, carry, switches: Switches::NONE });
        } else {
            let (memory, has_ram_instances) = (self.config.memory, self.config.has_ram_instances());
            self.chain.push(name, ButterflySdf { butterfly, memory, has_ram_instances });
        }
    }

    /// The product of a sample of `width` bits and the twiddles of `digit`.
    fn product(&self, digit: Digit, width: u32) -> Product {
        let Self { pass, formats, .. } = self;
        let constants = self.config.last_twiddle == LastTwiddle::Constants && digit.end() <= 4;
        Product {
            round_half_up: pass.rounds_products() && !formats.has_rounding_bit,
            sticky: !pass.rounds_products(),
            ..product(self.config, constants, width, formats.product_growth())
        }
    }

    fn twiddle(&mut self, digit: Digit) {
        let (pass, formats) = (self.pass, &self.formats);
        let width = formats.product_width(self.chain.width);
        // A product takes at most three quarters of its width's range, which leaves room for this.
        let adds_constant = !formats.has_rounding_bit
            && formats.has_rounding_constant()
            && formats.drop() + 3 <= width;
        let step = Twiddle {
            bus: self.chain.bus(width.min(formats.exact.width())),
            twiddles: Twiddles::by_position(self.arithmetic, pass, digit, &self.layout),
            product: self.product(digit, self.chain.width),
            constant_drop: if adds_constant { formats.drop() } else { 0 },
            // A second kernel adds the first product of each group to all of the group's outputs.
            constant_mask: if pass.second.is_some() { digit.radix() - 1 } else { 0 },
        };
        self.chain.push("twiddle", step);
        self.has_added_constant |= adds_constant;
    }

    /// The paper's butterfly, if the stage suits it. Its twiddle w² − 1 has no room for the sums of
    /// the three-multiplier form, and it would spend multipliers on trivial twiddles.
    fn radix4(&self) -> Option<Radix4> {
        let (pass, formats) = (self.pass, &self.formats);
        if !pass.rounds_products() || pass.digit.bits != 2 || self.config.lanes < 4 {
            return None;
        }
        let factor_width = self.chain.width + 2;
        let product = self.product(pass.digit, factor_width);
        if product.form != ProductForm::FourMultipliers || product.drop == 0 {
            return None;
        }
        let mut layout = self.layout.clone();
        layout[..2].sort_unstable();
        let mut twiddles = Twiddles::by_position(self.arithmetic, pass, pass.digit, &layout);
        twiddles.minus_one = true;
        let mut lanes = twiddles.lanes.iter().enumerate();
        lanes.all(|(lane, &kind)| lane % 4 == 0 || kind == LaneKind::Multiplier).then(|| Radix4 {
            bus: self
                .chain
                .bus((formats.product_width(factor_width) + 2).min(formats.exact.width())),
            twiddles,
            product,
            rounding_constant: formats.has_rounding_constant() && formats.drop() == 2,
            adder_registers: self.config.pipeline >= 2,
            factor_registers: self.config.pipeline >= 1,
        })
    }

    /// Gives the stage's output format. Where nothing can overflow, that keeps only the bits that
    /// the results need, which may be fewer than the number rules have.
    fn round_and_limit(&mut self) -> Format {
        let (config, formats) = (self.config, &self.formats);
        let (rounded, target) = (formats.rounded, self.arithmetic.format_after(self.number));
        let can_overflow = rounded.guard > target.guard;
        let output = if can_overflow { target } else { rounded };
        self.chain.convert(Conversion {
            round: Round {
                add_constant: formats.has_rounding_constant() && !self.has_added_constant,
                ties_to_even: config.rounding == Rounding::Convergent
                    && formats.drop() > u32::from(formats.has_rounding_bit),
                ..Round::truncating(self.chain.bus(rounded.width()), formats.drop() as i32)
            },
            append: (output.fraction - rounded.fraction) as u32,
            width: output.width(),
            overflow: can_overflow.then_some(config.overflow),
            may_use_registers: config.device.profile().saturates_in_registers
                && config.pipeline >= 2,
        });
        output
    }
}
