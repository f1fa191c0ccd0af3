//! `fwft compare` as a command. The tests of each diagnosis are in `src/tool/compare/tests/`.

use serde_json::{Value, json};

use crate::support::Sandbox;

/// A sandbox with `in.csv`: `count` samples of noise that fit 12 bits.
pub fn with_input(count: usize) -> Sandbox {
    let (sandbox, mut state) = (Sandbox::new(), 1u32);
    let mut code = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state as i32 >> 20
    };
    let rows: String = (0..count).map(|_| format!("{},{}\n", code(), code())).collect();
    sandbox.write("in.csv", rows);
    sandbox
}

pub fn differing(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox.fwft(&format!("compare {arguments} --json")).exits(1).json()
}

#[test]
fn whatever_run_writes_matches() {
    let sandbox = with_input(160);
    sandbox.fwft("generate -n 16 -w 12 --lanes 2 --inverse --cyclic-prefix 4 -o tx").passes();
    let core = "-n 16 -w 12 --lanes 2 --inverse --cyclic-prefix 4";
    for name in ["out.csv", "out.hex", "out.npy", "out.sc32", "out.cf32", "out.sigmf-meta"] {
        sandbox.fwft(&format!("run {core} in.csv -o {name}")).passes();
        let result = sandbox.json(&format!("compare tx in.csv {name}"));
        let keys = ["matches", "mismatches", "first_mismatch", "cause", "output_samples"];
        assert_eq!(json!(keys.map(|key| &result[key])), json!([true, 0, null, null, 200]));
    }
    sandbox.shell(&format!("fwft compare {core} - out.hex < in.csv")).passes();
    sandbox.shell("fwft compare tx in.csv - < out.csv").passes().says("all 200 samples");
}

#[test]
fn each_cause_is_named_with_the_first_mismatch() {
    let sandbox = with_input(160);
    let good = "fwft run -n 16 in.csv";
    let faults = [
        ("offset", format!("{good} | sed 1,3d")),
        ("swapped", format!("{good} | awk -F, '{{print $2 \",\" $1}}'")),
        ("conjugated", format!("{good} | awk -F, '{{print $1 \",\" 0 - $2}}'")),
        ("scaled", format!("{good} | awk -F, '{{print 4 * $1 \",\" 4 * $2}}'")),
        ("order", format!("{good} --order bit-reversed")),
        ("direction", format!("{good} --inverse")),
        ("dropped", format!("{good} | sed 41d")),
        ("repeated", format!("{good} | sed 41p")),
        ("missing", format!("{good} | sed 33,64d")),
        ("rounding", format!("{good} --rounding truncate")),
        ("unknown", format!("{good} | sed 100c7,7")),
    ];
    for (cause, command) in faults {
        sandbox.shell(&format!("{command} > out.csv")).passes();
        let result = differing(&sandbox, "-n 16 in.csv out.csv");
        assert_eq!((&result["matches"], &result["cause"]), (&json!(false), &json!(cause)));
        let good = sandbox.shell(good).passes().out;
        let dump = sandbox.read("out.csv");
        let first = good.lines().zip(dump.lines()).position(|(a, b)| a != b);
        assert_eq!(result["first_mismatch"], json!(first), "{result}");
    }
    sandbox
        .fwft("compare -n 16 in.csv out.csv")
        .exits(1)
        .says("in 1 of 160 samples")
        .says("sample 99 (frame 6, position 3): expected (")
        .says("found (7, 7)");
}

