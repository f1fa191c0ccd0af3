//! Proven bounds on each stage's gain and error, without the dense matrix.
//!
//! A component's peak gain is Σ |m|·(|cos θ| + |sin θ|) over a row's entries m = |m|·e^(jθ), and
//!
//!   |cos θ| + |sin θ| = (4/π)·(1 − 2·Σ cos(4hθ) / (16h² − 1)),  h = 1, 2, ...
//!
//! One path leads from each input to each value, so an entry is a product of one factor per stage,
//! and so is |m|·e^(4jhθ). Each harmonic's row sums therefore pass through the stages in O(N). The
//! harmonics beyond the first H add at most 1/(8H + 4) to the bracket.

use std::f64::consts::{FRAC_2_PI, SQRT_2};

use num_complex::Complex64;

use super::Pass;
use super::matrix::Matrices;

const HARMONICS: usize = 8;

/// Covers the rounding errors of the bounds' own floating-point sums.
pub(super) const MARGIN: f64 = 1.0 + 1e-9;

/// What holds for every value that a stage is about to round, if no earlier stage overflowed.
#[derive(Clone, Debug, Default)]
pub(crate) struct StageBound {
    /// The most that a component can be, with the input's components at most 1 and no rounding.
    pub gain: f64,
    /// The array index at which the gain is highest.
    pub worst_index: usize,
    /// The most that rounding so far has moved it, in LSBs of the format between stages.
    pub rounding_error: f64,
    /// The most that quantising the twiddles has moved it, with the input's components at most 1.
    pub twiddle_error: f64,
    /// For each kind of row of this stage alone, the sums of its positive and negative weights.
    pub own_weights: Vec<(f64, f64)>,
    /// The most that this stage's own rounded products move a component, in the same LSBs.
    pub product_error: f64,
}

/// The sums over one row of the stages so far.
#[derive(Clone, Copy, Default)]
struct RowSums {
    magnitude: f64,
    harmonics: [Complex64; HARMONICS],
    rounding_error: f64,
    twiddle_error: f64,
}

impl RowSums {
    const INPUT: Self = Self {
        magnitude: 1.0,
        harmonics: [Complex64::ONE; HARMONICS],
        rounding_error: 0.0,
        twiddle_error: 0.0,
    };

    fn add(&mut self, earlier: &Self, entry: Complex64, entry_error: f64) {
        let magnitude = entry.norm_sqr().sqrt();
        let exact_peak = SQRT_2 * earlier.magnitude + earlier.twiddle_error;
        self.twiddle_error += magnitude * earlier.twiddle_error + entry_error * exact_peak;
        if magnitude == 0.0 {
            return;
        }
        self.magnitude += magnitude * earlier.magnitude;
        self.rounding_error += magnitude * earlier.rounding_error;
        let square = entry * entry / entry.norm_sqr();
        let phase_times_4 = square * square;
        let mut factor = Complex64::from(magnitude);
        for (sum, earlier) in self.harmonics.iter_mut().zip(&earlier.harmonics) {
            factor *= phase_times_4;
            *sum += factor * earlier;
        }
    }

    fn gain(&self) -> f64 {
        let ripple: f64 =
            (1..).zip(&self.harmonics).map(|(h, sum)| sum.re / f64::from(16 * h * h - 1)).sum();
        let tail = self.magnitude / (8 * HARMONICS + 4) as f64;
        2.0 * FRAC_2_PI * (self.magnitude - 2.0 * ripple + tail)
    }
}

/// The bounds of each pass. A stage's rounding moves a component by at most `rounding_error` LSBs.
pub(super) fn stage_bounds(
    matrices: &Matrices,
    passes: &[Pass],
    rounding_error: f64,
) -> Vec<StageBound> {
    let mut sums = vec![RowSums::INPUT; matrices.size];
    let bound_of = |&pass: &Pass| {
        let mut bound = StageBound::default();
        if pass.rounds_products() {
            bound.product_error =
                0.5 * (pass.digit.radix() - 1) as f64 / f64::from(1 << pass.shift);
        }
        let mut widest_row: f64 = 0.0;
        matrices.for_each_group(pass, |indices, matrix| {
            let mut next = [RowSums::default(); 4];
            for (member, &index) in indices.iter().enumerate() {
                let (sum, row) = (&mut next[member], &matrix.rows[member]);
                for (&input, &entry) in indices.iter().zip(row) {
                    sum.add(&sums[input], entry, matrix.twiddle_error[member]);
                }
                sum.rounding_error += SQRT_2 * bound.product_error;
                let gain = sum.gain();
                if gain > bound.gain {
                    (bound.gain, bound.worst_index) = (gain, index);
                }
                bound.rounding_error = bound.rounding_error.max(sum.rounding_error);
                bound.twiddle_error = bound.twiddle_error.max(sum.twiddle_error);
                sum.rounding_error += SQRT_2 * rounding_error;
                widest_row = widest_row.max(row.iter().map(|entry| entry.l1_norm()).sum());
                if indices[0] == 0 {
                    bound.own_weights.extend(signed_weights(row));
                }
            }
            indices.iter().zip(next).for_each(|(&index, sum)| sums[index] = sum);
        });
        if pass.twiddle.is_some() {
            // Twiddles rotate a row by any angle, so all of its weight may have either sign.
            bound.own_weights = vec![(widest_row * MARGIN, 0.0), (0.0, widest_row * MARGIN)];
        }
        bound
    };
    passes.iter().map(bound_of).collect()
}

/// The sums of the positive and the negative weights in a row's real part, and in its imaginary one.
fn signed_weights(row: &[Complex64; 4]) -> [(f64, f64); 2] {
    [-1.0, 1.0].map(|sign: f64| {
        let weights = row.iter().flat_map(|entry| [entry.re, sign * entry.im]);
        weights
            .fold((0.0, 0.0), |(up, down), weight| (up + weight.max(0.0), down - weight.min(0.0)))
    })
}

/// How far an output component can be from the exact transform in a frame that did not overflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ErrorBound {
    pub(super) fixed: f64,
    pub(super) per_input_code: f64,
}

impl ErrorBound {
    /// The bound in output LSBs, for a frame whose input components are at most `peak` in size.
    pub fn at(self, peak: f64) -> f64 {
        self.fixed + self.per_input_code * peak
    }
}
