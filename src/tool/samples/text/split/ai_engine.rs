//! Picks the beats from the stream files of AMD's AI Engine simulator.
//!
//! ```text
//! T 560 ns        CMD, D, D, TLAST, TKEEP
//! 7 1792          DATA:1, 7, 1792, 0, -1
//! T 564 ns        STALL:2
//! TLAST           DATA:1, -5, 6, 1, -1
//! -5 6
//! ```

use super::dialect::content;
use super::lines::{Filter, Head, Line};
use crate::error::{Error, Result};
use crate::tool::samples::bytes::{damaged, quoted};
use crate::tool::samples::options::ReadOptions;
use crate::tool::samples::source::Remarks;

#[derive(Clone, Default)]
pub(crate) struct AiEngine {
    /// The header of the CSV form, in capitals.
    names: Vec<String>,
    /// Whether rows stay whole, as `--columns` counts all their cells.
    keeps_cells: bool,
    /// Whether a line `TLAST` has announced the next beat.
    is_last: bool,
}

fn cells(text: &str) -> Vec<&str> {
    let text = text.trim_end_matches([',', ';', '\t', ' ']);
    match ",;|\t".chars().find(|&separator| text.contains(separator)) {
        Some(separator) => {
            text.split(separator).map(|cell| cell.trim_matches([' ', '\t', '"'])).collect()
        }
        None => text.split_whitespace().collect(),
    }
}

fn is_header(text: &str) -> bool {
    let has = |name: &str| cells(text).iter().any(|cell| cell.eq_ignore_ascii_case(name));
    text.contains(['M', 'm']) && has("CMD") && has("D")
}

fn is_time_stamp(text: &str) -> bool {
    let words = || text.split([' ', '\t', ',', ';', '"']).filter(|word| !word.is_empty());
    words().next() == Some("T")
        && matches!(
            words().collect::<Vec<_>>()[..],
            [_, time, "fs" | "ps" | "ns" | "us" | "ms" | "s"] if time.parse::<f64>().is_ok()
        )
}

fn is_tlast(text: &str) -> bool {
    text.trim_matches([',', ';', '\t', ' ', '"']).eq_ignore_ascii_case("tlast")
}

impl AiEngine {
    pub const KIND: &str = "the beats of an AI Engine stream";

    /// None if the text is no such file.
    pub fn of(head: &Head, options: &ReadOptions) -> Option<Self> {
        let texts = || head.lines.iter().map(|line| line.text.as_str());
        // One line like a time stamp may be any instrument's setting.
        let is_stream = texts().any(|text| is_header(text) || is_tlast(text))
            || texts().filter(|text| is_time_stamp(text)).nth(1).is_some();
        is_stream.then(|| Self { keeps_cells: !options.columns.is_empty(), ..Self::default() })
    }

    /// Whether a line of the CSV form is a beat. If so, it is cut down to its values.
    fn obey_command(&mut self, line: &mut Line) -> Result<bool> {
        let cells = cells(&line.text);
        let column = |wanted: &'static str| {
            let named = self.names.iter().zip(&cells);
            named.filter(move |(name, _)| *name == wanted).map(|(_, cell)| *cell)
        };
        let command =
            column("CMD").next().unwrap_or_default().replace(' ', "").to_ascii_uppercase();
        match command.split_once(':').unwrap_or((&command, "1")) {
            ("STALL" | "COMMENT", _) => return Ok(false),
            ("DATA", "1") => {}
            ("DATA", count) => {
                return Err(Error::input(
                    format!("DATA repeats its beat {} times", quoted(count)),
                    "write each beat in a row of its own, with DATA:1",
                ));
            }
            ("", _) if cells.is_empty() => return Ok(false),
            // The table takes note of comments.
            _ if content(line).trim_matches([',', ';', '\t', ' ', '"']).is_empty() => {
                return Ok(true);
            }
            _ => {
                return Err(Error::input(
                    format!("{} is none of DATA, STALL and COMMENT", quoted(&command)),
                    "correct or remove that line",
                ));
            }
        }
        if let Some(keep) = column("TKEEP").find(|keep| !["", "-1"].contains(keep)) {
            return Err(Error::input(
                format!(
                    "TKEEP is {}, so the beat may hold values that are no samples",
                    quoted(keep)
                ),
                "make those values 0, and TKEEP -1",
            ));
        } else if cells.len() > self.names.len() || column("D").any(str::is_empty) {
            return Err(damaged(format!("{} does not fit the header", quoted(&line.text))));
        }
        line.tlast = Some(column("TLAST").any(|cell| cell == "1"));
        line.text = match self.keeps_cells {
            true => cells.join(" ; ").replace(':', ""),
            false => column("D").collect::<Vec<_>>().join(" ; "),
        };
        Ok(true)
    }
}

impl Filter for AiEngine {
    fn keep(&mut self, line: &mut Line) -> Result<bool> {
        if is_header(&line.text) {
            self.names = cells(&line.text).iter().map(|name| name.to_ascii_uppercase()).collect();
            line.text = self.names.join(" ; ");
            return Ok(self.keeps_cells);
        } else if !self.names.is_empty() {
            let number = line.number;
            return self.obey_command(line).map_err(|error| error.within(format!("line {number}")));
        }
        self.is_last |= is_tlast(&line.text);
        if is_tlast(&line.text) || is_time_stamp(&line.text) || line.text.trim().is_empty() {
            return Ok(false);
        }
        line.tlast = Some(std::mem::take(&mut self.is_last));
        Ok(true)
    }

    fn finish(&self, _: &mut Remarks) -> Result<()> {
        Ok(())
    }
}
