//! What an exploration found, and its verdict in words.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::capture::Feed;
use super::reading::option_words;
use crate::error::Error;
use crate::tool::cli::console::shell_words;
use crate::tool::explore::{self, Answer, Criteria, Exploration, Point, Sqnr, Task};
use crate::tool::synth;

/// These buy speed, which the cost leaves out, so a sweep of one has a remark for each value.
const SPEED_OPTIONS: [&str; 6] =
    ["pipeline", "lanes", "architecture", "butterfly", "buffers", "clocks-per-sample"];
/// What `--clocks-per-sample` picks for each point.
const PICKED_OPTIONS: [&str; 4] = ["architecture", "butterfly", "buffers", "lanes"];

pub(super) struct Findings<'a> {
    pub exploration: &'a Exploration,
    pub tasks: &'a [Task],
    pub points: &'a [Point],
    /// For each point, what synthesis measured, if it ran.
    pub synthesised: Vec<Option<synth::Report>>,
    pub criteria: Criteria,
    pub min_sqnr_db: Option<f64>,
    /// One for each task if there is a target, and otherwise none.
    pub picks: Vec<Pick<'a>>,
}

/// The answer for one task, and how to build on it.
pub(super) struct Pick<'a> {
    pub answer: Answer<'a>,
    pub config_file: Option<PathBuf>,
    pub feed: Option<Feed>,
}

impl Pick<'_> {
    /// The commands that generate the core from its config file, and verify it on the input.
    pub fn commands(&self) -> Vec<String> {
        let Some(file) = self.config_file.as_ref().filter(|file| !file.starts_with("/dev")) else {
            return Vec::new();
        };
        let mut folder = file.with_extension("").to_string_lossy().into_owned();
        if file.extension().is_none() || Path::new(&folder).is_file() {
            folder += "_core";
        }
        if folder.starts_with('-') {
            folder.insert_str(0, "./");
        }
        let config = shell_words(option_words("config", &file.to_string_lossy()));
        let input = self.feed.iter().flat_map(|feed| &feed.words);
        vec![
            format!("fwft generate {config} -o {}", shell_words([&folder])),
            format!("fwft verify {}", shell_words([&folder].into_iter().chain(input))),
        ]
    }
}

/// What tells a task from the others: its size, its transform and its level, where they vary.
pub(super) fn distinction(task: Task, tasks: &[Task]) -> [Option<String>; 3] {
    let varies = |differs: &dyn Fn(&Task) -> bool| tasks.iter().any(differs);
    let level = task.level_dbfs.filter(|_| varies(&|other| other.level_dbfs != task.level_dbfs));
    [
        varies(&|other| other.size != task.size).then(|| task.size.to_string()),
        varies(&|other| other.transform != task.transform).then(|| task.transform.to_string()),
        level.map(|level| level.to_string()),
    ]
}

pub(super) fn decibels(value: Option<f64>) -> String {
    format!("{:.1}", value.unwrap_or(f64::INFINITY))
}

pub(super) fn value_of(point: &Point, option: &str) -> String {
    let entry = point.config.entries().into_iter().find(|(key, _)| *key == option);
    entry.map(|(_, value)| value.to_string()).unwrap_or_default()
}

pub(super) fn resources(point: &Point) -> String {
    let plural = if point.cost.dsps == 1 { "" } else { "s" };
    format!("{} LUTs and {} DSP block{plural}", point.cost.luts, point.cost.dsps)
}

fn describe(point: &Point) -> String {
    format!(
        "{}, a cost of {:.0}, and {:.2} dB: {}",
        resources(point).replace(" and", ","),
        point.total_cost,
        point.sqnr_db,
        shell_words(point.config.arguments())
    )
}

/// Such as `256-point fwft at -18 dBFS`.
pub(super) fn task_name(task: Task) -> String {
    let level = task.level_dbfs.map_or(String::new(), |level| format!(" at {level} dBFS"));
    format!("{}-point {}{level}", task.size, task.transform)
}

