//! `verify` names the first stage that differs.

use crate::support::{Ran, Sandbox};

/// Flips the lowest bit of a stage's output whenever the three bits above it are 101.
fn corrupt(sandbox: &Sandbox, file: &str) {
    let text = sandbox.read(file);
    let (_, rest) = text.split_once("assign out_data").expect(file);
    let data = rest.split(['=', ';']).nth(1).unwrap().trim();
    let faulty = format!("out_data = {data} ^ ({data}[3:1] == 3'b101);");
    sandbox.edit(file, &format!("out_data = {data};"), &faulty);
}

#[track_caller]
fn names(ran: Ran, stage: &str) -> serde_json::Value {
    let ran = ran.exits(1).says(&format!("the first stage that differs is {stage} "));
    let found = ran.json()["first_wrong_stage"].clone();
    assert!(found["stage"] == stage && found["expected"] != found["actual"], "{found}");
    found
}

#[test]
fn a_fault_in_any_stage_is_traced_to_that_stage() {
    for (options, name, stages) in [
        ("-n 32 -w 6 --lanes 2", "dut", &["stage1", "stage2", "stage3", "output"][..]),
        ("-n 16 -w 6 --inverse --cyclic-prefix 3", "u_core", &["stage1", "stage2", "output"]),
        ("-n 16 -w 6 --transform dft --cyclic-prefix 5 --guard-bits 0", "dut", &["stage2"]),
        ("-n 16 -w 6 --interface plain --transform wht", "u_stage2", &["stage2"]),
    ] {
        for stage in stages {
            let sandbox = Sandbox::new();
            sandbox.fwft(&format!("generate {options} --name {name} -o core")).passes();
            corrupt(&sandbox, &format!("core/rtl/{name}_{stage}.v"));
            names(sandbox.fwft("verify core --json"), stage);
        }
    }
}

#[test]
fn verilator_names_the_stage_of_an_edited_rom_entry() {
    let sandbox = Sandbox::new();
    sandbox.fwft("generate -n 16 --name dut").passes();
    sandbox.edit("dut/rtl/dut_stage1_rom.v", "18'h0ec83", "18'h0ec82");
    assert_eq!(names(sandbox.fwft("verify dut --json"), "stage1")["module"], "dut_stage1");
}

#[test]
fn a_stage_that_ignores_stalls_or_loses_the_overflow_flag_is_named() {
    let sandbox = Sandbox::new();
    let stage2 = |old: &str, new: &str| {
        sandbox.fwft("generate -n 16 -w 6 --guard-bits 0 --name dut --force").passes();
        sandbox.edit("dut/rtl/dut_stage2.v", old, new);
        names(sandbox.fwft("verify dut --simulator icarus --json"), "stage2")
    };
    let found = stage2("assign out_side = ", "assign out_side = 2'b01 & ");
    assert_eq!(found["expected"], "overflow flag 1");
    let after_a_stall = "reg ce_q; always @(posedge clk) ce_q <= ce || rst;\n";
    stage2("assign out_data = ", &format!("{after_a_stall}assign out_data = !ce_q ^ "));
}

#[test]
fn a_folder_of_release_1_is_diagnosed_too() {
    let sandbox = Sandbox::new();
    sandbox.shell("cp -r \"$PROJECT/tests/stored/folders-1/tx\" .").passes();
    sandbox.edit("tx/rtl/tx_stage2.v", "assign out_data     = ", "assign out_data = 1 ^ ");
    names(sandbox.fwft("verify tx --simulator icarus --json"), "stage2");
}

#[test]
fn the_mismatch_stands_when_no_stage_can_be_named() {
    let sandbox = Sandbox::new();
    sandbox.fwft("generate -n 16 -w 6 --inverse --cyclic-prefix 3 --name dut").passes();
    sandbox.edit("dut/rtl/dut_core.v", "assign out_data  = ", "assign out_data  = 1'b1 ^ ");
    let fails_with = |finding: &str| {
        let ran = sandbox.fwft("verify dut --simulator icarus --json").exits(1);
        assert!(ran.says("a sample is wrong").says(finding).json()["first_wrong_stage"].is_null());
    };
    fails_with("no stage differs");
    sandbox.edit("dut/rtl/dut_core.v", "u_stage1", "u_mine");
    fails_with("no stage can be named");
}
