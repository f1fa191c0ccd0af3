//! Words of bits, as memories and logic analysers hold samples.

use std::collections::BTreeSet;

use crate::error::{Error, Result};
use crate::numeric::wrap;
use crate::tool::beats::unpack_beat;
use crate::tool::samples::bytes::quoted;
use crate::tool::samples::options::{Packing, Radix};
use crate::tool::samples::source::{Batch, Part, Request};

const MOST_LANES: usize = 64;

/// A word without the marks of its base, as in `0x1f`, `8'h1f` and `1Fh`.
fn digits_of(text: &str, base: u32) -> &str {
    let letters: &[char] = match base {
        2 => &['b', 'B'],
        8 => &['o', 'O'],
        10 => &['d', 'D'],
        _ => &['h', 'H'],
    };
    let literal = text.split_once('\'').and_then(|(_, rest)| rest.strip_prefix(letters));
    let prefixed = text
        .strip_prefix("0x")
        .or(text.strip_prefix("0X"))
        .filter(|rest| base == 16 && rest.starts_with(|first: char| first.is_ascii_hexdigit()));
    let suffixed = text.strip_suffix(letters).filter(|_| base != 10);
    literal.or(prefixed).or(suffixed).unwrap_or(text)
}

/// Whether a word has a bit that is X or Z, or U in VHDL.
pub(crate) fn is_undefined(text: &str) -> bool {
    let digits = digits_of(text, 16);
    let is_unknown = |byte: &u8| b"xXzZU".contains(byte);
    digits.as_bytes().iter().any(is_unknown)
        && digits.bytes().all(|byte| is_unknown(&byte) || byte.is_ascii_hexdigit() || byte == b'_')
}

/// Whether a text is a hexadecimal word, defined or not.
pub(crate) fn is_hexadecimal(text: &str) -> bool {
    let digits = digits_of(text, 16);
    digits.starts_with(|first: char| first.is_ascii_hexdigit())
        && digits.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'_')
        || is_undefined(text)
}

/// Whether a text is a defined hexadecimal word, and no decimal number.
pub(crate) fn is_lettered(text: &str) -> bool {
    is_hexadecimal(text) && !is_undefined(text) && text.parse::<f64>().is_err()
}

/// Whether so many different words have no letter that they are hardly hexadecimal. An 8 or a 9
/// rules out binary and octal.
pub(crate) fn look_decimal<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    const TELLING_WORDS: usize = 16;
    let different: BTreeSet<&str> = words.collect();
    different.len() >= TELLING_WORDS
        && different.iter().all(|word| word.bytes().all(|byte| byte.is_ascii_digit()))
        && different.iter().any(|word| word.contains(['8', '9']))
}

/// The radix that a file states and the one that the user gave must agree.
pub(crate) fn settle_radix(stated: Option<Radix>, given: Option<Radix>) -> Result<Option<Radix>> {
    match stated.map(Radix::base).zip(given.map(Radix::base)) {
        Some((stated, given)) if stated != given => Err(Error::input(
            format!("it says that its numbers are in base {stated}, and --radix says base {given}"),
            "leave out --radix",
        )),
        _ => Ok(given.or(stated)),
    }
}

#[derive(Clone)]
pub(crate) struct Word {
    /// Lowest first.
    bytes: Vec<u8>,
    /// The bits that its digits spell out.
    pub written_bits: u32,
    /// The bits that its value needs.
    pub needed_bits: u32,
}

impl From<i128> for Word {
    fn from(value: i128) -> Self {
        let bits = if value < 0 { 129 - value.leading_ones() } else { 128 - value.leading_zeros() };
        Self { bytes: value.to_le_bytes().into(), written_bits: bits, needed_bits: bits }
    }
}

impl Word {
    /// None if it is undefined.
    pub fn parse(text: &str, radix: Radix) -> Result<Option<Self>> {
        match Self::read(text, radix.base()) {
            None if !is_undefined(text) => Err(Error::input(
                format!("{} is no number in base {}", quoted(text), radix.base()),
                "correct or remove it; --radix names the base",
            )),
            word => Ok(word),
        }
    }

