//! Dumps of a core with block floating point. They hold its codes, or those times 2^exponent.
//!
//! Nothing in a file says which. So the dump is kept on tape and held against the model in each form
//! that it may have, and then compared in the likeliest.

use num_complex::Complex64;

use super::finding::{Cause, Finding, Side, counted};
use super::prediction::{Prediction, Subject, shifted};
use super::streams::{Comparison, Exponents, Mismatch, compare};
use super::tape::{Tape, bits_of, float_of};
use crate::error::{Error, Result};
use crate::numeric::Sample;
use crate::signal::to_float;

/// A number from a file: the nearest `f64`, and what that leaves out of a long integer.
pub(crate) type Value = [Complex64; 2];

/// The values of a dump, as the bits of their `f64`.
struct Dump {
    nearest: Tape,
    /// Empty unless the core's codes are too long for an `f64`.
    excess: Tape,
    energy: f64,
}

impl Dump {
    fn record(values: impl Iterator<Item = Result<Value>>, width: u32) -> Result<Self> {
        let (mut nearest, mut excess, mut energy) = (Tape::new(64), Tape::new(64), 0.0);
        for value in values {
            let [value, rest] = value?;
            energy += value.norm_sqr();
            nearest.push(bits_of(value));
            if width > f64::MANTISSA_DIGITS {
                excess.push(bits_of(rest));
            }
        }
        Ok(Self { nearest, excess, energy })
    }

    fn values(&self) -> impl Iterator<Item = Value> {
        let excess = self.excess.read_from(0).chain(std::iter::repeat(Sample::ZERO));
        self.nearest.read_from(0).zip(excess).map(move |pair| <[_; 2]>::from(pair).map(float_of))
    }
}

/// One way to take a dump's values.
#[derive(Clone, Copy)]
struct Form {
    is_applied: bool,
    /// The input codes that a value of 1 stands for.
    unit: f64,
}

impl Form {
    /// The nearest code to a value, in a frame with this exponent.
    fn code(self, [nearest, excess]: Value, exponent: i32) -> Sample {
        let factor = self.unit * if self.is_applied { 2f64.powi(-exponent) } else { 1.0 };
        let part = |nearest: f64, excess: f64| {
            let whole = (nearest * factor).round_ties_even();
            let rest = (nearest * factor - whole + excess * factor).round_ties_even();
            (whole as i128).saturating_add(rest as i128).clamp(i64::MIN.into(), i64::MAX.into())
                as i64
        };
        Sample::new(part(nearest.re, excess.re), part(nearest.im, excess.im))
    }

    /// A value with the exponent applied has only the 53 bits of an `f64`.
    fn matches(self, value: Value, code: Sample, exponent: i32) -> bool {
        self.code(value, exponent) == code
            || self.is_applied && value[0] * self.unit == to_float(code) * 2f64.powi(exponent)
    }
}

/// The model's output as a whole, and how well each form of the dump fits it.
struct Survey {
    /// For each form, the samples that match.
    matches: Vec<u64>,
    /// Of the codes, and of the same with their exponents applied.
    energies: [f64; 2],
    /// The lowest and the highest exponent of a frame.
    exponents: (i32, i32),
}

impl Survey {
    fn new(subject: Subject, input: &Tape, dump: &Dump, forms: &[Form]) -> Self {
        let mut model = Prediction::new(subject, 0, input.read_from(0));
        let (mut matches, mut energies, mut range) = (vec![0; forms.len()], [0.0; 2], None);
        let mut values = dump.values();
        while let Some(code) = model.next() {
            let (energy, exponent) = (to_float(code).norm_sqr(), model.exponent);
            energies = [energies[0] + energy, energies[1] + energy * 4f64.powi(exponent)];
            if code != Sample::ZERO {
                let (low, high) = range.unwrap_or((exponent, exponent));
                range = Some((exponent.min(low), exponent.max(high)));
            }
            let Some(value) = values.next().filter(|_| code != Sample::ZERO) else { continue };
            for (count, form) in matches.iter_mut().zip(forms) {
                *count += u64::from(form.matches(value, code, exponent));
            }
        }
        Self { matches, energies, exponents: range.unwrap_or_default() }
    }
}

/// Compares a dump that has no exponents beside it. `units` lists what a value of 1 may stand for.
pub(crate) fn compare_values(
    subject: Subject,
    mut input: impl Iterator<Item = Result<Sample>>,
    values: impl Iterator<Item = Result<Value>>,
    units: &[f64],
) -> Result<Comparison> {
    let mut input_tape = Tape::new(subject.arithmetic.input.width());
    input.try_for_each(|sample| sample.map(|sample| input_tape.push(sample)))?;
    let (input, dump) = (input_tape, Dump::record(values, subject.arithmetic.output.width())?);
    let forms =
        units.iter().flat_map(|&unit| [false, true].map(|is_applied| Form { is_applied, unit }));
    let forms: Vec<Form> = forms.collect();
    let survey = Survey::new(subject, &input, &dump, &forms);

    // After a slip no form matches, and then the level tells them apart.
    let misfit = |form: Form| {
        let energy = survey.energies[usize::from(form.is_applied)];
        (dump.energy * form.unit * form.unit / energy).ln().abs()
    };
    let mut ranked: Vec<(u64, Form)> = survey.matches.iter().copied().zip(forms).collect();
    ranked
        .sort_by(|one, other| other.0.cmp(&one.0).then(misfit(one.1).total_cmp(&misfit(other.1))));
    let attempt = |form: Form| -> Result<Comparison> {
        let comparison = compare_in(form, subject, &input, &dump, survey.exponents)?;
        [&input, &dump.nearest, &dump.excess].into_iter().try_for_each(Tape::check)?;
        Ok(comparison)
    };
    let is_explained = |comparison: &Comparison| {
        comparison.failure.as_ref().is_none_or(|(_, finding)| finding.cause != Cause::Unknown)
    };
    let likeliest = attempt(ranked[0].1)?;
    if !is_explained(&likeliest) {
        for &(_, form) in &ranked[1..] {
            let other = attempt(form)?;
            if is_explained(&other) {
                return Ok(other);
            }
        }
    }
    Ok(likeliest)
}

