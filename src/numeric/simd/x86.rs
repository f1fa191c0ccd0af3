//! The operations that `pulp` lacks, in AVX2 and AVX-512.

use std::arch::x86_64::{__m256d, __m512d};

use pulp::bytemuck::cast_slice_mut;
use pulp::cast;
use pulp::x86::{V3, V3_128b, V4};

use super::Instructions;

/// Transposes the 128-bit halves of two vectors.
#[inline(always)]
fn halves(simd: V3, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
    (simd.avx._mm256_permute2f128_pd::<0x20>(a, b), simd.avx._mm256_permute2f128_pd::<0x31>(a, b))
}

/// Transposes the 128-bit quarters of four vectors.
#[inline(always)]
fn quarters(simd: V4, [a, b, c, d]: [__m512d; 4]) -> [__m512d; 4] {
    let avx = simd.avx512f;
    let (ab_low, ab_high) =
        (avx._mm512_shuffle_f64x2::<0x44>(a, b), avx._mm512_shuffle_f64x2::<0xee>(a, b));
    let (cd_low, cd_high) =
        (avx._mm512_shuffle_f64x2::<0x44>(c, d), avx._mm512_shuffle_f64x2::<0xee>(c, d));
    [
        avx._mm512_shuffle_f64x2::<0x88>(ab_low, cd_low),
        avx._mm512_shuffle_f64x2::<0xdd>(ab_low, cd_low),
        avx._mm512_shuffle_f64x2::<0x88>(ab_high, cd_high),
        avx._mm512_shuffle_f64x2::<0xdd>(ab_high, cd_high),
    ]
}

/// The operations that are the same instruction at each width.
macro_rules! one_instruction_each {
    ($a:ident.$real_32:ident, $b:ident.$imaginary_32:ident, $c:ident.$real_64:ident,
     $d:ident.$permute_64:ident::<$all_imaginary:literal>, $e:ident.$select:ident,
     $f:ident.$mul_sub_add_32:ident, $g:ident.$mul_sub_add_64:ident) => {
        #[inline(always)]
        fn repeat_c32s(self, a: Self::c32s, part: usize) -> Self::c32s {
            let a = cast!(a);
            cast!(if part == 0 { self.$a.$real_32(a) } else { self.$b.$imaginary_32(a) })
        }

        #[inline(always)]
        fn repeat_c64s(self, a: Self::c64s, part: usize) -> Self::c64s {
            let a = cast!(a);
            cast!(if part == 0 {
                self.$c.$real_64(a)
            } else {
                self.$d.$permute_64::<$all_imaginary>(a)
            })
        }

        #[inline(always)]
        fn mul_sub_add_c32s(self, a: Self::c32s, b: Self::c32s, c: Self::c32s) -> Self::c32s {
            cast!(self.$f.$mul_sub_add_32(cast!(a), cast!(b), cast!(c)))
        }

        #[inline(always)]
        fn mul_sub_add_c64s(self, a: Self::c64s, b: Self::c64s, c: Self::c64s) -> Self::c64s {
            cast!(self.$g.$mul_sub_add_64(cast!(a), cast!(b), cast!(c)))
        }

        #[inline(always)]
        fn swap_some(self, kept: Self::u32s, _: Self::u32s, selector: Self::u32s) -> Self::u32s {
            cast!(self.$e.$select(cast!(kept), cast!(selector)))
        }
    };
}

impl Instructions for V3_128b {
    one_instruction_each!(
        sse3._mm_moveldup_ps, sse3._mm_movehdup_ps, sse3._mm_movedup_pd,
        avx._mm_permute_pd::<0b11>, avx._mm_permutevar_ps,
        fma._mm_fmaddsub_ps, fma._mm_fmaddsub_pd
    );
}

impl Instructions for V3 {
    one_instruction_each!(
        avx._mm256_moveldup_ps, avx._mm256_movehdup_ps, avx._mm256_movedup_pd,
        avx._mm256_permute_pd::<0b1111>, avx._mm256_permutevar_ps,
        fma._mm256_fmaddsub_ps, fma._mm256_fmaddsub_pd
    );

    #[inline(always)]
    fn transpose_c32s(self, rows: &mut [Self::c32s]) {
        let [a, b, c, d]: [__m256d; 4] = cast!([rows[0], rows[1], rows[2], rows[3]]);
        let avx = self.avx;
        let (first, third) =
            halves(self, avx._mm256_unpacklo_pd(a, b), avx._mm256_unpacklo_pd(c, d));
        let (second, fourth) =
            halves(self, avx._mm256_unpackhi_pd(a, b), avx._mm256_unpackhi_pd(c, d));
        rows.copy_from_slice(cast_slice_mut(&mut [first, second, third, fourth]));
    }

    #[inline(always)]
    fn transpose_c64s(self, rows: &mut [Self::c64s]) {
        let (first, second) = halves(self, cast!(rows[0]), cast!(rows[1]));
        rows.copy_from_slice(cast_slice_mut(&mut [first, second]));
    }
}

impl Instructions for V4 {
    one_instruction_each!(
        avx512f._mm512_moveldup_ps, avx512f._mm512_movehdup_ps, avx512f._mm512_movedup_pd,
        avx512f._mm512_permute_pd::<0xff>, avx512f._mm512_permutevar_ps,
        avx512f._mm512_fmaddsub_ps, avx512f._mm512_fmaddsub_pd
    );

    #[inline(always)]
    fn transpose_c32s(self, rows: &mut [Self::c32s]) {
        let [mut even, mut odd] = [[self.avx512f._mm512_setzero_pd(); 4]; 2];
        for pair in 0..4 {
            let (upper, lower) = (cast!(rows[2 * pair]), cast!(rows[2 * pair + 1]));
            even[pair] = self.avx512f._mm512_unpacklo_pd(upper, lower);
            odd[pair] = self.avx512f._mm512_unpackhi_pd(upper, lower);
        }
        let (even, odd) = (quarters(self, even), quarters(self, odd));
        for pair in 0..4 {
            (rows[2 * pair], rows[2 * pair + 1]) = (cast!(even[pair]), cast!(odd[pair]));
        }
    }

    #[inline(always)]
    fn transpose_c64s(self, rows: &mut [Self::c64s]) {
        let mut columns = quarters(self, cast!([rows[0], rows[1], rows[2], rows[3]]));
        rows.copy_from_slice(cast_slice_mut(&mut columns));
    }
}
