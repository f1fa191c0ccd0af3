//! The results file: a line of JSON that describes the sweep, then one line per point.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::study::Study;
use crate::config::check_version;
use crate::error::{Error, FileContext, Result};
use crate::tool::output::write_whole;

/// Version 2 adds the searches of `explore`, and version 3 the links of `dft` cores.
const NEWEST_FORMAT: u32 = 3;

#[derive(Serialize)]
struct Header {
    format_version: u32,
    /// The release that started the file. Cost estimates may differ from one to the next.
    release: String,
    command: String,
    study: Value,
}

#[derive(Serialize, Deserialize)]
struct Entry<T> {
    point: usize,
    outcome: T,
}

fn refuse(path: &Path, fault: impl std::fmt::Display) -> Error {
    Error::input(
        format!("{} {fault}", path.display()),
        "give the options that it was made with, or name another file",
    )
}

fn study_in<S: Study>(path: &Path, text: &str) -> Result<S> {
    let first_line = text.trim_start_matches('\u{feff}').lines().next().unwrap_or_default();
    let header: Value = serde_json::from_str(first_line).unwrap_or_default();
    if header["command"] != S::COMMAND {
        return Err(refuse(path, format!("is not a results file of `fwft {}`", S::COMMAND)));
    }
    check_version("format_version", &header["format_version"], NEWEST_FORMAT)
        .map_err(|error| error.within(path.display()))?;
    S::deserialize(&header["study"]).map_err(|cause| refuse(path, format!("is damaged: {cause}")))
}

/// The first option in which the cores of two studies differ, to follow a message.
fn difference_in_core(stored: &Value, wanted: &Value) -> Option<String> {
    let mut lines = stored.as_str()?.lines().zip(wanted.as_str()?.lines());
    let (stored, wanted) = lines.find(|(stored, wanted)| stored != wanted)?;
    Some(format!(": it was measured with {stored}, not {wanted}"))
}

fn text_of(path: &Path) -> Result<String> {
    Ok(String::from_utf8_lossy(&fs::read(path).on_file("read", path)?).into_owned())
}

pub(super) fn read_study<S: Study>(path: &Path) -> Result<S> {
    study_in(path, &text_of(path)?)
}

/// Adds a file's points to `done`. If its last line is unfinished, returns the text to repair it with.
pub(super) fn read<S: Study>(
    path: &Path,
    study: &S,
    done: &mut BTreeMap<usize, S::Outcome>,
) -> Result<Option<String>> {
    let text = text_of(path)?;
    let (stored, wanted) = (json!(study_in::<S>(path, &text)?), json!(study));
    if let Some((key, value)) =
        wanted.as_object().into_iter().flatten().find(|&(key, value)| stored[key] != *value)
    {
        let detail = difference_in_core(&stored[key], value).filter(|_| key == "core");
        let detail = detail.unwrap_or_default();
        return Err(refuse(path, format!("holds another sweep, which differs in `{key}`{detail}")));
    }
    let mut whole = String::new();
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        match serde_json::from_str::<Entry<S::Outcome>>(line) {
            Ok(entry) if entry.point < study.count() => {
                drop(done.insert(entry.point, entry.outcome))
            }
            _ if number == 1 || line.trim().is_empty() => {}
            // A run that was killed may have written half of its last line.
            _ if !line.ends_with('\n') => break,
            _ => return Err(refuse(path, format!("is damaged in line {number}"))),
        }
        whole.extend([line.trim_end(), "\n"]);
    }
    Ok((!text.ends_with('\n')).then_some(whole))
}

/// A results file that points are being added to.
pub(super) struct Journal {
    file: File,
    path: PathBuf,
}

impl Journal {
    pub fn open<S: Study>(
        path: &Path,
        study: &S,
        done: &mut BTreeMap<usize, S::Outcome>,
    ) -> Result<Self> {
        let header = Header {
            format_version: study.format_version(),
            release: env!("CARGO_PKG_VERSION").to_owned(),
            command: S::COMMAND.to_owned(),
            study: json!(study),
        };
        let replacement = match fs::metadata(path) {
            Ok(found) if found.len() > 0 => read(path, study, done)?,
            _ => Some(format!("{}\n", json!(header))),
        };
        replacement.map_or(Ok(()), |text| write_whole(path, text))?;
        let file = File::options().append(true).open(path).on_file("write", path)?;
        Ok(Self { file, path: path.to_owned() })
    }

    pub fn append(&mut self, point: usize, outcome: &impl Serialize) -> Result<()> {
        let line = format!("{}\n", json!(Entry { point, outcome }));
        self.file.write_all(line.as_bytes()).on_file("write", &self.path)
    }
}
