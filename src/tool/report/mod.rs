//! Self-contained HTML reports with SVG plots.

mod plot;

use askama::Template;

pub(crate) use plot::{HeatMap, Plot, Series, Style};

use crate::verilog::file::render;

#[derive(Template)]
#[template(path = "report.html")]
pub(crate) struct Report {
    pub title: String,
    /// The warnings that the terminal showed.
    pub warnings: Vec<String>,
    /// The main findings, a sentence each.
    pub findings: Vec<String>,
    /// Shell commands that the reader would run next.
    pub commands: Vec<String>,
    /// The command that wrote the report.
    pub made_by: String,
    pub figures: Vec<Figure>,
    pub table_title: &'static str,
    /// The first row is the header.
    pub table: Vec<Vec<String>>,
    /// What was measured, as names and values.
    pub settings: Vec<(&'static str, String)>,
}

pub(crate) struct Figure {
    pub title: String,
    pub caption: String,
    pub svg: String,
}

impl Report {
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    pub fn html(&self) -> String {
        render(self)
    }
}
