//! Runs the passes in their order, in code that is compiled for the size.

use std::marker::PhantomData;

use num_complex::Complex;
use pulp::bytemuck::{cast_slice, cast_slice_mut};

use super::real::Vectors;
use super::rotation::Arithmetic;
use super::tables::{Kernel, LONG, MiddlePass, gap, outer_rows};
use crate::error::{Error, Result};
use crate::numeric::simd::{Instructions, Job};

/// Blocks of this many bytes go through all their middle passes while they are in the nearest cache.
const CACHED_BYTES: usize = 16 << 10;

impl<T: Vectors> Kernel<T> {
    pub fn transform<const INVERSE: bool>(&mut self, frames: &mut [Complex<T>]) -> Result<()> {
        if frames.len() & (self.size - 1) != 0 {
            return Err(partial_frame(self.size, frames.len()));
        }
        macro_rules! run {
            ($size:expr) => {
                self.path.run(Frames::<
                    T,
                    INVERSE,
                    $size,
                    { outer_rows($size).0 },
                    { outer_rows($size).1 / 2 },
                > {
                    plan: self,
                    frames,
                })
            };
        }
        match self.size {
            4 => run!(4),
            8 => run!(8),
            16 => run!(16),
            32 => run!(32),
            64 => run!(64),
            128 => run!(128),
            256 => run!(256),
            512 => run!(512),
            1024 => run!(1024),
            2048 => run!(2048),
            _ => run!(LONG),
        }
        Ok(())
    }
}

#[cold]
fn partial_frame(size: usize, samples: usize) -> Error {
    let fault = format!("a frame is {size} samples, but the slice holds {samples}");
    Error::input(fault, "pass whole frames")
}

/// The first pass has FIRST rows, and the last has twice HALF_LAST.
struct Frames<
    'a,
    T: Vectors,
    const INVERSE: bool,
    const SIZE: usize,
    const FIRST: usize,
    const HALF_LAST: usize,
> {
    plan: &'a mut Kernel<T>,
    frames: &'a mut [Complex<T>],
}

impl<T: Vectors, const INVERSE: bool, const SIZE: usize, const FIRST: usize, const HALF_LAST: usize>
    Job for Frames<'_, T, INVERSE, SIZE, FIRST, HALF_LAST>
{
    type Output = ();

    #[cfg(target_arch = "x86_64")]
    const TAKES_HALF_VECTORS: bool = FIRST < 64 / size_of::<Complex<T>>();

    #[inline(always)]
    fn run<S: Instructions>(self, simd: S) {
        // A constant condition spares the compiler the code that no plan can reach.
        if const { size_of::<S::u32s>() < 16 || Arithmetic::<T, S, INVERSE>::LANES > FIRST } {
            unreachable!("these vectors do not fit the size");
        }
        let Kernel { size, first, middle, blocks, powers_of_j, work, .. } = self.plan;
        let arithmetic = Arithmetic::<T, S, INVERSE>(simd, PhantomData);
        let lanes = Arithmetic::<T, S, INVERSE>::LANES;
        let (vectors, parts) = (if SIZE == LONG { *size } else { SIZE } / lanes, FIRST / lanes);
        let (first, powers_of_j) = (cast_slice(first), cast_slice(powers_of_j).as_chunks().0);
        let work: &mut [T::Vector<S>] = &mut cast_slice_mut(work)[..vectors + parts * gap(SIZE)];
        let mut rest: &mut [T::Vector<S>] = cast_slice_mut(self.frames);
        while let Some(frame) = rest.split_off_mut(..vectors) {
            if INVERSE {
                arithmetic.last_pass::<HALF_LAST, 1>(blocks, powers_of_j, frame, work);
            } else {
                arithmetic.first_pass::<FIRST>(first, frame, work);
            }
            // A shorter frame has at most one middle pass.
            if const { SIZE == LONG } {
                for part in work.chunks_exact_mut(vectors / parts + gap(SIZE)) {
                    arithmetic.middle_passes(middle, &mut part[..vectors / parts]);
                }
            } else if const { SIZE == FIRST * 4 * 2 * HALF_LAST } {
                arithmetic.middle_pass::<4>(2 * HALF_LAST, &middle[0].coefficients, work);
            } else if const { SIZE == FIRST * 8 * 2 * HALF_LAST } {
                arithmetic.middle_pass::<8>(2 * HALF_LAST, &middle[0].coefficients, work);
            }
            if INVERSE {
                arithmetic.first_pass::<FIRST>(first, frame, work);
            } else if const { SIZE == LONG } {
                // Two columns fill a cache line with one store after the other.
                arithmetic.last_pass::<HALF_LAST, 2>(blocks, powers_of_j, frame, work);
            } else {
                arithmetic.last_pass::<HALF_LAST, 1>(blocks, powers_of_j, frame, work);
            }
        }
    }
}

impl<T: Vectors, S: Instructions, const INVERSE: bool> Arithmetic<T, S, INVERSE> {
    /// They go depth first, so that each block is used while a cache still has it.
    #[inline(always)]
    fn middle_passes(self, passes: &[MiddlePass<T>], work: &mut [T::Vector<S>]) {
        let step = work.len().min(CACHED_BYTES / size_of::<T::Vector<S>>());
        let mut start = 0;
        while start < work.len() {
            let end = start + step;
            for number in 0..passes.len() {
                let pass = &passes[if INVERSE { passes.len() - 1 - number } else { number }];
                let length = step.max(pass.rows * pass.columns);
                let first = if INVERSE { end.wrapping_sub(length) } else { start };
                if first & (length - 1) != 0 {
                    continue;
                }
                let (table, blocks) = (&pass.coefficients, &mut work[first..first + length]);
                match (pass.rows, pass.columns) {
                    (8, 16) => self.middle_pass::<8>(16, table, blocks),
                    (8, columns) => self.middle_pass::<8>(columns, table, blocks),
                    (_, columns) => self.middle_pass::<4>(columns, table, blocks),
                }
            }
            start = end;
        }
    }
}
