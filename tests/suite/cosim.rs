//! The Verilog against the models, and `verify` against faults in the Verilog.

use fwft::Complex64;

use crate::support::cores::{as_text, bit_true, core, floats, noise, seeded};
use crate::support::pairs::PIPELINED;
use crate::support::{COMPACT, STREAM_OPTIONS, Sandbox, number};

#[test]
fn every_two_option_values_meet_in_a_core_unless_no_core_can_have_both() {
    // docs/options.md gives the rule behind each.
    assert_eq!(
        PIPELINED.absent,
        [
            "cyclic-prefix=16 interface=plain",
            "cyclic-prefix=16 lanes=64",
            "cyclic-prefix=192 interface=plain",
            "cyclic-prefix=3 interface=plain",
            "cyclic-prefix=3 lanes=4",
            "cyclic-prefix=3 lanes=64",
            "interface=plain clock-enable=true",
            "interface=plain tlast=realign",
            "interface=plain user-width=1",
            "interface=plain user-width=256",
            "size=32 cyclic-prefix=192",
            "size=32 lanes=64",
            "size=32 order=digit-reversed",
            "size=4 cyclic-prefix=16",
            "size=4 cyclic-prefix=192",
            "size=4 lanes=64",
            "transform=wht cyclic-prefix=16",
            "transform=wht cyclic-prefix=192",
            "transform=wht cyclic-prefix=3",
        ]
    );
}

fn lint_and_verify(half: usize) {
    for options in PIPELINED.cores.iter().skip(half).step_by(2) {
        let sandbox = Sandbox::new();
        println!("{options:?}");
        sandbox.write("core.toml", options.to_toml());
        sandbox.shell("fwft generate --config core.toml --name dut; verilator --lint-only -Wall -F dut/dut.f").passes();
        let report = sandbox.json("verify dut");
        assert!(
            report["passed"] == true
                && report["mismatches"] == 0
                && number(&report["frames"]) > 50.0
        );
        assert!(options.guard_bits.is_some() || report["overflowed_frames"] == 0);
    }
}

#[test]
fn every_pair_of_options_lints_and_verifies_first_half() {
    lint_and_verify(0);
}

#[test]
fn every_pair_of_options_lints_and_verifies_second_half() {
    lint_and_verify(1);
}

#[test]
fn ports_at_the_simulators_word_boundaries_verify() {
    let sandbox = Sandbox::new();
    for widths in [
        "-w 16 --output-width 17",
        "-w 17 --output-width 16",
        "-w 32 --output-width 33",
        "-w 17 --lanes 4",
    ] {
        sandbox.fwft(&format!("verify -n 16 --interface plain {widths}")).passes();
    }
}

#[test]
fn the_headline_cores_verify_with_the_latency_and_gain_of_their_datasheets() {
    let sandbox = Sandbox::new();
    for (options, floor) in [
        ("", 80.5),
        ("--lanes 4", 80.5),
        (COMPACT, 75.0),
        ("--inverse --cyclic-prefix 72 --output-width 23", 80.5),
    ] {
        let manifest = sandbox.json(&format!("generate -n 1024 {options} --name dut"));
        let report = sandbox.json(&format!("verify dut --min-sqnr {floor}"));
        assert_eq!(report["latency"], manifest["latency"]);
        assert_eq!(report["overflowed_frames"] != 0, options == COMPACT);
        let datasheet = sandbox.read("dut/dut.md");
        assert!(datasheet.contains(&format!("| Latency | {} clocks |", report["latency"])));
        assert!(datasheet.contains(&format!("x / {}\n", 1024.0 / number(&manifest["gain"]))));
    }
}

#[test]
fn the_stated_gain_and_order_are_those_that_numpy_finds_in_the_rtl() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", as_text(&noise(&core("size=64"), &mut seeded(1), 0)));
    sandbox.write("check.py", "
import json, numpy as np, scipy.linalg
core = json.load(open('core.json'))
x, y = (np.loadtxt(name, delimiter=',') @ [1, 1j] for name in ('in.csv', 'out.csv'))
index = [sum((p >> place & 1) << bit for place, bit in enumerate(core['order_bits'])) for p in range(64)]
exact = core['gain'] * scipy.linalg.hadamard(64) @ np.fft.fft(x) / 64
assert np.abs(y - exact[index]).max() < 2 * max(1, core['gain']), np.abs(y - exact[index]).max()
");
    for options in [
        "--order native --output-width 12",
        "--order digit-reversed --lanes 4",
        "--output-width 21",
    ] {
        let run = format!("fwft run -n 64 {options} --engine rtl in.csv -o out.csv");
        sandbox
            .shell(&format!("fwft info -n 64 {options} --json > core.json; {run}; python check.py"))
            .passes();
    }
}

