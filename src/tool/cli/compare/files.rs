//! Reads INPUT and OUTPUT into a comparison.

use std::path::{Path, PathBuf};

use super::beside::Beside;
use super::exchanged;
use super::reading::Reading;
use crate::error::Result;
use crate::numeric::Sample;
use crate::plan::Plan;
use crate::tool::cli::console::{Meter, tell};
use crate::tool::cli::input;
use crate::tool::compare::{
    Allowance, Cause, Comparison, Exponents, Subject, Values, compare, compare_values,
    compare_with_exponents,
};
use crate::tool::samples::{Port, ReadOptions, Reader, Units};
use crate::tool::settings::SettingsCycle;

pub(super) struct SampleFiles<'a> {
    input: &'a Path,
    output: &'a Path,
    input_options: ReadOptions,
    output_options: ReadOptions,
    reading: &'a Reading,
    beside: &'a Beside,
}

impl<'a> SampleFiles<'a> {
    pub fn new(
        input: &'a Path,
        output: &'a Path,
        reading: &'a Reading,
        beside: &'a Beside,
    ) -> Result<Self> {
        let (input_options, output_options) = reading.options(input, output)?;
        Ok(Self { input, output, input_options, output_options, reading, beside })
    }

    /// Every file that will be read.
    pub fn paths(&self) -> Vec<PathBuf> {
        let input = Reader::files(self.input, &self.input_options);
        let exponents = Vec::from_iter(self.beside.file(self.output));
        [input, Reader::files(self.output, &self.output_options), exponents].concat()
    }

    pub fn compare(
        &self,
        plan: &Plan,
        cycle: &SettingsCycle,
        allowance: Allowance,
    ) -> Result<Comparison> {
        let exponents = self.beside.read(plan, self.output, &self.output_options)?;
        let mut subject = Subject::new(&plan.arithmetic, cycle);
        subject.allowance = allowance;
        let outcome = self.compare_as_given(plan, subject, exponents.as_deref());
        exchanged::reconsider(outcome, || self.exchanged_error(plan, subject))
    }

    fn compare_as_given(
        &self,
        plan: &Plan,
        subject: Subject,
        exponents: Option<&[i8]>,
    ) -> Result<Comparison> {
        let (cycle, allowance) = (subject.cycle, subject.allowance);
        let input = input::open_frames(self.input, &self.input_options, plan, cycle)?;
        let is_rounded = input.units == Units::Fraction || self.input_options.scale.is_some();
        let read_again = || self.unrounded_input(plan, cycle);
        let mut subject = subject;
        subject.unrounded_input = is_rounded.then_some(&read_again);
        let port = output_port(plan, cycle);
        let comparison = self
            .compare_aloud(subject, input, port, exponents)
            .or_else(|error| self.out_of_range(plan, subject, port, exponents).ok_or(error))?;
        notes(&comparison, allowance).iter().for_each(|note| tell("note", note));
        Ok(comparison)
    }

    /// Compares the files, and says how they were read.
    fn compare_aloud(
        &self,
        subject: Subject,
        mut input: Reader,
        port: Port,
        exponents: Option<&[i8]>,
    ) -> Result<Comparison> {
        let remark = |level, text: &String| tell(level, self.reading.respell(text));
        let mut output = self.open_output(port, subject.cycle)?;
        let summary = match self.holds_codes(subject, &output, exponents) {
            false if output.stated_units().is_none() => format!("reading {}", output.description()),
            _ => output.summary(),
        };
        remark("note", &summary);
        output.notes().iter().for_each(|note| remark("note", note));

        let mut meter = Meter::of_bytes(output.progress.total);
        let comparison =
            self.compare_readers(subject, &mut input, &mut output, exponents, |done| {
                meter.show(done)
            })?;
        drop(meter);

        input::warn(&input);
        output.later_notes().iter().for_each(|note| remark("note", note));
        output.warnings().iter().for_each(|warning| remark("warning", warning));
        Ok(comparison)
    }

    fn open_output(&self, port: Port, cycle: &SettingsCycle) -> Result<Reader> {
        let mut output = Reader::open_values(self.output, &self.output_options, port)
            .map_err(|error| self.reading.respell_error(&error))?;
        output.framing = cycle.output.clone();
        Ok(output)
    }

    /// Whether OUTPUT is read as codes that the port could carry. Otherwise its values are taken as
    /// they are, so that the error against a floating-point model is the true one.
    fn holds_codes(&self, subject: Subject, output: &Reader, exponents: Option<&[i8]>) -> bool {
        let ReadOptions { units, scale, clip, .. } = self.output_options;
        let is_whole = output.units == Units::Codes && units.is_none() && scale.is_none();
        match subject.arithmetic.config.has_block_scaling() {
            true => exponents.is_some(),
            false => is_whole || clip,
        }
    }

    /// `progress` hears how many bytes of OUTPUT have been read.
    fn compare_readers(
        &self,
        subject: Subject,
        input: &mut Reader,
        output: &mut Reader,
        exponents: Option<&[i8]>,
        progress: impl FnMut(u64),
    ) -> Result<Comparison> {
        let about_output = |error| self.reading.respell_error(&error);
        let sent = samples(input, drop);
        if !self.holds_codes(subject, output, exponents) {
            // With fixed scaling, whole numbers are codes, whatever scale they are given.
            let is_codes =
                output.units == Units::Codes && !subject.arithmetic.config.has_block_scaling();
            let units = output.stated_units().or(is_codes.then_some(Units::Codes));
            let dump = one_by_one(output, Reader::values, progress);
            return compare_values(
                subject,
                sent,
                dump.map(|value| value.map_err(about_output)),
                units,
            );
        }
        let dump = samples(output, progress).map(|sample| sample.map_err(about_output));
        match exponents {
            Some(exponents) => compare_with_exponents(subject, sent, dump, exponents),
            None => compare(subject, sent, dump),
        }
    }

