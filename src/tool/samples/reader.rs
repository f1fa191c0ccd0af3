//! From a file's values to a core's frames.

use std::path::{Path, PathBuf};

use num_complex::Complex64;

use super::binary::sigmf::Recording;
use super::bytes::{Progress, no_samples};
use super::clues::Clues;
use super::codes::Conversion;
use super::open::{name_of, open_files};
use super::options::{FileFormat, ReadOptions, Units};
use super::packets::Packets;
use super::port::Port;
use super::remedy::Misfit;
use super::source::{Batch, Opened, Part, Request, Source};
use crate::error::{Error, Result};
use crate::numeric::{Sample, all_fit};
use crate::tool::settings::Framing;

/// So many samples decide the units.
const DECIDING_SAMPLES: usize = 65536;
/// A pipe may never end, so the search for its peak stops after so many more samples.
const PIPED_PEAK_SAMPLES: u64 = 1 << 22;

/// A sample file as codes.
pub(crate) struct Reader {
    name: String,
    /// That of the file with the imaginary parts, which is most often the same.
    imaginary_name: String,
    source: Box<dyn Source>,
    description: String,
    port: Port,
    /// The lengths of its frames. By default each has that of the port.
    pub framing: Framing,
    frames_given: u64,
    conversion: Conversion,
    clip: bool,
    pub units: Units,
    /// Whether the values alone decided the units.
    units_are_guessed: bool,
    /// From the samples that decided the units.
    clues: Clues,
    pub progress: Progress,
    batch: Batch,
    /// How many of the notes were known on opening.
    opening_notes: usize,
    /// Codes that are ready, from `given` on.
    codes: Vec<Sample>,
    given: usize,
    packets: Packets,
    /// The tlast of the newest codes. They wait for `packets` until `framing` is sure to be set.
    lasts: Vec<bool>,
    /// How many samples have been read.
    pub samples: u64,
    pub clipped: u64,
    rounded: u64,
}

