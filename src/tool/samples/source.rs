//! The interface that every format's reader has.

use num_complex::Complex64;

use super::options::{ReadOptions, Units};
use super::port::Port;
use crate::error::Result;
use crate::numeric::Sample;

/// About so many samples come from each [`Source::read`].
pub(crate) const BATCH_SAMPLES: usize = 4096;

/// A real or imaginary part, `nearest + excess`. One `f64` cannot hold a code of over 53 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Part {
    pub nearest: f64,
    pub excess: f64,
}

impl Part {
    /// None unless it is a whole number.
    pub fn integer(self) -> Option<i128> {
        let is_whole = self.nearest.fract() == 0.0 && self.excess.fract() == 0.0;
        is_whole.then(|| (self.nearest as i128).saturating_add(self.excess as i128))
    }
}

impl From<f64> for Part {
    fn from(nearest: f64) -> Self {
        Self { nearest, excess: 0.0 }
    }
}

impl From<i64> for Part {
    fn from(integer: i64) -> Self {
        let nearest = integer as f64;
        let is_exact = integer.unsigned_abs() >> f64::MANTISSA_DIGITS == 0;
        let excess = if is_exact { 0 } else { i128::from(integer) - nearest as i128 };
        Self { nearest, excess: excess as i64 as f64 }
    }
}

/// A sample as a file holds it: the real part, then the imaginary one.
pub(crate) type Value = [Part; 2];

pub(crate) fn real(part: Part) -> Value {
    [part, Part::default()]
}

pub(crate) fn complex(value: Complex64) -> Value {
    [value.re.into(), value.im.into()]
}

/// What a reader guessed or left unread. Each text is kept once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    pub notes: Vec<String>,
    /// These may mean that the samples are not the ones that the user wants.
    pub warnings: Vec<String>,
}

impl Remarks {
    pub fn note(&mut self, text: String) {
        if !self.notes.contains(&text) {
            self.notes.push(text);
        }
    }

    pub fn warn(&mut self, text: String) {
        if !self.warnings.contains(&text) {
            self.warnings.push(text);
        }
    }

    /// Moves `other` into these, with `prefix` before each text.
    pub fn take(&mut self, other: &mut Self, prefix: &str) {
        other.notes.drain(..).for_each(|text| self.note(format!("{prefix}{text}")));
        other.warnings.drain(..).for_each(|text| self.warn(format!("{prefix}{text}")));
    }
}

/// Samples on their way from a file. A source fills either `integers` or `values`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Batch {
    /// The fast path: these need no conversion if they fit the core.
    pub integers: Vec<Sample>,
    pub values: Vec<Value>,
    /// In a text file, the line of each value's two parts. It is 0 for a part from another format.
    pub lines: Vec<[u64; 2]>,
    /// The tlast of each value, if the file has that signal.
    pub lasts: Vec<bool>,
    pub remarks: Remarks,
}

impl Batch {
    pub fn len(&self) -> usize {
        self.integers.len() + self.values.len()
    }

    pub fn push(&mut self, value: Value, line: u64) {
        self.push_parts((value[0], line), (value[1], line));
    }

    /// Takes each part with its line.
    pub fn push_parts(&mut self, re: (Part, u64), im: (Part, u64)) {
        self.values.push([re.0, im.0]);
        self.lines.push([re.1, im.1]);
    }

    /// All samples as values, whichever list they came in.
    pub fn as_values(&mut self) -> &mut [Value] {
        self.values.extend(self.integers.drain(..).map(|code| [code.re.into(), code.im.into()]));
        &mut self.values
    }

    /// Drops the samples, and keeps the remarks.
    pub fn clear(&mut self) {
        self.integers.clear();
        self.values.clear();
        self.lines.clear();
        self.lasts.clear();
    }
}

pub(crate) trait Source: Send {
    /// Appends some samples, and none only at the end.
    fn read(&mut self, batch: &mut Batch) -> Result<()>;

    /// Reads until `batch` has `count` samples or more, or the file ends.
    fn fill(&mut self, batch: &mut Batch, count: usize) -> Result<()> {
        let mut before = usize::MAX;
        while batch.len() != before && batch.len() < count {
            before = batch.len();
            self.read(batch)?;
        }
        Ok(())
    }
}

/// How to read a file, and for which port.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub options: &'a ReadOptions,
    pub port: Port,
}

/// A file whose header has been read.
pub(crate) struct Opened {
    pub source: Box<dyn Source>,
    /// How it is being read, to follow "reading FILE as".
    pub description: String,
    /// The units, if the format fixes them.
    pub units: Option<Units>,
    /// The bits of each code, if the file states them.
    pub width: Option<u32>,
    /// Whether its numbers are decimal text, which `--radix unsigned` would apply to.
    pub is_decimal: bool,
    /// Whether each sample is one number, which may in truth be a packed word.
    pub is_real: bool,
    pub remarks: Remarks,
}

impl Opened {
    pub fn new(source: impl Source + 'static, description: String) -> Self {
        let (source, remarks) = (Box::new(source), Remarks::default());
        let (is_decimal, is_real) = (false, false);
        Self { source, description, units: None, width: None, is_decimal, is_real, remarks }
    }
}
