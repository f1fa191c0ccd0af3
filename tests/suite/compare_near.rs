//! `fwft compare` on the output of another core or of a floating-point model.

use serde_json::json;

use crate::compare::{differing, with_input};
use crate::support::{Sandbox, number};

const DFT: &str = "-n 16 -w 12 --transform dft";

fn numbers(text: &str) -> Vec<f64> {
    text.split([',', '\n']).filter_map(|cell| cell.parse().ok()).collect()
}

fn write_numbers(sandbox: &Sandbox, name: &str, parts: impl IntoIterator<Item = f64>) {
    let parts = Vec::from_iter(parts);
    let rows = parts.chunks(2).map(|pair| format!("{},{}\n", pair[0], pair[1]));
    sandbox.write(name, rows.collect::<String>());
}

#[test]
fn a_floating_point_model_has_its_true_error_in_either_unit() {
    let sandbox = with_input(64);
    let codes = numbers(&sandbox.fwft(&format!("run {DFT} in.csv")).passes().out);
    let values = || codes.iter().map(|code| code + 0.25);
    write_numbers(&sandbox, "codes.csv", values());
    write_numbers(&sandbox, "fractions.csv", values().map(|value| value / 2048.0));
    let energy = codes.iter().map(|code| code * code).sum::<f64>();
    let sqnr = 10.0 * (energy / (codes.len() as f64 / 16.0)).log10();
    for dump in ["codes.csv", "fractions.csv", "codes.csv --output-units codes"] {
        let compare = format!("compare {DFT} in.csv {dump}");
        sandbox.fwft(&compare).passes().says("within 0.25 LSB").says("rounds to the model's code");
        let result = sandbox.json(&format!("{compare} --tolerance 0.25 --min-sqnr 60"));
        assert!(
            result["max_error_lsb"] == 0.25 && (number(&result["sqnr_db"]) - sqnr).abs() < 1e-6
        );
        sandbox.fwft(&format!("{compare} --tolerance 0.2")).exits(1).says("--tolerance 0.25");
        sandbox.fwft(&format!("{compare} --min-sqnr 99")).exits(1).says("where --min-sqnr is 99");
    }
    sandbox.shell(&format!("fwft compare {DFT} in.csv - < codes.csv")).passes().says("in codes");

    // A good core has hardly any code that is not the nearest.
    write_numbers(&sandbox, "one_off.csv", [codes[0] + 0.75].into_iter().chain(values().skip(1)));
    let result = differing(&sandbox, &format!("{DFT} in.csv one_off.csv"));
    assert_eq!(json!([result["cause"], result["max_error_lsb"]]), json!(["rounding", 0.75]));

    write_numbers(&sandbox, "unscaled.csv", values().map(|value| value * 4.0 + 0.5));
    let ran = sandbox.fwft(&format!("compare {DFT} in.csv unscaled.csv")).exits(1);
    ran.says("times 2^2").says("divide --output-scale by 4");
    sandbox.fwft(&format!("compare {DFT} in.csv unscaled.csv --output-scale 1/4")).passes();
}

#[test]
fn silence_and_bad_limits_give_no_false_match() {
    let sandbox = with_input(32);
    sandbox.write("zeros.csv", "0,0\n".repeat(32));
    sandbox.write("ones.csv", "1,0\n".repeat(32));
    sandbox.write("huge.csv", "1e308,0.5\n".repeat(32));
    let figures = |arguments: &str, status: i32| {
        let result =
            sandbox.fwft(&format!("compare {DFT} {arguments} --json")).exits(status).json();
        ["max_error_lsb", "sqnr_db"].map(|key| result.get(key).unwrap().as_f64())
    };
    assert_eq!(figures("zeros.csv zeros.csv --min-sqnr 90", 0), [Some(0.0), None]);
    assert_eq!(figures("zeros.csv ones.csv --min-sqnr 0", 1), [Some(1.0), None]);
    assert_eq!(figures("in.csv zeros.csv --min-sqnr 1", 1)[1], Some(0.0));
    assert!(figures("in.csv huge.csv --min-sqnr 1", 1)[1].unwrap() < 0.0);
    for limit in ["--tolerance -1", "--tolerance nan", "--min-sqnr inf", "--min-sqnr -3"] {
        sandbox.fwft(&format!("compare {DFT} in.csv in.csv {limit}")).exits(2).says("0 or more");
    }
}

