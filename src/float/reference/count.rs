//! Operation counts, from running the algorithms on a number that counts.

use std::cell::Cell;
use std::ops::{Add, Sub};

use num_complex::Complex64;
use serde::Serialize;

use super::point::Point;
use super::stages::roots;
use super::{fast, separate};

/// Real operations per frame. A complex multiplication is 4 multiplications and 2 additions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Operations {
    pub multiplications: u64,
    pub additions: u64,
}

/// What the forward transforms of one size take in software.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct OperationCounts {
    /// The fast algorithm, with the trivial butterfly's factor (1 − j)/2 free, as in the paper.
    pub fwft: Operations,
    /// The same with that factor's two additions.
    pub fwft_in_full: Operations,
    pub fft_then_wht: Operations,
    pub fft: Operations,
    pub wht: Operations,
}

#[derive(Default)]
struct Tally {
    additions: Cell<u64>,
    products: Cell<u64>,
    diagonals: Cell<u64>,
}

#[derive(Clone, Copy)]
struct Counting<'a>(&'a Tally);

impl Counting<'_> {
    fn count(self, operations: &Cell<u64>) -> Self {
        operations.set(operations.get() + 1);
        self
    }
}

impl Add for Counting<'_> {
    type Output = Self;

    fn add(self, _: Self) -> Self {
        self.count(&self.0.additions)
    }
}

impl Sub for Counting<'_> {
    type Output = Self;

    fn sub(self, _: Self) -> Self {
        self.count(&self.0.additions)
    }
}

impl Point for Counting<'_> {
    fn times(self, _: Complex64) -> Self {
        self.count(&self.0.products)
    }

    fn times_j(self) -> Self {
        self
    }

    fn times_diagonal(self) -> Self {
        self.count(&self.0.diagonals)
    }

    fn scaled(self, _: f64) -> Self {
        self
    }
}

impl Tally {
    fn operations(&self, additions_per_diagonal: u64) -> Operations {
        let products = self.products.get();
        Operations {
            multiplications: 4 * products,
            additions: 2 * (self.additions.get() + products)
                + additions_per_diagonal * self.diagonals.get(),
        }
    }
}

impl OperationCounts {
    pub fn new(size: usize) -> Self {
        let (fused, apart, roots) = (Tally::default(), Tally::default(), roots(size));
        fast::forward(&mut vec![Counting(&fused); size], &roots);
        let points = &mut vec![Counting(&apart); size];
        separate::fft(points, &roots);
        let fft = apart.operations(0);
        separate::wht(points);
        let fft_then_wht = apart.operations(0);
        Self {
            fwft: fused.operations(0),
            fwft_in_full: fused.operations(2),
            fft_then_wht,
            fft,
            wht: Operations {
                multiplications: 0,
                additions: fft_then_wht.additions - fft.additions,
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_counts_are_those_of_table_1_in_the_paper() {
        for (size, table) in [
            (4, [0, 6, 0, 32]),
            (16, [36, 138, 48, 280]),
            (64, [324, 1098, 384, 1728]),
            (256, [2052, 6666, 2304, 9344]),
            (1024, [11268, 35850, 12288, 47104]),
            (4096, [57348, 180234, 61440, 227328]),
        ] {
            let OperationCounts { fwft, fwft_in_full, fft_then_wht, fft, wht } =
                OperationCounts::new(size);
            let counted = [
                fwft.multiplications,
                fwft.additions,
                fft_then_wht.multiplications,
                fft_then_wht.additions,
            ];
            assert_eq!(counted, table, "{size}");
            // Each of log2 N layers has a complex addition per point, and a product two real ones.
            let layers = 2 * size as u64 * u64::from(size.ilog2());
            assert_eq!([wht.multiplications, wht.additions], [0, layers]);
            assert_eq!([fft.multiplications, fft.additions], [table[2], layers + table[2] / 2]);
            let trivial_butterflies = (size as u64 - 1) / 3;
            assert_eq!(fwft_in_full.additions, fwft.additions + 2 * trivial_butterflies);
        }
    }
}