#[test]
fn architecture_options_never_change_a_bit() {
    let (sandbox, random) = (Sandbox::new(), &mut seeded(3));
    let frames = [0, 2, 0, 13].map(|headroom| noise(&core("size=128"), random, headroom));
    sandbox.write("in.csv", as_text(&frames.concat()));
    for numbers in ["", "--inverse --guard-bits 0 --fraction-bits 0"] {
        let run =
            |rest: &str| sandbox.fwft(&format!("run -n 128 {numbers} in.csv {rest}")).passes().out;
        let expected = run("");
        for architecture in [
            "",
            "--lanes 2 --pipeline 0 --memory registers",
            "--lanes 4 --pipeline 3 --interface plain",
            "--lanes 8 --pipeline 1 --multipliers 3 --memory distributed",
            "--last-twiddle constants --dsp-width 25 --memory block --index",
        ] {
            assert!(
                run(&format!("--engine rtl --simulator icarus {architecture}")) == expected,
                "{numbers} {architecture}"
            );
        }
    }
}

#[test]
fn icarus_sees_no_unknown_bit_and_would_notice_one() {
    let sandbox = Sandbox::new();
    for options in [
        "-n 4 --guard-bits 0",
        "-n 32 --inverse --cyclic-prefix 6 --lanes 2 --index",
        "-n 64 -w 8 --interface plain",
        &format!("-n 16 --cyclic-prefix 3 {STREAM_OPTIONS}"),
    ] {
        sandbox.fwft(&format!("verify --simulator icarus {options}")).passes();
    }
    sandbox.fwft("generate -n 16 --name dut").passes();
    sandbox.edit("dut/rtl/dut_output_queue.v", "valid_q <= 1'b0;", "");
    sandbox.fwft("verify dut --simulator icarus").exits(1).says("unknown");
}

#[test]
fn an_edited_rom_entry_fails_with_its_place_and_the_command_that_repeats_it() {
    let sandbox = Sandbox::new();
    sandbox.fwft("generate -n 16 -o 'my core'").passes();
    sandbox.edit("my core/rtl/fwft16_stage1_rom.v", "18'h0ec83", "18'h0ec82");
    let ran = sandbox.fwft("verify 'my core' --junit out.xml --trace out.vcd --json").exits(1);
    let ran = ran.says("fwft verify --seed 1 'my core'").says("a sample is wrong");
    let report = ran.json();
    assert!(report["passed"] == false && number(&report["mismatches"]) > 0.0);
    let difference = &report["checks"][0]["difference"];
    assert!(
        ["frame", "sample", "clock", "expected", "actual"]
            .iter()
            .all(|key| !difference[key].is_null())
    );
    assert!(sandbox.read("out.vcd").contains("m_axis_tdata"));
    let count_failures =
        "import xml.etree.ElementTree as x; print(len(x.parse('out.xml').findall('.//failure')))";
    assert_ne!(sandbox.shell(&format!("python -c \"{count_failures}\"")).passes().out, "0\n");
}

