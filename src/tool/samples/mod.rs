//! Sample files, read and written as streams.
//!
//! Every reader is a `source::Source`, which gives values as its file holds them. `formats` is the
//! table of formats, `open` picks a file's row in it, `codes` turns values into a core's codes, and
//! `reader` hands those out.

mod array;
mod binary;
mod bytes;
mod clues;
mod codes;
mod element;
mod formats;
mod names;
mod open;
mod options;
mod packets;
mod port;
mod reader;
mod remedy;
mod source;
#[cfg(test)]
mod tests;
mod text;
mod writer;

pub(crate) use options::{FileFormat, ReadOptions, Units};
pub(crate) use port::Port;
pub(crate) use reader::Reader;
pub(crate) use writer::Writer;
