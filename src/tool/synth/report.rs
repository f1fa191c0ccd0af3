//! What a synthesis run measured. The fields are the keys of `--json`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;

use super::netlist::Cells;
use super::target::Target;
use crate::device::synthesis::CellTypes;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Report {
    pub top: String,
    pub target: Target,
    pub device: String,
    pub luts: Option<u64>,
    pub flip_flops: u64,
    pub dsps: Option<u64>,
    pub block_rams: Option<u64>,
    /// Null on chips that have no latch cell, as Yosys makes LUTs of them there.
    pub latches: Option<u64>,
    /// In the cell library's unit.
    pub area: Option<f64>,
    /// With several seeds, their median.
    pub fmax_mhz: Option<f64>,
    /// With several seeds, these two are those of the middle run, or of the slower of two.
    pub critical_path: Option<CriticalPath>,
    /// Null unless the core was placed.
    pub seed: Option<u32>,
    /// Each run of the placer.
    pub seeds: Vec<Placement>,
    /// Whether the data ports were left unconnected for lack of pins.
    pub data_ports_unconnected: bool,
    pub cells: Cells,
    /// The cells that are in neither the counts nor the area.
    pub uncounted_cells: Cells,
    /// The cells that the Verilog declares with no contents.
    #[serde(skip)]
    pub(super) black_boxes: Cells,
    /// What the clock rate does not cover.
    pub untimed: Vec<String>,
    pub ram_bits_in_flip_flops: u64,
    pub tools: BTreeMap<&'static str, String>,
    pub logs: Option<PathBuf>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Placement {
    pub seed: u32,
    pub fmax_mhz: f64,
    pub critical_path: Option<CriticalPath>,
}

/// The slowest path from a register to a register.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct CriticalPath {
    pub from: String,
    pub to: String,
    pub delay_ns: f64,
    pub routing_ns: Option<f64>,
}

impl Report {
    /// A report with nothing measured yet.
    pub(super) fn new(top: String, target: Target, logs: Option<PathBuf>) -> Self {
        Self {
            top,
            target,
            device: target.part().to_owned(),
            luts: None,
            flip_flops: 0,
            dsps: None,
            block_rams: None,
            latches: None,
            area: None,
            fmax_mhz: None,
            critical_path: None,
            seed: None,
            seeds: Vec::new(),
            data_ports_unconnected: false,
            cells: Cells::default(),
            uncounted_cells: Cells::default(),
            black_boxes: Cells::default(),
            untimed: Vec::new(),
            ram_bits_in_flip_flops: 0,
            tools: BTreeMap::new(),
            logs,
            warnings: Vec::new(),
        }
    }

    /// Counts an FPGA's resources from the cells of Yosys's netlist.
    pub(super) fn count_resources(&mut self) {
        let Some(synthesis) = self.target.synthesis() else { return };
        let CellTypes { luts, flip_flops, dsps, block_rams, latches, free } = synthesis.cells;
        let resources = [luts, flip_flops, dsps, block_rams, latches.unwrap_or_default()];
        let prefixes = resources.iter().flat_map(|weights| weights.iter().map(|weight| weight.0));
        let known: Vec<&str> = prefixes.chain(free.iter().copied()).collect();
        // A black box may be named like a cell of the chip, as RAM_512x32 is.
        let is_known = |kind: &str| {
            !self.black_boxes.has(kind) && known.iter().any(|prefix| kind.starts_with(prefix))
        };
        let counted = self.cells.only(is_known);
        self.uncounted_cells = self.cells.only(|kind| !is_known(kind));
        self.luts = Some(counted.weighed(luts));
        self.flip_flops = counted.weighed(flip_flops);
        self.dsps = Some(counted.weighed(dsps));
        self.block_rams = Some(counted.weighed(block_rams));
        self.latches = latches.map(|latches| counted.weighed(latches));
    }
}

/// Rounds to two decimals.
pub(super) fn hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}
