//! The cells of a netlist in Yosys's JSON.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// How many cells there are of each type.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Cells(BTreeMap<String, u64>);

/// The cells of a flattened module.
#[derive(Debug)]
pub(super) struct Netlist {
    pub cells: Cells,
    /// Those of them that the user's own Verilog declares, with no contents.
    pub black_boxes: Cells,
}

#[derive(Deserialize)]
struct Design {
    modules: BTreeMap<String, Module>,
}

#[derive(Deserialize)]
struct Module {
    #[serde(default)]
    attributes: Attributes,
    #[serde(default)]
    cells: BTreeMap<String, Cell>,
}

#[derive(Default, Deserialize)]
struct Attributes {
    /// The file and the lines that declare the module.
    #[serde(default)]
    src: String,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
}

impl Netlist {
    pub fn read(json: &[u8], top: &str) -> Result<Self, String> {
        let Design { modules } = serde_json::from_slice(json).map_err(|e| e.to_string())?;
        let module = modules.get(top).ok_or(format!("it has no module {top}"))?;
        let mut cells = Cells::default();
        for cell in module.cells.values().filter(|cell| cell.kind != "$scopeinfo") {
            *cells.0.entry(cell.kind.clone()).or_default() += 1;
        }
        // The target's own cells are declared in Yosys's folder.
        let is_users = |module: &Module| module.attributes.src.starts_with("rtl/");
        let black_boxes = cells.only(|kind| modules.get(kind).is_some_and(is_users));
        Ok(Self { cells, black_boxes })
    }
}

impl Cells {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn has(&self, kind: &str) -> bool {
        self.0.contains_key(kind)
    }

    /// Those whose type passes a test.
    pub(super) fn only(&self, is_wanted: impl Fn(&str) -> bool) -> Self {
        Self(self.0.clone().into_iter().filter(|(kind, _)| is_wanted(kind)).collect())
    }

    /// Counts the cells, each with the weight of the first prefix that matches its type.
    pub(super) fn weighed(&self, weights: &[(&str, u64)]) -> u64 {
        let weight = |kind: &str| weights.iter().find(|(prefix, _)| kind.starts_with(prefix));
        self.0.iter().filter_map(|(kind, count)| Some(weight(kind)?.1 * count)).sum()
    }
}

/// Such as "2 × rx_ram, 1 × PLL".
impl fmt::Display for Cells {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = self.0.iter().map(|(kind, count)| format!("{count} × {kind}"));
        formatter.write_str(&counts.collect::<Vec<_>>().join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_weighed_by_their_first_matching_prefix() {
        let netlist = br#"{"modules": {"top": {"cells": {
            "a": {"type": "RAM64M"}, "b": {"type": "RAMB36E1"}, "c": {"type": "LUT3"},
            "d": {"type": "LUT3"}, "e": {"type": "FDRE"}}}}}"#;
        let cells = Netlist::read(netlist, "top").unwrap().cells;
        assert_eq!(cells.weighed(&[("RAMB", 0), ("RAM", 4), ("LUT", 1)]), 6);
        assert!(Netlist::read(netlist, "other").unwrap_err().contains("no module other"));
    }
}
