//! Test signals in floating point, and the error of one signal against another.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

use crate::numeric::signal::Source;
use crate::numeric::{Format, ROUNDER, Sample};

/// Each of these signals has a given RMS per component.
impl Source {
    fn components(
        &mut self,
        count: usize,
        mut draw: impl FnMut(&mut Pcg64Mcg) -> f64,
    ) -> Vec<Complex64> {
        (0..count).map(|_| Complex64::new(draw(&mut self.random), draw(&mut self.random))).collect()
    }

    pub fn gaussian(&mut self, count: usize, rms: f64) -> Vec<Complex64> {
        self.components(count, |random| rms * random.sample::<f64, _>(StandardNormal))
    }

    pub fn uniform(&mut self, count: usize, rms: f64) -> Vec<Complex64> {
        self.components(count, |random| rms * 3f64.sqrt() * random.random_range(-1.0..1.0))
    }

    /// Square QAM with `levels` values per component.
    pub fn qam(&mut self, count: usize, rms: f64, levels: u32) -> Vec<Complex64> {
        let half_step = rms * (3.0 / f64::from(levels * levels - 1)).sqrt();
        self.components(count, |random| {
            half_step * (f64::from(2 * random.random_range(0..levels) + 1) - f64::from(levels))
        })
    }
}

/// A complex tone with `cycles` periods in `count` samples.
pub(crate) fn tone(count: usize, cycles: f64, amplitude: f64) -> Vec<Complex64> {
    let sample = |time: usize| {
        let (sine, cosine) = libm::sincos(TAU * cycles * time as f64 / count as f64);
        Complex64::new(cosine, sine) * amplitude
    };
    (0..count).map(sample).collect()
}

/// The RMS per component.
pub(crate) fn rms(signal: &[Complex64]) -> f64 {
    (signal.iter().map(Complex64::norm_sqr).sum::<f64>() / (2 * signal.len()) as f64).sqrt()
}

/// The nearest whole number, ties to even, for values below 2^51. Larger ones stay about as they are.
///
/// `round_ties_even` is a slow library call on the oldest x86-64, which Rust compiles for.
pub(crate) fn nearest(value: f64) -> f64 {
    value + ROUNDER - ROUNDER
}

/// The nearest codes that `format` has.
pub(crate) fn quantise(signal: &[Complex64], format: Format) -> Vec<Sample> {
    let code =
        |value: f64| (nearest(value) as i64).clamp(format.smallest_code(), format.largest_code());
    signal.iter().map(|value| Sample::new(code(value.re), code(value.im))).collect()
}

pub(crate) fn to_float(sample: Sample) -> Complex64 {
    Complex64::new(sample.re as f64, sample.im as f64)
}

/// The energy of a signal and of its error, summed over frames.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Energies {
    pub signal: f64,
    pub error: f64,
}

impl Energies {
    pub fn add(&mut self, measured: &[Sample], exact: &[Complex64]) {
        self.add_scaled(measured, 0, exact);
    }

    /// For a frame in block floating point, whose values are its codes times 2^`exponent`.
    pub fn add_scaled(&mut self, measured: &[Sample], exponent: i32, exact: &[Complex64]) {
        let lsb = 2f64.powi(exponent);
        for (&measured, exact) in measured.iter().zip(exact) {
            self.signal += exact.norm_sqr();
            self.error += (to_float(measured) * lsb - exact).norm_sqr();
        }
    }

    /// The signal-to-quantisation-noise ratio, which is infinite if there is no error.
    pub fn sqnr_db(self) -> f64 {
        if self.error == 0.0 { f64::INFINITY } else { 10.0 * libm::log10(self.signal / self.error) }
    }
}
