//! Numbers as Verilog spells them.

use std::fmt;

use super::packing::pack_beat;
use crate::numeric::{Sample, wrap};

/// A number in a template.
#[derive(Clone, Debug)]
pub(crate) enum Literal {
    /// Unsized, in decimal.
    Integer(i64),
    /// A word of `bits` bits, in hexadecimal.
    Word { bits: u32, value: u64 },
    /// The same for a bus of any width, lowest byte first.
    Bus { bits: usize, bytes: Vec<u8> },
}

impl Literal {
    /// The value must fit: one that was cut off would be a wrong bit in someone's core.
    pub fn word(bits: u32, value: u64) -> Self {
        assert!(value.unbounded_shr(bits) == 0, "{value} does not fit {bits} bits");
        Self::Word { bits, value }
    }

    /// The same in two's complement.
    pub fn signed(bits: u32, value: i64) -> Self {
        assert!(wrap(value, bits) == value, "{value} does not fit {bits} bits with a sign");
        Self::Word { bits, value: value as u64 & u64::MAX >> (64 - bits) }
    }

    /// Bit numbers, one per hexadecimal digit, the first lowest.
    pub fn digits(numbers: &[u32]) -> Self {
        Self::Word {
            bits: 64,
            value: numbers.iter().rev().fold(0, |word, &number| word << 4 | u64::from(number)),
        }
    }

    /// One bit per flag, the first lowest.
    pub fn mask(flags: impl DoubleEndedIterator<Item = bool>) -> Self {
        Self::Word {
            bits: 64,
            value: flags.rev().fold(0, |word, flag| word << 1 | u64::from(flag)),
        }
    }

    /// The same in a word of just that many bits.
    pub fn flags(flags: &[bool]) -> Self {
        let value = flags.iter().rev().fold(0, |word, &flag| word << 1 | u64::from(flag));
        Self::word(flags.len() as u32, value)
    }

    /// A beat on a port with components of `width` bits.
    pub fn beat(samples: &[Sample], width: u32) -> Self {
        let mut bytes = Vec::new();
        pack_beat(samples, width, &mut bytes);
        Self::Bus { bits: samples.len() * 2 * width as usize, bytes }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => write!(formatter, "{number}"),
            Self::Word { bits: 64, value } => write!(formatter, "64'h{value:x}"),
            Self::Word { bits, value } => {
                write!(formatter, "{bits}'h{value:00$x}", bits.div_ceil(4) as usize)
            }
            Self::Bus { bits, bytes } => {
                write!(formatter, "{bits}'h")?;
                let mut digits = (0..bits.div_ceil(4))
                    .rev()
                    .map(|digit| bytes[digit / 2] >> (digit % 2 * 4) & 15);
                digits.try_for_each(|digit| write!(formatter, "{digit:x}"))
            }
        }
    }
}

macro_rules! integer_literal_from {
    ($($type:ty),+) => {$(
        impl From<$type> for Literal {
            fn from(number: $type) -> Self {
                Self::Integer(number as i64)
            }
        }
    )+};
}

integer_literal_from!(bool, i32, u32, usize);
