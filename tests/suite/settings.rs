//! `--settings` and the exponents of block floating point, in `run`, `verify` and `compare`.

use fwft::{Sample, Transform};
use serde_json::{Value, json};

use crate::support::cores::{as_text, core, noise, seeded};
use crate::support::in_place::{Output, expected};
use crate::support::{Sandbox, number};

const CORE: &str = "-n 32 -w 12 --run-time size,prefix,direction,transform";
const SETTINGS: &str = "size,prefix,direction,transform
32,5,inverse,fwft
8,2,forward,dft
16,0,forward,wht
";

/// Writes `frames.csv`, and `in.csv` with 7 frames at several levels. Gives what the library makes
/// of them.
fn with_frames(scaling: &str) -> (Sandbox, Vec<Output>) {
    let whole = core(&format!(
        "size=32 width=12 run-time=size,prefix,direction,transform scaling={scaling}"
    ));
    let rows = [
        (32, 5, true, Transform::Fwft),
        (8, 2, false, Transform::Dft),
        (16, 0, false, Transform::Wht),
    ];
    let (sandbox, random) = (Sandbox::new(), &mut seeded(1));
    let (mut input, mut outputs) = (String::new(), Vec::new());
    for (headroom, row) in [0, 5, 2, 7, 1, 4, 3].into_iter().zip(rows.into_iter().cycle()) {
        let mut settings = whole.settings();
        (settings.size, settings.prefix, settings.inverse, settings.transform) = row;
        let fixed = whole.with_settings(settings).unwrap();
        let frame = noise(&fixed, random, headroom);
        input += &as_text(&frame);
        outputs.push(expected(&fixed, &frame));
    }
    sandbox.write("in.csv", input);
    sandbox.write("frames.csv", SETTINGS);
    (sandbox, outputs)
}

fn codes(outputs: &[Output]) -> Vec<Sample> {
    outputs.iter().flat_map(|output| output.samples.clone()).collect()
}

/// Each component, with its exponent applied.
fn values(outputs: &[Output]) -> Vec<f64> {
    let of_frame = |output: &Output| {
        let parts = output.samples.iter().flat_map(|code| [code.re, code.im]);
        parts.map(|part| part as f64 * 2f64.powi(output.exponent)).collect::<Vec<_>>()
    };
    outputs.iter().flat_map(of_frame).collect()
}

fn numbers(text: &str) -> Vec<f64> {
    text.split_terminator([',', '\n']).map(|cell| cell.parse().unwrap()).collect()
}

fn block(command: &str) -> String {
    format!("{command} {CORE} --scaling block --settings frames.csv")
}

fn cause(sandbox: &Sandbox, command: &str) -> Value {
    sandbox.fwft(&format!("{command} --json")).exits(1).json()["cause"].clone()
}

#[test]
fn each_frame_takes_the_next_row_of_the_settings() {
    let (sandbox, outputs) = with_frames("fixed");
    let run = format!("run {CORE} --settings frames.csv in.csv");
    let fixed = sandbox.fwft(&run).passes().out;
    assert_eq!(fixed, as_text(&codes(&outputs)));
    let float = numbers(&sandbox.fwft(&format!("{run} --engine float")).passes().out);
    assert_eq!(float.len(), values(&outputs).len());
    assert!(float.iter().zip(values(&outputs)).all(|(exact, code)| (exact - code).abs() < 1.5));

    sandbox.shell("head -35 in.csv > short.csv").passes();
    sandbox.fwft(&format!("run {CORE} --settings frames.csv short.csv")).passes().says("7 zeros");
}

#[test]
fn the_verilog_takes_the_settings_and_gives_the_exponents() {
    let (sandbox, outputs) = with_frames("block");
    let rtl = sandbox.fwft(&block("run in.csv --engine rtl --simulator icarus")).passes();
    assert_eq!(numbers(&rtl.out), values(&outputs));
    let report = sandbox.json(&block("verify --input in.csv"));
    assert!(number(&report["input_sqnr_db"]) > 55.0, "{report}");
}

#[test]
fn bad_settings_are_refused_before_any_output_is_written() {
    let (sandbox, _) = with_frames("fixed");
    sandbox.write("bad.csv", "size,prefix\n32,4\n8,8\n");
    for (options, message) in [
        (format!("{CORE} --settings bad.csv"), "bad.csv: line 3: a frame's prefix, 8"),
        (format!("{CORE} --settings none.csv"), "none.csv"),
        ("-n 32 --settings frames.csv".to_owned(), "needs a core with run-time settings"),
        ("-n 32 --run-time size --settings frames.csv".to_owned(), "prefix is not set at run time"),
        ("-n 32 --exponents e.txt".to_owned(), "needs a core with --scaling block"),
    ] {
        sandbox.fwft(&format!("run {options} in.csv -o out.csv")).exits(2).says(message);
    }
    let onto_settings = format!("run {CORE} --settings frames.csv in.csv -o frames.csv");
    sandbox.fwft(&onto_settings).exits(2).says("also an input");
    sandbox.fwft(&format!("verify {CORE} --settings frames.csv")).exits(2).says("--input");
    assert_eq!(sandbox.entries("."), ["bad.csv", "frames.csv", "in.csv"]);
}

