//! Writing the samples of a core's port.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use num_complex::Complex64;

use super::binary::{numpy, sigmf};
use super::element::{Element, Kind};
use super::formats::Reading;
use super::options::{FileFormat, Packing, Units};
use super::port::Port;
use crate::error::{Error, FileContext, Result};
use crate::numeric::{Sample, all_fit};
use crate::plan::Plan;
use crate::tool::output::OutputFile;
use crate::tool::process::Background;

const BUFFER_BYTES: usize = 1 << 18;
const FORMATS: &str =
    "give --output-format with csv, npy, sigmf, hex, sc8, sc16, sc32, cf32 or cf64";

#[derive(Clone, Copy)]
enum Encoding {
    Text,
    /// Words as on the port.
    Hex,
    Binary(Element),
}

impl Encoding {
    /// How a format holds codes of `width` bits, which are `whole` or else scaled.
    fn of(format: FileFormat, whole: bool, width: u32) -> Result<Self> {
        let raw = match (format, whole, width) {
            (FileFormat::Csv, ..) => return Ok(Self::Text),
            (FileFormat::Hex, ..) => return Ok(Self::Hex),
            (FileFormat::Sigmf, true, ..=16) => FileFormat::Sc16,
            (FileFormat::Sigmf, true, ..=32) => FileFormat::Sc32,
            (FileFormat::Sigmf, _, ..=25) => FileFormat::Cf32,
            (FileFormat::Sigmf | FileFormat::Npy, ..) => FileFormat::Cf64,
            _ => format,
        };
        match raw.reading() {
            Reading::Raw(element, true) if element.kind != Kind::Offset => {
                Ok(Self::Binary(element))
            }
            _ => Err(Error::input(format!("fwft does not write {}", format.name()), FORMATS)),
        }
    }

    fn holds_fractions(self) -> bool {
        matches!(self, Self::Text | Self::Binary(Element { kind: Kind::Float, .. }))
    }
}

/// A sample file that replaces what was at its path only once it is kept.
pub(crate) struct Writer {
    stream: Background,
    /// Standard output if none.
    output: Option<OutputFile>,
    /// A SigMF recording's metadata.
    sidecar: Option<(OutputFile, String)>,
    /// The data of a `.npy` file, whose header must wait for the length.
    spool: Option<File>,
    format: FileFormat,
    encoding: Encoding,
    packing: Packing,
    /// Values are codes over 2 to this power.
    shift: u32,
    port: Port,
    buffer: Vec<u8>,
    samples: u64,
    /// Whether whoever reads the output has stopped, as `head` does.
    pub is_closed: bool,
}

impl Writer {
    /// The file that would hold the samples.
    pub fn file(path: &Path, format: Option<FileFormat>) -> Result<PathBuf> {
        match format.or_else(|| FileFormat::of_name(path)) {
            Some(FileFormat::Sigmf) => sigmf::paths(path).map(|[data, _]| data),
            _ => Ok(path.to_owned()),
        }
    }

    /// Whether the name alone asks for a format that can be written.
    pub fn writes_format_of(path: &Path) -> bool {
        format_of(Some(path)).and_then(|format| Encoding::of(format, true, 0)).is_ok()
    }

    /// Whether the format takes values that are not whole, and so can have an exponent applied.
    pub fn holds_fractions(path: Option<&Path>, format: Option<FileFormat>) -> Result<bool> {
        let format = format.map_or_else(|| format_of(path), Ok)?;
        Ok(Encoding::of(format, false, 0).is_ok_and(Encoding::holds_fractions))
    }

