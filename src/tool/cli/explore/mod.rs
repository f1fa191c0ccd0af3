//! `fwft explore`

mod capture;
mod codes;
mod findings;
mod output;
mod reading;

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use super::console::{self, no_effect, print, print_json, tell};
use super::core_args::CoreArguments;
use super::sweeping;
use crate::error::{Error, Result};
use crate::numeric::signal::DEFAULT_LEVEL_DBFS;
use crate::plan::Plan;
use crate::plan::estimate::Weights;
use crate::tool::explore::{
    Answer, Criteria, Exploration, Point, Search, Signal, Space, Sqnr, Stimulus, Task,
};
use crate::tool::output::OutputFile;
use crate::tool::samples::Reader;
use crate::tool::sources::Sources;
use crate::tool::sweep::{self, SweepOptions};
use crate::tool::synth::{self, Target};
use capture::Capture;
use codes::CodeWidth;
use findings::{Findings, Pick};
use reading::Reading;

/// For each point. The SQNR's interval is then about a thousandth of a dB.
const MOST_SAMPLES: u64 = 1 << 28;

/// Find the cheapest core that meets an SQNR, or sweep word lengths against error and cost
#[derive(clap::Args)]
#[command(
    after_help = "Each core option takes a value, a list such as 8,12,auto, or a range such as 8..20 or 8..20:2.
The list of --run-time is one value.

With --min-sqnr, the word lengths and multiplier forms that no flag fixes are searched, unless a word
length is a list or range. Each size, transform and level gets an answer of its own.

Examples:
  fwft explore -n 64 --input capture.sc16 --min-sqnr 60 --target xc7 --emit-config best.toml
  fwft explore -n 256 --width 8..20 --fraction-bits 0..4 --twiddle-width 8..20 --report report.html",
    groups = sweeping::described_in_full(&["signal", "input", "level", "frames", "seed", "target"])
)]
pub(super) struct Arguments {
    /// A generated folder, in place of a config file; flags override its options
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// The test signal
    #[arg(long, value_enum, default_value_t)]
    signal: Signal,
    /// Measure with the samples of this file
    #[arg(long, value_name = "FILE", conflicts_with = "signal")]
    input: Option<PathBuf>,
    /// The width of that file's codes [default: --width if that is one value, else what the file
    /// states, else 16]
    #[arg(long, value_name = "BITS", requires = "input", value_parser = clap::value_parser!(u32).range(4..=32))]
    input_width: Option<u32>,
    /// The RMS of each component: a value, list or range [default: -18, or a file's own]
    #[arg(long, value_name = "DBFS", allow_hyphen_values = true)]
    level: Option<String>,
    /// Frames per point [default: 32768 samples, and at least 16]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(2..=10_000_000))]
    frames: Option<u32>,
    /// Seeds the signal [default: 1]
    #[arg(long)]
    seed: Option<u64>,
    /// The FPGA that costs are for [default: the core's --device, or ecp5]
    #[arg(long, value_parser = fpga_targets())]
    target: Option<Target>,
    #[arg(long, value_name = "LIST", value_parser = Weights::parse,
          help = format!("What each resource counts in the total cost [default: {}]", Weights::DEFAULT))]
    weights: Option<Weights>,
    /// The SQNR that the target and the Pareto front go by [default: with-input]
    #[arg(long, value_enum, value_name = "KIND")]
    sqnr: Option<Sqnr>,
    /// Pick the cheapest core with this SQNR, and fail if there is none
    #[arg(long, value_name = "DB", value_parser = console::decibels)]
    min_sqnr: Option<f64>,
    /// Write that core as a config file; with several sizes or levels, one file for each
    #[arg(long, value_name = "FILE", requires = "min_sqnr")]
    emit_config: Option<PathBuf>,
    /// Run `fwft synth` on a search's answer or a sweep's Pareto front; each core takes minutes
    #[arg(long)]
    synth: bool,
    /// List every point, not only the Pareto front
    #[arg(long)]
    all: bool,
    /// Write every point as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write an HTML report with plots
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Print every point as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArguments,
    #[command(flatten)]
    sweep: SweepOptions,
    #[command(flatten)]
    reading: Reading,
}

/// The target that the cores' `--device` names. Costs compare only within one family.
fn target_of_devices(space: &Space) -> Result<Target> {
    let mut targets = space.devices()?.into_iter().filter_map(Target::of);
    match (targets.next(), targets.next()) {
        (target, None) => Ok(target.unwrap_or_default()),
        _ => Err(Error::input(
            "--device lists several families, but a sweep estimates all costs for one",
            "name that one with --target, or run a sweep for each device",
        )),
    }
}

/// Help lists only the targets that have a cost model. `asic` is parsed, to be refused with advice.
fn fpga_targets() -> impl TypedValueParser<Value = Target> {
    let listed = |target: &Target| Some(target.to_possible_value()?.hide(*target == Target::Asic));
    PossibleValuesParser::new(Target::value_variants().iter().filter_map(listed))
        .try_map(|name| Target::from_str(&name, false))
}