    /// None unless it is a defined number in that base.
    pub fn read(text: &str, base: u32) -> Option<Self> {
        let digits = digits_of(text, base);
        if base == 10 {
            return digits.parse::<i128>().ok().map(Self::from);
        }
        let (mut bytes, mut written_bits, mut needed_bits) = (Vec::new(), 0, 0);
        for letter in digits.chars().rev().filter(|&letter| letter != '_') {
            let digit = letter.to_digit(base)?;
            for bit in 0..base.ilog2() {
                bytes.resize(written_bits as usize / 8 + 1, 0);
                *bytes.last_mut()? |= (digit as u8 >> bit & 1) << (written_bits % 8);
                written_bits += 1;
                needed_bits = if digit >> bit & 1 == 1 { written_bits } else { needed_bits };
            }
        }
        (written_bits > 0).then_some(Self { bytes, written_bits, needed_bits })
    }

    /// Whether it starts with a zero digit, as only a word of fixed width does.
    pub fn is_padded(&self, radix: Radix) -> bool {
        self.written_bits - self.needed_bits.max(1).min(self.written_bits) >= radix.base().ilog2()
    }

    fn expect_within(&self, bits: u32) -> Result<()> {
        if self.needed_bits <= bits {
            return Ok(());
        }
        Err(Error::input(
            format!("a word has {} bits, where {bits} were expected", self.needed_bits),
            "correct it, or give --component-bits",
        ))
    }

    /// The word as one two's complement number of so many bits.
    pub fn component(&self, bits: u32) -> Result<Part> {
        let bits = bits.clamp(1, 64);
        self.expect_within(bits)?;
        let low =
            self.bytes.iter().take(8).rev().fold(0, |word, &byte| word << 8 | i64::from(byte));
        Ok(wrap(low, bits).into())
    }
}

/// What the first words of a file show of their width.
pub(crate) struct Widths {
    radix: Radix,
    pub written_bits: u32,
    pub needed_bits: u32,
    /// Decimal words, and those without leading zeros, do not show their width.
    pub is_shown: bool,
    /// How many of the written bits may only fill the first digit.
    pub spare: u32,
}

impl Widths {
    pub fn of<'a>(words: impl Iterator<Item = &'a Word>, radix: Radix) -> Self {
        let is_shown = radix.base() != 10;
        let spare = if is_shown { radix.base().ilog2() - 1 } else { 0 };
        let mut widths = Self { radix, written_bits: 0, needed_bits: 0, is_shown, spare };
        for word in words {
            widths.is_shown &= widths.written_bits == 0 || word.written_bits == widths.written_bits;
            widths.written_bits = widths.written_bits.max(word.written_bits);
            widths.needed_bits = widths.needed_bits.max(word.needed_bits);
        }
        widths
    }

    /// The bits of a word that holds one part.
    pub fn part_bits(&self, request: Request) -> u32 {
        let (port, options) = (request.port, request.options);
        // A negative number has its top bit set, so the widest word shows where that bit is.
        let has_own_sign = self.needed_bits == port.width && options.scale.is_none();
        let spells_width = (port.width..=port.width + self.spare).contains(&self.written_bits);
        options
            .component_bits
            .unwrap_or(match self.written_bits {
                _ if self.radix == Radix::Dec => port.padded_width,
                _ if !self.is_shown && (self.radix == Radix::Unsigned || has_own_sign) => {
                    port.width.max(self.needed_bits)
                }
                // `%0h` of a negative Verilog integer.
                32 if !self.is_shown => port.padded_width.max(32),
                _ if !self.is_shown => port.padded_width,
                bits if spells_width
                    && self.needed_bits <= port.width
                    && (bits != port.padded_width || has_own_sign) =>
                {
                    port.width
                }
                bits => bits,
            })
            .min(64)
    }
}

/// Notices a last number with fewer digits than all before it, as in a file that was cut short.
#[derive(Default)]
pub(crate) struct LastNumber {
    count: u64,
    /// The length of the first number, and whether all before the last had it too.
    usual: u32,
    is_uneven: bool,
    /// Whether leading zeros showed that length to be fixed.
    is_padded: bool,
    last: u32,
    line: u64,
}

