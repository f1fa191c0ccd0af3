//! `fwft link`

use serde_json::Value;

use crate::support::{Sandbox, number};

fn link(options: &str) -> Value {
    Sandbox::new().json(&format!("link --papr-frames 10 {options}"))
}

fn curve<'a>(result: &'a Value, scheme: &str) -> Vec<&'a Value> {
    let curve: Vec<_> = result["ber"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|point| point["scheme"] == scheme)
        .collect();
    assert!(!curve.is_empty());
    curve
}

/// Within twice the 95% interval, which itself must be tight.
fn assert_on_theory(result: &Value, scheme: &str) {
    for point in curve(result, scheme) {
        let [ber, low, high, theory] =
            ["ber", "ber_low", "ber_high", "theory"].map(|key| number(&point[key]));
        assert!((ber - theory).abs() <= high - low && high - low < 0.4 * theory, "{point}");
    }
}

#[test]
fn on_awgn_every_curve_lies_on_theory() {
    for (modulation, ebn0) in
        [("qpsk", "0,6"), ("16qam", "0,10"), ("64qam", "4,14"), ("256qam", "0,18")]
    {
        let result = link(&format!(
            "-n 32 --cyclic-prefix 5 --modulation {modulation} --ebn0 {ebn0} --bits 4e5"
        ));
        ["ofdm", "wht-ofdm", "wht-ofdm-fixed"]
            .iter()
            .for_each(|scheme| assert_on_theory(&result, scheme));
    }
}

#[test]
fn on_fading_ofdm_lies_on_theory_and_only_mmse_gains_on_it() {
    assert_on_theory(
        &link("-n 16 --channel rayleigh --modulation 16qam --ebn0 5,15 --bits 1e6"),
        "ofdm",
    );
    for (equaliser, range, least) in [("mmse", 0.0..0.15, 0.95), ("zf", 1.0..4.0, 0.5)] {
        let result = link(&format!(
            "-n 128 --channel pedestrian-b --equaliser {equaliser} --ebn0 16 --bits 1e6"
        ));
        assert_on_theory(&result, "ofdm");
        let [ofdm, float, fixed] = ["ofdm", "wht-ofdm", "wht-ofdm-fixed"]
            .map(|scheme| number(&curve(&result, scheme)[0]["ber"]));
        assert!(
            range.contains(&(float / ofdm)) && (least..1.05).contains(&(fixed / float)),
            "{equaliser}: {ofdm} {float} {fixed}"
        );
    }
}

#[test]
fn narrow_words_cost_eb_n0_and_wide_ones_do_not() {
    let loss = |width: u32| {
        number(
            &link(&format!("-n 64 -w {width} --modulation 64qam --ebn0 13..18 --bits 4e5"))["fixed_point_loss_db"],
        )
    };
    assert!(loss(16).abs() < 0.02 && (0.1..2.0).contains(&loss(8)));
}

#[test]
fn the_papr_of_ofdm_is_as_published_and_wht_lowers_it() {
    let result = link("-n 64 --ebn0 0 --bits 1000 --papr-frames 20000");
    let [ofdm, float, fixed] = [0, 1, 2].map(|scheme| number(&result["papr"][scheme]["papr_db"]));
    // Van Nee and de Wild's approximation, 1 − (1 − exp(−x))^(2.8 N), gives 10.8 dB.
    assert!(
        (ofdm - 10.8).abs() < 0.4
            && (0.6..1.4).contains(&(ofdm - float))
            && (fixed - float).abs() < 0.05
    );
}

