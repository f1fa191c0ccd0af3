//! The passes. Each views its vectors as a matrix, and takes one column at a time into registers.

use std::hint::black_box;

use pulp::bytemuck::{Zeroable, cast};

use super::real::Vectors;
use super::rotation::{Arithmetic, unrolled};
use super::tables::reversed;
use crate::numeric::simd::Instructions;

/// A column of a matrix that is stored row by row. It checks its bounds once and not for each row,
/// which would take longer than the arithmetic.
struct Column<'a, V, const ROWS: usize> {
    from_top: &'a mut [V],
    stride: usize,
}

impl<'a, V, const ROWS: usize> Column<'a, V, ROWS> {
    #[inline(always)]
    fn new(matrix: &'a mut [V], column: usize) -> Self {
        let stride = matrix.len() / ROWS;
        assert!(column < stride);
        Self { from_top: &mut matrix[column..], stride }
    }

    #[inline(always)]
    fn row(&mut self, row: usize) -> &mut V {
        assert!(row < ROWS);
        // SAFETY: row < ROWS and column < stride, so column + row·stride < ROWS·stride ≤ matrix.len().
        unsafe { self.from_top.get_unchecked_mut(row * self.stride) }
    }
}

impl<T: Vectors, S: Instructions, const INVERSE: bool> Arithmetic<T, S, INVERSE> {
    /// The product, the highest stages and the transpose, between a frame and `work`.
    #[inline(always)]
    pub fn first_pass<const ROWS: usize>(
        self,
        table: &[T::Vector<S>],
        frame: &mut [T::Vector<S>],
        work: &mut [T::Vector<S>],
    ) {
        let (lanes, columns) = (Self::LANES, frame.len() / ROWS);
        // The highest bits of a row's number go into the lanes. The others pick a part of `work`.
        let parts = ROWS / lanes;
        let part_length = work.len() / parts;
        let entries = ROWS + ROWS / 2;
        // A load can repeat either part for free. Two loads of the table are therefore cheaper than
        // the one load and two shuffles that the compiler would make of them if it knew.
        let tables = [&table[..columns * entries], &black_box(table)[..columns * entries]];
        for column in 0..columns {
            let tables = [
                &tables[0][column * entries..][..entries],
                &tables[1][column * entries..][..entries],
            ];
            let mut samples = Column::<_, ROWS>::new(frame, column);
            let mut x = [T::Vector::<S>::zeroed(); ROWS];
            if !INVERSE {
                for (row, value) in x.iter_mut().enumerate() {
                    *value = self.product(*samples.row(row), self.factor(tables, row));
                }
                self.stages(
                    &mut x,
                    #[inline(always)]
                    |which| self.entry(tables, 2 * ROWS + which),
                );
            }
            for part in 0..parts {
                let stored = &mut work[part * part_length + column * lanes..][..lanes];
                let mut square = [T::Vector::<S>::zeroed(); ROWS];
                let square = &mut square[..lanes];
                for lane in 0..lanes {
                    square[lane] = if INVERSE {
                        stored[lane]
                    } else {
                        x[reversed(lane, lanes) * parts + part]
                    };
                }
                T::transpose(self.0, square);
                for lane in 0..lanes {
                    if INVERSE {
                        x[reversed(lane, lanes) * parts + part] = square[lane];
                    } else {
                        stored[lane] = square[lane];
                    }
                }
            }
            if INVERSE {
                self.stages(
                    &mut x,
                    #[inline(always)]
                    |which| self.entry(tables, 2 * ROWS + which),
                );
                for (row, &value) in x.iter().enumerate() {
                    *samples.row(row) = self.product(value, self.factor(tables, row));
                }
            }
        }
    }

    #[inline(always)]
    fn factor(self, tables: [&[T::Vector<S>]; 2], row: usize) -> [T::Vector<S>; 2] {
        [self.entry(tables, 2 * row), self.entry(tables, 2 * row + 1)]
    }

    /// A vector of reals from the first pass's table, which packs two of them into each vector.
    #[inline(always)]
    fn entry(self, tables: [&[T::Vector<S>]; 2], index: usize) -> T::Vector<S> {
        T::repeat(self.0, tables[index % 2][index / 2], index % 2)
    }

