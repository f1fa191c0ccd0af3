//! Picks the samples from a simulator's transcript.
//!
//! Each line is taken as a prefix and then numbers, as in `# KERNEL: out[3] = 7 1792`. The lines
//! with the commonest prefix hold the samples, and lose that prefix. The rest are messages.

use std::collections::BTreeMap;

use super::lines::{Filter, Head, Line};
use super::octave::is_octave;
use crate::error::{Error, Result};
use crate::tool::samples::bytes::quoted;
use crate::tool::samples::names::{Role, name_both_parts, role_of};
use crate::tool::samples::source::Remarks;
use crate::tool::samples::text::skipped::{Skipped, starts_as_a_row};
use crate::tool::samples::text::words::is_undefined;

const SAMPLED_LINES: usize = 5000;

/// What simulators print of their own accord.
const MESSAGES: [&str; 22] = [
    "$finish",
    "$stop",
    "run -all",
    "run all",
    "Loading work.",
    "Loading sv_std",
    "vsim ",
    "Iteration:",
    "End time:",
    "Errors: ",
    "Break in ",
    "VCD info:",
    "FST info:",
    "- Verilator:",
    "S i m u l a t i o n",
    "Time resolution is",
    "xsim ",
    "xcelium>",
    "xmsim:",
    "ncsim",
    "Chronologic VCS",
    "simulation finished",
];

fn is_message(text: &str) -> bool {
    text.bytes().any(|byte| byte > b'f') && MESSAGES.iter().any(|message| text.contains(message))
}

/// Whether a word may be a number in some spelling or base, or a sign between two.
fn is_numeric(word: &str) -> bool {
    let is_sign = |letter: char| "+-*.:;()\"|".contains(letter);
    let is_spelled = word
        .chars()
        .all(|letter| letter.is_ascii_hexdigit() || is_sign(letter) || "ijxh'_".contains(letter));
    let has_digit = word.contains(|letter: char| letter.is_ascii_digit());
    let is_hexadecimal = word.len() >= 3 && word.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_spelled && has_digit
        || is_hexadecimal
        || is_undefined(word)
        || matches!(word, "+" | "-" | "|" | ";" | "(" | ")" | "nan" | "inf")
}

fn names_a_part(label: &str) -> bool {
    let role = role_of(label);
    role.is_part() || role.is_handshake()
}

/// Turns `re 5 im -3` into `re= 5 im= -3`, as a table labels its cells.
fn with_equals_signs(numbers: &str) -> String {
    if numbers.contains(['=', ':']) {
        return numbers.to_owned();
    }
    let is_label = |word: &str| {
        word.starts_with(char::is_alphabetic) && names_a_part(word) && !is_numeric(word)
    };
    let marked =
        numbers.split(' ').map(|word| format!("{word}{}", if is_label(word) { "=" } else { "" }));
    marked.collect::<Vec<_>>().join(" ")
}

/// A line as a prefix and numbers.
struct Parts<'a> {
    /// The prefix without its digits and spaces, then the labels of the numbers.
    kind: String,
    prefix: &'a str,
    numbers: &'a str,
}

impl<'a> Parts<'a> {
    /// None if the line does not end in a number.
    fn of(text: &'a str) -> Option<Self> {
        let mut end = usize::from(text.starts_with('#'));
        let (mut start, mut labels, mut count) = (end, Vec::new(), 0);
        for piece in text[end..].split_inclusive([' ', '\t', ',', '=']) {
            let word = piece.trim_end_matches([' ', '\t', ',', '=']);
            let is_first = text[start..end].trim().is_empty();
            end += piece.len();
            let is_assigned = piece.ends_with('=') || text[end..].trim_start().starts_with('=');

            let is_label = word.starts_with(char::is_alphabetic)
                && !word.contains('[')
                && (is_assigned || word.split(':').next().is_some_and(names_a_part));
            if word.is_empty() || word == ":" {
                start = if is_first { end } else { start };
            } else if is_label {
                labels.push((word.split(':').next().unwrap_or(word), is_first, end));
                count +=
                    usize::from(word.split_once(':').is_some_and(|(_, value)| !value.is_empty()));
            } else if is_numeric(word) && !word.ends_with(':') {
                count += 1;
            } else {
                (start, count) = (end, 0);
                labels.clear();
            }
        }
        // The label of `y = 7 1792` names the whole line.
        if let [(label, true, end)] = labels[..]
            && role_of(label) != Role::Index
            && !text[..end].trim_end().ends_with(|letter: char| letter.is_ascii_digit())
        {
            start = end;
            labels.clear();
        }
        let (prefix, numbers) =
            (&text[..start], text[start..].trim_start_matches([' ', '\t', '=']));
        let letters =
            prefix.chars().filter(|letter| !letter.is_ascii_digit() && !" \t.".contains(*letter));
        let kind = letters
            .chain(labels.iter().flat_map(|(label, ..)| label.chars().chain(['='])))
            .collect();
        (count > 0).then_some(Self { kind, prefix, numbers })
    }
}

