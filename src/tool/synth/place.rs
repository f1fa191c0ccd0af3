//! Placing and routing with nextpnr.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::flow::{Flow, unreadable};
use super::report::{CriticalPath, Placement, hundredths};
use crate::device::synthesis::Chip;
use crate::error::{Error, Result};
use crate::tool::process::Tool;

#[derive(Deserialize)]
struct Routed {
    utilization: BTreeMap<String, Use>,
    fmax: BTreeMap<String, Clock>,
    critical_paths: Vec<Path>,
}

#[derive(Deserialize)]
struct Use {
    used: u64,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

#[derive(Deserialize)]
struct Path {
    from: String,
    to: String,
    path: Vec<Hop>,
}

#[derive(Deserialize)]
struct Hop {
    delay: f64,
    #[serde(rename = "type")]
    kind: String,
    to: Pin,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
}

pub(super) fn nextpnr(chip: &Chip) -> Tool {
    let Chip { placer: title, variable, programs, install, .. } = *chip;
    Tool { title, variable, programs, install }
}

/// If the chip has too few pins, the Yosys command that disconnects the multi-bit ports. It runs
/// after synthesis, so that no logic is lost and none is added.
pub(super) fn unconnect_data_ports(flow: &mut Flow, chip: &Chip) -> Option<String> {
    let (top, ports) = (&flow.core.top, &flow.core.ports);
    if ports.iter().map(|port| port.bits).sum::<usize>() <= chip.pins {
        return None;
    }
    flow.report.data_ports_unconnected = true;
    let wide = ports.iter().filter(|port| port.bits > 1);
    let wide: Vec<String> = wide.map(|port| format!("{top}/{}", port.name)).collect();
    Some(format!("delete -port {}", wide.join(" ")))
}

pub(super) fn place_and_route(flow: &mut Flow, chip: &Chip) -> Result<()> {
    let runs = flow.settings.seeds.clone().map(|seed| place_once(flow, chip, seed));
    let mut runs = runs.collect::<Result<Vec<_>>>()?;
    let report = &mut flow.report;
    report.seeds.clone_from(&runs);
    runs.sort_by(|one, other| one.fmax_mhz.total_cmp(&other.fmax_mhz));
    let (slower, faster) = (&runs[(runs.len() - 1) / 2], &runs[runs.len() / 2]);
    report.fmax_mhz = Some(hundredths(slower.fmax_mhz.midpoint(faster.fmax_mhz)));
    (report.seed, report.critical_path) = (Some(slower.seed), slower.critical_path.clone());
    for (count, blocks) in [(report.dsps, "DSP blocks"), (report.block_rams, "block RAMs")] {
        report.untimed.extend((count > Some(0)).then(|| format!("paths inside {blocks}")));
    }
    Ok(())
}

fn place_once(flow: &mut Flow, chip: &Chip, seed: u32) -> Result<Placement> {
    let is_first = seed == flow.settings.seeds.start;
    let log = if is_first { "nextpnr.log".to_owned() } else { format!("nextpnr-{seed}.log") };
    let own = ["--seed", &seed.to_string(), "--timing-allow-fail", "--json", "netlist.json"];
    let arguments = [chip.arguments, &own, &["--report", "routed.json"]].concat();
    let (ended, log) = flow.run(nextpnr(chip), "--version", &arguments, &log)?;
    let shortages: Vec<String> = log.lines().filter_map(shortage).collect();
    if !shortages.is_empty() {
        return Err(Error::check(
            format!(
                "{} does not fit the {}: it needs {}",
                flow.core.top,
                flow.report.device,
                shortages.join(", and ")
            ),
            "use fewer points, lanes or bits, or a larger target; --no-route counts the cells anyway",
        ));
    }
    ended.expect_success()?;

    let routed: Routed = serde_json::from_slice(&flow.result_of(nextpnr(chip), "routed.json")?)
        .map_err(|cause| unreadable(nextpnr(chip), cause))?;
    let report = &mut flow.report;
    report.luts = routed.utilization.get(chip.logic).map(|logic| logic.used).or(report.luts);
    // An unused clock input of a DSP block shows up as a clock of its own.
    let is_clock = |name: &str| name.contains("clk");
    let clock = routed.fmax.iter().find(|(name, _)| is_clock(name));
    let (_, clock) = clock.ok_or_else(|| unreadable(nextpnr(chip), "it has no clock"))?;
    let path = routed.critical_paths.iter().find(|path| is_clock(&path.from) && is_clock(&path.to));
    let critical_path = path.and_then(|Path { path: hops, .. }| {
        let routes = hops.iter().filter(|hop| hop.kind == "routing");
        Some(CriticalPath {
            from: hops.first()?.to.cell.clone(),
            to: hops.last()?.to.cell.clone(),
            delay_ns: hundredths(hops.iter().map(|hop| hop.delay).sum()),
            routing_ns: Some(hundredths(routes.map(|hop| hop.delay).sum())),
        })
    });
    Ok(Placement { seed, fmax_mhz: hundredths(clock.achieved), critical_path })
}

/// Describes the shortage in a line like `Info: ICESTORM_DSP: 16/ 8 200%`, if it shows one.
fn shortage(line: &str) -> Option<String> {
    let (resource, counts) = line.strip_prefix("Info:")?.split_once(':')?;
    let (used, rest) = counts.strip_suffix('%')?.split_once('/')?;
    let used: u64 = used.trim().parse().ok()?;
    let available: u64 = rest.split_whitespace().next()?.parse().ok()?;
    (used > available).then(|| format!("{used} {} where there are {available}", resource.trim()))
}
