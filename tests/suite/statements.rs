//! What the manifest, the datasheet, the top module and `info` say that a core computes, against the
//! bit-true model and the definitions of F and H.

use std::f64::consts::TAU;

use fwft::{Complex64, Core};
use serde_json::Value;

use crate::support::Sandbox;
use crate::support::cores::{core, floats, noise, seeded};
use crate::support::in_place::expected;

fn file(core: &Core, path: &str) -> String {
    core.files().unwrap().into_iter().find(|file| file.path == path).unwrap().text
}

/// The natural index at a position of a stream in one of the orders that have a rule.
fn index_at(position: usize, size: usize, order: &str) -> usize {
    let reversed = position.reverse_bits() >> (usize::BITS - size.ilog2());
    match order {
        "natural" => position,
        "bit-reversed" => reversed,
        "digit-reversed" => (reversed & 0x5555) << 1 | (reversed >> 1) & 0x5555,
        _ => panic!("{order}"),
    }
}

/// The value of a formula such as `H·F·x / 64` or `4 × Fᴴ·x`.
fn evaluate(formula: &str, x: Vec<Complex64>) -> Vec<Complex64> {
    let (factor, rest) = formula.split_once(" × ").unwrap_or(("1", formula));
    let (matrices, divisor) = rest.split_once(" / ").unwrap_or((rest, "1"));
    let (size, scale) = (x.len(), factor.parse::<f64>().unwrap() / divisor.parse::<f64>().unwrap());
    let times = |vector: Vec<Complex64>, matrix: &str| {
        let entry = |k: usize, n: usize| match matrix {
            "F" => Complex64::cis(-TAU * (k * n) as f64 / size as f64),
            "Fᴴ" => Complex64::cis(TAU * (k * n) as f64 / size as f64),
            "H" => Complex64::from((-1f64).powi((k & n).count_ones() as i32)),
            _ => panic!("{formula}"),
        };
        (0..size).map(|k| (0..size).map(|n| entry(k, n) * vector[n]).sum()).collect()
    };
    let product = matrices.strip_suffix("·x").unwrap().rsplit('·').fold(x, times);
    product.into_iter().map(|value| value * scale).collect()
}

/// Whether a fixed core's output is that formula of its input, with the ports in these orders.
fn computes(core: &Core, formula: &str, [input_order, output_order]: [&str; 2]) -> bool {
    let (size, input) = (core.settings().size, noise(core, &mut seeded(1), 1));
    let mut x = vec![Complex64::ZERO; size];
    for (position, sample) in floats(&input[input.len() - size..]).into_iter().enumerate() {
        x[index_at(position, size, input_order)] = sample;
    }
    let (y, output) = (evaluate(formula, x), expected(core, &input));
    let codes = floats(&output.samples[output.samples.len() - size..]);
    let error = |(position, code): (usize, &Complex64)| {
        (code * 2f64.powi(output.exponent) - y[index_at(position, size, output_order)]).norm_sqr()
    };
    let power: f64 = y.iter().map(Complex64::norm_sqr).sum();
    codes.iter().enumerate().map(error).sum::<f64>() < 1e-4 * power
}

/// The cells of each row of the datasheet's table whose header starts so.
fn table<'a>(datasheet: &'a str, header: &str) -> Vec<Vec<&'a str>> {
    let lines = datasheet.lines().skip_while(|line| !line.starts_with(header)).skip(2);
    let rows = lines.take_while(|line| line.starts_with('|'));
    rows.map(|line| line.trim_matches(['|', ' ']).split(" | ").collect()).collect()
}

/// The first pair of orders in a cell, once the core is seen to compute the formula with each pair.
fn checked_orders<'a>(core: &Core, formula: &str, cell: &'a str) -> [&'a str; 2] {
    let pair = |text: &'a str| text.strip_suffix(" out").unwrap().split_once(" in, ").unwrap();
    let pairs: Vec<[&str; 2]> = cell.split("; or ").map(|text| pair(text).into()).collect();
    for &orders in &pairs {
        assert!(computes(core, formula, orders), "{:?}: {formula}, {orders:?}", core.options());
    }
    pairs[0]
}

