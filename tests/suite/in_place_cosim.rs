//! The Verilog of in-place cores, in both simulators.

use crate::support::cores::seeded;
use crate::support::in_place::random_in_place;
use crate::support::pairs::IN_PLACE;
use crate::support::{STREAM_OPTIONS, Sandbox, number};

#[test]
fn every_two_option_values_meet_in_a_core_unless_no_core_can_have_both() {
    // docs/options.md and docs/run-time.md give the rule behind each.
    assert_eq!(
        IN_PLACE.absent,
        [
            "order=digit-reversed run-time=size",
            "order=digit-reversed run-time=size,direction,prefix,transform",
            "order=digit-reversed run-time=transform",
            "order=native run-time=size",
            "order=native run-time=size,direction,prefix,transform",
            "order=native run-time=transform",
            "size=32 order=digit-reversed",
            "size=4 cyclic-prefix=31",
            "size=4 run-time=size",
            "size=4 run-time=size,direction,prefix,transform",
            "transform=wht cyclic-prefix=3",
            "transform=wht cyclic-prefix=31"
        ]
    );
}

#[test]
fn every_pair_of_options_lints_and_verifies_and_the_generated_bench_passes() {
    // Each size has a pass program of its own, so those that the pairs leave out follow them.
    let random = &mut seeded(2);
    let others = [8, 16, 128].map(|size| random_in_place(random, 7, &format!("size={size}")));
    let cores = IN_PLACE.cores.iter().chain(others.iter().map(|core| core.options()));
    for (turn, options) in cores.enumerate() {
        let sandbox = Sandbox::new();
        println!("{options:?}");
        sandbox.write("core.toml", options.to_toml());
        let script = "fwft generate --config core.toml --name dut; cd dut
            verilator --lint-only -Wall -f dut.f
            iverilog -Wall -o bench -c dut.f tb/*.v";
        sandbox.shell(script).passes();
        // Icarus is slow, and the bench depends on few options.
        if turn % 2 == 0 {
            sandbox.shell("vvp -n dut/bench").passes().says("PASS");
        }
        let report = sandbox.json("verify dut");
        assert!(report["checks"][3]["name"] == "RAM hazards" && number(&report["frames"]) > 50.0);
        assert!(options.guard_bits.is_some() || report["overflowed_frames"] == 0);
    }
}

#[test]
fn the_headline_cores_verify() {
    let (sandbox, compact) = (Sandbox::new(), "--guard-bits 0 --fraction-bits 0");
    for options in [
        format!("{compact} --architecture in-place --min-sqnr 75"),
        format!("{compact} --butterfly parallel --buffers 2 --dsp-width 25 --min-sqnr 75"),
        format!("{compact} --run-time size,direction,prefix --min-sqnr 75"),
        "--scaling block --min-sqnr 76".to_owned(),
    ] {
        sandbox.fwft(&format!("verify -n 1024 {options}")).passes();
    }
}

#[test]
fn icarus_sees_no_unknown_bit() {
    let options = "-w 6 --run-time size,direction,prefix,transform --scaling block --index";
    for hardware in [&format!("-n 8 {STREAM_OPTIONS}"), "-n 16 --butterfly parallel --buffers 2"] {
        Sandbox::new().fwft(&format!("verify --simulator icarus {options} {hardware}")).passes();
    }
}

#[test]
fn each_kind_of_fault_in_the_engine_is_caught() {
    for (file, old, new, finding) in [
        (
            "sequencer",
            "1'b1, row_wait}",
            "1'b1, row_is_last ? row_wait : 6'd0}",
            "read before it is written",
        ),
        ("loader", "(can_follow && is_behind)", "can_follow", "overwritten before it is read"),
        ("bank", "`ifdef FWFT_ASSERTIONS", "`ifdef NEVER", "did not run"),
        ("settings_port", "SIZES[size] &&", "", "s_axis_config_tready"),
        ("settings_port", "take && !legal", "valid && !legal", "event_config_error"),
        ("settings_port", "(pending_q && !frame_starts)", "pending_q", "s_axis_config_tready"),
        ("settings_port", "SIZES[size] &&", "SIZES[{1'b0, size[3:0]}] &&", "s_axis_config_tready"),
        (
            "settings_port",
            "(prefix & ~below_size)",
            "(prefix[14:0] & ~below_size[14:0])",
            "s_axis_config_tready",
        ),
        // Of this core's 8 bits, a frame of only 0 and −1 changes at bit 2 alone.
        ("block_exponent", "{~|changes_q,", "{~|changes_q[WIDTH-1:3],", "the exponent is wrong"),
        ("block_exponent", "HEADROOM = 2", "HEADROOM = 1", "the exponent is wrong"),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .fwft("generate -n 16 -w 6 --run-time size,prefix --scaling block --name dut")
            .passes();
        sandbox.edit(&format!("dut/rtl/dut_{file}.v"), old, new);
        sandbox.fwft("verify dut").exits(1).says(finding);
    }
}

#[test]
fn yosys_gives_the_serial_core_one_complex_multiplier_and_block_ram() {
    let report = Sandbox::new().json(
        "synth -n 1024 --architecture in-place --guard-bits 0 --fraction-bits 0 --target xc7",
    );
    assert!(
        report["dsps"] == 4 && (2.0..=3.0).contains(&number(&report["block_rams"])),
        "{report}"
    );
}

#[test]
fn with_registers_for_memory_there_is_no_ram_and_no_path_from_an_input_to_an_output() {
    let script = "fwft generate -n 16 --run-time size,prefix --butterfly parallel --memory registers --name dut
        yosys -q -p 'hierarchy -top dut; proc; select -assert-none t:$memwr* m:* a:rom_style=logic %d
            flatten; memory; opt_clean; select -assert-none i:* %co*:-$dff,$dffe,$sdff,$sdffe,$sdffce o:* %i' dut/rtl/*.v";
    Sandbox::new().shell(&script.replace("%d\n", "%d;")).passes();
}
