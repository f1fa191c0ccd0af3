//! What earlier releases generated still verifies, and the same options still give the same core.

use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, project};

fn verify_and_regenerate(stored: &str, names: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox.shell(&format!("cp -r \"$PROJECT\"/tests/stored/{stored}/* .")).passes();
    assert_eq!(sandbox.entries("."), names);
    for name in names {
        let script = format!(
            "fwft verify {name}
            fwft generate --config {name}/{name}.toml -o fresh_{name}
            fwft generate {name}
            diff -r {name} fresh_{name}"
        );
        sandbox.shell(&script).passes();
    }
}

#[test]
fn the_folders_of_release_1_verify_and_regenerate_as_fresh_ones() {
    verify_and_regenerate("folders-1", &["rx", "tx"]);
}

/// Between them they have each named device and both architectures.
#[test]
fn the_folders_of_release_2_verify_and_regenerate_as_fresh_ones() {
    verify_and_regenerate("folders-2", &["block", "ecp5", "in_place", "run_time", "stream"]);
}

/// A key of the manifest as the stored tables spell it.
fn cell(manifest: &Value, key: &str) -> String {
    if key != "ports" {
        return manifest[key].to_string();
    }
    let port = |port: &Value| {
        let name = port["name"].as_str().unwrap();
        if port["vector"] == true { format!("{name}[{}]", port["width"]) } else { name.to_owned() }
    };
    manifest["ports"].as_array().unwrap().iter().map(port).collect::<Vec<_>>().join(" ")
}

/// Each row of a table has some options, and then what that release's manifest said of them.
fn cores_are_as_in(table: &str, cores: usize) {
    let sandbox = Sandbox::new();
    let table = fs::read_to_string(project("tests/stored").join(table)).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split('\t').collect()).collect();
    assert_eq!(rows.len(), 1 + cores);
    let keys = &rows[0][1..];
    for row in &rows[1..] {
        let manifest = sandbox.json(&format!("info {}", row[0]));
        let cells: Vec<String> = keys.iter().map(|key| cell(&manifest, key)).collect();
        assert_eq!(cells, row[1..], "{keys:?} of {}", row[0]);
    }
}

#[test]
fn the_cores_of_release_1_keep_their_latency_widths_multipliers_storage_and_order() {
    cores_are_as_in("cores-1.tsv", 150);
}

#[test]
fn the_cores_of_release_2_keep_their_architecture_ports_latency_and_order() {
    cores_are_as_in("cores-2.tsv", 300);
}

#[test]
fn a_search_of_release_2_opens_and_resumes() {
    let sandbox = Sandbox::new();
    sandbox.shell("cp \"$PROJECT\"/tests/stored/explore-2-rate.jsonl search.jsonl").passes();
    let search = "explore -n 16 --clocks-per-sample 8 --device xc7 --min-sqnr 30 --frames 8";
    for command in ["explore --merge search.jsonl", &format!("{search} --results search.jsonl")] {
        let best = &sandbox.json(command)["best"];
        assert_eq!([&best["width"], &best["twiddle_width"], &best["luts"]], [8, 6, 579]);
    }
}
