//! Vector instructions, picked at run time.

#[cfg(target_arch = "x86_64")]
mod x86;

use pulp::Simd;
use pulp::bytemuck::{self, Pod, cast};

/// An instruction set, with the operations that `pulp` lacks.
pub trait Instructions: Simd {
    /// Without it, `pulp` calls a function for each lane of a multiply-add, which is very slow.
    const HAS_FMA: bool = true;

    /// Transposes as many vectors as each has complex numbers.
    #[inline(always)]
    fn transpose_c32s(self, rows: &mut [Self::c32s]) {
        transpose::<pulp::c32>(bytemuck::cast_slice_mut(rows), Self::C32_LANES);
    }

    #[inline(always)]
    fn transpose_c64s(self, rows: &mut [Self::c64s]) {
        transpose::<pulp::c64>(bytemuck::cast_slice_mut(rows), Self::C64_LANES);
    }

    /// Each real part twice, or for `part` 1 each imaginary one.
    #[inline(always)]
    fn repeat_c32s(self, a: Self::c32s, part: usize) -> Self::c32s {
        repeat::<f32, _>(a, part)
    }

    #[inline(always)]
    fn repeat_c64s(self, a: Self::c64s, part: usize) -> Self::c64s {
        repeat::<f64, _>(a, part)
    }

    /// a·b − c in the real parts, and a·b + c in the imaginary ones.
    #[inline(always)]
    fn mul_sub_add_c32s(self, a: Self::c32s, b: Self::c32s, c: Self::c32s) -> Self::c32s {
        self.sub_c32s(cast(self.mul_f32s(cast(a), cast(b))), self.conj_c32s(c))
    }

    #[inline(always)]
    fn mul_sub_add_c64s(self, a: Self::c64s, b: Self::c64s, c: Self::c64s) -> Self::c64s {
        self.sub_c64s(cast(self.mul_f64s(cast(a), cast(b))), self.conj_c64s(c))
    }

    /// Takes the lanes that a [`swap_selector`] names from `swapped`, which is `kept` with its real
    /// and imaginary parts swapped. An instruction set with a variable shuffle needs only `kept`.
    #[inline(always)]
    fn swap_some(self, kept: Self::u32s, swapped: Self::u32s, selector: Self::u32s) -> Self::u32s {
        let is_swapped = self.greater_than_i32s(cast(selector), self.splat_i32s(3));
        self.select_u32s(is_swapped, swapped, kept)
    }
}

/// Word `word` of the selector for [`Instructions::swap_some`], on complex numbers with parts of
/// type `T`. Bits 0 and 1 give the word's source within its 128 bits, and bit 2 says that it moves.
pub(crate) fn swap_selector<T>(word: usize, is_swapped: bool) -> u32 {
    let moves = if is_swapped { 4 + size_of::<T>() / size_of::<u32>() } else { 0 };
    ((word % 4) ^ moves) as u32
}

#[inline(always)]
fn repeat<T: Pod, V: Pod>(mut vector: V, part: usize) -> V {
    for parts in bytemuck::cast_slice_mut::<V, [T; 2]>(std::slice::from_mut(&mut vector)) {
        *parts = [parts[part]; 2];
    }
    vector
}

#[inline(always)]
fn transpose<T>(square: &mut [T], side: usize) {
    for row in 0..side {
        for column in 0..row {
            square.swap(row * side + column, column * side + row);
        }
    }
}

impl Instructions for pulp::Scalar {
    const HAS_FMA: bool = false;
}
impl Instructions for pulp::Scalar128b {
    const HAS_FMA: bool = false;
}
#[cfg(test)]
impl Instructions for pulp::Scalar512b {
    const HAS_FMA: bool = false;
}
#[cfg(target_arch = "aarch64")]
impl Instructions for pulp::aarch64::Neon {}

/// Code that works with any instruction set. `run`, and all that it calls, must be inlined.
pub(crate) trait Job {
    type Output;

    /// False spares the compiler the paths with vectors of half the width, which then must not run it.
    #[cfg(target_arch = "x86_64")]
    const TAKES_HALF_VECTORS: bool = true;

    fn run<S: Instructions>(self, simd: S) -> Self::Output;
}

