//! Options, messages and help.

use fwft::{Core, ErrorKind, Options};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::Sandbox;
use crate::support::cores::VALUES;

const COMMANDS: [&str; 9] =
    ["generate", "verify", "run", "compare", "info", "synth", "explore", "link", "completions"];

#[test]
fn bad_options_give_exit_2_the_allowed_values_and_no_files() {
    let sandbox = Sandbox::new();
    let bad = [
        "",
        "-n 100",
        "-n 131072",
        "-n 64 -w 0",
        "-n 64 --guard-bits -1",
        "-n 4 --lanes 8",
        "-n 64 --rounding up",
        "-n 64 --name 9lives",
        "-n 64 --name 'a;b'",
        "-n 64 --name module",
        "-n 64 --name logic",
        "-n 64 --name aclk",
        "-n 32 --order digit-reversed",
        "-n 64 --transform wht --cyclic-prefix 4",
        "-n 64 --interface plain --cyclic-prefix 4",
        "-n 64 --cyclic-prefix 64",
        "-n 64 --lanes 4 --cyclic-prefix 6",
        "--config absent.toml",
    ];
    let messages = bad.map(|options| {
        format!(
            "$ fwft generate {options}\n{}",
            sandbox.fwft(&format!("generate {options}")).exits(2).err
        )
    });
    insta::assert_snapshot!("errors", messages.join("\n"));
    assert!(sandbox.entries(".").is_empty());
}

#[test]
fn a_slip_with_a_stored_core_gets_a_remedy_that_works() {
    let sandbox = Sandbox::new();
    sandbox.fwft("generate -n 256 --clocks-per-sample 4 --name rx").passes().says("picked");
    assert_eq!(sandbox.fwft("info rx").passes().err, "");
    sandbox.fwft("info rx/rx.toml").exits(2).says("put --config before");
    sandbox.fwft("verify rx in.csv").exits(2).says("put --input before");
    sandbox.write("in.csv", "40000,0\n");
    sandbox.fwft("verify -n 16 in.csv").exits(2).says("put --input before");
    sandbox.fwft("run rx in.csv").exits(2).says("use a core with a larger --width");

    let larger = "info --config rx/rx.toml -n 4096";
    sandbox.fwft(larger).exits(2).says("give --clocks-per-sample to pick again");
    sandbox.fwft(&format!("{larger} --clocks-per-sample 4")).passes();
    sandbox.fwft(&format!("{larger} --butterfly serial")).exits(2).says("leave --architecture");
}

#[test]
fn info_shows_formats_wide_products_noise_and_operations() {
    insta::assert_snapshot!("info", Sandbox::new().fwft("info -n 1024").passes().out);
}

#[test]
fn every_command_has_an_example_and_completes_in_bash() {
    let sandbox = Sandbox::new();
    for command in COMMANDS {
        sandbox
            .fwft(&format!("{command} --help"))
            .passes()
            .says("Example")
            .says(&format!("  fwft {command} "));
    }
    let script = "source <(fwft completions bash); COMP_WORDS=(fwft generate --twi); COMP_CWORD=2
        _fwft fwft --twi generate; echo ${COMPREPLY[@]}";
    sandbox.shell(script).passes().says("--twiddle-width");
}

#[test]
fn the_docs_name_every_core_option() {
    let reference = include_str!("../../docs/options.md");
    for line in Options::new(4).to_toml().lines().skip(1) {
        let key = line.split(' ').next().unwrap();
        assert!(reference.contains(&format!("`--{key}`")), "{key}");
    }
}

fn setting() -> impl Strategy<Value = (&'static str, String)> {
    (0..VALUES.len()).prop_flat_map(|option| {
        let (key, values) = VALUES[option];
        let value = prop_oneof![
            20 => prop::sample::select(values).prop_map(str::to_owned),
            4 => (-1..70i32).prop_map(|number| number.to_string()),
            1 => any::<u64>().prop_map(|number| number.to_string()),
            1 => "\\PC{0,6}",
        ];
        (Just(key), value)
    })
}

