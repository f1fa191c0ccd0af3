//! The tools' scripts and whole logs: where they are kept, and the errors in them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{FileContext, Result};

/// Where Verilator's messages go when it builds the netlist.
pub(crate) const SIMULATOR_LOG: &str = "verilator.log";

/// Clears out an earlier run's logs, which would pass for this one's if it stopped early.
pub(super) fn prepare(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).on_file("create", folder)?;
    let is_stale = |name: &str| {
        let seed = name.strip_prefix("nextpnr-").and_then(|rest| rest.strip_suffix(".log"));
        ["nextpnr.log", "sta.tcl", "sta.log", SIMULATOR_LOG].contains(&name)
            || seed.is_some_and(|seed| seed.parse::<u32>().is_ok())
    };
    for entry in fs::read_dir(folder).on_file("read", folder)?.flatten() {
        if entry.file_name().to_str().is_some_and(is_stale) {
            drop(fs::remove_file(entry.path()));
        }
    }
    Ok(())
}

/// Copies the logs of a run that failed out of its scratch folder.
pub(super) fn rescue(scratch: &Path, folder: PathBuf) -> Result<PathBuf> {
    prepare(&folder)?;
    for entry in fs::read_dir(scratch).on_file("read", scratch)?.flatten() {
        let copy = folder.join(entry.file_name());
        fs::copy(entry.path(), &copy).on_file("write", &copy)?;
    }
    Ok(folder)
}

/// The first line in which a tool reports an error. OpenSTA goes on after one, and exits with 0.
pub(super) fn first_error(log: &str) -> Option<&str> {
    // Yosys may put a file and a line first. It also passes on what ABC prints, which calls some
    // harmless things errors; if ABC really fails, Yosys says so itself.
    let is_error = |line: &&str| {
        ["ERROR:", "Error:", "Error "].iter().any(|marker| line.starts_with(marker))
            || line.contains(": ERROR: ") && !line.starts_with("ABC:")
    };
    log.lines().find(is_error)
}

/// The bits of RAM that Yosys's log says it has built from flip-flops.
pub(super) fn ram_bits_in_flip_flops(log: &str) -> u64 {
    // Such as "  created 32 $dff cells and 0 static cells of width 12." A ROM has no $dff.
    let bits = |line: &str| {
        let (words, rest) = line.trim().strip_prefix("created ")?.split_once(" $dff cells")?;
        let width = rest.split_once("of width ")?.1.trim_end_matches('.');
        Some(words.parse::<u64>().ok()? * width.parse::<u64>().ok()?)
    };
    log.lines().filter_map(bits).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_tools_errors_are_found_and_abcs_remarks_are_not() {
        let harmless = "ABC: Error: The network is combinational.\nInfo: 0 errors\n";
        assert_eq!(first_error(harmless), None);
        for error in [
            "Error: netlist.v, line 9 syntax error, unexpected '.'.",
            "ERROR: cell type 'macro' is unsupported",
            "rtl/dut.v:3: ERROR: syntax error",
        ] {
            assert_eq!(first_error(&format!("{harmless}{error}\nslack 9")), Some(error));
        }
    }
}
