//! The file of `--input` as a stimulus, and the options that feed the same codes to a chosen core.

use std::path::Path;

use num_complex::Complex64;

use super::codes::{
    CodeWidth, FRACTION_WIDTH, first_samples, full_scale, parts, port, read_quietly, scale_text,
    too_wide,
};
use super::reading::{Reading, option_words};
use crate::config::Config;
use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::tool::cli::console::{no_effect, tell};
use crate::tool::cli::input;
use crate::tool::explore::{Point, Stimulus};
use crate::tool::samples::{Port, ReadOptions, Units};

pub(super) struct Capture<'a> {
    pub path: &'a Path,
    reading: &'a Reading,
    /// What the file was read as: codes of the port's width, or fractions.
    port: Port,
    units: Units,
    /// What the reader warned of.
    pub warnings: Vec<String>,
}

/// How another command reads the file to give a core the codes that it was measured with.
pub(super) struct Feed {
    pub scale: f64,
    /// `--input` and the options for reading it.
    pub words: Vec<String>,
}

impl<'a> Capture<'a> {
    /// Reads the file in the frames of `core`.
    pub fn read(
        path: &'a Path,
        reading: &'a Reading,
        core: &Config,
        code_width: CodeWidth,
        frames: Option<usize>,
    ) -> Result<(Self, Stimulus)> {
        let (CodeWidth::Given(width) | CodeWidth::OfCore(width) | CodeWidth::Assumed(width)) =
            code_width;
        let port = port(core, width);
        let explain = |error| match code_width {
            CodeWidth::OfCore(_) => too_wide(path, &reading.options, core).unwrap_or(error),
            _ => error,
        };
        let mut reader = input::open(path, &reading.options, port).map_err(explain)?;
        let (samples, has_more) = first_samples(&mut reader).map_err(explain)?;
        if has_more {
            tell("note", format!("measuring with the first {} samples only", samples.len()));
        }
        input::warn(&reader);
        let capture =
            Self { path, reading, port, units: reader.units, warnings: reader.warnings() };
        let measured = frames.map_or(usize::MAX, |frames| frames.saturating_mul(port.frame));
        capture.refuse_zeros(&samples, measured, has_more)?;
        if capture.units == Units::Codes && matches!(code_width, CodeWidth::Assumed(_)) {
            tell("note", assumed_width_note(&samples, width));
        }
        if capture.units == Units::Fraction && matches!(code_width, CodeWidth::Given(_)) {
            no_effect("input-width", "the file holds fractions of full scale, not codes");
        }
        let unrounded = capture.unrounded()?;
        let stimulus = Stimulus::of_recording(samples, frames);
        Ok((capture, unrounded.into_iter().fold(stimulus, Stimulus::unrounded)))
    }

    fn refuse_zeros(&self, samples: &[Complex64], measured: usize, has_more: bool) -> Result<()> {
        let used = &samples[..measured.min(samples.len())];
        if parts(used).any(|part| part != 0.0) {
            return Ok(());
        }
        let (name, count) = (self.path.display(), used.len());
        let scaled = if self.reading.options.scale.is_some() { " after --scale" } else { "" };
        Err(if has_more || count < samples.len() {
            Error::input(
                format!(
                    "the first {count} samples of {name}, which are measured, are all zero{scaled}"
                ),
                "cut the silence from the start of the file, or give more --frames",
            )
        } else {
            Error::input(
                format!("{name} is all zero{scaled}, so there is no signal to measure an SQNR on"),
                "check that this is the right file, and the right columns or variable",
            )
        })
    }

    /// The reader rounds codes after `--scale`, which would hide that rounding from the SQNR. In
    /// that case, gives the samples with all their digits.
    fn unrounded(&self) -> Result<Option<Vec<Complex64>>> {
        let is_rounding = |scale: &f64| self.units == Units::Codes && scale.fract() != 0.0;
        let Some(scale) = self.reading.options.scale.filter(is_rounding) else { return Ok(None) };
        if !input::is_regular_file(self.path) {
            let warning = "--scale rounds the codes of a pipe before they are measured, so the SQNR \
                           leaves that rounding out; give --input-width in its place";
            tell("warning", warning);
            return Ok(None);
        }
        let mut options = self.reading.options.clone();
        options.units = Some(Units::Fraction);
        options.scale = Some(scale / full_scale(self.port.width));
        read_quietly(self.path, &options, self.port).map(Some)
    }

    /// The options that give the point's core the codes that it was measured with.
    pub fn feed(&self, stimulus: &Stimulus, point: &Point) -> Feed {
        let (given, gain) = (&self.reading.options, stimulus.gain(point.task.level_dbfs));
        let shift = match self.units {
            Units::Codes => full_scale(point.config.width) / full_scale(self.port.width),
            Units::Fraction => 1.0,
        };
        let scale = given.scale.unwrap_or(1.0) * gain * shift;
        let mut options = given.clone();
        options.scale = Some(scale);
        options.clip |=
            parts(stimulus.recording()).any(|part| !(-1.0..1.0).contains(&(part * gain)));

        let mut words = option_words("input", &self.path.to_string_lossy());
        words.extend(self.reading.words_except(&["scale", "clip"]));
        if scale != 1.0 {
            words.extend(option_words("scale", &scale_text(scale)));
        }
        words.extend(options.clip.then(|| "--clip".to_owned()));
        if input::is_regular_file(self.path) {
            // A packed word is split by the core's width, unless an option says otherwise.
            let splits =
                [given.component_bits, Some(self.port.padded_width), Some(self.port.width)];
            let split = splits.into_iter().find(|&component_bits| {
                options.component_bits = component_bits;
                self.gives_measured_codes(&options, stimulus, point)
            });
            match split {
                Some(Some(bits)) if given.component_bits.is_none() => {
                    words.extend(option_words("component-bits", &bits.to_string()));
                }
                Some(_) => {}
                None => tell(
                    "warning",
                    format!(
                        "{} is read differently for a {}-bit core; say how to read it, with options \
                         such as --layout and --component-bits",
                        self.path.display(),
                        point.config.width
                    ),
                ),
            }
        }
        Feed { scale, words }
    }

    fn gives_measured_codes(
        &self,
        options: &ReadOptions,
        stimulus: &Stimulus,
        point: &Point,
    ) -> bool {
        let Ok(read) = read_quietly(self.path, options, Port::of(&Plan::new(&point.config))) else {
            return false;
        };
        let (gain, lsb) =
            (stimulus.gain(point.task.level_dbfs), 1.0 / full_scale(point.config.width));
        let is_rounded = |(read, own): (f64, f64)| {
            let wanted = (own * gain).clamp(-1.0, 1.0 - lsb);
            (read - wanted).abs() <= lsb / 2.0 + gain / full_scale(FRACTION_WIDTH)
        };
        parts(&read).zip(parts(stimulus.recording())).all(is_rounded)
    }
}

/// Unused top bits would make every core wider than it needs to be, so the note names them.
fn assumed_width_note(samples: &[Complex64], width: u32) -> String {
    let fits = |bits: &u32| {
        let limit = full_scale(*bits) / full_scale(width);
        parts(samples).all(|part| (-limit..limit).contains(&part))
    };
    let note = format!("its full scale is taken to be that of {width} bits");
    match (4..width - 1).find(fits) {
        Some(bits) => format!("{note}, though its codes fit {bits}; --input-width changes that"),
        None => format!("{note}; --input-width changes that"),
    }
}
