//! `fwft explore` on users' files.

use crate::support::explore::{capture, points, write_capture};
use crate::support::{Sandbox, number};

#[test]
fn every_signal_and_a_file_are_at_the_level_asked_for() {
    let sandbox = Sandbox::new();
    let codes = (0..4096u64)
        .map(|time| format!("{},{}\n", time * time % 1999, -((time * time * time % 1777) as i64)));
    sandbox.write("<my>.csv", codes.collect::<String>());
    for signal in [
        "--signal uniform",
        "--signal tones",
        "--signal qam",
        "--signal wht-ofdm",
        "--input '<my>.csv' --report r.html",
    ] {
        let result = sandbox.json(&format!("explore -n 64 -w 12,16 --level -24 {signal}"));
        assert!(
            (number(&points(&result)[1]["sqnr_db"]) - 76.0).abs() < 1.0,
            "{signal}: {}",
            points(&result)[1]
        );
    }
    assert!(!sandbox.read("r.html").contains("<my>"));
}

#[test]
fn a_file_has_the_same_level_and_digits_however_it_arrives() {
    let sandbox = Sandbox::new();
    let codes = || (0..2048u32).map(|time| (time * time % 101) as i8 - 50);
    sandbox.write("a.sc8", codes().map(i8::cast_unsigned).collect::<Vec<_>>());
    sandbox.write(
        "a.cf32",
        codes().flat_map(|code| (f32::from(code) / 129.0).to_le_bytes()).collect::<Vec<_>>(),
    );
    let sqnr = |input: &str| {
        let result = sandbox
            .shell(&format!("fwft explore -n 64 -w 8,24 --json --input {input}"))
            .passes()
            .json();
        number(&points(&result)[1]["sqnr_with_input_db"])
    };
    assert_eq!(sqnr("a.cf32"), sqnr("- --format cf32 < a.cf32"));
    assert!((sqnr("a.sc8") - sqnr("a.cf32")).abs() < 4.0);
}

#[test]
fn the_target_counts_the_rounding_of_the_input_unless_asked_not_to() {
    let sandbox = Sandbox::new();
    write_capture(&sandbox, "a.sc16");
    let sweep = "explore -n 16 --input a.sc16 --min-sqnr 50 -w 5,12 --twiddle-width 14 \
                 --fraction-bits 2,8 --output-width 16";
    let [whole, core] =
        ["", "--sqnr core"].map(|measure| sandbox.json(&format!("{sweep} {measure}")));
    assert!(whole["best"]["width"] == 12 && number(&whole["best"]["sqnr_with_input_db"]) >= 50.0);
    assert!(core["best"]["width"] == 5 && number(&core["best"]["sqnr_with_input_db"]) < 25.0);

    // Rounding by --scale is rounding of the input too.
    let sqnr = |option: &str| {
        let result = sandbox.json(&format!("explore -n 16 -w 8..8 --input a.sc16 {option}"));
        number(&points(&result)[0]["sqnr_with_input_db"])
    };
    assert_eq!(sqnr("--scale 1/256"), sqnr("--input-width 16"));
    sandbox
        .fwft("explore -n 16 -w 8 --input a.sc16")
        .exits(2)
        .says("--input-width 16 or --scale 1/256");
}

#[test]
fn the_printed_commands_give_the_core_the_codes_that_were_measured() {
    let sandbox = Sandbox::new();
    write_capture(&sandbox, "my capture.sc16");
    let codes = capture();
    let lines = |line: fn(&[i16]) -> String| codes.chunks(2).map(line).collect::<String>();
    sandbox.write("a.hex", lines(|parts| format!("{:04x}{:04x}\n", parts[0], parts[1])));
    sandbox.write(
        "a.csv",
        lines(|parts| format!("7,{:e},{}\n", f64::from(parts[0]) / 3e4, f64::from(parts[1]) / 3e4)),
    );
    for (input, says) in [
        ("'my capture.sc16' -w 12 --input-width 16", "'my capture.sc16' --scale 1/16"),
        ("'my capture.sc16' --level -4.6", "--clip"),
        ("a.hex --packing real-high", "--packing real-high --scale 1/"),
        ("a.csv --columns 2,3 --scale -0.5", "--scale=-0.5"),
    ] {
        let result = sandbox
            .json(&format!("explore -n 16 --min-sqnr 25 --emit-config c.toml --input {input}"));
        let [generate, verify] = [0, 1].map(|step| result["commands"][step].as_str().unwrap());
        assert!(verify.replace('\'', "").contains(&says.replace('\'', "")), "{verify}");
        sandbox.shell(&format!("{generate}; {verify}")).passes();

        // The core's own error on those codes is a fingerprint of them.
        let (_, reading) = verify.split_once("--input").unwrap();
        let again = sandbox.json(&format!(
            "explore c -n 16..16 --input {reading} --input-width {}",
            result["best"]["width"]
        ));
        assert_eq!(points(&again)[0]["sqnr_db"], result["best"]["sqnr_db"], "{verify}");
        assert!(result["scale"].is_number());
    }
}

#[test]
fn a_file_of_zeros_is_called_that() {
    let sandbox = Sandbox::new();
    sandbox.write("zeros.csv", "0,0\n".repeat(64));
    sandbox
        .fwft("explore -n 16 --input zeros.csv --min-sqnr 60")
        .exits(2)
        .says("zeros.csv is all zero");
    sandbox.write("late.csv", "0,0\n".repeat(64) + "900,-900\n");
    sandbox.fwft("explore -n 16 --input late.csv --frames 2").exits(2).says("the first 32 samples");
}
