//! Where the frames of `run` go, with their exponents.

use num_complex::Complex64;

use crate::error::Result;
use crate::numeric::{Format, Sample};
use crate::tool::cli::console::JsonStream;
use crate::tool::samples::Writer;
use crate::tool::signal::to_float;

pub(super) enum Destination {
    Samples(Box<Writer>),
    /// The `samples` list of the JSON, whose values are codes divided by `unit`.
    Json {
        stream: JsonStream,
        unit: f64,
    },
}

/// Counts the output frames and passes them on.
pub(super) struct Sink {
    pub destination: Destination,
    /// The format of the core's output.
    pub format: Format,
    /// Whether samples go as codes, with their exponents in a file of their own.
    pub keeps_codes: bool,
    /// The exponent of each frame that has one. None with fixed scaling.
    pub exponents: Option<Vec<i32>>,
    pub frames: u64,
    pub overflowed_frames: u64,
}

impl Sink {
    pub fn take_codes(&mut self, frame: &[Sample], exponent: i32, overflowed: bool) -> Result<()> {
        self.overflowed_frames += u64::from(overflowed);
        self.exponents.iter_mut().for_each(|exponents| exponents.push(exponent));
        let exponent = if self.keeps_codes { 0 } else { exponent };
        let Destination::Samples(writer) = &mut self.destination else {
            let value = |&code: &Sample| to_float(code) * 2f64.powi(exponent);
            return self.write_values(&frame.iter().map(value).collect::<Vec<_>>());
        };
        self.frames += 1;
        writer.write_codes(frame, exponent)
    }

    /// Takes a frame in floating point. It gets an exponent only if it must go as codes.
    pub fn take_exact(&mut self, frame: &[Complex64]) -> Result<()> {
        if !self.keeps_codes {
            self.exponents = None;
            return self.write_values(frame);
        }
        let exponent = filling_exponent(frame, self.format);
        self.exponents.iter_mut().for_each(|exponents| exponents.push(exponent));
        let code = |value: &Complex64| value * 2f64.powi(-exponent);
        self.write_values(&frame.iter().map(code).collect::<Vec<_>>())
    }

    fn write_values(&mut self, frame: &[Complex64]) -> Result<()> {
        self.frames += 1;
        match &mut self.destination {
            Destination::Samples(writer) => writer.write_values(frame),
            Destination::Json { stream, unit } => frame
                .iter()
                .try_for_each(|value| stream.push(&[value.re / *unit, value.im / *unit])),
        }
    }

    /// Whether the reader of the output has stopped, as `head` does.
    pub fn is_closed(&self) -> bool {
        match &self.destination {
            Destination::Samples(writer) => writer.is_closed,
            Destination::Json { stream, .. } => stream.is_closed,
        }
    }
}

/// The lowest exponent at which a frame's rounded codes fit `format`, or 0 for a frame of zeros.
fn filling_exponent(frame: &[Complex64], format: Format) -> i32 {
    let parts = || frame.iter().flat_map(|value| [value.re, value.im]);
    let (peak, full_scale) =
        (parts().map(f64::abs).fold(0.0, f64::max), -(format.smallest_code() as f64));
    if peak == 0.0 {
        return 0;
    }
    let fits = |exponent: i32| {
        let code = |part: f64| (part * 2f64.powi(-exponent)).round_ties_even();
        parts().all(|part| (-full_scale..full_scale).contains(&code(part)))
    };
    let lowest = (peak / full_scale).log2().floor() as i32;
    (lowest..).find(|&exponent| fits(exponent)).unwrap_or(lowest)
}
