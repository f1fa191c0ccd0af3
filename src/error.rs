//! The one error type: what went wrong, and what to do about it.

use std::fmt::Display;
use std::io;
use std::path::Path;

/// The result of everything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Where the fault lies. The command's exit status follows from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A core did not pass a check.
    Check,
    /// An option or an input is not valid.
    Input,
    /// A tool is missing or broke.
    Tool,
}

/// A failure, with its cause as the message and its remedy as [`Error::help`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    help: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Display, help: impl Display) -> Self {
        Self { kind, message: message.to_string(), help: help.to_string() }
    }

    pub(crate) fn input(message: impl Display, help: impl Display) -> Self {
        Self::new(ErrorKind::Input, message, help)
    }

    /// A failure to `action` (read, write, ...) a file or folder.
    pub(crate) fn file(action: &str, path: &Path, cause: &io::Error) -> Self {
        let help = match cause.kind() {
            io::ErrorKind::NotFound => "check the path, and that its folder exists",
            io::ErrorKind::StorageFull => "free some disk space",
            _ => "check the path and its permissions",
        };
        Self::input(format!("cannot {action} {}: {cause}", path.display()), help)
    }

    /// Says where the error arose, such as in which file.
    pub(crate) fn within(mut self, place: impl Display) -> Self {
        self.message = format!("{place}: {}", self.message);
        self
    }

    /// The same failure with another remedy.
    pub(crate) fn with_help(self, help: impl Display) -> Self {
        Self { help: help.to_string(), ..self }
    }

    /// Where the fault lies.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What to do about it.
    pub fn help(&self) -> &str {
        &self.help
    }
}

/// Names the file in an I/O error.
pub(crate) trait FileContext<T> {
    fn on_file(self, action: &str, path: &Path) -> Result<T>;
}

impl<T> FileContext<T> for io::Result<T> {
    fn on_file(self, action: &str, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::file(action, path, &cause))
    }
}
