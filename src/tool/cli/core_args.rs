//! The core that a command works on: flags, a config file, or a generated folder.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::console::{no_effect, shell_words, tell};
use super::settings::{ScheduleArgument, read_settings};
use crate::config::architecture::SMALLEST_RUN_TIME_SIZE;
use crate::config::value::Declaration;
use crate::config::{Config, Options};
use crate::error::{Error, Result};
use crate::folder::options_in;
use crate::plan::core::Schedule;
use crate::plan::rate::resolve_for;
use crate::plan::{Plan, SteadyRate, resolve};
use crate::tool::no_effect::why_no_effect;
use crate::tool::sources::Sources;

#[derive(Clone, Debug)]
pub(super) struct CoreArguments {
    pub config: Option<PathBuf>,
    folder: Option<PathBuf>,
    /// The file of the schedule that the core must keep up with.
    schedule: Option<PathBuf>,
    /// Values stay text here, so that flags and config files share one parser and its messages.
    flags: Vec<(&'static str, String)>,
}

/// The flag that turns an on/off option off, whatever the config file says.
fn negation(option: &Declaration) -> String {
    format!("no-{}", option.key)
}

/// The flags of one option.
fn flags(option: &Declaration) -> Vec<Arg> {
    let flag = Arg::new(option.key).long(option.key).short(option.short);
    let help = option.help();
    let Some(value_name) = option.value_name else {
        let off = Arg::new(negation(option)).long(negation(option)).action(ArgAction::SetTrue);
        return vec![
            flag.help(help).action(ArgAction::SetTrue).overrides_with(negation(option)),
            off.help(format!("Turn --{} off, whatever the config file says", option.key)),
        ];
    };
    vec![flag.help(help).value_name(value_name).allow_negative_numbers(true)]
}

/// Says what `--clocks-per-sample` has picked, and how well it keeps up.
fn report_choice(plan: &Plan) {
    let (rate, flags) = (SteadyRate::new(plan), plan.architecture_flags());
    let SteadyRate { least_clocks_per_sample: least, clocks_per_sample, slack_percent, .. } = rate;
    let picked = format!("for {clocks_per_sample} clocks per sample, picked {flags}, which");
    let needs = format!("needs {least} clocks per sample{}", rate_condition(plan));
    let Some(depth) = rate.fifo_depth else {
        tell("note", format!("{picked} keeps up with frames of {} points", plan.config().size));
        return tell(
            "warning",
            format!(
                "no FIFO is enough for a source that cannot wait: the core {needs}, the slowest \
                 being {}; give your own schedule with --settings",
                rate.slowest_frames(plan)
            ),
        );
    };
    let fifo = match depth {
        0 => String::new(),
        _ => format!("; a source that cannot wait needs a FIFO of {depth} samples"),
    };
    tell("note", format!("{picked} {needs} and so has {slack_percent}% slack{fifo}"));
    if plan.config().clocks_per_sample.is_none() {
        tell("note", "the core's config leaves that rate out, as it holds only for this schedule");
    }
}

/// A generated config stores what its rate picked. A new rate picks again.
fn reopen_choice(options: &mut Options) {
    if options.clocks_per_sample.is_some() && options.architecture.is_some() {
        (options.architecture, options.butterfly, options.buffers) = (None, None, None);
        if options.clocks_per_sample < Some(1.0) {
            options.lanes = 1;
        }
    }
}

/// Says so if a fixed prefix rules out some values of the settings that are taken at run time.
fn unreachable_settings(config: &Config) -> Option<String> {
    let (run_time, prefix) = (config.run_time, config.cyclic_prefix);
    let too_short = (run_time.size && prefix >= SMALLEST_RUN_TIME_SIZE)
        .then(|| format!("{prefix} points or fewer"));
    let frames =
        Vec::from_iter(too_short.into_iter().chain(run_time.transform.then(|| "wht".into())));
    (prefix > 0 && !run_time.prefix && !frames.is_empty()).then(|| {
        format!(
            "with its fixed prefix of {prefix}, this core refuses frames of {}; add prefix to \
             --run-time if you need them",
            frames.join(", and of ")
        )
    })
}

impl clap::Args for CoreArguments {
    fn augment_args(command: Command) -> Command {
        let config = Arg::new("config")
            .long("config")
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .help("Read the core's options from a TOML file; flags override it");
        let command = command.next_help_heading("Core").allow_negative_numbers(true);
        command.arg(config).args(Options::DECLARATIONS.iter().flat_map(flags))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for CoreArguments {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |option: &Declaration| {
            let text = match option.value_name {
                Some(_) => matches.get_one::<String>(option.key)?.as_str(),
                None if matches.get_flag(option.key) => "true",
                None => matches.get_flag(&negation(option)).then_some("false")?,
            };
            Some((option.key, text.to_owned()))
        };
        Ok(Self {
            config: matches.get_one("config").cloned(),
            folder: None,
            schedule: None,
            flags: Options::DECLARATIONS.iter().filter_map(given).collect(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl CoreArguments {
    /// With the generated folder that the command line names in place of a config file, if any.
    pub fn with_folder(self, folder: Option<PathBuf>) -> Self {
        Self { folder, ..self }
    }

    pub fn with_schedule(self, schedule: ScheduleArgument) -> Self {
        Self { schedule: schedule.path, ..self }
    }

    /// The options given as flags, under their long names.
    pub fn given(&self) -> Vec<(&'static str, &str)> {
        self.flags.iter().map(|(key, text)| (*key, text.as_str())).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.config.is_none() && self.folder.is_none() && self.flags.is_empty()
    }

    /// The files that describe the core, which no output may overwrite.
    pub fn files(&self) -> Vec<PathBuf> {
        let in_folder = self.folder.iter().flat_map(|folder| Sources::paths_in(folder));
        self.config.iter().cloned().chain(in_folder).collect()
    }

    /// The options of the folder or the config file, or else the defaults, before any flag.
    pub fn base(&self) -> Result<Options> {
        let options = match (&self.folder, &self.config) {
            (Some(_), Some(_)) => return Err(self.refuse_beside_folder("config")),
            (Some(folder), None) => options_in(folder)?,
            (None, Some(file)) => Options::from_file(file)?,
            (None, None) => Options::new(0),
        };
        if options.size == 0 && self.flags.iter().all(|(key, _)| *key != "size") {
            return Err(Error::input(
                "the core has no size",
                "give -n with a power of two from 4 to 65536, --config with a file that has \
                 `size`, or a folder that `fwft generate` wrote",
            ));
        }
        Ok(options)
    }

    /// For a command that makes a new core: flags override a folder as they do a config file.
    pub fn new_plan(&self) -> Result<Plan> {
        let plan = self.resolved()?;
        unreachable_settings(plan.config()).inspect(|warning| tell("warning", warning));
        let is_folder_as_it_is =
            self.folder.is_some() && self.flags.is_empty() && self.schedule.is_none();
        if plan.clocks_per_sample().is_some() && !is_folder_as_it_is {
            report_choice(&plan);
        }
        self.note_ignored(std::iter::once(plan.config()));
        Ok(plan)
    }

    /// Names each option that was asked for, but has no effect on any of these cores.
    pub fn note_ignored<'a>(&self, configs: impl Iterator<Item = &'a Config> + Clone) {
        // A folder's options had their notes when it was generated.
        let in_file = self.config.as_ref().and_then(|_| self.base().ok());
        let in_file = in_file.map(|options| options.changed()).unwrap_or_default();
        for Declaration { key, .. } in Options::DECLARATIONS {
            let is_asked = self.flags.iter().any(|(given, _)| given == key)
                || in_file.iter().any(|(changed, _)| changed == key);
            let mut reasons = configs.clone().map(|config| why_no_effect(config, key));
            if is_asked
                && let Some(Some(reason)) = reasons.next()
                && reasons.all(|other| other.is_some())
            {
                no_effect(key, reason);
            }
        }
    }

    /// Like [`Self::new_plan`], but prints no note.
    pub fn resolved(&self) -> Result<Plan> {
        let mut options = self.base()?;
        if self.flags.iter().any(|(key, _)| *key == "clocks-per-sample") {
            reopen_choice(&mut options);
        }
        self.flags.iter().try_for_each(|(key, text)| options.set(key, text))?;
        let plan = self.resolve(&options)?.map_err(|error| match &self.folder {
            Some(folder) if self.flags.is_empty() => error.within(folder.display()),
            _ if self.could_pick_again(&options) => Error::input(
                error,
                "the config stores the architecture that its rate picked; give --clocks-per-sample \
                 to pick again",
            ),
            _ => error,
        })?;
        let config = plan.config();
        // In `Options`, one lane is the default and so is left open. As a flag it is meant.
        if config.lanes != options.lanes && self.flags.iter().any(|(key, _)| *key == "lanes") {
            return Err(Error::input(
                format!(
                    "--lanes 1 cannot keep up with that --clocks-per-sample, which takes {} lanes",
                    config.lanes
                ),
                "leave out --lanes, or allow at least 1 clock per sample",
            ));
        }
        Ok(plan)
    }

    /// The outer error is the schedule's, and the inner one the options'.
    fn resolve(&self, options: &Options) -> Result<Result<Plan>> {
        let (Some(path), Ok(given)) = (&self.schedule, Config::new(options)) else {
            return Ok(resolve(options).map(|config| Plan::new(&config)));
        };
        Ok(resolve_for(&given, Some(read_settings(path, &given)?.rows())))
    }

    /// Whether only a stored choice, and no flag, keeps these options from their rate.
    fn could_pick_again(&self, options: &Options) -> bool {
        let mut open = options.clone();
        reopen_choice(&mut open);
        self.flags.iter().all(|(key, text)| open.set(key, text).is_ok())
            && matches!(self.resolve(&open), Ok(Ok(_)))
    }

    /// For a command that reports on a core: a folder's core is taken as it is.
    pub fn plan(&self) -> Result<Plan> {
        if let (Some(_), Some((key, _))) = (&self.folder, self.flags.first()) {
            return Err(self.refuse_beside_folder(key));
        }
        let (Some(_), Some(path)) = (&self.folder, &self.schedule) else { return self.new_plan() };
        // This core is already picked, so a schedule that it cannot keep up with is a finding.
        let plan = Self { schedule: None, ..self.clone() }.new_plan()?;
        let frames = read_settings(path, plan.config())?.rows().to_vec();
        let schedule = Schedule { frames, clocks_per_sample: plan.config().clocks_per_sample };
        Ok(Plan { schedule: Some(schedule), ..plan })
    }

    /// The Verilog of that plan: as it stands in the folder, or else freshly generated.
    pub fn sources(&self, plan: &Plan) -> Result<Sources> {
        let Some(folder) = &self.folder else { return Ok(Sources::of(plan)) };
        let sources = Sources::read(folder, plan)?;
        if sources.has_unguarded_ecp5_multiplier() {
            let command = shell_words(["fwft", "generate", &folder.to_string_lossy()]);
            tell(
                "warning",
                format!(
                    "in a DSP block that it shares with another core, this core's multipliers can \
                     run on that core's clock enable, which no simulation shows; regenerate it \
                     with: {command}"
                ),
            );
        }
        Ok(sources)
    }

    pub fn plan_and_sources(&self) -> Result<(Plan, Sources)> {
        let plan = self.plan()?;
        let sources = self.sources(&plan)?;
        Ok((plan, sources))
    }

    fn refuse_beside_folder(&self, key: &str) -> Error {
        let folder = self.folder.clone().unwrap_or_default();
        Error::input(
            format!("--{key} cannot change the core that is already in {}", folder.display()),
            "give either a folder or a core's options",
        )
    }
}

/// What a plan's steady rate holds for, to follow a figure. Empty if every frame is alike.
pub(super) fn rate_condition(plan: &Plan) -> &'static str {
    match plan.schedule {
        Some(_) => " on that schedule",
        None if plan.config().run_time.any() => " in any order of settings",
        None => "",
    }
}
