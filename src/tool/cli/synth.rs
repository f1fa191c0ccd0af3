//! `fwft synth`

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::console::{self, no_effect, print, print_json, row, table, tell};
use super::core_args::CoreArguments;
use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::tool::cosim::{self, Extras, SimulatorKind};
use crate::tool::sources::Sources;
use crate::tool::synth::{self, Report, Settings, Target};

/// Measure a core's area and clock rate with Yosys, nextpnr and OpenSTA
#[derive(clap::Args)]
#[command(after_help = "Examples:
  fwft synth -n 1024 --device ecp5 --seeds 5
  fwft synth -n 64 --device xc7 --verify
  fwft synth -n 64 --memory registers --target asic --liberty cells.lib")]
pub(super) struct Arguments {
    /// A generated folder, to measure its Verilog as it now stands, in place of a core's options
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// The device or technology to synthesise for [default: the core's --device, or ecp5]
    #[arg(long, value_enum)]
    target: Option<Target>,
    /// The cell library of the asic target
    #[arg(long, value_name = "FILE")]
    liberty: Option<PathBuf>,
    /// Seeds the placer [default: 1]
    #[arg(long, value_parser = clap::value_parser!(u32).range(..1 << 31))]
    seed: Option<u32>,
    /// Place and route with this many seeds, from --seed on, and report the median clock rate
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    seeds: u32,
    /// Also run the synthesised netlist against the models, as `verify` does the Verilog
    #[arg(long)]
    verify: bool,
    /// Stop after Yosys: quicker, but with no clock rate and slightly fewer LUTs
    #[arg(long)]
    no_route: bool,
    /// Keep the tools' scripts and logs here [default: ./NAME-TARGET-logs]
    #[arg(long, value_name = "DIR")]
    logs: Option<PathBuf>,
    /// Give up on a tool after this long
    #[arg(long, value_name = "SECONDS", value_parser = console::seconds, default_value = "14400")]
    timeout: Duration,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArguments,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        let (plan, sources) = self.core.with_folder(self.folder).plan_and_sources()?;
        let target = self.target.or(Target::of(plan.config().device)).unwrap_or_default();
        if self.no_route && !target.has_clock_rate() {
            no_effect("no-route", &format!("--target {} stops after Yosys anyway", target.name()));
        }
        if self.seed.is_some() && (self.no_route || !target.is_placed()) {
            no_effect("seed", "this run places nothing");
        }
        let seed = self.seed.unwrap_or(1);
        let logs = self.logs.unwrap_or_else(|| target.log_folder(&plan.config().top()));
        let settings = Settings {
            target,
            seeds: seed..seed + self.seeds,
            simulate: self.verify,
            liberty: self.liberty,
            route: !self.no_route,
            logs: Some(logs.clone()),
            timeout: self.timeout,
        };
        let bar = console::progress("{spinner} {msg} {elapsed}", None);
        let progress = |tool: &str| match bar.is_hidden() {
            true => tell("note", format!("running {tool}")),
            false => bar.set_message(format!("running {tool}")),
        };
        let (report, netlist) = synth::synthesise(&plan, &sources, &settings, &progress)?;
        report.warnings.iter().for_each(|warning| bar.suspend(|| tell("warning", warning)));
        let verify = |netlist: Sources| {
            progress("the netlist in Verilator");
            verify_netlist(&plan, &netlist, self.timeout, &logs.join(synth::SIMULATOR_LOG))
        };
        let verification = netlist.map(verify).transpose()?;
        bar.finish_and_clear();
        if report.data_ports_unconnected {
            tell("note", "the chip has too few pins, so the data ports were left unconnected");
        }
        let outcome = Outcome { report, verification };
        if self.json { print_json(&outcome) } else { print(summary(&outcome)) }?;
        let mut checks = outcome.verification.iter().flat_map(|verification| &verification.checks);
        match checks.find(|check| !check.passed) {
            None => Ok(()),
            Some(check) => Err(Error::check(
                format!("the netlist failed the {} check: {}", check.name, check.detail),
                "do not build on this netlist. If `fwft verify` passes the same core, synthesis \
                 changed it: try a current Yosys",
            )),
        }
    }
}

/// The keys of `--json`.
#[derive(serde::Serialize)]
struct Outcome {
    #[serde(flatten)]
    report: Report,
    /// Null without `--verify`.
    verification: Option<cosim::Report>,
}

fn verify_netlist(
    plan: &Plan,
    netlist: &Sources,
    timeout: Duration,
    log: &Path,
) -> Result<cosim::Report> {
    let settings = cosim::Settings {
        simulator: SimulatorKind::Verilator,
        seed: 1,
        trace: None,
        coverage: None,
        timeout: Some(timeout),
        build_log: Some(log.to_owned()),
        is_short_run: cosim::is_short_run(plan),
    };
    let user_frames = &mut std::iter::empty();
    let extras = Extras { user_frames, soak_samples: 0, min_sqnr_db: None, progress: &|| () };
    cosim::verify(plan, netlist, &settings, extras).map_err(|error| match log.exists() {
        true => {
            let help = format!("{}; the build's whole log is {}", error.help(), log.display());
            error.with_help(help)
        }
        false => error,
    })
}

fn summary(Outcome { report, verification }: &Outcome) -> String {
    let mut rows = vec![row!["core", format!("{} on {}", report.top, report.device)]];
    let counts = [
        ("LUTs", report.luts),
        ("flip-flops", Some(report.flip_flops)),
        ("DSP blocks", report.dsps),
        ("block RAMs", report.block_rams),
        ("latches", report.latches),
    ];
    rows.extend(counts.iter().filter_map(|&(name, count)| Some(row![name, count?])));
    rows.extend(report.area.map(|area| row!["cell area", area]));
    let uncounted = &report.uncounted_cells;
    rows.extend((!uncounted.is_empty()).then(|| row!["not counted", uncounted]));
    let rates: Vec<_> = report.seeds.iter().map(|run| format!("{:.1}", run.fmax_mhz)).collect();
    let median = if rates.len() > 1 {
        format!(", the median of {}", rates.join(", "))
    } else {
        String::new()
    };
    rows.extend(report.fmax_mhz.map(|fmax| row!["clock rate", format!("{fmax:.1} MHz{median}")]));
    rows.extend((!report.untimed.is_empty()).then(|| row!["not timed", report.untimed.join("; ")]));
    if let Some(path) = &report.critical_path {
        let routing = path.routing_ns.map_or(String::new(), |ns| format!(", {ns} of it routing"));
        rows.push(row!["critical path", format!("{} ns{routing}", path.delay_ns)]);
        rows.extend([row!["  from", path.from], row!["  to", path.to]]);
    }
    rows.extend(report.seed.map(|seed| row!["seed", seed]));
    rows.extend(verification.iter().map(|cosim::Report { passed, frames, clocks, .. }| {
        let verdict = if *passed { "matches" } else { "DIFFERS from" };
        row!["netlist", format!("{verdict} the models, in {frames} frames and {clocks} clocks")]
    }));
    rows.extend(report.tools.iter().map(|(tool, version)| row![tool, version]));
    rows.extend(report.logs.iter().map(|logs| row!["logs", logs.display()]));
    table(&rows)
}
