//! A complex product of a sample and a twiddle, as `fwft_multiply` builds it.

use super::tiling::Ports;
use super::timing::Paths;
use super::timing::logic_delay::{ADDER, LONG_ROUTE, MULTIPLIER};
use crate::config::Device;
use crate::hdl::library::{CONSTANT_PRODUCT, DSP_PRODUCT, LOGIC_PRODUCT};
use crate::hdl::{Module, Parameters, parameters};
use crate::numeric::Sample;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProductForm {
    FourMultipliers,
    /// With adders before the multipliers.
    ThreeMultipliers,
    /// Shifts and additions, for twiddles that are all 16th roots of unity.
    Constants,
}

impl ProductForm {
    pub fn real_multipliers(self) -> usize {
        match self {
            Self::FourMultipliers => 4,
            Self::ThreeMultipliers => 3,
            Self::Constants => 0,
        }
    }

    /// The widest operand of a real multiplier, for a sample of `width` bits.
    pub fn operand_width(self, width: u32) -> u32 {
        width + u32::from(self == Self::ThreeMultipliers)
    }
}

/// The pipeline registers inside a product, in the order in which a sample passes them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProductRegisters {
    /// How many come before the multipliers.
    pub operands: usize,
    /// Runs some real products a clock behind the others, so that DSP blocks can add them up.
    pub stagger: bool,
    /// How many come after the multipliers.
    pub products: usize,
    /// One for each tile of a real product that has several.
    pub tiles: usize,
    /// After the adders that sum the real products.
    pub sums: bool,
}

impl ProductRegisters {
    /// The registers of a `--pipeline` level, for products of one tile.
    pub fn at_level(level: u32, form: ProductForm, device: Device) -> Self {
        let has_three = form == ProductForm::ThreeMultipliers;
        let portable_stagger = level >= 2 && form == ProductForm::FourMultipliers;
        let portable = Self {
            operands: level.saturating_sub(1) as usize - usize::from(portable_stagger),
            stagger: portable_stagger,
            products: usize::from(level >= 1),
            tiles: 0,
            sums: level >= 2,
        };
        let profile = device.profile();
        match profile.multiplier_instance() {
            _ if level < 2 || form == ProductForm::Constants => portable,
            // The registers beyond the block's own are flip-flops, which give the long routes to
            // and from the block a clock of their own.
            Some(block) => Self {
                operands: block.operand_registers + usize::from(has_three),
                stagger: false,
                products: block.product_registers + 1,
                ..portable
            },
            None if profile.has_pre_adder() && has_three => Self { stagger: true, ..portable },
            None => portable,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Product {
    /// Bits per component of the sample, and of the twiddle.
    pub sample_width: u32,
    pub twiddle_width: u32,
    /// The low bits of the exact product that are dropped.
    pub drop: u32,
    /// Whether it is rounded half-up, and not down.
    pub round_half_up: bool,
    /// Whether the lowest bit that is kept is set if any dropped bit is.
    pub sticky: bool,
    pub form: ProductForm,
    /// The low bits of the sample that are multiplied in logic, so that the rest fits a DSP block.
    /// One more register then follows the adder that joins the two parts.
    pub logic_bits: u32,
    pub ports: Ports,
    pub registers: ProductRegisters,
    pub device: Device,
}

impl Product {
    pub fn latency(self) -> usize {
        let ProductRegisters { operands, stagger, products, tiles, sums } = self.registers;
        let single = [stagger, sums, self.logic_bits > 0].map(usize::from);
        operands + products + tiles + single.iter().sum::<usize>()
    }

    /// Its paths, with `before` and `after` as the logic delays on either side of it.
    pub fn paths(self, before: u32, after: u32) -> Paths {
        let ProductRegisters { operands, products, sums, .. } = self.registers;
        let before = before
            + match operands {
                0 => MULTIPLIER,
                1 if self.device.profile().multiplier_instance().is_some() => LONG_ROUTE,
                _ => 0,
            };
        let after = after + if sums { 0 } else { ADDER };
        if products > 0 { Paths::Cut { before, after } } else { Paths::Through(before + after) }
    }

    /// Whether a staggered product negates its sample, and not its twiddle. That makes the sample a
    /// bit wider, but is free where it then sits on the port that has the pre-adder.
    pub(super) fn negates_sample(self) -> bool {
        let Ports { sample, twiddle } = self.ports;
        self.device.profile().has_pre_adder()
            && self.form == ProductForm::FourMultipliers
            && self.registers.stagger
            && self.twiddle_width <= twiddle
            && (self.twiddle_width..sample).contains(&(self.sample_width - self.logic_bits))
            && sample > twiddle
    }

    /// The optional submodules of `fwft_multiply` that it takes.
    pub fn modules(self) -> Vec<&'static Module> {
        match self.form {
            ProductForm::Constants => vec![&CONSTANT_PRODUCT],
            _ if self.logic_bits > 0 => vec![&DSP_PRODUCT, &LOGIC_PRODUCT],
            _ => vec![&DSP_PRODUCT],
        }
    }

    pub fn register_parameters(self) -> Parameters {
        parameters![
            LOGIC_BITS: self.logic_bits,
            SAMPLE_PORT: self.ports.sample,
            TWIDDLE_PORT: self.ports.twiddle,
            NEGATE_SAMPLE: self.negates_sample(),
            TILE_REGISTERS: self.registers.tiles,
            OPERAND_REGISTERS: self.registers.operands,
            STAGGER_REGISTERS: self.registers.stagger,
            PRODUCT_REGISTERS: self.registers.products,
            SUM_REGISTERS: self.registers.sums,
        ]
    }

    pub fn of(self, sample: Sample, twiddle: Sample) -> Sample {
        let Self { drop, round_half_up, sticky, .. } = self;
        let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let shorten = |exact: i128| {
            if sticky {
                (exact >> drop) as i64 | i64::from(exact & ((1 << drop) - 1) != 0)
            } else {
                ((exact + (i128::from(round_half_up) << drop >> 1)) >> drop) as i64
            }
        };
        Sample::new(
            shorten(times(sample.re, twiddle.re) - times(sample.im, twiddle.im)),
            shorten(times(sample.re, twiddle.im) + times(sample.im, twiddle.re)),
        )
    }
}