    /// Reads both files once more, in silence. None if that fails, as it does with a pipe.
    fn compare_again(
        &self,
        plan: &Plan,
        subject: Subject,
        port: Port,
        exponents: Option<&[i8]>,
    ) -> Option<Comparison> {
        self.paths().iter().all(|path| input::is_regular_file(path)).then_some(())?;
        let mut input = Reader::open(self.input, &self.input_options, Port::of(plan)).ok()?;
        input.framing = subject.cycle.input.clone();
        let mut output = self.open_output(port, subject.cycle).ok()?;
        self.compare_readers(subject, &mut input, &mut output, exponents, drop).ok()
    }

    fn unrounded_input(&self, plan: &Plan, cycle: &SettingsCycle) -> Option<Values> {
        let paths = Reader::files(self.input, &self.input_options);
        paths.iter().all(|path| input::is_regular_file(path)).then_some(())?;
        let mut input =
            Reader::open_values(self.input, &self.input_options, Port::of(plan)).ok()?;
        input.framing = cycle.input.clone();
        let unit = if input.units == Units::Fraction { input.full_scale() } else { 1.0 };
        let runs = std::iter::from_fn(move || input.values().ok().filter(|run| !run.is_empty()));
        Some(Box::new(runs.flatten().map(move |[value, _]| value * unit)))
    }

    /// The reader refuses codes that the output port cannot carry, and says how else the file might
    /// be read. This reads OUTPUT again as if the port were wider, in case it is only scaled, or is
    /// near the model's output where that has saturated.
    fn out_of_range(
        &self,
        plan: &Plan,
        subject: Subject,
        port: Port,
        exponents: Option<&[i8]>,
    ) -> Option<Comparison> {
        [port.padded_width, i64::BITS].into_iter().find_map(|width| {
            let port = Port { width, padded_width: width, ..port };
            let comparison = self.compare_again(plan, subject, port, exponents)?;
            let is_near = match comparison.cause() {
                // A packed word may match only because it is now cut at another width.
                None => subject.allowance.is_given() && comparison.distance.largest > 0.0,
                Some(cause) => matches!(cause, Cause::Scaled | Cause::Rounding),
            };
            is_near.then_some(comparison)
        })
    }

    /// The largest error if the two paths are exchanged, provided that it is only noise.
    fn exchanged_error(&self, plan: &Plan, mut subject: Subject) -> Option<f64> {
        subject.allowance = subject.allowance.with_noise(plan.arithmetic.output);
        subject.seeks_cause = false;
        let [input_options, output_options] =
            [&self.input_options, &self.output_options].map(ReadOptions::clone);
        let mut files =
            Self { input: self.output, output: self.input, input_options, output_options, ..*self };
        // One file with both ports differs only in its options.
        if self.input == self.output {
            std::mem::swap(&mut files.input_options, &mut files.output_options);
        }
        let comparison =
            files.compare_again(plan, subject, output_port(plan, subject.cycle), None)?;
        comparison.failure.is_none().then_some(comparison.distance.largest)
    }
}

fn output_port(plan: &Plan, cycle: &SettingsCycle) -> Port {
    Port { frame: cycle.of_frame(0).output_frame(), ..Port::output_of(plan) }
}

/// What the comparison made of OUTPUT.
fn notes(comparison: &Comparison, allowance: Allowance) -> Vec<&'static str> {
    let partial = "OUTPUT has nothing for that last, partial frame, so it was not compared";
    let units = comparison.guessed_units.map(|units| match units {
        Units::Codes => "OUTPUT's values are taken to be in codes; --output-units overrides that",
        Units::Fraction => {
            "OUTPUT's values are taken to be fractions of full scale; --output-units overrides that"
        }
    });
    let exponents = match comparison.exponents {
        Some(Exponents::Applied) => Some("OUTPUT is taken to have each frame's exponent applied"),
        Some(Exponents::Absent) => Some(
            "OUTPUT is taken to be codes alone, so no exponent was checked; give them with \
             --exponents or --exponent-column",
        ),
        Some(Exponents::Beside) | None => None,
    };
    let rounded = "OUTPUT has values that lie between two codes of their frame, and one matches if \
                   it rounds to the model's code; --tolerance sets another limit";
    let is_rounded = comparison.has_fractions && !allowance.is_given();
    let partial = comparison.omits_partial_frame.then_some(partial);
    [partial, units, exponents, is_rounded.then_some(rounded)].into_iter().flatten().collect()
}

fn samples(reader: &mut Reader, progress: impl FnMut(u64)) -> impl Iterator<Item = Result<Sample>> {
    one_by_one(reader, |reader| reader.samples().map(<[_]>::to_vec), progress)
}

/// What `read` gives of a file in runs. `progress` hears how many bytes have been read.
fn one_by_one<T>(
    reader: &mut Reader,
    read: fn(&mut Reader) -> Result<Vec<T>>,
    mut progress: impl FnMut(u64),
) -> impl Iterator<Item = Result<T>> {
    let mut batch = Vec::new().into_iter();
    std::iter::from_fn(move || {
        if batch.len() == 0 {
            progress(reader.progress.done());
            match read(reader) {
                Ok(samples) => batch = samples.into_iter(),
                Err(error) => return Some(Err(error)),
            }
        }
        batch.next().map(Ok)
    })
}
