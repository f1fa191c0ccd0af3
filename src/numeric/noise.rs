//! The noise that a core adds to a white signal, by stage and by source, without simulating.
//!
//! The bits that a rounding drops are assumed to be uniformly distributed. Three things are tracked
//! for each value of the frame as it passes through the stages:
//!
//! - which of its low bits are always zero, since trivial twiddles leave many values exact;
//! - its mean error, which adds up coherently where rounding is biased;
//! - the exact distance between its row of the matrix with and without quantised twiddles.

use num_complex::Complex64;

use super::matrix::{GroupMatrix, Matrices};
use super::precision::{PassPrecision, precisions};
use super::{Arithmetic, Pass, TwiddleTable};
use crate::config::Rounding;

/// Twiddles of this width are as exact as `f64`.
const EXACT_WIDTH: u32 = 55;

/// What one stage adds to the output's noise power per component, in input LSBs squared.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StageNoise {
    pub twiddles: f64,
    pub products: f64,
    pub rounding: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct NoiseBudget {
    signal_power: f64,
    pub stages: Vec<StageNoise>,
}

/// What is known of one value in the array.
#[derive(Clone, Copy, Default)]
struct State {
    /// It is a multiple of 2 to this power, in input LSBs.
    lowest_bit: i32,
    /// P(even multiple) − P(odd multiple), which convergent rounding makes positive.
    evenness: f64,
    mean_error: Complex64,
    /// Over its row m of the exact matrix and the row's error d: Σ|m|², Σ|d|² and Σ d·conj(m).
    power: f64,
    distance: f64,
    overlap: Complex64,
}

impl State {
    /// Rounds it to so many bits below the input's LSB, and gives the variance that this adds.
    fn round(&mut self, fraction: i32, rounding: Rounding) -> f64 {
        let (bits, lsb) = (-fraction - self.lowest_bit, 2f64.powi(-fraction));
        let (mean, mut variance) = rounding_error(bits, rounding);
        variance += self.evenness * (rounding_error(bits - 1, rounding).1 - variance);
        if bits > 0 && rounding == Rounding::Convergent {
            self.evenness = 0.5f64.powi(bits);
        }
        self.mean_error += Complex64::new(mean, mean) * lsb;
        self.lowest_bit = self.lowest_bit.max(-fraction);
        variance * lsb.powi(2)
    }
}

/// The mean and variance, in LSBs, of the error of dropping this many uniformly distributed bits.
fn rounding_error(bits: i32, rounding: Rounding) -> (f64, f64) {
    let step = 0.5f64.powi(bits.max(0));
    match rounding {
        _ if bits <= 0 => (0.0, 0.0),
        Rounding::Convergent => (0.0, (1.0 + 2.0 * step * step) / 12.0),
        Rounding::HalfUp => (step / 2.0, (1.0 - step * step) / 12.0),
        Rounding::Truncate => (step / 2.0 - 0.5, (1.0 - step * step) / 12.0),
    }
}

/// The weight of the lowest set bit in either part of a fixed-point number, as a power of two.
fn lowest_bit_of(value: Complex64) -> i32 {
    let bits = |part: f64| ((part * 2f64.powi(48)) as i64).trailing_zeros() as i32 - 48;
    bits(value.re).min(bits(value.im))
}

impl NoiseBudget {
    /// For an input whose components have this RMS, in codes.
    pub fn new(arithmetic: &Arithmetic, rms: f64) -> Self {
        let signal_power = rms * rms;
        let mut stages = vec![StageNoise::default(); arithmetic.passes.len()];
        for (share, precisions) in precisions(arithmetic, rms) {
            let noises = Self::by_stage(arithmetic, &precisions, signal_power);
            for (mean, noise) in stages.iter_mut().zip(noises) {
                mean.twiddles += share * noise.twiddles;
                mean.products += share * noise.products;
                mean.rounding += share * noise.rounding;
            }
        }
        Self { signal_power, stages }
    }