/// An instruction set that this machine has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Path {
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "x86_64")]
    /// Vectors of half that width, with all 32 registers.
    Avx512Half(pulp::x86::V4),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx2Half(pulp::x86::V3),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
    /// Plain Rust on arrays of 128 bits.
    Portable,
    Scalar,
    /// Plain Rust on arrays of 512 bits, which tests the code for AVX-512's width on any machine.
    #[cfg(test)]
    Portable512,
}

impl Path {
    /// Widest first.
    pub fn all() -> impl Iterator<Item = Self> {
        let paths = [
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512Half),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2Half),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
            Some(Self::Portable),
            Some(Self::Scalar),
            #[cfg(test)]
            Some(Self::Portable512),
        ];
        paths.into_iter().flatten()
    }

    /// The widest whose vectors hold at most `count` values of type `T`.
    pub fn widest<T>(count: usize) -> Self {
        Self::all().find(|path| path.lanes::<T>() <= count).unwrap_or(Self::Scalar)
    }

    /// The instruction set, whatever the width of the vectors.
    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) | Self::Avx512Half(_) => "AVX-512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) | Self::Avx2Half(_) => "AVX2",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "NEON",
            Self::Portable | Self::Scalar => "portable",
            #[cfg(test)]
            Self::Portable512 => "portable, 512 bits",
        }
    }

    pub fn lanes<T>(self) -> usize {
        let bytes = match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => 64,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512Half(_) | Self::Avx2(_) => 32,
            Self::Scalar => size_of::<T>(),
            #[cfg(test)]
            Self::Portable512 => 64,
            _ => 16,
        };
        bytes / size_of::<T>()
    }

    pub fn run<J: Job>(self, job: J) -> J::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => with(simd, simd, job),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512Half(simd) => with_half(simd, *simd, job),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => with(simd, simd, job),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2Half(simd) => with_half(simd, pulp::x86::V3_128b(simd), job),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => with(simd, simd, job),
            Self::Portable => with(pulp::Scalar, pulp::Scalar128b, job),
            Self::Scalar => with(pulp::Scalar, pulp::Scalar, job),
            #[cfg(test)]
            Self::Portable512 => with(pulp::Scalar, pulp::Scalar512b, job),
        }
    }
}

/// Runs a job on the vectors of `simd`, compiled for all the instructions of `features`.
fn with<S: Instructions, J: Job>(features: impl Simd, simd: S, job: J) -> J::Output {
    struct Bound<S, J>(S, J);

    impl<S: Instructions, J: Job> pulp::WithSimd for Bound<S, J> {
        type Output = J::Output;

        #[inline(always)]
        fn with_simd<Features: Simd>(self, _: Features) -> J::Output {
            self.1.run(self.0)
        }
    }

    features.vectorize(Bound(simd, job))
}

#[cfg(target_arch = "x86_64")]
fn with_half<S: Instructions, J: Job>(features: impl Simd, simd: S, job: J) -> J::Output {
    if const { J::TAKES_HALF_VECTORS } {
        with(features, simd, job)
    } else {
        unreachable!("this job fills whole vectors")
    }
}

/// Runs a plain loop, which the compiler may vectorise with this machine's instructions.
#[inline]
pub(crate) fn widened<R>(plain_loop: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(plain_loop)
}

/// A slice that starts on a cache line, so that no vector in it straddles two.
#[derive(Debug)]
pub(crate) struct Aligned<T> {
    padded: Vec<T>,
    start: usize,
    length: usize,
}

impl<T: Pod> Aligned<T> {
    pub fn new(values: &[T]) -> Self {
        let mut aligned = Self::zeroed(values.len());
        aligned.copy_from_slice(values);
        aligned
    }

    pub fn zeroed(length: usize) -> Self {
        let spare = 64 / size_of::<T>();
        let padded = vec![T::zeroed(); length + spare];
        Self { start: padded.as_ptr().align_offset(64).min(spare), padded, length }
    }
}

impl<T: Pod> Clone for Aligned<T> {
    fn clone(&self) -> Self {
        Self::new(self)
    }
}

impl<T> std::ops::Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.padded[self.start..][..self.length]
    }
}

impl<T> std::ops::DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.padded[self.start..][..self.length]
    }
}
