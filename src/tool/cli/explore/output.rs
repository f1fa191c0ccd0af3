//! The findings as a table, CSV, JSON and a report.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::capture::Capture;
use super::findings::{Findings, Pick, decibels, resources, task_name, value_of};
use crate::error::Result;
use crate::tool::cli::console::{self, row, table};
use crate::tool::explore::{self, Exploration, Point, Sqnr};
use crate::tool::report::Report;
use crate::tool::synth;

/// The heading and unit of each column that every table has.
const COLUMNS: [(&str, &str); 13] = [
    ("SQNR with input", "dB"),
    ("of core", "dB"),
    ("±", "dB"),
    ("predicted", "dB"),
    ("loss", "dB"),
    ("peak", "LSBs"),
    ("bias", "LSBs"),
    ("overflow %", ""),
    ("LUTs", ""),
    ("FFs", ""),
    ("DSPs", ""),
    ("memory bits", ""),
    ("cost", ""),
];

/// What the report says of the table's columns.
const DEFINITIONS: [(&str, &str); 5] = [
    (
        "SQNR with input",
        "the bit-true model against the exact transform of the signal before it was rounded and clipped to the input width",
    ),
    (
        "of core, ±",
        "the same against the exact transform of the input codes, and the half width of its 95% interval",
    ),
    ("predicted", "the SQNR of the core according to the noise model"),
    ("loss", "against rounding the exact result once to the output format"),
    (
        "peak, bias",
        "the largest error, and the largest mean error at any position, in LSBs of each frame's output",
    ),
];

/// The cells under [`COLUMNS`].
fn cells(Point { accuracy, cost, total_cost, .. }: &Point) -> Vec<String> {
    row![
        decibels(accuracy.sqnr_with_input_db),
        decibels(accuracy.sqnr_db),
        accuracy.sqnr_interval_db.map_or("-".to_owned(), |half| format!("{half:.2}")),
        decibels(accuracy.predicted_sqnr_db),
        accuracy.loss_db.map_or("-".to_owned(), |loss| format!("{loss:.1}")),
        format!("{:.2}", accuracy.peak_error_lsb),
        format!("{:.2}", accuracy.worst_bias_lsb),
        format!("{:.1}", 100.0 * accuracy.overflow_share),
        cost.luts,
        cost.flip_flops,
        cost.dsps,
        cost.memory_bits,
        total_cost.round()
    ]
}

fn synthesis_cells(report: Option<&synth::Report>) -> [String; 4] {
    let figures = report.map_or([None; 4], |report| {
        [report.luts, Some(report.flip_flops), report.dsps, report.fmax_mhz.map(|fmax| fmax as u64)]
    });
    figures.map(|figure| figure.map_or("-".to_owned(), |figure| figure.to_string()))
}

fn record(point: &Point) -> Map<String, Value> {
    let options = point.config.entries().into_iter();
    let mut record: Map<String, Value> =
        options.map(|(key, value)| (key.replace('-', "_"), json!(value))).collect();
    let rest = [
        json!({ "level_dbfs": point.task.level_dbfs }),
        json!(point.accuracy),
        json!(point.cost),
        json!({ "cost": point.total_cost, "pareto": point.on_front }),
    ];
    record.extend(rest.iter().filter_map(Value::as_object).flat_map(Map::clone));
    record
}

fn answer_record(pick: &Pick) -> Value {
    let (point, meets_target) = (pick.answer.point, pick.answer.meets_target);
    json!({
        "size": point.task.size,
        "transform": point.task.transform.to_string(),
        "level_dbfs": point.task.level_dbfs,
        "best": meets_target.then(|| record(point)),
        "nearest": (!meets_target).then(|| record(point)),
        "config": pick.config_file.as_ref().map(|file| file.to_string_lossy()),
        "scale": pick.feed.as_ref().map(|feed| feed.scale),
        "commands": pick.commands(),
    })
}