fn is_a_core_or_bad_input(options: fwft::Result<Options>) -> bool {
    match options.and_then(|options| Core::new(&options)?.files()) {
        Ok(files) => files.len() > 10,
        Err(error) => error.kind() == ErrorKind::Input && !error.help().is_empty(),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_options_give_a_core_or_an_error(settings in prop::collection::vec(setting(), 0..10)) {
        let mut options = Options::new(64);
        let set = settings.iter().try_for_each(|(key, value)| options.set(key, value));
        prop_assert!(is_a_core_or_bad_input(set.map(|()| options)));
    }

    #[test]
    fn any_config_file_gives_a_core_or_an_error(
        settings in prop::collection::vec((setting(), prop::bool::weighted(0.9)), 0..6),
        junk in prop::option::weighted(0.2, "\\PC{0,12}"),
    ) {
        let line = |((key, value), quoted): &((&str, String), bool)| if *quoted { format!("{key} = '{value}'\n") } else { format!("{key} = {value}\n") };
        let text = format!("size = 16\n{}{}", settings.iter().map(line).collect::<String>(), junk.unwrap_or_default());
        prop_assert!(is_a_core_or_bad_input(Options::from_toml(&text)));
    }
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let sandbox = Sandbox::new();
    sandbox.write("c.toml", "size = 4\n");
    sandbox.write("in.csv", "100,-200\n300,400\n");
    sandbox.fwft("run -n 4 in.csv -o rec.sigmf-data").passes();
    sandbox.fwft("generate -n 4 -o core").passes();
    for (command, fault) in [
        ("run --config c.toml in.csv -o c.toml", "also an input"),
        ("run -n 4 rec.sigmf-meta -o rec --output-format sigmf", "also an input"),
        ("verify --config c.toml --junit ./c.toml", "also an input"),
        ("explore --config c.toml --csv c.toml", "also an input"),
        ("explore -n 4 --input rec --format sigmf --csv rec.sigmf-data", "also an input"),
        ("verify -n 4 --input rec --format sigmf --junit rec.sigmf-data", "also an input"),
        ("verify core --junit core/fwft4.toml", "also an input"),
        ("run core in.csv -o core/rtl/fwft4.v --output-format hex", "also an input"),
        ("link --config c.toml --report c.toml", "also an input"),
        ("explore -n 4 --results new --csv ./new", "named twice"),
        ("verify -n 4 --trace new --junit ./new", "named twice"),
    ] {
        sandbox.fwft(command).exits(2).says(fault);
    }
    assert_eq!(sandbox.read("c.toml"), "size = 4\n");
    sandbox.shell("echo first > log; fwft run -n 4 in.csv -o /dev/stdout >> log").passes();
    assert!(sandbox.read("log").starts_with("first\n100,-200\n"));
    sandbox.shell("fwft explore -n 4 -w 8,9 --csv /dev/stdout > both").passes();
    assert!(sandbox.read("both").starts_with("size,") && sandbox.read("both").contains("Pareto"));
}

#[test]
fn an_option_that_would_have_no_effect_is_refused() {
    for command in ["explore --merge a.jsonl --target xc7", "link --merge a.jsonl --seed 2"] {
        Sandbox::new().fwft(command).exits(2).says("--size");
    }
    Sandbox::new().fwft("explore -n 4 --scale 2").exits(2).says("--input");
    Sandbox::new().fwft("explore -n 16..4096:64").exits(2).says("takes no step");
}

#[test]
fn a_verify_that_cannot_start_leaves_no_report_of_an_earlier_pass() {
    let sandbox = Sandbox::new();
    for core in ["no-such-folder", "-n 4 --input no-such.csv", "-n 5"] {
        sandbox.write("j.xml", "failures=\"0\"");
        sandbox.fwft(&format!("verify {core} --junit j.xml")).exits(2);
        assert!(sandbox.read("j.xml").contains("failures=\"1\""), "{core}");
    }
}

#[test]
fn the_junit_suite_is_named_after_the_core_even_on_an_error() {
    let sandbox = Sandbox::new();
    sandbox.fwft("generate -n 4 --name rx -o ip").passes();
    for (core, name) in [
        ("ip", "rx"),
        ("-n 8 --inverse", "ifwft8"),
        ("-n 4 --name tx --input no-such.csv", "tx"),
        ("-n 5 --name tx", "tx"),
        ("no/such", "such"),
    ] {
        let script = format!("FWFT_VERILATOR=absent fwft verify {core} --junit j.xml || cat j.xml");
        sandbox
            .shell(&script)
            .says(&format!("name=\"fwft verify {name}\" tests=\"1\" failures=\"1\""));
    }
}

#[test]
fn run_json_holds_the_samples_that_run_prints() {
    let sandbox = Sandbox::new();
    sandbox.write("codes.csv", "100,-200\n300,400\n".repeat(20_000));
    sandbox.write("fractions.csv", "0.5,-0.25\n0.125,0\n");
    for (input, frames) in
        [("codes.csv", 5000), ("fractions.csv", 1), ("fractions.csv --engine float", 1)]
    {
        let (text, json) = (
            sandbox.fwft(&format!("run -n 8 {input}")).passes().out,
            sandbox.json(&format!("run -n 8 {input}")),
        );
        let parts = |line: &str| line.split(',').map(|part| part.parse().unwrap()).collect();
        let printed: Vec<Vec<f64>> = text.lines().map(parts).collect();
        assert!(
            json["samples"] == serde_json::json!(printed) && json["frames"] == frames,
            "{input}"
        );
        let mut summary = sandbox.json(&format!("run -n 8 {input} -o out.csv"));
        assert!(summary["samples"].is_null() && summary.as_object().unwrap().len() == 9);
        (summary["samples"], summary["output"]) =
            (json["samples"].clone(), serde_json::Value::Null);
        assert!(summary == json, "{input}");
    }
}

#[test]
fn run_json_streams_and_is_never_valid_json_after_an_error() {
    let sandbox = Sandbox::new();
    // The input has no end, so output can only come from streaming. The limit stops a run that hoards.
    let endless = "ulimit -d 500000; fwft run -n 8 --json - < <(yes 100,-200) | head -n 3";
    sandbox.shell(endless).passes().says("[100.0,-200.0]");
    sandbox.write("bad.csv", "100,-200\n".repeat(200_000) + "99999,0\n");
    let ran = sandbox.fwft("run -n 8 --json bad.csv").exits(2).says("99999");
    assert!(!ran.out.is_empty() && serde_json::from_str::<serde_json::Value>(&ran.out).is_err());
}
