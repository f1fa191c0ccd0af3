//! The stages of a pipelined core: one for each pass, and one before the output.

use super::chain::Chain;
use super::formats::{Formats, product};
use super::layouts::{InOut, Layouts, has_serial_butterflies};
use super::reorder::reorder;
use super::stage::{FLAG_BITS, Stage};
use crate::config::{Config, LastTwiddle, Overflow, Rounding, position_of};
use crate::numeric::{Arithmetic, Digit, Format, Kernel, Pass};
use crate::steps::butterfly_lanes::ButterflyLanes;
use crate::steps::butterfly_pair::ButterflyPair;
use crate::steps::butterfly_quad::ButterflyQuad;
use crate::steps::butterfly_sdf::ButterflySdf;
use crate::steps::limit::Limit;
use crate::steps::parts::{Butterfly, Carry, LaneKind, Product, ProductForm, Switches, Twiddles};
use crate::steps::prefix::Prefix;
use crate::steps::radix4::Radix4;
use crate::steps::registered_limit::RegisteredLimit;
use crate::steps::round::Round;
use crate::steps::trivial_stage::TrivialStage;
use crate::steps::twiddle::Twiddle;

pub(super) fn stages(arithmetic: &Arithmetic) -> Vec<Stage> {
    let config = &arithmetic.config;
    let layouts = Layouts::new(config, &arithmetic.passes);
    let mut builder = Builder {
        arithmetic,
        config,
        chain: Chain::new(config.pipeline, config.lanes, config.width),
        layout: layouts.ports.input,
        format: arithmetic.input,
    };
    let passes = layouts.passes.iter().enumerate();
    let mut stages: Vec<Stage> = passes.map(|(number, pass)| builder.pass(number, pass)).collect();
    stages.push(builder.output(&layouts.ports.output));
    stages.retain(|stage| !stage.steps.is_empty());
    stages
}

/// Lays out the stages one after the other. `layout` and `format` are those at the chain's end.
struct Builder<'a> {
    arithmetic: &'a Arithmetic,
    config: &'a Config,
    chain: Chain,
    layout: Vec<u32>,
    format: Format,
}

