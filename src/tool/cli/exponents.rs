//! The file that holds the exponents of block floating point beside a file of codes: text, with one
//! line for each frame.

use std::path::Path;

use super::input::read_text;
use crate::config::Config;
use crate::error::{Error, Result};

/// Refuses an option about exponents for a core that has none.
pub(super) fn require_block_scaling(option: &str, core: &Config) -> Result<()> {
    if core.has_block_scaling() {
        return Ok(());
    }
    Err(Error::input(
        format!("{option} needs a core with --scaling block, as no other has exponents"),
        format!("leave out {option}"),
    ))
}

pub(super) fn to_text(exponents: &[i32]) -> String {
    exponents.iter().map(|exponent| format!("{exponent}\n")).collect()
}

/// An exponent from its number, signed or as the unsigned byte of `m_axis_tuser`.
pub(super) fn from_number(number: i64) -> Option<i8> {
    (-128..256).contains(&number).then_some(number as i8)
}

pub(super) fn read(path: &Path) -> Result<Vec<i8>> {
    let text = read_text(path)?.replace("\r\n", "\n");
    let lines = (1..).zip(text.split(['\n', '\r']).map(str::trim));
    let has_number = |line: &str| {
        !line.is_empty() && !line.starts_with("# ") && !line.eq_ignore_ascii_case("exponent")
    };
    let exponent = |(number, line): (usize, &str)| {
        line.parse().ok().and_then(from_number).ok_or_else(|| {
            let shown: String = line.escape_debug().take(40).collect();
            Error::input(
                format!("{}: line {number}: `{shown}` is no exponent", path.display()),
                "write each exponent as a decimal number of 8 bits, on a line of its own",
            )
        })
    };
    lines.filter(|(_, line)| has_number(line)).map(exponent).collect()
}
