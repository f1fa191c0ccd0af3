//! Intel HEX as Quartus writes it for a memory: an address counts words, highest byte first.

use super::syntax::{Declared, Entry, MOST_WORDS, Syntax};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{damaged, quoted};
use crate::tool::samples::options::Radix;
use crate::tool::samples::source::Remarks;
use crate::tool::samples::text::split::lines::Head;
use crate::tool::samples::text::words::Word;

/// The types of record.
const DATA: u8 = 0;
const END: u8 = 1;
const SEGMENT_ADDRESS: u8 = 2;
const SEGMENT_START: u8 = 3;
const LINEAR_ADDRESS: u8 = 4;
const LINEAR_START: u8 = 5;

fn is_comment(text: &str) -> bool {
    text.is_empty() || ["#", ";", "//", "--"].iter().any(|mark| text.starts_with(mark))
}

/// A record's bytes: the count, two of address, the type, the data and the checksum.
fn record(text: &str) -> Option<Vec<u8>> {
    let digits = text.strip_prefix(':')?.split_whitespace().next()?;
    let byte = |at: usize| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    (0..digits.len())
        .step_by(2)
        .map(byte)
        .collect::<Option<Vec<u8>>>()
        .filter(|bytes| bytes.len() >= 5)
}

pub(crate) fn has_records(head: &Head) -> bool {
    head.lines
        .iter()
        .map(|line| line.text.trim())
        .find(|text| !is_comment(text))
        .and_then(record)
        .is_some()
}

#[derive(Default)]
pub(crate) struct IntelHex {
    base: u64,
    /// The address, the data and the line of each.
    records: Vec<(u64, Vec<u8>, u64)>,
    word_bytes: usize,
    has_ended: bool,
}

impl Syntax for IntelHex {
    fn scan(&mut self, text: &str, line: u64, _: &mut Vec<Entry>) -> Result<()> {
        if is_comment(text.trim()) {
            return Ok(());
        }
        let bytes = record(text.trim())
            .filter(|bytes| bytes.len() == usize::from(bytes[0]) + 5 && !self.has_ended);
        let bytes = bytes.ok_or_else(|| {
            damaged(format!("{} is no Intel HEX record, or is cut short", quoted(text)))
        })?;
        let sum = bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte));
        let (data, checksum) = (&bytes[4..bytes.len() - 1], bytes[bytes.len() - 1]);
        if sum != 0 {
            let expected = checksum.wrapping_sub(sum);
            return Err(damaged(format!(
                "its Intel HEX checksum is {checksum:02X}, where {expected:02X} was expected"
            )));
        }
        let number = |high: u8, low: u8| u64::from(u16::from_be_bytes([high, low]));
        match (bytes[3], data) {
            (DATA, []) | (SEGMENT_START | LINEAR_START, _) => {}
            (DATA, _) if (self.records.len() as u64) < MOST_WORDS => {
                self.records.push((self.base + number(bytes[1], bytes[2]), data.to_vec(), line));
            }
            (DATA, _) => {
                return Err(damaged(format!("it has over {MOST_WORDS} Intel HEX records")));
            }
            (END, _) => self.has_ended = true,
            (SEGMENT_ADDRESS, &[high, low]) => self.base = number(high, low) << 4,
            (LINEAR_ADDRESS, &[high, low]) => self.base = number(high, low) << 16,
            (other, _) => {
                return Err(damaged(format!(
                    "it has an Intel HEX record of type {other} and {} bytes",
                    data.len()
                )));
            }
        }
        Ok(())
    }

    fn finish(&mut self, words: &mut Vec<Entry>, _: &mut Remarks) -> Result<()> {
        if !self.has_ended {
            return Err(damaged("it has no Intel HEX end record, so it was cut short"));
        }
        self.records.sort_by_key(|&(address, ..)| address);
        // The step from one record's address to the next tells how many words the first holds.
        self.word_bytes = match &self.records[..] {
            [] => return Ok(()),
            [(first, data, _), (second, ..), ..] => {
                data.len() / ((second - first) as usize).clamp(1, data.len())
            }
            [_] => 1,
        };
        if self.word_bytes == 1 && self.records[0].1.len() > 1 {
            return Err(Error::input(
                "it is Intel HEX with an address for each byte, which tells neither the size nor the byte order of its words",
                "convert it with objcopy -I ihex -O binary, and give --format with the type of its samples",
            ));
        }
        let mut next = self.records[0].0;
        for (address, data, line) in self.records.drain(..) {
            if address != next || !data.len().is_multiple_of(self.word_bytes) {
                return Err(Error::input(
                    format!(
                        "line {line}: the Intel HEX record has {} bytes at {address:#x}, where words of {} at {next:#x} were expected",
                        data.len(),
                        self.word_bytes
                    ),
                    "list each word once, with no gap",
                ));
            }
            for word in data.chunks(self.word_bytes) {
                let digits: String = word.iter().map(|byte| format!("{byte:02x}")).collect();
                words.push((Word::read(&digits, 16), line));
                next += 1;
            }
        }
        Ok(())
    }

    fn declared(&self) -> Declared {
        Declared {
            kind: "Intel HEX",
            radix: Radix::Hex,
            bits: Some((8 * self.word_bytes as u32, 7)),
        }
    }
}
