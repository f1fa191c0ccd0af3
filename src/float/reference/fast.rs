//! The fast algorithm of the paper's eq. 18, in place. The transform side is in digit-reversed order.

use num_complex::Complex64;

use super::point::{Point, for_each_group};
use super::stages::{block_lengths, radix};

/// H·F·x / N. `roots` holds all N roots of unity.
pub(super) fn forward<P: Point>(points: &mut [P], roots: &[Complex64]) {
    for length in block_lengths(points.len()) {
        let step = points.len() / length;
        let w = |exponent: usize| roots[exponent * step];
        if radix(length) == 2 {
            for_each_group(points, length, |x, i| radix2(x, w(i)));
            continue;
        }
        for_each_group(points, length, |[x0, x1, x2, x3]: [P; 4], i| {
            if i == 0 {
                let e = (x1 - x3).times_diagonal();
                return [x0, x2, x3 + e, x1 - e];
            }
            let (a, b, c, d) = (x0 + x2, x0 - x2, x1 + x3, x1 - x3);
            let t = (a - c).times(w(2 * i) - 1.0);
            let (p, q) = (a.scaled(2.0) + t, c.scaled(2.0) - t);
            let (u, v) = ((b - d.times_j()).times(w(i)), (b + d.times_j()).times(w(3 * i)));
            let (r, s) = (u + v, u - v);
            [p + r, p - r, q + s, q - s].map(|y| y.scaled(0.25))
        });
    }
}

/// Fᴴ·H·y / N: the stages backwards, each one conjugated and transposed.
pub(super) fn inverse<P: Point>(points: &mut [P], roots: &[Complex64]) {
    for length in block_lengths(points.len()).rev() {
        let step = points.len() / length;
        let w = |exponent: usize| roots[exponent * step].conj();
        if radix(length) == 2 {
            for_each_group(points, length, |y, i| radix2(y, w(i)));
            continue;
        }
        for_each_group(points, length, |[y0, y1, y2, y3]: [P; 4], i| {
            if i == 0 {
                let e = (y3 - y2).times_diagonal();
                return [y0, y2 + e, y1, y3 - e];
            }
            let (a, b, c, d) = (y0 + y1, y0 - y1, y2 + y3, y2 - y3);
            let t = (a - c).times(w(2 * i) - 1.0);
            let (p, q) = (a.scaled(2.0) + t, c.scaled(2.0) - t);
            let (u, v) = ((b + d).times(w(i)), (b - d).times(w(3 * i)));
            let (r, js) = (u + v, (u - v).times_j());
            [p + r, q + js, p - r, q - js].map(|x| x.scaled(0.25))
        });
    }
}

/// H2·diag(1, w)·H2 / 2, which for w = 1 changes nothing.
fn radix2<P: Point>([x0, x1]: [P; 2], w: Complex64) -> [P; 2] {
    if w == Complex64::ONE {
        return [x0, x1];
    }
    let t = (x0 - x1).times((w - 1.0) * 0.5);
    [x0 + t, x1 - t]
}
