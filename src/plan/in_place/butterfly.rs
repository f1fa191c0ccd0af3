//! The one stage of the engine.
//!
//! One butterfly computes every pass of every size, direction and transform. Where those passes
//! need different things of a step, mode bits in the sideband switch it. Where they all need the
//! same, it has no such switch.

use super::row::{BUTTERFLY_SIDEBAND, MODE, Row};
use crate::config::{Config, LastTwiddle, Rounding};
use crate::fields::Field;
use crate::numeric::{Arithmetic, BLOCK_HEADROOM, Format};
use crate::plan::chain::Chain;
use crate::plan::conversion::Conversion;
use crate::plan::formats::product;
use crate::plan::stage::Stage;
use crate::steps::butterfly_pair::ButterflyPair;
use crate::steps::butterfly_parallel::ButterflyParallel;
use crate::steps::butterfly_quad::ButterflyQuad;
use crate::steps::parts::logic_delay::{BLOCK_RAM_READ, LONG_ROUTE, MULTIPLEXER};
use crate::steps::parts::{Butterfly, Carry, LaneKind, Product, Switches, Twiddles};
use crate::steps::round::{Coarser, Round};
use crate::steps::shift::Shift;
use crate::steps::twiddle::Twiddle;

/// Every pass has a peak gain below 4, so its results need at most two more integer bits.
const PASS_GROWTH: u32 = 2;
/// After a pass with block floating point, a frame has at most 7 redundant sign bits.
pub(super) const OUTPUT_SHIFT_BITS: u32 = 3;

/// The format of a word in a buffer, which holds the results of every pass, the last included.
pub(super) fn word_format(arithmetic: &Arithmetic) -> Format {
    let last = arithmetic.format_after(arithmetic.passes.len() - 1);
    Format { fraction: last.fraction.max(arithmetic.internal.fraction), ..arithmetic.internal }
}

/// Where a field of the mode is in the sideband.
fn mode_field(name: &str) -> Field {
    let field = MODE.field(name);
    Field { lsb: BUTTERFLY_SIDEBAND.field("mode").lsb + field.lsb, ..field }
}

/// The sideband with only that field of the mode set.
fn mode(name: &str) -> u32 {
    mode_field(name).mask() as u32
}

/// A chain that starts at a RAM's output.
pub(super) fn chain_from_ram(config: &Config, lanes: usize, word: Format) -> Chain {
    let selection = if lanes > 1 || config.buffers() > 1 { MULTIPLEXER } else { 0 };
    let read = if config.has_ram_instances() { LONG_ROUTE } else { BLOCK_RAM_READ };
    Chain::new(config.pipeline, lanes, word.width()).after_logic(read + selection)
}

pub(super) struct ButterflyStage {
    pub stage: Stage,
    /// The clocks from its input to that of its multipliers.
    pub clocks_to_multipliers: usize,
}

struct Builder<'a> {
    arithmetic: &'a Arithmetic,
    config: &'a Config,
    rows: &'a [Row],
    lanes: usize,
    /// The bits of an index into a buffer.
    index_bits: u32,
    chain: Chain,
}

/// The stage that can compute each of these rows.
pub(super) fn stage(
    arithmetic: &Arithmetic,
    rows: &[Row],
    lanes: usize,
    index_bits: u32,
) -> ButterflyStage {
    let (config, word) = (&arithmetic.config, word_format(arithmetic));
    let chain = chain_from_ram(config, lanes, word);
    let mut builder = Builder { arithmetic, config, rows, lanes, index_bits, chain };
    builder.prepare(word);
    let clocks_to_multipliers = builder.compute(word);
    let stage = Stage {
        name: "butterfly".to_owned(),
        summary: format!("{} butterfly, which computes every pass", config.butterfly()),
        pass: None,
        input: word,
        output: word,
        sideband: BUTTERFLY_SIDEBAND.clone(),
        steps: builder.chain.end_in_register(),
    };
    ButterflyStage { stage, clocks_to_multipliers }
}