    /// Stages on each block of ROWS × `columns` vectors, in place.
    #[inline(always)]
    pub fn middle_pass<const ROWS: usize>(
        self,
        columns: usize,
        table: &[T],
        mut work: &mut [T::Vector<S>],
    ) {
        let table = &table[..columns * (ROWS - 1)];
        while let Some(block) = work.split_off_mut(..ROWS * columns) {
            for (column, coefficients) in (0..columns).zip(table.chunks_exact(ROWS - 1)) {
                let mut samples = Column::<_, ROWS>::new(block, column);
                let mut x = [T::Vector::<S>::zeroed(); ROWS];
                for (row, value) in x.iter_mut().enumerate() {
                    *value = *samples.row(row);
                }
                self.stages(
                    &mut x,
                    #[inline(always)]
                    |which| T::splat(self.0, coefficients[which]),
                );
                for (row, &value) in x.iter().enumerate() {
                    *samples.row(row) = value;
                }
            }
        }
    }

    /// The lowest stages and the powers of −j, between blocks of 2·HALF vectors of `work` and a frame
    /// in natural order. It takes GROUP neighbouring columns at a time, one or two.
    #[inline(always)]
    pub fn last_pass<const HALF: usize, const GROUP: usize>(
        self,
        blocks: &[u32],
        powers_of_j: &[[S::u32s; 2]],
        frame: &mut [T::Vector<S>],
        work: &mut [T::Vector<S>],
    ) {
        let (frame, powers_of_j) = (frame.as_chunks_mut::<GROUP>().0, &powers_of_j[..8]);
        let half = frame.len() / 2;
        let (even, odd) = frame.split_at_mut(half);
        let (odd, work) = (&mut odd[..half], work.as_chunks_mut::<2>().0.as_chunks_mut::<HALF>().0);
        let groups = half / HALF;
        let blocks = &blocks.as_chunks::<GROUP>().0[..groups];
        // The rows of a long frame compete for the same few cache lines. Half of them at a time, over
        // several columns, fill each line before it is evicted.
        let width = groups.min(16 / GROUP);
        for tile in 0..groups >> width.ilog2() {
            unrolled!(parity < 2 => {
                let rows = if parity == 0 { &mut *even } else { &mut *odd };
                for group in tile * width..(tile + 1) * width {
                    let powers = &powers_of_j[group.count_ones() as usize % 4..][..5];
                    // A constant block keeps a short frame in the registers.
                    let is_short = GROUP == 1 && groups <= 2;
                    let blocks = if is_short { [group as u32; GROUP] } else { blocks[group] };
                    self.half_blocks(parity, powers, Column::new(rows, group), blocks, work);
                }
            });
        }
    }

    #[inline(always)]
    fn half_blocks<const HALF: usize, const GROUP: usize>(
        self,
        parity: usize,
        powers: &[[S::u32s; 2]],
        mut samples: Column<[T::Vector<S>; GROUP], HALF>,
        blocks: [u32; GROUP],
        work: &mut [[[T::Vector<S>; 2]; HALF]],
    ) {
        let simd = self.0;
        let mut x = [[T::Vector::<S>::zeroed(); HALF]; GROUP];
        unrolled!(column < GROUP => {
            let (x, block) = (&mut x[column], &mut work[blocks[column] as usize]);
            unrolled!(row < HALF => {
                let [selector, signs] = powers[(row.count_ones() as usize + parity) % 4 + column];
                x[row] = if INVERSE {
                    let sample = cast(samples.row(reversed(row, HALF))[column]);
                    T::swap_some(simd, cast(simd.xor_u32s(sample, signs)), selector)
                } else {
                    block[row][parity]
                };
            });
            self.last_stages(x, parity);
            unrolled!(row < HALF => {
                let [selector, signs] = powers[(row.count_ones() as usize + parity) % 4 + column];
                if INVERSE {
                    block[row][parity] = x[row];
                } else {
                    let swapped = cast(T::swap_some(simd, x[row], selector));
                    x[row] = cast(simd.xor_u32s(swapped, signs));
                }
            });
        });
        if !INVERSE {
            unrolled!(row < HALF => {
                for (sample, x) in samples.row(reversed(row, HALF)).iter_mut().zip(&x) {
                    *sample = x[row];
                }
            });
        }
    }
}
