//! `fwft compare`

mod beside;
mod exchanged;
mod files;
mod reading;
mod report;

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::clashes;
use super::console::{finite, given_words, print, print_json, shell_words};
use super::core_args::CoreArguments;
use super::settings::SettingsArgument;
use crate::error::{Error, Result};
use crate::tool::compare::{Allowance, Comparison};
use crate::tool::junit::{Case, Suite};
use crate::tool::output::OutputFile;
use beside::Beside;
use files::SampleFiles;
use reading::Reading;

const USAGE: &str = "fwft compare [OPTIONS] DIR INPUT OUTPUT
       fwft compare [OPTIONS] <-n N|--config FILE> INPUT OUTPUT";

/// Check a dump from your own simulator or board against the model, and find out why it differs
#[derive(clap::Args)]
#[command(override_usage = USAGE, after_help = "Examples:
  fwft compare ip/rx_fwft stimulus.hex dump.txt --junit compare.xml
  fwft compare -n 64 -w 12 --scale 1/16 capture.sc16 dump.csv
  fwft compare -n 1024 --transform dft in.csv golden.csv --tolerance 2
  fwft compare ip/rx_fwft ila.csv ila.csv --columns s_axis_tdata --output-columns m_axis_tdata")]
pub(super) struct Arguments {
    /// DIR is a generated folder, in place of a core's options. INPUT holds the samples that the
    /// core was sent, and OUTPUT those that it gave; one of the two may be - for standard input
    #[arg(id = "input", value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    settings: SettingsArgument,
    #[command(flatten)]
    beside: Beside,
    /// Count OUTPUT as a match if no component is further than this from the model's, in LSBs of
    /// the core's output [default: each value must round to the model's code]
    #[arg(long, value_name = "LSB", value_parser = not_negative, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Count OUTPUT as a match if its SQNR against the model is at least this. With --tolerance,
    /// both must hold
    #[arg(long, value_name = "DB", value_parser = not_negative, allow_negative_numbers = true)]
    min_sqnr: Option<f64>,
    /// Write the result as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArguments,
    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    pub fn run(mut self) -> Result<()> {
        let has_folder = self.paths.len() > 2 || self.paths[0].is_dir();
        let folder = has_folder.then(|| self.paths.remove(0));
        self.core = self.core.with_folder(folder);

        let files = self.sample_files();
        let mut inputs = [self.core.files(), self.paths.clone()].concat();
        inputs.extend(files.iter().flat_map(SampleFiles::paths));
        inputs.extend(self.settings.path.clone());
        clashes::refuse(&inputs, &self.junit)?;
        let junit = self.junit.as_deref().map(OutputFile::create).transpose()?;

        let (started, plan) = (Instant::now(), self.core.plan());
        let top = plan.as_ref().map_or("core".to_owned(), |plan| plan.config().top());
        let allowance = Allowance { tolerance_lsb: self.tolerance, min_sqnr_db: self.min_sqnr };
        let outcome = plan
            .and_then(|plan| files?.compare(&plan, &self.settings.read(plan.config())?, allowance));
        // Whatever went wrong, CI must not find the file of an earlier run that passed.
        if let Some(junit) = junit {
            let suite = Suite {
                command: "compare",
                top: &top,
                cases: &[test_case(&top, allowance, &outcome)],
                time: started.elapsed(),
                repeat: &format!("fwft {}", shell_words(given_words())),
            };
            junit.keep_with(suite.to_xml())?;
        }

        let comparison = outcome?;
        if self.json {
            print_json(&report::json(&top, &comparison))?;
        } else {
            print(report::text(&top, allowance, &comparison))?;
        }
        comparison.failure.map_or(Ok(()), |(_, finding)| {
            let message = format!("OUTPUT does not match the model (cause: {})", finding.cause);
            Err(Error::check(message, finding.remedy))
        })
    }

    fn sample_files(&self) -> Result<SampleFiles<'_>> {
        match &self.paths[..] {
            [input, output] if input == output && input == Path::new("-") => Err(Error::input(
                "INPUT and OUTPUT cannot both be standard input",
                "save the stream to a file, and name that file twice",
            )),
            [input, output] => SampleFiles::new(input, output, &self.reading, &self.beside),
            paths => Err(Error::input(
                format!("expected 2 sample files, INPUT and OUTPUT, but got {}", paths.len()),
                "give a generated folder or a core's options, then INPUT, then OUTPUT",
            )),
        }
    }
}

fn not_negative(text: &str) -> Result<f64, String> {
    let number = finite(text).ok().filter(|&number| number >= 0.0);
    number.ok_or_else(|| "expected a number that is 0 or more".to_owned())
}

fn test_case(top: &str, allowance: Allowance, outcome: &Result<Comparison>) -> Case {
    let (passed, detail) = match outcome {
        Ok(comparison) => {
            let remedy = comparison.failure.as_ref().map(|(_, finding)| &finding.remedy);
            let remedy = remedy.map_or(String::new(), |remedy| format!("\nhelp: {remedy}"));
            (comparison.failure.is_none(), report::text(top, allowance, comparison) + &remedy)
        }
        Err(error) => (false, format!("{error}\nhelp: {}", error.help())),
    };
    Case { name: "output", passed, detail }
}
