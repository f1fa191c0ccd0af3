//! The pass that compares a dump with the model's output.

use num_complex::Complex64;
use serde::Serialize;

use super::case::Case;
use super::diagnosis::diagnose;
use super::finding::{Cause, Finding};
use super::nearness::{Distance, Fit, difference, size};
use super::prediction::{Prediction, Subject, shifted};
use super::tape::Tape;
use crate::error::{Error, Result};
use crate::numeric::Sample;
use crate::tool::samples::Units;
use crate::tool::signal::to_float;

#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub input_samples: u64,
    /// Without the output of a partial input frame, if the dump ends just before it.
    pub expected_samples: u64,
    pub dump_samples: u64,
    /// The samples that differ by more than is allowed, or that only one side has.
    pub mismatches: u64,
    /// Over the samples that both sides have.
    pub distance: Distance,
    /// Whether the dump has nothing for a last, partial input frame, which is no mismatch.
    pub omits_partial_frame: bool,
    /// Whether the dump has values that lie between two codes.
    pub has_fractions: bool,
    /// What the dump's values were taken to be, if its file leaves that open.
    pub guessed_units: Option<Units>,
    /// None unless the core has block floating point.
    pub exponents: Option<Exponents>,
    /// For such a core, that of each frame.
    pub(super) model_exponents: Vec<i8>,
    /// None if the dump matches.
    pub failure: Option<(Mismatch, Finding)>,
}

impl Comparison {
    /// None for a match.
    pub fn cause(&self) -> Option<Cause> {
        self.failure.as_ref().map(|(_, finding)| finding.cause)
    }
}

/// What a dump shows of the exponents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Exponents {
    /// It has codes alone.
    Absent,
    Applied,
    Beside,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Mismatch {
    pub sample: u64,
    pub frame: u64,
    /// In the frame, as the port carries it.
    pub position: u64,
    /// I and Q, or none if that stream has ended.
    pub expected: Option<[i64; 2]>,
    pub found: Option<[i64; 2]>,
    /// What a value between two codes has beyond `found`.
    #[serde(skip)]
    pub fraction: [f64; 2],
    /// The exponent that was expected and the one found, in place of those two if only it differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exponents: Option<[i8; 2]>,
}

/// A sample of the dump: the nearest code, and the LSBs that its value has beyond that.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub code: Sample,
    pub fraction: Complex64,
}

impl From<Sample> for Found {
    fn from(code: Sample) -> Self {
        Self { code, fraction: Complex64::ZERO }
    }
}

/// The samples that fail some test.
#[derive(Default)]
struct Tally {
    count: u64,
    first: Option<Mismatch>,
}

impl Tally {
    fn add(&mut self, mismatch: impl FnOnce() -> Mismatch) {
        self.count += 1;
        self.first.get_or_insert_with(mismatch);
    }
}

/// Compares a dump of codes with the model's output for `input`, whose samples must fit the core.
pub(crate) fn compare(
    subject: Subject,
    input: impl Iterator<Item = Result<Sample>>,
    dump: impl Iterator<Item = Result<Sample>>,
) -> Result<Comparison> {
    compare_as(subject, input, dump, |code, _, _| code.into())
}

