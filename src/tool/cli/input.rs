//! The files that a command reads.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::console::tell;
use crate::error::{Error, FileContext, Result};
use crate::plan::Plan;
use crate::tool::samples::{Port, ReadOptions, Reader};
use crate::tool::settings::SettingsCycle;

/// A file of a short line per frame that is larger than this is some other file.
const LARGEST_TEXT: u64 = 1 << 28;

/// Where the exponents of a file of codes are by default: `out.sc16.exponents` for `out.sc16`.
pub(super) fn exponents_beside(samples: &Path) -> PathBuf {
    samples.with_added_extension("exponents")
}

/// False for standard input and pipes, which cannot be read twice.
pub(super) fn is_regular_file(path: &Path) -> bool {
    path != Path::new("-") && path.is_file()
}

/// Opens a core's input, and says how it is being read.
pub(super) fn open(path: &Path, options: &ReadOptions, port: Port) -> Result<Reader> {
    let reader = Reader::open(path, options, port)?;
    tell("note", reader.summary());
    reader.notes().iter().for_each(|note| tell("note", note));
    let exponents = exponents_beside(path);
    if exponents.is_file() {
        let warning = format!(
            "the exponents in {} are not applied, so each frame is taken at the scale of its \
             codes; to have them applied, let `fwft run` write that file as csv, npy or cf32",
            exponents.display()
        );
        tell("warning", warning);
    }
    Ok(reader)
}

/// The same for a core's input, in frames of the lengths that their settings give.
pub(super) fn open_frames(
    path: &Path,
    options: &ReadOptions,
    plan: &Plan,
    cycle: &SettingsCycle,
) -> Result<Reader> {
    let port = Port { frame: cycle.of_frame(0).input_frame(), ..Port::of(plan) };
    let mut reader = open(path, options, port)?;
    reader.framing = cycle.input.clone();
    Ok(reader)
}

/// Says what was guessed or left unread, once the whole file has been read.
pub(super) fn warn(reader: &Reader) {
    reader.later_notes().iter().for_each(|note| tell("note", note));
    reader.warnings().iter().for_each(|warning| tell("warning", warning));
}

/// A whole text file, in UTF-8 or in UTF-16 with a byte order mark.
pub(super) fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path).on_file("read", path)?;
    file.take(LARGEST_TEXT + 1).read_to_end(&mut bytes).on_file("read", path)?;
    let text = encoding_rs::UTF_8.decode(&bytes).0;
    if bytes.len() as u64 > LARGEST_TEXT || text.contains('\0') {
        let fault = format!("{} is not text, or is over 256 MiB", path.display());
        return Err(Error::input(fault, "check that this is the right file, and save it as CSV"));
    }
    Ok(text.into_owned())
}
