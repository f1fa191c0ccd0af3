//! Memory files: lists of words, each a part, a sample or a beat.

mod coe;
mod intel;
mod mif;
mod readmem;
mod recognise;
mod syntax;
mod table;

pub(super) use recognise::{declared_format, likely_format};

use super::skipped::Skipped;
use super::split::lines::{Head, Lines};
use super::undefined::Undefined;
use super::words::{LastNumber, Packed, Widths, Word, narrow_words};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{damaged, no_samples};
use crate::tool::samples::options::{FileFormat, Layout, Radix, Units};
use crate::tool::samples::source::{BATCH_SAMPLES, Batch, Opened, Part, Remarks, Request, Source};
use syntax::{Declared, Entry, Syntax};

/// So many words decide what each word is.
const DECIDING_WORDS: usize = 1 << 17;

/// A file's words, in the order of their addresses.
struct Words {
    lines: Lines,
    syntax: Box<dyn Syntax>,
    /// Those that have been scanned, but not yet taken.
    waiting: Vec<Entry>,
    has_started: bool,
    has_ended: bool,
    skipped: Skipped,
}

impl Words {
    fn fill(&mut self, count: usize, remarks: &mut Remarks) -> Result<()> {
        while !self.has_ended && self.waiting.len() < count {
            self.has_ended = !self.lines.advance(remarks)?;
            let line = &self.lines.line;
            if self.has_ended {
                self.syntax.finish(&mut self.waiting, remarks)?;
                self.skipped.finish(remarks);
            } else {
                // No memory format has this mark of a comment, but a transcript's samples do.
                if self.has_started && line.text.trim_start().starts_with('#') {
                    self.skipped.see(line);
                }
                (self.syntax.scan(&line.text, line.number, &mut self.waiting))
                    .map_err(|error| error.within(format!("line {}", line.number)))?;
                self.has_started |= !self.waiting.is_empty();
            }
        }
        Ok(())
    }
}

/// What each word is.
#[derive(Clone, Copy)]
enum Content {
    Samples(Packed),
    Part { bits: u32, in_pairs: bool },
}

impl Content {
    /// Also gives the width of a part, if the words show it.
    fn of(entries: &[Entry], declared: Declared, request: Request) -> Result<(Self, Option<u32>)> {
        let Request { options, port } = request;
        let words = || entries.iter().filter_map(|(word, _)| word.as_ref());
        let mut widths = Widths::of(words(), declared.radix);
        if let Some((bits, spare)) = declared.bits {
            (widths.written_bits, widths.spare, widths.is_shown) = (bits, spare, true);
        }
        let Widths { written_bits, spare, is_shown, .. } = widths;
        let lines: Vec<&[Entry]> = entries.chunk_by(|one, other| one.1 == other.1).collect();
        let two_per_line = lines.iter().all(|line| line.len() == 2);
        let value =
            |word: &Word| word.component(written_bits).map_or(f64::INFINITY, |part| part.nearest);
        let (lowest, highest) = words()
            .map(value)
            .fold((0.0f64, 0.0f64), |(low, high), value| (low.min(value), high.max(value)));

        let width = options.component_bits.unwrap_or(port.padded_width);
        let is_output_sample = port.is_output
            && !two_per_line
            && (2 * width..=2 * width + spare).contains(&written_bits);
        // `%h` of a Verilog integer gives a wide word that only repeats the sign of a narrow one.
        // With `%0h`, only the negative ones have all 32 bits.
        let is_hex = declared.radix == Radix::Hex;
        let fits_a_part = (is_shown || written_bits == 32 && lowest < -1.0 && is_hex)
            && options.component_bits.is_none()
            && highest.max(-1.0 - lowest) < 2f64.powi(port.width as i32 - 1);
        let is_narrow =
            !is_output_sample && (written_bits <= width + spare || fits_a_part && lowest < -1.0);
        let is_part = is_narrow || two_per_line && written_bits == 16 && port.width > 8;
        let bits = match declared.bits {
            Some((bits, 0)) => options.component_bits.unwrap_or(bits.min(64)),
            _ => widths.part_bits(request),
        };
        let part =
            |in_pairs| (Self::Part { bits, in_pairs }, (is_shown && bits < 32).then_some(bits));
        match options.layout {
            Some(Layout::Interleaved) => Ok(part(true)),
            Some(Layout::Columns | Layout::Planar) => Err(Error::input(
                "a memory file has no columns",
                "give --layout rows or interleaved, or none",
            )),
            _ if options.imag.is_some() => Ok(part(false)),
            Some(Layout::Rows) if is_narrow => Ok(part(false)),
            None if is_part && two_per_line => Ok(part(true)),
            None if is_narrow && options.component_bits.is_none() => {
                Err(narrow_words(written_bits))
            }
            None if fits_a_part && two_per_line && highest > 0.0 => Err(Error::input(
                "its lines may hold a real and an imaginary word, or two packed samples",
                "give --layout interleaved, or --component-bits for packed ones",
            )),
            _ => {
                let word_bits = if is_shown { written_bits } else { written_bits.max(2 * width) };
                Packed::new(word_bits, spare, request)
                    .map(|packed| (Self::Samples(packed), Some(packed.bits)))
            }
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Samples(packed) => packed.describe(),
            Self::Part { bits, in_pairs: true } => {
                format!("real and imaginary words of {bits} bits in turn")
            }
            Self::Part { bits, .. } => format!("real words of {bits} bits"),
        }
    }
}

