//! Lines of words that are no memory file, as their columns are unlike each other.
//!
//! In `2005 1b4aec0e` the time is a hexadecimal word too, and so is the valid in `1 1b4aec0e`.

use crate::error::Error;
use crate::tool::samples::source::Request;
use crate::tool::samples::text::find::columns::words_among_columns;
use crate::tool::samples::text::words::{Word, is_hexadecimal, is_undefined, look_decimal};

/// Fewer lines than this may rise by chance.
const TELLING_LINES: usize = 8;
/// A line of more words is a part of a list.
const MOST_COLUMNS: usize = 9;

pub(super) struct Table {
    width: usize,
    /// Whether the first or the last column is an index, an address or a time.
    is_indexed: bool,
    /// Of the other columns, those with the longest words, and one such word.
    widest: Vec<usize>,
    example: String,
    /// Whether those have leading zeros, as decimal numbers seldom do.
    pub is_padded: bool,
}

impl Table {
    pub const SEPARATORS: [char; 6] = [' ', '\t', ',', ';', '|', '"'];

    /// `lines` have no comments. None if they may be a list of words.
    pub fn of(lines: &[String], request: Request) -> Option<Self> {
        let rows = lines.iter().map(|line| {
            let words = line.split(Self::SEPARATORS).filter(|word| !word.is_empty());
            words.collect::<Vec<_>>()
        });
        let mut rows: Vec<_> = rows.filter(|row| !row.is_empty()).collect();
        let (count, width) = (rows.len(), rows.get(rows.len() / 2)?.len());
        rows.retain(|row| row.len() == width && row.iter().all(|word| is_hexadecimal(word)));
        if !(2..=MOST_COLUMNS).contains(&width) || rows.len() < 2 || 4 * rows.len() < 3 * count {
            return None;
        }
        let column = |at: usize| rows.iter().map(move |row| row[at]);
        let longest: Vec<usize> =
            (0..width).map(|at| column(at).map(str::len).max().unwrap_or(0)).collect();
        // How often a column rises from line to line, and how often it falls.
        let turns = |at: usize| {
            let value = |word| u128::from_str_radix(str::trim_start_matches(word, "0x"), 16).ok();
            let values: Vec<u128> = column(at).filter_map(value).collect();
            [u128::lt, u128::gt]
                .map(|test| values.windows(2).filter(|two| test(&two[0], &two[1])).count())
        };
        // A test ramp rises too, but beside it no column both rises and falls.
        let has_signal = (0..width).any(|at| turns(at).iter().all(|&count| count > 1));
        // Several lines may have the same time.
        let is_index = |&at: &usize| {
            let [rises, falls] = turns(at);
            let is_told = has_signal || at == 0 && longest[1] > longest[0];
            rows.len() >= TELLING_LINES && falls == 0 && 3 * rises >= rows.len() && is_told
        };
        let index = [0, width - 1].into_iter().find(is_index);
        let others = || (0..width).filter(|&at| Some(at) != index);
        let most = others().map(|at| longest[at]).max()?;
        let widest: Vec<usize> = others().filter(|&at| longest[at] == most).collect();
        let longest_words = column(widest[0]).filter(|word| word.len() == most);
        let example = longest_words.min_by_key(|word| is_undefined(word))?;
        let is_decimal_pair =
            widest.len() == 2 && look_decimal(widest.iter().flat_map(|&at| column(at)));
        let is_padded = most >= 4
            && !is_decimal_pair
            && widest[0] > 0
            && column(widest[0]).all(|word| word.len() == most)
            && column(widest[0]).any(|word| word.starts_with('0'));
        // Without leading zeros, the two parts of a sample may well differ in length.
        let bits = Word::read(example, 16).map_or(0, |word| word.written_bits);
        let part_bits = request.port.padded_width.max(request.options.component_bits.unwrap_or(0));
        let is_uneven = widest.len() < width && (width > 2 || bits > part_bits + 3);
        let is_indexed = index.is_some();
        (is_indexed || is_uneven).then(|| Self {
            width,
            is_indexed,
            widest,
            example: example.to_owned(),
            is_padded,
        })
    }

    pub fn is_index_and_word(&self) -> bool {
        self.is_indexed && self.width == 2
    }

    pub fn refusal(&self) -> Error {
        let is_binary = self.example.len() >= 12 && Word::read(&self.example, 2).is_some();
        let (radix, format) = if is_binary { ("bin", "readmemb") } else { ("hex", "hex") };
        let error = words_among_columns(&self.example, &self.widest, radix);
        Error::input(&error, format!("{}; or --format {format} if every word does", error.help()))
    }
}
