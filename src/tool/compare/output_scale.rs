//! A dump that is the model's output times some factor.

use std::ops::Range;

use super::case::Case;
use super::finding::{Cause, Finding, Side, counted};
use super::nearness::{Expected, Fit, TELLING_DB, size};
use super::prediction::shifted;
use crate::config::Overflow;
use crate::numeric::{Sample, limit};
use crate::tool::signal::to_float;

/// With no component this large, an error of one LSB would let any two signals agree.
const TELLING_PEAK: f64 = 4.0;

const APPLY_EXPONENT: &str = "multiply each frame's codes by 2^exponent, with the exponent from a \
                              beat of that frame, as two's complement";
const COARSER_LSB: &str = " of the coarser scale";

/// How the samples `range` of the dump follow the model's, once `align` has put each pair on one
/// scale. Scaling rounds, so each may be up to one LSB further off than the slack.
fn fit(
    case: &Case,
    range: Range<u64>,
    align: impl Fn(Expected, Sample) -> (Expected, Sample),
) -> Option<Fit> {
    let mut fit = Fit::default();
    for (expected, found) in case.model_from(range.start).zip(case.dump.read(range)) {
        let (expected, found) = align(expected, found);
        let is_near = size(expected.error(found)) < case.slack + 1.0;
        is_near.then(|| fit.add(expected, found, case.slack))?;
    }
    Some(fit)
}

/// The same for the whole dump, if that explains it.
fn explaining_fit(
    case: &Case,
    align: impl Fn(Expected, Sample) -> (Expected, Sample),
) -> Option<Fit> {
    fit(case, case.first..u64::MAX, &align)?;
    fit(case, 0..u64::MAX, &align).filter(|fit| {
        let is_telling = fit.distance.largest == 0.0 || fit.peak >= TELLING_PEAK;
        is_telling && case.is_covered_by(fit.samples) && case.is_explained_by(fit)
    })
}

/// For a dump that is 2^`exponent` times the model's: the finer scale, with the coarser one's LSB.
fn aligned(exponent: i32, expected: Expected, found: Sample) -> (Expected, Sample) {
    let sample = shifted(expected.sample, exponent.max(0));
    let lsb = expected.lsb * 2f64.powi(exponent.abs());
    (Expected { sample, lsb }, shifted(found, (-exponent).max(0)))
}

pub(super) fn by_power_of_two(case: &Case) -> Option<Finding> {
    // Smaller shifts first, as several large ones can saturate a signal alike.
    (1..i64::BITS as i32).flat_map(|k| [k, -k]).find_map(|exponent| by_shift(case, exponent))
}

fn by_shift(case: &Case, exponent: i32) -> Option<Finding> {
    let (shift, width) = (exponent.unsigned_abs(), case.subject.output_width());
    let whole = explaining_fit(case, |expected, found| aligned(exponent, expected, found));
    let limited = || {
        let modes = [(Overflow::Saturate, "saturated"), (Overflow::Wrap, "wrapped")];
        modes.into_iter().filter(|_| exponent > 0).find_map(|(overflow, word)| {
            let part = |code: i64| limit(i128::from(code) << shift, width, overflow).0;
            let fit = explaining_fit(case, |Expected { sample, lsb }, found| {
                let sample = Sample::new(part(sample.re), part(sample.im));
                (Expected { sample, lsb: lsb * 2f64.powi(exponent) }, found)
            })?;
            // Little is left of a signal that has lost its top bits, so rounding could hide it.
            let is_telling = fit.distance.largest == 0.0 || case.slack > 0.0;
            is_telling.then(|| (fit, format!(", {word} to {width} bits")))
        })
    };
    let (fit, how) = whole.map(|fit| (fit, String::new())).or_else(limited)?;
    let evidence = format!("every sample of OUTPUT is the model's times 2^{exponent}{how}");
    let remedy = format!(
        "each component of the output is {width} bits ({}), and OUTPUT has its LSB {} too {}: \
         check which bits are recorded, and the core's --output-width and --guard-bits; if that \
         scale is meant, {} --output-scale by {}",
        case.subject.arithmetic.output,
        counted(shift.into(), "bit"),
        if exponent > 0 { "low" } else { "high" },
        if exponent > 0 { "divide" } else { "multiply" },
        1u64 << shift,
    );
    let remedy = case.subject.common_exponent.map_or(remedy, |_| APPLY_EXPONENT.to_owned());
    let finding = Finding::new(Cause::Scaled, evidence, remedy).by(exponent.into());
    let finding = finding.within_lsbs(&fit, COARSER_LSB).and(case.ending_of(&fit));
    // The transform is linear, so only its low bits show at which port a factor lies.
    Some(if case.slack == 0.0 {
        finding.on(Side::Output)
    } else {
        finding.and(["that factor at the input would give about the same".to_owned()])
    })
}

