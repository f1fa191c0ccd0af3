//! The stages of the in-place algorithms: their roots of unity, their radices, and the order they leave.

use num_complex::Complex64;

use crate::numeric::unit_root;

/// All roots exp(−2πj·k / size).
pub(super) fn roots(size: usize) -> Vec<Complex64> {
    (0..size).map(|exponent| unit_root(exponent, size.ilog2())).collect()
}

/// The radix of the stage that splits blocks of `length`: 2 for the odd power of two, else 4.
pub(super) fn radix(length: usize) -> usize {
    if length.ilog2() % 2 == 1 { 2 } else { 4 }
}

/// The block lengths of the stages, longest first.
pub(super) fn block_lengths(size: usize) -> impl DoubleEndedIterator<Item = usize> {
    let bits = size.ilog2();
    (2..=bits)
        .rev()
        .filter(move |&length| length == bits || length % 2 == 0)
        .map(|length| 1 << length)
}

/// Where the in-place algorithms leave a natural index: at its digits reversed.
pub(super) fn place_of(mut index: usize, size: usize) -> usize {
    let mut place = 0;
    for length in block_lengths(size) {
        place += index % radix(length) * length / radix(length);
        index /= radix(length);
    }
    place
}
