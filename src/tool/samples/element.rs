//! Binary numbers of any type and byte order.

use super::options::Units;
use super::source::{Opened, Part};
use crate::numeric::wrap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Signed,
    Unsigned,
    /// Unsigned, with zero in the middle of the range.
    Offset,
    Float,
}

/// One real number in a file: an integer of up to 8 bytes, or a float of 2, 4, 8 or 16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element {
    pub kind: Kind,
    pub bytes: usize,
    pub big_endian: bool,
}

impl Element {
    pub fn new(kind: Kind, bytes: usize, big_endian: bool) -> Option<Self> {
        let sizes: &[usize] = if kind == Kind::Float { &[2, 4, 8, 16] } else { &[1, 2, 3, 4, 8] };
        sizes.contains(&bytes).then_some(Self { kind, bytes, big_endian })
    }

    /// The width of an array's codes. Only narrow integers show it: wide ones are a default type.
    pub fn capture_width(self) -> Option<u32> {
        (self.kind == Kind::Signed && self.bytes <= 2).then_some(8 * self.bytes as u32)
    }

    /// The bits of the number at the start of `bytes`.
    pub fn word(self, bytes: &[u8]) -> u128 {
        let bytes = bytes[..self.bytes].iter();
        let append = |word: u128, &byte: &u8| word << 8 | u128::from(byte);
        if self.big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) }
    }

    /// The number at the start of `bytes`.
    pub fn decode(self, bytes: &[u8]) -> Part {
        let (word, bits) = (self.word(bytes), 8 * self.bytes as u32);
        Part::from(match (self.kind, bits) {
            (Kind::Signed, _) => return wrap(word as i64, bits).into(),
            (Kind::Offset, _) => return wrap(word as i64 ^ 1 << (bits - 1), bits).into(),
            (Kind::Unsigned, _) if word >> 63 == 0 => return (word as i64).into(),
            (Kind::Unsigned, _) => {
                let nearest = word as f64;
                return Part { nearest, excess: (word as i128 - nearest as i128) as f64 };
            }
            (Kind::Float, 32) => f64::from(f32::from_bits(word as u32)),
            (Kind::Float, 64) => f64::from_bits(word as u64),
            (Kind::Float, 16) => {
                let (exponent, fraction) = (word as i32 >> 10 & 31, (word & 1023) as f64);
                let size = match exponent {
                    0 => libm::ldexp(fraction, -24),
                    31 => f64::NAN,
                    _ => libm::ldexp(1024.0 + fraction, exponent - 25),
                };
                if word >> 15 == 1 { -size } else { size }
            }
            // The x87's 80 bits, which is numpy's longdouble on a PC.
            (Kind::Float, _) => {
                let exponent = (word >> 64) as i32 & 0x7fff;
                let size = libm::ldexp(word as u64 as f64, exponent - 16383 - 63);
                let is_x87 = (word >> 63 & 1 == 1) == (exponent != 0);
                if !is_x87 {
                    f64::NAN
                } else if word >> 79 & 1 == 1 {
                    -size
                } else {
                    size
                }
            }
        })
    }
}

impl Opened {
    /// For a file of `element`s, of which integers are codes of `bits` and floats are fractions.
    pub fn in_units_of(self, element: Element, bits: u32) -> Self {
        let width = (element.kind != Kind::Float).then_some(bits);
        let units = Some(if width.is_some() { Units::Codes } else { Units::Fraction });
        Self { units, width, ..self }
    }
}
