//! Takes a core through the tools of a target, in order.

use clap::ValueEnum;

use super::flow::{Flow, Settings, YOSYS};
use super::report::Report;
use super::target::Target;
use super::{asic, logs, place, simulation};
use crate::device::synthesis::Chip;
use crate::error::{Error, Result};
use crate::folder::scratch::Scratch;
use crate::plan::Plan;
use crate::tool::sources::Sources;
use crate::verilog::outline::Outline;

/// Measures a core, and gives its netlist if that is to be simulated. `progress` is called with the
/// title of each tool as it starts.
pub(crate) fn synthesise(
    plan: &Plan,
    sources: &Sources,
    settings: &Settings,
    progress: &dyn Fn(&str),
) -> Result<(Report, Option<Sources>)> {
    let target = settings.target;
    check(plan, settings)?;
    let chip = target.chip().filter(|_| settings.route);
    let liberty = asic::read_liberty(settings)?;
    let timer = (target == Target::Asic && settings.route).then_some(asic::OPENSTA);
    for tool in [Some(YOSYS), chip.map(place::nextpnr), timer].iter().flatten() {
        tool.find()?;
    }
    let folder = Scratch::new()?;
    let logs = settings.logs.clone().unwrap_or_else(|| folder.path().join("logs"));
    logs::prepare(&logs)?;

    let report = Report::new(plan.config().top(), target, settings.logs.clone());
    let core = Outline::new(plan);
    let mut flow = Flow { core, sources, settings, folder, logs, last_log: None, progress, report };
    match run_tools(&mut flow, chip, liberty.as_deref()) {
        Ok(netlist) => Ok((flow.report, netlist)),
        Err(error) => Err(flow.explain(error)),
    }
}

fn run_tools(
    flow: &mut Flow,
    chip: Option<&Chip>,
    liberty: Option<&[u8]>,
) -> Result<Option<Sources>> {
    let Settings { target, simulate, .. } = *flow.settings;
    if let Some(liberty) = liberty {
        asic::measure(flow, liberty)?;
    } else {
        let mut finish = Vec::new();
        finish.extend(chip.and_then(|chip| place::unconnect_data_ports(flow, chip)));
        let tidying = target.synthesis().into_iter().flat_map(|synthesis| synthesis.finish);
        finish.extend(tidying.map(|&command| command.to_owned()));
        flow.yosys(&[], &finish)?;
        flow.report.count_resources();
    }
    let report = &flow.report;
    let warnings = [yosys_warning(report), uncounted_warning(report), ram_warning(report)];
    flow.report.warnings.extend(warnings.into_iter().flatten());
    let netlist = || simulation::sources(flow.result_of(YOSYS, "simulation.v")?, &flow.report);
    let netlist = simulate.then(netlist).transpose()?;
    if let Some(chip) = chip {
        place::place_and_route(flow, chip)?;
    }
    Ok(netlist)
}

fn check(plan: &Plan, settings: &Settings) -> Result<()> {
    settings.target.check_takes(plan.config().device)?;
    if settings.seeds.len() > 1 && !(settings.route && settings.target.chip().is_some()) {
        let placed = Target::value_variants().iter().filter(|target| target.is_placed());
        let placed: Vec<&str> = placed.map(|target| target.name()).collect();
        return Err(Error::input(
            "--seeds repeats placing and routing, but this run does neither",
            format!(
                "leave out --seeds, or use --target {} without --no-route",
                placed.join(" or ")
            ),
        ));
    }
    Ok(())
}

fn yosys_warning(report: &Report) -> Option<String> {
    let version = report.tools.get(YOSYS.title)?.split_whitespace().nth(1)?;
    let (faulty, fault) = report.target.synthesis()?.faulty_yosys?;
    (version.split('+').next() == Some(faulty)).then(|| {
        format!(
            "Yosys {faulty} {fault}. Do not build on this one: `{}` gives a current Yosys",
            YOSYS.install
        )
    })
}

fn uncounted_warning(report: &Report) -> Option<String> {
    let reason = match report.target {
        Target::Asic => "for which the cell library has no area; add their cells to --liberty",
        _ => "which are no LUTs, flip-flops, DSP blocks or block RAMs that fwft knows",
    };
    let cells = &report.uncounted_cells;
    (!cells.is_empty()).then(|| format!("the figures leave out {cells}, {reason}"))
}

fn ram_warning(report: &Report) -> Option<String> {
    let remedy = match report.target {
        Target::Asic => format!(
            "Yosys has no RAM compiler: replace {}_ram with your macro, or give --memory registers \
             if flip-flops are meant",
            report.top
        ),
        _ => "Yosys does that where a RAM is small, or the chip has no RAM of the kind that \
              --memory asks for"
            .to_owned(),
    };
    let bits = report.ram_bits_in_flip_flops;
    (bits > 0).then(|| format!("{bits} bits of RAM have become flip-flops. {remedy}"))
}