#[derive(Clone)]
pub(crate) struct Transcript {
    /// The first of the samples' lines, quoted, and their kind.
    pub example: String,
    kind: String,
    /// Whether those lines have no prefix, so that the lines before them are titles as in any table.
    is_bare: bool,
    /// A line of another kind that is about as common.
    rival: Option<String>,
    has_started: bool,
    /// The first unknown line since the last sample.
    passed: Option<(u64, String)>,
    /// The first such line that samples have followed.
    passed_between: Option<(u64, String)>,
    /// Messages that start with a number.
    joined: Skipped,
}

impl Transcript {
    /// None if the text is no transcript.
    pub fn of(head: &Head) -> Option<Self> {
        if is_octave(head) || head.lines.iter().any(|line| line.continues) {
            return None;
        }
        let mut kinds = BTreeMap::<String, (usize, &Line, Parts)>::new();
        for line in head.lines.iter().take(SAMPLED_LINES).filter(|line| !is_message(&line.text)) {
            if let Some(parts) = Parts::of(&line.text) {
                kinds.entry(parts.kind.clone()).or_insert((0, line, parts)).0 += 1;
            }
        }
        let mut kinds: Vec<_> = kinds.into_values().collect();
        kinds.sort_by_key(|(count, ..)| std::cmp::Reverse(*count));
        let ((count, line, parts), others) = kinds.split_first()?;
        let has_messages = head.lines.iter().any(|line| is_message(&line.text));
        let prefix = parts.prefix.trim();
        let is_labelled = prefix.contains(char::is_alphabetic) && prefix.ends_with([':', ']', '=']);
        // Where some lines are rows as they stand, those with a prefix are comments and titles.
        let starts_a_row = |line: &Line| {
            line.text
                .trim_start()
                .starts_with(|first: char| first.is_ascii_digit() || "+-(\"".contains(first))
        };
        let has_rows = head.lines.iter().any(|line| starts_a_row(line) && !is_message(&line.text))
            || others.iter().any(|(_, _, other)| other.prefix.trim().is_empty());
        let is_comment = prefix.starts_with(['%', '/']);
        let has_prefixes =
            (prefix.starts_with('#') || is_labelled) && !is_comment && !has_rows && *count >= 4;
        let is_rival = |(other, ..): &&(usize, &Line, Parts)| *other >= 4 && 2 * other >= *count;
        let rival = others.iter().find(is_rival).map(|(_, other, _)| quoted(&other.text));
        (has_messages && !is_comment || has_prefixes).then(|| Self {
            kind: parts.kind.clone(),
            is_bare: prefix.is_empty(),
            example: quoted(&line.text),
            rival,
            has_started: false,
            passed: None,
            passed_between: None,
            joined: Skipped::default(),
        })
    }
}

impl Filter for Transcript {
    fn keep(&mut self, line: &mut Line) -> Result<bool> {
        if let Some(other) = &self.rival {
            let one = &self.example;
            return Err(Error::input(
                format!("the samples may be in lines like {one}, or in lines like {other}"),
                "keep one kind of line, as with grep WORD FILE | fwft run ... -",
            ));
        }
        let content = line.text.trim_start_matches(['#', ' ', '\t']);
        if content.is_empty() || is_message(&line.text) {
            // After a `$write`, the simulator's message joins the last sample's line.
            if self.has_started && starts_as_a_row(content) {
                self.joined.see(line);
            }
            return Ok(false);
        }
        if let Some(parts) = Parts::of(&line.text).filter(|parts| parts.kind == self.kind) {
            line.text = with_equals_signs(parts.numbers);
            self.has_started = true;
            self.passed_between = self.passed_between.take().or(self.passed.take());
            return Ok(true);
        }
        if self.has_started {
            self.passed.get_or_insert_with(|| (line.number, quoted(&line.text)));
            return Ok(false);
        }
        let names: Vec<&str> = content.split([' ', '\t', ',', ';']).collect();
        let has = |test: fn(Role) -> bool| names.iter().any(|name| test(role_of(name)));
        let is_header =
            name_both_parts(&names) || has(|role| role == Role::Data) && has(Role::is_handshake);
        if is_header && !self.is_bare {
            line.text = content.to_owned();
        }
        Ok(is_header || self.is_bare)
    }

    fn finish(&self, remarks: &mut Remarks) -> Result<()> {
        self.joined.finish(remarks);
        if let Some((line, text)) = &self.passed_between {
            remarks.warn(format!(
                "lines between the samples were taken for messages, first line {line}: {text}"
            ));
        } else if let Some((line, text)) = &self.passed {
            remarks.note(format!(
                "the lines after the samples were not read, from line {line} on: {text}"
            ));
        }
        Ok(())
    }
}