    /// `units` are the input's, and are kept where the format allows.
    pub fn create(
        path: Option<&Path>,
        format: Option<FileFormat>,
        packing: Option<Packing>,
        units: Units,
        plan: &Plan,
        port: Port,
    ) -> Result<Self> {
        let path = path.filter(|&path| path != Path::new("-"));
        let format = format.map_or_else(|| format_of(path), Ok)?;
        let has_exponents = port.is_output && plan.config().has_block_scaling();
        let encoding = Encoding::of(format, units == Units::Codes && !has_exponents, port.width)?;
        let units = match format {
            FileFormat::Csv | FileFormat::Npy => units,
            _ if encoding.holds_fractions() => Units::Fraction,
            _ => Units::Codes,
        };

        let (output, sidecar) = match (format, encoding) {
            (FileFormat::Sigmf, Encoding::Binary(element)) => {
                let [data, meta] = sigmf::paths(path.unwrap_or(Path::new("-")))?;
                let sidecar = (OutputFile::create(&meta)?, sigmf::metadata(element));
                (Some(OutputFile::create(&data)?), Some(sidecar))
            }
            _ => (path.map(OutputFile::create).transpose()?, None),
        };
        let spool = (format == FileFormat::Npy).then(tempfile::tempfile).transpose();
        let stream = match &output {
            Some(output) => {
                Background::new(output.file.try_clone().on_file("write", &output.path)?)
            }
            None => Background::new(io::stdout()),
        };
        Ok(Self {
            stream,
            output,
            sidecar,
            spool: spool.on_file("write in", &std::env::temp_dir())?,
            format,
            encoding,
            packing: packing.unwrap_or_default(),
            shift: if units == Units::Fraction { plan.config().width - 1 } else { 0 },
            port,
            buffer: Vec::new(),
            samples: 0,
            is_closed: false,
        })
    }

    /// Writes codes times 2^`exponent`, which must be 0 unless the format holds fractions.
    pub fn write_codes(&mut self, samples: &[Sample], exponent: i32) -> Result<()> {
        let shift = self.shift as i32 - exponent;
        let parts = || samples.iter().flat_map(|sample| [sample.re, sample.im]);
        match self.encoding {
            Encoding::Text => samples.iter().for_each(|sample| {
                push_decimal(&mut self.buffer, sample.re, shift, b',');
                push_decimal(&mut self.buffer, sample.im, shift, b'\n');
            }),
            Encoding::Hex => {
                let (bits, packing) = (self.port.padded_width, self.packing);
                self.check_width(samples, bits)?;
                for &Sample { re, im } in samples {
                    let (low, high) = if packing == Packing::RealLow { (re, im) } else { (im, re) };
                    let field = |part: i64| part as u128 & ((1 << bits) - 1);
                    let (word, digits) =
                        (field(high) << bits | field(low), bits.div_ceil(2) as usize);
                    self.buffer.extend(format!("{word:0digits$x}\n").bytes());
                }
            }
            Encoding::Binary(Element { kind: Kind::Float, bytes, .. }) => {
                let digits = if bytes == 4 { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
                let exact = |code: &i64| {
                    code.unsigned_abs() >> code.trailing_zeros().min(63) >> digits == 0
                };
                if let Some(place) = parts().position(|code| !exact(&code)) {
                    return Err(self.misfit(samples, place / 2, digits + 1));
                }
                let lsb = 2f64.powi(exponent);
                parts().for_each(|code| self.push_float(code as f64 * lsb, bytes));
            }
            Encoding::Binary(Element { bytes, .. }) => {
                self.check_width(samples, 8 * bytes as u32)?;
                match bytes {
                    1 => push_integers::<1>(&mut self.buffer, samples),
                    2 => push_integers::<2>(&mut self.buffer, samples),
                    _ => push_integers::<4>(&mut self.buffer, samples),
                }
            }
        }
        self.advance(samples.len())
    }

    /// Writes codes that need not be whole. A format of integers takes them rounded.
    pub fn write_values(&mut self, values: &[Complex64]) -> Result<()> {
        match self.encoding {
            Encoding::Text => values.iter().for_each(|value| {
                // Adding 0 turns -0 into 0.
                let value = value / f64::from(1u32 << self.shift) + Complex64::ZERO;
                self.buffer.extend(format!("{},{}\n", value.re, value.im).bytes());
            }),
            Encoding::Binary(Element { kind: Kind::Float, bytes, .. }) => {
                let parts = values.iter().flat_map(|value| [value.re, value.im]);
                parts.for_each(|part| self.push_float(part, bytes));
            }
            _ => {
                let code = |part: f64| part.round_ties_even() as i64;
                let codes = values.iter().map(|value| Sample::new(code(value.re), code(value.im)));
                return self.write_codes(&codes.collect::<Vec<_>>(), 0);
            }
        }
        self.advance(values.len())
    }

    fn push_float(&mut self, code: f64, bytes: usize) {
        let value = code / f64::from(1u32 << self.shift);
        if bytes == 4 {
            self.buffer.extend((value as f32).to_le_bytes());
        } else {
            self.buffer.extend(value.to_le_bytes());
        }
    }

    fn check_width(&self, samples: &[Sample], bits: u32) -> Result<()> {
        if all_fit(samples, bits) {
            return Ok(());
        }
        let fits = |sample: &Sample| all_fit(&[*sample], bits);
        Err(self.misfit(samples, samples.iter().take_while(|sample| fits(sample)).count(), bits))
    }

    fn misfit(&self, samples: &[Sample], place: usize, bits: u32) -> Error {
        let Port { width, is_output, .. } = self.port;
        let wider = if width <= 32 && bits < 32 { "sc32" } else { "csv" };
        let (side, remedy) = match is_output {
            true => ("output", format!("write {wider}, or use a core with --output-width {bits}")),
            false => ("input", format!("write {wider}")),
        };
        Error::input(
            format!(
                "{side} sample {} is {} in {width} bits, which does not fit {}",
                self.samples + place as u64,
                samples[place],
                self.format.name()
            ),
            remedy,
        )
    }

    fn advance(&mut self, samples: usize) -> Result<()> {
        self.samples += samples as u64;
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        let block = std::mem::replace(&mut self.buffer, Vec::with_capacity(BUFFER_BYTES));
        match &mut self.spool {
            Some(spool) => spool.write_all(&block).on_file("write in", &std::env::temp_dir()),
            None => self.on_stream(|stream| stream.send(block)),
        }
    }

    fn on_stream(&mut self, action: impl FnOnce(&mut Background) -> io::Result<()>) -> Result<()> {
        let outcome = action(&mut self.stream);
        self.is_closed |=
            outcome.as_ref().is_err_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe);
        let path = self.output.as_ref().map_or(Path::new("standard output"), |output| &output.path);
        if self.is_closed { Ok(()) } else { outcome.on_file("write to", path) }
    }

