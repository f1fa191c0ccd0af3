//! The second step: which rows and columns of a text hold the samples.

mod analyser;
pub(super) mod coding;
pub(super) mod columns;
mod handshakes;
mod header;

use std::collections::{BTreeMap, BTreeSet};

use super::split::cell::Number;
use super::split::dialect::{Cell, Dialect, content};
use super::split::lines::{Head, Line};
use super::words::{is_hexadecimal, is_lettered};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{listed, named};
use crate::tool::samples::names::{Role, role_of};
use crate::tool::samples::options::Layout;
use crate::tool::samples::source::{Remarks, Request};
use coding::{Cells, Coding};
use columns::{Evidence, Selection};
use header::Header;

/// Where a text has its samples, as its head shows.
pub(crate) struct Table {
    pub dialect: Dialect,
    pub header: Header,
    pub selection: Selection,
    /// The columns that are 1 in each row that counts.
    pub handshakes: Vec<usize>,
    /// The column that is 1 in the last row of a packet.
    pub last: Option<usize>,
    pub coding: Coding,
    /// The bits of a part, if the file states them.
    pub stated_width: Option<u32>,
    pub interleaved: bool,
    /// The number of cells in a row, unless rows may differ in it.
    pub width: Option<usize>,
    /// Where each row is a frame, the cells that all but the last must have.
    pub full_row: Option<usize>,
    /// Whether it was taken for a single row, though that is too long to have been seen whole.
    pub assumes_one_row: bool,
    /// Whether undefined rows may come before and after the samples.
    pub skips_undefined: bool,
    pub remarks: Remarks,
}

pub(crate) fn table(head: &Head, request: Request) -> Result<Table> {
    let (Request { options, port }, mut remarks) = (request, Remarks::default());
    let (mut header, dialect) = match analyser::export(head) {
        Some(export) => export,
        None => {
            let dialect = Dialect::of(head, request)?;
            (Header::find(head, dialect, options, &mut remarks)?, dialect)
        }
    };
    let mut numbers = Vec::<Vec<Option<Number>>>::new();
    each_row(head, dialect, &header, |line, cells| {
        let row = cells.iter().map(|cell| dialect.spelling.number(cell.text));
        match numbers.last_mut() {
            Some(last) if line.continued => last.extend(row),
            _ => numbers.push(row.collect()),
        }
    });
    let is_guessed = options.layout.is_none() && options.columns.is_empty();
    if is_guessed
        && !port.is_output
        && let Some(doubt) = header.skip_column_numbers(head, dialect, &mut numbers, port.frame)
    {
        remarks.warn(doubt);
    }
    let has_beats = head.lines.iter().any(|line| line.tlast.is_some());
    if let Some(count @ 3..) = numbers.first().map(Vec::len).filter(|_| is_guessed && has_beats) {
        return Err(Error::input(
            format!("each of its beats has {count} values"),
            "give --layout interleaved for complex samples, or --layout rows for real ones",
        ));
    }
    let is_decimal = header.analyser.is_none() && options.radix.is_none();
    let word_columns = match is_decimal {
        true => word_columns(head, dialect, &header, has_decimal_signal(&numbers)),
        false => Vec::new(),
    };
    let evidence = Evidence {
        names: &header.names,
        rows: &numbers,
        word_columns: &word_columns,
        is_one_row: numbers.len() == 1,
        is_analyser: header.analyser.is_some(),
        frame: port.frame,
    };
    let selection = evidence.select(options)?;
    let first_width = numbers.first().map_or(0, Vec::len);
    let (columns, handshakes, width) = match selection {
        Selection::Column(re @ im) | Selection::Pair { re, im } => {
            let mut handshakes = evidence.handshakes(re, options)?;
            handshakes.extend(header.clock);
            ([re, im], handshakes, Some(header.names.len().max(first_width)))
        }
        Selection::From(_) if !options.handshakes.is_empty() => {
            return Err(Error::input("--handshakes needs a sample per row", "give --columns too"));
        }
        Selection::From(first) => {
            if is_guessed {
                evidence.check_orientation(first, head)?;
            }
            ([first; 2], Vec::new(), None)
        }
    };

    let last = width.and_then(|_| evidence.last(columns[0], &handshakes));
    let is_one_column = matches!(selection, Selection::Column(_));
    let mut cells = Cells { columns, texts: Vec::new(), is_one_column };
    if header.analyser.is_some() || options.radix.is_some() {
        each_row(head, dialect, &header, |_, row| {
            let is_chosen = |column: &usize| {
                columns.contains(column) || width.is_none() && *column > columns[0]
            };
            cells.texts.extend((0..row.len()).filter(is_chosen).map(|column| row[column].text));
        });
    }
    let (coding, stated_width) = Coding::of(&header, &cells, request)?;
    if is_guessed && matches!(coding, Coding::Numbers) {
        let is_gated = !handshakes.is_empty() || !options.handshakes.is_empty();
        let first_row = head.lines.iter().find(|line| line.number == header.first_line);
        let ends_open =
            first_row.is_some_and(|line| content(line).trim_end().ends_with([',', ';']));
        evidence.doubt(&selection, is_gated, ends_open && options.imag.is_none(), &mut remarks);
    } else if width.is_some() && handshakes.is_empty() && options.handshakes.is_empty() {
        evidence.doubt_flags(columns, &mut remarks);
    }
    let is_frame_per_row = is_guessed && width.is_none() && columns[0] + port.frame == first_width;
    Ok(Table {
        assumes_one_row: is_guessed && evidence.is_one_row && !head.is_whole && width.is_none(),
        skips_undefined: port.is_output || header.analyser == Some(analyser::SIGNALTAP),
        interleaved: options.layout == Some(Layout::Interleaved),
        full_row: is_frame_per_row.then_some(first_width),
        dialect,
        header,
        selection,
        handshakes,
        last,
        coding,
        stated_width,
        width,
        remarks,
    })
}

