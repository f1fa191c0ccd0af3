//! A plan: which pass does which stages, and the coefficients of each.

use std::ops::Range;

use num_complex::Complex;

use super::real::Vectors;
use crate::numeric::simd::{Aligned, Path, swap_selector};
use crate::numeric::unit_root;

#[derive(Clone, Debug)]
pub(super) struct Kernel<T: Vectors> {
    pub path: Path,
    pub size: usize,
    /// For each column of the first pass, a vector of factors per row, and then its coefficients:
    /// those of one vector in the real parts, and those of the next in the imaginary parts.
    pub first: Aligned<Complex<T>>,
    /// In the forward order.
    pub middle: Vec<MiddlePass<T>>,
    /// For each column of the last pass, the block of `work` that has its samples.
    pub blocks: Vec<u32>,
    /// Entry k multiplies each lane by −j, k times and once more for each 1 in the lane's number. It
    /// is a vector that selects the parts to swap, and one of the sign bits to flip after that.
    pub powers_of_j: Aligned<u32>,
    /// The parts that the first pass splits a frame into, each followed by its [`gap`].
    pub work: Aligned<Complex<T>>,
}

#[derive(Clone, Debug)]
pub(super) struct MiddlePass<T> {
    pub rows: usize,
    /// The vectors in a row.
    pub columns: usize,
    /// `rows − 1` for each column.
    pub coefficients: Vec<T>,
}

/// The rows of the first pass and of the last. Eight rows and their coefficients fit in 16
/// registers. The last pass holds only half of its rows at a time.
pub(super) const fn outer_rows(size: usize) -> (usize, usize) {
    match size {
        4 | 8 => (2, size / 2),
        16 | 32 => (4, size / 4),
        64 | 128 | 256 => (8, size / 8),
        2048 => (8, 32),
        _ => (8, 16),
    }
}

/// The transpose after the first pass takes a square of its rows.
pub(super) const fn most_lanes(size: usize) -> usize {
    outer_rows(size).0
}

/// From this size on, a frame and its tables overflow the nearest cache, and share one code.
pub(super) const LONG: usize = 4096;

/// The unused vectors after each part of `work`: one block of the last pass. Without them, the parts of
/// a long frame would compete for the same few cache lines.
pub(super) const fn gap(size: usize) -> usize {
    if size >= LONG { outer_rows(size).1 } else { 0 }
}

/// The stages of each pass but the last, in the forward order.
fn stages_of_passes(size: usize) -> Vec<Range<u32>> {
    let (first, last) = outer_rows(size);
    let mut top = (size / first).ilog2();
    let mut passes = Vec::new();
    passes.push(top..size.ilog2());
    while top > last.ilog2() {
        let count = if (top - last.ilog2()).is_multiple_of(3) { 3 } else { 2 };
        passes.push(top - count..top);
        top -= count;
    }
    passes
}

/// What stage `bit` does to the sample at `index`: the factor that the input takes, and the
/// coefficient that is left.
///
/// Taking out sin t from π/4 on keeps the factors from underflowing. It depends on index bit
/// `bit − 1`, which for the lowest stage of a pass is not known when its loop is compiled. Those
/// stages always take out cos t, which is at least 2^−bit.
fn factor_and_coefficient(bit: u32, index: usize, passes: &[Range<u32>]) -> (f64, f64) {
    let offset = index % (1 << bit);
    let root = unit_root(offset, bit + 2);
    let (cos, sin) = (root.re, -root.im);
    let is_steep = 2 * offset >= 1 << bit && passes.iter().all(|stages| stages.start != bit);
    if is_steep { (sin, cos / sin) } else { (cos, sin / cos) }
}

