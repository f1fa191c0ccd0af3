//! How a table separates its cells and spells its numbers.

use super::cell::{Spelling, is_grouped};
use super::lines::{Head, Line};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::quoted;
use crate::tool::samples::names::{Role, role_of};
use crate::tool::samples::options::{Decimal, Radix};
use crate::tool::samples::source::Request;
use crate::tool::samples::text::words::{is_lettered, is_undefined};

const SAMPLED_LINES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// A space stands for any run of white space.
    separator: u8,
    pub spelling: Spelling,
}

/// A cell, and its name if it is like `re=5`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell<'a> {
    pub label: &'a str,
    pub text: &'a str,
}

/// Whether a text starts with what a spreadsheet shows in place of a number, such as `#DIV/0!`, or
/// `####` in a narrow column. That must not pass for a comment.
fn is_spreadsheet_error(text: &str) -> bool {
    const KNOWN: [&str; 9] =
        ["#N/A", "#N/D", "#NV", "#DIV", "#VALUE", "#WERT", "#NUM", "#REF", "#NAME"];
    let cell = text.split([',', ';', '\t', '|', '"', ' ']).next().unwrap_or_default();
    let Some(word) = cell.strip_prefix('#') else { return false };
    let is_capital = |letter: char| letter.is_uppercase() || "/0".contains(letter);
    let is_error = word
        .strip_suffix(['!', '?'])
        .is_some_and(|word| word.len() > 2 && word.chars().all(is_capital));
    let is_too_narrow = word.len() > 1
        && word.bytes().all(|byte| byte == b'#')
        && text[cell.len()..].starts_with([',', ';', '\t', '|']);
    is_error || is_too_narrow || KNOWN.iter().any(|known| text.starts_with(known))
}

/// A line without its comment, and without the brackets of a literal like `x = [1, 2];`.
pub(crate) fn content(line: &Line) -> &str {
    let text = line.text.as_str();
    let bytes = text.as_bytes();
    let starts_comment = |&at: &usize| {
        matches!(&bytes[at..], [b'#' | b'%', ..] | [b'/', b'/', ..])
            && (at == 0 || bytes[at - 1].is_ascii_whitespace() || text[..at].trim() == "\"")
            && !is_spreadsheet_error(&text[at..])
    };
    let text = &text[..(0..bytes.len()).find(starts_comment).unwrap_or(bytes.len())];
    // A simulator says this after the last `$display`.
    if text.contains('$') && (text.contains("$finish") || text.contains("$stop"))
        || ["- S i m u l a t i o n", "- Verilator:"].iter().any(|report| text.starts_with(report))
        || text.trim() == "\""
    {
        return "";
    }
    // Excel's hint at the separator, and the fence round text that was pasted from Markdown.
    if text.starts_with("sep=") || text.starts_with("```") {
        return "";
    }
    let opened = text
        .split_once('[')
        .filter(|(before, _)| matches!(before.trim().chars().last(), None | Some('=' | '(')));
    let text = opened.map_or(text, |(_, inside)| inside.trim_start_matches('['));
    let trimmed = text.trim_end().trim_end_matches([';', ',', ')']);
    if trimmed.ends_with(']') && !trimmed.contains('[') {
        trimmed.trim_end_matches(']')
    } else {
        text
    }
}

impl Dialect {
    /// That of a logic analyser's export.
    pub fn of_words(separator: char) -> Self {
        let spelling = Spelling { decimal: Decimal::Point, grouped: false, has_words: true };
        Self { separator: separator as u8, spelling }
    }

