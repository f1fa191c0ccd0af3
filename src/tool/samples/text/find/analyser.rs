//! The headers that logic analysers export: Vivado's ILA, and Quartus's SignalTap.

use super::header::Header;
use crate::tool::samples::names::bare;
use crate::tool::samples::options::Radix;
use crate::tool::samples::text::split::dialect::Dialect;
use crate::tool::samples::text::split::lines::{Head, Line};

/// An analyser's own header lies within so many lines.
const SEARCHED_LINES: usize = 5000;

/// The header and the dialect of an export, if the text is one.
pub(crate) fn export(head: &Head) -> Option<(Header, Dialect)> {
    let lines = &head.lines[..head.lines.len().min(SEARCHED_LINES)];
    ila(lines).or_else(|| signaltap_csv(lines)).or_else(|| signaltap_list(lines))
}

fn separator_in(line: &Line) -> char {
    line.text.chars().find(|letter| ",;\t".contains(*letter)).unwrap_or(',')
}

fn cells(line: &Line, separator: char) -> Vec<&str> {
    let cells = line.text.trim_end_matches([separator, ' ']).split(separator);
    cells.map(|cell| cell.trim_matches([' ', '"'])).collect()
}

fn radix_named(name: &str) -> Option<Radix> {
    const NAMES: [(&str, Radix); 7] = [
        ("hex", Radix::Hex),
        ("bin", Radix::Bin),
        ("oct", Radix::Oct),
        ("uns", Radix::Unsigned),
        ("signed", Radix::Dec),
        ("dec", Radix::Dec),
        ("two", Radix::Dec),
    ];
    let name = name.to_ascii_lowercase();
    NAMES.iter().find(|(start, _)| name.contains(start)).map(|&(_, radix)| radix)
}

/// Whether a line is an ILA's row of radices. Its label `Radix` is lost with the first column.
fn lists_radices(line: &Line) -> bool {
    let is_radix = |cell: &&str| {
        let name = cell.strip_prefix("Radix - ").unwrap_or(cell);
        ["HEX", "BINARY", "OCTAL", "SIGNED", "UNSIGNED"].contains(&name)
    };
    cells(line, separator_in(line)).iter().all(is_radix)
}

/// A row of names, and in most versions a row of radices. The user may have deleted columns.
fn ila(lines: &[Line]) -> Option<(Header, Dialect)> {
    let is_filled = |line: &&Line| line.text.contains(char::is_alphanumeric);
    let lines: Vec<&Line> = lines.iter().filter(is_filled).collect();
    let counts_samples = |line: &&Line| {
        line.text.to_ascii_lowercase().replace('_', " ").contains("sample in buffer")
    };
    let at = (lines.iter().position(counts_samples))
        .or_else(|| lines.iter().skip(1).position(|line| lists_radices(line)))?;
    let (names, separator) = (lines[at], separator_in(lines[at]));
    let radices = (lines.get(at + 1).copied())
        .filter(|line| line.text.to_ascii_lowercase().contains("radix") || lists_radices(line));
    let header = Header {
        analyser: Some("an ILA export"),
        radices: radices.iter().flat_map(|line| cells(line, separator)).map(radix_named).collect(),
        ..Header::new(cells(names, separator), radices.unwrap_or(names).number + 1)
    };
    Some((header, Dialect::of_words(separator)))
}

/// `Groups:` with a line for each bus that ends in its radix, then `Data:` and a row of names.
fn signaltap_csv(lines: &[Line]) -> Option<(Header, Dialect)> {
    let at = lines.iter().position(|line| {
        line.text
            .trim_start_matches([' ', '"'])
            .to_ascii_lowercase()
            .replace('_', " ")
            .starts_with("time unit:")
    })?;
    let separator = separator_in(&lines[at]);
    let mut names = cells(&lines[at], separator);
    names[0] = "time";
    let groups: Vec<Vec<&str>> = lines[..at].iter().map(|line| cells(line, separator)).collect();
    let radix = |name: &&str| {
        let group =
            groups.iter().find(|group| group[0].strip_suffix('=').map(str::trim) == Some(name))?;
        group
            .last()
            .filter(|last| !last.contains(['[', '|', '=']))
            .and_then(|last| radix_named(last))
    };
    let radices = names.iter().map(radix).collect();
    // Each bit of a bus has a column too. Without a name, it is passed over as an index is.
    let buses: Vec<&str> = names
        .iter()
        .filter(|name| name.contains(".."))
        .filter_map(|name| Some(name.rsplit_once('[')?.0))
        .collect();
    for name in names.iter_mut().filter(|name| !name.contains("..")) {
        if name.rsplit_once('[').is_some_and(|(bus, _)| buses.contains(&bus)) {
            *name = "";
        }
    }
    // The acquisition clock has a row for each of its halves.
    let rows: Vec<Vec<&str>> = lines[at + 1..].iter().map(|line| cells(line, separator)).collect();
    let clock = (1..names.len()).find(|&column| {
        let name = bare(names[column]).to_ascii_lowercase();
        (name.contains("clk") || name.contains("clock")) && is_clock(&rows, column)
    });
    let header = Header {
        analyser: Some(SIGNALTAP),
        radices,
        clock,
        ..Header::new(names, lines[at].number + 1)
    };
    Some((header, Dialect::of_words(separator)))
}

pub(crate) const SIGNALTAP: &str = "a SignalTap export";

/// Whether a column toggles in every row, and the others change on only one of its edges.
fn is_clock(rows: &[Vec<&str>], column: usize) -> bool {
    let rows: Vec<_> =
        rows.iter().filter(|row| matches!(row.get(column), Some(&"0" | &"1"))).collect();
    let is_still_on = |level: &str| {
        let mut edges = rows.windows(2).filter(|pair| pair[1][column] == level);
        edges.all(|pair| {
            (1..pair[0].len())
                .all(|other| other == column || pair[0].get(other) == pair[1].get(other))
        })
    };
    rows.len() >= 4
        && rows.windows(2).all(|pair| pair[0][column] != pair[1][column])
        && (is_still_on("0") || is_still_on("1"))
}

/// A legend of lines like `0 = name`, then `Data Table:` with a column for each.
fn signaltap_list(lines: &[Line]) -> Option<(Header, Dialect)> {
    let find = |title: &str| lines.iter().position(|line| line.text.trim() == title);
    let (legend, table) = (find("Signal Legend:")?, find("Data Table:")?);
    let signals = lines.get(legend..table)?.iter().filter_map(|line| line.text.split_once('='));
    let names = std::iter::once("sample").chain(signals.map(|(_, name)| name.trim())).collect();
    let is_title = |line: &&Line| line.text.trim_start().starts_with(char::is_alphabetic);
    let last_title = lines[table..].iter().take(16).rfind(is_title)?;
    let header = Header { analyser: Some(SIGNALTAP), ..Header::new(names, last_title.number + 1) };
    Some((header, Dialect::of_words(' ')))
}
