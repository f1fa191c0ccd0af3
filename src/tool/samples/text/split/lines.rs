//! The lines of a text, with any line ending and of any length.

use std::io::{BufRead, BufReader, Cursor};

use crate::error::{Error, Result};
use crate::tool::samples::bytes::{Input, damaged, no_samples, unreadable};
use crate::tool::samples::source::Remarks;

/// The start of a file, up to this length, decides how all of it is read.
pub(crate) const HEAD_BYTES: usize = 1 << 20;
/// A longer line comes in pieces, so that memory stays small.
const PIECE_BYTES: usize = 1 << 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    pub text: String,
    /// From 1.
    pub number: u64,
    /// Whether this is a piece of a long line, and which ends of that it lacks.
    pub continued: bool,
    pub continues: bool,
    /// Whether the file ends in this line, with no line end.
    pub is_unended: bool,
    /// The line's tlast, where a filter has taken it from outside the cells.
    pub tlast: Option<bool>,
}

/// Picks the lines that may hold samples.
pub(crate) trait Filter: Send + 'static {
    /// Whether to keep a line, which it may shorten.
    fn keep(&mut self, line: &mut Line) -> Result<bool>;

    /// Called at the end of the file.
    fn finish(&self, remarks: &mut Remarks) -> Result<()>;
}

/// The input without its first `count` lines.
pub(crate) fn skip_lines(input: Input, count: u64) -> Result<Input> {
    let mut input = BufReader::new(input);
    let (mut skipped, mut after_return) = (0, false);
    while let Some(&byte) = input.fill_buf().map_err(unreadable)?.first() {
        let completes_line_end = after_return && byte == b'\n';
        if skipped == count && !completes_line_end {
            return Ok(Box::new(input));
        }
        skipped += u64::from(b"\r\n".contains(&byte) && !completes_line_end);
        after_return = byte == b'\r';
        input.consume(1);
    }
    Err(match count {
        0 => no_samples(),
        _ => Error::input(
            format!("it has {skipped} line ends, so nothing is left after --skip-lines {count}"),
            "give the number of lines before the header or the first sample",
        ),
    })
}

pub(crate) struct Lines {
    input: BufReader<Input>,
    pub line: Line,
    bytes: Vec<u8>,
    after_return: bool,
    filter: Box<dyn Filter>,
}

impl Lines {
    /// The file has `skipped` lines before `input`.
    pub fn new(input: Input, skipped: u64, filter: impl Filter) -> Self {
        Self {
            input: BufReader::with_capacity(PIECE_BYTES, input),
            line: Line { number: skipped, ..Line::default() },
            bytes: Vec::new(),
            after_return: false,
            filter: Box::new(filter),
        }
    }

    /// Moves to the next line that the filter keeps, if there is one.
    pub fn advance(&mut self, remarks: &mut Remarks) -> Result<bool> {
        while self.next_piece()? {
            if self.filter.keep(&mut self.line)? {
                return Ok(true);
            }
        }
        self.filter.finish(remarks).map(|()| false)
    }

    fn next_piece(&mut self) -> Result<bool> {
        self.line.continued = self.line.continues;
        self.line.number += u64::from(!self.line.continued);
        let length = loop {
            let available = self.input.fill_buf().map_err(unreadable)?;
            if available.is_empty() && self.bytes.is_empty() {
                return Ok(false);
            }
            if std::mem::take(&mut self.after_return) && available.starts_with(b"\n") {
                self.input.consume(1);
                continue;
            }
            let end = available.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let count = end.unwrap_or(available.len());
            self.line.continues = end.is_none() && count > 0;
            self.line.is_unended = available.is_empty();
            self.after_return = available.get(count) == Some(&b'\r');
            self.bytes.extend_from_slice(&available[..count]);
            self.input.consume(count + usize::from(end.is_some()));
            if !self.line.continues {
                break self.bytes.len();
            } else if self.bytes.len() >= PIECE_BYTES {
                let no_cut =
                    || damaged(format!("line {} has no separator in 64 KiB", self.line.number));
                break cut(&self.bytes).ok_or_else(no_cut)?;
            }
        };

        let text = String::from_utf8_lossy(&self.bytes[..length]);
        self.line.text.clear();
        if text.is_ascii() {
            self.line.text.push_str(text.trim_end_matches('\x1a'));
        } else {
            self.line.text.extend(text.chars().filter_map(plain));
        }
        if self.line.text.contains('\x1b') {
            self.line.text = without_colours(&self.line.text);
        }
        self.bytes.drain(..length);
        Ok(true)
    }
}

/// A simulator may colour its transcript, with codes like `ESC[1;32m`.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next();
    let after_code = pieces.map(|piece| {
        let rest =
            piece.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == ';');
        rest.strip_prefix(char::is_alphabetic).unwrap_or(rest)
    });
    first.into_iter().chain(after_code).collect()
}

/// What a word processor's character stands for.
fn plain(letter: char) -> Option<char> {
    match letter {
        '\u{feff}' | '\u{200b}' | '\u{200e}' => None,
        '\u{2212}' | '\u{2013}' => Some('-'),
        '\u{201c}' | '\u{201d}' => Some('"'),
        _ => Some(if letter.is_whitespace() && !letter.is_ascii() { ' ' } else { letter }),
    }
}

/// The last place that lies between two cells.
fn cut(bytes: &[u8]) -> Option<usize> {
    let after =
        |wanted: &[u8]| bytes.iter().rposition(|byte| wanted.contains(byte)).map(|at| at + 1);
    let spaced = bytes.windows(2).any(|pair| pair[0].is_ascii_alphanumeric() && pair[1] == b' ');
    let after_cell = |ends: &[u8]| {
        let is_boundary = |pair: &[u8]| ends.contains(&pair[0]) && b", ".contains(&pair[1]);
        bytes.windows(2).rposition(is_boundary).map(|at| at + 2)
    };
    after(b";|")
        .or_else(|| after(b"\t"))
        .or_else(|| after_cell(b")"))
        .or_else(|| after_cell(b"ij"))
        .or_else(|| bytes.windows(3).rposition(|three| three == b"\",\"").map(|at| at + 2))
        .or_else(|| after(if spaced { b" " } else { b"," }))
        .or_else(|| after(b" "))
}

/// The lines at the start of a file.
pub(crate) struct Head {
    pub lines: Vec<Line>,
    /// Whether they are all that it has.
    pub is_whole: bool,
}

impl Head {
    pub fn new(bytes: &[u8], skipped: u64, filter: impl Filter) -> Result<Self> {
        let mut reader = Lines::new(Box::new(Cursor::new(bytes.to_vec())), skipped, filter);
        let (mut lines, is_whole) = (Vec::new(), bytes.len() < HEAD_BYTES);
        while reader.advance(&mut Remarks::default())? {
            lines.push(reader.line.clone());
        }
        // The last line may be cut short.
        lines.truncate(lines.len().saturating_sub(usize::from(!is_whole)));
        Ok(Self { lines, is_whole })
    }
}
