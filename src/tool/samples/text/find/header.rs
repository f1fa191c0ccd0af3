//! Tells a table's titles and header from its first row.

use crate::error::{Error, Result};
use crate::tool::samples::bytes::quoted;
use crate::tool::samples::names::{Role, name_both_parts, role_of};
use crate::tool::samples::options::{Radix, ReadOptions};
use crate::tool::samples::source::Remarks;
use crate::tool::samples::text::split::cell::Number;
use crate::tool::samples::text::split::dialect::{Cell, Dialect, content};
use crate::tool::samples::text::split::lines::{Head, Line};
use crate::tool::samples::text::words::{is_hexadecimal, is_lettered, is_undefined};

/// The last rows are looked for in so many lines.
const SAMPLED_LINES: usize = 2000;
/// So many rows show what a row is like.
const TELLING_ROWS: usize = 8;

/// What comes before a table's first row.
pub(crate) struct Header {
    pub names: Vec<String>,
    pub first_line: u64,
    /// The kind of export, if a logic analyser wrote it. Its cells are then words, not numbers.
    pub analyser: Option<&'static str>,
    /// The radix that an analyser states for each column.
    pub radices: Vec<Option<Radix>>,
    /// The column of an analyser's clock, where each sample has a row for each half of it.
    pub clock: Option<usize>,
}

/// A line before the first row.
struct Title {
    cells: Vec<String>,
    line: u64,
    /// Whether it ends in a cell with no text.
    ends_open: bool,
    numbers: usize,
}

/// The cells of the head's last lines. Those are rows, however long an instrument's header is.
struct LastRows<'a> {
    rows: Vec<Vec<Cell<'a>>>,
    dialect: Dialect,
}

impl<'a> LastRows<'a> {
    fn of(head: &'a Head, dialect: Dialect) -> Self {
        let rows = head.lines.iter().rev().take(SAMPLED_LINES).map(|line| dialect.cells(line));
        Self { rows: rows.filter(|cells| !cells.is_empty()).take(TELLING_ROWS).collect(), dialect }
    }

    /// Whether a cell is a number, or a hexadecimal word like those that the rows have below it.
    fn is_number(&self, column: usize, text: &str) -> bool {
        // In a very short file, the header is among the last lines.
        let rows = &self.rows[..self.rows.len().saturating_sub(1)];
        let below = || rows.iter().map(|row| row.get(column).map_or("", |cell| cell.text));
        let is_padded = |word: &str| word.len() > 1 && word.starts_with('0');
        let has_words =
            below().all(is_hexadecimal) && below().any(|word| is_lettered(word) || is_padded(word));
        if !has_words || !is_lettered(text) {
            return self.dialect.spelling.number(text).is_some();
        }
        // Above words of four digits, `A` and `ADC` are names.
        let width = below().next().map_or(0, str::len);
        let is_fixed = below().all(|word| word.len() == width) && below().any(is_padded);
        let is_short_name = text.len() < width.min(4) && text.chars().all(char::is_alphabetic);
        text.len() == width || !is_fixed && !is_short_name
    }

    /// Refuses a first row of another width, which is more likely part of a header of numbers.
    fn expect_width(&self, head: &Head, first: &Line, count: usize) -> Result<()> {
        let width = self.rows[0].len();
        let is_even = self.rows.iter().all(|row| row.len() == width);
        let is_in_pieces = head.lines.iter().any(|line| line.continues);
        if count == width || self.rows.len() < TELLING_ROWS || !is_even || is_in_pieces {
            return Ok(());
        }
        let mut later = head.lines.iter().filter(|line| line.number > first.number);
        let start = later.find(|line| self.dialect.cells(line).len() == width);
        let Some(Line { number: start, .. }) = start else { return Ok(()) };
        Err(Error::input(
            format!(
                "line {start} and the last rows have {width} cells, but line {} has {count}",
                first.number
            ),
            format!(
                "give --skip-lines {} if the lines before line {start} are a header, or correct \
                 line {}",
                start - 1,
                first.number
            ),
        ))
    }
}