    /// The cells of a line's [`content`].
    pub fn cells(self, line: &Line) -> Vec<Cell<'_>> {
        let mut cells = Vec::with_capacity(4);
        self.split(content(line), &mut cells);
        cells
    }

    /// The cells of a text, without empty ones at its end.
    pub fn split<'a>(self, text: &'a str, cells: &mut Vec<Cell<'a>>) {
        cells.clear();
        let text =
            if self.separator == b';' { text } else { text.trim_end().trim_end_matches(';') };
        let by_spaces = self.separator == b' ';
        let (mut start, mut in_quotes, mut in_brackets) = (0, false, false);
        for (at, byte) in text.bytes().enumerate() {
            match byte {
                b'"' => in_quotes = !in_quotes,
                b'(' | b')' => in_brackets = byte == b'(',
                _ if in_quotes || in_brackets => {}
                b' ' | b'\t' if by_spaces && text[start..at].trim().is_empty() => start = at + 1,
                b' ' | b'\t' if by_spaces && is_unfinished(&text[start..at], &text[at..]) => {}
                _ if byte == self.separator || by_spaces && byte == b'\t' => {
                    cells.push(Cell::new(&text[start..at]));
                    start = at + 1;
                }
                _ => {}
            }
        }
        cells.push(Cell::new(&text[start..]));
        while cells.last().is_some_and(|cell| cell.text.is_empty() && cell.label.is_empty()) {
            cells.pop();
        }
    }

    /// The dialect in which most of the file's first lines are numbers.
    pub fn of(head: &Head, request: Request) -> Result<Self> {
        let given = request.options.decimal;
        let has_words = request.options.radix == Some(Radix::Hex);
        let texts = head.lines.iter().map(content).filter(|text| !text.trim().is_empty());
        let texts: Vec<&str> = texts.collect();
        let sampled = &texts[..texts.len().min(SAMPLED_LINES)];
        let decimals = given.map_or(vec![Decimal::Point, Decimal::Comma], |decimal| vec![decimal]);
        let candidates = decimals.into_iter().flat_map(|decimal| {
            let spelling = Spelling { decimal, grouped: given.is_some(), has_words };
            let separators = if decimal == Decimal::Point { b",;\t |:" } else { b";\t |:," };
            separators.map(|separator| Self { separator, spelling })
        });
        let best = candidates.min_by_key(|dialect| std::cmp::Reverse(dialect.score(sampled)));
        let best = best.expect("there is always a candidate");
        if given.is_some() || request.options.radix.is_some() {
            return Ok(best);
        }
        best.refuse_thousands_marks(sampled)?;
        if best.spelling.decimal == Decimal::Comma {
            return best.unless_commas_group_thousands(sampled);
        }
        // A dump of the core's output has both parts.
        if best.separator == b',' && !request.port.is_output {
            best.unless_commas_are_decimal(&texts)
        } else {
            Ok(best)
        }
    }

    /// The lines that are numbers alone, then those that have a number beside other cells, and
    /// then the hexadecimal words.
    fn score(self, texts: &[&str]) -> (usize, usize, usize) {
        let (mut cells, mut score) = (Vec::new(), (0, 0, 0));
        for text in texts {
            self.split(text, &mut cells);
            let is_value = |text| self.spelling.number(text).is_some() || is_undefined(text);
            let numbers = cells.iter().filter(|cell| is_value(cell.text)).count();
            let filled = cells.iter().filter(|cell| !cell.text.is_empty()).count();
            // A time of day is no row of numbers.
            let is_time = self.separator == b':' && numbers != 2;
            score.0 += usize::from(numbers > 0 && numbers == filled && !is_time);
            score.1 += if is_time { 0 } else { numbers.min(2) };
            score.2 += cells.iter().filter(|cell| is_lettered(cell.text)).count();
        }
        // Dates beside the samples leave a dialect with no whole line, but one title must not win.
        if 2 * score.0 < texts.len() { (0, score.1, score.2) } else { score }
    }

    /// Split at its commas, `5.556,250;4.042,250` would pass for two numbers around a label.
    fn refuse_thousands_marks(self, texts: &[&str]) -> Result<()> {
        let has_rows_of_numbers = |dialect: Self| dialect.score(texts).0 > 0;
        if has_rows_of_numbers(self) {
            return Ok(());
        }
        let fits = |&(decimal, _): &(Decimal, &str)| {
            let spelling = Spelling { decimal, grouped: true, ..self.spelling };
            b";\t |".iter().any(|&separator| has_rows_of_numbers(Self { separator, spelling }))
        };
        match [(Decimal::Comma, "comma"), (Decimal::Point, "point")].into_iter().find(fits) {
            None => Ok(()),
            Some((_, mark)) => Err(Error::input(
                format!("its numbers seem to have a decimal {mark} and marks between thousands"),
                format!("give --decimal {mark} if they do"),
            )),
        }
    }

    fn unless_commas_group_thousands(self, texts: &[&str]) -> Result<Self> {
        let (mut cells, mut example) = (Vec::new(), None);
        for text in texts {
            self.split(text, &mut cells);
            for cell in cells.iter().filter(|cell| cell.text.contains(',')) {
                match self.spelling.number(cell.text) {
                    Some(_) if is_grouped(cell.text, ',') => example = Some(cell.text),
                    Some(_) => return Ok(self),
                    None => {}
                }
            }
        }
        example.map_or(Ok(self), |cell| {
            Err(Error::input(
                format!(
                    "the comma in {} may be a decimal mark, or may group thousands",
                    quoted(cell)
                ),
                "give --decimal comma, or --decimal point",
            ))
        })
    }

    /// Lines like `0,25` may be pairs of codes, or fractions with a decimal comma.
    fn unless_commas_are_decimal(self, texts: &[&str]) -> Result<Self> {
        let decimal = Self {
            separator: b';',
            spelling: Spelling { decimal: Decimal::Comma, ..self.spelling },
        };
        let mut cells = Vec::new();
        let is_title = |text: &&str| {
            !text.trim().starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
        };
        let (titles, rows) = texts.split_at(texts.iter().take_while(|text| is_title(text)).count());
        self.split(titles.last().unwrap_or(&""), &mut cells);
        let names_two =
            cells.len() == 2 && cells.iter().any(|cell| role_of(cell.text) != Role::Other);
        let all_read = rows.iter().all(|row| decimal.spelling.number(row.trim()).is_some());
        let pairs: Vec<(&str, &str)> =
            rows.iter().filter_map(|row| row.trim().split_once(',')).collect();
        if names_two || !all_read || pairs.is_empty() {
            return Ok(self);
        }

        let no_integer = |(whole, rest): &(&str, &str)| {
            *whole == "-0"
                || rest.len() > 1 && rest.starts_with('0')
                || rest.contains(['e', 'E', '+', '-'])
        };
        let are_fractions = pairs.iter().all(|(whole, rest)| {
            matches!(whole.trim_start_matches(['+', '-']), "0" | "1") || rest.contains(['e', 'E'])
        });
        if are_fractions && pairs.iter().any(no_integer) {
            return Ok(decimal);
        }
        // Fractions come with a fixed number of digits, or else with no zero at their end.
        let as_written = pairs.iter().all(|(_, rest)| rest.len() == pairs[0].1.len())
            || pairs.iter().all(|(_, rest)| rest.len() == 1 || !rest.ends_with('0'));
        match pairs.iter().find(|(_, rest)| *rest != "0") {
            Some((whole, rest)) if rows.len() == 1 || are_fractions && as_written => {
                Err(Error::input(
                    format!(
                        "`{whole},{rest}` may be a pair of integers, or one number with a decimal comma"
                    ),
                    "give --decimal point for pairs, or --decimal comma",
                ))
            }
            _ => Ok(self),
        }
    }

    pub fn describe(self) -> &'static str {
        if self.spelling.decimal == Decimal::Comma { "text with decimal commas" } else { "text" }
    }
}

