//! How near a dump is to what was expected, and how near it has to be.

use num_complex::Complex64;

use crate::numeric::{Format, Sample};
use crate::tool::signal::{Energies, to_float};

/// Two sound implementations of one transform differ by up to about so many LSBs.
const FEW_LSBS: f64 = 8.0;
/// Nearness means something only if the error is at least so far below the signal.
pub(super) const TELLING_DB: f64 = 20.0;
/// The most by which short twiddles change a gain.
const GAIN_ERROR: f64 = 0.02;

/// The same in LSBs of `output`. Those that are finer than the input's hold little but noise.
pub(super) fn few_lsbs(output: Format) -> f64 {
    FEW_LSBS / output.lsb().min(1.0)
}

/// What counts as a match. With neither limit, each value must round to the model's code.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Allowance {
    pub tolerance_lsb: Option<f64>,
    pub min_sqnr_db: Option<f64>,
}

impl Allowance {
    pub fn is_given(self) -> bool {
        self != Self::default()
    }

    /// This, widened to let through what differs only by the noise of another arithmetic.
    pub fn with_noise(self, output: Format) -> Self {
        let tolerance = self.tolerance_lsb.unwrap_or(0.0).max(few_lsbs(output));
        Self { tolerance_lsb: Some(tolerance), min_sqnr_db: Some(TELLING_DB) }
    }

    /// Whether one sample passes, given its largest error.
    pub(super) fn admits(self, error: f64, rounds_to_code: bool) -> bool {
        self.tolerance_lsb.map_or(rounds_to_code || self.is_given(), |limit| error <= limit)
    }
}

/// The error of a dump against what was expected.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Distance {
    /// Of any component, in LSBs of its frame.
    pub largest: f64,
    pub energies: Energies,
}

impl Distance {
    /// Both are in LSBs of their frame, and `weight` is the square of that LSB.
    pub(super) fn add(&mut self, expected: Complex64, error: Complex64, weight: f64) {
        self.largest = self.largest.max(size(error));
        self.energies.signal += expected.norm_sqr() * weight;
        self.energies.error += error.norm_sqr() * weight;
    }

    pub fn sqnr_db(self) -> f64 {
        self.energies.sqnr_db()
    }
}

/// A sample that the dump should have, and the LSB of its frame in the sample's units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Expected {
    pub sample: Sample,
    pub lsb: f64,
}

impl Expected {
    /// In LSBs.
    pub fn error(self, found: Sample) -> Complex64 {
        difference(found, self.sample) / self.lsb
    }

    pub fn map(self, change: impl FnOnce(Sample) -> Sample) -> Self {
        Self { sample: change(self.sample), ..self }
    }
}

/// How well a stretch of the dump follows what a cause predicts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fit {
    pub samples: u64,
    pub distance: Distance,
    /// The largest component that was expected, in LSBs.
    pub peak: f64,
    /// About how many bits chance would have had to get right. They are counted in the steps from
    /// sample to sample, as silence and constants prove nothing.
    pub proof: u64,
    /// The sum of each expected component times its error.
    correlation: f64,
    previous: Sample,
}

impl Fit {
    /// `slack` is the error that would have been let through, in LSBs.
    pub fn add(&mut self, expected: Expected, found: Sample, slack: f64) {
        let value = to_float(expected.sample) / expected.lsb;
        let error = expected.error(found);
        self.distance.add(value, error, 1.0);
        self.correlation += value.re * error.re + value.im * error.im;
        self.peak = self.peak.max(size(value));
        let step = difference(found, self.previous) / (expected.lsb * (2.0 * slack + 1.0));
        let bits = |part: f64| u64::from(u64::BITS - (part.abs() as u64).leading_zeros());
        self.proof += bits(step.re) + bits(step.im);
        (self.samples, self.previous) = (self.samples + 1, found);
    }

    /// The RMS of the components that were expected, in LSBs.
    pub fn rms(&self) -> f64 {
        (self.distance.energies.signal / (2 * self.samples.max(1)) as f64).sqrt()
    }

    /// Whether the error follows the signal, as it does if 1/3 is taken for a weak signal's 1/4.
    pub fn has_wrong_gain(&self) -> bool {
        // Rounding towards zero shrinks a signal too, by about half an LSB.
        const SHRINKAGE_LSB: f64 = 0.6;
        let excess = (self.correlation / self.distance.energies.signal).abs();
        excess > GAIN_ERROR && excess * self.rms() > SHRINKAGE_LSB
    }

    /// This stretch and the next one together.
    pub fn then(mut self, next: Self) -> Self {
        self.distance.largest = self.distance.largest.max(next.distance.largest);
        self.distance.energies.signal += next.distance.energies.signal;
        self.distance.energies.error += next.distance.energies.error;
        Self {
            samples: self.samples + next.samples,
            distance: self.distance,
            peak: self.peak.max(next.peak),
            proof: self.proof + next.proof,
            correlation: self.correlation + next.correlation,
            previous: next.previous,
        }
    }
}

/// `a − b`, which keeps its low bits however long the two codes are.
pub(super) fn difference(a: Sample, b: Sample) -> Complex64 {
    let part = |a: i64, b: i64| a.checked_sub(b).map_or(a as f64 - b as f64, |exact| exact as f64);
    Complex64::new(part(a.re, b.re), part(a.im, b.im))
}

/// That of the larger component.
pub(super) fn size(value: Complex64) -> f64 {
    value.re.abs().max(value.im.abs())
}

/// An error for people. It is rounded up, so that it passes if given as `--tolerance`.
pub(crate) fn shown_lsbs(error: f64) -> String {
    if error < 1e15 { ((error * 100.0).ceil() / 100.0).to_string() } else { format!("{error:e}") }
}
