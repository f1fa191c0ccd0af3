//! The stages, on vectors in registers.
//!
//! A rotation by t is left without its larger factor, cos t or sin t, which the product at the input
//! has already applied. It is then one multiply-add per real number.

use std::marker::PhantomData;

use num_complex::Complex;

use super::real::Vectors;
use crate::numeric::simd::Instructions;

/// tan(πk/32), for k below 8.
const TANGENTS: [f64; 8] = [
    0.0,
    0.098_491_403_357_164_25,
    0.198_912_367_379_658,
    0.303_346_683_607_342_4,
    0.414_213_562_373_095_03,
    0.534_511_135_950_791_7,
    0.668_178_637_919_298_9,
    0.820_678_790_828_660_4,
];

/// Repeats a block for each value of `$index` below a constant of at most 16. The compiler leaves the
/// longer loops rolled, and their vectors then live in memory.
macro_rules! unrolled {
    ($index:ident < $count:expr => $body:block) => {
        unrolled!($index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($index:ident, $count:expr, $body:block, $($value:literal)*) => {
        $(if const { $value < $count } {
            let $index: usize = $value;
            $body
        })*
    };
}
pub(super) use unrolled;

/// The arithmetic for one precision, instruction set and direction.
#[derive(Clone, Copy)]
pub(super) struct Arithmetic<T, S, const INVERSE: bool>(pub S, pub PhantomData<T>);

impl<T: Vectors, S: Instructions, const INVERSE: bool> Arithmetic<T, S, INVERSE> {
    /// Complex numbers per vector.
    pub const LANES: usize = size_of::<T::Vector<S>>() / size_of::<Complex<T>>();

    /// Rotates `x[low]` and `x[high]`. The coefficient is cot t if `is_steep`, and otherwise tan t.
    #[inline(always)]
    fn rotate(
        self,
        x: &mut [T::Vector<S>],
        [low, high]: [usize; 2],
        coefficient: T::Vector<S>,
        is_steep: bool,
    ) {
        // The rotation by −t is the same with its operands swapped.
        let (simd, [low, high]) = (self.0, if INVERSE { [high, low] } else { [low, high] });
        let (a, b) = (x[low], x[high]);
        [x[low], x[high]] = if is_steep {
            [
                T::mul_add(simd, [coefficient, a, b]),
                T::mul_add(simd, [coefficient, b, T::negate(simd, a)]),
            ]
        } else {
            [T::mul_add(simd, [coefficient, b, a]), T::negate_mul_add(simd, [coefficient, a, b])]
        };
    }

    /// All stages among 2 to 16 rows. `coefficient(half − 1 + i)` is that of row i of a block of
    /// 2·half rows.
    #[inline(always)]
    pub fn stages<const ROWS: usize>(
        self,
        x: &mut [T::Vector<S>; ROWS],
        coefficient: impl Fn(usize) -> T::Vector<S>,
    ) {
        unrolled!(step < ROWS.ilog2() => {
            let half = if INVERSE { 1 << step } else { ROWS >> (step + 1) };
            for pair in 0..ROWS / 2 {
                let i = pair % half;
                let low = 2 * pair - i;
                self.rotate(x, [low, low + half], coefficient(half - 1 + i), 2 * i >= half);
            }
        });
    }

    /// The lowest stages of a block of up to 32 samples, on its even or its odd ones. The two do not
    /// meet, as stage 0 is the identity.
    #[inline(always)]
    pub fn last_stages<const ROWS: usize>(self, x: &mut [T::Vector<S>; ROWS], parity: usize) {
        unrolled!(step < ROWS.ilog2() => {
            self.last_stage(x, if INVERSE { 1 << step } else { ROWS >> (step + 1) }, parity);
        });
    }

    #[inline(always)]
    fn last_stage<const ROWS: usize>(
        self,
        x: &mut [T::Vector<S>; ROWS],
        half: usize,
        parity: usize,
    ) {
        unrolled!(pair < ROWS / 2 => {
            let i = pair % half;
            let low = 2 * pair - i;
            self.rotate_by(x, [low, low + half], (2 * i + parity) * 8 / half);
        });
    }

    /// Rotates by a constant angle, in units of π/32.
    #[inline(always)]
    fn rotate_by(self, x: &mut [T::Vector<S>], [low, high]: [usize; 2], angle: usize) {
        if angle == 8 {
            let [a, b] = if INVERSE { [high, low] } else { [low, high] };
            [x[a], x[b]] = [T::add(self.0, [x[a], x[b]]), T::sub(self.0, [x[b], x[a]])];
        } else if angle != 0 {
            let coefficient = T::narrow(TANGENTS[angle.min(16 - angle)]);
            self.rotate(x, [low, high], T::splat(self.0, coefficient), angle > 8);
        }
    }

    /// x times the factor re + j·im, or its conjugate for the inverse. Each lane of `re` and `im` holds
    /// its number twice.
    #[inline(always)]
    pub fn product(self, x: T::Vector<S>, [re, im]: [T::Vector<S>; 2]) -> T::Vector<S> {
        let crossed = T::mul(self.0, [im, T::swap(self.0, x)]);
        T::mul_sub_add(self.0, [re, x, if INVERSE { T::negate(self.0, crossed) } else { crossed }])
    }
}