impl Arguments {
    pub fn run(mut self) -> Result<()> {
        self.core = self.core.with_folder(self.folder.take());
        let (exploration, capture) = match self.sweep.merged_study()? {
            Some(stored) if self.core.is_empty() => (stored, None),
            _ => self.exploration()?,
        };
        let (criteria, min_sqnr_db) = self.goal(exploration.search.as_ref())?;
        let tasks = exploration.tasks()?;
        let config_paths = self.config_paths(&tasks)?;
        let mut inputs = self.core.files();
        inputs
            .extend(self.input.iter().flat_map(|path| Reader::files(path, &self.reading.options)));
        let [csv, report] =
            sweeping::outputs([&self.csv, &self.report], &config_paths, &inputs, &self.sweep)?;
        let configs = config_paths.iter().map(|path| OutputFile::create(path));
        let mut configs = configs.collect::<Result<Vec<_>>>()?.into_iter().zip(config_paths);
        let job = |number| exploration.job(number);
        let Some(outcomes) = sweeping::run(&self.sweep, &exploration, job, self.json)? else {
            return Ok(());
        };

        let points = exploration.points(outcomes, criteria)?;
        self.note_ignored(&points);
        let mut picks = Vec::new();
        for &task in &tasks {
            let Some(target) = min_sqnr_db else { break };
            let answer = Answer::among(points.iter().filter(|point| point.task == task), target);
            let mut pick = Pick { answer, config_file: None, feed: None };
            if let Some((file, path)) = configs.next().filter(|_| answer.meets_target) {
                file.keep_with(answer.point.config.to_toml())?;
                pick.config_file = Some(path);
            }
            if let Some(capture) = capture.as_ref().filter(|_| answer.meets_target) {
                pick.feed = Some(capture.feed(&exploration.stimulus, answer.point));
            }
            picks.push(pick);
        }
        let findings = Findings {
            exploration: &exploration,
            tasks: &tasks,
            points: &points,
            synthesised: self.synthesise(&exploration, &points, &picks)?,
            criteria,
            min_sqnr_db,
            picks,
        };
        csv.map_or(Ok(()), |file| file.keep_with(findings.csv()))?;
        if !exploration.stimulus.has_samples() && (report.is_some() || self.emit_config.is_some()) {
            let warning = "most plots, and the --scale for `verify --input`, need the input file: \
                           give the sweep's options with --merge";
            tell("warning", warning);
        }
        if let Some(file) = report {
            file.keep_with(findings.report(capture.as_ref())?.html())?;
        }
        if self.json { print_json(&findings.json()) } else { print(findings.text(self.all)) }?;
        findings.failure().map_or(Ok(()), Err)
    }

    /// Names each option that changed nothing. A search settles the word lengths, so the points
    /// must have been measured.
    fn note_ignored(&self, points: &[Point]) {
        self.core.note_ignored(points.iter().map(|point| &point.config));
        if self.seed.is_some() && self.input.is_some() {
            no_effect("seed", "the signal comes from --input");
        }
        if self.all && self.json {
            no_effect("all", "--json always lists every point");
        }
        let most_frames = points.iter().map(|point| point.accuracy.frames).max().unwrap_or(0);
        if let Some(asked) = self.frames.filter(|&asked| asked as usize > most_frames) {
            tell("note", format!("--frames is {asked}, but the input file gave {most_frames}"));
        }
    }

    /// How cores are ranked: as the flags say, or else as in a stored search, or else by default.
    fn criteria(&self, search: Option<&Search>) -> Criteria {
        let stored = search.map(|search| search.criteria);
        let default_weights = || Weights::parse(Weights::DEFAULT).expect("the default is valid");
        Criteria {
            sqnr: self.sqnr.or(stored.map(|stored| stored.sqnr)).unwrap_or_default(),
            weights: self
                .weights
                .or(stored.map(|stored| stored.weights))
                .unwrap_or_else(default_weights),
        }
    }

    /// The ranking and the target. A search measured only what mattered for its own.
    fn goal(&self, search: Option<&Search>) -> Result<(Criteria, Option<f64>)> {
        let criteria = self.criteria(search);
        let Some(search) = search else { return Ok((criteria, self.min_sqnr)) };
        let (target, Criteria { sqnr, weights }) = (search.min_sqnr_db, search.criteria);
        if json!(criteria) != json!(search.criteria) || self.min_sqnr.is_some_and(|db| db != target)
        {
            return Err(Error::input(
                format!(
                    "the files hold a search for {target} dB of {}, at {weights}",
                    sqnr.label()
                ),
                "leave out --min-sqnr, --sqnr and --weights, or search again with the new ones",
            ));
        }
        Ok((criteria, Some(target)))
    }

