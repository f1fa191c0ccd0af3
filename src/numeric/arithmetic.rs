//! All that decides a core's bits: its passes, twiddles and formats.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::thread::{self, ScopedJoinHandle};

use super::bounds::{ErrorBound, MARGIN, StageBound, stage_bounds};
use super::matrix::Matrices;
use super::{Format, Pass, Sample, TwiddleTable};
use crate::config::{Config, FrameSettings, Rounding, gather_bits, scatter_bits};

/// The arithmetic of a core.
#[derive(Clone, Debug)]
pub(crate) struct Arithmetic {
    pub config: Config,
    pub passes: Vec<Pass>,
    pub table: TwiddleTable,
    pub input: Format,
    /// The format between stages.
    pub internal: Format,
    pub output: Format,
    /// For each pass, the guard bits that hold its rounded result. If that is more than the formats
    /// have, the pass can overflow.
    pub needed_guard: Vec<u32>,
    /// Whether any frame can overflow, whatever its settings.
    pub can_overflow: bool,
    pub bounds: Vec<StageBound>,
    /// With run-time settings, the arithmetic of each size, direction and transform.
    kinds: Arc<[Self]>,
}

/// With block floating point, each pass divides by 2^this more than its transform does. No pass has
/// that much gain, so none can overflow.
pub(crate) const BLOCK_HEADROOM: i32 = 2;
const SMALLEST_SIZE_FOR_A_THREAD: usize = 16384;

impl Arithmetic {
    /// All but `kinds` and `can_overflow` describe a frame with the settings after reset.
    pub fn new(config: &Config) -> Self {
        let kinds = if config.run_time.any() { config.frame_kinds() } else { Vec::new() };
        let configs = kinds.into_iter().map(|kind| config.for_frame(kind)).chain([config.clone()]);
        let mut all = Self::each_unguarded(&configs.collect::<Vec<_>>());
        let mut guard = config.guard_bits.unwrap_or(0);
        loop {
            all.iter_mut().for_each(|arithmetic| arithmetic.set_guard(guard));
            let can_overflow = all.iter().any(|arithmetic| arithmetic.can_overflow);
            if config.guard_bits.is_some() || !can_overflow {
                let own = all.pop().expect("it was pushed above");
                return Self { can_overflow, kinds: all.into(), ..own };
            }
            guard += 1;
        }
    }

    /// Proving the bounds of a large frame takes long, so each of several gets a thread if it can.
    fn each_unguarded(configs: &[Config]) -> Vec<Self> {
        thread::scope(|scope| {
            let mut workers = Vec::new();
            for config in configs {
                let start =
                    || thread::Builder::new().spawn_scoped(scope, || Self::unguarded(config));
                let is_worth_it = configs.len() > 1 && config.size >= SMALLEST_SIZE_FOR_A_THREAD;
                workers.push(is_worth_it.then(start).and_then(Result::ok));
            }
            let result = |(config, worker): (_, Option<ScopedJoinHandle<Self>>)| match worker {
                Some(worker) => worker.join().unwrap_or_else(|panic| resume_unwind(panic)),
                None => Self::unguarded(config),
            };
            configs.iter().zip(workers).map(result).collect()
        })
    }

    fn unguarded(config: &Config) -> Self {
        let passes = Pass::list(config);
        let table = TwiddleTable::new(config.size_bits(), config.twiddle_bits());
        let matrices = Matrices { size: config.size, inverse: config.inverse, table: &table };
        let bounds = stage_bounds(&matrices, &passes, largest_rounding_error(config.rounding));
        let input = Format { input_width: config.width, guard: 0, fraction: 0 };
        Self {
            config: config.clone(),
            passes,
            table,
            input,
            internal: input,
            output: input,
            needed_guard: Vec::new(),
            can_overflow: false,
            bounds,
            kinds: Arc::default(),
        }
    }

    /// The arithmetic of one frame with these settings, which the core must allow.
    pub fn for_frame(&self, settings: FrameSettings) -> Self {
        let is_kind = |kind: &&Self| {
            FrameSettings { prefix: settings.prefix, ..kind.config.settings() } == settings
        };
        // A prefix only rotates the twiddles, which changes no bound.
        let config = self.config.for_frame(settings).with_guard_bits(self.internal.guard);
        Self { config, ..self.kinds.iter().find(is_kind).unwrap_or(self).clone() }
    }

    fn set_guard(&mut self, guard: u32) {
        let block = self.config.has_block_scaling();
        let output_guard = if block { 0 } else { guard };
        let unrounded_width = self.config.width + output_guard;
        let fraction =
            self.config.output_width.unwrap_or(unrounded_width) as i32 - unrounded_width as i32;
        self.internal = Format { guard, fraction: self.config.fraction_bits as i32, ..self.input };
        self.output = Format { guard: output_guard, fraction, ..self.input };
        self.needed_guard =
            if block { vec![guard; self.passes.len()] } else { self.guard_needed_by_stage() };
        self.can_overflow = self.needed_guard.iter().any(|&needed| needed > guard);
    }

