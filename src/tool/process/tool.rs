//! Finding the programs that fwft runs.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use super::child::run;
use crate::error::{Error, Result};

/// A program, and how to get it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tool {
    /// What messages call it.
    pub title: &'static str,
    /// The environment variable that overrides the search on `PATH`.
    pub variable: &'static str,
    /// Its usual names, in order of preference.
    pub programs: &'static [&'static str],
    /// The command that installs it.
    pub install: &'static str,
}

impl Tool {
    pub fn find(&self) -> Result<PathBuf> {
        let Self { title, variable, programs, install } = self;
        let found = match std::env::var_os(variable).filter(|named| !named.is_empty()) {
            Some(named) => which::which(&named).map_err(|_| {
                format!(
                    "{title} is missing: {variable} names {}, which is not an executable",
                    named.display()
                )
            }),
            None => {
                (programs.iter().find_map(|program| which::which(program).ok())).ok_or_else(|| {
                    format!("{title} is missing: there is no {} on PATH", programs.join(" or "))
                })
            }
        };
        // Children run in other directories, where a relative path would be wrong.
        found.and_then(|path| std::path::absolute(path).map_err(|cause| cause.to_string())).map_err(
            |message| {
                Error::tool(
                    message,
                    format!("install it with `{install}`, or name it in {variable}"),
                )
            },
        )
    }

    pub fn command(&self) -> Result<Command> {
        self.find().map(Command::new)
    }

    /// Runs a query such as `--version`, and returns the lines that it prints.
    pub fn ask(&self, arguments: &[&str], timeout: Duration) -> Result<Vec<String>> {
        let log =
            run(self.title, self.command()?.args(arguments), timeout, None)?.expect_success()?;
        Ok(log.text().lines().map(str::to_owned).collect())
    }
}
