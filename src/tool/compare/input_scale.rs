//! A source that made other codes of INPUT than fwft does: at another scale, or with another
//! rounding.

use std::convert::identity;

use num_complex::Complex64;

use super::case::Case;
use super::finding::{Cause, Finding, Side};
use super::tape::{Tape, bits_of, float_of};
use crate::config::Overflow;
use crate::numeric::{Sample, limit};
use crate::tool::signal::to_float;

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
    /// The likeliest first. Slack hides how a source that scales has rounded.
    fn all(case: &Case) -> impl Iterator<Item = Self> {
        let (width, is_exact) = (case.config().width, case.slack == 0.0);
        let exponents = [0].into_iter().chain((1..width as i32).flat_map(|k| [k, -k]));
        exponents.flat_map(move |exponent| {
            let roundings = if is_exact || exponent == 0 { SOURCE_ROUNDINGS.len() } else { 1 };
            (0..roundings).flat_map(move |rounding| {
                [Overflow::Saturate, Overflow::Wrap].map(|overflow| Self {
                    exponent,
                    rounding,
                    overflow,
                    width,
                })
            })
        })
    }

    /// The code of a value, and whether it was out of range.
    fn code(self, value: Complex64) -> (Sample, bool) {
        let (value, round) = (value * 2f64.powi(self.exponent), SOURCE_ROUNDINGS[self.rounding].0);
        let [re, im] =
            [value.re, value.im].map(|part| limit(round(part) as i128, self.width, self.overflow));
        (Sample::new(re.0, im.0), re.1 || im.1)
    }

    fn finding(self, rounds: bool, overflows: bool) -> Finding {
        let Self { exponent, rounding, overflow, width } = self;
        let times = if exponent == 0 { String::new() } else { format!(" times 2^{exponent}") };
        let (limited, clip) = match (overflows, overflow) {
            (false, _) => (String::new(), ""),
            (true, Overflow::Saturate) => {
                (format!(", and saturated to {width} bits"), " and give --clip")
            }
            (true, Overflow::Wrap) => (format!(", and wrapped to {width} bits"), ""),
        };
        let rounded = if rounds {
            format!(", rounded {}", SOURCE_ROUNDINGS[rounding].1)
        } else {
            String::new()
        };
        let evidence = format!(
            "every sample of OUTPUT matches if the core got INPUT{times}{rounded}{limited}"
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
            _ => {
                let remedy = format!(
                    "{remedy}; the core takes each component in the low {width} bits of its field, \
                     so check how the source aligns its samples"
                );
                Finding::new(Cause::Scaled, evidence, remedy).by(exponent.into())
            }
        }
    }
}

/// The source started from the codes that the model got.
pub(super) fn of_codes(case: &Case) -> Option<Finding> {
    // Codes that are scaled down cannot overflow, and those that are scaled up need no rounding.
    let sources = Source::all(case).filter(|source| match source.exponent {
        ..0 => source.overflow == Overflow::Saturate,
        0 => false,
        1.. => source.rounding == 0,
    });
    find_source(case, &case.input, to_float, sources)
}

/// The source started from INPUT's values. The codes have lost the bits that would show this, so
/// INPUT is read again. If it cannot be read as it was the first time, the cause stays unknown.
pub(super) fn of_values(case: &Case) -> Option<Finding> {
    let read_again = case.subject.unrounded_input?;
    let values = Tape::of(i64::BITS, read_again()?.map(bits_of));
    (values.len() == case.input.len()).then_some(())?;
    let finding = find_source(case, &values, float_of, Source::all(case));
    values.check().ok().and(finding)
}

/// `value` gives the number that a sample of the tape `input` stands for.
fn find_source(
    case: &Case,
    input: &Tape,
    value: fn(Sample) -> Complex64,
    mut sources: impl Iterator<Item = Source>,
) -> Option<Finding> {
    sources.find_map(|source| {
        let fit =
            case.replay_tape(input, case.subject, |kept| source.code(value(kept)).0, identity)?;
        let values = || input.read_from(0).map(value);
        let mut scaled = values().map(|value| value * 2f64.powi(source.exponent));
        let rounds = scaled.any(|value| value.re.fract() != 0.0 || value.im.fract() != 0.0);
        let finding = source.finding(rounds, values().any(|value| source.code(value).1));
        Some(finding.on(Side::Input).within(&fit).and(case.ending_of(&fit)))
    })
}
