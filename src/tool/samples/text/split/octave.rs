//! Picks one variable from a text that Octave saved.

use super::lines::{Filter, Head, Line};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{listed, named};
use crate::tool::samples::source::Remarks;

const NAME: &str = "# name: ";

pub(crate) fn is_octave(head: &Head) -> bool {
    head.lines.iter().any(|line| line.text.starts_with(NAME))
}

/// It keeps every line of any other text.
#[derive(Clone)]
pub(crate) struct Octave {
    wanted: Option<String>,
    /// Whether the present lines belong to that variable.
    is_selected: bool,
    seen: Vec<String>,
}

impl Octave {
    pub fn new(wanted: Option<String>) -> Self {
        Self { wanted, is_selected: true, seen: Vec::new() }
    }

    fn ask(&self, fault: &str) -> Error {
        let names = listed(self.seen.iter().map(|name| name.escape_debug().to_string()));
        Error::input(fault, format!("give --variable with one such as {names}"))
    }
}

impl Filter for Octave {
    fn keep(&mut self, line: &mut Line) -> Result<bool> {
        if let Some(name) = line.text.strip_prefix(NAME) {
            self.is_selected = self.wanted.as_deref().is_none_or(|wanted| wanted == name.trim());
            self.seen.push(name.trim().to_owned());
            if self.wanted.is_none() && self.seen.len() > 1 {
                return Err(self.ask("it holds several arrays"));
            }
        } else if self.is_selected && !self.seen.is_empty() && is_no_table(&line.text) {
            return Err(Error::input(
                "it holds a variable that Octave did not write as a table",
                "save it with save -v7",
            ));
        }
        Ok(self.is_selected)
    }

    fn finish(&self, _: &mut Remarks) -> Result<()> {
        match &self.wanted {
            Some(name) if !self.seen.is_empty() && !self.seen.contains(name) => {
                Err(self.ask(&format!("it has no array {}", named(name))))
            }
            _ => Ok(()),
        }
    }
}

fn is_no_table(line: &str) -> bool {
    const KINDS: [&str; 6] = ["range", "struct", "cell", "sparse", "diagonal", "permutation"];
    line.starts_with("# ndims:")
        || line.starts_with("# type:") && KINDS.iter().any(|kind| line.contains(kind))
}