/// Whether the spaces between these two lie inside a cell, as in `re = 5` or `1 + 2i`.
fn is_unfinished(before: &str, after: &str) -> bool {
    let (before, after) = (before.trim_end(), after.trim_start());
    let next = after.split_ascii_whitespace().next().unwrap_or_default();
    let is_imaginary_part = next.strip_prefix(['+', '-']).is_some_and(|rest| {
        let has_real_part = rest
            .as_bytes()
            .windows(2)
            .any(|pair| pair[0].is_ascii_digit() && b"+-".contains(&pair[1]));
        rest.is_empty() || rest.ends_with(['i', 'j']) && !has_real_part
    });
    before.ends_with(['+', '-', '='])
        || before.ends_with(':') && before.starts_with(char::is_alphabetic)
        || next.starts_with('=')
        || is_imaginary_part && !before.ends_with(['i', 'j', ')'])
}

impl<'a> Cell<'a> {
    fn new(text: &'a str) -> Self {
        let text = text.trim().trim_start_matches("=\"").trim_matches(['"', '\'']).trim();
        let labelled = text.starts_with(char::is_alphabetic).then(|| text.split_once(['=', ':']));
        let labelled = labelled.flatten().filter(|(label, _)| !label.contains('['));
        let (label, text) = labelled.unwrap_or(("", text));
        // `$display("%0d: ...", i)` leaves a colon after the index.
        Self { label: label.trim(), text: text.trim().trim_end_matches(':') }
    }
}
