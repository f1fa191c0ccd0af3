//! `--device`: cores that are tuned for one family of FPGAs.
//!
//! The pairs of options in `cosim.rs` and the tests of each step cover `ecp5` and `xc7` too.

use crate::support::{COMPACT, Sandbox};

#[test]
fn every_family_gives_the_bits_of_the_model() {
    let sandbox = Sandbox::new();
    for options in [
        "-n 1024 --device ecp5",
        "-n 256 -w 8 --device ecp5 --butterfly parallel --buffers 2 --run-time direction,prefix",
        "-n 16 -w 28 --device ultrascale --transform dft --inverse",
        "-n 16 --device ice40 --multipliers 3",
        "-n 16 -w 28 --device intel",
    ] {
        sandbox.fwft(&format!("verify {options}")).passes();
    }
}

#[test]
fn a_stored_config_keeps_its_latency_and_its_dsp_blocks() {
    let sandbox = Sandbox::new();
    for (options, latency, blocks) in [
        ("--device ecp5", 1576, 16),
        ("--device xc7", 1557, 16),
        ("--device ultrascale -w 20", 1565, 32),
        ("--device ice40", 1569, 32),
        ("--device intel -w 28", 1569, 32),
        ("--device xc7 --lanes 4 --guard-bits 0", 422, 48),
        ("--device xc7 --transform dft --multipliers 3", 2794, 12),
        ("--device ecp5 --transform wht", 1821, 0),
        ("--device ecp5 --architecture in-place", 5667, 4),
    ] {
        let manifest = sandbox.json(&format!("info -n 1024 {options}"));
        assert_eq!([&manifest["latency"], &manifest["dsp_blocks"]], [latency, blocks], "{options}");
    }
    assert!(sandbox.json("info -n 1024")["dsp_blocks"].is_null());
}

#[test]
fn info_counts_the_blocks_that_synthesis_makes_and_names_a_twiddle_that_halves_them() {
    let (sandbox, core) = (Sandbox::new(), "-n 16 -w 17 --device xc7");
    assert_eq!(sandbox.json(&format!("info {core}"))["dsp_blocks"], 8);
    let report = sandbox.json(&format!("synth {core}"));
    assert!(report["dsps"] == 8 && report["target"] == "xc7", "{report}");
    let advice = "--twiddle-width 18 would take 4 DSP blocks in place of 8";
    sandbox.fwft(&format!("info {core}")).passes().says(advice).says("it takes 2, with registers");
    let narrow = sandbox.fwft(&format!("info {core} --twiddle-width 18")).passes();
    assert!(!narrow.out.contains("outgrows") && !narrow.out.contains("would take"));
}

#[test]
fn only_an_ecp5_core_has_primitives_and_only_in_two_modules() {
    let sandbox = Sandbox::new();
    let instances = |device: &str| {
        let script = format!(
            "fwft generate -n 1024 --device {device} --name dut -o {device} >&2; cd {device}
            grep -rlE '^ *[A-Z][A-Z0-9]+ #' rtl | sort || true"
        );
        sandbox.shell(&script).passes().out
    };
    assert_eq!(instances("ecp5"), "rtl/dut_block_ram.v\nrtl/dut_dsp_block.v\n");
    for device in ["generic", "xc7", "ultrascale", "ice40", "intel"] {
        assert_eq!(instances(device), "", "{device}");
    }
}

#[test]
fn each_makers_tool_finds_its_own_attributes() {
    let sandbox = Sandbox::new();
    for (device, ram, rom) in [
        ("intel", "ramstyle = \"MLAB, no_rw_check\"", "(* romstyle = \"logic\" *)\n  reg"),
        ("xc7", "ram_style = \"distributed\"", "(* rom_style = \"distributed\" *)\n  reg"),
        ("ice40", "syn_ramstyle = \"no_rw_check\"", "(* syn_romstyle = \"logic\" *)\n  reg"),
    ] {
        let options = format!("-n 1024 --memory distributed --device {device} --name {device}");
        sandbox.fwft(&format!("generate {options}")).passes();
        assert!(sandbox.read(&format!("{device}/rtl/{device}_ram.v")).contains(ram), "{device}");
        let text = sandbox.read(&format!("{device}/rtl/{device}_stage1_rom.v"));
        assert!(text.contains(rom), "{device}");
        sandbox.fwft(&format!("generate -n 8 --buffers 1 --device {device} --name dut")).passes();
        assert!(sandbox.read("dut/rtl/dut_passes.v").contains(rom), "{device}");
    }
}

#[test]
fn explore_takes_its_target_from_the_device() {
    let (sandbox, sweep) = (Sandbox::new(), "explore -n 16 -w 20..20 --frames 4");
    let dsps =
        |options: &str| sandbox.json(&format!("{sweep} {options}"))["points"][0]["dsps"].clone();
    assert_eq!([dsps("--device intel"), dsps("--device intel --target ecp5")], [4, 16]);
    sandbox.fwft(&format!("{sweep} --device xc7,ecp5")).exits(2).says("--target");
}

#[test]
fn what_cannot_work_on_a_device_is_refused() {
    let sandbox = Sandbox::new();
    for command in ["synth", "explore"] {
        let ran = sandbox.fwft(&format!("{command} -n 16 --device ecp5 --target xc7"));
        ran.exits(2).says("ECP5 primitives");
    }
    sandbox.fwft("synth -n 16 --device xc7 --seeds 3").exits(2).says("leave out --seeds");
    sandbox.fwft("info -n 16 --device ecp5 --name DP16KD").exits(2).says("ECP5 primitive");
    sandbox
        .fwft(&format!("synth -n 8 -w 6 {COMPACT} --device ultrascale --verify"))
        .exits(2)
        .says("no model of its DSP48E2 cells");
}
