//! The files of `$readmemh` and `$readmemb`, and those of ModelSim's and Questa's `mem save`.

use super::syntax::{Comments, Declared, Entry, MOST_WORDS, Syntax};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{damaged, quoted};
use crate::tool::samples::options::Radix;
use crate::tool::samples::source::Remarks;
use crate::tool::samples::text::split::lines::Head;
use crate::tool::samples::text::words::{Word, settle_radix};

/// The comment in which ModelSim states its settings, such as `// format=mti dataradix=h`.
pub(crate) fn modelsim_settings(head: &Head) -> Option<&str> {
    let mut texts = head.lines.iter().take(16).map(|line| line.text.trim_start());
    texts.find(|text| {
        text.starts_with("//") && (text.contains("dataradix=") || text.contains("wordsperline="))
    })
}

/// The order of a file's addresses.
enum Order {
    Rising,
    /// ModelSim lists a memory declared `[31:0]` from its top. The words wait here until that is
    /// ruled out, or to the end.
    Unknown(Vec<Entry>),
    Falling(Vec<Entry>),
}

pub(crate) struct Readmem {
    declared: Declared,
    /// None where the file does not state it.
    address_base: Option<u32>,
    comments: Comments,
    order: Order,
    first_address: Option<u64>,
    count: u64,
    /// The bytes of the last word.
    word_bytes: u64,
    /// How far the address rises with each word, once a second one has shown that.
    step: Option<u64>,
}

impl Readmem {
    /// `usual` is the radix if neither the file nor the user gives one.
    pub fn new(head: &Head, usual: Radix, given: Option<Radix>) -> Result<Self> {
        let settings = modelsim_settings(head);
        let setting =
            |key: &str| settings?.split_whitespace().find_map(|word| word.strip_prefix(key));
        let radix_in = |name: &str| match name.to_ascii_lowercase().as_str() {
            "h" | "hex" | "hexadecimal" => Ok(Radix::Hex),
            // Symbolic words are the bits of a vector.
            "b" | "bin" | "binary" | "s" | "symbolic" => Ok(Radix::Bin),
            "o" | "oct" | "octal" => Ok(Radix::Oct),
            "d" | "dec" | "decimal" | "signed" => Ok(Radix::Dec),
            "u" | "uns" | "unsigned" => Ok(Radix::Unsigned),
            _ => Err(Error::input(
                format!("its radix is {}", quoted(name)),
                "save it with -dataradix hex",
            )),
        };
        let stated = setting("dataradix=").or(setting("format=").filter(|&format| format != "mti"));
        let radix = settle_radix(stated.map(radix_in).transpose()?, given)?.unwrap_or(usual);
        let kind = if settings.is_some() { "a ModelSim memory file" } else { "a memory file" };
        Ok(Self {
            declared: Declared { kind, radix, bits: None },
            address_base: setting("addressradix=").map(radix_in).transpose()?.map(Radix::base),
            comments: Comments::default(),
            order: if settings.is_some() { Order::Unknown(Vec::new()) } else { Order::Rising },
            first_address: None,
            count: 0,
            word_bytes: 0,
            step: None,
        })
    }

    /// `token` is like `@1f` or `31:`, and must continue the addresses so far.
    fn address(&mut self, token: &str, words: &mut Vec<Entry>) -> Result<()> {
        let digits = token.trim_matches(['@', ':']).replace('_', "");
        let bases = [
            self.address_base.unwrap_or(16),
            self.address_base.unwrap_or(if token.starts_with('@') { 16 } else { 10 }),
        ];
        let readings =
            bases.map(|base| u64::from_str_radix(digits.trim_start_matches("0x"), base).ok());
        if self.count == 0 && self.first_address.is_none() && readings[0].is_some() {
            self.first_address = readings[0];
            return Ok(());
        }
        let first = self.first_address.unwrap_or(0);
        let is_at = |address: Option<u64>| address.is_some() && readings.contains(&address);
        let rises_by = |step: u64| is_at(first.checked_add(self.count * step));
        // A debugger's dump of a processor's memory, such as XSCT's `mrd`, counts bytes.
        let counts_bytes = token.ends_with(':')
            && self.address_base.is_none()
            && matches!(self.word_bytes, 4 | 8)
            && rises_by(self.word_bytes);
        if self.count > 0 {
            self.step.get_or_insert(if counts_bytes { self.word_bytes } else { 1 });
        }
        let (rises, falls) =
            (rises_by(self.step.unwrap_or(1)), is_at(first.checked_sub(self.count)));
        match &mut self.order {
            Order::Rising if rises => {}
            Order::Falling(_) if falls => {}
            Order::Unknown(held) if rises => {
                words.append(held);
                self.order = Order::Rising;
            }
            Order::Unknown(held) if falls => self.order = Order::Falling(std::mem::take(held)),
            _ => {
                let radix = if self.declared.radix == Radix::Bin { "bin" } else { "hex" };
                let as_table = match token.ends_with(':') && self.address_base.is_none() {
                    true => format!("; if it is a time, give --radix {radix} --columns 2, or 2,3"),
                    false => String::new(),
                };
                return Err(Error::input(
                    format!("{} is not the address after the last word", quoted(token)),
                    format!("list the words in order, with no gap{as_table}"),
                ));
            }
        }
        Ok(())
    }
}

impl Syntax for Readmem {
    fn scan(&mut self, text: &str, line: u64, words: &mut Vec<Entry>) -> Result<()> {
        let text = self.comments.strip_verilog(text).replace(" :", ":");
        let tokens = text
            .split([' ', '\t', ',', ';', '=', '"'])
            .flat_map(|token| token.split_inclusive(':'));
        for token in tokens.filter(|token| !token.is_empty()) {
            if token.starts_with('@') || token.ends_with(':') {
                self.address(token, words)?;
                continue;
            }
            let entry = (Word::parse(token, self.declared.radix)?, line);
            self.count += 1;
            self.word_bytes = entry.0.as_ref().map_or(0, |word| u64::from(word.written_bits / 8));
            match &mut self.order {
                Order::Unknown(held) | Order::Falling(held)
                    if self.first_address.is_some_and(|first| first > 0) =>
                {
                    if self.count > MOST_WORDS {
                        return Err(damaged(format!(
                            "its addresses fall, and it has over {MOST_WORDS} words"
                        )));
                    }
                    held.push(entry);
                }
                _ => words.push(entry),
            }
        }
        Ok(())
    }

    fn finish(&mut self, words: &mut Vec<Entry>, remarks: &mut Remarks) -> Result<()> {
        if let Some(step @ 2..) = self.step {
            remarks.note(format!("its addresses were taken to count bytes, {step} to a word"));
        }
        match &mut self.order {
            Order::Rising => {}
            Order::Unknown(held) => words.append(held),
            Order::Falling(held) => {
                remarks.note(
                    "its addresses fall, so it was read from its last word to its first".into(),
                );
                words.extend(held.drain(..).rev());
            }
        }
        Ok(())
    }

    fn declared(&self) -> Declared {
        self.declared
    }
}