impl Header {
    pub fn new(names: Vec<impl Into<String>>, first_line: u64) -> Self {
        let names = names.into_iter().map(Into::into).collect();
        Self { names, first_line, analyser: None, radices: Vec::new(), clock: None }
    }

    pub fn find(
        head: &Head,
        dialect: Dialect,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let mut titles = Vec::<Title>::new();
        let last_rows = LastRows::of(head, dialect);
        let numbered = last_rows.rows.iter().filter(|row| last_rows.is_number(0, row[0].text));
        let rows_start_with_numbers = 2 * numbered.count() >= last_rows.rows.len().max(1);
        let numbers_in = |cells: &[Cell]| -> Vec<bool> {
            (0..).zip(cells).map(|(column, cell)| last_rows.is_number(column, cell.text)).collect()
        };
        for line in &head.lines {
            let mut cells = dialect.cells(line);
            let is_comment = cells.is_empty();
            if is_comment {
                // numpy writes the header as a comment.
                dialect.split(line.text.trim_start_matches(['#', '%', '/', ' ']), &mut cells);
            } else if is_row(&cells, &numbers_in(&cells), rows_start_with_numbers) {
                let names = match cells.iter().all(|cell| cell.label.is_empty()) {
                    true => names_among(titles, cells.len(), line.number, remarks)?,
                    false => cells.iter().map(|cell| cell.label.to_owned()).collect(),
                };
                if names.len() < 2 && options.layout.is_none() && !last_rows.rows.is_empty() {
                    last_rows.expect_width(head, line, cells.len())?;
                }
                return Ok(Self::new(names, line.number));
            }
            let texts: Vec<String> = cells.iter().map(|cell| cell.text.to_owned()).collect();
            if !texts.is_empty() && (!is_comment || name_both_parts(&texts)) {
                let ends_open = line.text.trim_end_matches([' ', '"']).ends_with([',', ';', '\t']);
                let numbers = cells
                    .iter()
                    .zip(numbers_in(&cells))
                    .filter(|(cell, is_number)| *is_number && cell.label.is_empty())
                    .count();
                titles.push(Title { cells: texts, line: line.number, ends_open, numbers });
            }
        }
        let last = head.lines.iter().rev().find(|line| !content(line).trim().is_empty());
        let example = last.map(|line| {
            format!(": line {}, {}, is no row of numbers", line.number, quoted(&line.text))
        });
        Err(Error::input(
            format!("it holds no samples{}", example.unwrap_or_default()),
            "check that this is the right file; --radix and --decimal say how its numbers are \
             written, \
             and in a transcript they must end their line",
        ))
    }

    /// pandas heads a table with 0, 1, ..., which reads as a row. This skips it where the other rows
    /// speak against that, and gives the doubt that remains either way.
    pub fn skip_column_numbers(
        &mut self,
        head: &Head,
        dialect: Dialect,
        rows: &mut Vec<Vec<Option<Number>>>,
        frame: usize,
    ) -> Option<String> {
        let mut lines = head.lines.iter().skip_while(|line| line.number < self.first_line);
        let (first, second) = (lines.next()?, lines.next()?);
        let cells = dialect.cells(first);
        if !self.names.is_empty() || rows.len() < 2 || !counts_from_zero(&cells) {
            return None;
        }
        let is_in_python = second.text.contains("j)");
        let continues_a_ramp = rows[1].first() == Some(&Some(Number::Real(cells.len() as f64)));
        if cells.len() == 1 && !is_in_python || continues_a_ramp {
            return None;
        }
        let mut others = rows[1..].iter().flatten().flatten();
        let is_unlike = is_in_python || others.any(|number| number.value().re.fract() != 0.0);
        let is_likely = cells.len() > 2 || head.is_whole && rows.len() % frame == 1;
        if is_unlike && is_likely {
            rows.remove(0);
            self.first_line += 1;
            let remedy = "if it holds samples, give --columns or --layout";
            return Some(format!(
                "line {} was taken for the columns' numbers; {remedy}",
                first.number
            ));
        }
        let remedy = format!("if it numbers the columns, give --skip-lines {}", first.number);
        (is_likely || !head.is_whole)
            .then(|| format!("line {} was read as samples; {remedy}", first.number))
    }
}

