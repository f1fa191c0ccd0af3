//! Writing a core into a folder, all or nothing, without losing anything of the user's.
//!
//! A hidden ledger in the folder holds the hash of each file as it was written. A file is replaced
//! or removed only while it still has that hash.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::config::check_version;
use crate::error::{Error, FileContext, Result};
use crate::folder::hash::sha256;
use crate::folder::scratch::{Scratch, hold_interrupts};
use crate::verilog::File;

const LEDGER: &str = ".fwft-files.json";
const FORMAT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Ledger {
    format_version: u32,
    sha256: BTreeMap<String, String>,
}

/// Writes `files` into `folder` and removes those of an earlier core. Gives the paths removed.
pub(crate) fn write_folder(folder: &Path, files: &[File], force: bool) -> Result<Vec<String>> {
    let earlier = read_ledger(folder)
        .or_else(|error| if force { Ok(BTreeMap::new()) } else { Err(error) })?;
    let sha256: BTreeMap<_, _> =
        files.iter().map(|file| (file.path.clone(), content_hash(file.text.as_bytes()))).collect();

    let (mut stale, mut foreign) = (Vec::new(), Vec::new());
    for name in earlier.keys().chain(sha256.keys()).collect::<BTreeSet<_>>() {
        let path = folder.join(name);
        let found = match fs::read(&path) {
            Ok(content) => Some(content_hash(&content)),
            Err(_) if path.symlink_metadata().is_err() => continue,
            Err(cause) if path.is_dir() => {
                return Err(Error::file("replace the folder", &path, &cause));
            }
            Err(_) => None,
        };
        if found.is_none()
            || (found.as_ref() != earlier.get(name) && found.as_ref() != sha256.get(name))
        {
            foreign.push(name.as_str());
        }
        if !sha256.contains_key(name) {
            stale.push(name.clone());
        }
    }
    if !foreign.is_empty() && !force {
        return Err(Error::input(
            format!(
                "{} has files that fwft did not write, or that were edited: {}",
                folder.display(),
                foreign.join(", ")
            ),
            "move them away, choose another folder with -o, or discard them with --force",
        ));
    }

    let ledger = serde_json::json!(Ledger { format_version: FORMAT_VERSION, sha256 });
    let ledger = File { path: LEDGER.to_owned(), text: format!("{ledger:#}\n") };
    let _uninterrupted = hold_interrupts();
    let mut change = Change::default();
    let outcome = change.apply(folder, files.iter().chain([&ledger]), &stale);
    if outcome.is_err() {
        change.undo();
    }
    outcome.map(|()| stale)
}

/// A checkout that turned line ends into CRLF has not edited the file.
fn content_hash(content: &[u8]) -> String {
    sha256(content.split(|&byte| byte == b'\r'))
}

fn read_ledger(folder: &Path) -> Result<BTreeMap<String, String>> {
    let path = folder.join(LEDGER);
    let text = match fs::read(&path) {
        Err(cause) if matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(BTreeMap::new());
        }
        other => other.on_file("read", &path)?,
    };
    let is_inside = |name: &String| {
        Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
    };
    let remedy = "choose another folder with -o, or overwrite this one's core with --force";
    let damaged = || Error::input(format!("{} is damaged", path.display()), remedy);
    let ledger: serde_json::Value = serde_json::from_slice(&text).map_err(|_| damaged())?;
    check_version("format_version", &ledger["format_version"], FORMAT_VERSION).map_err(
        |error| {
            let help = format!("{}; or {remedy}", error.help());
            error.within(path.display()).with_help(help)
        },
    )?;
    let hashes = Ledger::deserialize(ledger).ok().map(|ledger| ledger.sha256);
    hashes.filter(|hashes| hashes.keys().all(is_inside)).ok_or_else(damaged)
}

/// What has been done to the folder so far, so that it can be undone.
#[derive(Default)]
struct Change {
    created: Vec<PathBuf>,
    moved: Vec<(PathBuf, PathBuf)>,
    staging: Option<Scratch>,
}

impl Change {
    fn apply<'a>(
        &mut self,
        folder: &Path,
        files: impl Iterator<Item = &'a File>,
        stale: &[String],
    ) -> Result<()> {
        self.create_folder(folder).on_file("create the folder", folder)?;
        let staging = self.staging.insert(Scratch::within(folder)?).path().to_owned();
        let mut staged = Vec::new();
        for (number, file) in files.enumerate() {
            let (draft, path) = (staging.join(format!("new{number}")), folder.join(&file.path));
            // Leaving an unchanged file alone keeps its time stamp, and so spares the user a rebuild.
            if fs::read(&path).is_ok_and(|content| content == file.text.as_bytes()) {
                continue;
            }
            fs::write(&draft, &file.text).on_file("write", &path)?;
            staged.push((Some(draft), path));
        }
        let removed = stale.iter().map(|name| (None, folder.join(name)));
        for (number, (draft, path)) in removed.chain(staged).enumerate() {
            if path.symlink_metadata().is_ok() {
                self.rename(&path, &staging.join(format!("old{number}")))
                    .on_file("replace", &path)?;
            }
            if let (Some(draft), Some(parent)) = (draft, path.parent()) {
                self.create_folder(parent).on_file("create the folder", parent)?;
                self.rename(&draft, &path).on_file("write", &path)?;
            }
        }
        Ok(())
    }

    fn create_folder(&mut self, folder: &Path) -> io::Result<()> {
        let missing =
            folder.ancestors().take_while(|path| !path.as_os_str().is_empty() && !path.is_dir());
        for path in missing.collect::<Vec<_>>().into_iter().rev() {
            if !path.is_dir() {
                fs::create_dir(path)?;
                self.created.push(path.to_owned());
            }
        }
        Ok(())
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)?;
        self.moved.push((from.to_owned(), to.to_owned()));
        Ok(())
    }

    /// The error that led here is the one to report, so failures to undo are passed over.
    fn undo(mut self) {
        for (from, to) in self.moved.iter().rev() {
            let _ = fs::rename(to, from);
        }
        self.staging = None;
        for folder in self.created.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}
