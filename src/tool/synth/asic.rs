//! Standard cells: Yosys maps to a Liberty library, and OpenSTA times the netlist without wires.

use std::fs;

use super::flow::{Flow, Settings, YOSYS, unreadable};
use super::report::{CriticalPath, hundredths};
use super::target::Target;
use crate::error::{Error, FileContext, Result};
use crate::tool::process::Tool;

pub(super) const OPENSTA: Tool = Tool {
    title: "OpenSTA",
    variable: "FWFT_STA",
    programs: &["sta", "opensta"],
    install: "apt install opensta",
};

const PERIOD_NS: f64 = 100.0;

/// The cell library, if the target takes one.
pub(super) fn read_liberty(settings: &Settings) -> Result<Option<Vec<u8>>> {
    let help = "give --target asic with --liberty and a cell library's .lib file";
    match (settings.target == Target::Asic, &settings.liberty) {
        (false, None) => Ok(None),
        (false, Some(_)) => Err(Error::input("--liberty applies only to --target asic", help)),
        (true, None) => Err(Error::input("--target asic needs a cell library", help)),
        (true, Some(path)) => {
            let library = fs::read(path).on_file("read", path)?;
            let text = String::from_utf8_lossy(&library);
            if !text.contains("library") || !text.contains("cell") {
                return Err(Error::input(
                    format!("{} is not a Liberty file", path.display()),
                    help,
                ));
            }
            Ok(Some(library))
        }
    }
}

pub(super) fn measure(flow: &mut Flow, liberty: &[u8]) -> Result<()> {
    fs::write(flow.path("cells.lib"), liberty).on_file("write in", flow.folder.path())?;
    let name = flow.settings.liberty.as_deref().and_then(|path| path.file_name());
    flow.report.device = name.unwrap_or_default().to_string_lossy().into_owned();
    // ABC treats register outputs as primary inputs, and buffers those only given a driving cell.
    let library = String::from_utf8_lossy(liberty);
    let cells = cells(&library);
    let driver = smallest_buffer(&cells).map(|cell| format!("set_driving_cell {cell}"));
    flow.write_script("abc.constr", driver.as_slice())?;
    let mapping = [
        "tee -o flip_flops.txt select -count t:$_*DFF*",
        "tee -o latches.txt select -count t:$_DLATCH* t:$_SR_*",
        "splitnets",
        "rename -wire t:$_*DFF*",
        "dfflibmap -liberty cells.lib",
        // Buffer and size the gates, or the clock enable's fan-out is always the critical path.
        "abc -liberty cells.lib -constr abc.constr -script +strash;dch;map;topo;buffer,-p;upsize;dnsize",
    ];
    let finish = [
        // OpenSTA cannot parse concatenations.
        "splitnets -ports",
        "opt_clean -purge",
        "tee -o area.txt stat -liberty cells.lib",
        "write_verilog -noattr -noexpr netlist.v",
    ];
    flow.yosys(&mapping.map(str::to_owned), &finish.map(str::to_owned))?;
    let number_in = |file: &str, marker: &str| {
        let text = String::from_utf8_lossy(&flow.result_of(YOSYS, file)?).into_owned();
        number_beside(&text, marker).ok_or_else(|| unreadable(YOSYS, format!("no `{marker}`")))
    };
    let (flip_flops, latches) =
        (number_in("flip_flops.txt", "objects")?, number_in("latches.txt", "objects")?);
    flow.report.area = Some(number_in("area.txt", "Chip area")?);
    let has_area = |kind: &str| cells.iter().any(|cell| cell.name == kind && cell.area().is_some());
    flow.report.uncounted_cells = flow.report.cells.only(|kind| !has_area(kind));
    (flow.report.flip_flops, flow.report.latches) = (flip_flops as u64, Some(latches as u64));
    if flow.settings.route { time(flow) } else { Ok(()) }
}

/// A cell of a Liberty library.
struct Cell<'a> {
    name: &'a str,
    text: &'a str,
}