fn counts_from_zero(cells: &[Cell]) -> bool {
    cells.iter().enumerate().all(|(number, cell)| cell.text == number.to_string())
}

/// Whether a line is the first row, even a damaged one, and not a title or a header.
fn is_row(cells: &[Cell], are_numbers: &[bool], rows_start_with_numbers: bool) -> bool {
    // pandas names columns 0, 1, ... and leaves the index without a name.
    if cells[0].text.is_empty() && counts_from_zero(&cells[1..]) {
        return false;
    }
    let labelled_part =
        |cell: &Cell| role_of(cell.label).is_part() || role_of(cell.label) == Role::Data;
    if cells.iter().any(|cell| !cell.label.is_empty()) {
        return cells.iter().zip(are_numbers).any(|(cell, &is_number)| {
            labelled_part(cell) && (is_number || is_undefined(cell.text))
        });
    }
    let first = cells[0].text;
    let is_missing =
        ["n/a", "na", "null", "none"].iter().any(|word| first.eq_ignore_ascii_case(word));
    let is_name = first.starts_with(char::is_alphabetic) && !is_undefined(first) && !is_missing;
    // `Fs,20e6` is a title above rows of numbers, but `rx,5,-6` may be a row among others like it.
    let is_title = match rows_start_with_numbers {
        true => is_name || first.starts_with([';', '!', '[', '{', '*']),
        false => {
            is_name && first.len() > 3 && (cells.len() <= 2 || are_numbers[1..].contains(&false))
        }
    };
    // A lone `x`, and `x,z`, may be names.
    let is_unknown = |cell: &Cell| {
        is_undefined(cell.text) && cell.text == first && (cells.len() > 1 || first.len() > 1)
    };
    are_numbers.contains(&true) && (are_numbers[0] || !is_title) || cells.iter().all(is_unknown)
}

/// The header among the titles. A row of units may follow it.
fn names_among(
    mut titles: Vec<Title>,
    columns: usize,
    first_row: u64,
    remarks: &mut Remarks,
) -> Result<Vec<String>> {
    // pandas and R leave the index without a name, and R even without a cell.
    for title in &mut titles {
        if title.cells.len() + 1 == columns && name_both_parts(&title.cells) {
            title.cells.insert(if title.ends_open { columns - 1 } else { 0 }, String::new());
        }
    }
    let fits = |names: &[String]| {
        names.len() == columns
            || (columns..2 * columns).contains(&names.len()) && name_both_parts(names)
    };
    let is_setting = |title: &Title| title.numbers > 0 && !title.cells[0].is_empty();
    let last_setting = titles.iter().rposition(is_setting);
    match &titles[last_setting.unwrap_or(0)..] {
        [last]
            if is_setting(last)
                && fits(&last.cells)
                && (last.numbers > 1
                    || titles.len() == 1
                        && last.cells[0].contains(|letter: char| letter.is_ascii_digit())) =>
        {
            return Err(Error::input(
                format!(
                    "line {}: {} is no number, though that line is like a row",
                    last.line,
                    quoted(&last.cells[0])
                ),
                "correct it, or put # before it if it is a title",
            ));
        }
        [last]
            if is_setting(last)
                && fits(&last.cells)
                && (titles.iter().position(is_setting) == last_setting
                    || is_hexadecimal(&last.cells[0])) =>
        {
            remarks.warn(format!(
                "line {}, which starts with {}, was taken for a title and not for a row; if that \
                 is right, --skip-lines {0} says so",
                last.line,
                quoted(&last.cells[0])
            ))
        }
        _ if last_setting.is_some() => {
            remarks.note(format!("the settings before line {first_row} were not read"));
        }
        _ => {}
    }
    // An instrument's settings, such as `Unit,V`, are no names. Those come after them.
    let named =
        titles.iter().rposition(|title| fits(&title.cells) && name_both_parts(&title.cells));
    let last = titles.iter().rposition(|title| fits(&title.cells) && !is_setting(title));
    let last = last.filter(|&last| {
        last_setting.is_none_or(|setting| last > setting && last + 1 == titles.len())
    });
    Ok(named.or(last).map(|at| titles.swap_remove(at).cells).unwrap_or_default())
}
