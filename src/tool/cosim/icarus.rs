//! Builds a core with Icarus Verilog. Its requests and answers are lines of hexadecimal text.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::Command;

use super::settings::Build;
use crate::error::Result;
use crate::tool::cosim::probe::icarus_top;
use crate::tool::process::{Log, Tool, run};
use crate::verilog::file::render;

const COMPILER: Tool = Tool {
    title: "Icarus Verilog",
    variable: "FWFT_IVERILOG",
    programs: &["iverilog"],
    install: "apt install iverilog",
};
const RUNTIME: Tool =
    Tool { title: "Icarus Verilog's vvp", variable: "FWFT_VVP", programs: &["vvp"], ..COMPILER };

/// Longer than the line of any record.
const LONGEST_LINE: u64 = 1 << 16;

/// Builds the simulator, and returns the command that runs it.
pub(super) fn build(build: &Build) -> Result<Command> {
    let (mut compiler, mut runtime) = (COMPILER.command()?, RUNTIME.command()?);
    let (core, top) = (build.probe.core, format!("{}_icarus", build.probe.core.top));
    let sources = build.sources.clone().with(&format!("{}_probe", core.top), render(build.probe));
    let sources = sources.with(&top, icarus_top(build.probe));
    // iverilog passes temporary file names through a shell, so they must have no spaces or quotes.
    compiler.current_dir(build.folder).envs(["TMP", "TMPDIR", "TEMP"].map(|name| (name, ".")));
    compiler
        .args(["-g2005", "-DFWFT_ASSERTIONS", "-o", "simulator", "-s", &top])
        .args(sources.copy_to(build.folder)?);
    run(COMPILER.title, &mut compiler, build.timeout, None)?
        .expect_accepted(build.sources.from_folder, "error")?;
    runtime.args(["-n", "simulator"]).args(build.settings.trace.is_some().then_some("+trace"));
    Ok(runtime)
}

/// Turns each record of `length` bytes into a line of hexadecimal.
pub(super) fn encode(records: &[u8], length: usize) -> Vec<u8> {
    let line = |record: &[u8]| {
        record.iter().rev().map(|byte| format!("{byte:02x}")).collect::<String>() + "\n"
    };
    records.chunks(length).map(line).collect::<String>().into_bytes()
}

/// Decodes the answers (`@` and hex digits) in the simulator's output. Other text goes to the log.
pub(super) struct Decoder<R> {
    lines: BufReader<R>,
    length: usize,
    log: Log,
}

impl<R: Read> Decoder<R> {
    pub fn new(output: R, length: usize, log: Log) -> Self {
        Self { lines: BufReader::new(output), length, log }
    }
}

impl<R: Read> Read for Decoder<R> {
    /// Reads one record, for which `buffer` must have room. X and Z digits read as 0.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut line = Vec::new();
        while self.lines.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)? > 0 {
            // A $write in the design may have put text on the same line, before the `@`.
            let (printed, record) =
                line.split_at(line.iter().rposition(|&byte| byte == b'@').unwrap_or(line.len()));
            let digits = record.trim_ascii_end().get(1..).unwrap_or_default();
            if digits.len().div_ceil(2) == self.length {
                self.log.write_all(printed)?;
                let value = |pair: &[u8]| {
                    pair.iter().fold(0, |byte, &digit| {
                        byte << 4 | char::from(digit).to_digit(16).unwrap_or(0)
                    })
                };
                buffer
                    .iter_mut()
                    .zip(digits.rchunks(2))
                    .for_each(|(byte, pair)| *byte = value(pair) as u8);
                return Ok(self.length);
            }
            self.log.write_all(&line)?;
            line.clear();
        }
        Ok(0)
    }
}
