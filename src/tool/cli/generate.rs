//! `fwft generate`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::console::{print, print_json, shell_words, tell};
use super::core_args::CoreArguments;
use super::settings::ScheduleArgument;
use crate::config::{Options, is_config_file};
use crate::error::Result;
use crate::folder::write_folder;
use crate::tool::compare::counted;
use crate::verilog::{self, Manifest};

/// Write a core: its Verilog, file list, options, manifest, datasheet and test bench
#[derive(clap::Args)]
#[command(after_help = "Examples:
  fwft generate -n 1024 --lanes 4 --width 12 -o ip/rx_fwft
  fwft generate ip/rx_fwft --pipeline 3")]
pub(super) struct Arguments {
    /// A generated folder to take the options from; flags override them
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// The folder to write; it holds one core [default: the folder given, or else ./NAME]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Overwrite files even if fwft did not write them, or if they were edited
    #[arg(long)]
    force: bool,
    /// Print the manifest as JSON, with the folder and its files
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    schedule: ScheduleArgument,
    #[command(flatten)]
    core: CoreArguments,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        let plan =
            self.core.with_folder(self.folder.clone()).with_schedule(self.schedule).new_plan()?;
        let top = plan.config().top();
        let folder = self.output.or(self.folder).unwrap_or_else(|| top.clone().into());
        let files = verilog::files(&plan)?;
        let earlier_configs = configs_in(&folder);
        let removed = write_folder(&folder, &files, self.force)?;
        report_removed(&removed, &earlier_configs, &folder, &top);
        let folder = folder.to_string_lossy();
        if self.json {
            let mut result = serde_json::json!(Manifest::new(&plan));
            result["folder"] = folder.into();
            result["files"] = files.into_iter().map(|file| file.path).collect();
            return print_json(&result);
        }
        print(format_args!(
            "wrote {top} to {folder}: {} files, with {top}.md as the datasheet",
            files.len()
        ))?;
        tell("note", format!("check it with: {}", shell_words(["fwft", "verify", &folder])));
        Ok(())
    }
}

/// The config files in a folder, by their stems. They are read first, as generating may remove them.
fn configs_in(folder: &Path) -> BTreeMap<String, Options> {
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths
        .filter(|path| is_config_file(path))
        .filter_map(|path| {
            Some((path.file_stem()?.to_str()?.to_owned(), Options::from_file(&path).ok()?))
        })
        .collect()
}

/// Says which files had to go. If they were another core's, says how to get that core back.
fn report_removed(
    removed: &[String],
    configs: &BTreeMap<String, Options>,
    folder: &Path,
    top: &str,
) {
    // Each core has one file list, NAME.f.
    let Some(other) = removed.iter().find_map(|path| path.strip_suffix(".f")) else {
        if !removed.is_empty() {
            tell(
                "note",
                format!(
                    "removed {} that {top} does not need",
                    counted(removed.len() as u64, "file")
                ),
            );
        }
        return;
    };
    let folder = folder.to_string_lossy();
    let remedy = match configs.get(other) {
        Some(options) => {
            // A leading dash would read as a flag.
            let output =
                if folder.starts_with('-') { format!("./{folder}") } else { folder.to_string() };
            let (options, output) = (shell_words(options.arguments()), shell_words([output]));
            format!("to bring it back in place of {top}, run: fwft generate {options} -o {output}")
        }
        None => format!("{other}.toml could not be read, so its options are not known"),
    };
    tell(
        "warning",
        format!("removed the core {other} from {folder}, since a folder holds one core; {remedy}"),
    );
}
