//! Reads INPUT and OUTPUT into a comparison.

use std::path::{Path, PathBuf};

use super::beside::Beside;
use super::reading::Reading;
use crate::cli::console::{Meter, tell};
use crate::cli::input;
use crate::compare::{Cause, Comparison, Exponents, Subject, Values, compare, compare_values};
use crate::config::SettingsCycle;
use crate::error::Result;
use crate::numeric::Sample;
use crate::plan::Plan;
use crate::samples::{Port, ReadOptions, Reader, Units};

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

    pub fn compare(&self, plan: &Plan, cycle: &SettingsCycle) -> Result<Comparison> {
        let port = Port { frame: cycle.of_frame(0).output_frame(), ..Port::output_of(plan) };
        let exponents = self.beside.read(plan, self.output, &self.output_options)?;
        let input = input::open_frames(self.input, &self.input_options, plan, cycle)?;
        let is_rounded = input.units == Units::Fraction || self.input_options.scale.is_some();
        let read_again = || self.unrounded_input(plan);
        let mut subject = Subject::new(&plan.arithmetic, cycle);
        subject.unrounded_input = is_rounded.then_some(&read_again);
        if plan.config().has_block_scaling() && exponents.is_none() {
            return self.compare_aloud(subject, input, port, true);
        }
        let mut comparison = self
            .compare_aloud(subject, input, port, false)
            .or_else(|error| self.scaled_out_of_range(plan, subject, port).ok_or(error))?;
        exponents.map_or(Ok(()), |found| comparison.check_exponents(subject, &found))?;
        Ok(comparison)
    }

    /// Compares the files, and says how they were read. OUTPUT holds codes, unless exponents
    /// `may_be_applied`.
    fn compare_aloud(
        &self,
        subject: Subject,
        mut input: Reader,
        port: Port,
        may_be_applied: bool,
    ) -> Result<Comparison> {
        let about_output = |error| self.reading.respell_error(&error);
        let remark = |level, text: &String| tell(level, self.reading.respell(text));
        let open = if may_be_applied { Reader::open_values } else { Reader::open };
        let mut output = open(self.output, &self.output_options, port).map_err(about_output)?;
        output.framing = subject.cycle.output.clone();
        let summary = match may_be_applied {
            true => format!("reading {}", output.description()),
            false => output.summary(),
        };
        remark("note", &summary);
        output.notes().iter().for_each(|note| remark("note", note));

        let mut meter = Meter::of_bytes(output.progress.total);
        let (sent, progress) = (samples(&mut input, drop), |done| meter.show(done));
        let comparison = if may_be_applied {
            let full_scale = -(subject.arithmetic.input.smallest_code() as f64);
            let units: &[f64] = match output.stated_units() {
                Some(Units::Codes) => &[1.0],
                Some(Units::Fraction) => &[full_scale],
                None => &[1.0, full_scale],
            };
            let dump = one_by_one(&mut output, Reader::values, progress);
            compare_values(subject, sent, dump.map(|value| value.map_err(about_output)), units)?
        } else {
            let dump = samples(&mut output, progress);
            compare(subject, sent, dump.map(|sample| sample.map_err(about_output)))?
        };
        drop(meter);

        input::warn(&input);
        if comparison.omits_partial_frame {
            tell("note", "OUTPUT has nothing for that last, partial frame, so it was not compared");
        }
        match comparison.exponents {
            Some(Exponents::Applied) => {
                tell("note", "OUTPUT is taken to have each frame's exponent applied")
            }
            Some(_) => tell(
                "note",
                "OUTPUT is taken to be codes alone, so no exponent was checked; give them with \
                 --exponents or --exponent-column",
            ),
            None => {}
        }
        output.later_notes().iter().for_each(|note| remark("note", note));
        output.warnings().iter().for_each(|warning| remark("warning", warning));
        Ok(comparison)
    }

    fn unrounded_input(&self, plan: &Plan) -> Option<Values> {
        let paths = Reader::files(self.input, &self.input_options);
        paths.iter().all(|path| input::is_regular_file(path)).then_some(())?;
        let mut input =
            Reader::open_values(self.input, &self.input_options, Port::of(plan)).ok()?;
        let unit = if input.units == Units::Fraction { input.full_scale() } else { 1.0 };
        let runs = std::iter::from_fn(move || input.values().ok().filter(|run| !run.is_empty()));
        Some(Box::new(runs.flatten().map(move |[value, _]| value * unit)))
    }

    /// The reader refuses values that the output port cannot carry, and says how else the file
    /// might be read. This reads OUTPUT again as if the port were wider, in case it is only scaled.
    fn scaled_out_of_range(&self, plan: &Plan, subject: Subject, port: Port) -> Option<Comparison> {
        self.paths().iter().all(|path| input::is_regular_file(path)).then_some(())?;
        [port.padded_width, i64::BITS].into_iter().find_map(|width| {
            let port = Port { width, padded_width: width, ..port };
            let mut input = Reader::open(self.input, &self.input_options, Port::of(plan)).ok()?;
            let mut output = Reader::open(self.output, &self.output_options, port).ok()?;
            let (input, dump) = (samples(&mut input, drop), samples(&mut output, drop));
            let comparison = compare(subject, input, dump).ok()?;
            (comparison.failure.as_ref()?.1.cause == Cause::Scaled).then_some(comparison)
        })
    }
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