    /// Follows the interval that holds every component, in input LSBs, through the stages.
    fn guard_needed_by_stage(&self) -> Vec<u32> {
        let full_scale = -self.input.smallest_code() as f64;
        let (mut low, mut high) = (-full_scale, full_scale - 1.0);
        let mut linear = true;
        let needed = |(stage, bound): (usize, &StageBound)| {
            // The stage's own weights are exact where it has no twiddle, which matters for gains
            // that are powers of two. The gain from the input is tighter otherwise.
            let slack = bound.product_error * self.internal.lsb();
            let weights = bound.own_weights.iter();
            let mut top = weights
                .clone()
                .map(|(up, down)| up * high - down * low + slack)
                .fold(0.0, f64::max);
            let mut bottom =
                weights.map(|(up, down)| up * low - down * high - slack).fold(0.0, f64::min);
            if linear {
                let peak =
                    (bound.gain * full_scale + bound.rounding_error * self.internal.lsb()) * MARGIN;
                (bottom, top) = (bottom.max(-peak), top.min(peak));
            }
            let format = self.format_after(stage);
            (low, high) = (self.rounded(bottom, format), self.rounded(top, format));
            let reach = |guard: u32| full_scale * 2f64.powi(guard as i32);
            let needed =
                (0..).find(|&guard| -reach(guard) <= low && high < reach(guard)).unwrap_or(0);
            if needed > format.guard {
                linear = false;
                (low, high) = (-reach(format.guard), reach(format.guard) - format.lsb());
            }
            needed
        };
        self.bounds.iter().enumerate().map(needed).collect()
    }

    fn rounded(&self, value: f64, format: Format) -> f64 {
        let codes = value / format.lsb();
        let rounded = match self.config.rounding {
            Rounding::Convergent => codes.round_ties_even(),
            Rounding::HalfUp if codes - codes.floor() >= 0.5 => codes.ceil(),
            Rounding::HalfUp | Rounding::Truncate => codes.floor(),
        };
        rounded * format.lsb()
    }

    /// The format that a pass rounds to.
    pub fn format_after(&self, stage: usize) -> Format {
        // Block floating point rounds to the output only after scaling the last pass's results.
        let is_last = stage + 1 == self.passes.len() && !self.config.has_block_scaling();
        if is_last { self.output } else { self.internal }
    }

    /// The low bits that a pass rounds off each product, and off its result.
    pub fn drops(&self, stage: usize) -> (i32, i32) {
        let pass = self.passes[stage];
        let twiddle_fraction = pass.twiddle.map_or(0, |_| self.table.fraction() as i32);
        let product_drop = if pass.rounds_products() { twiddle_fraction } else { 0 };
        let fraction = self.internal.fraction + twiddle_fraction - product_drop + pass.shift as i32;
        let headroom = if self.config.has_block_scaling() { BLOCK_HEADROOM } else { 0 };
        (product_drop, fraction + headroom - self.format_after(stage).fraction)
    }

    /// Output codes, times 2^exponent, per unit of the transform of the input codes.
    pub fn gain(&self) -> f64 {
        if self.config.has_block_scaling() { 1.0 } else { 1.0 / self.output.lsb() }
    }

    /// A bound, at most 3% high, on how far a component can exceed full scale after a pass.
    pub fn peak_gain(&self, stage: usize) -> f64 {
        self.bounds[stage].gain
    }

