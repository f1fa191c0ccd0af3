//! How the cells of the chosen columns stand for numbers.

use super::header::Header;
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{named, quoted};
use crate::tool::samples::names::{bus_width, role_of};
use crate::tool::samples::options::Radix;
use crate::tool::samples::source::Request;
use crate::tool::samples::text::words::{
    Packed, Widths, Word, is_undefined, narrow_words, settle_radix,
};

#[derive(Clone, Copy)]
pub(crate) enum Coding {
    /// Decimal numbers of any spelling.
    Numbers,
    /// Two's complement: the radix and the bits of the real parts, and of the imaginary ones.
    Parts([(Radix, u32); 2]),
    Packed(Radix, Packed),
}

/// The first cells of the columns that hold samples.
pub(crate) struct Cells<'a> {
    /// The columns of the real and the imaginary parts, which may be the same.
    pub columns: [usize; 2],
    pub texts: Vec<&'a str>,
    pub is_one_column: bool,
}

impl Coding {
    /// Also gives the width of a part, if the file states it.
    pub fn of(header: &Header, cells: &Cells, request: Request) -> Result<(Self, Option<u32>)> {
        let options = request.options;
        let name = |column: usize| header.names.get(column).map_or("", String::as_str);
        let radix_of = |column: usize| match settle_radix(
            header.radices.get(column).copied().flatten(),
            options.radix,
        )? {
            None if header.analyser.is_some() => shown_radix(name(column), &cells.texts),
            radix => Ok(radix.unwrap_or(Radix::Dec)),
        };
        let [re, im] = cells.columns;
        let (radix, im_radix) = (radix_of(re)?, radix_of(im)?);
        if header.analyser.is_none() && radix == Radix::Dec {
            return Ok((Self::Numbers, None));
        }
        let widths_in = |radix: Radix| {
            let words: Vec<Word> =
                cells.texts.iter().filter_map(|text| Word::read(text, radix.base())).collect();
            Widths::of(words.iter(), radix)
        };
        let widths = widths_in(radix);
        if cells.is_one_column
            && let Some(packed) = packing_of(name(re), radix, &widths, header, request)?
        {
            return Ok((Self::Packed(radix, packed), Some(packed.bits)));
        }
        let bits = |column: usize, radix: Radix| {
            let unstated =
                || if radix == Radix::Dec { 64 } else { widths_in(radix).part_bits(request) };
            (radix, bus_width(name(column)).unwrap_or_else(unstated))
        };
        let parts = [bits(re, radix), bits(im, im_radix)];
        let stated = bus_width(name(re)).max(bus_width(name(im))).or(options.component_bits);
        Ok((
            Self::Parts(parts),
            stated.or((widths.is_shown && parts[0].1 < 32).then_some(parts[0].1)),
        ))
    }
}

/// The radix that the digits of an analyser's probe show, where its export does not state one.
fn shown_radix(name: &str, texts: &[&str]) -> Result<Radix> {
    let texts: Vec<&str> =
        texts.iter().copied().filter(|text| !text.is_empty() && !is_undefined(text)).collect();
    let bits = bus_width(name).map(|bits| bits as usize);
    let longest = texts.iter().map(|text| text.len()).max().unwrap_or(0);
    let are_all_in = |base| texts.iter().all(|text| Word::read(text, base).is_some());
    // An analyser pads all words but decimal ones to the width of their probe.
    let is_even = texts.iter().all(|text| text.len() == longest);
    let is_padded = is_even && texts.iter().any(|text| text.starts_with('0'));
    let spells = |digit_bits: usize| {
        is_even && bits.is_some_and(|bits| bits.div_ceil(digit_bits) == longest)
    };
    Ok(if texts.iter().any(|text| text.starts_with('-')) || longest <= 1 && are_all_in(10) {
        Radix::Dec
    } else if are_all_in(2) && (spells(1) || bits.is_none() && is_even && longest > 8) {
        Radix::Bin
    } else if !are_all_in(10) || is_padded && (spells(4) || bits.is_none()) {
        Radix::Hex
    } else if is_padded && spells(3) && are_all_in(8) {
        Radix::Oct
    } else {
        return Err(Error::input(
            format!(
                "it does not state the radix of {}, and words like {} do not show it",
                named(name),
                quoted(texts[0])
            ),
            "give --radix with dec, unsigned, hex, oct or bin, as the waveform window showed them",
        ));
    })
}

/// How each word of a single column holds samples, or None if it is one number.
fn packing_of(
    name: &str,
    radix: Radix,
    widths: &Widths,
    header: &Header,
    request: Request,
) -> Result<Option<Packed>> {
    let Request { options, port } = request;
    let (bits, spare) = match bus_width(name) {
        Some(bits) => (bits, 0),
        None if widths.is_shown => (widths.written_bits, widths.spare),
        None if widths.needed_bits <= port.padded_width => (port.padded_width, 0),
        None => (widths.needed_bits.max(2 * port.padded_width), 0),
    };
    let is_part = role_of(name).is_part();
    let is_plain_decimal = radix == Radix::Unsigned && header.analyser.is_none();
    let is_number = options.layout.is_some()
        || options.imag.is_some()
        || (radix == Radix::Dec || is_part || is_plain_decimal) && bits < 2 * port.width;
    let value_bits = if is_plain_decimal { widths.needed_bits } else { bits - spare.min(bits) };
    match options.component_bits {
        Some(part) if part >= value_bits => Ok(None),
        None if is_number => Ok(None),
        None if bits <= port.padded_width + spare => Err(narrow_words(bits)),
        _ => Packed::new(bits, spare, request).map(Some),
    }
}