    fn by_stage(
        arithmetic: &Arithmetic,
        precisions: &[PassPrecision],
        signal_power: f64,
    ) -> Vec<StageNoise> {
        let config = &arithmetic.config;
        let exact_table = TwiddleTable::new(config.size_bits(), EXACT_WIDTH);
        let [quantised, exact] = [&arithmetic.table, &exact_table].map(|table| Matrices {
            size: config.size,
            inverse: config.inverse,
            table,
        });
        let mut states = vec![State { power: 1.0, ..State::default() }; config.size];
        let mut stages: Vec<StageNoise> = Vec::new();
        let (mut gain, size) = (1.0, config.size as f64);
        let (mut distance_so_far, mut bias_so_far) = (0.0, 0.0);
        for (&pass, &precision) in arithmetic.passes.iter().zip(precisions) {
            let mut noise = StageNoise::default();
            let period = 1 << pass.twiddle.unwrap_or(pass.digit).end();
            for first in pass.digit.groups(period) {
                let matrices = [&quantised, &exact].map(|kind| kind.group_matrix(pass, first));
                let group = Group { arithmetic, precision, pass, first, matrices };
                (first..config.size)
                    .step_by(period)
                    .for_each(|start| group.run(&mut states, start, &mut noise));
            }

            gain *= pass.power_gain();
            let mean_of =
                |part: fn(&State) -> f64| states.iter().map(part).sum::<f64>() / size / gain;
            let (distance, bias) = (
                mean_of(|state| state.distance),
                mean_of(|state| state.mean_error.norm_sqr() / 2.0),
            );
            stages.push(StageNoise {
                twiddles: (distance - distance_so_far) * signal_power,
                products: noise.products / size / gain,
                rounding: noise.rounding / size / gain + bias - bias_so_far,
            });
            (distance_so_far, bias_so_far) = (distance, bias);
        }
        stages
    }

    pub fn noise_power(&self) -> f64 {
        self.stages.iter().map(|stage| stage.twiddles + stage.products + stage.rounding).sum()
    }

    /// None if the core is exact.
    pub fn sqnr_db(&self) -> Option<f64> {
        let noise = self.noise_power();
        (noise > 0.0).then(|| 10.0 * libm::log10(self.signal_power / noise))
    }
}

/// The groups of a pass that have the same twiddles.
struct Group<'a> {
    arithmetic: &'a Arithmetic,
    precision: PassPrecision,
    pass: Pass,
    first: usize,
    /// With quantised twiddles, and with exact ones.
    matrices: [GroupMatrix; 2],
}

impl Group<'_> {
    /// Takes the group at `start` through the stage, and adds up the variances of its errors.
    fn run(&self, states: &mut [State], start: usize, noise: &mut StageNoise) {
        let Self { arithmetic, precision, pass, .. } = *self;
        let (radix, stride) = (pass.digit.radix(), pass.digit.stride());
        let inputs: [State; 4] =
            std::array::from_fn(|member| states[start + member % radix * stride]);
        let (product_variance, products_are_exact) = self.product_error(&inputs);
        for member in 0..radix {
            let mut state = State { lowest_bit: i32::MAX, ..State::default() };
            let [actual, ideal] = [0, 1].map(|kind| &self.matrices[kind].rows[member]);
            for ((input, &actual), &ideal) in inputs[..radix].iter().zip(actual).zip(ideal) {
                let error = actual - ideal;
                state.lowest_bit = state.lowest_bit.min(input.lowest_bit + lowest_bit_of(actual));
                state.mean_error += actual * input.mean_error;
                state.power += ideal.norm_sqr() * input.power;
                state.distance += actual.norm_sqr() * input.distance
                    + error.norm_sqr() * input.power
                    + 2.0 * (actual * error.conj() * input.overlap).re;
                state.overlap += (actual * input.overlap + error * input.power) * ideal.conj();
            }
            if !products_are_exact {
                state.lowest_bit = -precision.products - pass.shift as i32;
            }
            // A sum's lowest bit is the XOR of those of its terms with the finest LSB.
            let evenness = |(input, entry): (&State, &Complex64)| {
                let is_finest = |part: &&f64| {
                    input.lowest_bit + lowest_bit_of((**part).into()) == state.lowest_bit
                };
                input.evenness.powi([entry.re, entry.im].iter().filter(is_finest).count() as i32)
            };
            state.evenness = inputs.iter().zip(actual).map(evenness).product::<f64>()
                * f64::from(products_are_exact);
            noise.products += product_variance;
            for fraction in [precision.result].into_iter().chain(precision.output) {
                noise.rounding += state.round(fraction, arithmetic.config.rounding);
            }
            states[start + member * stride] = state;
        }
    }

    /// The noise that rounded products add to each output, and whether there is none.
    fn product_error(&self, inputs: &[State; 4]) -> (f64, bool) {
        let Self { arithmetic, precision, pass, .. } = *self;
        let Some(digit) = pass.twiddle.filter(|_| pass.rounds_products()) else {
            return (0.0, true);
        };
        let table = &arithmetic.table;
        let lowest_bit = inputs.iter().map(|input| input.lowest_bit).min().unwrap_or(0);
        let error = |member: usize| {
            let twiddle =
                table.root(digit.exponent(self.first + member * digit.stride(), 0), digit.end());
            let zeros = (twiddle.re | twiddle.im).trailing_zeros() as i32 - table.fraction() as i32;
            rounding_error(-precision.products - lowest_bit - zeros, Rounding::Convergent).1
        };
        let variance: f64 = (0..digit.radix()).map(error).sum();
        (variance / 4f64.powi(precision.products + pass.shift as i32), variance == 0.0)
    }
}
