//! From a file's value to a port's code.

use super::options::Units;
use super::port::Port;
use super::source::Part;

/// The scaling and rounding of a file's values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conversion {
    pub units: Units,
    pub scale: f64,
    /// The bits of a code.
    pub width: u32,
    /// The code of the value 1, before `scale`.
    pub unit: f64,
    /// A dump of the core's output must never be bent to fit.
    pub is_output: bool,
}

impl Conversion {
    pub fn new(units: Units, scale: f64, port: Port) -> Self {
        let in_fractions = units == Units::Fraction;
        Self {
            units,
            scale,
            width: if in_fractions && !port.is_output { port.fraction_width } else { port.width },
            unit: if in_fractions { (1u64 << (port.fraction_width - 1)) as f64 } else { 1.0 },
            is_output: port.is_output,
        }
    }

    /// One more than the largest code.
    pub fn full_scale(self) -> f64 {
        (1u64 << (self.width - 1)) as f64
    }

    pub fn largest_code(self) -> i64 {
        i64::MAX >> (64 - self.width)
    }

    /// The nearest code to a finite value, or None if that is out of range.
    pub fn code(self, part: Part) -> Option<i64> {
        let (factor, full_scale) = (self.scale * self.unit, self.full_scale());
        let exact = part.nearest * factor;
        let code = exact.round_ties_even();
        if part.excess != 0.0 {
            let sum = (code as i128)
                .saturating_add((exact - code + part.excess * factor).round() as i128);
            let largest = i128::from(self.largest_code());
            if (-1 - largest..=largest).contains(&sum) {
                return Some(sum as i64);
            }
        } else if (-full_scale..full_scale).contains(&code) {
            return Some(code as i64);
        }
        // The fraction +1.0, and the top codes of a wider capture, round up to full scale.
        let is_top = exact < full_scale || exact == full_scale && self.units == Units::Fraction;
        (code == full_scale && is_top && !self.is_output).then(|| self.largest_code())
    }
}