impl LastNumber {
    pub fn see(&mut self, length: u32, is_padded: bool, line: u64) {
        if self.count == 0 {
            self.usual = length;
        } else {
            self.is_uneven |= self.last != self.usual;
        }
        self.is_padded |= is_padded && length == self.usual;
        (self.count, self.last, self.line) = (self.count + 1, length, line);
    }

    pub fn see_word(&mut self, word: &Word, radix: Radix, line: u64) {
        let digits = if radix.base() == 10 { 0 } else { word.written_bits / radix.base().ilog2() };
        self.see(digits, word.is_padded(radix), line);
    }

    /// An error where the numbers have a fixed width, and else a warning.
    pub fn finish(&self, batch: &mut Batch) -> Result<()> {
        let Self { usual, last, line, .. } = self;
        if self.is_uneven || last >= usual || self.count < 3 {
            return Ok(());
        }
        let fault = format!(
            "line {line}: the last number has {last} of the {usual} digits that the others have"
        );
        if self.is_padded {
            let help = "copy the file again, or pad that number with zeros if it is whole";
            return Err(Error::input(format!("{fault}, so the file was cut short"), help));
        } else if self.count > 8 {
            batch.remarks.warn(format!("{fault}, so the file may have been cut short"));
        }
        Ok(())
    }
}

/// For words that are no wider than a part of the core's samples.
pub(crate) fn narrow_words(bits: u32) -> Error {
    Error::input(
        format!(
            "its words of {bits} bits may be real samples, alternating parts, or packed samples"
        ),
        "give --layout rows, --layout interleaved, or --component-bits for packed ones",
    )
}

/// How samples are packed into each word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packed {
    pub bits: u32,
    samples: usize,
    packing: Packing,
}

impl Packed {
    /// For words of `word_bits`, of which up to `spare` only fill the first digit.
    pub fn new(word_bits: u32, spare: u32, Request { options, port }: Request) -> Result<Self> {
        let spells = |bits: u32| (bits..=bits + spare).contains(&word_bits);
        let widths =
            options.component_bits.map_or([port.padded_width, port.width], |bits| [bits; 2]);
        let shapes = [1, port.lanes].into_iter().flat_map(|lanes| widths.map(|bits| (bits, lanes)));
        let (bits, samples) = match options.component_bits {
            Some(bits) => (bits, (word_bits.saturating_sub(spare).div_ceil(2 * bits) as usize).max(1)),
            None => { shapes }
                .find(|&(bits, lanes)| spells(2 * bits * lanes as u32))
                // Any other word of up to 32 bits can only be one sample.
                .or((matches!(word_bits, 16 | 20 | 24 | 28 | 32)).then_some((word_bits / 2, 1)))
                .ok_or_else(|| {
                    Error::input(
                        format!("words of {word_bits} bits match neither a sample nor a beat of this core"),
                        "give --component-bits with the width of a real or imaginary part",
                    )
                })?,
        };
        if samples > MOST_LANES {
            return Err(Error::input(
                format!("words of {word_bits} bits would hold {samples} samples each"),
                format!("a word holds at most {MOST_LANES}; check --component-bits, and the file"),
            ));
        }
        Ok(Self { bits, samples, packing: options.packing.unwrap_or_default() })
    }

    pub fn unpack(self, word: &Word, line: u64, batch: &mut Batch) -> Result<()> {
        word.expect_within(2 * self.bits * self.samples as u32)?;
        let mut samples = Vec::new();
        unpack_beat(&word.bytes, self.bits, self.samples, &mut samples);
        for sample in samples {
            let (low, high) = (sample.re.into(), sample.im.into());
            batch.push(
                if self.packing == Packing::RealLow { [low, high] } else { [high, low] },
                line,
            );
        }
        Ok(())
    }

    pub fn describe(self) -> String {
        let half = match self.packing {
            Packing::RealLow => "low (--packing real-high swaps them)",
            Packing::RealHigh => "high",
        };
        format!("words of {} × 2 × {} bits with the real part {half}", self.samples, self.bits)
    }
}
