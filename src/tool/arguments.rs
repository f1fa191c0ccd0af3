//! Options as the command line shows them.

use crate::config::Options;
use crate::config::value::{Declaration, Value};

impl Declaration {
    /// The option's line in `--help`.
    pub fn help(&self) -> String {
        let doc = self.doc.trim().trim_end_matches('.').replace('`', "");
        match (self.default)() {
            Value::Flag(_) => doc,
            // The size has no default.
            Value::Number(number) if !self.numbers.contain(number) => doc,
            default => format!("{doc} [default: {default}]"),
        }
    }
}

impl Options {
    /// The entries that differ from the defaults.
    pub(crate) fn changed(&self) -> Vec<(&'static str, Value)> {
        let defaults = Self::new(0).entries();
        self.entries().into_iter().filter(|entry| !defaults.contains(entry)).collect()
    }

    /// The command-line arguments that give these options, defaults left out.
    pub(crate) fn arguments(&self) -> Vec<String> {
        self.changed()
            .into_iter()
            .flat_map(|(key, value)| match value {
                Value::Flag(_) => vec![format!("--{key}")],
                _ => vec![format!("--{key}"), value.to_string()],
            })
            .collect()
    }
}
