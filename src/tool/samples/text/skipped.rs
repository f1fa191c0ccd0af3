//! The lines after the first sample that are not read. None of them goes without a word.

use super::split::lines::Line;
use super::words::is_hexadecimal;
use crate::tool::samples::bytes::quoted;
use crate::tool::samples::source::Remarks;

#[derive(Clone, Default)]
pub(crate) struct Skipped {
    /// The first that starts as a row does, after any mark of a comment.
    like_a_row: Option<String>,
    /// The first of the others, such as a comment or a repeated header.
    other: Option<String>,
}

/// Whether a text starts with a number or a hexadecimal word, after any mark of a comment.
pub(crate) fn starts_as_a_row(text: &str) -> bool {
    let text = text.trim_start_matches(['#', '%', '/', ' ', '\t', '"', '(']);
    let first = text.split([' ', '\t', ',', ';', '|']).next().unwrap_or_default();
    let digits = first.trim_start_matches(['+', '-', '.']);
    digits.starts_with(|digit: char| digit.is_ascii_digit())
        || first.len() > 3 && is_hexadecimal(first)
}

impl Skipped {
    pub fn see(&mut self, line: &Line) {
        if line.text.contains(char::is_alphanumeric) {
            let first =
                if starts_as_a_row(&line.text) { &mut self.like_a_row } else { &mut self.other };
            first.get_or_insert_with(|| format!("line {}: {}", line.number, quoted(&line.text)));
        }
    }

    pub fn finish(&self, remarks: &mut Remarks) {
        if let Some(line) = &self.like_a_row {
            remarks.warn(format!(
                "lines that may hold samples were taken for comments or messages, first {line}"
            ));
        }
        if let Some(line) = &self.other {
            remarks.note(format!(
                "comments or headers after the first sample were not read, first {line}"
            ));
        }
    }
}
