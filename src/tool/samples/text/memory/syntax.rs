//! The interface of a memory file's syntax.

use crate::error::Result;
use crate::tool::samples::options::Radix;
use crate::tool::samples::source::Remarks;
use crate::tool::samples::text::words::Word;

/// The most words of a file that must be read whole, as its addresses may come in any order.
pub(crate) const MOST_WORDS: u64 = 1 << 22;

/// A word, or None if it is undefined, and its line.
pub(crate) type Entry = (Option<Word>, u64);

/// What a file's words are, as far as it has said.
#[derive(Clone, Copy)]
pub(crate) struct Declared {
    /// The kind of file, to follow "reading FILE as".
    pub kind: &'static str,
    pub radix: Radix,
    /// The bits of a word, and how many of them may only fill its first byte.
    pub bits: Option<(u32, u32)>,
}

/// Finds the words between a format's comments, addresses and keywords.
pub(crate) trait Syntax: Send {
    /// Takes a line, and appends the words that are now known to come next.
    fn scan(&mut self, text: &str, line: u64, words: &mut Vec<Entry>) -> Result<()>;

    /// Appends the remaining words at the end of the file.
    fn finish(&mut self, words: &mut Vec<Entry>, remarks: &mut Remarks) -> Result<()>;

    /// Called once there are words.
    fn declared(&self) -> Declared;
}

/// Removes comments, of which those in a block may span lines.
#[derive(Default)]
pub(crate) struct Comments {
    in_block: bool,
}

impl Comments {
    /// `to_end` are the marks that start a comment to the end of the line.
    pub fn strip(&mut self, mut text: &str, to_end: &[&str], [open, close]: [&str; 2]) -> String {
        let mut kept = String::new();
        loop {
            if self.in_block {
                let Some((_, rest)) = text.split_once(close) else { return kept };
                text = rest;
            }
            let end = to_end.iter().filter_map(|mark| text.find(mark)).min().unwrap_or(text.len());
            let block = text.find(open).filter(|&start| start < end);
            self.in_block = block.is_some();
            kept.extend([&text[..block.unwrap_or(end)], " "]);
            let Some(start) = block else { return kept };
            text = &text[start + open.len()..];
        }
    }

    /// Verilog's comments, and those that start with `#`.
    pub fn strip_verilog(&mut self, text: &str) -> String {
        self.strip(text, &["//", "#"], ["/*", "*/"])
    }
}
