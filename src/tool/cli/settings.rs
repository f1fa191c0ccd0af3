//! `--settings`: the settings of each frame of a run-time core.

use std::path::{Path, PathBuf};

use super::input::read_text;
use crate::config::Config;
use crate::error::{Error, Result};
use crate::tool::settings::SettingsCycle;

// For the commands that transform a file.
#[derive(Clone, Debug, clap::Args)]
pub(super) struct SettingsArgument {
    /// For a core with --run-time: CSV with a header such as size,prefix,direction and a row for
    /// each frame, used round and round [default: the settings after reset]
    #[arg(long = "settings", id = "settings", value_name = "FILE", requires = "input")]
    pub path: Option<PathBuf>,
}

impl SettingsArgument {
    pub fn read(&self, core: &Config) -> Result<SettingsCycle> {
        let after_reset = || Ok(SettingsCycle::new(vec![core.settings()]));
        self.path.as_deref().map_or_else(after_reset, |path| read_settings(path, core))
    }
}

// For the commands that state a core's rate.
#[derive(Clone, Debug, clap::Args)]
pub(super) struct ScheduleArgument {
    /// For a core with --run-time: the schedule that the rate and the FIFO must hold for. It is CSV
    /// with a header such as size,prefix,direction and a row for each frame, used round and round
    /// [default: any order of settings]
    #[arg(long = "settings", id = "settings", value_name = "FILE")]
    pub path: Option<PathBuf>,
}

pub(super) fn read_settings(path: &Path, core: &Config) -> Result<SettingsCycle> {
    if !core.run_time.any() {
        return Err(Error::input(
            "--settings needs a core with run-time settings, and this one has none",
            "give the core --run-time with the fields that the file names, such as size,prefix",
        ));
    }
    SettingsCycle::parse(&read_text(path)?, core).map_err(|error| error.within(path.display()))
}
