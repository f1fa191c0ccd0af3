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
const SOURCE_ROUNDINGS: [SourceRounding; 5] = [
    (f64::round_ties_even, "to the nearest code, with ties to even"),
    (f64::floor, "down, as dropping low bits does"),
    (f64::trunc, "towards zero, as a cast to an integer does"),
    (f64::round, "to the nearest code, with ties away from zero"),
    (|value| (value + 0.5).floor(), "to the nearest code, with ties upwards"),
];

const SAVE_INPUT: &str = "`fwft run --save-input FILE` writes the codes that fwft makes of INPUT";

pub(super) fn diagnose(case: &Case) -> Option<Finding> {
    let values = case.subject.unrounded_input?()?;
    let values = Tape::of(i64::BITS, values.map(bits_of));
    (values.len() == case.input.len()).then_some(())?;

    let width = case.config().width;
    let exponents = [0].into_iter().chain((1..width as i32).flat_map(|k| [k, -k]));
    let mut sources = exponents.flat_map(|k| SOURCE_ROUNDINGS.map(|rounding| (k, rounding)));
    let finding = sources.find_map(|(exponent, (round, how))| {
        let factor = 2f64.powi(exponent);
        let code = |part: f64| limit(round(part * factor) as i128, width, Overflow::Saturate).0;
        let at_input = |bits: Sample| Sample::new(code(float_of(bits).re), code(float_of(bits).im));
        let end = case.replay_tape(&values, case.subject, at_input, identity)?;
        Some(finding(exponent, how).on(Side::Input).and(case.ending(end, end)))
    });
    values.check().ok().and(finding)
}

fn finding(exponent: i32, how: &str) -> Finding {
    let evidence = |what| format!("every sample of OUTPUT matches if the core got {what} {how}");
    if exponent == 0 {
        let remedy = format!(
            "give as INPUT the codes that the core was sent, or send it fwft's: {SAVE_INPUT}"
        );
        return Finding::new(Cause::Rounding, evidence("INPUT rounded".to_owned()), remedy);
    }
    let remedy = format!(
        "multiply the --scale that INPUT is read with by 2^{exponent}, or correct the source; \
         {SAVE_INPUT}"
    );
    Finding::new(Cause::Scaled, evidence(format!("INPUT times 2^{exponent}, rounded")), remedy)
        .by(exponent.into())
}
