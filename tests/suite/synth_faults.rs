//! `fwft synth` when a tool reports an error, or a figure cannot cover the whole core.

use crate::support::{Sandbox, number};
use crate::synth::LIBERTY;

const TINY: &str = "-n 4 -w 4 --transform wht --interface plain";

/// A folder `dut` with one RAM, which is 8 bits wide.
fn folder_with_a_ram() -> Sandbox {
    let sandbox = Sandbox::new();
    let core = "-n 8 -w 4 --transform wht --interface plain --frame-buffer --guard-bits 0";
    sandbox.fwft(&format!("generate {core} --name dut")).passes();
    sandbox
}

/// Puts `body` in the place of the RAM's own, and `more` after the module.
fn replace_ram(sandbox: &Sandbox, body: &str, more: &str) {
    let text = sandbox.read("dut/rtl/dut_ram.v");
    let (ports, _) = text.split_once("  generate").unwrap();
    sandbox.write("dut/rtl/dut_ram.v", format!("{ports}{body}\nendmodule\n{more}"));
}

#[test]
fn a_macro_at_which_opensta_reports_an_error_gives_exit_3_and_no_figure() {
    let (sandbox, synth) =
        (folder_with_a_ram(), format!("synth dut --target asic --liberty {LIBERTY}"));
    sandbox.fwft(&format!("{synth} --no-route")).passes().says("of RAM have become flip-flops");
    replace_ram(&sandbox, "", "");
    sandbox.edit("dut/rtl/dut_ram.v", "module dut_ram", "(* blackbox *) module dut_ram");
    let ran = sandbox.fwft(&synth).exits(3).says("OpenSTA reported an error").says("1 × dut_ram");
    assert_eq!(ran.says("dut-asic-logs/sta.log").out, "");
    assert!(sandbox.read("dut-asic-logs/sta.log").contains("syntax error"));
}

#[test]
fn every_figure_that_leaves_a_black_box_out_says_so() {
    let sandbox = folder_with_a_ram();
    // On xc7, this name starts as those of the LUT RAMs do.
    replace_ram(
        &sandbox,
        "RAM_MACRO u_macro (.D(write_data[7:0]), .Q(read_data[7:0]));",
        "(* blackbox *) module RAM_MACRO (input wire [7:0] D, output wire [7:0] Q); endmodule",
    );
    let asic = sandbox.fwft(&format!("synth dut --target asic --liberty {LIBERTY}")).passes();
    let asic = asic.says("warning: the figures leave out 1 × RAM_MACRO");
    asic.says("not counted    1 × RAM_MACRO").says("wires; paths of 1 × RAM_MACRO");
    let macro_cell = "cell (RAM_MACRO) { area : 1000000; pin (CLK) { direction : input; } }";
    let library = std::fs::read_to_string(LIBERTY).unwrap();
    let (cells, _) = library.rsplit_once('}').unwrap();
    sandbox.write("both.lib", format!("{cells}\n{macro_cell}\n}}\n"));
    let whole = sandbox.json("synth dut --target asic --liberty both.lib --no-route");
    assert!(number(&whole["area"]) > 1e6 && whole["warnings"][0].is_null(), "{whole}");
    for target in ["xc7", "intel", "ice40 --no-route", "ecp5 --no-route"] {
        let report = sandbox.json(&format!("synth dut --target {target}"));
        assert_eq!(report["uncounted_cells"], serde_json::json!({ "RAM_MACRO": 1 }), "{target}");
    }
    sandbox.fwft("synth dut --target ice40").exits(3).says("black boxes (1 × RAM_MACRO)");
    sandbox.fwft("synth dut --target ice40 --verify").exits(2).says("black boxes");
}

#[test]
fn a_module_that_keeps_its_hierarchy_is_counted() {
    let sandbox = folder_with_a_ram();
    sandbox.edit("dut/rtl/dut_ram.v", "module dut_ram", "(* keep_hierarchy *) module dut_ram");
    sandbox.edit("dut/rtl/dut_ram.v", "\"auto\"", "\"block\"");
    let report = sandbox.json("synth dut --target ice40 --no-route");
    assert!(report["block_rams"] == 1 && report["warnings"][0].is_null(), "{report}");
}

#[test]
fn any_tools_error_gives_exit_3_and_keeps_its_whole_log() {
    let synth = format!("synth {TINY} --target");
    for (variable, tool, command, log) in [
        ("YOSYS", "yosys", format!("{synth} ice40"), "yosys"),
        ("NEXTPNR_ICE40", "nextpnr-ice40", format!("{synth} ice40"), "nextpnr"),
        ("STA", "sta", format!("{synth} asic --liberty {LIBERTY}"), "sta"),
        ("YOSYS", "yosys", format!("explore {TINY} -w 4..4 --target ice40 --synth"), "yosys"),
        ("VERILATOR", "false", format!("{synth} ice40 --no-route --verify"), "verilator"),
    ] {
        let sandbox = Sandbox::new();
        // The error comes first in a long log. All but `false` then do their work, and exit with 0.
        let script = format!(
            "[[ $1 == -V || $1 == *-version ]] && exec echo 1.0
            echo 'ERROR: it broke'; seq 100000; exec {tool} \"$@\""
        );
        let stand_in = sandbox.write_script("tool", &script);
        let log = format!("wht4-{}-logs/{log}.log", if tool == "sta" { "asic" } else { "ice40" });
        let ran =
            sandbox.shell(&format!("FWFT_{variable}='{}' fwft {command}", stand_in.display()));
        assert_eq!(ran.exits(3).says(&log).out, "");
        let kept = sandbox.read(&log);
        assert!(kept.starts_with("ERROR: it broke\n1\n") && kept.contains("\n100000\n"), "{log}");
    }
}
