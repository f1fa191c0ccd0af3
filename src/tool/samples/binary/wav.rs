//! WAV: RIFF, RIFX and RF64, of PCM or floating point.

use super::stream::Stream;
use crate::error::{Error, Result};
use crate::numeric::wrap;
use crate::tool::samples::bytes::{
    Input, damaged, no_samples, peek, read_exactly, read_up_to, skip,
};
use crate::tool::samples::element::{Element, Kind};
use crate::tool::samples::source::{Batch, Opened, Remarks, Request, Source};

const PCM: u64 = 1;
const FLOAT: u64 = 3;
const EXTENSIBLE: u64 = 0xfffe;
/// So much of the data shows where in its slot a narrower code lies.
const TELLING_BYTES: u64 = 1 << 20;

pub(crate) fn has_header(head: &[u8]) -> bool {
    matches!(head.get(..4), Some(b"RIFF" | b"RIFX" | b"RF64" | b"BW64"))
        && head.get(8..12) == Some(b"WAVE")
}

/// An unsigned field of a chunk.
fn field(chunk: &[u8], start: usize, bytes: usize, big_endian: bool) -> Result<u64> {
    let field =
        chunk.get(start..start + bytes).ok_or_else(|| damaged("its header is cut short"))?;
    Ok(Element { kind: Kind::Unsigned, bytes, big_endian }.word(field) as u64)
}

/// What comes before the samples.
struct Header {
    big_endian: bool,
    /// The `fmt ` chunk.
    format: Vec<u8>,
    /// The bytes of data, if the recorder knew them.
    length: Option<u64>,
    /// Where the data starts.
    start: u64,
}

impl Header {
    fn read(input: &mut Input) -> Result<Self> {
        let riff = read_exactly(input, 12, "its header")?;
        if !has_header(&riff) {
            return Err(damaged("it does not start as a WAV file does"));
        }
        let big_endian = riff.starts_with(b"RIFX");
        let mut header = Self { big_endian, format: Vec::new(), length: None, start: 12 };
        loop {
            let chunk = read_exactly(input, 8, "its header")?;
            let length = field(&chunk, 4, 4, big_endian)?;
            let padded = length.next_multiple_of(2);
            header.start += 8;
            match &chunk[..4] {
                b"data" => {
                    // A recorder that writes to a pipe leaves 0, or about 2^31 or 2^32.
                    let is_unknown =
                        matches!(length, 0 | 0x7fff_0000..=0x8000_0000 | 0xffff_0000..);
                    header.length = if is_unknown { header.length } else { Some(length) };
                    return Ok(header);
                }
                b"fmt " => header.format = read_exactly(input, padded, "its header")?,
                b"ds64" => {
                    let length =
                        field(&read_exactly(input, padded, "its header")?, 8, 8, big_endian)?;
                    header.length = Some(length).filter(|length| (1..1 << 62).contains(length));
                }
                _ => drop(skip(input, padded)?),
            }
            header.start += padded;
        }
    }

    /// The slot that holds each number, the bits of it that are in use, and the channels.
    fn numbers(&self, remarks: &mut Remarks) -> Result<(Element, u32, u64)> {
        let short = |start| field(&self.format, start, 2, self.big_endian);
        let (channels, block, bits) = (short(2)?, short(12)?, short(14)?);
        let (encoding, valid_bits) = match short(0)? {
            // Writers of RIFX disagree on which half of the GUID's first field has the encoding.
            EXTENSIBLE => (short(24)? | short(26)?, short(18)?),
            encoding => (encoding, bits),
        };
        let mut bytes = bits.div_ceil(8);
        if channels > 0 && block > channels * bytes && block % channels == 0 {
            bytes = block / channels;
        } else if block != channels * bytes {
            remarks.warn(format!(
                "its block size is {block} bytes, but {channels} channels of {bits} bits take {}, which was used",
                channels * bytes
            ));
        }
        let kind = match encoding {
            PCM if bytes == 1 => Some(Kind::Offset),
            PCM if bytes <= 4 || bits == 64 => Some(Kind::Signed),
            FLOAT if 8 * bytes == bits => Some(Kind::Float),
            _ => None,
        };
        let element = kind.and_then(|kind| Element::new(kind, bytes as usize, self.big_endian));
        let element = element.filter(|_| bits > 1).ok_or_else(|| {
            Error::input(
                format!("it has {bits} bits in encoding {encoding}, in blocks of {block} bytes"),
                "save it as PCM or floating point",
            )
        })?;
        let is_narrower = encoding == PCM && bytes <= 4 && (2..bits).contains(&valid_bits);
        Ok((element, if is_narrower { valid_bits } else { bits } as u32, channels))
    }
}