    pub fn matrices(&self) -> Matrices<'_> {
        Matrices { size: self.config.size, inverse: self.config.inverse, table: &self.table }
    }

    /// The twiddle by which `pass` multiplies the value at an array index.
    pub fn twiddle(&self, pass: Pass, index: usize) -> Sample {
        let Some(digit) = pass.twiddle else { return Sample::from(self.table.one()) };
        let root = self.table.root(digit.exponent(index, self.config.rotation()), digit.end());
        if self.config.inverse { root.conj() } else { root }
    }

    pub fn error_bound(&self) -> ErrorBound {
        let last = &self.bounds[self.bounds.len() - 1];
        // The floating-point reference has errors too, which a 64-bit output can resolve.
        let reference_error = last.gain * 2f64.powi(-48);
        if self.config.has_block_scaling() {
            let per_input_code = last.twiddle_error + reference_error + self.block_rounding_error();
            return ErrorBound { fixed: 0.0, per_input_code };
        }
        ErrorBound {
            fixed: last.rounding_error * self.internal.lsb() * self.gain()
                + largest_rounding_error(self.config.rounding),
            per_input_code: (last.twiddle_error + reference_error) * self.gain(),
        }
    }

    /// With block floating point every LSB is in proportion to the frame's peak. This is the most
    /// that all rounding moves an output, as a fraction of the input's peak.
    fn block_rounding_error(&self) -> f64 {
        // A scaled frame's peak is at least half of full scale, which is 2^(width − 2) LSBs.
        let lsb_per_peak = |format: Format| 2f64.powi(2 - format.width() as i32);
        let lsbs = self.bounds[self.bounds.len() - 1].rounding_error
            + largest_rounding_error(self.config.rounding);
        let error_per_peak = lsbs * lsb_per_peak(self.internal) * 2f64.powi(BLOCK_HEADROOM);
        // The highest peak of any pass is within that error of the exact one. In words too narrow for
        // that to bound it, it still cannot outgrow the headroom.
        let exact_peak = self.bounds.iter().map(|bound| bound.gain).fold(1.0, f64::max);
        let by_headroom = 2f64.powi(BLOCK_HEADROOM * self.passes.len() as i32);
        let peak = (exact_peak / (1.0 - error_per_peak).max(0.0)).min(by_headroom);
        peak * (error_per_peak + lsb_per_peak(self.output))
    }

    /// The error bound of the loudest frames, in output LSBs at an exponent of 0.
    pub fn full_scale_error_bound(&self) -> f64 {
        self.error_bound().at(-self.input.smallest_code() as f64)
    }

    /// For each sample of an input frame, without its prefix, its index in the array of the passes.
    pub fn input_indices(&self) -> Vec<usize> {
        self.stream_indices(self.config.inverse)
    }

    /// Like [`Self::input_indices`], for an output frame with its prefix.
    pub fn output_indices(&self) -> Vec<usize> {
        // The array holds the frame rotated, and the prefix starts within that rotation.
        let start = self.config.rotation() - self.config.output_prefix();
        let rotated = self.stream_indices(!self.config.inverse).into_iter().cycle();
        rotated.skip(start).take(self.config.output_frame()).collect()
    }

    fn stream_indices(&self, transform_side: bool) -> Vec<usize> {
        let (order, natural) = (self.config.order_bits(), Pass::natural_bits(&self.config));
        let index = |position| gather_bits(scatter_bits(position, &order), &natural);
        (0..self.config.size)
            .map(|position| if transform_side { index(position) } else { position })
            .collect()
    }

    /// The full-scale input frame, without a prefix, that drives a component highest after a pass.
    pub fn worst_frame(&self, stage: usize) -> Vec<Sample> {
        let weights = self.matrices().row(&self.passes[..=stage], self.bounds[stage].worst_index);
        let extreme = |weight: f64| {
            if weight < 0.0 { self.input.smallest_code() } else { self.input.largest_code() }
        };
        let sample =
            |index: usize| Sample::new(extreme(weights[index].re), extreme(-weights[index].im));
        self.input_indices().into_iter().map(sample).collect()
    }
}

pub(crate) fn largest_rounding_error(rounding: Rounding) -> f64 {
    if rounding == Rounding::Truncate { 1.0 } else { 0.5 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arithmetic(settings: &str) -> Arithmetic {
        Arithmetic::new(&Config::parse(settings))
    }

    #[test]
    fn the_gain_bound_is_just_above_the_row_sums_of_the_dense_matrix() {
        let forward = [2.00, 3.26, 5.69, 9.95, 17.40, 30.44];
        let inverse = [2.00, 3.55, 6.53, 12.13, 22.61, 42.17];
        for (is_inverse, gains) in [(false, forward), (true, inverse)] {
            for (stage, exact) in gains.into_iter().enumerate() {
                let size = 4 << (2 * stage);
                let bound =
                    arithmetic(&format!("size={size} inverse={is_inverse}")).peak_gain(stage);
                assert!(
                    bound > exact - 0.005 && bound < exact * 1.03,
                    "{size}: {bound} for {exact}"
                );
            }
        }
    }

    #[test]
    fn guard_bits_follow_the_gain_stage_by_stage() {
        assert_eq!(arithmetic("size=1024").needed_guard, [2, 3, 3, 4, 5]);
        assert_eq!(arithmetic("size=1024").output.to_string(), "Q6.15");
        assert_eq!(arithmetic("size=4096").internal.guard, 5);
        assert_eq!(arithmetic("size=4096 inverse=true").internal.guard, 6);
    }

    #[test]
    fn a_gain_of_a_power_of_two_needs_no_spare_bit_unless_the_output_is_rounded() {
        assert_eq!(arithmetic("size=4").internal.guard, 1);
        assert_eq!(arithmetic("size=1024 transform=wht").internal.guard, 5);
        assert_eq!(arithmetic("size=4 output-width=8").internal.guard, 2);
        assert_eq!(arithmetic("size=4 output-width=8 rounding=truncate").internal.guard, 1);
    }
}
