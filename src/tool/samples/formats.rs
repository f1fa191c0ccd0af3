//! The table of formats.

use std::path::Path;

use clap::ValueEnum;

use super::binary::{mat, numpy, wav};
use super::bytes::Input;
use super::element::{Element, Kind};
use super::options::{FileFormat, ReadOptions};
use super::source::{Opened, Request};
use crate::error::{Error, Result};

/// How a format is read.
#[derive(Clone, Copy)]
pub(crate) enum Reading {
    /// Numbers with no header, and whether they are pairs of I and Q.
    Raw(Element, bool),
    /// A binary file with a header: the test of its first bytes, and its reader.
    Container(fn(&[u8]) -> bool, fn(Input, Request) -> Result<Opened>),
    /// Raw numbers, described by a second file.
    Sigmf,
    Text,
}

pub(crate) struct Format {
    pub format: FileFormat,
    /// Besides the format's names for `--format`.
    extensions: &'static [&'static str],
    /// Of the options that only some formats have a use for, those that this one has.
    options: &'static [&'static str],
    pub reading: Reading,
}

const fn row(
    format: FileFormat,
    extensions: &'static [&'static str],
    options: &'static [&'static str],
    reading: Reading,
) -> Format {
    Format { format, extensions, options, reading }
}

const fn raw(kind: Kind, bytes: usize, complex: bool) -> Reading {
    Reading::Raw(Element { kind, bytes, big_endian: false }, complex)
}

const TABLE: &[&str] = &["columns", "handshakes", "variable", "layout", "radix", "skip-lines"];
const WORDS: &[&str] = &["layout", "radix", "skip-lines"];
const ARRAYS: &[&str] = &["layout", "variable"];

pub(crate) static FORMATS: [Format; 22] = {
    use FileFormat::*;
    use Kind::{Float, Offset, Signed};
    use Reading::{Container, Text};
    [
        row(Csv, &["tsv", "prn", "log", "asc"], TABLE, Text),
        row(Hex, &["mem", "memh", "vmem"], WORDS, Text),
        row(Readmemb, &["memb"], WORDS, Text),
        row(Coe, &[], WORDS, Text),
        row(Mif, &[], WORDS, Text),
        row(Ihex, &["ihx"], WORDS, Text),
        row(Npy, &[], &["layout"], Container(numpy::is_npy, numpy::open_npy)),
        row(Npz, &[], ARRAYS, Container(numpy::is_npz, numpy::open_npz)),
        row(Mat, &[], ARRAYS, Container(mat::has_header, mat::open)),
        row(Wav, &[], &["channels"], Container(wav::has_header, wav::open)),
        row(Sigmf, &["sigmf-data", "sigmf-meta"], &["channels"], Reading::Sigmf),
        row(Sc8, &[], &[], raw(Signed, 1, true)),
        row(Cu8, &[], &[], raw(Offset, 1, true)),
        row(Sc16, &[], &[], raw(Signed, 2, true)),
        row(Sc32, &[], &[], raw(Signed, 4, true)),
        row(Cf32, &["complex"], &[], raw(Float, 4, true)),
        row(Cf64, &[], &[], raw(Float, 8, true)),
        row(S8, &[], &[], raw(Signed, 1, false)),
        row(S16, &[], &[], raw(Signed, 2, false)),
        row(S32, &[], &[], raw(Signed, 4, false)),
        row(F32, &[], &[], raw(Float, 4, false)),
        row(F64, &[], &[], raw(Float, 8, false)),
    ]
};

impl FileFormat {
    /// The format that a file's extension suggests.
    pub(super) fn of_name(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        let listed = FORMATS.iter().find(|row| row.extensions.contains(&extension.as_str()));
        listed.map(|row| row.format).or_else(|| Self::from_str(&extension, true).ok())
    }

    fn row(self) -> &'static Format {
        FORMATS.iter().find(|row| row.format == self).expect("every format has a row")
    }

    pub(super) fn reading(self) -> Reading {
        self.row().reading
    }

    pub fn is_text(self) -> bool {
        matches!(self.reading(), Reading::Text)
    }
}

impl ReadOptions {
    /// The format that the option or else the name says.
    pub fn format_of(&self, path: &Path) -> Option<FileFormat> {
        self.format.or_else(|| FileFormat::of_name(path))
    }

    /// Refuses the options that a format would have to ignore.
    pub(super) fn refuse_for(&self, format: FileFormat) -> Result<()> {
        let given = [
            ("columns", !self.columns.is_empty()),
            ("handshakes", !self.handshakes.is_empty()),
            ("variable", self.variable.is_some()),
            ("layout", self.layout.is_some()),
            ("radix", self.radix.is_some()),
            ("skip-lines", self.skip_lines.is_some()),
            ("channels", !self.channels.is_empty()),
        ];
        let usable = format.row().options;
        let ignored = given.iter().find(|(name, is_given)| *is_given && !usable.contains(name));
        let skips_sigmf = format == FileFormat::Sigmf && self.skip_bytes.is_some();
        match ignored.map(|(name, _)| *name).or(skips_sigmf.then_some("skip-bytes")) {
            Some(option) => Err(Error::input(
                format!("--{option} has no meaning for the format {}", format.name()),
                "leave it out, or name the file's true format with --format",
            )),
            None => Ok(()),
        }
    }
}
