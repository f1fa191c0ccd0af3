//! Dumps of numbers that need not be codes: fractions of full scale, the results of a
//! floating-point model, or the codes of block floating point times 2^exponent.
//!
//! A file may not say which. The dump is then kept on tape and held against the model in each form
//! that it may have, and compared in the likeliest.

use std::ops::RangeInclusive;

use num_complex::Complex64;

use super::finding::{Cause, Side};
use super::nearness::{difference, few_lsbs, size};
use super::prediction::{Prediction, Subject};
use super::streams::{Comparison, Found, compare_as};
use super::tape::{Tape, bits_of, float_of};
use crate::error::Result;
use crate::numeric::Sample;
use crate::tool::samples::Units;
use crate::tool::signal::to_float;

/// A value is limited to so many LSBs, so that sums of squares stay finite.
const LARGEST_VALUE: f64 = 1e100;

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
    fn record(values: impl Iterator<Item = Result<Value>>, is_long: bool) -> Result<Self> {
        let (mut nearest, mut excess, mut energy) = (Tape::new(64), Tape::new(64), 0.0);
        for value in values {
            let [value, rest] = value?;
            energy += value.norm_sqr();
            nearest.push(bits_of(value));
            if is_long {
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
pub(super) struct Form {
    pub is_applied: bool,
    /// The codes that a value of 1 stands for.
    pub unit: f64,
}

impl Form {
    /// A value in LSBs of a frame with this exponent.
    fn read(self, [nearest, excess]: Value, expected: Option<Sample>, exponent: i32) -> Found {
        // A value with the exponent applied has only the 53 bits of an `f64`.
        let is_it = |&code: &Sample| nearest * self.unit == to_float(code) * 2f64.powi(exponent);
        if let Some(code) = expected.filter(|code| self.is_applied && is_it(code)) {
            return code.into();
        }
        let factor = self.unit * if self.is_applied { 2f64.powi(-exponent) } else { 1.0 };
        let part = |nearest: f64, excess: f64| {
            let [scaled, excess] =
                [nearest, excess].map(|part| (part * factor).clamp(-LARGEST_VALUE, LARGEST_VALUE));
            let whole = scaled.round_ties_even();
            let fraction = scaled - whole + excess;
            let carry = fraction.round_ties_even();
            match i64::try_from((whole as i128).saturating_add(carry as i128)) {
                Ok(code) => (code, fraction - carry),
                Err(_) => (scaled as i64, scaled + excess - scaled as i64 as f64),
            }
        };
        let (re, im) = (part(nearest.re, excess.re), part(nearest.im, excess.im));
        Found { code: Sample::new(re.0, im.0), fraction: Complex64::new(re.1, im.1) }
    }

    /// `exponents` holds those of the model's frames that are not silent.
    pub fn compare(
        self,
        subject: Subject,
        input: impl Iterator<Item = Result<Sample>>,
        values: impl Iterator<Item = Result<Value>>,
        exponents: &RangeInclusive<i32>,
    ) -> Result<Comparison> {
        // A slip moves samples into frames with other exponents, so the diagnosis has all on one
        // scale. It has room for a dump that is some bits finer or larger than the model's output.
        const SPARE_BITS: i32 = 4;
        let top = exponents.end() + subject.arithmetic.output.width() as i32;
        let common = (exponents.start() - SPARE_BITS).max(top + SPARE_BITS - i64::BITS as i32);
        let subject = Subject { common_exponent: self.is_applied.then_some(common), ..subject };
        compare_as(subject, input, values, |value, code, exponent| self.read(value, code, exponent))
    }
}

/// The model's output as a whole, and how well each form of the dump fits it.
struct Survey {
    /// For each form, the samples that are near the model's.
    matches: Vec<u64>,
    /// Of the codes, and of the same with their exponents applied.
    energies: [f64; 2],
    exponents: RangeInclusive<i32>,
}

impl Survey {
    fn new(subject: Subject, input: &Tape, dump: &Dump, forms: &[(Form, Units)]) -> Self {
        let mut model = Prediction::new(subject, 0, input.read_from(0));
        let (mut matches, mut energies, mut range) = (vec![0; forms.len()], [0.0; 2], None);
        let (mut values, few) = (dump.values(), few_lsbs(subject.arithmetic.output));
        while let Some(code) = model.next() {
            let (energy, exponent) = (to_float(code).norm_sqr(), model.exponent);
            energies = [energies[0] + energy, energies[1] + energy * 4f64.powi(exponent)];
            if code != Sample::ZERO {
                let (low, high) = range.unwrap_or((exponent, exponent));
                range = Some((exponent.min(low), exponent.max(high)));
            }
            let Some(value) = values.next().filter(|_| code != Sample::ZERO) else { continue };
            // Zero must not count as near to a small code, or a unit that is far too small would.
            let reach = few.min(size(to_float(code)) / 4.0);
            for (count, (form, _)) in matches.iter_mut().zip(forms) {
                let found = form.read(value, Some(code), exponent).code;
                *count += u64::from(size(difference(found, code)) <= reach);
            }
        }
        let (low, high) = range.unwrap_or_default();
        Self { matches, energies, exponents: low..=high }
    }
}

/// Compares a dump that has no exponents beside it. `units` is None if its file leaves them open.
pub(crate) fn compare_values(
    subject: Subject,
    input: impl Iterator<Item = Result<Sample>>,
    values: impl Iterator<Item = Result<Value>>,
    units: Option<Units>,
) -> Result<Comparison> {
    let arithmetic = subject.arithmetic;
    let is_long = arithmetic.output.width() > f64::MANTISSA_DIGITS;
    let values = values.map(|value| {
        value.map(|[nearest, excess]| [nearest, if is_long { excess } else { Complex64::ZERO }])
    });
    let mut forms = Vec::new();
    // With fixed scaling, only values that are not all whole come here without units.
    let mut open = [Units::Fraction, Units::Codes];
    if arithmetic.config.has_block_scaling() {
        open.reverse();
    }
    for units in open.into_iter().filter(|&one| units.is_none_or(|stated| stated == one)) {
        let full_scale = -(arithmetic.input.smallest_code() as f64);
        let unit = if units == Units::Fraction { full_scale } else { 1.0 };
        forms.push((Form { is_applied: false, unit }, units));
        if arithmetic.config.has_block_scaling() {
            forms.push((Form { is_applied: true, unit }, units));
        }
    }
    if let [(form, _)] = forms[..] {
        return form.compare(subject, input, values, &(0..=0));
    }

    let input = Tape::try_of(arithmetic.input.width(), input)?;
    let dump = Dump::record(values, is_long)?;
    let survey = Survey::new(subject, &input, &dump, &forms);
    // After a slip no form matches, and then the level tells them apart.
    let misfit = |form: Form| {
        let energy = survey.energies[usize::from(form.is_applied)];
        (dump.energy * form.unit * form.unit / energy).ln().abs()
    };
    let mut ranked: Vec<_> = forms.into_iter().zip(&survey.matches).collect();
    ranked.sort_by(|((one, _), one_count), ((other, _), other_count)| {
        other_count.cmp(one_count).then(misfit(*one).total_cmp(&misfit(*other)))
    });
    let attempt = |(form, guess): (Form, Units)| -> Result<Comparison> {
        let (inputs, values) = (input.read_from(0).map(Ok), dump.values().map(Ok));
        let comparison = form.compare(subject, inputs, values, &survey.exponents)?;
        [&input, &dump.nearest, &dump.excess].into_iter().try_for_each(Tape::check)?;
        Ok(Comparison { guessed_units: units.is_none().then_some(guess), ..comparison })
    };
    let likeliest = attempt(ranked[0].0)?;
    // With block scaling, a fault at the input can make the wrong form seem the likeliest.
    let is_open = likeliest.failure.as_ref().is_some_and(|(_, found)| found.residual != Some(0.0));
    if is_open && subject.seeks_cause && arithmetic.config.has_block_scaling() {
        for &(form, _) in &ranked[1..] {
            let other = attempt(form)?;
            let Some((_, finding)) = &other.failure else { continue };
            // The forms differ by powers of two, so a wrong one looks like a scaled output.
            let is_of_form = finding.cause == Cause::Scaled && finding.side != Some(Side::Input);
            let is_better = finding.residual == Some(0.0)
                || likeliest.cause() == Some(Cause::Unknown) && finding.cause != Cause::Scaled;
            if finding.cause != Cause::Unknown && is_better && !is_of_form {
                return Ok(other);
            }
        }
    }
    Ok(likeliest)
}
