//! The third step: from a table's rows to numbers.

use super::find::Table;
use super::find::coding::Coding;
use super::find::columns::{Selection, either_orientation};
use super::skipped::Skipped;
use super::split::cell::{Number, exactly, no_number};
use super::split::dialect::{Cell, content};
use super::split::lines::{Line, Lines};
use super::undefined::Undefined;
use super::words::{LastNumber, Word, is_undefined};
use crate::error::{Error, Result};
use crate::tool::samples::array::{Array, Shape};
use crate::tool::samples::bytes::{damaged, quoted};
use crate::tool::samples::options::{Layout, Radix};
use crate::tool::samples::source::{
    BATCH_SAMPLES, Batch, Opened, Part, Request, Source, Value, complex, real,
};

pub(crate) fn open(lines: Lines, mut table: Table, request: Request) -> Result<Opened> {
    let (description, remarks) = (table.describe(), std::mem::take(&mut table.remarks));
    let (width, is_decimal) = (table.stated_width, matches!(table.coding, Coding::Numbers));
    let is_real =
        is_decimal && matches!(table.selection, Selection::Column(_)) && !table.interleaved;
    let rows = Rows {
        undefined: Undefined::new(table.skips_undefined),
        is_complex: matches!(table.coding, Coding::Packed(..))
            || matches!(table.selection, Selection::Pair { .. }),
        table,
        last_number: LastNumber::default(),
        real_part: None,
        cells_in_row: 0,
        empty_row: None,
        unended_line: None,
        skipped: Skipped::default(),
    };
    let source = TableSource { lines, rows };
    let mut opened = match request.options.layout {
        Some(layout @ (Layout::Columns | Layout::Planar)) => rearranged(source, layout, request)?,
        _ => Opened::new(source, description),
    };
    opened.remarks.take(&mut { remarks }, "");
    Ok(Opened { width, is_decimal, is_real, ..opened })
}

/// Reads the whole table, as its samples do not come in order.
fn rearranged(mut source: TableSource, layout: Layout, request: Request) -> Result<Opened> {
    let mut all = Batch::default();
    source.fill(&mut all, usize::MAX)?;
    let Batch { values, lines, remarks, .. } = all;
    let rows: Vec<&[[u64; 2]]> = lines.chunk_by(|one, other| one == other).collect();
    let width = rows.first().map_or(0, |row| row.len());
    if let Some(odd) = rows.iter().find(|row| row.len() != width) {
        return Err(damaged(format!(
            "line {} has {} cells, where the first row has {width}",
            odd[0][0],
            odd.len()
        )));
    }
    let shape = Shape::new(&[rows.len(), width], source.rows.is_complex, false)
        .ok_or_else(|| damaged("it is too large"))?;
    let layout = shape.layout(Some(layout), request.port.frame, false)?;
    let array = Array::new(shape, None, move |place| values[place]);
    Ok(Opened { remarks, ..array.open(layout, source.rows.table.dialect.describe()) })
}

struct TableSource {
    lines: Lines,
    rows: Rows,
}

impl Source for TableSource {
    fn read(&mut self, batch: &mut Batch) -> Result<()> {
        let goal = batch.len() + BATCH_SAMPLES;
        while batch.len() < goal {
            if !self.lines.advance(&mut batch.remarks)? {
                return self.rows.finish(batch);
            }
            let line = &self.lines.line;
            match self
                .rows
                .take(line, batch)
                .map_err(|error| error.within(format!("line {}", line.number)))?
            {
                Row::Samples => self.rows.undefined.end_run(&mut batch.remarks)?,
                Row::Undefined => self.rows.undefined.skip(line.number)?,
                Row::Nothing => {}
            }
        }
        Ok(())
    }
}

/// What a line held.
enum Row {
    Samples,
    Undefined,
    Nothing,
}