fn compare_in(
    form: Form,
    subject: Subject,
    input: &Tape,
    dump: &Dump,
    (lowest, highest): (i32, i32),
) -> Result<Comparison> {
    let inputs = || input.read_from(0).map(Ok);
    if !form.is_applied {
        let codes = dump.values().map(|value| Ok(form.code(value, 0)));
        let comparison = compare(subject, inputs(), codes)?;
        return Ok(Comparison { exponents: Some(Exponents::Absent), ..comparison });
    }
    // A slip moves samples into frames with other exponents, so all are put on one scale. It has
    // room for a dump that is some bits finer or larger than the model's output.
    const SPARE_BITS: i32 = 4;
    let top = highest + subject.arithmetic.output.width() as i32;
    let common = (lowest - SPARE_BITS).max(top + SPARE_BITS - i64::BITS as i32);

    // Whether a sample matches is decided on its frame's own scale, where no bit is lost.
    let (mut model, mut first) = (Prediction::new(subject, 0, input.read_from(0)), None);
    let on_common_scale = dump.values().map(|value| {
        let (code, mut found) = (model.next(), form.code(value, common));
        let expected = code.map(|code| shifted(code, model.exponent - common));
        if let Some(code) = code.filter(|&code| form.matches(value, code, model.exponent)) {
            return Ok(shifted(code, model.exponent - common));
        }
        first.get_or_insert(form.code(value, model.exponent));
        found.re ^= i64::from(expected == Some(found));
        Ok(found)
    });
    let scaled = Subject { common_exponent: Some(common), ..subject };
    let mut comparison = compare(scaled, inputs(), on_common_scale)?;
    if let Some((mismatch, finding)) = &mut comparison.failure {
        // A fault at the input can give a frame a finer LSB than the model's, and matching on the
        // model's scale has then cost the dump bits that the diagnosis needs.
        if finding.cause == Cause::Unknown {
            let unchanged = dump.values().map(|value| Ok(form.code(value, common)));
            let second = compare(scaled, inputs(), unchanged)?.failure.map(|(_, second)| second);
            if let Some(second) = second.filter(|second| second.cause != Cause::Unknown) {
                *finding = second;
            }
        }
        let expected =
            Prediction::new(subject, 0, input.read_from(0)).nth(mismatch.sample as usize);
        [mismatch.expected, mismatch.found] =
            [expected, first].map(|code| code.map(|code| [code.re, code.im]));
    }
    Ok(Comparison { exponents: Some(Exponents::Applied), ..comparison })
}

impl Comparison {
    /// Also holds the exponents from beside a dump of codes against the model's. `found` has one for
    /// each frame or for each sample. A fault in the codes comes first.
    pub(crate) fn check_exponents(&mut self, subject: Subject, found: &[i8]) -> Result<()> {
        self.exponents = Some(Exponents::Beside);
        if self.failure.is_some() {
            return Ok(());
        }
        let framing = &subject.cycle.output;
        let (frames, count) = (framing.frame_at(self.dump_samples), found.len() as u64);
        if count != frames && count != self.dump_samples {
            return Err(Error::input(
                format!(
                    "there are {}, but OUTPUT has {} of {} in all",
                    counted(count, "exponent"),
                    counted(frames, "frame"),
                    counted(self.dump_samples, "sample")
                ),
                "give one exponent for each frame, or one for each sample, from the same run",
            ));
        }
        let mut wrong = (0..frames).flat_map(|frame| {
            let expected = self.model_exponents[frame as usize];
            let with_exponent = move |sample: u64| {
                (sample, expected, found[if count == frames { frame } else { sample } as usize])
            };
            framing.span(frame).map(with_exponent).filter(|(_, expected, found)| expected != found)
        });
        let Some((sample, expected, found)) = wrong.next() else { return Ok(()) };
        let (frame, mismatches) = (framing.frame_at(sample), 1 + wrong.count() as u64);
        let evidence = format!(
            "every code of OUTPUT matches, but frame {frame} has the exponent {found} where the \
             model gives {expected}"
        );
        let remedy = "take each frame's exponent from m_axis_tuser on a beat of that frame, at the \
                      bits that the datasheet gives, as two's complement";
        let finding = Finding::new(Cause::Scaled, evidence, remedy).on(Side::Output);
        let mismatch = Mismatch {
            sample,
            frame,
            position: framing.position(sample),
            expected: None,
            found: None,
            exponents: Some([expected, found]),
        };
        self.mismatches = mismatches;
        self.failure = Some((mismatch, finding.by(i64::from(found) - i64::from(expected))));
        Ok(())
    }
}