#[test]
fn a_dump_too_large_for_the_output_is_scaled_or_else_refused() {
    let sandbox = with_input(64);
    let times = |factor: u32| {
        let awk = format!(r#"awk -F, '{{printf "%d,%d\n", {factor} * $1, {factor} * $2}}'"#);
        sandbox.shell(&format!("fwft run -n 16 in.csv | {awk} > out.csv")).passes();
    };
    times(1 << 15);
    let result = differing(&sandbox, "-n 16 in.csv out.csv");
    assert_eq!((&result["cause"], &result["amount"]), (&json!("scaled"), &json!(15)));
    times(3000);
    sandbox.fwft("compare -n 16 in.csv out.csv").exits(2).says("out of the range");
}

#[test]
fn the_lowest_bit_of_a_64_bit_output_counts() {
    let sandbox = with_input(64);
    let core = "-n 16 -w 12 --output-width 64 in.csv";
    for name in ["out.csv", "out.hex"] {
        sandbox.fwft(&format!("run {core} -o {name}")).passes();
        sandbox.fwft(&format!("compare {core} {name}")).passes();
        // The model's codes are even, so this changes the last one by an odd number of LSBs.
        sandbox.shell(&format!("sed -i '$s/.$/1/' {name}")).passes();
        let result = differing(&sandbox, &format!("{core} {name}"));
        assert_eq!((&result["mismatches"], &result["first_mismatch"]), (&json!(1), &json!(63)));
    }
}

#[test]
fn a_partial_last_frame_may_have_been_padded_or_left_out() {
    let sandbox = with_input(40);
    sandbox.shell("fwft run -n 16 in.csv -o padded.csv; head -32 padded.csv > whole.csv").passes();
    sandbox.fwft("compare -n 16 in.csv padded.csv").passes().says("padded with 8 zeros");
    sandbox.fwft("compare -n 16 in.csv whole.csv").passes().says("so it was not compared");
    sandbox.shell("head -20 padded.csv > stalled.csv").passes();
    sandbox.fwft("compare -n 16 in.csv stalled.csv").exits(1).says("send zeros to fill that frame");
    for never_holds_back in ["--frame-buffer", "--architecture in-place"] {
        let core = format!("-n 16 {never_holds_back} in.csv");
        sandbox.shell(&format!("fwft run {core} | sed 21,\\$d > short.csv")).passes();
        let ran = sandbox.fwft(&format!("compare {core} short.csv")).exits(1).says("cut INPUT");
        assert!(!ran.err.contains("hold back"), "{}", ran.err);
    }
}

#[test]
fn a_source_with_another_scale_or_rounding_is_recognised() {
    let sandbox = with_input(128);
    // Frames so quiet that another scale gives them a far finer LSB with block scaling.
    let quiet = r#"awk -F, '{ print int($1 / 300) "," int($2 / 300) }' in.csv > quiet.csv"#;
    sandbox.shell(&format!("{quiet}; cat quiet.csv >> in.csv")).passes();
    for core in ["-n 16 -w 10", "-n 16 -w 10 --scaling block"] {
        let diagnosis = |reading: &str| {
            let result = differing(&sandbox, &format!("{core} {reading} out.csv"));
            json!(["cause", "side", "amount"].map(|key| &result[key]))
        };
        sandbox.fwft(&format!("run {core} --scale 1/8 in.csv -o out.csv")).passes();
        assert_eq!(diagnosis("--scale 1/16 in.csv"), json!(["scaled", "input", 1]));
        assert_eq!(diagnosis("--scale 1/4 --clip in.csv"), json!(["scaled", "input", -1]));
        assert_eq!(diagnosis("--scale 1/8192 --units fraction in.csv")[2], 1);
        let saturating = format!("{core} --scale 1/2 --clip in.csv -o out.csv");
        sandbox.fwft(&format!("run {saturating}")).passes();
        let ran = sandbox.fwft(&format!("compare {core} --scale 1/8 in.csv out.csv"));
        ran.says("multiply --scale by 4 and give --clip");

        for (code, cause, words) in [
            ("int(x / 8 + 999) - 999", "rounding", "rounded down"),
            ("int(x / 8)", "rounding", "towards zero"),
            ("int(x / 8 + (x < 0 ? -0.5 : 0.5))", "rounding", "away from zero"),
            ("int(x / 8 + 999.5) - 999", "rounding", "ties upwards"),
            ("int((x + 8003) / 8) - 1000", "rounding", "ties downwards"),
            ("(x + 4608) % 1024 - 512", "scaled", "wrapped to 10 bits"),
        ] {
            let awk = format!(r#"function c(x) {{ return {code} }} {{ print c($1) "," c($2) }}"#);
            sandbox
                .shell(&format!("awk -F, '{awk}' in.csv | fwft run {core} - -o out.csv"))
                .passes();
            assert_eq!(diagnosis("--scale 1/8 in.csv")[0], cause, "{core}: {words}");
            sandbox.fwft(&format!("compare {core} --scale 1/8 in.csv out.csv")).says(words);
        }
    }
}

#[test]
fn run_saves_the_codes_that_the_core_gets() {
    let sandbox = with_input(0);
    sandbox.write("in.csv", "8,24\n-40,32767\n-32768,9\n");
    let run = "run -n 4 -w 12 --scale 1/16 in.csv -o out.csv --save-input";
    for name in ["sent.hex", "sent.csv", "sent.sc16", "sent.npy", "sent.cf32"] {
        sandbox.fwft(&format!("{run} {name}")).passes();
        sandbox.fwft(&format!("compare -n 4 -w 12 {name} out.csv")).passes();
    }
    assert_eq!(sandbox.read("sent.csv"), "0,2\n-2,2047\n-2048,1\n0,0\n");
    assert_eq!(sandbox.read("sent.hex"), "00020000\n07fffffe\n0001f800\n00000000\n");
    for (name, fault) in [
        ("in.csv", "is also an input"),
        ("out.csv", "named twice"),
        ("-", "name a file"),
        ("/dev/stdout", "name a file"),
        ("sent.wav", "name a file"),
        ("sent.sc8", "input sample 1"),
    ] {
        sandbox.fwft(&format!("{run} {name}")).exits(2).says(fault);
    }
    assert!(!sandbox.path("sent.sc8").exists());

    sandbox.write("sent.csv", "old");
    let to_full_disk = "run -n 4 in.csv --output-format csv -o /dev/full --save-input sent.csv";
    sandbox.fwft(to_full_disk).exits(2);
    assert_eq!(sandbox.read("sent.csv"), "old");

    sandbox.write("in.csv", "1000,-77\n".repeat(200_000));
    sandbox.shell("fwft run -n 4 in.csv --save-input sent.csv | head -1").passes();
    assert_eq!(sandbox.read("sent.csv"), sandbox.read("in.csv"));
}

#[test]
fn each_file_has_its_own_reading_options() {
    let sandbox = with_input(64);
    let core = "-n 16 -w 8 --scale 1/8 --clip";
    sandbox.shell(&format!("fwft run {core} in.csv --output-format sc16 -o out.dat")).passes();
    let refused = sandbox.fwft(&format!("compare {core} in.csv out.dat")).exits(2);
    assert!(!refused.says("--output-format").err.contains(" --format"));
    sandbox.fwft(&format!("compare {core} in.csv out.dat --output-format sc16")).passes();

    sandbox.fwft("run -n 16 in.csv --packing real-high -o out.hex").passes();
    sandbox.fwft("compare -n 16 in.csv out.hex --packing real-high").passes();
    sandbox.fwft("compare -n 16 in.csv out.hex").exits(1).says("--output-packing");
    sandbox.fwft("compare -n 16 in.csv out.hex --output-packing real-high").passes();
}

#[test]
fn the_radix_is_for_each_text_file_and_imag_for_the_input_alone() {
    let sandbox = with_input(64);
    let unsigned = |modulus: u32| {
        format!(r#"awk -F, -v m={modulus} '{{print ($1 + m) % m "," ($2 + m) % m}}'"#)
    };
    let core = "-n 16 -w 12 --output-width 16";
    let (of_input, of_output) = (unsigned(1 << 12), unsigned(1 << 16));
    let files = format!(
        "fwft run {core} in.csv -o out.sc16; fwft run {core} in.csv | {of_output} > out.txt
         {of_input} in.csv > in.txt; cut -d, -f1 in.csv > i.csv; cut -d, -f2 in.csv > q.csv"
    );
    sandbox.shell(&files).passes();
    let accepted = [
        "in.txt out.txt --radix unsigned",
        "in.txt out.sc16 --radix unsigned",
        "in.csv out.txt --output-radix unsigned",
        "i.csv out.sc16 --imag q.csv",
    ];
    for arguments in accepted {
        sandbox.fwft(&format!("compare {core} {arguments}")).passes();
    }
    sandbox
        .fwft(&format!("compare {core} in.csv out.txt"))
        .exits(2)
        .says("--output-radix unsigned");
}

#[test]
fn one_ila_export_can_hold_both_ports() {
    let sandbox = with_input(64);
    sandbox.fwft("run -n 16 in.csv -o out.hex").passes();
    let (input, output) = (sandbox.read("in.csv"), sandbox.read("out.hex"));
    let word = |row: &str| {
        let parts: Vec<_> = row.split(',').map(|part| part.parse::<i16>().unwrap()).collect();
        format!("{:04x}{:04x}", parts[1], parts[0])
    };
    let sent: Vec<_> = input.lines().map(word).collect();
    let received: Vec<_> = output.lines().filter(|line| !line.starts_with("//")).collect();
    let mut export = "Sample in Buffer,Sample in Window,TRIGGER,s_axis_tdata[31:0],s_axis_tvalid,\
                      m_axis_tdata[47:0],m_axis_tvalid\n\
                      Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,HEX,HEX\n"
        .to_owned();
    for clock in 0..110usize {
        let input = sent.get(clock).map_or("00000000,0".to_owned(), |word| format!("{word},1"));
        let output = clock.checked_sub(40).and_then(|beat| received.get(beat));
        let output = output.map_or("000000000000,0".to_owned(), |word| format!("{word},1"));
        export += &format!("{clock},{clock},0,{input},{output}\n");
    }
    sandbox.write("ila.csv", export);
    let compare = "compare -n 16 ila.csv ila.csv --columns s_axis_tdata";
    sandbox.fwft(compare).exits(2).says("--output-columns");
    sandbox.fwft(&format!("{compare} --output-columns m_axis_tdata")).passes().says("all 64");
}

#[test]
fn junit_is_written_for_a_match_a_mismatch_and_an_error() {
    let sandbox = with_input(32);
    sandbox.shell("fwft run -n 16 in.csv -o good.csv; sed 9d good.csv > bad.csv").passes();
    let cases =
        [("good", 0, "all 32 samples"), ("bad", 1, "dropped"), ("absent", 2, "cannot read")];
    for (name, code, detail) in cases {
        sandbox.fwft(&format!("compare -n 16 in.csv {name}.csv --junit result.xml")).exits(code);
        let xml = sandbox.read("result.xml");
        let suite = format!(r#"name="fwft compare fwft16" tests="1" failures="{}""#, code.min(1));
        assert!(xml.contains(&suite) && xml.contains(detail), "{xml}");
    }
    let dump = sandbox.read("good.csv");
    sandbox.fwft("compare -n 16 in.csv good.csv --junit good.csv").exits(2).says("also an input");
    assert_eq!(sandbox.read("good.csv"), dump);
}

#[test]
fn bad_arguments_are_told_from_a_mismatch() {
    let sandbox = with_input(32);
    sandbox
        .shell("fwft generate -n 16 -o rx; fwft run -n 16 in.csv -o out.csv; : > empty.csv")
        .passes();
    let refusals = [
        ("rx in.csv", "expected 2 sample files"),
        ("rx in.csv out.csv out.csv", "but got 3"),
        ("in.csv out.csv", "the core has no size"),
        ("rx in.csv out.csv --width 12", "cannot change the core"),
        ("rx - -", "cannot both be standard input"),
        ("rx in.csv empty.csv", "empty.csv"),
    ];
    for (arguments, message) in refusals {
        sandbox.fwft(&format!("compare {arguments}")).exits(2).says(message);
    }
}

/// A bench as a user might write it. It records on every clock on which `RECORD` holds.
const BENCH: &str = r#"
module bench;
  reg aclk = 0, aresetn = 0, ready = 1;
  reg [31:0] stimulus [0:63];
  integer sent = 0, clock = 0, dump;
  wire [47:0] data;
  wire valid, taken;
  fwft16 core (
      .aclk(aclk), .aresetn(aresetn), .s_axis_tdata(stimulus[sent % 64]),
      .s_axis_tvalid(aresetn && sent < 64), .s_axis_tready(taken), .s_axis_tlast(sent % 16 == 15),
      .m_axis_tdata(data), .m_axis_tvalid(valid), .m_axis_tready(ready));
  initial begin
    $readmemh("in.hex", stimulus);
    dump = $fopen("dump.hex");
    forever #1 aclk = !aclk;
  end
  always @(posedge aclk) begin
    clock <= clock + 1;
    aresetn <= clock > 2;
    ready <= clock % 23 != 22;
    if (aresetn && taken && sent < 64) sent <= sent + 1;
    if (`RECORD) $fdisplay(dump, "%h", data);
    if (clock == 300) $finish;
  end
endmodule
"#;

#[test]
fn an_icarus_dump_that_starts_with_x_words_is_checked() {
    let sandbox = with_input(64);
    sandbox.write("bench.v", BENCH);
    let words = r#"awk -F, '{printf "%04x%04x\n", ($2 + 65536) % 65536, ($1 + 65536) % 65536}'"#;
    sandbox.shell(&format!("{words} in.csv > in.hex; fwft generate -n 16 -o rx")).passes();
    let simulate = |record: &str| {
        let build = format!("iverilog -o bench '-DRECORD={record}' bench.v rx/rtl/*.v");
        sandbox.shell(&format!("{build}; vvp bench")).passes();
        assert!(sandbox.read("dump.hex").starts_with("xxxxxxxxxxxx\n"));
    };
    simulate("(clock < 3 || valid && ready)");
    sandbox.fwft("compare rx in.hex dump.hex").passes().says("all 64 samples").says("skipped");
    // This bench forgets that its own sink stalls.
    simulate("(clock < 3 || valid)");
    let result = differing(&sandbox, "rx in.hex dump.hex");
    assert_eq!(result["cause"], "repeated");
    assert!(result["remedy"].as_str().unwrap().contains("m_axis_tready"), "{result}");
}
