//! `fwft completions`

use clap_complete::Shell;

use super::console::print;
use crate::error::Result;

/// Print a script that completes fwft's commands and options in a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  fwft completions bash > ~/.local/share/bash-completion/completions/fwft"
)]
pub(super) struct Arguments {
    /// The shell
    shell: Shell,
}

impl Arguments {
    pub fn run(self, mut fwft: clap::Command) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut fwft, "fwft", &mut script);
        print(String::from_utf8_lossy(&script).trim_end())
    }
}