/// A table, and what its rows so far have left behind.
struct Rows {
    table: Table,
    undefined: Undefined,
    last_number: LastNumber,
    is_complex: bool,
    /// Of interleaved parts, the one that waits for its imaginary part, and its line.
    real_part: Option<(Part, u64)>,
    cells_in_row: usize,
    /// The first line that has cells but no value.
    empty_row: Option<u64>,
    /// The last row, if it has no line end though earlier rows had.
    unended_line: Option<u64>,
    skipped: Skipped,
}

impl Rows {
    fn take(&mut self, line: &Line, batch: &mut Batch) -> Result<Row> {
        let (header, cells) = (&self.table.header, self.table.dialect.cells(line));
        let repeats_header =
            cells.iter().map(|cell| cell.text).eq(header.names.iter().map(String::as_str));
        if line.number < header.first_line {
            return Ok(Row::Nothing);
        } else if cells.is_empty() {
            let has_cells = !line.continued && content(line).contains([',', ';', '"']);
            self.empty_row = self.empty_row.or(has_cells.then_some(line.number));
        }
        if cells.is_empty() || repeats_header {
            self.skipped.see(line);
            return Ok(Row::Nothing);
        }
        if line.is_unended
            && line.number > header.first_line
            && line.text.ends_with(char::is_alphanumeric)
        {
            self.unended_line = Some(line.number);
        }
        if let Some(line) = self.empty_row {
            batch.remarks.warn(format!(
                "rows of empty cells were skipped, from line {line} on; if they are missing \
                 values, fill them in"
            ));
        }
        self.check_width(line, cells.len())?;
        if let Some(row) = self.gated(&cells)? {
            return Ok(row);
        }

        let text = |column: usize| cells.get(column).map_or("", |cell| cell.text);
        let (columns, im) = match self.table.selection {
            Selection::Column(column) => (column..column + 1, None),
            Selection::Pair { re, im } => (re..re + 1, Some(im)),
            Selection::From(first) => (if line.continued { 0 } else { first }..cells.len(), None),
        };
        let before = (batch.values.len(), self.real_part);
        let outcome = columns.clone().try_for_each(|column| match im {
            Some(im) => {
                let value = [self.part(text(column), 0)?, self.part(text(im), 1)?];
                batch.push(value, line.number);
                Ok(())
            }
            None => self.take_cell(text(column), line.number, batch),
        });
        if outcome.is_err() && columns.clone().chain(im).any(|column| is_undefined(text(column))) {
            // A row that has given some samples already cannot be passed over.
            let is_untouched = before == (batch.values.len(), self.real_part);
            return if is_untouched {
                Ok(Row::Undefined)
            } else {
                outcome.map(|()| Row::Undefined)
            };
        }
        let last = cells.len() - 1;
        if columns.contains(&last) || im == Some(last) {
            self.see_last_cell(text(last), usize::from(im == Some(last)), line.number);
        }
        let in_column = self.table.last.map(|column| flag(text(column)) == Some(true));
        if let Some(is_last) = line.tlast.or(in_column) {
            batch.lasts.resize(batch.values.len(), false);
            if let Some(last) = batch.lasts.last_mut() {
                *last |= is_last && !line.continues;
            }
        }
        outcome.map(|()| Row::Samples)
    }

    fn check_width(&mut self, line: &Line, count: usize) -> Result<()> {
        let table = &self.table;
        if table.assumes_one_row && line.number > table.header.first_line {
            return Err(either_orientation());
        }
        let before = if line.continued { 0 } else { std::mem::take(&mut self.cells_in_row) };
        self.cells_in_row += count;
        if let Some(full) = table.full_row.filter(|&full| before != 0 && before != full) {
            let fault = format!("the row before has {before} cells, where the first has {full}");
            return Err(Error::input(
                fault,
                "correct it, or give --layout rows if rows are no frames",
            ));
        }
        match table
            .width
            .filter(|&width| count > width || count < width && table.header.names.is_empty())
        {
            Some(width) => Err(Error::input(
                format!("{} has {count} cells, where other rows have {width}", quoted(&line.text)),
                "correct or remove that line; if the lines before it are a header, give \
                 --skip-lines",
            )),
            None => Ok(()),
        }
    }