impl Cell<'_> {
    /// The values of the attributes of this name, in the cell and in its pins.
    fn values(&self, key: &str) -> Vec<&str> {
        let statements = self.text.split([';', '{', '}', '\n']);
        let attributes = statements.filter_map(|text| text.split_once(':'));
        let found = attributes.filter(|(name, _)| name.trim() == key);
        found.map(|(_, value)| value.trim().trim_matches(['"', '(', ')'])).collect()
    }

    fn area(&self) -> Option<f64> {
        self.values("area").first()?.parse().ok()
    }

    fn is_buffer(&self) -> bool {
        let [function] = self.values("function")[..] else { return false };
        function.chars().all(char::is_alphanumeric)
            && self.values("direction").iter().filter(|way| **way != "internal").count() == 2
            && self.values("dont_use") != ["true"]
    }
}

fn cells(library: &str) -> Vec<Cell<'_>> {
    let starts = library.match_indices("cell").map(|(at, _)| at).filter(|&at| {
        library[..at].ends_with(|letter: char| letter.is_whitespace() || "{};".contains(letter))
            && library[at + 4..].trim_start().starts_with('(')
    });
    let bounds: Vec<usize> = starts.chain([library.len()]).collect();
    let cell = |ends: &[usize]| {
        let text = &library[ends[0]..ends[1]];
        Some(Cell { name: text.split(['(', ')']).nth(1)?.trim().trim_matches('"'), text })
    };
    bounds.windows(2).filter_map(cell).collect()
}

/// The name of the smallest non-inverting buffer.
fn smallest_buffer<'a>(cells: &[Cell<'a>]) -> Option<&'a str> {
    let buffers = cells.iter().filter(|cell| cell.is_buffer());
    let areas = buffers.filter_map(|cell| Some((cell.area()?, cell.name)));
    areas.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, name)| name)
}

fn time(flow: &mut Flow) -> Result<()> {
    let script = [
        "read_liberty cells.lib",
        "read_verilog netlist.v",
        &format!("link_design {}", flow.core.top),
        "set_cmd_units -time ns",
        &format!("create_clock -period {PERIOD_NS} [get_ports {}]", flow.core.ports[0].name),
        "report_checks -path_delay max -digits 3",
    ];
    flow.write_script("sta.tcl", &script.map(str::to_owned))?;
    let (ended, log) =
        flow.run(OPENSTA, "-version", &["-no_splash", "-exit", "sta.tcl"], "sta.log")?;
    ended.expect_success()?;
    let point = |marker: &str| {
        log.lines().find_map(|line| line.strip_prefix(marker)?.split_whitespace().next())
    };
    let (Some(from), Some(to), Some(slack)) =
        (point("Startpoint:"), point("Endpoint:"), number_beside(&log, "slack"))
    else {
        return Err(unreadable(OPENSTA, "it has no path with a slack"));
    };
    let uncounted = &flow.report.uncounted_cells;
    flow.report.untimed.push("wires".to_owned());
    flow.report.untimed.extend((!uncounted.is_empty()).then(|| format!("paths of {uncounted}")));
    let delay_ns = PERIOD_NS - slack;
    flow.report.fmax_mhz = Some(hundredths(1000.0 / delay_ns));
    flow.report.critical_path = Some(CriticalPath {
        from: from.to_owned(),
        to: to.to_owned(),
        delay_ns: hundredths(delay_ns),
        routing_ns: None,
    });
    Ok(())
}

/// The first number on the first line that has `marker`.
fn number_beside(text: &str, marker: &str) -> Option<f64> {
    let line = text.lines().find(|line| line.contains(marker))?;
    line.split_whitespace().find_map(|word| word.parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_driver_is_the_smallest_plain_buffer() {
        let cell = |name: &str, area: u32, inputs: usize, function: &str| {
            let inputs = "pin (A) { direction : input; }\n".repeat(inputs);
            let output = format!("pin (Y) {{ direction : output; function : \"{function}\"; }}");
            format!(" cell ({name}) {{ area : {area}; cell_leakage_power : 1; {inputs} {output} }}")
        };
        let others = cell("INV", 1, 1, "(!A)") + &cell("LATCH", 2, 2, "IQ");
        let buffers = cell("BUF4", 9, 1, "A") + &cell("\"BUF1\"", 3, 1, "(A)");
        let library = format!("library (x) {{{others}{buffers}}}");
        assert_eq!(smallest_buffer(&cells(&library)), Some("BUF1"));
        assert_eq!(smallest_buffer(&cells(&others)), None);
    }
}
