//! Quartus's `.mif`: settings like `WIDTH = 32;`, then entries like `[0..7] : 1F;`.

use super::syntax::{Comments, Declared, Entry, MOST_WORDS, Syntax};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{damaged, quoted};
use crate::tool::samples::options::Radix;
use crate::tool::samples::source::Remarks;
use crate::tool::samples::text::split::lines::Head;
use crate::tool::samples::text::words::{Word, settle_radix};

const MOST_WIDTH: u32 = 8192;
/// Bounds the work of ranges that overwrite each other, and the memory that wide words take.
const MOST_WRITTEN_BYTES: u64 = 64 * MOST_WORDS;

pub(crate) fn has_settings(head: &Head) -> bool {
    let texts: Vec<String> =
        head.lines.iter().take(200).map(|line| line.text.to_ascii_uppercase()).collect();
    let sets = |key: &str| {
        texts.iter().any(|text| {
            text.split(';')
                .any(|piece| piece.split_once('=').is_some_and(|(name, _)| name.trim() == key))
        })
    };
    sets("WIDTH")
        && sets("DEPTH")
        && texts.iter().any(|text| text.contains("BEGIN") || text.contains("_RADIX"))
}

pub(crate) struct Mif {
    given: Option<Radix>,
    radix: Radix,
    address_radix: Radix,
    width: Option<u32>,
    depth: Option<u64>,
    comments: Comments,
    /// The text since the last semicolon.
    statement: String,
    /// By address. Later entries overwrite earlier ones.
    memory: Vec<Option<Entry>>,
    written_bytes: u64,
    has_ended: bool,
}

impl Mif {
    pub fn new(given: Option<Radix>) -> Self {
        Self {
            given,
            radix: given.unwrap_or(Radix::Hex),
            address_radix: Radix::Hex,
            width: None,
            depth: None,
            comments: Comments::default(),
            statement: String::new(),
            memory: Vec::new(),
            written_bytes: 0,
            has_ended: false,
        }
    }

    fn take(&mut self, statement: &str, line: u64) -> Result<()> {
        let statement = statement
            .trim()
            .trim_start_matches("CONTENT")
            .trim_start()
            .trim_start_matches("BEGIN")
            .trim_start();
        match (statement.split_once('='), statement.split_once(':')) {
            _ if statement.is_empty() => {}
            _ if self.has_ended => {
                return Err(damaged(format!("{} follows END", quoted(statement))));
            }
            _ if statement == "END" => self.has_ended = true,
            (Some((key, value)), None) if self.memory.is_empty() => {
                self.set(key.trim(), value.trim())?
            }
            (None, Some((addresses, words))) => self.store(addresses.trim(), words, line)?,
            _ => {
                return Err(damaged(format!(
                    "{} is neither a setting nor ADDRESS : DATA",
                    quoted(statement)
                )));
            }
        }
        Ok(())
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let expected = |what: &str| {
            Error::input(format!("its {key} is {}", quoted(value)), format!("make it {what}"))
        };
        let radix = || match value {
            "BIN" => Ok(Radix::Bin),
            "OCT" => Ok(Radix::Oct),
            "DEC" => Ok(Radix::Dec),
            "UNS" => Ok(Radix::Unsigned),
            "HEX" => Ok(Radix::Hex),
            _ => Err(expected("BIN, OCT, DEC, UNS or HEX")),
        };
        let count = |most: u64| {
            let count = value.parse().ok().filter(|count| (1..=most).contains(count));
            count.ok_or_else(|| expected(&format!("a number from 1 to {most}")))
        };
        match key {
            "WIDTH" => self.width = Some(count(MOST_WIDTH.into())? as u32),
            "DEPTH" => self.depth = Some(count(MOST_WORDS)?),
            "ADDRESS_RADIX" => self.address_radix = radix()?,
            "DATA_RADIX" => {
                self.radix = settle_radix(Some(radix()?), self.given)?.unwrap_or(self.radix)
            }
            _ => return Err(damaged(format!("{} is no setting of a MIF", quoted(key)))),
        }
        Ok(())
    }

    /// Words follow each other from one address on, or repeat through a range.
    fn store(&mut self, addresses: &str, words: &str, line: u64) -> Result<()> {
        let (width, depth) = self
            .width
            .zip(self.depth)
            .ok_or_else(|| damaged("its WIDTH and DEPTH must come before its words"))?;
        let words = words.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let words = words.map(|word| Word::parse(word, self.radix)).collect::<Result<Vec<_>>>()?;
        if let Some(wide) = words.iter().flatten().find(|word| word.needed_bits > width) {
            return Err(damaged(format!(
                "a word has {} bits, and its WIDTH is {width}",
                wide.needed_bits
            )));
        }
        let address = |text: &str| u64::from_str_radix(text.trim(), self.address_radix.base()).ok();
        let range = match addresses.trim_matches(['[', ']']).split_once("..") {
            Some((first, last)) => address(first).zip(address(last)),
            None => address(addresses)
                .map(|first| (first, first.saturating_add(words.len().max(1) as u64 - 1))),
        };
        let (first, last) = range
            .filter(|&(first, last)| first <= last && last < depth && !words.is_empty())
            .ok_or_else(|| {
                let (shown, base) = (quoted(addresses), self.address_radix.base());
                damaged(format!(
                    "{shown} is no address in base {base} with words that fit its DEPTH of {depth}"
                ))
            })?;
        let longest = words.iter().flatten().map(|word| word.written_bits).max().unwrap_or(0);
        self.written_bytes += (last - first + 1) * u64::from(longest / 8 + 16);
        if self.written_bytes > MOST_WRITTEN_BYTES {
            return Err(damaged(format!("its ranges unpack to over {MOST_WRITTEN_BYTES} bytes")));
        }
        self.memory.resize(depth as usize, None);
        for (slot, word) in
            self.memory[first as usize..=last as usize].iter_mut().zip(words.iter().cycle())
        {
            *slot = Some((word.clone(), line));
        }
        Ok(())
    }
}

impl Syntax for Mif {
    fn scan(&mut self, text: &str, line: u64, _: &mut Vec<Entry>) -> Result<()> {
        let code = self.comments.strip(text, &["--"], ["%", "%"]).to_ascii_uppercase();
        for piece in code.split_inclusive(';') {
            self.statement.push_str(piece.trim_end_matches(';'));
            if piece.ends_with(';') {
                let statement = std::mem::take(&mut self.statement);
                self.take(&statement, line)?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, words: &mut Vec<Entry>, remarks: &mut Remarks) -> Result<()> {
        if !self.has_ended && self.statement.trim() != "END" {
            return Err(damaged("it does not end with `END;`, so it was cut short"));
        }
        if let Some(first) = self.memory.iter().position(Option::is_none) {
            let (count, depth) =
                (self.memory.iter().filter(|slot| slot.is_none()).count(), self.memory.len());
            remarks.warn(format!(
                "{count} of its {depth} addresses, from {first} on, have no word and were read as 0"
            ));
        }
        let zero = (Word::read("0", 2), 1);
        words.extend(self.memory.drain(..).map(|slot| slot.unwrap_or_else(|| zero.clone())));
        Ok(())
    }

    fn declared(&self) -> Declared {
        Declared {
            kind: "a Quartus MIF",
            radix: self.radix,
            bits: self.width.map(|bits| (bits, 0)),
        }
    }
}
