//! A generated file.

use askama::Template;

use crate::config::Timescale;

/// A generated file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// Relative to the core's folder, with `/` between its parts.
    pub path: String,
    /// Its content.
    pub text: String,
}

/// A template's text, with the final newline that askama drops.
pub(crate) fn render(template: &impl Template) -> String {
    template.render().expect("the templates print only numbers and text") + "\n"
}

/// The text of a Verilog file under a timescale, if there is one. A directive outlives its file, so
/// the file ends by taking it back: else it would set the delays of the user's next file.
pub(crate) fn under(timescale: Timescale, verilog: String) -> String {
    match timescale.text() {
        Some(timescale) => format!("`timescale {timescale}\n\n{verilog}\n`resetall\n"),
        None => verilog,
    }
}