/// With block floating point: a power of two for each frame, as wrong exponents give.
pub(super) fn by_frame(case: &Case) -> Option<Finding> {
    case.config().has_block_scaling().then_some(())?;
    let frames = case.frames().frame_at(case.dump.len().min(case.model.len()));
    let first_frame = case.frames().frame_at(case.first);
    let (mut whole, mut first_wrong) = (case.lead(case.frames().start(first_frame)), None);
    for frame in first_frame..frames {
        let span = case.frames().span(frame);
        let [model, dump] = [&case.model, &case.dump]
            .map(|tape| tape.read(span.clone()).map(|code| to_float(code).norm_sqr()).sum::<f64>());
        let bits =
            if model * dump > 0.0 { ((dump / model).log2() / 2.0).round() as i32 } else { 0 };
        let fit = fit(case, span, |expected, found| aligned(bits, expected, found))?;
        // On a scale that is coarse enough, any frame is near to any other.
        (bits == 0 || fit.distance.sqnr_db() >= TELLING_DB).then_some(())?;
        whole = whole.then(fit);
        first_wrong = first_wrong.or((bits != 0).then_some((frame, bits)));
    }
    let (frame, bits) = first_wrong?;
    (case.is_covered_by(whole.samples) && case.is_explained_by(&whole)).then_some(())?;
    let evidence = format!(
        "every frame of OUTPUT is the model's times a power of two, which for frame {frame} is \
         2^{bits}"
    );
    let finding = Finding::new(Cause::Scaled, evidence, APPLY_EXPONENT).on(Side::Output);
    Some(finding.by(bits.into()).within_lsbs(&whole, COARSER_LSB).and(case.ending_of(&whole)))
}

/// A model that divides by √N is an odd power of √2 away if log2 N is odd. No convention
/// accounts for any other factor, so that is only a symptom.
pub(super) fn by_any_factor(case: &Case) -> Option<Finding> {
    // Only the test of a near cause guards against a factor that is chosen to fit.
    (case.slack > 0.0).then_some(())?;
    let (mut product, mut energy) = (0.0, 0.0);
    for (expected, found) in case.model.read_from(0).zip(case.dump.read_from(0)) {
        product += (to_float(expected).conj() * to_float(found)).re;
        energy += to_float(expected).norm_sqr();
    }
    let best = Some(product / energy).filter(|factor| factor.is_normal())?;
    let halves = 2.0 * best.abs().log2().floor() + 1.0;
    let candidates = [
        ((halves / 2.0).exp2(), Cause::Scaled, format!("√2 × 2^{}", (halves - 1.0) / 2.0)),
        (best, Cause::Unknown, format!("{}", best as f32)),
    ];
    candidates.into_iter().find_map(|(factor, cause, words)| {
        let fit = explaining_fit(case, |Expected { sample, lsb }, found| {
            let scaled = to_float(sample) * factor;
            let sample = Sample::new(scaled.re.round() as i64, scaled.im.round() as i64);
            (Expected { sample, lsb: lsb * factor.abs().max(1.0) }, found)
        })?;
        let evidence = format!("every sample of OUTPUT is the model's times {words}");
        let remedy = format!(
            "check the gain of whatever made OUTPUT against the one that `fwft info` gives; if \
             that scale is meant, multiply --output-scale by {}",
            (1.0 / factor) as f32
        );
        let finding = Finding::new(cause, evidence, remedy).within_lsbs(&fit, COARSER_LSB);
        Some(finding.and(case.ending_of(&fit)))
    })
}
