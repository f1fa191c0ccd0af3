//! A netlist that a simulator can run: Yosys's cells, each replaced with its model.

use super::report::Report;
use super::target::Target;
use crate::device::synthesis::{Simulation, Unmodelled};
use crate::error::{Error, Result};
use crate::tool::sources::Sources;

/// The commands that follow synthesis change the ports, so the design is saved before them.
pub(super) const SAVE: &str = "design -save synthesised";

const STANDARD_CELLS: Simulation = Simulation {
    read_models: "read_liberty -ignore_miss_func cells.lib",
    own_models: &[],
    unmodelled: None,
};

fn models(target: Target) -> &'static Simulation {
    target.synthesis().map_or(&STANDARD_CELLS, |synthesis| &synthesis.simulation)
}

/// The Yosys commands that write the saved design for a simulator.
pub(super) fn commands(target: Target, top: &str) -> Vec<String> {
    let Simulation { read_models, own_models, .. } = *models(target);
    let mut commands = vec![
        "design -load synthesised".to_owned(),
        // Synthesis needs only the cells' ports and delays.
        "delete =A:blackbox =A:whitebox".to_owned(),
        read_models.to_owned(),
    ];
    commands.extend(own_models.iter().map(|(name, _)| format!("delete ={name}")));
    commands.push(format!("hierarchy -top {top}"));
    let flattening = [
        "proc",
        "flatten -wb",
        "opt_expr -keepdc",
        // An unused bit of a RAM's model has an undefined address, at which Verilator crashes.
        "memory_collect",
        "setundef -zero t:$mem_v2",
        // A vector whose bits feed each other, such as a carry chain, slows a simulator down.
        "splitnets",
        "opt_clean -purge",
        "write_verilog -noattr simulation.v",
    ];
    commands.extend(flattening.map(str::to_owned));
    commands
}

/// The `netlist` that [`commands`] wrote, with our own models of its cells.
pub(super) fn sources(netlist: Vec<u8>, report: &Report) -> Result<Sources> {
    let Report { cells, black_boxes, target, .. } = report;
    if !black_boxes.is_empty() {
        return Err(Error::input(
            format!("--verify cannot run this netlist: it has black boxes ({black_boxes})"),
            "leave out --verify; `fwft verify` checks the Verilog with your models of them",
        ));
    }
    let Simulation { own_models, unmodelled, .. } = models(*target);
    if let Some(Unmodelled { cells: kinds, remedy }) = unmodelled
        && let Some(cell) = kinds.iter().find(|&&cell| cells.weighed(&[(cell, 1)]) > 0)
    {
        return Err(Error::input(
            format!("--verify cannot run this netlist: there is no model of its {cell} cells"),
            *remedy,
        ));
    }
    Ok(Sources::of_netlist(netlist, own_models))
}
