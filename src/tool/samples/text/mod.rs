//! Text files, in three steps: `split` the text into lines and cells, `find` the table of samples
//! among them, and `read` its numbers. A `memory` file is a list of words in place of a table.

mod find;
mod memory;
mod read;
mod skipped;
mod split;
mod undefined;
pub(super) mod words;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::bytes::{Input, peek};
use super::options::FileFormat;
use super::source::{Opened, Request};
use crate::error::{Error, Result};
use split::ai_engine::AiEngine;
use split::lines::{Filter, HEAD_BYTES, Head, Lines, skip_lines};
use split::octave::Octave;
use split::transcript::Transcript;

/// A text whose format is known.
pub(crate) struct Text {
    pub format: FileFormat,
    head: Head,
    lines: Lines,
    /// What the text is, if only some of its lines hold samples.
    kind: Option<String>,
}

impl Text {
    /// Whether a file that starts with these bytes is text.
    pub fn starts(head: &[u8]) -> bool {
        match wide_encoding(head) {
            Some(encoding) => encoding.decode(head).0.bytes().all(is_printable),
            None => head.iter().copied().all(is_printable),
        }
    }

    /// `named` is the format that `--format` or else the file's name says.
    pub fn new(input: Input, named: FileFormat, request: Request) -> Result<Self> {
        // Numbers are ASCII in every legacy code page, so only UTF-16 needs decoding.
        let (start, input) = peek(input, 4096)?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(wide_encoding(&start)).utf8_passthru(true).strip_bom(true);
        let skipped = request.options.skip_lines.unwrap_or(0);
        let input = skip_lines(Box::new(decoder.build(input)), skipped)?;
        let (start, input) = peek(input, HEAD_BYTES as u64)?;

        let octave = Octave::new(request.options.variable.clone());
        let head = Head::new(&start, skipped, octave.clone())?;
        refuse_vcd(&head)?;
        let declared = memory::declared_format(&head, named, request.options);
        let (kind, (head, lines)) = if declared.is_some() {
            (None, (head, Lines::new(input, skipped, octave)))
        } else if let Some(stream) = AiEngine::of(&head, request.options) {
            (Some(AiEngine::KIND.to_owned()), filtered(&start, input, skipped, stream)?)
        } else if let Some(transcript) = Transcript::of(&head) {
            let kind =
                format!("a simulator's transcript, in the lines like {}", transcript.example);
            (Some(kind), filtered(&start, input, skipped, transcript)?)
        } else {
            (None, (head, Lines::new(input, skipped, octave)))
        };
        let format = match declared.or(request.options.format) {
            Some(format) => format,
            None => memory::likely_format(&head, named, request)?,
        };
        Ok(Self { format, head, lines, kind })
    }

    pub fn open(self, request: Request) -> Result<Opened> {
        let mut opened = match self.format {
            FileFormat::Csv => read::open(self.lines, find::table(&self.head, request)?, request),
            format => memory::open(self.lines, &self.head, format, request),
        }?;
        if let Some(kind) = self.kind {
            opened.description = format!("{kind}: {}", opened.description);
        }
        Ok(opened)
    }
}

/// What a filter keeps of a text's `start`, and of all of it.
fn filtered(
    start: &[u8],
    input: Input,
    skipped: u64,
    filter: impl Filter + Clone,
) -> Result<(Head, Lines)> {
    Ok((Head::new(start, skipped, filter.clone())?, Lines::new(input, skipped, filter)))
}

fn refuse_vcd(head: &Head) -> Result<()> {
    let declares =
        |text: &str| ["$var ", "$enddefinitions"].iter().any(|key| text.starts_with(key));
    if !head.lines.iter().any(|line| declares(line.text.trim_start())) {
        return Ok(());
    }
    Err(Error::input(
        "it is a VCD, which lists the changes of signals and not their samples",
        "let the bench write each beat, with \
         `if (tvalid && tready) $fdisplay(file, \"%h\", tdata);` \
         at the clock's edge, or export a logic analyser's capture as CSV",
    ))
}

/// UTF-16, by its mark or by the zeros in every other byte.
fn wide_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = head.as_chunks::<2>().0;
    let mostly_ascii = |letter: usize| {
        let plain = pairs.iter().filter(|pair| pair[1 - letter] == 0 && is_printable(pair[letter]));
        pairs.len() >= 2 && 10 * plain.count() >= 9 * pairs.len()
    };
    match head {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if mostly_ascii(0) => Some(UTF_16LE),
        _ => mostly_ascii(1).then_some(UTF_16BE),
    }
}

/// The last two control codes are DOS's end of file, and the start of a terminal's colour.
fn is_printable(byte: u8) -> bool {
    byte >= b' ' || b"\t\n\r\x0c\x1a\x1b".contains(&byte)
}
