//! Reads files from memory.

use std::io::Cursor;
use std::path::Path;

use clap::Parser;

use crate::error::Result;
use crate::tool::samples::bytes::Progress;
use crate::tool::samples::open::open;
use crate::tool::samples::source::Request;
use crate::tool::samples::{FileFormat, Port, ReadOptions, Reader};

pub type Samples = Vec<(i64, i64)>;

pub const PORT: Port = Port {
    width: 16,
    width_remedy: "use a core with a larger --width",
    fraction_width: 16,
    padded_width: 16,
    lanes: 1,
    frame: 4,
    is_output: false,
    realigns: false,
};

#[derive(Parser)]
struct Line {
    #[arg(long)]
    input: Option<String>,
    #[command(flatten)]
    options: ReadOptions,
}

/// `line` is a file name, then options.
pub fn reader(port: Port, line: &str, content: impl AsRef<[u8]>) -> Result<Reader> {
    let name = line.split(' ').next().unwrap();
    let options = Line::parse_from(line.split(' ').chain(["--input=-"])).options;
    let request = Request { options: &options, port };
    let input = Box::new(Cursor::new(content.as_ref().to_vec()));
    let opened = open(input, FileFormat::of_name(Path::new(name)), request)?;
    Reader::new(name, opened, request, Progress::default())?.into_codes()
}

pub fn all_samples(reader: &mut Reader) -> Result<Samples> {
    let mut samples = Vec::new();
    while let run @ [_, ..] = reader.samples()? {
        samples.extend(run.iter().map(|sample| (sample.re, sample.im)));
    }
    Ok(samples)
}

pub fn read(line: &str, content: impl AsRef<[u8]>) -> Result<Samples> {
    all_samples(&mut reader(PORT, line, content)?)
}

pub fn read_with_warnings(line: &str, content: impl AsRef<[u8]>) -> Result<(Samples, String)> {
    let mut reader = reader(PORT, line, content)?;
    Ok((all_samples(&mut reader)?, reader.warnings().join("\n")))
}

/// The message and the help of the error that a file must give.
pub fn refusal(port: Port, line: &str, content: impl AsRef<[u8]>) -> String {
    let outcome = reader(port, line, &content).and_then(|mut reader| all_samples(&mut reader));
    let error = outcome.expect_err(&String::from_utf8_lossy(content.as_ref()));
    format!("{error}; {}", error.help())
}
