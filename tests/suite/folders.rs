//! What `generate` writes, and what it leaves alone.

use crate::support::cores::{as_text, core, noise, seeded};
use crate::support::{Sandbox, project};

#[test]
fn it_writes_every_file_and_the_same_bytes_from_its_own_config() {
    let sandbox = Sandbox::new();
    sandbox.fwft("generate -n 64 --inverse -w 12 --lanes 2").passes();
    let beside = [".core", ".f", ".json", ".md", ".qip", ".tcl", ".toml", "_pkg.vhd"]
        .map(|end| format!("ifwft64{end}"));
    assert_eq!(sandbox.entries("ifwft64")[2..10], beside);
    assert_eq!(
        sandbox.entries("ifwft64/constraints"),
        ["ifwft64.lpf", "ifwft64.sdc", "ifwft64.xdc"]
    );
    let script = "fwft generate --config ifwft64/ifwft64.toml -o again; diff -r ifwft64 again
        fwft info --config again/ifwft64.toml --json | cmp - again/ifwft64.json
        cd again; diff <(sort ifwft64.f) <(ls rtl/*.v | sort)";
    sandbox.shell(script).passes();
    let overridden = sandbox.json("info --config again/ifwft64.toml --no-inverse -w 10");
    assert!(
        overridden["top"] == "fwft64"
            && overridden["twiddle_width"] == 12
            && overridden["lanes"] == 2
    );
}

#[test]
fn it_removes_its_own_stale_files_and_no_others() {
    let sandbox = Sandbox::new();
    sandbox.fwft("generate -n 256 -o core").passes();
    sandbox.write("core/rtl/mine.v", "// mine");
    sandbox
        .shell("fwft generate -n 16 -o core; fwft generate -n 16 -o fresh; diff -r core fresh")
        .exits(1)
        .says("Only in core/rtl: mine.v");
    assert_eq!(sandbox.entries("core/rtl").len(), sandbox.entries("fresh/rtl").len() + 1);
}

#[test]
fn it_refuses_to_lose_a_file_that_the_user_wrote_or_edited_unless_forced() {
    let sandbox = Sandbox::new();
    sandbox.write("core/fwft16.md", "my notes");
    sandbox.fwft("generate -n 16 -o core").exits(2).says("fwft16.md").says("--force");
    assert_eq!(sandbox.entries("core"), ["fwft16.md"]);
    sandbox.fwft("generate -n 16 -o core --force").passes();
    sandbox.edit("core/rtl/fwft16_round.v", "endmodule", "endmodule ");
    for size in [16, 64] {
        sandbox.fwft(&format!("generate -n {size} -o core")).exits(2).says("rtl/fwft16_round.v");
    }
}

#[test]
fn a_failure_leaves_the_old_core_whole() {
    let script = "fwft generate -n 16 --name dut; cp -r dut before
        (trap '' XFSZ; ulimit -f 64; fwft generate -n 4096 --name dut) || echo status $?
        diff -r dut before";
    Sandbox::new().shell(script).passes().says("status 2");
}

/// Each was written by the first release with its format version, and must open in all later ones.
#[test]
fn stored_files_of_every_format_version_open() {
    let sandbox = Sandbox::new();
    let stored = project("tests/stored").display().to_string();
    let manifest = sandbox.json(&format!("info --config '{stored}/config-1.toml'"));
    let earlier: serde_json::Value =
        serde_json::from_slice(&std::fs::read(format!("{stored}/manifest-1.json")).unwrap())
            .unwrap();
    assert!(earlier.as_object().unwrap().keys().all(|key| !manifest[key].is_null()));
    for key in ["top", "size", "lanes", "input_width", "output_width", "gain", "order_bits"] {
        assert_eq!(manifest[key], earlier[key], "{key}");
    }
    for (key, value) in earlier["options"].as_object().unwrap() {
        assert_eq!(&manifest["options"][key], value, "{key}");
    }
    assert_eq!(
        sandbox.json(&format!("explore --merge '{stored}/explore-1.jsonl'"))["points"][1]["width"],
        9
    );
    assert_eq!(
        sandbox.json(&format!("link --merge '{stored}/link-1.jsonl'"))["ber"][0]["ebn0_db"],
        3.0
    );
}

#[test]
fn info_and_run_take_a_folder_and_the_rtl_engine_runs_its_verilog() {
    let sandbox = Sandbox::new();
    let options = "-n 16 -w 12 --inverse --name rx";
    sandbox.fwft(&format!("generate {options} -o ip")).passes();
    assert_eq!(sandbox.json("info ip"), sandbox.json(&format!("info {options}")));
    sandbox.write("in.csv", as_text(&noise(&core("size=64 width=12"), &mut seeded(1), 0)));
    let run = |rest: &str| sandbox.fwft(&format!("run {rest}")).passes().out;
    let (expected, rtl) =
        (run(&format!("{options} in.csv")), "ip --engine rtl --simulator icarus in.csv");
    assert_eq!([run("ip in.csv"), run(rtl)], [expected.as_str(); 2]);
    sandbox.edit("ip/rtl/rx_round.v", "tie = TIES_TO_EVEN != 0", "tie = TIES_TO_EVEN == 0");
    assert!(run(rtl) != expected && run("ip in.csv") == expected);
    for (command, fault) in [
        ("info ip -w 8", "--width cannot change"),
        ("run ip in.csv -w 8", "--width cannot change"),
        ("run ip", "no input file follows"),
        ("run -n 16", "no input file"),
        ("run -n 16 in.csv out.csv", "-o names the output"),
    ] {
        sandbox.fwft(command).exits(2).says(fault);
    }
}

#[test]
fn generate_takes_a_folder_and_flags_override_it() {
    let script = "fwft generate -n 16 -w 12 --name rx -o ip; cp -r ip before
        rm ip/rtl/rx.v; fwft generate ip; diff -r ip before
        fwft generate ip --lanes 2 -o wider; diff -r ip before
        fwft generate -n 16 -w 12 --name rx --lanes 2 -o expected; diff -r wider expected
        fwft generate ip --lanes 2; diff -r ip expected";
    let sandbox = Sandbox::new();
    assert!(!sandbox.shell(script).passes().err.contains("warning"));
    assert_eq!(sandbox.entries("."), ["before", "expected", "ip", "wider"]);
}

#[test]
fn replacing_another_core_warns_with_the_command_that_brings_it_back() {
    for (options, name) in
        [("--name tx --inverse --cyclic-prefix 4 --guard-bits 0", "tx"), ("--index", "fwft16")]
    {
        let sandbox = Sandbox::new();
        sandbox
            .shell(&format!("fwft generate -n 16 {options} -o='-my ip'; cp -r './-my ip' before"))
            .passes();
        let ran = sandbox.fwft("generate -n 16 --name rx -o='-my ip'").passes();
        let ran = ran.says(&format!("warning: removed the core {name} from -my ip"));
        let command = ran.err.lines().find_map(|line| line.split_once("run: ")).unwrap().1;
        sandbox.shell(&format!("{command}; diff -r './-my ip' before")).passes();
    }
}
