//! Which cells of a table are samples.

use super::handshakes;
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{listed, named, quoted};
use crate::tool::samples::names::{Role, are_i_and_q, bare, bus_width, is_polar, role_of};
use crate::tool::samples::options::{Layout, ReadOptions};
use crate::tool::samples::source::Remarks;
use crate::tool::samples::text::split::cell::Number;
use crate::tool::samples::text::split::lines::Head;
use crate::tool::samples::text::split::octave::is_octave;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Selection {
    Pair {
        re: usize,
        im: usize,
    },
    /// Real, complex or packed samples.
    Column(usize),
    /// Every cell from this column on, in rows of any length.
    From(usize),
}

/// What the start of a table shows.
pub(crate) struct Evidence<'a> {
    /// Empty if it has no header.
    pub names: &'a [String],
    /// None where a cell is no number.
    pub rows: &'a [Vec<Option<Number>>],
    /// The columns of hexadecimal words for which no radix is known, each with one of its words.
    pub word_columns: &'a [(usize, &'a str)],
    /// Whether these are the cells of a single line.
    pub is_one_row: bool,
    pub is_analyser: bool,
    pub frame: usize,
}

/// Fewer rows than this may rise in even steps by chance.
const TELLING_ROWS: usize = 8;

impl Evidence<'_> {
    fn width(&self) -> usize {
        if self.names.is_empty() { self.rows.first().map_or(0, Vec::len) } else { self.names.len() }
    }

    fn column(&self, column: usize) -> impl Iterator<Item = Option<Number>> {
        self.rows.iter().map(move |row| row.get(column).copied().flatten())
    }

    /// The real parts of a column's numbers.
    fn reals(&self, column: usize) -> impl Iterator<Item = f64> {
        self.column(column).flatten().map(|cell| cell.value().re)
    }

    fn is_complex(&self, column: usize) -> bool {
        self.column(column).flatten().any(Number::is_complex)
    }

    /// Whether a column rises in even steps, as an index or a time does.
    fn counts(&self, column: usize) -> bool {
        let values: Vec<f64> = self.reals(column).collect();
        let [first, second, ..] = values[..] else { return false };
        let step = second - first;
        !self.is_complex(column)
            && step > 0.0
            && values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() <= step / 4.0)
    }

    fn with_role(&self, role: Role) -> Vec<usize> {
        (0..self.names.len()).filter(|&column| role_of(&self.names[column]) == role).collect()
    }

    /// Whether two columns are like an index and a signal, and not like the parts of a test ramp.
    fn is_index_and_signal(&self, index: usize, signal: usize) -> bool {
        let values: Vec<f64> = self.reals(signal).collect();
        let bends = |three: &[f64]| (three[0] - 2.0 * three[1] + three[2]).abs() > 1e-9;
        // A time rises in uneven steps where only the valid clocks were written.
        let times = self.reals(index);
        let is_time =
            values.len() >= 2 * TELLING_ROWS && times.is_sorted_by(|one, next| one < next);
        values.len() >= TELLING_ROWS
            && (self.counts(index) || is_time)
            && values.windows(3).any(bends)
    }

    /// Warns of what else the columns that were picked unasked may mean. `is_gated` says that the
    /// handshakes are known, and `ends_open` that the first row ends in a separator.
    pub fn doubt(
        &self,
        selection: &Selection,
        is_gated: bool,
        ends_open: bool,
        remarks: &mut Remarks,
    ) {
        let (Selection::Column(re @ im) | Selection::Pair { re, im }) = *selection else { return };
        if !is_gated {
            self.doubt_flags([re, im], remarks);
        }
        let is_unnamed = self.names.first().is_none_or(|name| role_of(name) == Role::Other);
        let is_empty = |column: usize| self.column(column).all(|cell| cell.is_none());
        let is_real = re == im && !self.is_complex(re);
        if re == 0 && im > 0 && is_unnamed && self.is_index_and_signal(0, im) {
            remarks.warn(format!(
                "its real parts rise in every row; if they are an index or a time, give --columns \
                 {}",
                im + 1
            ));
        } else if is_real && self.names.is_empty() && (ends_open || re > 0 && is_empty(re - 1)) {
            remarks.warn(format!(
                "column {} was read as real samples, as the column beside it is empty or has no \
                 numbers; if that is right, give --columns {0}",
                re + 1
            ));
        } else if is_real && self.width() == 2 && self.varies(1 - re) {
            remarks.warn(format!(
                "column {} was read as real samples, and the other was not read; if they are the \
                 real and imaginary parts, give --columns 1,2",
                re + 1
            ));
        }
    }

    /// Whether a column has numbers that rise and fall, and are no flags.
    fn varies(&self, column: usize) -> bool {
        let values = || self.reals(column);
        !values().is_sorted() && values().any(|value| value != 0.0 && value != 1.0)
    }

    /// Warns of a column of unknown meaning that is 0 in some rows and 1 in the others.
    pub fn doubt_flags(&self, used: [usize; 2], remarks: &mut Remarks) {
        let is_flag = |column: &usize| {
            let count = |bit: f64| {
                self.column(*column).filter(|&cell| cell == Some(Number::Real(bit))).count()
            };
            let [zeros, ones] = [0.0, 1.0].map(count);
            zeros > 0 && ones > 0 && zeros + ones == self.rows.len()
        };
        let mut unused =
            self.with_role(Role::Other).into_iter().filter(|column| !used.contains(column));
        if let Some(column) = unused.find(is_flag) {
            remarks.warn(format!(
                "every row was read; if {} marks the valid ones, name it with --handshakes",
                named(&self.names[column])
            ));
        }
    }

    fn has_side_signals(&self) -> bool {
        self.is_analyser || self.names.iter().any(|name| role_of(name).is_handshake())
    }

    pub fn select(&self, options: &ReadOptions) -> Result<Selection> {
        match &options.columns[..] {
            [] if options.layout.is_some() && !self.has_side_signals() => {
                let names_one_pair = self.with_role(Role::Imaginary).len() == 1;
                if names_one_pair && options.layout == Some(Layout::Interleaved) {
                    return self.by_name();
                }
                let named_index = self.with_role(Role::Index).first() == Some(&0);
                Ok(Selection::From(named_index.into()))
            }
            [] if self.names.is_empty() => self.by_content(&(0..self.width()).collect::<Vec<_>>()),
            [] => self.by_name(),
            [only] => self.find(only).map(Selection::Column),
            [re, im] => Ok(Selection::Pair { re: self.find(re)?, im: self.find(im)? }),
            _ => Err(Error::input("--columns names more than two columns", "give --columns RE,IM")),
        }
    }

    /// A column by its name, by a part of that, or by its number.
    fn find(&self, wanted: &str) -> Result<usize> {
        let matching = |test: &dyn Fn(&str) -> bool| {
            let mut found = (0..self.names.len()).filter(|&column| test(&self.names[column]));
            found.next().filter(|_| found.next().is_none())
        };
        let numbered = wanted.parse().ok().filter(|number| (1..=self.width()).contains(number));
        (numbered.map(|number: usize| number - 1))
            .or_else(|| matching(&|name| name.eq_ignore_ascii_case(wanted)))
            .or_else(|| matching(&|name| bare(name).eq_ignore_ascii_case(wanted)))
            .or_else(|| matching(&|name| name.contains(wanted)))
            .ok_or_else(|| self.ask(&format!("{} names no single column", named(wanted))))
    }

    fn ask(&self, fault: &str) -> Error {
        let mut names: Vec<&String> = self.names.iter().filter(|name| !name.is_empty()).collect();
        names.sort_by_key(|name| matches!(role_of(name), Role::Index | Role::Handshake(_)));
        let choice = if names.is_empty() || names.len() == 1 && self.width() > 2 {
            format!(
                "numbers from 1 to {}, or --layout with rows, interleaved or planar",
                self.width()
            )
        } else {
            listed(names.iter().map(|name| named(name)))
        };
        Error::input(fault, format!("give --columns RE,IM or a single column, from {choice}"))
    }

    fn by_name(&self) -> Result<Selection> {
        // An analyser's probe of one bit has no range in its name, and holds no samples.
        let is_bus = |column: usize| bus_width(&self.names[column]).is_some();
        let has_buses = self.is_analyser && (0..self.names.len()).any(is_bus);
        let signals = |role| {
            let mut columns = self.with_role(role);
            columns.retain(|&column| !has_buses || is_bus(column));
            columns
        };
        let [mut real, imaginary, mut data, mut others] =
            [Role::Real, Role::Imaginary, Role::Data, Role::Other].map(signals);
        // With no Q beside it, the `i` of `data_i` marks an input.
        for column in signals(Role::RealOrIndex) {
            let name = bare(&self.names[column]).to_lowercase();
            if imaginary.is_empty() && name != "i" {
                if name.contains("data") { &mut data } else { &mut others }.push(column);
            }
        }
        others.sort_unstable();
        if real.is_empty() && (!imaginary.is_empty() || data.len() + others.len() == 0) {
            real = signals(Role::RealOrIndex);
        }
        let names_a_polar_part = self.names.iter().any(|name| is_polar(name));
        // In `DATA:1, 5, 6` the label names the row, and not its first number.
        let has_nameless_after = |column: usize| {
            let is_nameless = |next: usize| self.names.get(next).is_some_and(String::is_empty);
            !self.is_analyser
                && is_nameless(column + 1)
                && self.column(column + 1).any(|cell| cell.is_some())
        };
        match (&real[..], &imaginary[..], &data[..]) {
            (&[re], &[im], _) => Ok(Selection::Pair { re, im }),
            (&[only], [], []) if others.is_empty() => Ok(Selection::Column(only)),
            ([], [], _) if names_a_polar_part => {
                Err(self.ask("its columns are polar, not real and imaginary"))
            }
            ([], [], &[only]) if has_nameless_after(only) => {
                Err(self
                    .ask(&format!("numbers without a name follow {}", named(&self.names[only]))))
            }
            ([], [], &[only]) => Ok(Selection::Column(only)),
            ([], [], []) => match others[..] {
                [re, im] | [im, re] if are_i_and_q(&self.names[re], &self.names[im]) => {
                    Ok(Selection::Pair { re, im })
                }
                _ => self.by_content(&others),
            },
            _ => {
                Err(self
                    .ask("its header names more or fewer than one real and one imaginary column"))
            }
        }
    }

    fn by_content(&self, candidates: &[usize]) -> Result<Selection> {
        let mut words = self.word_columns.to_vec();
        words.retain(|(column, _)| candidates.contains(column));
        if let [(_, example), ..] = words[..] {
            let columns: Vec<usize> = words.iter().map(|&(column, _)| column).collect();
            return Err(words_among_columns(example, &columns, "hex"));
        }
        // A column of dates or labels has no number in it.
        let has_numbers =
            |&column: &usize| self.rows.len() < 2 || self.column(column).any(|cell| cell.is_some());
        let mut columns: Vec<usize> = candidates.iter().copied().filter(has_numbers).collect();
        let any_complex = columns.iter().any(|&column| self.is_complex(column));
        if columns.len() > 1 && (any_complex || columns.len() == 3) && self.counts(columns[0]) {
            columns.remove(0);
        }
        let run_to_end = columns.first().filter(|&&first| first + columns.len() == self.width());
        match (&columns[..], run_to_end) {
            (&[only], _) => Ok(Selection::Column(only)),
            (&[re, im], _) if !any_complex => Ok(Selection::Pair { re, im }),
            _ if !self.names.is_empty() && columns.len() > 1 && columns.len() < self.frame => {
                Err(self.ask("its header names several signals"))
            }
            (_, Some(&first)) if any_complex || self.is_one_row || columns.len() == self.frame => {
                Ok(Selection::From(first))
            }
            _ => Err(self.ask(&format!(
                "it has {} columns of numbers, and no header that tells them apart",
                columns.len()
            ))),
        }
    }

    /// Refuses a table whose frames may be in its columns, as MATLAB's users keep theirs.
    pub fn check_orientation(&self, first: usize, head: &Head) -> Result<()> {
        let (height, width, frame) = (self.rows.len(), self.width() - first, self.frame);
        // Beyond the head there may be any number of rows.
        let one_frame_high = height == frame || !head.is_whole && height < frame;
        let whole_frames_high = height.is_multiple_of(frame) || !head.is_whole;
        let is_unclear = one_frame_high && (width != frame || is_octave(head))
            || whole_frames_high && !width.is_multiple_of(frame);
        if is_unclear && !self.is_one_row { Err(either_orientation()) } else { Ok(()) }
    }

    /// The tlast of the samples in `column`, which `gates` gate.
    pub fn last(&self, column: usize, gates: &[usize]) -> Option<usize> {
        let is_bit = |cell: Number| [0.0, 1.0].map(Number::Real).contains(&cell);
        handshakes::last_of(self.names, column, gates)
            .filter(|&last| self.column(last).flatten().all(is_bit))
    }

    /// The columns that must be 1 in a row for its sample in `column` to count.
    pub fn handshakes(&self, column: usize, options: &ReadOptions) -> Result<Vec<usize>> {
        match &options.handshakes[..] {
            [] => handshakes::of(self.names, column),
            [none] if none == "none" => Ok(Vec::new()),
            given => given.iter().map(|name| self.find(name)).collect(),
        }
    }
}

/// For a table in which `columns` have words like `example`.
pub(crate) fn words_among_columns(example: &str, columns: &[usize], radix: &str) -> Error {
    let numbers: Vec<String> = columns.iter().map(|column| (column + 1).to_string()).collect();
    let choice = if numbers.len() <= 2 { numbers.join(",") } else { "RE,IM".to_owned() };
    Error::input(
        format!(
            "it is a table with words like {} in column {}, and does not say which columns hold \
             samples",
            quoted(example),
            numbers[0]
        ),
        format!(
            "give --radix {radix} --columns {choice} if those words do, or --columns with others"
        ),
    )
}

pub(crate) fn either_orientation() -> Error {
    Error::input(
        "its table may be read row by row, or as frames in columns",
        "give --layout rows, --layout columns, or --columns with one of them",
    )
}