    /// The config file of each task: `best.toml`, or for several such as `best_n64_-18dBFS.toml`.
    fn config_paths(&self, tasks: &[Task]) -> Result<Vec<PathBuf>> {
        let Some(path) = self.emit_config.as_ref().filter(|_| tasks.len() > 1) else {
            return Ok(Vec::from_iter(self.emit_config.clone()));
        };
        let is_special = path.starts_with("/dev") || path.exists() && !path.is_file();
        let Some(stem) = path.file_stem().filter(|_| !is_special) else {
            return Err(Error::input(
                format!("{} cannot hold the configs of {} answers", path.display(), tasks.len()),
                "name an ordinary file, or give one size, transform and level",
            ));
        };
        let named = |&task: &Task| {
            let [size, transform, level] = findings::distinction(task, tasks);
            let mut name = stem.to_owned();
            size.inspect(|size| name.push(format!("_n{size}")));
            transform.inspect(|transform| name.push(format!("_{transform}")));
            level.inspect(|level| name.push(format!("_{level}dBFS")));
            name.push(".");
            name.push(path.extension().unwrap_or("toml".as_ref()));
            path.with_file_name(name)
        };
        Ok(tasks.iter().map(named).collect())
    }

    fn exploration(&self) -> Result<(Exploration, Option<Capture<'_>>)> {
        if self.target == Some(Target::Asic) {
            let help =
                "give an FPGA as --target, such as ecp5, with --weights that suit your cells";
            return Err(Error::input("costs are estimated for FPGAs only", help));
        }
        let (given, stored) = (self.core.given(), self.sweep.stored_study::<Exploration>());
        let mut search = self.min_sqnr.and_then(|db| Search::new(db, self.criteria(None), &given));
        if search.is_some() && stored.as_ref().is_some_and(|stored| stored.search.is_none()) {
            let note = "the results file holds a sweep, so the answer is one of its points; \
                        a search needs a new file, and may find a cheaper core";
            tell("note", note);
            search = None;
        }
        let space = Space::new(self.core.base()?, &given, self.levels()?, search.is_some())?;
        // A file has its own limit, and a stored sweep must keep opening.
        if let (Some(frames), None, None) = (self.frames, &self.input, &stored) {
            space.points()?.try_for_each(|point| {
                sweep::check_frames("frames", frames.into(), point?.0.size, MOST_SAMPLES)
            })?;
        }
        let frames = self.frames.map(|frames| frames as usize);
        let (capture, stimulus) = match &self.input {
            Some(path) => {
                let core = space.point(0)?.0;
                let is_searched = search.as_ref().is_some_and(|search| search.chooses("width"));
                let is_fixed = !is_searched && space.axis("width").is_none();
                let stored = stored.as_ref().map(|stored| &stored.stimulus);
                let width = match self.input_width {
                    Some(width) => CodeWidth::Given(width),
                    None if is_fixed => CodeWidth::OfCore(core.width),
                    None => CodeWidth::assume(path, &self.reading.options, &core, stored),
                };
                let (capture, stimulus) = Capture::read(path, &self.reading, &core, width, frames)?;
                (Some(capture), stimulus)
            }
            None => (None, Stimulus::new(self.signal, self.seed.unwrap_or(1), frames)),
        };
        let target = self.target.map_or_else(|| target_of_devices(&space), Ok)?;
        space.devices()?.into_iter().try_for_each(|device| target.check_takes(device))?;
        Ok((Exploration { space, stimulus, target, search }, capture))
    }

    /// Empty for a file at its own level.
    fn levels(&self) -> Result<Vec<f64>> {
        let levels = match &self.level {
            Some(text) => sweep::numbers("level", text, 1000)?,
            None if self.input.is_some() => Vec::new(),
            None => vec![DEFAULT_LEVEL_DBFS],
        };
        match levels.iter().find(|level| !(-200.0..=40.0).contains(*level)) {
            Some(level) => Err(Error::input(
                format!("--level cannot be {level:?}"),
                "--level is from -200 to 40 dBFS",
            )),
            None => Ok(levels),
        }
    }

    /// For each point, what synthesis measured, if `--synth` covers it.
    fn synthesise(
        &self,
        exploration: &Exploration,
        points: &[Point],
        picks: &[Pick],
    ) -> Result<Vec<Option<synth::Report>>> {
        let settings = synth::Settings {
            target: exploration.target,
            seeds: 1..2,
            simulate: false,
            liberty: None,
            route: true,
            logs: None,
            timeout: Duration::from_secs(14400),
        };
        // The rest of a search's front misses the target.
        let is_covered = |point: &&Point| match exploration.search {
            _ if !self.synth => false,
            Some(_) => picks
                .iter()
                .any(|pick| pick.answer.meets_target && std::ptr::eq(pick.answer.point, *point)),
            None => point.on_front,
        };
        let (total, mut started) = (points.iter().filter(is_covered).count(), 0);
        let measure = |point: &Point| {
            if !is_covered(&point) {
                return Ok(None);
            }
            started += 1;
            tell("note", format!("synthesising core {started} of {total}"));
            let plan = Plan::new(&point.config);
            match synth::synthesise(&plan, &Sources::of(&plan), &settings, &|_| ()) {
                Err(misfit) if misfit.kind() == crate::ErrorKind::Check => {
                    tell("warning", misfit);
                    Ok(None)
                }
                measured => {
                    let (report, _) = measured?;
                    report.warnings.iter().for_each(|warning| tell("warning", warning));
                    Ok(Some(report))
                }
            }
        };
        points.iter().map(measure).collect()
    }
}
