//! MATLAB's `.mat`, versions 4 to 7. The file is read whole, as it holds all real parts first.

use flate2::read::ZlibDecoder;

use super::variables::{Variable, Variables};
use crate::error::{Error, Result};
use crate::tool::samples::array::{Array, Shape};
use crate::tool::samples::bytes::{
    Input, MOST_UNPACKED_BYTES, damaged, read_exactly, read_up_to, too_large,
};
use crate::tool::samples::element::{Element, Kind};
use crate::tool::samples::source::{Opened, Part, Request};

const HEADER_BYTES: usize = 128;
/// How deep structs and cells may lie within each other.
const MOST_NESTING: usize = 16;
/// MATLAB's limit.
const MOST_NAME_BYTES: usize = 63;

/// The types of data element.
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;

/// The classes of array.
const CELL: u32 = 1;
const STRUCT: u32 = 2;
const OBJECT: u32 = 3;
const SPARSE: u32 = 5;
const DOUBLE: u32 = 6;
const INT8: u32 = 8;
const INT16: u32 = 10;
const UINT64: u32 = 15;
/// An object of a `classdef`, such as `fi`, `table` or `timeseries`.
const OPAQUE: u32 = 17;
const COMPLEX_FLAG: u32 = 0x800;

struct Numbers {
    /// The real parts, and perhaps the imaginary ones.
    parts: Vec<(Element, Vec<u8>)>,
    width: Option<u32>,
}

type Found = Variables<Numbers>;

/// The header starts with any text, and ends with a version and the mark of the byte order.
pub(crate) fn has_header(head: &[u8]) -> bool {
    match head.get(124..HEADER_BYTES) {
        Some([0, 1 | 2, b'I', b'M'] | [1 | 2, 0, b'M', b'I']) => !head[..4].contains(&0),
        Some([_, _, b'I', b'M'] | [_, _, b'M', b'I']) => head.starts_with(b"MATLAB"),
        _ => false,
    }
}

fn no_mat_file() -> Error {
    damaged("it is cut short, or is no MAT file")
}

pub(crate) fn open(mut input: Input, request: Request) -> Result<Opened> {
    let bytes = read_up_to(&mut input, u64::MAX)?;
    if bytes.starts_with(b"MATLAB 7.3") {
        return Err(Error::input("it is a version 7.3 MAT file", "save it with save -v7"));
    }
    let remedy = "save the samples as a full numeric array, such as double(x) of a fi object";
    let mut found = Found { arrays: Vec::new(), unreadable: Vec::new(), remedy, is_matlab: true };
    if has_header(&bytes) {
        version_5(&bytes, &mut found)?;
    } else {
        version_4(&bytes, &mut found).ok_or_else(no_mat_file)?;
    }
    found.open("MAT", request, |shape, Numbers { parts, width }| {
        Ok(Array::new(shape, width, move |place| {
            let part = |(element, data): &(Element, Vec<u8>)| {
                element.decode(&data[place * element.bytes..])
            };
            [part(&parts[0]), parts.get(1).map_or(Part::default(), part)]
        }))
    })
}

/// Bytes that are being read from the front.
#[derive(Clone, Copy)]
struct Bytes<'a> {
    rest: &'a [u8],
    big_endian: bool,
}

impl<'a> Bytes<'a> {
    fn take(&mut self, count: usize) -> Option<Self> {
        Some(Self { rest: self.rest.split_off(..count)?, ..*self })
    }

