//! Results on standard output; notes, warnings and progress on standard error.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::Value;

use crate::error::{FileContext, Result};

/// Writes a line such as `warning: ...`. A closed standard error is ignored.
pub(super) fn tell(level: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{level}: {message}");
}

/// Notes that the option of this long name was taken, but changes nothing.
pub(super) fn no_effect(option: &str, reason: &str) {
    tell("note", format!("--{option} has no effect: {reason}"));
}

/// Returns false if the reader has stopped reading, as `head` does. That is not an error.
fn write_out(bytes: &[u8]) -> Result<bool> {
    match io::stdout().write_all(bytes) {
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        outcome => outcome.map(|()| true).on_file("write to", Path::new("standard output")),
    }
}

/// Prints a result on standard output.
pub(super) fn print(text: impl Display) -> Result<()> {
    write_out(format!("{text}\n").as_bytes()).map(drop)
}

pub(super) fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(format_args!("{:#}", serde_json::json!(value)))
}

/// Prints a JSON object whose first member is a list too long to hold in memory.
///
/// Only [`Self::finish`] closes the object. After an error, standard output is therefore empty or
/// not valid JSON, and cannot be mistaken for a shorter result.
pub(super) struct JsonStream {
    buffer: Vec<u8>,
    separator: &'static str,
    /// Whether the reader has stopped reading, as `head` does.
    pub is_closed: bool,
}

impl JsonStream {
    const BUFFER_BYTES: usize = 1 << 18;

    /// `key` is that of the list.
    pub fn new(key: &str) -> Self {
        let buffer = format!("{{\n  {}: [", Value::from(key)).into_bytes();
        Self { buffer, separator: "\n    ", is_closed: false }
    }

    /// Adds an item to the list.
    pub fn push(&mut self, item: &impl serde::Serialize) -> Result<()> {
        self.buffer.extend(std::mem::replace(&mut self.separator, ",\n    ").as_bytes());
        serde_json::to_writer(&mut self.buffer, item).expect("the items are plain data");
        if self.buffer.len() >= Self::BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    /// Ends the list, and adds the members of the object `rest`.
    pub fn finish(mut self, rest: &Value) -> Result<()> {
        self.buffer.extend(b"\n  ]");
        for (key, value) in rest.as_object().into_iter().flatten() {
            self.buffer.extend(format!(",\n  {}: {value}", Value::from(key.as_str())).bytes());
        }
        self.buffer.extend(b"\n}\n");
        self.flush()
    }

    fn flush(&mut self) -> Result<()> {
        self.is_closed |= !write_out(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}

/// Lays rows out as a table. A column of numbers is aligned right, whatever its header.
pub(super) fn table(rows: &[Vec<String>]) -> String {
    let cells = |column: usize| rows.iter().filter_map(move |row| row.get(column));
    let layout: Vec<(usize, bool)> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(|column| {
            let width = cells(column).map(|cell| cell.chars().count()).max().unwrap_or(0);
            (width, cells(column).skip(1).all(|cell| cell == "-" || cell.parse::<f64>().is_ok()))
        })
        .collect();
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&layout).map(|(cell, &(width, numeric))| {
            if numeric { format!("{cell:>width$}") } else { format!("{cell:width$}") }
        });
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Records with the same keys, as CSV. A null is an empty cell.
pub(super) fn csv(records: &[serde_json::Map<String, Value>]) -> String {
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let header = records.first().map(|record| record.keys().cloned().collect::<Vec<_>>());
    let rows = records.iter().map(|record| record.values().map(cell).collect());
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in header.into_iter().chain(rows) {
        writer.write_record(row).expect("all records have the same keys");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// Capitalises a remark and adds a full stop.
pub(super) fn sentence(remark: &str) -> String {
    let mut letters = remark.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

/// A table row from values of any printable type.
macro_rules! row {
    ($($cell:expr),+ $(,)?) => { vec![$($cell.to_string()),+] };
}
pub(super) use row;

/// A progress bar from an indicatif template. It shows only on a terminal.
pub(super) fn progress(template: &str, length: Option<u64>) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}

/// The progress of a long job: a bar on a terminal, otherwise a note every few seconds.
pub(super) struct Meter {
    bar: ProgressBar,
    unit: &'static str,
    shown: u64,
    last_note: Instant,
}

impl Meter {
    pub fn of_bytes(total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{wide_bar} {bytes} of {total_bytes}, {eta} left",
            None => "{spinner} {bytes}",
        };
        Self { bar: progress(template, total), unit: "bytes", shown: 0, last_note: Instant::now() }
    }

    pub fn of_points(total: usize) -> Self {
        let bar = progress("{wide_bar} {pos} of {len} points, {eta} left", Some(total as u64));
        Self { bar, unit: "points", shown: 0, last_note: Instant::now() }
    }

    pub fn show(&mut self, done: u64) {
        if std::mem::replace(&mut self.shown, done) == done {
            return;
        }
        if !self.bar.is_hidden() {
            self.bar.set_position(done);
        } else if self.last_note.elapsed() > Duration::from_secs(5) {
            self.last_note = Instant::now();
            let total = self.bar.length().map_or(String::new(), |total| format!(" of {total}"));
            tell("note", format!("{done}{total} {} done", self.unit));
        }
    }
}

/// The words after `fwft` on the command line.
pub(super) static WORDS: OnceLock<Vec<OsString>> = OnceLock::new();

/// Those words as text, for a report that says how to repeat the command.
pub(super) fn given_words() -> impl Iterator<Item = String> {
    WORDS.get().into_iter().flatten().map(|word| word.to_string_lossy().into_owned())
}

/// The command as it was given, quoted for a POSIX shell.
pub(super) fn command_line() -> String {
    format!("fwft {}", shell_words(given_words()))
}

/// Joins words into a command line, quoted for a POSIX shell.
pub(super) fn shell_words(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted = |word: &str| shlex::try_quote(word).map_or_else(|_| word.to_owned(), String::from);
    words.into_iter().map(|word| quoted(word.as_ref())).collect::<Vec<_>>().join(" ")
}

/// Parses an option's value that must be a finite number.
pub(super) fn finite(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| "expected a number".to_owned())
}

/// Parses an option's value that must be a ratio in dB.
pub(super) fn decibels(text: &str) -> Result<f64, String> {
    let ratio = finite(text).ok().filter(|ratio| ratio.abs() <= 1000.0);
    ratio.ok_or_else(|| "expected a number of dB from -1000 to 1000".to_owned())
}

/// Parses an option's value that must be a positive number of seconds.
pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let duration =
        Duration::try_from_secs_f64(finite(text)?).ok().filter(|duration| !duration.is_zero());
    duration.ok_or_else(|| "expected a positive number of seconds".to_owned())
}
