//! The samples of the file of `--input`, and the width of its codes.

use std::path::Path;

use num_complex::Complex64;

use crate::config::Config;
use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::tool::cli::input;
use crate::tool::explore::Stimulus;
use crate::tool::samples::{FileFormat, Port, ReadOptions, Reader};
use crate::tool::signal::to_float;

/// Every point runs all of a file's samples, so only this many are taken.
const MOST_SAMPLES: usize = 1 << 20;
/// Fractions keep enough digits for the widest core.
pub(super) const FRACTION_WIDTH: u32 = 32;

/// The width of a file's codes, by where it comes from.
#[derive(Clone, Copy)]
pub(super) enum CodeWidth {
    /// `--input-width`
    Given(u32),
    /// The one `--width` that all cores have.
    OfCore(u32),
    Assumed(u32),
}

impl CodeWidth {
    /// For a file whose width no option gives. `stored` is the input of a sweep that is being resumed.
    pub fn assume(
        path: &Path,
        options: &ReadOptions,
        core: &Config,
        stored: Option<&Stimulus>,
    ) -> Self {
        // Version 0.1 always took the usual width, and its results files must resume.
        let usual = Self::usual(path, options);
        let has_usual = |stored: &Stimulus| {
            let samples = read_quietly(path, options, port(core, usual));
            samples.is_ok_and(|samples| Stimulus::of_recording(samples, None).input == stored.input)
        };
        let is_usual = input::is_regular_file(path) && stored.is_some_and(has_usual);
        Self::Assumed(if is_usual { usual } else { Self::of_file(path, options, core) })
    }

    /// 16 bits, unless the format's name says 8.
    fn usual(path: &Path, options: &ReadOptions) -> u32 {
        match options.format_of(path) {
            Some(FileFormat::Sc8 | FileFormat::Cu8) => 8,
            _ => 16,
        }
    }

    /// The width that the file states, or else the usual one. That is also taken for an int32 or
    /// int64 array whose codes fit it, as such a type is mostly a program's default.
    fn of_file(path: &Path, options: &ReadOptions, core: &Config) -> u32 {
        let usual = Self::usual(path, options);
        let stated = || Reader::open(path, options, port(core, 32)).ok()?.stated_width();
        // With --scale, the codes do not have the file's width.
        match (input::is_regular_file(path) && options.scale.is_none()).then(stated).flatten() {
            Some(bits @ 4..32) => bits,
            Some(_) if !is_readable(path, options, port(core, usual)) => 32,
            _ => usual,
        }
    }
}

/// The input of `core`, for codes of another width.
pub(super) fn port(core: &Config, width: u32) -> Port {
    let mut options = core.options();
    options.width = width;
    let config = Config::new(&options).expect("every core can have 4 to 32 bits");
    Port {
        fraction_width: FRACTION_WIDTH,
        width_remedy: "give a larger --input-width",
        ..Port::of(&Plan::new(&config))
    }
}

/// The first samples, with no notes or warnings.
pub(super) fn read_quietly(
    path: &Path,
    options: &ReadOptions,
    port: Port,
) -> Result<Vec<Complex64>> {
    Ok(first_samples(&mut Reader::open(path, options, port)?)?.0)
}

fn is_readable(path: &Path, options: &ReadOptions, port: Port) -> bool {
    read_quietly(path, options, port).is_ok()
}

/// The error for a file that cannot be read only because its codes are wider than the core.
pub(super) fn too_wide(path: &Path, options: &ReadOptions, core: &Config) -> Option<Error> {
    let width = core.width;
    let mut clipping = options.clone();
    clipping.clip = true;
    if !input::is_regular_file(path)
        || options.scale.is_some()
        || !is_readable(path, &clipping, port(core, width))
    {
        return None;
    }
    let fits = |&bits: &u32| bits > width && is_readable(path, options, port(core, bits));
    let bits = [CodeWidth::of_file(path, options, core)].into_iter().chain(17..=32).find(fits)?;
    Some(Error::input(
        format!("{} has {bits}-bit codes, but the core's --width is {width}", path.display()),
        format!(
            "give --input-width {bits} or --scale {}, which both round the codes to {width} bits",
            scale_text(full_scale(width) / full_scale(bits))
        ),
    ))
}

pub(super) fn full_scale(width: u32) -> f64 {
    2f64.powi(width as i32 - 1)
}

/// The first samples as fractions of full scale, and whether the file has more.
pub(super) fn first_samples(reader: &mut Reader) -> Result<(Vec<Complex64>, bool)> {
    let (mut samples, full_scale) = (Vec::new(), reader.full_scale());
    while let Some(frame) = reader.frame()? {
        if samples.len() >= MOST_SAMPLES {
            return Ok((samples, true));
        }
        samples.extend(frame.iter().map(|&code| to_float(code) / full_scale));
    }
    samples.truncate(reader.samples as usize);
    Ok((samples, false))
}

pub(super) fn parts(samples: &[Complex64]) -> impl Iterator<Item = f64> {
    samples.iter().flat_map(|sample| [sample.re, sample.im])
}

/// As `--scale` reads it back exactly, with a power of two below 1 as a fraction.
pub(super) fn scale_text(scale: f64) -> String {
    let divisor = 1.0 / scale;
    let is_shift = scale < 1.0 && divisor.fract() == 0.0 && (divisor as u64).is_power_of_two();
    if is_shift { format!("1/{divisor}") } else { scale.to_string() }
}