/// The same for a dump of anything. `read` gets one of its samples, the code that is expected if
/// there is one, and the exponent of the LSB that it is to count in.
pub(super) fn compare_as<T: Copy>(
    subject: Subject,
    input: impl Iterator<Item = Result<Sample>>,
    dump: impl Iterator<Item = Result<T>>,
    read: impl Fn(T, Option<Sample>, i32) -> Found,
) -> Result<Comparison> {
    let (config, framing) = (&subject.arithmetic.config, &subject.cycle.output);
    // Up to its first inexact sample the dump is the model's output, so only its rest is kept.
    let (mut input_tape, mut rest) = (Tape::new(config.width), Tape::new(i64::BITS));
    let (mut input_error, mut dump) = (None::<Error>, dump.fuse());
    let input = input.map_while(|read| read.map_err(|error| input_error = Some(error)).ok()).fuse();
    // A match is decided on each frame's own scale, where no bit is lost.
    let in_codes = Subject { common_exponent: None, ..subject };
    let mut model = Prediction::new(in_codes, 0, input.inspect(|&sample| input_tape.push(sample)));
    let (mut model_exponents, mut weight) = (Vec::new(), 1.0);

    let (mut expected_samples, mut dump_samples, mut has_fractions) = (0, 0, false);
    let (mut distance, mut inexact, mut refused) = <(Distance, Tally, Tally)>::default();
    for sample in 0.. {
        let (expected, dumped) = (model.next(), dump.next().transpose()?);
        if config.has_block_scaling() && model.has_started_frame() {
            model_exponents.push(model.exponent as i8);
            weight = 4f64.powi(model.exponent);
        }
        let found = dumped.map(|dumped| read(dumped, expected, model.exponent));
        let (is_exact, is_admitted) = match (expected, found) {
            (None, None) => break,
            (Some(expected), Some(Found { code, fraction })) => {
                let error = difference(code, expected) + fraction;
                distance.add(to_float(expected), error, weight);
                has_fractions |= fraction != Complex64::ZERO;
                (error == Complex64::ZERO, subject.allowance.admits(size(error), code == expected))
            }
            _ => (false, false),
        };
        let mismatch = || Mismatch {
            sample,
            frame: framing.frame_at(sample),
            position: framing.position(sample),
            expected: expected.map(|code| [code.re, code.im]),
            found: found.map(|Found { code, .. }| [code.re, code.im]),
            fraction: found.map_or([0.0; 2], |Found { fraction, .. }| [fraction.re, fraction.im]),
            exponents: None,
        };
        if !is_exact {
            inexact.add(mismatch);
        }
        if !is_admitted {
            refused.add(mismatch);
        }
        expected_samples += u64::from(expected.is_some());
        dump_samples += u64::from(found.is_some());
        if let Some((dumped, found)) = dumped.zip(found).filter(|_| inexact.count > 0) {
            rest.push(match subject.common_exponent {
                None => found.code,
                Some(common) if is_exact => shifted(found.code, model.exponent - common),
                Some(common) => read(dumped, None, common).code,
            });
        }
    }
    drop(model);
    input_error.map_or(Ok(()), Err)?;

    let input_samples = input_tape.len();
    let unpadded = framing.start(subject.cycle.input.frame_at(input_samples));
    let omits_partial_frame = dump_samples == unpadded && (1..expected_samples).contains(&unpadded);
    // An SQNR is no one sample's fault, so then every sample with an error counts.
    let lacks_sqnr = subject.allowance.min_sqnr_db.is_some_and(|least| distance.sqnr_db() < least);
    let is_only_sqnr = lacks_sqnr && refused.count == expected_samples.abs_diff(dump_samples);
    let exact_samples = dump_samples - rest.len();
    let Tally { count: mut mismatches, first } = if is_only_sqnr { inexact } else { refused };
    if omits_partial_frame {
        (expected_samples, mismatches) = (unpadded, mismatches - (expected_samples - unpadded));
    }
    let failure = first.filter(|_| mismatches > 0).map(|mismatch| -> Result<_> {
        if !subject.seeks_cause {
            return Ok((mismatch, Finding::new(Cause::Unknown, "", "")));
        }
        let (input, exponents) = (input_tape, &model_exponents[..]);
        let output = Prediction::new(subject, 0, input.read_from(0));
        let model = Tape::of(subject.output_width(), output);
        let dump = Tape::of(i64::BITS, model.read(0..exact_samples).chain(rest.read_from(0)));
        rest.check()?;
        drop(rest);
        let (slack, first, as_it_is) = (0.0, 0, Fit::default());
        let mut case =
            Case { subject, input, model, exponents, dump, unpadded, slack, first, as_it_is };
        let finding = diagnose(&mut case, distance);
        [&case.input, &case.model, &case.dump].into_iter().try_for_each(Tape::check)?;
        Ok((mismatch, finding))
    });
    Ok(Comparison {
        failure: failure.transpose()?,
        input_samples,
        expected_samples,
        dump_samples,
        mismatches,
        distance,
        omits_partial_frame,
        has_fractions,
        guessed_units: None,
        exponents: config.has_block_scaling().then_some(match subject.common_exponent {
            Some(_) => Exponents::Applied,
            None => Exponents::Absent,
        }),
        model_exponents,
    })
}
