//! The exponents of block floating point, where they are beside OUTPUT's codes.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::tool::cli::console::tell;
use crate::tool::cli::{exponents, input};
use crate::tool::samples::{Port, ReadOptions, Reader, Units};

const COLUMN: &str = "exponent";

#[derive(Clone, Debug, clap::Args)]
pub(super) struct Beside {
    /// With --scaling block: the exponents of OUTPUT's codes, a line for each frame or each sample
    /// [default: OUTPUT.exponents, if there is one]
    #[arg(long, value_name = "FILE")]
    exponents: Option<PathBuf>,
    /// The column of OUTPUT that has them, by name or by number from 1 [default: exponent, if there
    /// is one]
    #[arg(long, value_name = "COLUMN", conflicts_with = "exponents")]
    exponent_column: Option<String>,
}

impl Beside {
    /// The file that holds them, if one does.
    pub fn file(&self, output: &Path) -> Option<PathBuf> {
        let unnamed = Some(input::exponents_beside(output)).filter(|path| path.is_file());
        self.exponents.clone().or(unnamed.filter(|_| self.exponent_column.is_none()))
    }

    /// None if the core has no exponents, or OUTPUT has none beside it.
    pub fn read(
        &self,
        plan: &Plan,
        output: &Path,
        options: &ReadOptions,
    ) -> Result<Option<Vec<i8>>> {
        if self.exponents.is_some() {
            exponents::require_block_scaling("--exponents", plan.config())?;
        } else if self.exponent_column.is_some() {
            exponents::require_block_scaling("--exponent-column", plan.config())?;
        } else if !plan.config().has_block_scaling() {
            return Ok(None);
        }
        if let Some(path) = self.file(output) {
            tell("note", format!("reading the exponents from {}", path.display()));
            return exponents::read(&path).map(Some);
        }
        let column = self.exponent_column.as_deref().unwrap_or(COLUMN);
        match open_column(plan, output, options, column) {
            Ok(reader) => {
                tell("note", format!("reading the exponents from the column {column}"));
                read_column(reader, output).map(Some)
            }
            Err(_) if self.exponent_column.is_none() => Ok(None),
            Err(error) => Err(Error::input(
                error,
                "give --exponent-column a column of decimal numbers in a file, or give --exponents",
            )),
        }
    }
}

fn open_column(plan: &Plan, path: &Path, options: &ReadOptions, column: &str) -> Result<Reader> {
    if !input::is_regular_file(path) {
        return Err(Error::input(
            "OUTPUT is a pipe, which cannot be read twice",
            "save it to a file",
        ));
    }
    let options = ReadOptions {
        columns: vec![column.to_owned()],
        units: Some(Units::Codes),
        format: options.format,
        decimal: options.decimal,
        skip_lines: options.skip_lines,
        handshakes: options.handshakes.clone(),
        ..ReadOptions::default()
    };
    Reader::open_values(path, &options, Port::output_of(plan))
}

fn read_column(mut reader: Reader, path: &Path) -> Result<Vec<i8>> {
    let mut found = Vec::new();
    loop {
        let values = reader.values()?;
        if values.is_empty() {
            return Ok(found);
        }
        for [value, _] in values {
            let whole = (value.im == 0.0 && value.re.fract() == 0.0).then_some(value.re as i64);
            found.push(whole.and_then(exponents::from_number).ok_or_else(|| {
                Error::input(
                    format!("{}: sample {} has no exponent of 8 bits", path.display(), found.len()),
                    "write each exponent as a decimal number, or name its column with --exponent-column",
                )
            })?);
        }
    }
}
