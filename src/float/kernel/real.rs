//! The vector operations of the kernel, for both precisions.

use num_complex::Complex;
use pulp::bytemuck::{Pod, cast};

use crate::numeric::simd::Instructions;

/// `f32` or `f64`.
pub trait Real: Copy + std::fmt::Debug + Send + Sync + 'static + Sealed {}

impl Real for f32 {}
impl Real for f64 {}

/// Users cannot name it. It keeps the names in [`Vectors`] out of their generic code.
pub trait Sealed: Sized {
    /// The type itself.
    type KernelPart: Vectors;

    fn as_kernel_parts(frames: &mut [Complex<Self>]) -> &mut [Complex<Self::KernelPart>];
}

impl<T: Vectors> Sealed for T {
    type KernelPart = T;

    fn as_kernel_parts(frames: &mut [Complex<T>]) -> &mut [Complex<T>] {
        frames
    }
}

/// Operations on vectors of complex numbers, whose real and imaginary parts alternate.
pub trait Vectors: Pod + std::fmt::Debug + Send + Sync {
    type Vector<S: Instructions>: Pod;

    fn narrow(value: f64) -> Self;
    fn splat<S: Instructions>(simd: S, value: Self) -> Self::Vector<S>;
    fn add<S: Instructions>(simd: S, ab: [Self::Vector<S>; 2]) -> Self::Vector<S>;
    fn sub<S: Instructions>(simd: S, ab: [Self::Vector<S>; 2]) -> Self::Vector<S>;
    /// a·b + c, part by part.
    fn mul_add<S: Instructions>(simd: S, abc: [Self::Vector<S>; 3]) -> Self::Vector<S>;
    /// c − a·b, part by part.
    fn negate_mul_add<S: Instructions>(simd: S, abc: [Self::Vector<S>; 3]) -> Self::Vector<S>;
    fn negate<S: Instructions>(simd: S, a: Self::Vector<S>) -> Self::Vector<S>;
    /// a·b − c in the real parts, and a·b + c in the imaginary ones.
    fn mul_sub_add<S: Instructions>(simd: S, abc: [Self::Vector<S>; 3]) -> Self::Vector<S>;
    /// a·b, part by part.
    fn mul<S: Instructions>(simd: S, ab: [Self::Vector<S>; 2]) -> Self::Vector<S>;
    /// Each real part twice, or for `part` 1 each imaginary one.
    fn repeat<S: Instructions>(simd: S, a: Self::Vector<S>, part: usize) -> Self::Vector<S>;
    /// Swaps real and imaginary parts.
    fn swap<S: Instructions>(simd: S, a: Self::Vector<S>) -> Self::Vector<S>;
    /// The same in the lanes that a `swap_selector` names.
    fn swap_some<S: Instructions>(
        simd: S,
        a: Self::Vector<S>,
        selector: S::u32s,
    ) -> Self::Vector<S>;
    fn transpose<S: Instructions>(simd: S, rows: &mut [Self::Vector<S>]);
}

macro_rules! vectors {
    ($real:ty, $vector:ident: $splat:ident, $add:ident, $sub:ident, $mul_add:ident, $negate_mul_add:ident,
     $negate:ident, $mul_sub_add:ident, $mul:ident, $repeat:ident, $swap:ident, $transpose:ident) => {
        impl Vectors for $real {
            type Vector<S: Instructions> = S::$vector;

            #[inline(always)]
            fn narrow(value: f64) -> Self {
                value as $real
            }

            #[inline(always)]
            fn splat<S: Instructions>(simd: S, value: Self) -> S::$vector {
                cast(simd.$splat(value))
            }

            #[inline(always)]
            fn add<S: Instructions>(simd: S, [a, b]: [S::$vector; 2]) -> S::$vector {
                simd.$add(a, b)
            }

            #[inline(always)]
            fn sub<S: Instructions>(simd: S, [a, b]: [S::$vector; 2]) -> S::$vector {
                simd.$sub(a, b)
            }

            #[inline(always)]
            fn mul_add<S: Instructions>(simd: S, [a, b, c]: [S::$vector; 3]) -> S::$vector {
                if const { !S::HAS_FMA } {
                    return simd.$add(<Self as Vectors>::mul(simd, [a, b]), c);
                }
                cast(simd.$mul_add(cast(a), cast(b), cast(c)))
            }

            #[inline(always)]
            fn negate_mul_add<S: Instructions>(simd: S, [a, b, c]: [S::$vector; 3]) -> S::$vector {
                if const { !S::HAS_FMA } {
                    return simd.$sub(c, <Self as Vectors>::mul(simd, [a, b]));
                }
                cast(simd.$negate_mul_add(cast(a), cast(b), cast(c)))
            }

            #[inline(always)]
            fn negate<S: Instructions>(simd: S, a: S::$vector) -> S::$vector {
                simd.$negate(a)
            }

            #[inline(always)]
            fn mul_sub_add<S: Instructions>(simd: S, [a, b, c]: [S::$vector; 3]) -> S::$vector {
                simd.$mul_sub_add(a, b, c)
            }

            #[inline(always)]
            fn mul<S: Instructions>(simd: S, [a, b]: [S::$vector; 2]) -> S::$vector {
                cast(simd.$mul(cast(a), cast(b)))
            }

            #[inline(always)]
            fn repeat<S: Instructions>(simd: S, a: S::$vector, part: usize) -> S::$vector {
                simd.$repeat(a, part)
            }

            #[inline(always)]
            fn swap<S: Instructions>(simd: S, a: S::$vector) -> S::$vector {
                simd.$swap(a)
            }

            #[inline(always)]
            fn swap_some<S: Instructions>(simd: S, a: S::$vector, selector: S::u32s) -> S::$vector {
                cast(simd.swap_some(cast(a), cast(simd.$swap(a)), selector))
            }

            #[inline(always)]
            fn transpose<S: Instructions>(simd: S, rows: &mut [S::$vector]) {
                simd.$transpose(rows);
            }
        }
    };
}

vectors!(f32, c32s: splat_f32s, add_c32s, sub_c32s, mul_add_e_f32s, negate_mul_add_e_f32s,
    neg_c32s, mul_sub_add_c32s, mul_f32s, repeat_c32s, swap_re_im_c32s, transpose_c32s);
vectors!(f64, c64s: splat_f64s, add_c64s, sub_c64s, mul_add_e_f64s, negate_mul_add_e_f64s,
    neg_c64s, mul_sub_add_c64s, mul_f64s, repeat_c64s, swap_re_im_c64s, transpose_c64s);
