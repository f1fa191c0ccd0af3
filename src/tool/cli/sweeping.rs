//! What `explore` and `link` share: their output files, and a sweep with its progress.

use std::path::PathBuf;

use clap::ArgGroup;
use serde_json::json;

use super::clashes;
use super::console::{Meter, no_effect, print, print_json, tell};
use crate::error::Result;
use crate::tool::output::OutputFile;
use crate::tool::sweep::{Study, SweepOptions};

/// Starts each file that was asked for, so that a bad path fails before the sweep and not after it.
/// No file may be an input, or one of the `other_outputs` that the caller starts itself.
pub(super) fn outputs<const COUNT: usize>(
    paths: [&Option<PathBuf>; COUNT],
    other_outputs: &[PathBuf],
    inputs: &[PathBuf],
    sweep: &SweepOptions,
) -> Result<[Option<OutputFile>; COUNT]> {
    clashes::refuse(
        inputs.iter().chain(&sweep.merge),
        sweep.results.iter().chain(paths.into_iter().flatten()).chain(other_outputs),
    )?;
    let mut files = [const { None }; COUNT];
    for (file, path) in files.iter_mut().zip(paths) {
        *file = path.as_deref().map(OutputFile::create).transpose()?;
    }
    Ok(files)
}

/// Makes each of these options require a core. `--merge` with no core takes the whole sweep from
/// its files, and would silently ignore them.
pub(super) fn described_in_full(options: &'static [&'static str]) -> [ArgGroup; 2] {
    [
        ArgGroup::new("sweep").args(options).multiple(true).requires("core"),
        ArgGroup::new("core").args(["size", "config", "folder"]).multiple(true),
    ]
}

/// The outcomes of all points. A shard returns None, and prints where its results are.
pub(super) fn run<S: Study>(
    sweep: &SweepOptions,
    study: &S,
    measure: impl Fn(usize) -> Result<S::Outcome> + Sync,
    json: bool,
) -> Result<Option<Vec<S::Outcome>>> {
    if sweep.threads.is_some() && !sweep.merge.is_empty() {
        no_effect("threads", "--merge measures nothing");
    }
    let mut meter = None;
    let progress = |done: usize, total: usize| {
        if meter.is_none() && done > 1 {
            tell("note", format!("resuming after {} of {total} points", done - 1));
        }
        meter.get_or_insert_with(|| Meter::of_points(total)).show(done as u64);
    };
    let outcomes = sweep.run(study, measure, progress)?;
    drop(meter);
    if let (None, Some(results)) = (&outcomes, &sweep.results) {
        let merge = format!("fwft {} --merge FILE...", S::COMMAND);
        tell("note", format!("a shard writes no other file; combine all shards with: {merge}"));
        let results = results.to_string_lossy();
        if json {
            print_json(&json!({ "results": results }))
        } else {
            print(format!("this shard is complete in {results}"))
        }?;
    }
    Ok(outcomes)
}
