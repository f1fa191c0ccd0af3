//! A file's bytes, and the errors of getting them.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::{Error, FileContext, Result};

pub(crate) type Input = Box<dyn Read + Send>;

/// The most that a compressed file may unpack to. It is MATLAB's own limit for a variable.
pub(crate) const MOST_UNPACKED_BYTES: u64 = 1 << 31;

/// How many bytes of a file have been read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Progress {
    done: Arc<AtomicU64>,
    pub total: Option<u64>,
}

impl Progress {
    pub fn done(&self) -> u64 {
        self.done.load(Ordering::Relaxed)
    }

    /// Opens a file, or standard input for `-`, and follows it.
    pub fn open(&mut self, path: &Path) -> Result<Input> {
        if path == Path::new("-") {
            return Ok(Box::new(Counted(io::stdin(), self.done.clone())));
        }
        let file = File::open(path).on_file("read", path)?;
        self.total = file.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
        Ok(Box::new(Counted(file, self.done.clone())))
    }
}

struct Counted<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

pub(crate) fn unreadable(cause: io::Error) -> Error {
    Error::input(format!("cannot read it: {cause}"), "check the path, and that the file is whole")
}

pub(crate) fn damaged(what: impl Display) -> Error {
    Error::input(what, "write the file again, or name its true format with --format")
}

/// The next `count` bytes, or fewer at the end. Memory grows only as bytes arrive.
pub(crate) fn read_up_to(input: &mut impl Read, count: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(count).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

pub(crate) fn read_exactly(input: &mut impl Read, count: u64, what: &str) -> Result<Vec<u8>> {
    let bytes = read_up_to(input, count)?;
    if bytes.len() as u64 == count {
        Ok(bytes)
    } else {
        Err(damaged(format!("it ends inside {what}")))
    }
}

/// The first bytes of an input, and the whole input again.
pub(crate) fn peek(mut input: Input, count: u64) -> Result<(Vec<u8>, Input)> {
    let head = read_up_to(&mut input, count)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}

/// Passes over up to `count` bytes, and tells how many there were.
pub(crate) fn skip(input: &mut impl Read, count: u64) -> Result<u64> {
    io::copy(&mut input.take(count), &mut io::sink()).map_err(unreadable)
}

pub(crate) fn too_large(bytes: u64) -> Error {
    Error::input(
        format!("it unpacks to {bytes} bytes or more, and the limit is {MOST_UNPACKED_BYTES}"),
        "save the samples alone as .npy or as a raw file, which have no limit",
    )
}

pub(crate) fn no_samples() -> Error {
    Error::input("it holds no samples", "check that this is the right file")
}

/// Some of a file's text, fit for a message.
pub(crate) fn quoted(text: &str) -> String {
    shortened(text, 40)
}

/// A name from a file. It is not cut short, as long names often differ in one letter.
pub(crate) fn named(name: &str) -> String {
    shortened(name, 500)
}

fn shortened(text: &str, most: usize) -> String {
    let shown: String = text.chars().take(most).flat_map(char::escape_debug).collect();
    format!("`{shown}{}`", if text.chars().nth(most).is_some() { "..." } else { "" })
}

/// The first of some texts, and how many more there are.
pub(crate) fn listed(texts: impl Iterator<Item = String>) -> String {
    const MOST: usize = 12;
    let mut texts = texts.fuse();
    let list = texts.by_ref().take(MOST).collect::<Vec<_>>().join(", ");
    match texts.count() {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}
