//! Output files that appear whole or not at all.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::{Error, FileContext, Result};
use crate::folder::scratch::Scratch;

/// A file being written. Any file already at its path is untouched until [`Self::keep`].
#[derive(Debug)]
pub(crate) struct OutputFile {
    pub file: File,
    pub path: PathBuf,
    /// Holds the draft. None for a device or a pipe, which is written directly.
    staging: Option<Scratch>,
}

const DRAFT: &str = "draft";
const DESCRIPTORS: [&str; 3] = ["/dev", "/dev/fd", "/proc/self/fd"];

impl OutputFile {
    pub fn create(path: &Path) -> Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| found.is_dir()) || path.file_name().is_none() {
            return Err(Error::input(
                format!("{} is a folder", path.display()),
                "name a file to write",
            ));
        }
        // Behind `/dev/stdout` may be a file that the shell opened, and that holds earlier output.
        let is_descriptor =
            path.parent().is_some_and(|parent| DESCRIPTORS.map(Path::new).contains(&parent));
        if existing.as_ref().is_some_and(|found| !found.is_file() || is_descriptor) {
            let file = open_in_place(path).on_file("write", path)?;
            return Ok(Self { file, path: path.to_owned(), staging: None });
        }
        // Through a symbolic link, replace what it points to.
        let path = if path.is_symlink() {
            fs::canonicalize(path).on_file("write", path)?
        } else {
            path.to_owned()
        };
        let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
        let staging = Scratch::within(parent.unwrap_or(Path::new(".")))?;
        let file = File::create(staging.path().join(DRAFT)).on_file("write", &path)?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions()).on_file("write", &path)?;
        }
        Ok(Self { file, path, staging: Some(staging) })
    }

    /// Moves the finished file into place.
    pub fn keep(self) -> Result<()> {
        match &self.staging {
            Some(staging) => {
                fs::rename(staging.path().join(DRAFT), &self.path).on_file("write", &self.path)
            }
            None => Ok(()),
        }
    }

    pub fn keep_with(mut self, content: impl AsRef<[u8]>) -> Result<()> {
        self.file.write_all(content.as_ref()).on_file("write", &self.path)?;
        self.keep()
    }
}

fn open_in_place(path: &Path) -> std::io::Result<File> {
    // Reopening it would give a second file offset, and overwrite what the command prints.
    #[cfg(unix)]
    if path == Path::new("/dev/stdout") {
        return Ok(std::os::fd::AsFd::as_fd(&std::io::stdout()).try_clone_to_owned()?.into());
    }
    File::options().append(true).open(path)
}

pub(crate) fn write_whole(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    OutputFile::create(path)?.keep_with(content)
}