#[test]
fn run_applies_each_exponent_or_writes_it_beside_the_codes() {
    let (sandbox, outputs) = with_frames("block");
    let exponents: Vec<i32> = outputs.iter().map(|output| output.exponent).collect();
    let lines: String = exponents.iter().map(|exponent| format!("{exponent}\n")).collect();
    assert!(exponents.iter().any(|&low| low < -4) && exponents.iter().any(|&high| high > 0));
    let run = |options: &str| sandbox.fwft(&block(&format!("run in.csv {options}")));
    let bytes = |name: &str| std::fs::read(sandbox.path(name)).unwrap();

    assert_eq!(numbers(&run("").passes().out), values(&outputs));
    let result = run("--json").passes().json();
    let parts = result["samples"].as_array().unwrap().iter().flat_map(|pair| [&pair[0], &pair[1]]);
    assert_eq!(parts.map(number).collect::<Vec<_>>(), values(&outputs));
    assert!(result["exponents"] == json!(exponents) && result["exponents_applied"] == true);
    run("-o out.cf32").passes();
    let floats = bytes("out.cf32");
    let in_codes = |part: &[u8; 4]| f64::from(f32::from_le_bytes(*part)) * 2048.0;
    assert_eq!(floats.as_chunks().0.iter().map(in_codes).collect::<Vec<_>>(), values(&outputs));

    run("-o out.sc16").passes().says("out.sc16.exponents");
    let parts = codes(&outputs).into_iter().flat_map(|code| [code.re as i16, code.im as i16]);
    assert_eq!(bytes("out.sc16"), parts.flat_map(i16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(sandbox.read("out.sc16.exponents"), lines);
    assert_eq!(run("--exponents e.txt").passes().out, as_text(&codes(&outputs)));
    assert_eq!(sandbox.read("e.txt"), lines);
    assert!(run("--output-format hex").exits(2).says("--exponents FILE").out.is_empty());

    // The exact transform gets exponents of its own where it must be written as codes.
    let exact = numbers(&run("--engine float --exponents e.txt").passes().out);
    assert_eq!(sandbox.read("e.txt"), lines);
    let parts = codes(&outputs).into_iter().flat_map(|code| [code.re, code.im]);
    assert!(parts.zip(exact).all(|(code, exact)| (code as f64 - exact).abs() < 4.0));
}

#[test]
fn whatever_run_writes_with_block_scaling_matches() {
    let (sandbox, _) = with_frames("block");
    for (name, exponents) in [
        ("out.csv", "applied"),
        ("out.npy", "applied"),
        ("out.cf32", "applied"),
        ("out.sigmf-meta", "applied"),
        ("out.hex", "beside"),
        ("out.sc16", "beside"),
    ] {
        sandbox.fwft(&block(&format!("run in.csv -o {name}"))).passes();
        let result = sandbox.json(&block(&format!("compare in.csv {name}")));
        assert!(result["matches"] == true && result["exponents"] == exponents, "{name}: {result}");
    }
    std::fs::remove_file(sandbox.path("out.hex.exponents")).unwrap();
    sandbox.fwft(&block("compare in.csv out.hex")).passes().says("no exponent was checked");
}

#[test]
fn a_wrong_exponent_is_a_mismatch_in_every_form() {
    let (sandbox, mut outputs) = with_frames("block");
    let with_column = |outputs: &[Output]| {
        let rows = outputs.iter().flat_map(|Output { samples, exponent, .. }| {
            samples.iter().map(move |code| format!("{},{},{exponent}\n", code.re, code.im))
        });
        format!("re,im,exponent\n{}", rows.collect::<String>())
    };
    sandbox.write("column.csv", with_column(&outputs));
    assert_eq!(sandbox.json(&block("compare in.csv column.csv"))["exponents"], "beside");

    outputs[2].exponent += 1;
    sandbox.write("column.csv", with_column(&outputs));
    sandbox.write("codes.csv", as_text(&codes(&outputs)));
    let lines = outputs.iter().map(|output| format!("{}\n", output.exponent));
    sandbox.write("codes.csv.exponents", lines.collect::<String>());
    let applied = values(&outputs);
    let rows = applied.chunks(2).map(|parts| format!("{},{}\n", parts[0], parts[1]));
    sandbox.write("applied.csv", rows.collect::<String>());
    for name in ["column.csv", "codes.csv", "applied.csv"] {
        let result = sandbox.fwft(&block(&format!("compare in.csv {name} --json"))).exits(1).json();
        let found = json!(["cause", "amount", "first_mismatch"].map(|key| &result[key]));
        assert_eq!(found, json!(["scaled", 1, 37 + 8]), "{name}: {result}");
    }
    sandbox.write("codes.csv.exponents", "0\n0\n");
    sandbox.fwft(&block("compare in.csv codes.csv")).exits(2).says("there are 2 exponents");
}

#[test]
fn each_cause_is_named_among_frames_of_several_lengths() {
    for (scaling, form) in [("fixed", ""), ("block", ""), ("block", "--exponents e.txt")] {
        let (sandbox, _) = with_frames(scaling);
        let core = format!("{CORE} --scaling {scaling}");
        let run = format!("fwft run {core} {form}");
        let good = format!("{run} --settings frames.csv in.csv");
        for (expected, command) in [
            ("offset", format!("{good} | sed 1,3d")),
            ("swapped", format!("{good} | sed -E 's/(.*),(.*)/\\2,\\1/'")),
            ("order", format!("{good} --order bit-reversed")),
            ("dropped", format!("{good} | sed 41d")),
            ("dropped", format!("sed 70d in.csv | {run} --settings frames.csv -")),
            ("repeated", format!("{good} | sed 41p")),
            ("missing", format!("{good} | sed 38,61d")),
            ("rounding", format!("{good} --rounding truncate")),
            ("unknown", format!("{good} | sed 100c7,7")),
            (
                "direction",
                format!(
                    "sed 's/inverse/forward/;t;s/forward/inverse/' frames.csv > other.csv
                    {run} --settings other.csv in.csv"
                ),
            ),
        ] {
            sandbox.shell(&format!("{command} > out.csv")).passes();
            let compare = format!("compare {core} --settings frames.csv in.csv out.csv");
            assert_eq!(cause(&sandbox, &compare), expected, "{command}");
        }
    }
}

#[test]
fn settings_that_came_late_or_never_are_recognised() {
    let (sandbox, _) = with_frames("fixed");
    let compare = format!("compare {CORE} --settings frames.csv in.csv out.csv");
    sandbox.fwft(&format!("run {CORE} in.csv -o out.csv")).passes();
    sandbox.fwft(&compare).exits(1).says("kept its settings after reset");

    let (header, rows) = SETTINGS.split_once('\n').unwrap();
    sandbox.write("late.csv", format!("{header}\n32,0,forward,fwft\n{}", rows.repeat(3)));
    sandbox.fwft(&format!("run {CORE} --settings late.csv in.csv -o out.csv")).passes();
    sandbox.fwft(&compare).exits(1).says("one frame late");
}

#[test]
fn exponents_that_go_unread_or_are_left_over_are_named() {
    let (sandbox, run) = (Sandbox::new(), "run -n 16 --scaling block in.csv -o out.sc16");
    sandbox.write("in.csv", as_text(&noise(&core("size=16"), &mut seeded(1), 6)));
    sandbox.fwft(run).passes();
    sandbox
        .fwft("run -n 16 --inverse out.sc16")
        .passes()
        .says("warning: the exponents in out.sc16.");
    sandbox.fwft(&format!("{run} --exponents other.txt")).passes().says("is from an earlier run");
    sandbox
        .shell("rm out.sc16.exponents; fwft compare -n 16 --scaling block in.csv out.sc16")
        .passes()
        .says("in all 16 samples, but its exponents were not checked");
}

#[test]
fn a_rate_counts_wht_frames_beside_frames_with_a_prefix_and_a_new_rate_picks_again() {
    let (sandbox, dft) = (Sandbox::new(), "-n 64 --transform dft --cyclic-prefix 16");
    let manifest = sandbox.json(&format!("info {dft} --run-time transform,prefix"));
    let rows = manifest["settings_timing"].as_array().unwrap();
    let wht = rows.iter().find(|row| row["transform"] == "wht").unwrap();
    let least = number(&manifest["steady_rate"]["least_clocks_per_sample"]);
    assert!(least >= number(&wht["frame_clocks"]) / 64.0, "{least}");
    sandbox
        .fwft(&format!("info {dft} --run-time transform"))
        .passes()
        .says("refuses frames of wht");

    sandbox.fwft("generate -n 64 --clocks-per-sample 0.5 -o fast").passes().says("--lanes 2");
    sandbox.fwft("generate fast --clocks-per-sample 8 -o slow").passes().says("--butterfly serial");
}
