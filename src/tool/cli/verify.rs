//! `fwft verify`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::console::{self, print, print_json, row, shell_words, table, tell};
use super::core_args::CoreArguments;
use super::settings::SettingsArgument;
use super::{clashes, input};
use crate::config::is_config_file;
use crate::error::{Error, Result};
use crate::numeric::signal::DEFAULT_LEVEL_DBFS;
use crate::tool::cosim::{self, Extras, Report, Settings, SimulatorKind};
use crate::tool::junit::{Case, Suite};
use crate::tool::output::OutputFile;
use crate::tool::samples::{ReadOptions, Reader};

/// Co-simulate a core against the bit-true model, the cycle-accurate model and floating point
#[derive(clap::Args)]
#[command(after_help = "Examples:
  fwft verify -n 1024 --min-sqnr 80
  fwft verify ip/rx_fwft --input capture.sc16 --junit verify.xml")]
pub(super) struct Arguments {
    /// A generated folder, to check its Verilog as it now stands, in place of a core's options
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    // `run` and `compare` take a sample file here, so users try it. Taking it lets the error name --input.
    #[arg(hide = true)]
    second_path: Option<PathBuf>,
    /// Also send the samples of this file, and report their SQNR
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingsArgument,
    /// Fail unless the Gaussian frames reach this SQNR
    #[arg(long, value_name = "DB", value_parser = console::decibels)]
    min_sqnr: Option<f64>,
    /// The simulator
    #[arg(long, value_enum, default_value_t)]
    simulator: SimulatorKind,
    /// Seeds the stimuli, the stalls and the initial memory
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Also send this many samples of noise under random stalls
    #[arg(long, value_name = "SAMPLES", default_value_t = 0,
          value_parser = clap::value_parser!(u64).range(..=100_000_000_000))]
    soak: u64,
    /// Write a VCD waveform
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Write Verilator's line coverage, for verilator_coverage
    #[arg(long, value_name = "FILE")]
    coverage: Option<PathBuf>,
    /// Write the checks as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Give up if a build step takes, or the simulator is silent, this long [default: 60 or more, by size]
    #[arg(long, value_name = "SECONDS", value_parser = console::seconds)]
    timeout: Option<Duration>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArguments,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Arguments {
    pub fn run(mut self) -> Result<()> {
        let file_for_folder =
            self.folder.as_ref().filter(|path| path.is_file() && !is_config_file(path));
        if let Some(path) = self.second_path.as_ref().or(file_for_folder) {
            let fault = format!("unexpected argument {}", path.display());
            return Err(Error::input(fault, "put --input before the name of a file of samples"));
        }
        self.core = self.core.with_folder(self.folder.clone());
        let mut inputs = self.core.files();
        inputs.extend(self.input.iter().flat_map(|path| Reader::files(path, &self.reading)));
        inputs.extend(self.settings.path.clone());
        let outputs = [&self.junit, &self.trace, &self.coverage];
        clashes::refuse(&inputs, outputs.into_iter().flatten())?;
        let junit = self.junit.as_deref().map(OutputFile::create).transpose()?;
        let (started, repeat) = (Instant::now(), self.command_line());
        let outcome = self.verify();
        if let Some(junit) = junit {
            // Write the file on an error too, or CI would find that of an earlier run that passed.
            let cases = match &outcome {
                Ok(report) => report.cases(),
                Err(error) => {
                    vec![Case { name: "simulation", passed: false, detail: error.to_string() }]
                }
            };
            let (top, time) = (&self.core_name(), started.elapsed());
            let suite = Suite { command: "verify", top, cases: &cases, time, repeat: &repeat };
            junit.keep_with(suite.to_xml())?;
        }
        let report = outcome?;
        if self.json { print_json(&report) } else { print(summary(&report)) }?;
        if let Some((found, least)) = report.input_sqnr_db.zip(self.min_sqnr)
            && found < least
        {
            tell(
                "warning",
                format!(
                    "the input file has an SQNR of {found:.1} dB, below {least} dB; --min-sqnr \
                     checks only the Gaussian frames"
                ),
            );
        }
        match report.checks.iter().find(|check| !check.passed) {
            None => Ok(()),
            Some(check) => Err(Error::check(
                format!("the {} check failed: {}", check.name, check.detail),
                format!("add --trace FILE for a waveform; to repeat this run: {repeat}"),
            )),
        }
    }

    /// The name for a report, even if the core could not be built or its options are wrong.
    fn core_name(&self) -> String {
        let flag = || {
            self.core
                .given()
                .iter()
                .find(|(key, _)| *key == "name")
                .map(|(_, name)| (*name).to_owned())
        };
        let in_file = || self.core.base().ok()?.name;
        let folder = || Some(self.folder.as_ref()?.file_name()?.to_string_lossy().into_owned());
        let top = self.core.resolved().ok().map(|plan| plan.config().top());
        top.or_else(flag)
            .or_else(in_file)
            .or_else(folder)
            .unwrap_or_else(|| "(no valid core)".to_owned())
    }

    fn verify(&self) -> Result<Report> {
        let (plan, sources) = self.core.plan_and_sources()?;
        let cycle = self.settings.read(plan.config())?;
        let open = |path| input::open_frames(path, &self.reading, &plan, &cycle);
        let mut reader = self.input.as_deref().map(open).transpose()?;
        let settings = Settings {
            simulator: self.simulator,
            seed: self.seed,
            trace: self.trace.clone(),
            coverage: self.coverage.clone(),
            timeout: self.timeout,
            build_log: None,
            is_short_run: self.input.is_none() && self.soak == 0 && cosim::is_short_run(&plan),
        };
        let bar = console::progress("{spinner} {msg} {elapsed}", None).with_message("building");
        let progress = || {
            bar.inc(1);
            bar.set_message(format!("checked {} frames", bar.position()));
        };
        let mut user_frames = (0..).map_while(|number| {
            let frame = reader.as_mut()?.frame().transpose()?;
            Some(frame.map(|frame| (cycle.of_frame(number), frame.to_vec())))
        });
        let extras = Extras {
            user_frames: &mut user_frames,
            soak_samples: self.soak,
            min_sqnr_db: self.min_sqnr,
            progress: &progress,
        };
        let report = cosim::verify(&plan, &sources, &settings, extras)?;
        bar.finish_and_clear();
        reader.iter().for_each(input::warn);
        Ok(report)
    }

    /// The command as it was given, with the seed spelled out.
    fn command_line(&self) -> String {
        let mut words = vec!["fwft".to_owned()];
        words.extend(console::given_words());
        if !words.iter().any(|word| word.starts_with("--seed")) {
            words.splice(2..2, ["--seed".to_owned(), self.seed.to_string()]);
        }
        shell_words(words)
    }
}

fn summary(report: &Report) -> String {
    let verdict = |passed| if passed { "pass" } else { "FAIL" };
    let rows: Vec<_> = report
        .checks
        .iter()
        .map(|check| row![check.name, verdict(check.passed), check.detail])
        .collect();
    let mut lines = vec![table(&rows)];
    let gaussian = format!("the Gaussian frames at {DEFAULT_LEVEL_DBFS} dBFS");
    for (frames, sqnr_db) in
        [(&*gaussian, report.sqnr_db), ("the input file", report.input_sqnr_db)]
    {
        lines.extend(sqnr_db.map(|sqnr_db| match sqnr_db {
            f64::INFINITY => format!("SQNR of {frames}: infinite, as the output is exact"),
            _ => format!("SQNR of {frames}: {sqnr_db:.1} dB"),
        }));
    }
    lines.push(format!(
        "{} {}: {} frames, {} of them overflowed, {} mismatches",
        report.top,
        if report.passed { "passed" } else { "FAILED" },
        report.frames,
        report.overflowed_frames,
        report.mismatches,
    ));
    lines.join("\n")
}