    fn word(&mut self) -> Option<u32> {
        let bytes = self.take(4)?.rest.try_into().ok()?;
        Some(if self.big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// The type and content of the next data element.
    fn element(&mut self) -> Option<(u32, Self)> {
        let tag = self.word()?;
        if tag >> 16 != 0 {
            return Some((tag & 0xffff, self.take(4)?.take(tag as usize >> 16)?));
        }
        let length = self.word()? as usize;
        let content = self.take(length)?;
        if tag != COMPRESSED {
            self.take((length.next_multiple_of(8) - length).min(self.rest.len()))?;
        }
        Some((tag, content))
    }
}

fn name_in(bytes: &[u8]) -> String {
    let name = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    String::from_utf8_lossy(&name[..name.len().min(MOST_NAME_BYTES)]).into_owned()
}

fn version_5(bytes: &[u8], found: &mut Found) -> Result<()> {
    let mut file = Bytes { rest: &bytes[HEADER_BYTES..], big_endian: bytes[126] == b'M' };
    let mut unpacked_bytes = 0;
    while !file.rest.is_empty() {
        let (mut tag, mut content) = file.element().ok_or_else(no_mat_file)?;
        let mut unpacked;
        if tag == COMPRESSED {
            // The element inside states its length, so the limit holds before it is unpacked.
            let mut decoder = ZlibDecoder::new(content.rest);
            unpacked = read_exactly(&mut decoder, 8, "a variable")?;
            let length = Bytes { rest: &unpacked[4..], ..file }.word().map_or(0, u64::from);
            unpacked_bytes += length;
            if unpacked_bytes > MOST_UNPACKED_BYTES {
                return Err(too_large(unpacked_bytes));
            }
            // Reading past its end makes the decoder test the checksum.
            unpacked.append(&mut read_up_to(&mut decoder, length + 8)?);
            (tag, content) = Bytes { rest: &unpacked, ..file }.element().ok_or_else(no_mat_file)?;
        }
        if tag == MATRIX {
            matrix(content, None, 0, found).ok_or_else(no_mat_file)?;
        }
    }
    Ok(())
}

/// Adds the arrays in a matrix element. One in a struct or a cell has its `path` for a name.
fn matrix(mut content: Bytes, path: Option<String>, depth: usize, found: &mut Found) -> Option<()> {
    if content.rest.is_empty() {
        return Some(());
    }
    let flags = content.element()?.1.word()?;
    let (class, mut lengths) = (flags & 0xff, Vec::new());
    if class != OPAQUE {
        let mut dimensions = content.element()?.1;
        lengths.extend(std::iter::from_fn(|| Some(dimensions.word()? as usize)));
    }
    let own_name = name_in(content.element()?.1.rest);
    let name = path.unwrap_or(own_name);
    let shape = Shape::new(&lengths, flags & COMPLEX_FLAG != 0, true)?;
    match class {
        // MATLAB keeps the insides of objects in an array with no name.
        _ if name.is_empty() => {}
        CELL | STRUCT if depth == MOST_NESTING => {
            found.unreadable.push((name, format!("nested more than {MOST_NESTING} deep")));
        }
        CELL => {
            for index in 1..=shape.count() {
                matrix(content.element()?.1, Some(format!("{name}{{{index}}}")), depth + 1, found)?;
            }
        }
        STRUCT => {
            let length = content.element()?.1.word()?.max(1) as usize;
            let fields: Vec<String> =
                content.element()?.1.rest.chunks(length).map(name_in).collect();
            for index in (1..=shape.count()).take_while(|_| !fields.is_empty()) {
                let index = if shape.count() == 1 { String::new() } else { format!("({index})") };
                for field in &fields {
                    matrix(
                        content.element()?.1,
                        Some(format!("{name}{index}.{field}")),
                        depth + 1,
                        found,
                    )?;
                }
            }
        }
        OBJECT | OPAQUE => found.unreadable.push((name, "an object".to_owned())),
        SPARSE => found.unreadable.push((name, "a sparse array".to_owned())),
        DOUBLE..=UINT64 => {
            let width = [(INT8, 8), (INT16, 16)]
                .iter()
                .find(|(known, _)| *known == class)
                .map(|&(_, bits)| bits);
            let content = Numbers { parts: parts(content, &shape)?, width };
            found.arrays.push(Variable { name, shape, is_nested: depth > 0, content });
        }
        _ => {}
    }
    Some(())
}

/// MATLAB stores each part in the narrowest type that holds its values.
fn parts(mut content: Bytes, shape: &Shape) -> Option<Vec<(Element, Vec<u8>)>> {
    let part = |_| {
        let (tag, data) = content.element()?;
        let (kind, bytes) = match tag {
            1 | 3 | 5 => (Kind::Signed, 1 << (tag / 2)),
            2 | 4 | 6 => (Kind::Unsigned, 1 << (tag / 2 - 1)),
            7 => (Kind::Float, 4),
            9 => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            _ => return None,
        };
        let element = Element::new(kind, bytes, data.big_endian)?;
        (data.rest.len() == shape.count() * bytes).then(|| (element, data.rest.to_vec()))
    };
    (0..=u8::from(shape.complex)).map(part).collect()
}

fn version_4(bytes: &[u8], found: &mut Found) -> Option<()> {
    const TYPES: [(Kind, usize); 6] = [
        (Kind::Float, 8),
        (Kind::Float, 4),
        (Kind::Signed, 4),
        (Kind::Signed, 2),
        (Kind::Unsigned, 2),
        (Kind::Unsigned, 1),
    ];
    let big_endian = Bytes { rest: bytes, big_endian: false }.word()? >= 1000;
    let mut file = Bytes { rest: bytes, big_endian };
    while !file.rest.is_empty() {
        let [code, rows, columns, complex, name_length] = [(); 5].map(|()| file.word());
        let code = code?.checked_sub(1000 * u32::from(big_endian))? as usize;
        let &(kind, size) = TYPES.get(code / 10)?;
        let element = Element::new(kind, size, big_endian)?;
        let shape = Shape::new(&[rows? as usize, columns? as usize], complex? == 1, true)?;
        let name = name_in(file.take(name_length? as usize)?.rest);
        let part = |_| Some((element, file.take(shape.count() * size)?.rest.to_vec()));
        let parts = (0..=u8::from(shape.complex)).map(part).collect::<Option<_>>()?;
        let content = Numbers { parts, width: None };
        // The last digit is 0 for numbers, 1 for text and 2 for a sparse array.
        match code % 10 {
            0 => found.arrays.push(Variable { name, shape, is_nested: false, content }),
            2 => found.unreadable.push((name, "a sparse array".to_owned())),
            _ => {}
        }
    }
    Some(())
}