pub(crate) fn open(
    lines: Lines,
    head: &Head,
    format: FileFormat,
    request: Request,
) -> Result<Opened> {
    let given = request.options.radix;
    let syntax: Box<dyn Syntax> = match format {
        FileFormat::Coe => Box::new(coe::Coe::new(head, given)?),
        FileFormat::Mif => Box::new(mif::Mif::new(given)),
        FileFormat::Ihex => Box::new(intel::IntelHex::default()),
        FileFormat::Readmemb => Box::new(readmem::Readmem::new(head, Radix::Bin, given)?),
        _ => Box::new(readmem::Readmem::new(head, Radix::Hex, given)?),
    };
    let (waiting, skipped, mut remarks) = Default::default();
    let mut words = Words { lines, syntax, waiting, has_started: false, has_ended: false, skipped };
    words.fill(DECIDING_WORDS, &mut remarks)?;
    let mut undefined = Undefined::new(request.port.is_output);
    if words.waiting.iter().all(|(word, _)| word.is_none()) {
        undefined.skip(words.waiting.first().ok_or_else(no_samples)?.1)?;
        undefined.finish(&mut remarks)?;
    }
    let declared = words.syntax.declared();
    if matches!(format, FileFormat::Hex | FileFormat::Readmemb) {
        doubt_first_words(&words.waiting, declared.radix, &mut remarks);
    }
    let (content, width) = Content::of(&words.waiting, declared, request)?;
    let description =
        format!("{} in base {}, {}", declared.kind, declared.radix.base(), content.describe());
    let is_decimal = declared.radix == Radix::Dec && matches!(content, Content::Part { .. });
    let memory = Memory {
        words,
        declared,
        content,
        undefined,
        last_word: LastNumber::default(),
        real_part: None,
    };
    Ok(Opened {
        units: Some(Units::Codes),
        width,
        is_decimal,
        remarks,
        ..Opened::new(memory, description)
    })
}

/// Warns of lines with shorter words before words of a fixed width, as a header of numbers has.
fn doubt_first_words(entries: &[Entry], radix: Radix, remarks: &mut Remarks) {
    let words: Vec<(&Word, u64)> =
        entries.iter().filter_map(|(word, line)| Some((word.as_ref()?, *line))).collect();
    let width = words.last().map_or(0, |(word, _)| word.written_bits);
    let count = words.iter().take_while(|(word, _)| word.written_bits != width).count();
    let (first, rest) = words.split_at(count);
    let is_fixed = rest.len() >= 8
        && rest.iter().all(|(word, _)| word.written_bits == width)
        && rest.iter().any(|(word, _)| word.is_padded(radix));
    if let Some((_, line)) = first.last().filter(|(_, line)| is_fixed && *line < rest[0].1) {
        remarks.warn(format!(
            "the words up to line {line} were read as samples, though all later ones have another \
             width; if they are a header, give --skip-lines {line}"
        ));
    }
}

struct Memory {
    words: Words,
    declared: Declared,
    content: Content,
    undefined: Undefined,
    last_word: LastNumber,
    /// A word that waits for its imaginary part, and its line. None inside if it is undefined.
    real_part: Option<Option<(Part, u64)>>,
}

impl Memory {
    fn take(&mut self, (word, line): Entry, batch: &mut Batch) -> Result<()> {
        let in_line = |error: Error| error.within(format!("line {line}"));
        // A MIF or Intel HEX file has its own mark of the end.
        if let Some(word) = word.as_ref().filter(|_| self.declared.bits.is_none()) {
            self.last_word.see_word(word, self.declared.radix, line);
        }
        let before = batch.len();
        match (self.content, word) {
            (Content::Samples(packed), Some(word)) => {
                packed.unpack(&word, line, batch).map_err(in_line)?
            }
            (Content::Samples(_), None) => {}
            (Content::Part { bits, in_pairs }, word) => {
                let part = word.map(|word| word.component(bits)).transpose().map_err(in_line)?;
                let part = part.map(|part| (part, line));
                let parts = match self.real_part.take() {
                    Some(re) => re.zip(part),
                    None if in_pairs => {
                        self.real_part = Some(part);
                        return Ok(());
                    }
                    None => part.zip(Some((Part::default(), line))),
                };
                parts.into_iter().for_each(|(re, im)| batch.push_parts(re, im));
            }
        }
        if batch.len() == before {
            self.undefined.skip(line)
        } else {
            self.undefined.end_run(&mut batch.remarks)
        }
    }
}

impl Source for Memory {
    fn read(&mut self, batch: &mut Batch) -> Result<()> {
        let before = batch.len();
        while batch.len() == before {
            self.words.fill(BATCH_SAMPLES, &mut batch.remarks)?;
            if self.words.waiting.is_empty() {
                self.last_word.finish(batch)?;
                self.undefined.finish(&mut batch.remarks)?;
                return self
                    .real_part
                    .map_or(Ok(()), |_| Err(damaged("its last sample has no imaginary part")));
            }
            std::mem::take(&mut self.words.waiting)
                .into_iter()
                .try_for_each(|entry| self.take(entry, batch))?;
        }
        Ok(())
    }
}
