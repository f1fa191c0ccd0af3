//! What to tell a user whose values do not fit the core.

use super::clues::Clues;
use super::codes::Conversion;
use super::options::Units;
use super::port::Port;
use crate::error::Error;

/// A value that is out of range, and what is known of its file.
pub(crate) struct Misfit {
    pub value: f64,
    pub conversion: Conversion,
    pub port: Port,
    pub clues: Clues,
    /// How many samples their range covers, if that is not all of them.
    pub seen_only: Option<u64>,
}

impl Misfit {
    pub fn error(&self) -> Error {
        let Conversion { units, scale, width, unit, .. } = self.conversion;
        let (value, largest) = (self.value, self.conversion.largest_code());
        let shown = if value.abs() < 1e16 { value.to_string() } else { format!("{value:e}") };
        let times = if scale == 1.0 { String::new() } else { format!(" times {scale}") };
        let range = match units {
            Units::Codes => format!("{width}-bit codes, {} to {largest}", -1 - largest),
            Units::Fraction => {
                format!("fractions, -{0} to {0}", self.conversion.full_scale() / unit)
            }
        };
        Error::input(format!("{shown}{times} is out of the range of {range}"), self.help())
    }

    fn help(&self) -> String {
        let is_codes = self.conversion.units == Units::Codes;
        let unsigned_bits = self.clues.range.unsigned_bits().filter(|_| is_codes);
        let as_unsigned = unsigned_bits.and_then(|bits| self.unsigned_help(bits));
        let otherwise = if self.port.is_output {
            "check that this is the output of this core; --units and --component-bits say how to \
             read it"
                .to_owned()
        } else if !is_codes {
            let codes =
                "--units codes if they are codes, with --decimal if a text groups thousands";
            format!("{}; or give --clip to limit the values, or {codes}", self.scale_help())
        } else {
            // Clipping would turn each negative number that was printed unsigned into full scale.
            let clip =
                if as_unsigned.is_some() { "" } else { "give --clip to limit the values, or " };
            format!("{}; or {clip}{}", self.scale_help(), self.port.width_remedy)
        };
        if let Some(help) = self.clues.float_help() {
            return format!("{help}. If not, {otherwise}");
        } else if let Some(help) = self.packed_help().filter(|_| is_codes) {
            return format!(
                "if each value is a packed word with both parts, {help}. If not, {otherwise}"
            );
        }
        match as_unsigned {
            Some(help) if self.clues.looks_wrapped => {
                format!("the values look like two's complement without its sign: {help}")
            }
            Some(help) => format!(
                "no value is negative. If they are two's complement without its sign, {help}. \
                 If not, {otherwise}"
            ),
            None => otherwise,
        }
    }

    /// How to read the values as packed words, if they can be that.
    fn packed_help(&self) -> Option<String> {
        let (Clues { range, is_real, is_decimal, .. }, bits) = (self.clues, self.port.padded_width);
        let fits = |bits: u32| {
            range.lowest >= -2f64.powi(bits as i32 - 1) && range.highest < 2f64.powi(bits as i32)
        };
        let radix = if is_decimal { "--radix unsigned " } else { "" };
        (is_real && !range.is_complex && !fits(bits) && fits(2 * bits))
            .then(|| format!("give {radix}--component-bits {bits}"))
    }

    /// How to read the values as two's complement of `bits`, if they can be that.
    fn unsigned_help(&self, bits: u32) -> Option<String> {
        let Port { width, padded_width, .. } = self.port;
        if !self.clues.is_decimal {
            return self.clues.looks_wrapped.then(|| {
                format!(
                    "write them again as signed numbers, extending the sign from bit {}",
                    bits - 1
                )
            });
        }
        let is_packed =
            !self.clues.range.is_complex && (2 * width - 1..=2 * padded_width).contains(&bits);
        let mut help = "give --radix unsigned".to_owned();
        if bits != width && !is_packed {
            help += &format!(" --component-bits {bits}");
            if bits > width && !self.port.is_output {
                help += &format!(" --scale {}", power_of_two(width as i32 - bits as i32));
            }
        }
        Some(help)
    }

    /// Names the scale that maps the file's full scale to the core's, and the largest that fits.
    fn scale_help(&self) -> String {
        let Conversion { scale: given, width, units, .. } = self.conversion;
        let fits = |exponent: &i32| {
            let scale = 2f64.powi(*exponent).copysign(given);
            let scaled = Conversion { scale, ..self.conversion };
            [self.clues.range.lowest, self.clues.range.highest]
                .iter()
                .all(|&end| scaled.code(end.into()).is_some())
        };
        let sign = if given < 0.0 { "-" } else { "" };
        let option = |exponent| format!("--scale {sign}{}", power_of_two(exponent));
        // A value failed at the given scale, so no larger one fits.
        let largest = (f64::MIN_EXP..=given.abs().log2().ceil() as i32).rev().find(fits);
        let Some(largest) = largest else { return "correct that value".to_owned() };
        let extent = self
            .seen_only
            .map_or("the whole file".to_owned(), |count| format!("its first {count} samples"));
        let instead = if given == 1.0 { String::new() } else { format!(" in place of {given}") };
        let stated = self.clues.stated_width.filter(|&bits| units == Units::Codes && bits > width);
        match stated.map(|bits| (bits, width as i32 - bits as i32)) {
            Some((bits, mapped)) if mapped <= largest => {
                let help = format!(
                    "give {}{instead}, which maps the file's {bits} bits to {width}",
                    option(mapped)
                );
                if mapped == largest {
                    help
                } else {
                    format!("{help} ({} still fits {extent})", option(largest))
                }
            }
            _ => format!(
                "give {}{instead}, the largest power of two that fits {extent}",
                option(largest)
            ),
        }
    }
}

/// 2^exponent, as `--scale` takes it.
fn power_of_two(exponent: i32) -> String {
    match exponent {
        -63..0 => format!("1/{}", 1u64 << -exponent),
        0..64 => (1u64 << exponent).to_string(),
        _ => format!("{:e}", 2f64.powi(exponent)),
    }
}
