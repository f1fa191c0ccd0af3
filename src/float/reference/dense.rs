//! The transforms by their definitions, in O(N²), for tests to check all else against.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::config::{Config, Transform, scatter_bits};

fn product(input: &[Complex64], entry: impl Fn(usize, usize) -> Complex64) -> Vec<Complex64> {
    let row_sum = |row| input.iter().enumerate().map(|(column, x)| entry(row, column) * x).sum();
    (0..input.len()).map(row_sum).collect()
}

fn fourier(row: usize, column: usize, size: usize) -> Complex64 {
    Complex64::cis(-TAU * (row * column % size) as f64 / size as f64)
}

fn hadamard(row: usize, column: usize) -> Complex64 {
    Complex64::from((-1f64).powi((row & column).count_ones() as i32))
}

/// The paper's eq. 1: H times F with its rows in digit-reversed order, over N.
pub fn paper(input: &[Complex64]) -> Vec<Complex64> {
    let size = input.len();
    let reversed =
        |row: usize| (0..size.ilog(4)).fold(0, |sum, digit| sum * 4 + (row >> (2 * digit) & 3));
    let spectrum = product(input, |row, column| fourier(reversed(row), column, size));
    product(&spectrum, |row, column| hadamard(row, column) / size as f64)
}

/// The transform of a core with no prefix and a gain of 1.
pub fn transform(config: &Config, input: &[Complex64]) -> Vec<Complex64> {
    let (size, n, order) = (config.size, config.size_bits(), config.order_bits());
    let (small, large) = (f64::from(1 << (n / 2)), f64::from(1 << n.div_ceil(2)));
    let (has_f, has_h) = (config.transform != Transform::Wht, config.transform != Transform::Dft);
    let apply =
        |wanted: bool, values: Vec<Complex64>, entry: &dyn Fn(usize, usize) -> Complex64| {
            if wanted { product(&values, entry) } else { values }
        };
    if config.inverse {
        let mut values = input.to_vec();
        (0..size).for_each(|position| values[scatter_bits(position, &order)] = input[position]);
        let values = apply(has_h, values, &|row, column| hadamard(row, column) / large);
        apply(has_f, values, &|row, column| fourier(row, column, size).conj() / small)
    } else {
        let values =
            apply(has_f, input.to_vec(), &|row, column| fourier(row, column, size) / large);
        let values = apply(has_h, values, &|row, column| hadamard(row, column) / small);
        (0..size).map(|position| values[scatter_bits(position, &order)]).collect()
    }
}

/// The largest distance between corresponding samples.
pub fn distance(left: &[Complex64], right: &[Complex64]) -> f64 {
    assert_eq!(left.len(), right.len());
    left.iter().zip(right).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max)
}
