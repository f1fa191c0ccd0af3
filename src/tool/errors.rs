//! The two kinds of error that only the command can meet.

use std::fmt::Display;

use crate::error::{Error, ErrorKind};

impl Error {
    pub(super) fn check(message: impl Display, help: impl Display) -> Self {
        Self::new(ErrorKind::Check, message, help)
    }

    pub(super) fn tool(message: impl Display, help: impl Display) -> Self {
        Self::new(ErrorKind::Tool, message, help)
    }
}
