//! The pass that compares a dump with the model's output, and the order in which causes are tried.

use serde::Serialize;

use super::case::Case;
use super::finding::Finding;
use super::prediction::{Prediction, Subject};
use super::tape::Tape;
use super::{input_codes, input_slips, offset, output_slips, scaling, symptoms, variants};
use crate::error::{Error, Result};
use crate::numeric::Sample;

#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub input_samples: u64,
    /// Without the output of a partial input frame, if the dump ends just before it.
    pub expected_samples: u64,
    pub dump_samples: u64,
    /// The samples that differ, or that only one side has.
    pub mismatches: u64,
    /// Whether the dump has nothing for a last, partial input frame, which is no mismatch.
    pub omits_partial_frame: bool,
    /// None unless the core has block floating point.
    pub exponents: Option<Exponents>,
    /// For such a core, that of each frame.
    pub(super) model_exponents: Vec<i8>,
    /// None if the dump matches.
    pub failure: Option<(Mismatch, Finding)>,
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
    /// The exponent that was expected and the one found, in place of those two if only it differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exponents: Option<[i8; 2]>,
}

/// Compares `dump` with the model's output for `input`, whose samples must fit the core.
pub(crate) fn compare(
    subject: Subject,
    input: impl Iterator<Item = Result<Sample>>,
    dump: impl Iterator<Item = Result<Sample>>,
) -> Result<Comparison> {
    let (config, framing) = (&subject.arithmetic.config, &subject.cycle.output);
    // Up to the first mismatch the dump is the model's output, so only its rest needs keeping.
    let (mut input_tape, mut rest) = (Tape::new(config.width), Tape::new(i64::BITS));
    let (mut input_error, mut dump) = (None::<Error>, dump.fuse());
    let input = input.map_while(|read| read.map_err(|error| input_error = Some(error)).ok()).fuse();
    let mut model = Prediction::new(subject, 0, input.inspect(|&sample| input_tape.push(sample)));
    let mut model_exponents = Vec::new();

    let (mut expected_samples, mut dump_samples, mut mismatches, mut first) = (0, 0, 0, None);
    for sample in 0.. {
        let (expected, found) = (model.next(), dump.next().transpose()?);
        if config.has_block_scaling() && model.has_started_frame() {
            model_exponents.push(model.exponent as i8);
        }
        if expected != found {
            mismatches += 1;
            let parts = |sample: Option<Sample>| sample.map(|sample| [sample.re, sample.im]);
            first.get_or_insert_with(|| Mismatch {
                sample,
                frame: framing.frame_at(sample),
                position: framing.position(sample),
                expected: parts(expected),
                found: parts(found),
                exponents: None,
            });
        } else if expected.is_none() {
            break;
        }
        expected_samples += u64::from(expected.is_some());
        dump_samples += u64::from(found.is_some());
        if let (Some(_), Some(found)) = (&first, found) {
            rest.push(found);
        }
    }
    drop(model);
    input_error.map_or(Ok(()), Err)?;

    let input_samples = input_tape.len();
    let unpadded = framing.start(subject.cycle.input.frame_at(input_samples));
    let omits_partial_frame = dump_samples == unpadded && (1..expected_samples).contains(&unpadded);
    if omits_partial_frame {
        (expected_samples, mismatches) = (unpadded, mismatches - (expected_samples - unpadded));
    }
    let failure = first.filter(|_| mismatches > 0).map(|mismatch| -> Result<_> {
        let (first, input) = (mismatch.sample, input_tape);
        let output = Prediction::new(subject, 0, input.read_from(0));
        let model = Tape::of(subject.output_width(), output);
        let dump = Tape::of(i64::BITS, model.read(0..first).chain(rest.read_from(0)));
        rest.check()?;
        drop(rest);
        let case = Case { subject, input, model, dump, first, unpadded };
        let finding = diagnose(&case);
        [&case.input, &case.model, &case.dump].into_iter().try_for_each(Tape::check)?;
        Ok((mismatch, finding))
    });
    Ok(Comparison {
        input_samples,
        expected_samples,
        dump_samples,
        mismatches,
        omits_partial_frame,
        exponents: None,
        model_exponents,
        failure: failure.transpose()?,
    })
}

fn diagnose(case: &Case) -> Finding {
    if case.first == case.dump.len() {
        return symptoms::short(case);
    } else if case.first == case.model.len() {
        let found = output_slips::repeated(case).or_else(|| input_slips::diagnose(case));
        return found.unwrap_or_else(|| symptoms::long(case));
    } else if case.dump.is_silent(0..u64::MAX) {
        return symptoms::silent(case);
    }
    // Where two causes fit, the earlier one is the more specific: frames that are missing at the
    // start are also an offset, and an early dump has also dropped its first beats.
    let causes = [
        variants::diagnose,
        scaling::diagnose,
        output_slips::missing,
        output_slips::repeated,
        offset::diagnose,
        output_slips::dropped,
        input_slips::diagnose,
        scaling::by_frame,
        input_codes::diagnose,
    ];
    causes.iter().find_map(|test| test(case)).unwrap_or_else(|| symptoms::unexplained(case))
}
