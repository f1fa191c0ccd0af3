//! A cache of compiled simulators, keyed by a hash of their sources and compiler.
//!
//! An entry is written by an atomic rename and ends with a checksum, so a concurrent or killed run
//! cannot leave a corrupt entry in use. Errors are ignored: they only cause a rebuild.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::folder::hash::sha256;
use crate::tool::output::write_whole;

const EXTENSION: &str = "fwft-build";
const KEPT_ENTRIES: usize = 200;
const HASH_LENGTH: usize = 64;

pub(super) struct Cache(Option<PathBuf>);

impl Cache {
    pub fn open() -> Self {
        let variable =
            |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let folder =
            variable("FWFT_CACHE").or_else(|| dirs::cache_dir().map(|cache| cache.join("fwft")));
        Self(folder.filter(|folder| fs::create_dir_all(folder).is_ok()))
    }

    fn entry(&self, key: &str) -> Option<PathBuf> {
        Some(self.0.as_ref()?.join(key).with_extension(EXTENSION))
    }

    /// Copies an entry to `path`, if it exists and its checksum is right.
    pub fn restore(&self, key: &str, path: &Path) -> Option<()> {
        let entry = self.entry(key)?;
        let stored = fs::read(&entry).ok()?;
        let (content, hash) = stored.split_at_checked(stored.len().checked_sub(HASH_LENGTH)?)?;
        (sha256([key.as_bytes(), content]).as_bytes() == hash).then_some(())?;
        let _ = fs::File::open(&entry).and_then(|file| file.set_modified(SystemTime::now()));
        write_whole(path, content).ok()
    }

    pub fn store(&self, key: &str, path: &Path) -> Option<()> {
        let mut content = fs::read(path).ok()?;
        content.extend(sha256([key.as_bytes(), &content]).bytes());
        write_whole(&self.entry(key)?, content).ok()?;
        self.evict_least_recently_used()
    }

    fn evict_least_recently_used(&self) -> Option<()> {
        let paths = fs::read_dir(self.0.as_ref()?).ok()?.flatten().map(|entry| entry.path());
        let mut entries: Vec<PathBuf> =
            paths.filter(|path| path.extension().is_some_and(|found| found == EXTENSION)).collect();
        entries.sort_by_cached_key(|path| {
            std::cmp::Reverse(path.metadata().and_then(|found| found.modified()).ok())
        });
        entries.iter().skip(KEPT_ENTRIES).try_for_each(fs::remove_file).ok()
    }
}
