//! Finding the core in a generated folder.

use std::fs;
use std::path::{Path, PathBuf};

use crate::config::{Options, is_config_file};
use crate::error::{Error, Result};

const NOT_A_CORE: &str =
    "name a folder that `fwft generate` wrote, or give a core's options, such as -n 1024";

pub(crate) fn options_in(folder: &Path) -> Result<Options> {
    Options::from_file(&file_list(folder)?.with_extension("toml"))
}

/// The one `NAME.f` that has a `NAME.toml` beside it.
pub(crate) fn file_list(folder: &Path) -> Result<PathBuf> {
    let entries = fs::read_dir(folder).map_err(|cause| {
        let remedy = if is_config_file(folder) {
            "put --config before the name of a config file"
        } else {
            NOT_A_CORE
        };
        Error::input(format!("cannot open the folder {}: {cause}", folder.display()), remedy)
    })?;
    let is_list = |path: &PathBuf| {
        path.extension().is_some_and(|found| found == "f") && path.with_extension("toml").is_file()
    };
    let mut lists: Vec<PathBuf> =
        entries.flatten().map(|entry| entry.path()).filter(is_list).collect();
    match (lists.pop(), lists.len()) {
        (Some(list), 0) => Ok(list),
        (Some(_), others) => Err(Error::input(
            format!("{} holds {} cores", folder.display(), others + 1),
            "keep each core in a folder of its own",
        )),
        (None, _) => Err(Error::input(
            format!("{} holds no NAME.f with its NAME.toml", folder.display()),
            NOT_A_CORE,
        )),
    }
}