#[test]
fn the_formula_and_the_orders_at_the_top_are_those_of_the_model() {
    for settings in [
        "size=32",
        "size=32 transform=dft guard-bits=6 output-width=16",
        "size=32 transform=dft inverse=true order=bit-reversed output-width=24 cyclic-prefix=5",
        "size=16 transform=wht inverse=true order=digit-reversed output-width=20",
        "size=32 transform=wht order=bit-reversed",
        "size=8 transform=wht scaling=block output-width=12",
        "size=64 transform=dft run-time=direction,size order=bit-reversed",
    ] {
        let core = core(&format!("{settings} name=dut"));
        let datasheet = file(&core, "dut.md");
        let formula = datasheet.split_once(" ≈ ").unwrap().1.lines().next().unwrap();
        let facts = table(&datasheet, "| | |");
        let stated =
            checked_orders(&core, formula, facts.iter().find(|row| row[0] == "Order").unwrap()[1]);
        let manifest: Value = serde_json::from_str(&core.manifest()).unwrap();
        let in_manifest = ["formula", "input_order", "output_order"].map(|key| &manifest[key]);
        assert_eq!(in_manifest, [formula, stated[0], stated[1]]);
    }
    let datasheet = file(&core("size=32 transform=wht order=bit-reversed name=dut"), "dut.md");
    assert!(datasheet.contains("; or bit-reversed in, natural out |"));
    let plain = core("size=32 transform=dft");
    assert!(!computes(&plain, "F·x / 4", ["natural"; 2]));
    assert!(!computes(&plain, "F·x / 8", ["natural", "bit-reversed"]));
}

#[test]
fn each_kind_of_frame_has_its_own_formula_and_orders() {
    for (settings, kinds) in [
        ("size=64 transform=dft run-time=direction,size order=bit-reversed", 8),
        ("size=16 run-time=size,direction,prefix,transform output-width=22", 20),
        ("size=32 run-time=direction,transform scaling=block order=bit-reversed", 6),
    ] {
        let core = core(&format!("{settings} name=dut"));
        let datasheet = file(&core, "dut.md");
        let (rows, by_direction) =
            (table(&datasheet, "| transform |"), table(&datasheet, "| direction |"));
        assert_eq!(rows.len(), kinds);
        for row in rows {
            let (mut frame, mut options) = (core.settings(), core.options().clone());
            options.set("transform", row[0]).unwrap();
            (frame.transform, frame.inverse) = (options.transform, row[1] == "inverse");
            [frame.size, frame.prefix] = [row[2], row[3]].map(|cell| cell.parse().unwrap());
            let stated = checked_orders(&core.with_settings(frame).unwrap(), row[4], row[5]);
            let expected_row = vec![row[1], stated[0], stated[1]];
            assert!(by_direction.is_empty() || by_direction.contains(&expected_row), "{row:?}");
        }
    }
}

#[test]
fn a_run_time_core_is_introduced_by_all_that_it_allows() {
    for (settings, summary, fields) in [
        (
            "transform=dft run-time=direction,size",
            "a forward or inverse Fourier transform of 8 to 64 points",
            &["from 3 to 6"][..],
        ),
        (
            "run-time=size,transform cyclic-prefix=16",
            "a forward Walsh-Hadamard-Fourier or Fourier transform of 32 to 64 points",
            &["from 5 to 6", "| 0 `fwft`, 1 `dft` |"],
        ),
    ] {
        let core = core(&format!("size=64 {settings} name=dut"));
        for path in ["dut.md", "rtl/dut.v", "dut_pkg.vhd", "dut.core"] {
            assert!(file(&core, path).contains(summary), "{path} of {settings}");
        }
        assert!(fields.iter().all(|field| file(&core, "dut.md").contains(field)), "{settings}");
    }
}

#[test]
fn a_wht_core_takes_the_input_order_that_its_datasheet_offers() {
    let core = core("size=64 transform=wht order=bit-reversed name=dut");
    let claim = "input in bit-reversed order gives output in natural order";
    assert!(file(&core, "dut.md").contains(claim));
    assert!(computes(&core, "H·x / 8", ["bit-reversed", "natural"]));
}

#[test]
fn info_gives_one_divisor_and_the_operations_of_the_cores_own_transform() {
    let info = |options: &str| Sandbox::new().fwft(&format!("info -n 1024 {options}")).passes();
    let dft = info("--transform dft --guard-bits 6 --output-width 16").says("F·x / 2048\n");
    assert!(!dft.says("12288").out.contains("FWFT"));
    assert!(!info("--transform wht").says("20480").out.contains("FFT"));
    info("--run-time transform").says("\nFWFT, as").says("\nFFT  ").says("\nWHT  ");
}