#[test]
fn a_point_with_no_errors_is_a_bound_and_a_short_prefix_has_a_floor() {
    let sandbox = Sandbox::new();
    let run = "link -n 64 --taps 0:0,12:-3 --ebn0 70 --bits 1e5 --papr-frames 10";
    let clean = sandbox.json(run);
    assert!(
        clean["cyclic_prefix"] == 12
            && clean["ber"][0]["is_bound"] == true
            && clean["ber"][0]["errors"] == 0
    );
    assert!((number(&clean["ber"][0]["ber"]) / 3e-5 - 1.0).abs() < 0.01);
    sandbox.fwft(&format!("{run} --report r.html --csv r.csv")).passes().says("< 3.0e-5");
    assert!(
        sandbox.read("r.html").matches("<svg").count() == 3
            && sandbox.read("r.csv").starts_with("scheme,ebn0_db,ber,")
    );
    let short = sandbox
        .fwft(&format!("{run} --cyclic-prefix 2 --json --report short.html"))
        .passes()
        .says("shorter than the channel")
        .json();
    assert!(number(&short["ber"][0]["ber"]) > 5e-3);
    assert!(short["warnings"][0].is_string() && clean["warnings"][0].is_null());
    assert!(sandbox.read("short.html").contains("prefix of 2 samples is shorter than the channel"));
    assert!(!sandbox.read("r.html").contains("Warning"));
}

#[test]
fn a_generated_folder_gives_the_options_and_flags_override_them() {
    let sandbox = Sandbox::new();
    sandbox.fwft("generate -n 16 -w 6 -o core").passes();
    let run =
        |core: &str| sandbox.json(&format!("link {core} --ebn0 4 --bits 1e3 --papr-frames 10"));
    assert_eq!(run("core"), run("-n 16 -w 6"));
    assert_eq!(run("core -w 9"), run("-n 16 -w 9"));
    assert_ne!(run("core"), run("core -w 9"));
}

#[test]
fn bad_taps_give_exit_2() {
    for taps in
        ["''", "0", "0:nan", "-1:0", "1.5:0", "0:0,,1:0", "99999999:0", "0:0 --channel awgn"]
    {
        Sandbox::new().fwft(&format!("link -n 64 --taps {taps}")).exits(2).says("--taps");
    }
}

#[test]
fn shards_and_threads_do_not_change_the_result() {
    let run = "fwft link -n 16 --channel rayleigh --ebn0 0,5 --bits 1e4 --papr-frames 100";
    let script = format!(
        "{run} --json --threads 1 > whole.json
        for shard in 1 2; do {run} --shard $shard/2 --results $shard.jsonl; done
        fwft link --merge *.jsonl --json | cmp - whole.json"
    );
    Sandbox::new().shell(&script).passes();
}

#[test]
fn the_intervals_of_a_run_that_meets_few_deep_fades_still_hold_theory() {
    let mut missed = 0;
    for seed in 1..=4 {
        let result =
            link(&format!("-n 1024 --channel rayleigh --ebn0 24..36:3 --bits 4e5 --seed {seed}"));
        for point in curve(&result, "ofdm") {
            let [low, high, theory] =
                ["ber_low", "ber_high", "theory"].map(|key| number(&point[key]));
            missed += usize::from(!(low..=high).contains(&theory));
        }
    }
    assert!(missed <= 2, "{missed} of 20");
}

#[test]
fn a_loss_that_cannot_be_read_off_says_why() {
    for (options, reason) in [
        ("--ebn0 0,20", "finer --ebn0 steps"),
        ("--ebn0 9,10", "start --ebn0 lower"),
        ("-w 4 --modulation 64qam --ebn0 10..20:2", "unless that is its floor"),
    ] {
        Sandbox::new()
            .fwft(&format!("link -n 64 --bits 1e5 --papr-frames 10 {options}"))
            .passes()
            .says(reason);
    }
}

