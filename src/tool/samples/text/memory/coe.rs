//! Vivado's `.coe`: statements like `keyword = value;`, of which one is the vector.

use super::syntax::{Comments, Declared, Entry, Syntax};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{damaged, quoted};
use crate::tool::samples::options::Radix;
use crate::tool::samples::source::Remarks;
use crate::tool::samples::text::split::lines::Head;
use crate::tool::samples::text::words::{Word, settle_radix};

const VECTORS: [&str; 3] = ["memory_initialization_vector", "coefdata", "memory_vector"];

fn is_keyword(token: &str) -> bool {
    VECTORS.contains(&token) || token.ends_with("radix") || token.ends_with("width")
}

/// A semicolon ends a statement and starts a comment, unless another statement follows it.
fn statements(text: &str) -> impl Iterator<Item = &str> {
    let mut pieces = text.split_inclusive(';');
    let first = pieces.next();
    let is_comment = first.is_none_or(|first| first.trim() == ";");
    let is_statement = move |piece: &&str| {
        !is_comment
            && piece
                .split_once('=')
                .is_some_and(|(key, _)| is_keyword(&key.trim().to_ascii_lowercase()))
    };
    first.into_iter().chain(pieces.take_while(is_statement))
}

pub(crate) fn has_vector(head: &Head) -> bool {
    let starts_vector = |statement: &str| {
        let keyword = statement.split('=').next().unwrap_or_default().trim().to_ascii_lowercase();
        VECTORS.contains(&keyword.as_str())
    };
    head.lines.iter().take(200).any(|line| statements(&line.text).any(starts_vector))
}

#[derive(Default)]
pub(crate) struct Coe {
    given: Option<Radix>,
    stated: Option<Radix>,
    bits: Option<u32>,
    comments: Comments,
    /// That of the present statement.
    keyword: Option<String>,
    has_words: bool,
    /// Whether a comma or `=` came last, so that a semicolon cannot end the vector.
    expects_value: bool,
    /// Whether a semicolon has followed the last word.
    is_closed: bool,
    /// In the look ahead for the radix, words are passed over.
    skips_words: bool,
}

impl Coe {
    pub fn new(head: &Head, given: Option<Radix>) -> Result<Self> {
        // The radix may come after the vector. Faults are reported when the lines are read again.
        let mut ahead = Self { skips_words: true, ..Self::default() };
        head.lines
            .iter()
            .for_each(|line| drop(ahead.scan(&line.text, line.number, &mut Vec::new())));
        let given = settle_radix(ahead.stated, given)?;
        Ok(Self { given, stated: ahead.stated, bits: ahead.bits, ..Self::default() })
    }

    fn value(
        &mut self,
        keyword: &str,
        token: &str,
        line: u64,
        words: &mut Vec<Entry>,
    ) -> Result<()> {
        if VECTORS.contains(&keyword) {
            (self.has_words, self.is_closed) = (true, false);
            if !self.skips_words {
                words.push((Word::parse(token, self.declared().radix)?, line));
            }
            return Ok(());
        } else if keyword.ends_with("radix") {
            let radices = [Radix::Bin, Radix::Oct, Radix::Dec, Radix::Hex];
            let radix = radices.into_iter().find(|radix| token.parse() == Ok(radix.base()));
            let radix = radix.ok_or_else(|| damaged(format!("its radix is {}", quoted(token))))?;
            if self.has_words && !self.skips_words && radix.base() != self.declared().radix.base() {
                let fault =
                    format!("its radix, {token}, comes after a vector that was read in another");
                return Err(Error::input(fault, "put the radix before the vector"));
            }
            self.stated = Some(radix);
        } else if keyword.ends_with("width") {
            self.bits = token.parse().ok().filter(|bits| (2..=8192).contains(bits));
        }
        self.keyword = None;
        Ok(())
    }
}

impl Syntax for Coe {
    fn scan(&mut self, text: &str, line: u64, words: &mut Vec<Entry>) -> Result<()> {
        for statement in statements(text) {
            let code = self.comments.strip_verilog(statement);
            let mut rest = code.as_str();
            for piece in code.split_inclusive([' ', '\t', ',', ';', '=', '"']) {
                rest = &rest[piece.len()..];
                let token = piece.trim_end_matches([' ', '\t', ',', ';', '=', '"']);
                let is_assigned = piece.ends_with('=') || rest.trim_start().starts_with('=');
                match self.keyword.clone() {
                    _ if token.is_empty() => {}
                    Some(keyword) if !is_assigned => self.value(&keyword, token, line, words)?,
                    None if self.has_words && !is_assigned => {
                        return Err(damaged(format!(
                            "{} follows the end of the vector",
                            quoted(token)
                        )));
                    }
                    _ => {
                        let keyword = token.to_ascii_lowercase();
                        if self.has_words && VECTORS.contains(&keyword.as_str()) {
                            return Err(damaged("it has a second vector"));
                        }
                        self.keyword = (is_assigned || is_keyword(&keyword)).then_some(keyword);
                    }
                }
                self.expects_value =
                    piece.ends_with([',', '=']) || self.expects_value && token.is_empty();
                if piece.ends_with(';') {
                    self.is_closed = true;
                    if !self.expects_value && code.trim() != ";" {
                        self.keyword = None;
                    }
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self, _: &mut Vec<Entry>, remarks: &mut Remarks) -> Result<()> {
        if !self.is_closed {
            remarks.warn(
                "its vector does not end with `;`, so the file may have been cut short".into(),
            );
        }
        if self.given.is_none() {
            remarks
                .warn("it states no radix, and was read in base 10; --radix changes that".into());
        }
        Ok(())
    }

    fn declared(&self) -> Declared {
        let radix = self.given.or(self.stated).unwrap_or(Radix::Dec);
        Declared { kind: "coe", radix, bits: self.bits.map(|bits| (bits, 0)) }
    }
}