/// What each input sample is multiplied by: the factors and phases of all stages, and j for each 1
/// in its index.
fn input_factors<T: Vectors>(size: usize, passes: &[Range<u32>]) -> Vec<Complex<T>> {
    // Phases add up exactly, in units of −π/size.
    let mut factors = vec![(1.0, 0)];
    for bit in 0..size.ilog2() {
        for (index, (magnitude, phase)) in factors.iter_mut().enumerate() {
            *magnitude *= factor_and_coefficient(bit, index, passes).0;
            *phase += index * (size >> (bit + 1));
        }
        let times_j = factors.iter().map(|&(magnitude, phase)| (magnitude, phase + 3 * size / 2));
        factors.extend(times_j.collect::<Vec<_>>());
    }
    let factor = |(magnitude, phase): (f64, usize)| {
        let factor = unit_root(phase % (2 * size), size.ilog2() + 1) * magnitude;
        Complex::new(T::narrow(factor.re), T::narrow(factor.im))
    };
    factors.into_iter().map(factor).collect()
}

/// The stage and the first index of each coefficient of a pass's column 0, lowest stage first.
fn coefficient_places(stages: &Range<u32>) -> impl Iterator<Item = (u32, usize)> {
    let columns = 1 << stages.start;
    stages
        .clone()
        .flat_map(move |bit| (0..1 << bit).step_by(columns).map(move |index| (bit, index)))
}

fn powers_of_j<T>(lanes: usize) -> Aligned<u32> {
    let part_words = size_of::<T>() / size_of::<u32>();
    let mut table = Vec::new();
    // The last pass reads five entries in a row, from any of the first four.
    for entry in 0..8 {
        let power = |word: usize| (entry + (word / (2 * part_words)).count_ones()) % 4;
        let words = 0..2 * part_words * lanes;
        table.extend(words.clone().map(|word| swap_selector::<T>(word, power(word) % 2 == 1)));
        let sign_word = if cfg!(target_endian = "little") { part_words - 1 } else { 0 };
        table.extend(words.map(|word| {
            let negated_by = if (word / part_words).is_multiple_of(2) { [2, 3] } else { [1, 2] };
            u32::from(word % part_words == sign_word && negated_by.contains(&power(word))) << 31
        }));
    }
    Aligned::new(&table)
}

/// `index`, which is below the power of two `count`, with its bits reversed.
#[inline(always)]
pub(super) const fn reversed(index: usize, count: usize) -> usize {
    index.reverse_bits().unbounded_shr(usize::BITS - count.ilog2())
}

impl<T: Vectors> Kernel<T> {
    pub fn new(path: Path, size: usize) -> Self {
        let (lanes, passes) = (path.lanes::<Complex<T>>(), stages_of_passes(size));
        let (first_rows, last_rows) = outer_rows(size);
        let coefficient = |bit, index| T::narrow(factor_and_coefficient(bit, index, &passes).1);

        let (factors, mut first) = (input_factors::<T>(size, &passes), Vec::new());
        let places: Vec<_> = coefficient_places(&passes[0]).collect();
        for column in (0..size / first_rows).step_by(lanes) {
            for row in factors.chunks(size / first_rows) {
                first.extend(&row[column..][..lanes]);
            }
            for pair in places.chunks(2) {
                let [re, im] = [pair[0], pair[pair.len() - 1]];
                let part = |(bit, index), lane: usize| coefficient(bit, index + column + lane);
                first.extend((0..lanes).map(|lane| Complex::new(part(re, lane), part(im, lane))));
            }
        }
        let middle = passes[1..].iter().map(|stages| {
            let (rows, columns) = (1 << stages.len(), 1 << stages.start);
            let of_column = |column| {
                coefficient_places(stages).map(move |(bit, index)| coefficient(bit, index + column))
            };
            MiddlePass { rows, columns, coefficients: (0..columns).flat_map(of_column).collect() }
        });
        let (blocks, parts) = (size / lanes / last_rows, first_rows / lanes);
        let with_gaps = |block: usize| block + block * parts / blocks * gap(size) / last_rows;
        Self {
            path,
            size,
            first: Aligned::new(&first),
            middle: middle.collect(),
            blocks: (0..blocks).map(|column| with_gaps(reversed(column, blocks)) as u32).collect(),
            powers_of_j: powers_of_j::<T>(lanes),
            work: Aligned::zeroed(size + parts * gap(size) * lanes),
        }
    }
}