/// Visits the cells of each of the head's rows.
fn each_row<'a>(
    head: &'a Head,
    dialect: Dialect,
    header: &Header,
    mut visit: impl FnMut(&Line, &[Cell<'a>]),
) {
    for line in head.lines.iter().filter(|line| line.number >= header.first_line) {
        let cells = dialect.cells(line);
        if !cells.is_empty() {
            visit(line, &cells);
        }
    }
}

/// Whether the numbers are more than times, indices and flags: one is negative, or two columns
/// both rise and fall.
fn has_decimal_signal(rows: &[Vec<Option<Number>>]) -> bool {
    let value = |cell: &Number| cell.value().re;
    let varies = |&column: &usize| {
        let values = || rows.iter().filter_map(|row| row.get(column)?.as_ref().map(value));
        !values().is_sorted() && values().any(|value| value != 0.0 && value != 1.0)
    };
    rows.iter().flatten().flatten().any(|cell| value(cell) < 0.0)
        || (0..rows.first().map_or(0, Vec::len)).filter(varies).count() >= 2
}

/// The columns of hexadecimal words that are no decimal numbers, each with the first such word.
/// Beside a decimal signal, a column whose cells all start with a letter, as `ADC1` does, holds
/// labels instead.
fn word_columns<'a>(
    head: &'a Head,
    dialect: Dialect,
    header: &Header,
    has_decimal_signal: bool,
) -> Vec<(usize, &'a str)> {
    let (mut examples, mut others, mut no_labels) =
        (BTreeMap::new(), BTreeSet::new(), BTreeSet::new());
    each_row(head, dialect, header, |_, cells| {
        for (column, Cell { text, .. }) in cells.iter().enumerate() {
            if !has_decimal_signal || !text.starts_with(char::is_alphabetic) {
                no_labels.insert(column);
            }
            if !is_hexadecimal(text) {
                others.insert(column);
            } else if is_lettered(text)
                && (text.len() > 3 || !text.chars().all(char::is_alphabetic))
            {
                // A few letters alone, as in `A` or `DAC`, are more likely a label.
                examples.entry(column).or_insert(*text);
            }
        }
    });
    examples.retain(|column, _| no_labels.contains(column) && !others.contains(column));
    examples.into_iter().collect()
}

impl Table {
    pub fn describe(&self) -> String {
        let names = &self.header.names;
        let name = |column: usize| match names.get(column) {
            Some(name) if !name.is_empty() => named(name),
            _ => format!("column {}", column + 1),
        };
        let mut text = format!("{}, ", self.header.analyser.unwrap_or(self.dialect.describe()));
        text += &match (&self.selection, self.coding) {
            (&Selection::Column(column), Coding::Packed(..)) => name(column),
            (&Selection::Column(column), _) if self.interleaved => {
                format!("real and imaginary parts in turn in {}", name(column))
            }
            (&Selection::Column(column), _) => format!("one sample per line in {}", name(column)),
            (&Selection::Pair { re, im }, _) => {
                format!("{} real and {} imaginary", name(re), name(im))
            }
            _ if self.interleaved => "real and imaginary parts in turn".to_owned(),
            _ => "one sample per cell, row by row (see --layout)".to_owned(),
        };
        text += &match self.coding {
            Coding::Numbers | Coding::Parts([(_, 64), _]) => String::new(),
            Coding::Parts([(radix, bits), _]) => {
                format!(", as {bits}-bit two's complement in base {}", radix.base())
            }
            Coding::Packed(radix, packed) => {
                format!(" in base {} as {}", radix.base(), packed.describe())
            }
        };
        if !self.handshakes.is_empty() {
            let handshakes: Vec<String> =
                self.handshakes.iter().map(|&column| name(column)).collect();
            text += &format!(", in the rows with {}", handshakes.join(" and "));
        }
        if let Some(column) = self.last {
            text += &format!(", in packets that end with {}", name(column));
        }
        if let Selection::Column(re @ im) | Selection::Pair { re, im } = self.selection {
            let is_signal =
                |column: usize| names.get(column).is_none_or(|name| role_of(name) != Role::Index);
            let is_read = |column: &usize| {
                [re, im].iter().chain(&self.handshakes).chain(&self.last).any(|read| read == column)
            };
            let others = (0..self.width.unwrap_or(0))
                .filter(|column| is_signal(*column) && !is_read(column));
            let others = listed(others.map(name));
            if !others.is_empty() {
                text += &format!(", and not {others}");
            }
        }
        text
    }
}