impl Builder<'_> {
    /// Brings a word to the format between passes, and with block floating point to full scale.
    fn prepare(&mut self, word: Format) {
        let internal = self.arithmetic.internal;
        if word != internal {
            let drop = word.fraction - internal.fraction;
            self.chain
                .push("drop_zeros", Round::truncating(self.chain.bus(internal.width()), drop));
        }
        if self.config.has_block_scaling() {
            let width = self.config.width.next_power_of_two().ilog2().max(OUTPUT_SHIFT_BITS);
            let step = Shift::by(
                self.chain.same_bus(),
                Field { width, ..BUTTERFLY_SIDEBAND.field("shift") },
            );
            self.chain.push("normalise", step);
        }
    }

    /// Gives the clocks from the stage's input to the multipliers.
    fn compute(&mut self, word: Format) -> usize {
        let (rows, internal) = (self.rows, self.arithmetic.internal);
        let multiplies = |fused: bool| {
            rows.iter().any(|row| row.pass.twiddle.is_some() && row.pass.second.is_some() == fused)
        };
        // `fwft` rounds each product. `dft` rounds only the pass's result, so its products keep a
        // sticky bit, the OR of all bits that the multiplier drops. A core that does both keeps the
        // rounding bit and the sticky bit.
        let (has_rounded, has_sticky) = (multiplies(true), multiplies(false));
        let growth = u32::from(has_sticky) + u32::from(has_sticky && has_rounded);
        let shifts = || rows.iter().map(|row| row.pass.shift);
        let (least_shift, most_shift) = (shifts().min().unwrap_or(0), shifts().max().unwrap_or(0));
        let grows = self.arithmetic.can_overflow || self.config.has_block_scaling();
        let exact = Format {
            guard: internal.guard + if grows { PASS_GROWTH } else { 0 },
            fraction: internal.fraction + (growth + most_shift) as i32,
            ..internal
        };
        // Sums may wrap at this width, as their result fits it.
        let widest = exact.width().max(internal.width() + 2);

        self.kernel("first_kernel", mode("first_is_hadamard"), 0, widest);
        let clocks_to_multipliers =
            if has_rounded || has_sticky { self.twiddle(growth, widest) } else { 0 };
        if rows.iter().any(|row| row.pass.second.is_some()) {
            self.kernel("second_kernel", mode("second_is_hadamard"), mode("one_kernel"), widest);
        }
        if most_shift > least_shift {
            let distance = Field { width: most_shift - least_shift, ..mode_field("scale") };
            self.chain.push("scale", Shift::by(self.chain.bus(widest), distance));
        }
        self.round_and_limit(exact, word);
        clocks_to_multipliers
    }

    /// The bits of `mask` that are set in any pass.
    fn used(&self, mask: u32) -> u32 {
        self.rows.iter().fold(0, |used, row| used | row.sideband(0) & mask)
    }

    /// A 4-point kernel as two layers of butterflies. It is skipped in passes that have a bit of
    /// `skipped`, and has no trivial twiddle in those that have `hadamard`.
    fn kernel(&mut self, name: &str, hadamard: u32, skipped: u32, widest: u32) {
        let first = Switches { bypass: self.used(skipped), ..Switches::NONE };
        self.layer(&format!("{name}_first_layer"), 0, None, first, widest);

        let bypass = self.used(skipped | mode("radix_2"));
        let active = || self.rows.iter().filter(|row| row.sideband(0) & bypass == 0);
        let fourier = || active().filter(|row| row.sideband(0) & hadamard == 0);
        let inverses = fourier().filter(|row| row.sideband(0) & mode("inverse") != 0).count();
        let is_mixed = |some: usize, all: usize| some > 0 && some < all;
        let switches = Switches {
            bypass,
            plain: if is_mixed(fourier().count(), active().count()) { hadamard } else { 0 },
            inverse: if is_mixed(inverses, fourier().count()) { mode("inverse") } else { 0 },
        };
        let inverse = (fourier().count() > 0).then(|| inverses == fourier().count());
        self.layer(&format!("{name}_second_layer"), 1, inverse, switches, widest);
    }

    /// Butterflies on one bit of a group's members. `inverse` is None with no trivial twiddle.
    fn layer(
        &mut self,
        name: &str,
        bit: u32,
        inverse: Option<bool>,
        switches: Switches,
        widest: u32,
    ) {
        let bus = self.chain.bus((self.chain.width + 1).min(widest));
        let minus_j_bit = inverse.map(|_| 0);
        let butterfly = Butterfly { bus, bit, minus_j_bit, inverse: inverse == Some(true) };
        let carry = Carry::Unused;
        match (self.lanes, bit) {
            (1, 0) => {
                self.chain.push(name, ButterflyPair { butterfly, carry, bypass: switches.bypass })
            }
            (1, _) => self.chain.push(name, ButterflyQuad { butterfly, carry, switches }),
            _ => self.chain.push(name, ButterflyParallel { butterfly, switches }),
        }
    }

    /// Products with `growth` more fraction bits. Gives the clocks from the stage's input to the
    /// multipliers.
    fn twiddle(&mut self, growth: u32, widest: u32) -> usize {
        let constants =
            self.config.last_twiddle == LastTwiddle::Constants && self.config.size <= 16;
        let mut lanes = vec![LaneKind::Multiplier; self.lanes];
        // A group's first element has the digit 0, and so the twiddle 1. But an inverse `dft` takes
        // its twiddles from the next pass's digit.
        let own_digit = |row: &Row| row.pass.twiddle.is_none_or(|digit| digit == row.pass.digit);
        if self.lanes > 1 && self.rows.iter().all(own_digit) {
            lanes[0] = LaneKind::Unit;
        }
        let product = Product {
            round_half_up: growth == 0,
            sticky: growth > 0,
            ..product(self.config, constants, self.chain.width, growth)
        };
        let bus = self.chain.bus((self.chain.width + 1 + growth).min(widest));
        let twiddles = Twiddles::by_angle(self.config, lanes, self.index_bits);
        let step = Twiddle { bus, twiddles, product, constant_drop: 0, constant_mask: 0 };
        self.chain.push("twiddle", step);
        let clocks_to_multipliers = self.chain.latency - product.latency();
        if growth == 2 {
            let coarser = Coarser { mask: mode("rounds_products"), bits: growth };
            let step = Round { coarser, ..Round::new(self.chain.same_bus(), 0, Rounding::HalfUp) };
            self.chain.push("round_product", step);
        }
        clocks_to_multipliers
    }

    fn round_and_limit(&mut self, exact: Format, word: Format) {
        let (arithmetic, rounding) = (self.arithmetic, self.config.rounding);
        let (round, append) = if self.config.has_block_scaling() {
            let drop = exact.fraction - word.fraction + BLOCK_HEADROOM;
            (Round::new(self.chain.bus(word.width()), drop, rounding), 0)
        } else {
            let rounded = Format { fraction: exact.fraction.min(word.fraction), ..exact };
            // The passes whose format is coarser than the word's round off more bits.
            let coarsest = arithmetic.internal.fraction.min(arithmetic.output.fraction);
            let bits = (rounded.fraction - coarsest) as u32;
            let coarser = Coarser { mask: if bits > 0 { mode("coarse") } else { 0 }, bits };
            let (bus, drop) = (self.chain.bus(rounded.width()), exact.fraction - rounded.fraction);
            (Round { coarser, ..Round::new(bus, drop, rounding) }, word.fraction - rounded.fraction)
        };
        self.chain.convert(Conversion {
            round,
            append: append as u32,
            width: word.width(),
            overflow: arithmetic.can_overflow.then_some(self.config.overflow),
            may_use_registers: false,
        });
    }
}