impl Reader {
    /// Every file that will be read.
    pub fn files(path: &Path, options: &ReadOptions) -> Vec<PathBuf> {
        let files = |path: &Path| match options.format_of(path) {
            Some(FileFormat::Sigmf) => Recording::files(path),
            _ => vec![path.to_owned()],
        };
        std::iter::once(path).chain(options.imag.as_deref()).flat_map(files).collect()
    }

    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, options: &ReadOptions, port: Port) -> Result<Self> {
        Self::open_values(path, options, port)?.into_codes()
    }

    /// Opens a file for [`Self::values`], whose numbers need not be codes.
    pub fn open_values(path: &Path, options: &ReadOptions, port: Port) -> Result<Self> {
        let (request, mut progress) = (Request { options, port }, Progress::default());
        let opened = open_files(path, request, &mut progress)?;
        Self::new(&name_of(path), opened, request, progress)
    }

    /// Converts the first values, so that a file that does not fit is refused at once.
    pub(super) fn into_codes(mut self) -> Result<Self> {
        self.convert().map(|()| self)
    }

    pub(super) fn new(
        name: &str,
        opened: Opened,
        request: Request,
        progress: Progress,
    ) -> Result<Self> {
        let Opened { mut source, description, units, width, is_decimal, is_real, remarks } = opened;
        let Request { options, port } = request;
        let mut batch = Batch { remarks, ..Batch::default() };
        source.fill(&mut batch, DECIDING_SAMPLES)?;
        if batch.len() == 0 {
            return Err(no_samples().within(name));
        }
        let first = &batch.values[..batch.values.len().min(DECIDING_SAMPLES)];
        let is_whole = |part: &Part| part.integer().is_some() || !part.nearest.is_finite();
        let stated_units = options.units.or(units);
        let units = stated_units.unwrap_or_else(|| {
            if first.iter().flatten().all(is_whole) { Units::Codes } else { Units::Fraction }
        });
        let mut clues = Clues { stated_width: width, is_decimal, is_real, ..Clues::default() };
        clues.range.include(first);
        if units == Units::Codes {
            clues.examine(first);
        }
        Ok(Self {
            name: name.to_owned(),
            imaginary_name: options.imag.as_deref().map_or(name.into(), name_of).into_owned(),
            source,
            description,
            port,
            framing: Framing::new([port.frame]),
            frames_given: 0,
            conversion: Conversion::new(units, options.scale.unwrap_or(1.0), port),
            clip: options.clip,
            units,
            units_are_guessed: stated_units.is_none(),
            clues,
            progress,
            opening_notes: batch.remarks.notes.len(),
            batch,
            codes: Vec::new(),
            given: 0,
            packets: Packets::default(),
            lasts: Vec::new(),
            samples: 0,
            clipped: 0,
            rounded: 0,
        })
    }

    /// The bits of each code, if the file or its format states them.
    pub fn stated_width(&self) -> Option<u32> {
        self.clues.stated_width
    }

    /// The code that stands for 1.
    pub fn full_scale(&self) -> f64 {
        self.conversion.full_scale()
    }

    /// One line on how the file is read.
    pub fn summary(&self) -> String {
        let units = if self.units == Units::Codes { "codes" } else { "fractions of full scale" };
        let scale = self.conversion.scale;
        let scale = if scale == 1.0 { String::new() } else { format!(", times {scale}") };
        format!("reading {}; the values are {units}{scale}", self.description())
    }

    /// What was passed over at the start of the file.
    pub fn notes(&self) -> Vec<String> {
        self.batch.remarks.notes[..self.opening_notes].to_vec()
    }

    /// The notes that have come up since the file was opened.
    pub fn later_notes(&self) -> &[String] {
        &self.batch.remarks.notes[self.opening_notes..]
    }

    /// What the user should know once the whole file has been read.
    pub fn warnings(&self) -> Vec<String> {
        let Self { name, clipped, rounded, conversion, clues, .. } = self;
        let mut warnings = self.batch.remarks.warnings.clone();
        let peak = clues.range.peak();
        let peak_code = peak * conversion.scale.abs() * conversion.unit;
        if peak_code > 0.0 && peak_code < 1.0 {
            warnings.push(format!(
                "the values in {name} are below one LSB of the core; --scale raises them"
            ));
        }
        // The levels of up to 256-QAM, where the core would hardly see them.
        let tiny = (self.full_scale() / 32.0).clamp(1.0, 15.0);
        if self.units_are_guessed && self.units == Units::Codes && peak > 0.0 && peak_code <= tiny {
            warnings.push(format!(
                "no value in {name} is larger than {peak}, and they were read as codes; if they are \
                 fractions of full scale, give --units fraction, and --scale if they exceed 1"
            ));
        }
        if let Some(bits) =
            clues.range.unsigned_bits().filter(|_| clues.looks_wrapped && clues.is_decimal)
        {
            warnings.push(format!(
                "the values in {name} were read as positive, but look like two's complement without \
                 its sign; if they are, give --radix unsigned --component-bits {bits}"
            ));
        }
        let doubts = [clues.float_help(), self.packets.warning(self.port)];
        warnings.extend(doubts.into_iter().flatten().map(|doubt| format!("{name}: {doubt}")));
        if *clipped > 0 {
            warnings
                .push(format!("clipped {clipped} values of {name} to {} bits", conversion.width));
        }
        if *rounded > 0 && conversion.scale == 1.0 {
            warnings.push(format!("rounded {rounded} values of {name} to whole codes"));
        }
        let given = self.samples.saturating_add_signed(self.packets.growth);
        let frame = self.framing.length(self.framing.frame_at(given));
        let rest = self.framing.position(given);
        if rest > 0 && !self.port.is_output {
            let zeros = frame - rest;
            warnings.push(format!(
                "the last frame has {rest} of {frame} samples, and was padded with {zeros} zeros"
            ));
        }
        warnings
    }

    /// The next frame, padded with zeros if it is the last.
    pub fn frame(&mut self) -> Result<Option<&[Sample]>> {
        let length = self.framing.length(self.frames_given) as usize;
        self.follow_packets();
        while self.codes.len() - self.given < length {
            if !self.read_more()? {
                if self.codes.is_empty() {
                    return Ok(None);
                }
                self.codes.resize(length, Sample::ZERO);
            }
        }
        self.given += length;
        self.frames_given += 1;
        Ok(Some(&self.codes[self.given - length..self.given]))
    }

    /// The next run of samples, with no padding. It is empty only at the end.
    pub fn samples(&mut self) -> Result<&[Sample]> {
        self.follow_packets();
        while self.given == self.codes.len() && self.read_more()? {}
        let start = std::mem::replace(&mut self.given, self.codes.len());
        Ok(&self.codes[start..])
    }

    /// The next run of values, times `--scale`. Each comes with what an `f64` cannot hold of a long
    /// number. It is empty only at the end.
    pub fn values(&mut self) -> Result<Vec<[Complex64; 2]>> {
        let (scale, mut values) = (self.conversion.scale, Vec::new());
        while values.is_empty() {
            self.source.fill(&mut self.batch, 1)?;
            if self.batch.len() == 0 {
                break;
            }
            for &mut [re, im] in self.batch.as_values() {
                let nearest = Complex64::new(re.nearest, im.nearest);
                if !nearest.is_finite() {
                    let place = format!("{}: sample {}", self.name, self.samples);
                    return Err(not_finite(nearest).within(place));
                }
                values.push([nearest * scale, Complex64::new(re.excess, im.excess) * scale]);
                self.samples += 1;
            }
            self.packets.take(&mut values, &self.batch.lasts, self.port, &self.framing);
            self.batch.clear();
        }
        Ok(values)
    }

    /// The units, if the format or `--units` states them.
    pub fn stated_units(&self) -> Option<Units> {
        (!self.units_are_guessed).then_some(self.units)
    }

    /// The file's name and how it is laid out.
    pub fn description(&self) -> String {
        format!("{} as {}", self.name, self.description)
    }

    /// Drops the codes that were handed out, and adds new ones. False at the end of the file.
    fn read_more(&mut self) -> Result<bool> {
        self.codes.drain(..std::mem::take(&mut self.given));
        self.source.read(&mut self.batch)?;
        let has_more = self.batch.len() > 0;
        self.convert()?;
        self.follow_packets();
        Ok(has_more)
    }

    fn follow_packets(&mut self) {
        let lasts = std::mem::take(&mut self.lasts);
        self.packets.take(&mut self.codes, &lasts, self.port, &self.framing);
    }

    /// Moves the batch into `codes`.
    fn convert(&mut self) -> Result<()> {
        let (Conversion { units, scale, width, .. }, integers) =
            (self.conversion, &mut self.batch.integers);
        if units == Units::Codes && scale == 1.0 && all_fit(integers, width) {
            self.samples += integers.len() as u64;
            if self.codes.is_empty() {
                std::mem::swap(&mut self.codes, integers);
            }
            self.codes.append(integers);
        }
        for place in 0..self.batch.as_values().len() {
            let value = self.batch.values[place];
            let lines = self.batch.lines.get(place).copied().unwrap_or_default();
            let mut code = |side: usize| {
                self.code(value[side]).map_err(|error| {
                    let name = [&self.name, &self.imaginary_name][side];
                    match lines[side] {
                        0 => error.within(format!("{name}: sample {}", self.samples)),
                        line => error.within(format!("{name}: line {line}")),
                    }
                })
            };
            let sample = Sample::new(code(0)?, code(1)?);
            self.codes.push(sample);
            self.samples += 1;
        }
        self.lasts.append(&mut self.batch.lasts);
        self.batch.clear();
        Ok(())
    }

    fn code(&mut self, part: Part) -> Result<i64> {
        let value = part.nearest;
        if !value.is_finite() {
            return Err(not_finite(value));
        }
        if self.units == Units::Codes && value.fract() != 0.0 {
            if self.units_are_guessed {
                return Err(Error::input(
                    format!(
                        "{value} is no integer, though the first {DECIDING_SAMPLES} samples were"
                    ),
                    "say what the values are, with --units codes|fraction",
                ));
            }
            self.rounded += 1;
        }
        match self.conversion.code(part) {
            Some(code) => Ok(code),
            None if self.clip => {
                self.clipped += 1;
                let largest = self.conversion.largest_code();
                Ok(if value * self.conversion.scale > 0.0 { largest } else { -1 - largest })
            }
            None => Err(self.out_of_range(value)),
        }
    }

    /// Reads on to the end, so that the remedy holds for the whole file.
    #[cold]
    fn out_of_range(&mut self, value: f64) -> Error {
        let (mut clues, mut seen) = (self.clues, 0);
        let is_whole = loop {
            let values = self.batch.as_values();
            clues.range.include(values);
            seen += values.len() as u64;
            if values.is_empty() {
                break true;
            }
            self.batch.clear();
            let is_endless = self.progress.total.is_none() && seen >= PIPED_PEAK_SAMPLES;
            if is_endless || self.source.read(&mut self.batch).is_err() {
                break false;
            }
        };
        let misfit = Misfit {
            value,
            conversion: self.conversion,
            port: self.port,
            clues,
            seen_only: (!is_whole).then_some(seen.max(self.samples)),
        };
        misfit.error()
    }
}

fn not_finite(value: impl std::fmt::Display) -> Error {
    Error::input(format!("{value} is no number"), "correct or remove that sample")
}
