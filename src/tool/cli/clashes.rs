//! Refuses an output file that would overwrite an input or another output.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// The canonical path of a file, whether or not it exists. None for a device or a pipe.
fn identity(path: &Path) -> Option<PathBuf> {
    // Either name of a SigMF recording stands for both.
    let is_meta = path.extension().is_some_and(|found| found == "sigmf-meta");
    let path = if is_meta { path.with_extension("sigmf-data") } else { path.to_owned() };
    if path.exists() {
        return path.canonicalize().ok().filter(|path| path.is_file());
    }
    let path = std::path::absolute(path).ok()?;
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}

pub(super) fn refuse<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let inputs: Vec<PathBuf> = inputs.into_iter().filter_map(|path| identity(path)).collect();
    let mut taken = Vec::new();
    for path in outputs {
        let (Some(file), shown) = (identity(path), path.display()) else { continue };
        if inputs.contains(&file) {
            return Err(Error::input(format!("{shown} is also an input"), "write to another file"));
        }
        if taken.contains(&file) {
            let help = "give each output a file of its own";
            return Err(Error::input(format!("{shown} is named twice as an output"), help));
        }
        taken.push(file);
    }
    Ok(())
}
