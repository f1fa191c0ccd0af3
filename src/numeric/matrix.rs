//! The linear map that a pass applies to one group, with its twiddles as quantised.

use num_complex::Complex64;

use super::{Pass, TwiddleTable, unit_root};

/// The matrix of one group. Only the first `radix` rows and columns count.
pub(crate) struct GroupMatrix {
    pub rows: [[Complex64; 4]; 4],
    /// For each row, a bound on how far any entry is from its value with exact twiddles.
    pub twiddle_error: [f64; 4],
}

/// The linear part of a core's passes. Rotating the output for a prefix only reorders values and
/// multiplies them by trivial twiddles, so it is left out.
pub(crate) struct Matrices<'a> {
    pub size: usize,
    pub inverse: bool,
    pub table: &'a TwiddleTable,
}

impl Matrices<'_> {
    /// Visits every group of a pass with its array indices and its matrix.
    pub fn for_each_group(&self, pass: Pass, mut visit: impl FnMut(&[usize], &GroupMatrix)) {
        let (radix, stride) = (pass.digit.radix(), pass.digit.stride());
        let period = 1 << pass.twiddle.unwrap_or(pass.digit).end();
        for first in pass.digit.groups(period) {
            let matrix = self.group_matrix(pass, first);
            for start in (first..self.size).step_by(period) {
                visit(&[0, 1, 2, 3].map(|member| start + member * stride)[..radix], &matrix);
            }
        }
    }

    pub fn group_matrix(&self, pass: Pass, first: usize) -> GroupMatrix {
        let radix = pass.digit.radix();
        let scale = 0.5f64.powi(pass.shift as i32);
        let mut twiddles = [Complex64::from(scale); 4];
        let mut twiddle_error = [0.0; 4];
        if let Some(digit) = pass.twiddle {
            for member in 0..radix {
                let exponent = digit.exponent(first + member * pass.digit.stride(), 0);
                let code = self.table.root(exponent, digit.end());
                let root = Complex64::new(code.re as f64, code.im as f64) / self.table.one() as f64;
                twiddle_error[member] = (root - unit_root(exponent, digit.end())).norm() * scale;
                twiddles[member] *= if self.inverse { root.conj() } else { root };
            }
        }
        if pass.second.is_some() {
            twiddle_error = [twiddle_error.iter().sum(); 4];
        }
        let mut rows = [[Complex64::ZERO; 4]; 4];
        for input in 0..radix {
            let mut column = [Complex64::ZERO; 4];
            column[input] = Complex64::ONE;
            pass.first.apply(&mut column[..radix]);
            column.iter_mut().zip(twiddles).for_each(|(entry, twiddle)| *entry *= twiddle);
            if let Some(second) = pass.second {
                second.apply(&mut column[..radix]);
            }
            rows.iter_mut().zip(column).for_each(|(row, entry)| row[input] = entry);
        }
        GroupMatrix { rows, twiddle_error }
    }

    /// The weight of each input in the value at `index` after `passes`.
    pub fn row(&self, passes: &[Pass], index: usize) -> Vec<Complex64> {
        let mut weights = vec![Complex64::ZERO; self.size];
        weights[index] = Complex64::ONE;
        for &pass in passes.iter().rev() {
            self.for_each_group(pass, |indices, matrix| {
                let mut pulled = [Complex64::ZERO; 4];
                for (&output, row) in indices.iter().zip(&matrix.rows) {
                    pulled
                        .iter_mut()
                        .zip(row)
                        .for_each(|(sum, entry)| *sum += weights[output] * entry);
                }
                indices.iter().zip(pulled).for_each(|(&input, weight)| weights[input] = weight);
            });
        }
        weights
    }
}