impl Findings<'_> {
    fn has_synthesis(&self) -> bool {
        self.synthesised.iter().any(Option::is_some)
    }

    /// What any of the clock rates that synthesis measured does not cover.
    fn untimed(&self) -> Option<String> {
        let reports = self.synthesised.iter().flatten();
        let most = reports.map(|report| &report.untimed).max_by_key(|untimed| untimed.len())?;
        (!most.is_empty()).then(|| most.join(" and "))
    }

    /// The Pareto front of each task by rising cost, or else `all` points in their own order.
    fn rows(&self, all: bool, with_units: bool) -> Vec<Vec<String>> {
        let options = self.varied_options();
        let has_levels = self.exploration.space.levels_dbfs.len() > 1;
        let has_synthesis = self.has_synthesis();
        let heading = |name: &str, unit: &str| {
            if with_units && !unit.is_empty() { format!("{name}, {unit}") } else { name.to_owned() }
        };
        let unit_of = |option: &str| if option.ends_with("width") { "bits" } else { "" };
        let mut header: Vec<_> = options.iter().map(|name| heading(name, unit_of(name))).collect();
        header.extend(has_levels.then(|| "dBFS".to_owned()));
        header.extend(COLUMNS.map(|(name, unit)| heading(name, unit)));
        if has_synthesis {
            header.extend(row!["real LUTs", "real FFs", "real DSPs", "MHz"]);
        }
        header.extend(all.then(|| "front".to_owned()));

        let mut shown: Vec<_> = self.points.iter().zip(&self.synthesised).collect();
        if !all {
            shown.retain(|(point, _)| point.on_front);
            shown.sort_by(|(one, _), (other, _)| explore::by_cost(one, other));
            shown.sort_by_cached_key(|(point, _)| {
                self.tasks.iter().position(|&task| task == point.task)
            });
        }
        let row_of = |(point, report): (&Point, &Option<synth::Report>)| {
            let mut row: Vec<_> = options.iter().map(|option| value_of(point, option)).collect();
            row.extend(point.task.level_dbfs.filter(|_| has_levels).map(|level| level.to_string()));
            row.extend(cells(point));
            if has_synthesis {
                row.extend(synthesis_cells(report.as_ref()));
            }
            row.extend(all.then(|| if point.on_front { "*" } else { "" }.to_owned()));
            row
        };
        [header].into_iter().chain(shown.into_iter().map(row_of)).collect()
    }

    fn commands(&self) -> Vec<String> {
        self.picks.iter().flat_map(Pick::commands).collect()
    }

    pub fn text(&self, all: bool) -> String {
        let units = "SQNR and loss are in dB, and peak error and bias in output LSBs";
        let hint = if all { "" } else { "; --all lists every point" };
        let mut lines =
            vec![table(&self.rows(all, false)), format!("\n{units}{hint}"), self.summary()];
        lines.extend(self.untimed().map(|paths| format!("the clock rates leave out {paths}")));
        lines.extend(self.verdicts());
        let commands = self.commands();
        lines.extend((!commands.is_empty()).then(|| "\nto build and check it:".to_owned()));
        lines.extend(commands.iter().map(|command| format!("  {command}")));
        lines.join("\n")
    }

    fn records(&self) -> Vec<Map<String, Value>> {
        let keys: &[&str] = match self.has_synthesis() {
            true => &["luts", "flip_flops", "dsps", "block_rams", "fmax_mhz"],
            false => &[],
        };
        let with_synthesis = |(point, report): (&Point, &Option<synth::Report>)| {
            let (mut record, report) = (record(point), json!(report));
            record.extend(keys.iter().map(|key| (format!("synth_{key}"), report[key].clone())));
            record
        };
        self.points.iter().zip(&self.synthesised).map(with_synthesis).collect()
    }

    pub fn csv(&self) -> String {
        console::csv(&self.records())
    }

    pub fn json(&self) -> Value {
        let answers: Vec<Value> = self.picks.iter().map(answer_record).collect();
        let overall = self.overall_pick().map_or(Value::Null, answer_record);
        json!({
            "format_version": 1,
            "signal": self.exploration.stimulus.signal,
            "seed": self.exploration.stimulus.seed,
            "target": self.exploration.target,
            "weights": self.criteria.weights,
            "sqnr": self.criteria.sqnr,
            "min_sqnr_db": self.min_sqnr_db,
            "searched": self.exploration.search.as_ref().map(|search| &search.options),
            "best": overall["best"],
            "nearest": overall["nearest"],
            "scale": overall["scale"],
            "commands": self.commands(),
            "answers": answers,
            "points": self.records(),
        })
    }

    /// Its plots show the first task.
    pub fn report(&self, input: Option<&Capture>) -> Result<Report> {
        let Exploration { space, stimulus, search, target } = self.exploration;
        let (task, sqnr) = (self.tasks[0], self.criteria.sqnr);
        let pick = self.picks.first().map(|pick| pick.answer);
        let focus =
            pick.map_or_else(|| explore::most_accurate(self.points_of(task)), |pick| pick.point);
        let outcome = match self.min_sqnr_db {
            Some(least) if focus.sqnr_db < least => format!(", short of {least} dB"),
            _ => String::new(),
        };
        let mut findings = self.verdicts();
        if self.tasks.len() > 1 {
            findings.push(format!("the heading and the plots show the {}", task_name(task)));
        }
        findings.push(self.summary());

        let generated = || {
            let name = json!(stimulus.signal);
            format!("{}, seed {}", name.as_str().unwrap_or_default(), stimulus.seed)
        };
        let mut settings = vec![(
            "signal",
            input.map_or_else(generated, |input| input.path.display().to_string()),
        )];
        let ranges =
            space.axes.iter().map(|axis| format!("{}: {}", axis.option, axis.values.join(", ")));
        settings.push(("swept", ranges.collect::<Vec<_>>().join("; ")));
        settings.extend(search.as_ref().map(|search| ("searched", search.options.join(", "))));
        settings.retain(|(_, value)| !value.is_empty());
        settings.extend(self.untimed().map(|paths| ("MHz", format!("leaves out {paths}"))));
        settings.extend(DEFINITIONS.map(|(name, meaning)| (name, meaning.to_owned())));
        let of_input = input.into_iter().flat_map(|input| &input.warnings);
        let of_synthesis: BTreeSet<_> =
            self.synthesised.iter().flatten().flat_map(|report| &report.warnings).collect();
        Ok(Report {
            title: format!(
                "{} on {}: about {} for {:.1} dB{}{outcome}",
                focus.config.top(),
                target.name(),
                resources(focus),
                focus.sqnr_db,
                if sqnr == Sqnr::Core { " in the core alone" } else { "" },
            ),
            warnings: of_input.chain(of_synthesis).cloned().collect(),
            findings: findings.iter().map(|finding| console::sentence(finding)).collect(),
            commands: self.commands(),
            made_by: console::command_line(),
            figures: explore::figures(
                self.exploration,
                self.points,
                focus,
                sqnr,
                self.min_sqnr_db,
            )?,
            table_title: "The Pareto front",
            table: self.rows(false, true),
            settings,
        })
    }
}