impl Builder<'_> {
    fn pass(&mut self, number: usize, layouts: &InOut) -> Stage {
        let pass = self.arithmetic.passes[number];
        let mut formats = Formats::new(self.arithmetic, number, self.format);
        self.reorder_to(&layouts.input);
        let has_added_constant = if pass.second.is_some() && pass.twiddle.is_none() {
            self.trivial_stage(&formats)
        } else if let Some(radix4) = self.radix4(pass, &formats) {
            let has_added_constant = radix4.rounding_constant;
            self.chain.push("radix4_butterfly", radix4);
            has_added_constant
        } else {
            self.kernels_and_twiddle(pass, &mut formats)
        };
        self.layout.clone_from(&layouts.output);
        self.round_and_limit(number, &formats, has_added_constant);
        let (radix, block) = (pass.digit.radix(), 1 << pass.digit.end());
        Stage {
            name: format!("stage{}", number + 1),
            summary: format!("radix-{radix} stage on blocks of {block} samples"),
            pass: Some(number),
            input: formats.input,
            output: self.format,
            side_bits: FLAG_BITS,
            steps: self.chain.end_stage(),
        }
    }

    /// The reordering to the output's order, the prefix, and the padding to the output format.
    fn output(mut self, layout: &[u32]) -> Stage {
        let (config, output) = (self.config, self.arithmetic.output);
        self.reorder_to(layout);
        if config.output_prefix() > 0 {
            let (bus, beats, memory) = (self.chain.same_bus(), config.beats(), config.memory);
            let stored = config.rotation() / config.lanes;
            let skipped = stored - config.output_prefix() / config.lanes;
            self.chain.push("add_prefix", Prefix { bus, beats, stored, skipped, memory });
        }
        if self.format != output {
            let (bus, drop) =
                (self.chain.bus(output.width()), self.format.fraction - output.fraction);
            self.chain.push("pad", Round::truncating(bus, drop));
        }
        Stage {
            name: "output".to_owned(),
            summary: "steps between the last stage and the output".to_owned(),
            pass: None,
            input: self.format,
            output,
            side_bits: FLAG_BITS,
            steps: self.chain.end(),
        }
    }

    fn reorder_to(&mut self, layout: &[u32]) {
        reorder(&mut self.chain, &self.layout, layout, self.config);
        self.layout = layout.to_vec();
    }

    /// Says whether it has added the stage's rounding constant.
    fn trivial_stage(&mut self, formats: &Formats) -> bool {
        let [one, other] = [0, 1].map(|bit| position_of(&self.layout, bit));
        let step = TrivialStage {
            bus: self.chain.bus(self.chain.width + 2),
            partner_bit: one.min(other),
            select_bit: one.max(other),
            inverse: self.config.inverse,
            rounding_constant: formats.has_rounding_constant() && formats.drop() == 1,
            registered: self.config.pipeline >= 2,
            memory: self.config.memory,
            has_ram_instances: self.config.has_ram_instances(),
        };
        self.chain.push("trivial_stage", step);
        step.rounding_constant
    }

    /// A stage in separate steps. Says whether they have added its rounding constant.
    fn kernels_and_twiddle(&mut self, pass: Pass, formats: &mut Formats) -> bool {
        let has_constant = formats.has_rounding_constant();
        // Serial butterflies can do all of a stage's rounding with their carry-ins, but only where
        // each carry-in has the weight that is needed.
        let in_carries = pass.rounds_products()
            && self.config.lanes == 1
            && self.config.pipeline > 0
            && formats.product_growth() == 0
            && (!has_constant || formats.drop() == pass.digit.bits);
        let first =
            if in_carries && has_constant { Carry::RoundingConstant } else { Carry::Unused };
        self.kernel(pass.first, pass.digit, u32::MAX, [first, Carry::Unused]);
        if in_carries {
            formats.keep_rounding_bit();
        }
        let in_twiddle = pass.twiddle.is_some_and(|digit| self.twiddle(pass, digit, formats));
        if let Some(second) = pass.second {
            let carry = if in_carries { Carry::RoundingBit } else { Carry::Unused };
            self.kernel(second, pass.digit, formats.exact.width(), [carry; 2]);
        }
        in_twiddle || in_carries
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

    /// A butterfly in the cheapest form that its operands' distance allows.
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
    fn product(&self, pass: Pass, digit: Digit, width: u32, formats: &Formats) -> Product {
        let constants = self.config.last_twiddle == LastTwiddle::Constants && digit.end() <= 4;
        Product {
            round_half_up: pass.rounds_products() && !formats.has_rounding_bit,
            sticky: !pass.rounds_products(),
            ..product(self.config, constants, width, formats.product_growth())
        }
    }

    /// Says whether it has added the stage's rounding constant.
    fn twiddle(&mut self, pass: Pass, digit: Digit, formats: &Formats) -> bool {
        let width = formats.product_width(self.chain.width);
        // A product takes at most three quarters of its width's range, which leaves room for this.
        let adds_constant = !formats.has_rounding_bit
            && formats.has_rounding_constant()
            && formats.drop() + 3 <= width;
        let source = Twiddles::new(self.arithmetic, pass, digit, &self.layout);
        let step = Twiddle {
            bus: self.chain.bus(width.min(formats.exact.width())),
            lanes: source.lanes.clone(),
            source: Some(source),
            product: self.product(pass, digit, self.chain.width, formats),
            constant_drop: if adds_constant { formats.drop() } else { 0 },
            // A second kernel adds the first product of each group to all of the group's outputs.
            constant_mask: if pass.second.is_some() { digit.radix() - 1 } else { 0 },
        };
        self.chain.push("twiddle", step);
        adds_constant
    }

    /// The paper's butterfly, if the stage suits it. Its twiddle w² − 1 has no room for the sums of
    /// the three-multiplier form, and it would spend multipliers on trivial twiddles.
    fn radix4(&self, pass: Pass, formats: &Formats) -> Option<Radix4> {
        if !pass.rounds_products() || pass.digit.bits != 2 || self.config.lanes < 4 {
            return None;
        }
        let factor_width = self.chain.width + 2;
        let product = self.product(pass, pass.digit, factor_width, formats);
        if product.form != ProductForm::FourMultipliers || product.drop == 0 {
            return None;
        }
        let mut layout = self.layout.clone();
        layout[..2].sort_unstable();
        let mut twiddles = Twiddles::new(self.arithmetic, pass, pass.digit, &layout);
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

    fn round_and_limit(&mut self, number: usize, formats: &Formats, has_added_constant: bool) {
        let (rounded, target) = (formats.rounded, self.arithmetic.format_after(number));
        if formats.drop() > 0 || self.chain.width != rounded.width() {
            let round = Round {
                add_constant: formats.has_rounding_constant() && !has_added_constant,
                ties_to_even: self.config.rounding == Rounding::Convergent
                    && formats.drop() > u32::from(formats.has_rounding_bit),
                ..Round::truncating(self.chain.bus(rounded.width()), formats.drop() as i32)
            };
            self.chain.push("round", round);
        }
        self.format = rounded;
        if rounded.guard > target.guard {
            let append = (target.fraction - rounded.fraction) as u32;
            let bus = self.chain.bus(target.width());
            let overflow = self.config.overflow;
            let has_spare_registers =
                self.config.device.profile().saturates_in_registers && self.config.pipeline >= 2;
            if has_spare_registers && overflow == Overflow::Saturate && append == 0 {
                self.chain.push("limit", RegisteredLimit { bus });
            } else {
                self.chain.push("limit", Limit { bus, append, overflow });
            }
            self.format = target;
        }
    }
}
