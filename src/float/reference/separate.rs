//! The radix-4 FFT and the WHT as separate, unscaled, in-place algorithms.

use num_complex::Complex64;

use super::point::{Point, for_each_group};
use super::stages::{block_lengths, radix};

/// F·x, left in digit-reversed order.
pub(super) fn fft<P: Point>(points: &mut [P], roots: &[Complex64]) {
    for length in block_lengths(points.len()) {
        let step = points.len() / length;
        let turned =
            |x: P, exponent: usize| if length == 4 { x } else { x.times(roots[exponent * step]) };
        if radix(length) == 2 {
            for_each_group(points, length, |[x0, x1]: [P; 2], i| [x0 + x1, turned(x0 - x1, i)]);
        } else {
            for_each_group(points, length, |x, i| {
                let [y0, y1, y2, y3] = fourier4(x);
                [y0, turned(y1, i), turned(y2, 2 * i), turned(y3, 3 * i)]
            });
        }
    }
}

/// Fᴴ·y, from digit-reversed order.
pub(super) fn inverse_fft<P: Point>(points: &mut [P], roots: &[Complex64]) {
    for length in block_lengths(points.len()).rev() {
        let step = points.len() / length;
        let turned = |y: P, exponent: usize| y.times(roots[exponent * step].conj());
        if radix(length) == 2 {
            for_each_group(points, length, |[y0, y1]: [P; 2], i| {
                [y0 + turned(y1, i), y0 - turned(y1, i)]
            });
        } else {
            for_each_group(points, length, |[y0, y1, y2, y3]: [P; 4], i| {
                fourier4([y0, turned(y3, 3 * i), turned(y2, 2 * i), turned(y1, i)])
            });
        }
    }
}

/// H·x. It commutes with any reordering of the index bits.
pub(super) fn wht<P: Point>(points: &mut [P]) {
    for length in block_lengths(points.len()) {
        if radix(length) == 2 {
            for_each_group(points, length, |[x0, x1]: [P; 2], _| [x0 + x1, x0 - x1]);
        } else {
            for_each_group(points, length, |[x0, x1, x2, x3]: [P; 4], _| {
                let (a, b, c, d) = (x0 + x2, x0 - x2, x1 + x3, x1 - x3);
                [a + c, a - c, b + d, b - d]
            });
        }
    }
}

fn fourier4<P: Point>([x0, x1, x2, x3]: [P; 4]) -> [P; 4] {
    let (a, b, c, jd) = (x0 + x2, x0 - x2, x1 + x3, (x1 - x3).times_j());
    [a + c, b - jd, a - c, b + jd]
}