    /// Writes out all that is left. The file is not in place until [`Self::keep`].
    pub fn finish(&mut self) -> Result<()> {
        self.flush()?;
        if let Some(mut spool) = self.spool.take() {
            let samples = self.samples;
            self.on_stream(|stream| {
                let mut block = numpy::header(samples)?;
                spool.rewind()?;
                while !block.is_empty() {
                    stream.send(std::mem::take(&mut block))?;
                    (&spool).take(BUFFER_BYTES as u64).read_to_end(&mut block)?;
                }
                Ok(())
            })?;
        }
        self.on_stream(Background::finish)
    }

    pub fn keep(self) -> Result<()> {
        self.output.map_or(Ok(()), OutputFile::keep)?;
        self.sidecar.map_or(Ok(()), |(file, text)| file.keep_with(text))
    }
}

fn format_of(path: Option<&Path>) -> Result<FileFormat> {
    let Some(path) = path.filter(|path| path.extension().is_some()) else {
        return Ok(FileFormat::Csv);
    };
    FileFormat::of_name(path).ok_or_else(|| {
        Error::input(format!("the name {} does not tell a format", path.display()), FORMATS)
    })
}

fn push_integers<const BYTES: usize>(buffer: &mut Vec<u8>, samples: &[Sample]) {
    let start = buffer.len();
    buffer.resize(start + 2 * BYTES * samples.len(), 0);
    let fields = buffer[start..].as_chunks_mut::<BYTES>().0.iter_mut();
    let pairs = fields.zip(pulp::bytemuck::cast_slice::<_, i64>(samples));
    crate::numeric::simd::widened(|| {
        pairs.for_each(|(field, part)| field.copy_from_slice(&part.to_le_bytes()[..BYTES]))
    });
}

/// Appends every digit of code / 2^shift, and then `end`.
fn push_decimal(text: &mut Vec<u8>, code: i64, shift: i32, end: u8) {
    // A shift is at most the bits of an input and an output component, and a few for the gain.
    let size = u128::from(code.unsigned_abs()) << (-shift).max(0);
    let shift = shift.max(0);
    let mask = (1 << shift) - 1;
    let sign = if code < 0 { "-" } else { "" };
    // Writing to memory cannot fail.
    let _ = write!(text, "{sign}{}", (size >> shift) as u64);
    let mut fraction = size & mask;
    text.extend((fraction > 0).then_some(b'.'));
    while fraction > 0 {
        text.push(b'0' + ((fraction * 10) >> shift) as u8);
        fraction = (fraction * 10) & mask;
    }
    text.push(end);
}
