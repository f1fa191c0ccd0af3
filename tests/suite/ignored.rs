//! Options that a command takes but has no use for, and counts that are too large to finish.

use crate::support::Sandbox;

const LINK: &str = "link -n 8 --ebn0 0 --bits 100 --papr-frames 2";
const EXPLORE: &str = "explore -n 8 -w 8..8 --frames 2";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "0.25,0.5\n-0.125,0\n".repeat(8));
    sandbox
}

/// The options that a command which passes says have no effect.
fn noted(sandbox: &Sandbox, command: &str) -> Vec<String> {
    let notes = sandbox.fwft(command).passes().err;
    let option = |line: &str| {
        Some(line.strip_prefix("note: ")?.split_once(" has no effect: ")?.0.to_owned())
    };
    notes.lines().filter_map(option).collect()
}

#[test]
fn every_command_notes_a_core_option_that_has_no_effect_once() {
    let sandbox = sandbox();
    sandbox.fwft("run -n 8 in.csv -o out.csv").passes();
    for command in [
        "generate -n 8",
        "info -n 8",
        "run -n 8 in.csv",
        "compare -n 8 in.csv out.csv",
        "verify -n 4 -w 4 --simulator icarus --junit verify.xml",
        "synth -n 4 -w 4 --target ice40 --no-route",
        EXPLORE,
    ] {
        let command = format!("{command} --architecture pipelined --butterfly parallel");
        assert_eq!(noted(&sandbox, &command), ["--butterfly"], "{command}");
    }
    assert_eq!(noted(&sandbox, "info --config fwft8/fwft8.toml"), ["--butterfly"]);
    assert!(noted(&sandbox, "info fwft8").is_empty());
    assert!(noted(&sandbox, "info -n 8 --butterfly parallel").is_empty());
    let both = format!("{EXPLORE} --architecture pipelined,in-place --butterfly parallel");
    assert!(noted(&sandbox, &both).is_empty());
}

#[test]
fn a_commands_own_option_that_has_no_effect_is_noted() {
    let sandbox = sandbox();
    sandbox.fwft(&format!("{LINK} --results link.jsonl")).passes();
    for (command, options, expected) in [
        (LINK, "--inverse --pipeline 3 --overflow wrap", "--inverse --overflow --pipeline"),
        (LINK, "--sample-rate 10 --equaliser zf", "--sample-rate --equaliser"),
        (LINK, "--channel pedestrian-a --sample-rate 10 --equaliser zf --lanes 2", ""),
        ("link", "--merge link.jsonl --threads 1", "--threads"),
        (EXPLORE, "--seed 2 --all", ""),
        (EXPLORE, "--input in.csv --input-width 8 --seed 2", "--input-width --seed"),
        (EXPLORE, "--all --json", "--all"),
        ("synth -n 4 -w 4", "--target intel --no-route --seed 2", "--no-route --seed"),
        ("run -n 8 in.csv", "--simulator icarus", "--simulator"),
    ] {
        assert_eq!(noted(&sandbox, &format!("{command} {options}")).join(" "), expected);
    }
    sandbox.fwft(&format!("{EXPLORE} --input in.csv --frames 9")).passes().says("file gave 2");
}

#[test]
fn a_count_that_would_take_days_is_refused() {
    for (command, remedy) in [
        ("explore -n 16,65536 --frames 10000000", "at most 4096"),
        ("link -n 65536 --papr-frames 1000000000", "at most 65536"),
        ("verify -n 4 --soak 1000000000000000", "100000000000"),
        ("explore -n 4 --min-sqnr 1e308", "-1000 to 1000"),
    ] {
        Sandbox::new().fwft(command).exits(2).says(remedy);
    }
}