#[test]
fn each_kind_of_fault_in_the_verilog_is_caught() {
    for (file, old, new, finding) in [
        (
            "input_port",
            "<= frame_ends &&",
            "<= valid && at_last &&",
            "event_tlast_missing is wrong",
        ),
        ("output_queue", "held != 2'd0;", "held != 2'd0 && m_ready;", "stopped answering"),
        ("output_queue", "if (!valid_q || m_ready)", "", "stalled beat changed"),
        (
            "frame_flags",
            "overflowed_q <= 1'b0;",
            "overflowed_q <= !rst && overflowed_q;",
            "overflow flag is wrong",
        ),
        ("sideband_delay", "if (rst) flags_q", "if (rst && ce) flags_q", "timing"),
        ("round", "tie = TIES_TO_EVEN != 0", "tie = TIES_TO_EVEN == 0", "a sample is wrong"),
        ("round", "endmodule", "endmodul", "does not accept"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.fwft("generate -n 16 --guard-bits 0 --name dut").passes();
        sandbox.edit(&format!("dut/rtl/dut_{file}.v"), old, new);
        sandbox.fwft("verify dut").exits(1).says(finding);
    }
}

#[test]
fn each_assertion_fires_on_a_fault_and_not_on_frames_of_one_beat() {
    let sandbox = Sandbox::new();
    sandbox.fwft("verify -n 4 --lanes 4").passes();
    let block = "--scaling block";
    for (options, file, old, new, finding) in [
        ("", "output_queue", "held == 2'd2 && !step", "held == 2'd2", "at a full output queue"),
        ("", "pacer", "take || !inside_q", "1'b1", "valid is low inside a block"),
        ("", "prefetch", "else filled_q <= filled[LOOKAHEAD-1:0];", "", "before its twiddle"),
        ("--user-width 2", "input_port", "take && !started_q;", "take;", "than tags fit"),
        (block, "sequencer", "valid = counting_q;", "valid = 1'b1;", "a RAM that loads or unloads"),
        (
            block,
            "block_exponent",
            "zeros(changes_q)",
            "zeros(changes_q >> 8)",
            "more than 7 redundant sign bits",
        ),
    ] {
        sandbox.fwft(&format!("generate -n 16 {options} --name dut --force")).passes();
        sandbox.edit(&format!("dut/rtl/dut_{file}.v"), old, new);
        sandbox.fwft("verify dut").exits(1).says(finding);
    }
}

#[test]
fn too_low_an_sqnr_fails_and_the_users_frames_are_counted() {
    let sandbox = Sandbox::new();
    sandbox.fwft("verify -n 16 --min-sqnr 90").exits(1).says("at least 90 dB");
    sandbox.write("weak.csv", "31,-17\n5,29\n-23,2\n");
    sandbox.fwft("verify -n 16 --min-sqnr 60 --input weak.csv").passes().says("below 60 dB");
    let frames = |extra: &str| number(&sandbox.json(&format!("verify -n 16 {extra}"))["frames"]);
    sandbox.write("in.csv", "100,-200\n".repeat(48));
    assert_eq!(frames("--input in.csv") - frames(""), 6.0);
    assert_eq!(frames("--soak 1600 --coverage lines.dat") - frames(""), 100.0);
    assert!(sandbox.read("lines.dat").contains("fwft16_input_port.v"));
}

#[test]
fn the_sqnr_of_the_users_file_is_given_beside_that_of_the_gaussian_frames() {
    let (sandbox, core) = (Sandbox::new(), core("size=16"));
    let (random, mut quiet) = (&mut seeded(1), Vec::new());
    let (mut signal, mut error) = (0.0, 0.0);
    for _ in 0..20 {
        let frame = noise(&core, random, 9);
        let mut exact = vec![Complex64::ZERO; 16];
        core.float_model().transform(&floats(&frame), &mut exact).unwrap();
        for (actual, exact) in floats(&bit_true(&core, &frame).0).iter().zip(exact) {
            signal += exact.norm_sqr();
            error += (actual - exact).norm_sqr();
        }
        quiet.extend(frame);
    }
    let expected = 10.0 * f64::log10(signal / error);
    sandbox.write("quiet.csv", as_text(&quiet));
    let (alone, both) =
        (sandbox.json("verify -n 16"), sandbox.json("verify -n 16 --input quiet.csv"));
    let gaussian = number(&alone["sqnr_db"]);
    assert!(alone["input_sqnr_db"].is_null() && gaussian > expected + 20.0, "{alone}");
    assert!((number(&both["input_sqnr_db"]) - expected).abs() < 1e-6, "{both}");
    assert!((number(&both["sqnr_db"]) - gaussian).abs() < 1e-6, "{both}");
    sandbox
        .fwft("verify -n 16 --input quiet.csv")
        .passes()
        .says(&format!("SQNR of the Gaussian frames at -18 dBFS: {gaussian:.1} dB"))
        .says(&format!("SQNR of the input file: {expected:.1} dB"));
}

#[test]
fn verilator_4_is_refused_before_anything_is_built_with_a_way_to_get_5() {
    let sandbox = Sandbox::new();
    sandbox.write_script(
        "verilator",
        "[[ $1 == --version ]] && echo 'Verilator 4.038 2020-07-11 rev v4.036-114-g0cd4a57ad'",
    );
    for command in
        ["fwft verify -n 4", "fwft run -n 4 --engine rtl - <<< 5+5i", "\"$PROJECT/scripts/setup\""]
    {
        let ran =
            sandbox.shell(&format!("unset FWFT_VERILATOR; PATH=$PWD:$PATH; {command}")).exits(3);
        ran.says("needs Verilator 5").says("4.038").says("micromamba create");
    }
}

/// The macOS linker refuses such a symbol, even a weak one.
#[test]
fn the_simulator_leaves_no_time_callback_undefined() {
    let sandbox = Sandbox::new();
    // With Verilator 5.006, only a design that reads the time refers to the callback.
    sandbox.fwft("generate -n 4 --name dut").passes();
    sandbox.edit("dut/rtl/dut.v", "endmodule", "initial $display($time);\nendmodule");
    sandbox.write_script("spy", "make \"$@\" && nm -C simulator > \"$SYMBOLS\"");
    let script = "SYMBOLS=$PWD/symbols FWFT_MAKE=./spy FWFT_CACHE=$PWD/cache fwft verify dut";
    sandbox.shell(script).passes();
    let symbols = sandbox.read("symbols");
    // An undefined symbol has no address.
    let undefined: Vec<_> = symbols.lines().filter(|line| line.starts_with(' ')).collect();
    assert!(undefined.iter().any(|line| line.contains("fread")), "{undefined:?}");
    assert_eq!(undefined.iter().find(|line| line.contains("time_stamp")), None);
}