#[test]
fn in_place_cores_give_the_same_link_and_block_scaling_keeps_its_exponents() {
    let link = |options: &str| link(&format!("-n 32 --ebn0 10 --bits 4e3 {options}"));
    for channel in ["--channel awgn", "--taps 0:0,3:-3"] {
        let pipelined = link(channel);
        for in_place in ["--clocks-per-sample 16", "--run-time size,direction,prefix,transform"] {
            assert_eq!(link(&format!("{channel} {in_place}"))["ber"], pipelined["ber"]);
        }
        // So far down, block scaling leaves only the rounding of each core's input: about -45 dB.
        let evm = |scaling: &str| {
            let options = format!("{channel} --back-off 50 --fraction-bits 0 --scaling {scaling}");
            number(&link(&options)["core_evm_db"])
        };
        let (fixed, block) = (evm("fixed"), evm("block"));
        assert!(block < -44.0 && block < fixed - 3.0, "{channel}: {fixed} {block}");
    }
    Sandbox::new()
        .fwft("link -n 32 --scaling block --clocks-per-sample 1")
        .exits(2)
        .says("keeps up");
}

#[test]
fn the_bit_true_curve_of_dft_cores_is_plain_ofdm() {
    // Either direction has its own gain at an odd log2 N.
    for options in ["-n 32 --taps 0:0,3:-3", "-n 16 --taps 0:0,3:-3 --scaling block", "-n 32"] {
        let result = link(&format!("{options} --transform dft --ebn0 4,16 --bits 2e4"));
        for (float, fixed) in curve(&result, "ofdm").iter().zip(curve(&result, "ofdm-fixed")) {
            let difference = |key: &str| (number(&float[key]) - number(&fixed[key])).abs();
            assert!(difference("errors") <= 1.0 && difference("evm_db") < 0.02, "{float} {fixed}");
            assert!(fixed["theory"] == float["theory"] && fixed["theory"].is_number());
        }
        let papr = |scheme: usize| number(&result["papr"][scheme]["ccdf"][0][0]);
        assert!((papr(2) - papr(0)).abs() < 0.03 && number(&result["core_evm_db"]) < -70.0);
        assert!(!result.to_string().contains("wht-ofdm-fixed"));
    }
    let result = link("-n 32 --taps 0:0,3:-3 --transform dft --ebn0 10..30:5 --bits 4e4");
    assert!(number(&result["fixed_point_loss_db"]).abs() < 0.1, "{result}");
    assert!(number(&result["gain_over_ofdm_db"]) > 2.0, "{result}");
    Sandbox::new().fwft("link -n 16 --transform wht").exits(2).says("--transform dft for plain");
}

#[test]
fn stored_results_of_the_fused_cores_never_pass_for_those_of_dft_cores() {
    let sandbox = Sandbox::new();
    // Releases 1 and 2 wrote this file for any --transform.
    sandbox.write("old.jsonl", include_str!("../stored/link-1.jsonl"));
    let run = "link -n 16 --ebn0 3 --bits 1000 --papr-frames 1";
    sandbox.fwft(&format!("{run} --results old.jsonl")).passes();
    for option in ["--results", "--merge"] {
        let ran = sandbox.fwft(&format!("{run} --transform dft {option} old.jsonl")).exits(2);
        ran.says(r#"measured with transform = "fwft", not transform = "dft""#);
    }
    let direct = sandbox.json(&format!("{run} --transform dft --results new.jsonl"));
    assert_eq!(sandbox.json("link --merge new.jsonl"), direct);
    sandbox.edit("new.jsonl", r#""format_version":3"#, r#""format_version":"3""#);
    sandbox.fwft("link --merge new.jsonl").exits(2).says("write 3 without quotes");
}

#[test]
fn a_report_names_the_release_and_the_command_that_made_it() {
    let sandbox = Sandbox::new();
    for command in ["link -n 8 --bits 100 --papr-frames 2", "explore -n 8 -w 8..9 --frames 2"] {
        sandbox.fwft(&format!("{command} --report '<b>.html'")).passes();
        let page = sandbox.read("<b>.html");
        assert!(page.contains(concat!("Made by fwft ", env!("CARGO_PKG_VERSION"))));
        assert!(page.contains(&format!("fwft {command} --report ")) && !page.contains("<b>"));
    }
}
