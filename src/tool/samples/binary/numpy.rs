//! NumPy's `.npy` and `.npz`.
//!
//! `npyz` reads and writes the headers. The numbers go through the decoder that all binary formats
//! share, which also knows half and extended precision.

use std::io::{self, Cursor, Read};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar, WriteOptions, WriterBuilder};
use zip::ZipArchive;

use super::stream::Stream;
use super::variables::{Variable, Variables};
use crate::error::{Error, Result};
use crate::tool::samples::array::{Array, Shape};
use crate::tool::samples::bytes::{
    Input, MOST_UNPACKED_BYTES, damaged, quoted, read_exactly, read_up_to, too_large,
};
use crate::tool::samples::element::{Element, Kind};
use crate::tool::samples::names::{Role, role_of};
use crate::tool::samples::options::Layout;
use crate::tool::samples::source::{Batch, Opened, Request, Source, real};

const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own limit.
const MOST_HEADER_BYTES: u64 = 10_000;
/// The header's dictionary, a record's list, a field's tuple, and that field's shape.
const MOST_NESTING: i32 = 4;
const REMEDY: &str = "save the samples as an array of integers, floats or complex numbers";

pub(crate) fn is_npy(head: &[u8]) -> bool {
    head.starts_with(MAGIC)
}

/// A zip archive whose first member is a `.npy` file.
pub(crate) fn is_npz(head: &[u8]) -> bool {
    let name = head.get(26..28).and_then(|length| head.get(30..30 + usize::from(length[0])));
    head.starts_with(b"PK\x03\x04") && name.is_some_and(|name| name.ends_with(b".npy"))
}

/// The header of `count` complex doubles.
pub(crate) fn header(count: u64) -> io::Result<Vec<u8>> {
    let (dtype, mut bytes) = (DType::Plain("<c16".parse().map_err(io::Error::other)?), Vec::new());
    WriteOptions::new_header_only()
        .dtype(dtype)
        .shape(&[count])
        .writer(&mut bytes)
        .write_header_only()?;
    Ok(bytes)
}

/// Checks what `npyz` takes on trust: the header's length, its nesting, and the product of its shape.
fn read_header(input: &mut impl Read) -> Result<NpyHeader> {
    let start = read_exactly(input, 8, "its header")?;
    if !is_npy(&start) {
        return Err(damaged("it does not start as a .npy file does"));
    }
    let field = read_exactly(input, if start[6] == 1 { 2 } else { 4 }, "its header")?;
    let length = field.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    if length > MOST_HEADER_BYTES {
        return Err(damaged(format!(
            "its header has {length} bytes, and the limit is {MOST_HEADER_BYTES}"
        )));
    }
    let mut text = read_exactly(input, length, "its header")?;
    let mut depth = 0;
    for at in 0..text.len() {
        match text[at] {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = (depth - 1).max(0),
            // Python 2 wrote a length as `32L`.
            b'L' if at > 0 && text[at - 1].is_ascii_digit() => text[at] = b' ',
            _ => {}
        }
        if depth > MOST_NESTING {
            return Err(Error::input(
                format!("its header nests more than {MOST_NESTING} deep"),
                REMEDY,
            ));
        }
    }
    let shape = String::from_utf8_lossy(&text);
    let shape =
        shape.rsplit("shape").next().and_then(|rest| rest.split(')').next()).unwrap_or_default();
    let mut lengths =
        shape.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
    (lengths
        .try_fold(1u64, |product, digits| product.checked_mul(digits.parse::<u64>().ok()?.max(1))))
    .ok_or_else(|| damaged("its shape is larger than any file"))?;
    NpyHeader::from_reader(&[start, field, text].concat()[..])
        .map_err(|cause| damaged(format!("its header is damaged: {}", quoted(&cause.to_string()))))
}

/// How an array's values lie in its file.
#[derive(Clone, Copy)]
struct Storage {
    element: Element,
    complex: bool,
    imaginary_first: bool,
}

impl Storage {
    /// None unless the values are numbers, or records of a real and an imaginary number.
    fn of(dtype: &DType) -> Option<Self> {
        match dtype {
            DType::Plain(plain) => {
                let kind = match plain.type_char() {
                    TypeChar::Int => Kind::Signed,
                    TypeChar::Uint | TypeChar::Bool => Kind::Unsigned,
                    TypeChar::Float | TypeChar::Complex => Kind::Float,
                    _ => return None,
                };
                let complex = plain.type_char() == TypeChar::Complex;
                let bytes = plain.num_bytes()? >> u8::from(complex);
                let element = Element::new(kind, bytes, plain.endianness() == Endianness::Big)?;
                Some(Self { element, complex, imaginary_first: false })
            }
            DType::Record(fields) => {
                let [first, second] = &fields[..] else { return None };
                let part = Self::of(&first.dtype)
                    .filter(|part| !part.complex && first.dtype == second.dtype)?;
                let are_parts = |re: &str, im: &str| {
                    // HDF5 names the parts `r` and `i`, and NumPy numbers fields without a name.
                    re.eq_ignore_ascii_case("r") && im.eq_ignore_ascii_case("i")
                        || [re, im] == ["f0", "f1"]
                        || matches!(role_of(re), Role::Real | Role::RealOrIndex)
                            && role_of(im) == Role::Imaginary
                };
                let imaginary_first = are_parts(&second.name, &first.name);
                (imaginary_first || are_parts(&first.name, &second.name)).then_some(Self {
                    complex: true,
                    imaginary_first,
                    ..part
                })
            }
            DType::Array(..) => None,
        }
    }