    /// What a row counts as, unless all its handshakes are 1.
    fn gated(&self, cells: &[Cell]) -> Result<Option<Row>> {
        let mut row = None;
        for &column in &self.table.handshakes {
            let text = cells.get(column).map_or("", |cell| cell.text);
            match flag(text) {
                Some(true) => {}
                Some(false) => return Ok(Some(Row::Nothing)),
                _ if is_undefined(text) => row = Some(Row::Undefined),
                _ => {
                    return Err(Error::input(
                        format!("{} is neither 0 nor 1", quoted(text)),
                        "correct that line",
                    ));
                }
            }
        }
        Ok(row)
    }

    fn take_cell(&mut self, text: &str, line: u64, batch: &mut Batch) -> Result<()> {
        if let Coding::Packed(radix, packed) = self.table.coding {
            packed.unpack(&word(text, radix)?, line, batch)?;
        } else if !self.table.interleaved {
            let (value, is_complex) = self.value(text, 0)?;
            self.is_complex |= is_complex;
            batch.push(value, line);
        } else {
            let part = self.part(text, 0)?;
            match self.real_part.take() {
                Some(re) => batch.push_parts(re, (part, line)),
                None => self.real_part = Some((part, line)),
            }
        }
        Ok(())
    }

    /// A cell of the real (0) or the imaginary (1) column, and whether it is a complex literal.
    fn value(&self, text: &str, side: usize) -> Result<(Value, bool)> {
        if let Coding::Parts(parts) = self.table.coding {
            let (radix, bits) = parts[side];
            return Ok((real(word(text, radix)?.component(bits)?), false));
        }
        Ok(match self.table.dialect.spelling.number(text).ok_or_else(|| no_number(text))? {
            Number::Real(nearest) => (real(exactly(text, nearest)), false),
            Number::Complex(value) => (complex(value), true),
        })
    }

    fn part(&self, text: &str, side: usize) -> Result<Part> {
        match self.value(text, side)? {
            ([part, _], false) => Ok(part),
            _ => Err(Error::input(
                format!("{} is complex, where one part was expected", quoted(text)),
                "correct it, or give --layout rows",
            )),
        }
    }

    fn see_last_cell(&mut self, text: &str, side: usize, line: u64) {
        let radix = match self.table.coding {
            Coding::Numbers => {
                let decimals = text.bytes().rev().position(|byte| byte == b'.' || byte == b',');
                return self.last_number.see(decimals.unwrap_or(0) as u32, false, line);
            }
            Coding::Parts(parts) => parts[side].0,
            Coding::Packed(radix, _) => radix,
        };
        if let Some(word) = Word::read(text, radix.base()) {
            self.last_number.see_word(&word, radix, line);
        }
    }

    fn finish(&self, batch: &mut Batch) -> Result<()> {
        if self.real_part.is_some() {
            return Err(damaged("its last sample has no imaginary part"));
        }
        if let Some(line) = self.unended_line {
            batch.remarks.note(format!(
                "line {line} has no line end; if the file was cut short there, its last number is \
                 wrong"
            ));
        }
        self.skipped.finish(&mut batch.remarks);
        self.undefined.finish(&mut batch.remarks)?;
        self.last_number.finish(batch)
    }
}

/// The level of a signal of one bit.
fn flag(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "1" | "true" | "active" => Some(true),
        "0" | "false" | "inactive" => Some(false),
        // NumPy and MATLAB write a table's flags as they write its other numbers.
        number => {
            number.parse().ok().filter(|bit| [0.0, 1.0].contains(bit)).map(|bit: f64| bit == 1.0)
        }
    }
}

fn word(text: &str, radix: Radix) -> Result<Word> {
    Word::parse(text, radix)
        .and_then(|word| word.ok_or_else(|| no_number(text)))
        .map_err(|error| if text.is_empty() { no_number(text) } else { error })
}
