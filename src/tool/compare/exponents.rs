//! Dumps of block floating point that have the exponents beside the codes.

use super::finding::{Cause, Finding, Side, counted};
use super::nearness::difference;
use super::prediction::Subject;
use super::streams::{Comparison, Exponents, Mismatch, compare};
use super::tape::Tape;
use super::values::Form;
use crate::error::{Error, Result};
use crate::numeric::Sample;
use crate::tool::signal::to_float;

/// `found` has an exponent for each frame or for each sample.
///
/// Another core may give the same values with other exponents. So the error is that of the values,
/// and only a match without an allowance needs the model's own exponents.
pub(crate) fn compare_with_exponents(
    subject: Subject,
    input: impl Iterator<Item = Result<Sample>>,
    codes: impl Iterator<Item = Result<Sample>>,
    found: &[i8],
) -> Result<Comparison> {
    let input = Tape::try_of(subject.arithmetic.input.width(), input)?;
    let codes = Tape::try_of(i64::BITS, codes)?;
    let comparison = compare_tapes(subject, &input, &codes, found);
    [&input, &codes].into_iter().try_for_each(Tape::check)?;
    Ok(Comparison { exponents: Some(Exponents::Beside), ..comparison? })
}

fn compare_tapes(subject: Subject, input: &Tape, codes: &Tape, found: &[i8]) -> Result<Comparison> {
    let (framing, inputs) = (&subject.cycle.output, || input.read_from(0).map(Ok));
    let of_codes = compare(subject, inputs(), codes.read_from(0).map(Ok))?;
    let (frames, count) = (framing.frame_at(codes.len()), found.len() as u64);
    let is_by_frame = count == frames && framing.position(codes.len()) == 0;
    if !is_by_frame && count != codes.len() {
        // A fault in the codes comes first, as it may be why the counts differ.
        let fault = format!(
            "there are {}, but OUTPUT has {} of {} in all",
            counted(count, "exponent"),
            counted(frames, "frame"),
            counted(codes.len(), "sample")
        );
        let remedy = "give one exponent for each frame, or one for each sample, from the same run";
        return if of_codes.failure.is_some() {
            Ok(of_codes)
        } else {
            Err(Error::input(fault, remedy))
        };
    }
    let exponent_at =
        |sample: u64| found[if is_by_frame { framing.frame_at(sample) } else { sample } as usize];
    let model = &of_codes.model_exponents;
    let mut wrong = (0..codes.len().min(of_codes.expected_samples))
        .map(|sample| (sample, [model[framing.frame_at(sample) as usize], exponent_at(sample)]))
        .filter(|(_, [expected, found])| expected != found);
    let Some((sample, exponents)) = wrong.next() else { return Ok(of_codes) };
    let wrong_samples = 1 + wrong.count() as u64;

    let values = codes.read_from(0).zip(0..).map(|(code, sample)| {
        let nearest = to_float(code);
        let excess = difference(code, Sample::new(nearest.re as i64, nearest.im as i64));
        Ok([nearest, excess].map(|part| part * 2f64.powi(exponent_at(sample).into())))
    });
    let [low, high] = [model.iter().min(), model.iter().max()].map(|end| *end.unwrap_or(&0));
    let form = Form { is_applied: true, unit: 1.0 };
    let of_values = form.compare(subject, inputs(), values, &(low.into()..=high.into()))?;

    let is_allowed = subject.allowance.is_given();
    if is_allowed && of_values.failure.is_none() {
        return Ok(of_values);
    }
    let mut result = Comparison { distance: of_values.distance, ..of_codes };
    let Some((_, finding)) = &mut result.failure else {
        let failure = Some(wrong_exponent(subject, sample, exponents, of_codes.distance.largest));
        return Ok(Comparison { mismatches: wrong_samples, failure, ..result });
    };
    // Where the exponents differ, codes that differ by a power of two are no fault of their own.
    if matches!(finding.cause, Cause::Unknown | Cause::Scaled | Cause::Rounding) {
        match &of_values.failure {
            Some((_, of_values)) => *finding = of_values.clone(),
            None => *finding = other_exponents(subject, sample, exponents),
        }
    }
    if let Some(((mismatch, _), (first, _))) = result.failure.as_mut().zip(of_values.failure)
        && is_allowed
    {
        (*mismatch, result.mismatches) = (first, of_values.mismatches);
    }
    Ok(result)
}

fn which(subject: Subject, sample: u64, [expected, found]: [i8; 2]) -> String {
    let frame = subject.cycle.output.frame_at(sample);
    format!("frame {frame} has the exponent {found} where the model gives {expected}")
}

/// The codes match, with an error of up to `residual` LSBs.
fn wrong_exponent(
    subject: Subject,
    sample: u64,
    exponents: [i8; 2],
    residual: f64,
) -> (Mismatch, Finding) {
    let remedy = "take each frame's exponent from m_axis_tuser on a beat of that frame, at the \
                  bits that the datasheet gives, as two's complement";
    let evidence =
        format!("every code of OUTPUT matches, but {}", which(subject, sample, exponents));
    let finding =
        Finding { residual: Some(residual), ..Finding::new(Cause::Scaled, evidence, remedy) };
    let mismatch = Mismatch {
        sample,
        frame: subject.cycle.output.frame_at(sample),
        position: subject.cycle.output.position(sample),
        expected: None,
        found: None,
        fraction: [0.0; 2],
        exponents: Some(exponents),
    };
    (mismatch, finding.on(Side::Output).by(i64::from(exponents[1]) - i64::from(exponents[0])))
}

/// The values match, though codes and exponents do not.
fn other_exponents(subject: Subject, sample: u64, exponents: [i8; 2]) -> Finding {
    let evidence = format!(
        "OUTPUT's codes times 2^exponent round to the model's, but {}",
        which(subject, sample, exponents)
    );
    let remedy = "check the core's --output-width; with --tolerance or --min-sqnr, only the \
                  values count";
    Finding::new(Cause::Scaled, evidence, remedy)
        .by(i64::from(exponents[0]) - i64::from(exponents[1]))
}