    fn bytes(self, shape: &Shape) -> u64 {
        ((shape.count() * self.element.bytes) as u64) << u8::from(self.complex)
    }

    /// Reads the whole array, after which the input must end.
    fn load(self, shape: Shape, input: &mut impl Read) -> Result<Array> {
        let data = read_exactly(input, self.bytes(&shape), "its data")?;
        expect_end(input)?;
        let Self { element, complex, imaginary_first } = self;
        Ok(Array::new(shape, element.capture_width(), move |place| {
            let number = |index: usize| element.decode(&data[index * element.bytes..]);
            let part = |is_second: bool| number(2 * place + usize::from(is_second));
            if complex {
                [part(imaginary_first), part(!imaginary_first)]
            } else {
                real(number(place))
            }
        }))
    }
}

fn describe(header: &NpyHeader) -> Result<(Shape, Storage)> {
    let storage = Storage::of(&header.dtype()).ok_or_else(|| {
        Error::input(
            format!(
                "its type, {}, is no number",
                quoted(&header.dtype().descr().replace('\'', ""))
            ),
            REMEDY,
        )
    })?;
    let lengths: Vec<usize> = header.shape().iter().map(|&length| length as usize).collect();
    let shape = Shape::new(&lengths, storage.complex, header.order() == Order::Fortran);
    Ok((shape.ok_or_else(|| damaged("its shape is larger than any file"))?, storage))
}

fn expect_end(input: &mut impl Read) -> Result<()> {
    if read_up_to(input, 1)?.is_empty() {
        return Ok(());
    }
    Err(Error::input("more follows its first array", "save one array to each .npy file"))
}

pub(crate) fn open_npy(mut input: Input, request: Request) -> Result<Opened> {
    let (shape, storage) = describe(&read_header(&mut input)?)?;
    let layout = shape.layout(request.options.layout, request.port.frame, false)?;
    if !shape.is_in_order(layout) || storage.imaginary_first {
        return Ok(storage.load(shape, &mut input)?.open(layout, "npy"));
    }
    let pairs = storage.complex || layout == Layout::Interleaved;
    let stream = Single(Stream::new(input, storage.element, pairs, Some(storage.bytes(&shape))));
    let opened = Opened::new(stream, format!("npy, {}", shape.describe(layout)));
    Ok(Opened { width: storage.element.capture_width(), is_real: !pairs, ..opened })
}

/// An array after which the file must end.
struct Single(Stream);

impl Source for Single {
    fn read(&mut self, batch: &mut Batch) -> Result<()> {
        let before = batch.len();
        self.0.read(batch)?;
        if batch.len() == before { expect_end(&mut self.0.input) } else { Ok(()) }
    }
}

pub(crate) fn open_npz(mut input: Input, request: Request) -> Result<Opened> {
    let no_zip = |cause| damaged(format!("it is cut short, or is no .npz file: {cause}"));
    let mut archive =
        ZipArchive::new(Cursor::new(read_up_to(&mut input, u64::MAX)?)).map_err(no_zip)?;
    let mut found =
        Variables { arrays: Vec::new(), unreadable: Vec::new(), remedy: REMEDY, is_matlab: false };
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(no_zip)?;
        let file_name = member.name().map_err(no_zip)?.into_owned();
        let Some(name) = npyz::npz::array_name_from_file_name(&file_name) else { continue };
        let header = read_header(&mut member).map_err(|error| error.within(quoted(name)))?;
        match describe(&header) {
            Ok((shape, storage)) => {
                let (name, content) = (name.to_owned(), (index, storage));
                found.arrays.push(Variable { name, shape, is_nested: false, content });
            }
            Err(_) if header.uses_pickled_array() => {
                found.unreadable.push((name.into(), "a pickled object".into()))
            }
            Err(_) if header.len() > 1 => {
                found.unreadable.push((name.into(), "not numbers".into()))
            }
            // A title or a date.
            Err(_) => {}
        }
    }
    found.open("npz", request, |shape, (index, storage)| {
        if storage.bytes(&shape) > MOST_UNPACKED_BYTES {
            return Err(too_large(storage.bytes(&shape)));
        }
        let mut member = archive.by_index(index).map_err(no_zip)?;
        read_header(&mut member)?;
        storage.load(shape, &mut member)
    })
}
