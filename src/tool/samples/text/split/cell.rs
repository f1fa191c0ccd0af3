//! One cell of a table as a number.

use num_complex::Complex64;

use crate::error::Error;
use crate::tool::samples::bytes::quoted;
use crate::tool::samples::options::Decimal;
use crate::tool::samples::source::Part;
use crate::tool::samples::text::words::{Word, is_lettered};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Real(f64),
    Complex(Complex64),
}

impl Number {
    pub fn value(self) -> Complex64 {
        match self {
            Self::Real(re) => re.into(),
            Self::Complex(value) => value,
        }
    }

    pub fn is_complex(self) -> bool {
        matches!(self, Self::Complex(_))
    }
}

/// How numbers are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spelling {
    pub decimal: Decimal,
    /// Whether the other mark may group thousands.
    pub grouped: bool,
    /// Whether hexadecimal words count as numbers. Their values are not read here.
    pub has_words: bool,
}

const UNITS: [char; 4] = ['i', 'j', 'I', 'J'];

impl Spelling {
    /// Reads `5`, `1-2j`, `1 + -2i`, `1+j*2`, `(1+2j)` and `(1,2)`.
    pub fn number(self, cell: &str) -> Option<Number> {
        if let Some(real) = self.real(cell) {
            return Some(Number::Real(real));
        } else if self.has_words {
            return Word::read(cell, 16).map(|_| Number::Real(f64::NAN));
        }
        let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let inside = bracketed.unwrap_or(cell).trim();
        if bracketed.is_some() && !inside.contains(UNITS) {
            // A lone number in brackets is negative to a spreadsheet, so it is refused.
            let (re, im) = inside.split_once(',')?;
            return Some(Number::Complex(Complex64::new(
                self.real(re.trim())?,
                self.real(im.trim())?,
            )));
        }
        let bytes = inside.as_bytes();
        let is_operator =
            |&at: &usize| b"+-".contains(&bytes[at]) && !b"eEdD".contains(&bytes[at - 1]);
        let (re, im) = match (1..bytes.len()).find(is_operator) {
            Some(at) => (self.real(inside[..at].trim_end())?, &inside[at..]),
            // A lone `i` is a column's name.
            None if inside.len() > 1 && inside.ends_with(UNITS) => (0.0, inside),
            None => return None,
        };
        let unsigned = im.trim_start_matches(['+', '-', ' ']);
        let size = match unsigned.strip_suffix(UNITS).or(unsigned.strip_prefix(UNITS))? {
            "" => 1.0,
            digits => self.real(digits.trim_matches(['*', ' ']))?,
        };
        let negative = im[..im.len() - unsigned.len()].matches('-').count() % 2 == 1;
        Some(Number::Complex(Complex64::new(re, if negative { -size } else { size })))
    }

    fn real(self, text: &str) -> Option<f64> {
        if self.decimal == Decimal::Point
            && let Ok(value) = text.parse()
        {
            return Some(value);
        }
        let (mark, other) = if self.decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
        if fraction.contains(other)
            || whole.contains(other) && !(self.grouped && is_grouped(whole, other))
        {
            return None;
        }
        let plain = |letter| match letter {
            // Fortran's exponent.
            'd' | 'D' => Some('e'),
            _ if letter == other => None,
            _ => Some(if letter == mark { '.' } else { letter }),
        };
        text.chars().filter_map(plain).collect::<String>().parse().ok()
    }
}

/// A plain decimal with all its digits, where `nearest` has only the first 53 bits.
pub(crate) fn exactly(text: &str, nearest: f64) -> Part {
    // Any shorter number that is a code, or a code over a power of two, fits an `f64`.
    const SHORT: usize = 15;
    let excess = || {
        let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
        let is_plain = !fraction.contains(['e', 'E', 'd', 'D']);
        let whole = whole.parse::<i128>().ok().filter(|_| is_plain)?;
        let fraction = if fraction.len() > 1 { fraction.parse::<f64>().ok()? } else { 0.0 };
        Some(
            (whole - nearest.trunc() as i128) as f64
                + (fraction.copysign(nearest) - nearest.fract()),
        )
    };
    let may_be_long = text.len() > SHORT && nearest.abs() >= f64::from(1 << 20);
    Part { nearest, excess: may_be_long.then(excess).flatten().unwrap_or(0.0) }
}

pub(crate) fn no_number(text: &str) -> Error {
    let fault = match text {
        "" => "a cell is empty, so a value is missing".to_owned(),
        _ => format!("{} is no number", quoted(text)),
    };
    let help = match is_lettered(text) {
        true => "give --radix hex if the samples are hexadecimal words, or else correct it",
        false => {
            "correct or remove it; --radix, --decimal, --columns and --skip-lines say how to read \
             the file"
        }
    };
    Error::input(fault, help)
}

/// Whether this is like `-12,345`.
pub(crate) fn is_grouped(text: &str, mark: char) -> bool {
    let mut groups = text.trim_start_matches(['+', '-']).split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    text.contains(mark)
        && groups.next().is_some_and(|first| {
            (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0')
        })
        && groups.all(|group| group.len() == 3 && digits(group))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn complex_literals_are_read_as_each_tool_spells_them() {
        let spelling = Spelling { decimal: Decimal::Point, grouped: false, has_words: false };
        for text in [
            "1-2i",
            "1+-2j",
            "(1-2j)",
            "1 - 2i",
            "1e0-2E+0i",
            "(1, -2)",
            "1-j2",
            "1 - 2*I",
            "1D0-2i",
        ] {
            assert_eq!(
                spelling.number(text),
                Some(Number::Complex(Complex64::new(1.0, -2.0))),
                "{text}"
            );
        }
        assert_eq!(spelling.number("-2e-1j"), Some(Number::Complex(Complex64::new(0.0, -0.2))));
        for text in ["", "i", "I1", "1-2", "1,5", "5%", "1 2", "2024-01-02", "1+2i+3", "--5"] {
            assert_eq!(spelling.number(text), None, "{text}");
        }
    }
}
