//! Scratch folders, which an interrupt must not leave behind.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::{FileContext, Result};

static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static UNINTERRUPTED: Mutex<()> = Mutex::new(());

/// Those that exist at this moment. None is made or dropped while the guard is held.
pub(crate) fn scratch_folders() -> MutexGuard<'static, Vec<PathBuf>> {
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Defers the handling of an interrupt until the returned guard is dropped.
pub(crate) fn hold_interrupts() -> MutexGuard<'static, ()> {
    UNINTERRUPTED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A folder that is removed when dropped, or on an interrupt.
#[derive(Debug)]
pub(crate) struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn within(parent: &Path) -> Result<Self> {
        let mut folders = scratch_folders();
        let folder = tempfile::Builder::new().prefix(".fwft-").tempdir_in(parent);
        // tempfile adds its random file name to the error, which would only confuse the user.
        let plain =
            |cause: io::Error| parent.metadata().err().unwrap_or_else(|| cause.kind().into());
        let folder = folder.map_err(plain).on_file("write in", parent)?;
        folders.push(folder.path().to_owned());
        Ok(Self(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        scratch_folders().retain(|folder| folder != self.0.path());
    }
}
