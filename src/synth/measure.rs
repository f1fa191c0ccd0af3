//! Takes a core through the tools of a target, in order.

use std::fs;

use super::flow::{Flow, Settings, YOSYS};
use super::report::Report;
use super::target::Target;
use super::{asic, place, simulation};
use crate::error::{Error, FileContext, Result};
use crate::plan::Plan;
use crate::tools::Scratch;
use crate::verilog::{Outline, Sources};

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
    for tool in [Some(YOSYS), chip.map(|chip| chip.tool), timer].iter().flatten() {
        tool.find()?;
    }
    if let Some(logs) = &settings.logs {
        fs::create_dir_all(logs).on_file("create", logs)?;
        // If this run stops early, the previous run's logs must not be mistaken for its own.
        let is_stale = |name: &str| {
            let seed = name.strip_prefix("nextpnr-").and_then(|rest| rest.strip_suffix(".log"));
            ["nextpnr.log", "sta.tcl", "sta.log"].contains(&name)
                || seed.is_some_and(|seed| seed.parse::<u32>().is_ok())
        };
        for entry in fs::read_dir(logs).on_file("read", logs)?.flatten() {
            if entry.file_name().to_str().is_some_and(is_stale) {
                drop(fs::remove_file(entry.path()));
            }
        }
    }

    let report = Report::new(plan.config().top(), target, settings.logs.clone());
    let (core, folder) = (Outline::new(plan), Scratch::new()?);
    let mut flow = Flow { core, sources, settings, folder, progress, report };
    if let Some(liberty) = liberty {
        asic::measure(&mut flow, &liberty)?;
    } else {
        let mut finish = Vec::new();
        finish.extend(chip.and_then(|chip| place::unconnect_data_ports(&mut flow, chip)));
        // An older nextpnr tries to place the $scopeinfo cells that a newer Yosys leaves.
        finish.extend((target == Target::Ice40).then(|| "delete t:$scopeinfo".to_owned()));
        flow.yosys(&[format!("{} -top {}", target.command(), flow.core.top)], &finish)?;
        flow.report.count_resources();
    }
    flow.report.warnings.extend(yosys_warning(&flow.report));
    let read = || flow.result_of(YOSYS, "simulation.v");
    let netlist = || simulation::sources(read()?, &flow.report.cells, target);
    let netlist = settings.simulate.then(netlist).transpose()?;
    if let Some(chip) = chip {
        place::place_and_route(&mut flow, chip)?;
    }
    Ok((flow.report, netlist))
}

fn check(plan: &Plan, settings: &Settings) -> Result<()> {
    settings.target.check_takes(plan.config().device)?;
    if settings.seeds.len() > 1 && !(settings.route && settings.target.chip().is_some()) {
        return Err(Error::input(
            "--seeds repeats placing and routing, but this run does neither",
            "leave out --seeds, or use --target ecp5 or ice40 without --no-route",
        ));
    }
    Ok(())
}

fn yosys_warning(report: &Report) -> Option<String> {
    let version = report.tools.get(YOSYS.title)?.split_whitespace().nth(1)?;
    (report.target.is_amd() && version.split('+').next() == Some("0.23")).then(|| {
        format!(
            "Yosys 0.23 makes wrong netlists for AMD's parts, as it drops the enable of their \
             shift registers, and it can take far more LUTs. Do not build on this one: `{}` \
             gives a current Yosys",
            YOSYS.install
        )
    })
}
