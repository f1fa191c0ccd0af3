//! What the algorithms need of a complex number, so that they can also run on one that counts.

use std::ops::{Add, Sub};

use num_complex::Complex64;

pub(super) trait Point: Copy + Add<Output = Self> + Sub<Output = Self> {
    /// A general complex multiplication.
    fn times(self, factor: Complex64) -> Self;
    fn times_j(self) -> Self;
    /// Times (1 − j) / 2.
    fn times_diagonal(self) -> Self;
    /// Times a power of two.
    fn scaled(self, factor: f64) -> Self;
}

impl Point for Complex64 {
    fn times(self, factor: Complex64) -> Self {
        self * factor
    }

    fn times_j(self) -> Self {
        Self::new(-self.im, self.re)
    }

    fn times_diagonal(self) -> Self {
        Self::new(self.re + self.im, self.im - self.re) * 0.5
    }

    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
}

/// One pass: calls `butterfly` on each group of R points that are `length` / R apart, with the
/// group's offset in its block.
pub(super) fn for_each_group<P: Point, const R: usize>(
    points: &mut [P],
    length: usize,
    butterfly: impl Fn([P; R], usize) -> [P; R],
) {
    let stride = length / R;
    for block in points.chunks_exact_mut(length) {
        for i in 0..stride {
            let results = butterfly(std::array::from_fn(|member| block[i + member * stride]), i);
            for (member, result) in results.into_iter().enumerate() {
                block[i + member * stride] = result;
            }
        }
    }
}
