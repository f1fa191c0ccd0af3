//! A source that turned INPUT's values into other codes than fwft does: at another scale, or with
//! another rounding. The codes have lost the bits that would show this, so INPUT is read again.

use std::convert::identity;

use super::case::Case;
use super::finding::{Cause, Finding, Side};
use super::tape::{Tape, bits_of, float_of};
use crate::config::Overflow;
use crate::numeric::{Sample, limit};

/// How a source may round a value to a code, and the words for that.
type SourceRounding = (fn(f64) -> f64, &'static str);

/// The first is fwft's own.
const SOURCE_ROUNDINGS: [SourceRounding; 6] = [
    (f64::round_ties_even, "to the nearest code, with ties to even"),
    (f64::floor, "down, as dropping low bits does"),
    (f64::trunc, "towards zero, as a cast to an integer does"),
    (f64::round, "to the nearest code, with ties away from zero"),
    (|value| (value + 0.5).floor(), "to the nearest code, with ties upwards"),
    (|value| (value - 0.5).ceil(), "to the nearest code, with ties downwards"),
];

/// One way to make codes of INPUT's values.
#[derive(Clone, Copy)]
struct Source {
    /// It multiplies by 2 to this power, beyond `--scale`.
    exponent: i32,
    /// An index into [`SOURCE_ROUNDINGS`].
    rounding: usize,
    overflow: Overflow,
    width: u32,
}

impl Source {
    /// The likeliest first.
    fn all(width: u32) -> impl Iterator<Item = Self> {
        let exponents = [0].into_iter().chain((1..width as i32).flat_map(|k| [k, -k]));
        exponents.flat_map(move |exponent| {
            (0..SOURCE_ROUNDINGS.len()).flat_map(move |rounding| {
                [Overflow::Saturate, Overflow::Wrap].map(|overflow| Self {
                    exponent,
                    rounding,
                    overflow,
                    width,
                })
            })
        })
    }

    /// The code of a value from the tape, and whether it was out of range.
    fn code(self, bits: Sample) -> (Sample, bool) {
        let (value, round) =
            (float_of(bits) * 2f64.powi(self.exponent), SOURCE_ROUNDINGS[self.rounding].0);
        let [re, im] =
            [value.re, value.im].map(|part| limit(round(part) as i128, self.width, self.overflow));
        (Sample::new(re.0, im.0), re.1 || im.1)
    }

    fn finding(self, overflows: bool) -> Finding {
        let Self { exponent, rounding, overflow, width } = self;
        let times = if exponent == 0 { String::new() } else { format!(" times 2^{exponent}") };
        let (limited, clip) = match (overflows, overflow) {
            (false, _) => (String::new(), ""),
            (true, Overflow::Saturate) => {
                (format!(", and saturated to {width} bits"), " and give --clip")
            }
            (true, Overflow::Wrap) => (format!(", and wrapped to {width} bits"), ""),
        };
        let evidence = format!(
            "every sample of OUTPUT matches if the core got INPUT{times}, rounded {}{limited}",
            SOURCE_ROUNDINGS[rounding].1
        );
        // fwft itself can read INPUT at any scale, but it neither wraps nor rounds in another way.
        let to_match = if rounding == 0 && overflow == Overflow::Saturate {
            let verb = if exponent > 0 { "multiply" } else { "divide" };
            format!("{verb} --scale by {}{clip}", 1u64 << exponent.abs())
        } else {
            "give as INPUT the codes that the core was sent".to_owned()
        };
        let remedy =
            format!("{to_match}, or send the core those that `fwft run --save-input FILE` writes");
        match exponent {
            0 => Finding::new(Cause::Rounding, evidence, remedy),
            _ => Finding::new(Cause::Scaled, evidence, remedy).by(exponent.into()),
        }
    }
}

/// None also if INPUT cannot be read as it was the first time, which leaves the cause unknown.
pub(super) fn diagnose(case: &Case) -> Option<Finding> {
    let read_again = case.subject.unrounded_input?;
    let values = Tape::of(i64::BITS, read_again()?.map(bits_of));
    (values.len() == case.input.len()).then_some(())?;

    let finding = Source::all(case.config().width).find_map(|source| {
        let end = case.replay_tape(&values, case.subject, |bits| source.code(bits).0, identity)?;
        let overflows = values.read_from(0).any(|bits| source.code(bits).1);
        Some(source.finding(overflows).on(Side::Input).and(case.ending(end, end)))
    });
    values.check().ok().and(finding)
}