impl Findings<'_> {
    pub fn points_of(&self, task: Task) -> impl Iterator<Item = &Point> + Clone {
        self.points.iter().filter(move |point| point.task == task)
    }

    /// The verdict for each task, each followed by what it would hide on its own.
    pub fn verdicts(&self) -> Vec<String> {
        let Some(target) = self.min_sqnr_db else {
            let verdict = |&task: &Task| {
                let point = explore::most_accurate(self.points_of(task));
                format!("the most accurate {} has {}", task_name(task), describe(point))
            };
            return self.tasks.iter().map(verdict).collect();
        };
        let lines = |pick: &Pick| {
            [vec![verdict(pick.answer, target)], self.remarks(pick.answer, target)].concat()
        };
        self.picks.iter().flat_map(lines).collect()
    }

    fn remarks(&self, Answer { point, meets_target }: Answer, target: f64) -> Vec<String> {
        let mut remarks = Vec::new();
        if !meets_target {
            return remarks;
        }
        if point.accuracy.overflow_share > 0.0 {
            let percent = 100.0 * point.accuracy.overflow_share;
            remarks.push(format!("that core overflows in {percent:.1}% of the frames"));
        }
        let with_input = point.accuracy.sqnr(Sqnr::WithInput);
        if with_input < target {
            remarks
                .push(format!("with its input's rounding and clipping it has {with_input:.1} dB"));
        }
        for axis in SPEED_OPTIONS.iter().filter_map(|option| self.exploration.space.axis(option)) {
            let option = &axis.option;
            let mut seen = HashSet::from([value_of(point, option)]);
            let values = self.points_of(point.task).map(|other| value_of(other, option));
            for value in values.filter(|value| seen.insert(value.clone())) {
                let alike =
                    self.points_of(point.task).filter(|other| value_of(other, option) == value);
                let answer = verdict(Answer::among(alike, target), target);
                remarks.push(format!("with --{option} {value}, {answer}"));
            }
        }
        remarks
    }

    /// The cheapest answer that meets the target, or else the most accurate one.
    pub fn overall_pick(&self) -> Option<&Pick<'_>> {
        let answers = self.picks.iter().map(|pick| pick.answer.point);
        let overall = Answer::among(answers, self.min_sqnr_db?).point;
        self.picks.iter().find(|pick| std::ptr::eq(pick.answer.point, overall))
    }

    /// The options that the table has columns for.
    pub fn varied_options(&self) -> Vec<&str> {
        let mut options: Vec<&str> = self.exploration.varied_options().collect();
        for option in PICKED_OPTIONS {
            let first = self.points.first().map(|point| value_of(point, option));
            let differs = |point| Some(value_of(point, option)) != first;
            if !options.contains(&option) && self.points.iter().any(differs) {
                options.push(option);
            }
        }
        options
    }

    pub fn summary(&self) -> String {
        let (count, label) = (self.points.len(), self.criteria.sqnr.label());
        let on_front = self.points.iter().filter(|point| point.on_front).count();
        let how = if self.exploration.search.is_some() { "search" } else { "sweep" };
        let has_settings = self.points.iter().any(|point| point.config.run_time.any());
        let frames = if has_settings { " with the settings after reset" } else { "" };
        format!(
            "the Pareto front of cost and {label} has {on_front} of the {count} points that the {how} \
             measured{frames}; costs are estimates for {}, at {}",
            self.exploration.target.name(),
            self.criteria.weights
        )
    }

    /// The error for the first task whose target no core meets.
    pub fn failure(&self) -> Option<Error> {
        let target = self.min_sqnr_db?;
        let missed = self.picks.iter().find(|pick| !pick.answer.meets_target)?.answer;
        let (accuracy, search) = (missed.point.accuracy, self.exploration.search.as_ref());
        let input_is_the_limit = accuracy.sqnr(Sqnr::Core) >= target;
        let help = if input_is_the_limit && missed.point.config.width == 32 {
            "its input clips, or is too small for any width: change --level or --scale"
        } else if input_is_the_limit {
            "rounding or clipping at its input is the limit: allow a larger --width, or change \
             --level; --sqnr core leaves the input out"
        } else if accuracy.overflow_share > 0.0 {
            "that core overflows: give more --guard-bits, or a lower --level"
        } else if search.is_some() {
            "leave out the flags that fix word lengths, raise --level, or ask for less"
        } else {
            "sweep wider words, give no list or range so that they are searched, or ask for less"
        };
        Some(Error::check(verdict(missed, target), help))
    }
}

fn verdict(Answer { point, meets_target }: Answer, target: f64) -> String {
    let (name, core) = (task_name(point.task), describe(point));
    if meets_target {
        format!("for {target} dB, the cheapest {name} has {core}")
    } else {
        format!("no {name} reaches {target} dB; the nearest has {core}")
    }
}
