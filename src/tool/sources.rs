//! A core's Verilog for a tool to read: fresh from a plan, or as it stands in a generated folder.

use std::fs;
use std::path::{Path, PathBuf};

use crate::config::Timescale;
use crate::error::{FileContext, Result};
use crate::folder::find::file_list;
use crate::plan::Plan;
use crate::verilog::file::under;
use crate::verilog::rtl;

/// Verilog files, under names that are safe in any tool's script or command line.
#[derive(Clone, Debug)]
pub(crate) struct Sources {
    files: Vec<(String, Vec<u8>)>,
    /// Whether a user may have edited them, so that a tool's complaint is a finding about them.
    pub from_folder: bool,
    /// Whether they are a flat netlist, which has no stages to tap and no assertions.
    pub is_netlist: bool,
    /// That of the files, which a bench beside them must have too.
    timescale: Timescale,
}

impl Sources {
    pub fn of(plan: &Plan) -> Self {
        let files = rtl::files(plan).into_iter().map(|file| (file.path, file.text.into_bytes()));
        let timescale = plan.config().timescale;
        Self { files: files.collect(), from_folder: false, is_netlist: false, timescale }
    }

    /// A synthesised netlist, and the models of its cells by name.
    pub fn of_netlist(netlist: Vec<u8>, models: &[(&str, &str)]) -> Self {
        let models = models.iter().map(|&(name, text)| (format!("sim/{name}.v"), text.into()));
        let files = models.chain([("rtl/netlist.v".to_owned(), netlist)]).collect();
        Self { files, from_folder: false, is_netlist: true, timescale: Timescale::default() }
    }

    /// The files of a generated folder that commands read, as far as they can be found.
    pub fn paths_in(folder: &Path) -> Vec<PathBuf> {
        let Ok(list) = file_list(folder) else { return Vec::new() };
        let mut paths = listed_in(&list).unwrap_or_default();
        paths.extend([list.with_extension("toml"), list]);
        paths
    }

    /// The files that a generated folder's file list names.
    pub fn read(folder: &Path, plan: &Plan) -> Result<Self> {
        let list = file_list(folder)?;
        let mut files: Vec<(String, Vec<u8>)> = Vec::new();
        for path in listed_in(&list)? {
            let content = fs::read(&path)
                .on_file("read", &path)
                .map_err(|error| error.within(list.display()))?;
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let mut name = format!(
                "rtl/{}.v",
                stem.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
            );
            if files.iter().any(|(taken, _)| *taken == name) {
                name = format!("rtl/{}-{}", files.len(), &name["rtl/".len()..]);
            }
            files.push((name, content));
        }
        Ok(Self { files, from_folder: true, is_netlist: false, timescale: plan.config().timescale })
    }

    /// Whether they have an ECP5's multiplier as version 0.2.0 wired it, with enable pins to spare.
    /// `rtl/multipliers/ecp5/fwft_dsp_block.v` says why that is wrong.
    pub fn has_unguarded_ecp5_multiplier(&self) -> bool {
        self.files.iter().any(|(_, content)| {
            let text = String::from_utf8_lossy(content);
            text.contains(".CE0(") && !text.contains(".CE3(")
        })
    }

    /// The same files and one more, named after its module.
    pub fn with(mut self, module: &str, text: String) -> Self {
        self.files.push((format!("{module}.v"), under(self.timescale, text).into_bytes()));
        self
    }

    /// Copies the files into a folder, and gives their paths relative to it.
    pub fn copy_to(&self, folder: &Path) -> Result<Vec<&str>> {
        for subfolder in ["rtl", "sim"] {
            fs::create_dir_all(folder.join(subfolder)).on_file("write to", folder)?;
        }
        for (name, content) in &self.files {
            fs::write(folder.join(name), content).on_file("write to", folder)?;
        }
        Ok(self.files.iter().map(|(name, _)| name.as_str()).collect())
    }
}

/// The paths in a file list, whose lines are relative to its folder.
fn listed_in(list: &Path) -> Result<Vec<PathBuf>> {
    let text = fs::read_to_string(list).on_file("read", list)?;
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim);
    let is_path =
        |line: &&str| !line.is_empty() && !line.starts_with("//") && !line.starts_with('#');
    Ok(lines.filter(is_path).map(|line| list.with_file_name(line)).collect())
}