#[test]
fn another_block_scaled_core_may_have_other_exponents() {
    let sandbox = with_input(96);
    let quiet = r#"awk -F, '{ print int($1 / 16) "," int($2 / 16) }' in.csv > quiet.csv"#;
    let core = format!("{DFT} --scaling block");
    let run = format!("fwft run {core} in.csv --exponents e.txt -o codes.csv");
    sandbox.shell(&format!("{quiet}; cat quiet.csv >> in.csv; {run}")).passes();
    let (codes, exponents) = (numbers(&sandbox.read("codes.csv")), numbers(&sandbox.read("e.txt")));
    let halved = || codes.iter().map(|code| (code / 2.0).floor());
    write_numbers(&sandbox, "halved.csv", halved());
    sandbox
        .write("raised.txt", String::from_iter(exponents.iter().map(|e| format!("{}\n", e + 1.0))));
    let applied = halved().enumerate().map(|(at, code)| code * (exponents[at / 32] + 1.0).exp2());
    write_numbers(&sandbox, "applied.csv", applied);

    for dump in ["applied.csv", "halved.csv --exponents raised.txt"] {
        let files = format!("{core} in.csv {dump}");
        assert_eq!(sandbox.json(&format!("compare {files} --tolerance 1"))["max_error_lsb"], 1.0);
        differing(&sandbox, &format!("{files} --tolerance 0.9"));
        differing(&sandbox, &files);
    }
    // The right codes with wrong exponents are far from the model.
    let wrong = format!("{core} in.csv codes.csv --exponents raised.txt --tolerance 9");
    let result = differing(&sandbox, &wrong);
    assert_eq!(json!([result["cause"], result["sqnr_db"]]), json!(["scaled", 0.0]));
    // Each frame's own LSB counts, in loud frames and in quiet ones.
    sandbox.shell("sed 150d applied.csv > dropped.csv").passes();
    let result = differing(&sandbox, &format!("{core} in.csv dropped.csv"));
    assert_eq!(
        json!([result["cause"], result["at"], result["residual_lsb"]]),
        json!(["dropped", 149, 1.0])
    );
}

#[test]
fn frames_that_had_the_other_direction_are_named() {
    let sandbox = with_input(96);
    sandbox.write("frames.csv", "direction\nforward\nforward\ninverse\n");
    let core = format!("{DFT} --run-time direction in.csv");
    let other = "--settings frames.csv --fraction-bits 0 --rounding truncate";
    sandbox.fwft(&format!("run {core} {other} -o out.csv")).passes();
    let ran = sandbox.fwft(&format!("compare {core} out.csv")).exits(1);
    ran.says("2 frames, of which the first is frame 2, had the other direction, to within");
    sandbox.fwft(&format!("compare {core} out.csv --settings frames.csv --tolerance 4")).passes();
}

#[test]
fn files_in_the_wrong_order_are_recognised() {
    let sandbox = with_input(64);
    for core in ["-n 16", "-n 16 --transform dft", "-n 16 --transform wht"] {
        sandbox.fwft(&format!("run {core} in.csv -o out.csv")).passes();
        assert_eq!(differing(&sandbox, &format!("{core} out.csv in.csv"))["cause"], "exchanged");
    }
    sandbox.fwft("run -n 16 -w 12 in.csv -o out.csv").passes();
    sandbox.fwft("compare -n 16 -w 12 out.csv in.csv").exits(2).says("are exchanged");
}