/// Where a code of `bits` lies in a wider slot. The format puts it high, and ALSA low.
#[derive(Clone, Copy)]
struct Placement {
    bits: u32,
    spare: u32,
    is_high: bool,
}

impl Placement {
    /// None if the slot's other bits are in use.
    fn code(self, slot: i64) -> Option<i64> {
        if self.is_high {
            (slot.trailing_zeros() >= self.spare).then_some(slot >> self.spare)
        } else {
            let code = wrap(slot, self.bits);
            (code == slot || slot >> self.bits == 0).then_some(code)
        }
    }
}

pub(crate) fn open(mut input: Input, request: Request) -> Result<Opened> {
    let (header, mut remarks) = (Header::read(&mut input)?, Remarks::default());
    let (element, mut bits, channels) = header.numbers(&mut remarks)?;
    let spare = 8 * element.bytes as u32 - bits;
    let (data, input) = peek(
        input,
        if spare > 0 { TELLING_BYTES.min(header.length.unwrap_or(u64::MAX)) } else { 4 },
    )?;
    if header.length.is_none() && data.starts_with(b"LIST") {
        return Err(no_samples());
    }
    let mut placements =
        [true, false].map(|is_high| Placement { bits, spare, is_high }).into_iter();
    let placement = placements.find(|placement| {
        let mut slots = data.chunks_exact(element.bytes).map(|slot| element.decode(slot).nearest);
        spare > 0 && slots.all(|slot| placement.code(slot as i64).is_some())
    });
    let mut size = format!("{bits} bits");
    if let Some(Placement { is_high, .. }) = placement {
        size += &format!(", {} in {}", if is_high { "high" } else { "low" }, bits + spare);
    } else if spare > 0 {
        remarks.warn(format!(
            "its header says {bits} bits, but its blocks use {}, so all were read",
            bits + spare
        ));
        bits += spare;
    }

    let mut stream = Stream::new(input, element, false, header.length);
    let wanted = &request.options.channels;
    let parts = stream.pick_channels(
        channels,
        if wanted.is_empty() && channels == 2 { &[1, 2] } else { wanted },
    )?;
    let extent = if header.length.is_none() { ", to its end as it states no length" } else { "" };
    let wav = Wav { stream, placement, header };
    let opened = Opened::new(wav, format!("WAV of {size}, {parts}{extent}"));
    Ok(Opened { remarks, ..opened.in_units_of(element, bits) })
}

struct Wav {
    stream: Stream,
    placement: Option<Placement>,
    header: Header,
}

impl Wav {
    /// The bytes after the data that are in no chunk of metadata.
    fn stray_bytes(&mut self, length: u64) -> Result<u64> {
        let input = &mut self.stream.input;
        skip(input, length % 2)?;
        loop {
            let chunk = read_up_to(input, 8)?;
            let is_name = |name: &[u8]| {
                name != b"data"
                    && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b" _".contains(byte))
            };
            let mut seen = chunk.len() as u64;
            if chunk.len() == 8 && is_name(&chunk[..4]) {
                let length = field(&chunk, 4, 4, self.header.big_endian)?;
                seen += skip(input, length.next_multiple_of(2))?;
                if seen >= 8 + length {
                    continue;
                }
            }
            return Ok(seen + skip(input, u64::MAX)?);
        }
    }
}

impl Source for Wav {
    fn read(&mut self, batch: &mut Batch) -> Result<()> {
        let before = batch.len();
        self.stream.read(batch)?;
        if let Some(placement) = self.placement {
            for part in batch.as_values()[before..].as_flattened_mut() {
                let code = placement.code(part.nearest as i64).ok_or_else(|| {
                    let Placement { bits, spare, .. } = placement;
                    damaged(format!(
                        "a block uses {} bits for a code, where its header says {bits}",
                        bits + spare
                    ))
                })?;
                *part = code.into();
            }
        }
        if let Some(length) = self.header.length.filter(|_| batch.len() == before)
            && let stray @ 1.. = self.stray_bytes(length)?
        {
            batch.remarks.warn(format!(
                "{stray} bytes after the {length} that its header counts were not read; if the \
                 recording was not closed, read it as raw, with --format and --skip-bytes {}",
                self.header.start
            ));
        }
        Ok(())
    }
}
