//! What a datasheet draws and tabulates, against the models.

use fwft::{AxisInputs, Core, Sample};

use crate::support::cores::core;
use crate::support::{Sandbox, number};

const CORES: [&str; 7] = [
    "size=4 lanes=4",
    "size=16 order=bit-reversed cyclic-prefix=3",
    "size=64 lanes=2 inverse=true cyclic-prefix=6 device=ecp5",
    "size=32 lanes=8 transform=dft order=native device=xc7",
    "size=16 buffers=1 cyclic-prefix=4 device=ice40",
    "size=32 butterfly=parallel buffers=2 scaling=block inverse=true cyclic-prefix=5 device=intel",
    "size=8 transform=wht run-time=direction device=ultrascale",
];

fn datasheet(core: &Core) -> String {
    core.files().unwrap().into_iter().find(|file| file.path.ends_with(".md")).unwrap().text
}

/// The first diagram below a heading.
fn diagram<'a>(datasheet: &'a str, heading: &str) -> &'a str {
    datasheet.split_once(&format!("## {heading}\n")).unwrap().1.split("```\n").nth(1).unwrap()
}

/// What each signal that the timing diagram draws is at each clock, for one frame.
fn modelled(core: &Core) -> Vec<[(&'static str, String); 5]> {
    let (mut model, beat) = (core.axis_model(), vec![Sample::ZERO; core.options().lanes]);
    let (beats, mut inputs) = (core.input_frame() / beat.len(), AxisInputs::default());
    while !model.outputs().ready {
        model.clock(inputs).unwrap();
    }
    let level = |high: bool| if high { "‾" } else { "_" }.to_owned();
    let step = |clock: usize| {
        inputs.beat = (clock < beats).then_some(&beat[..]);
        (inputs.last, inputs.ready) = (clock + 1 == beats, true);
        let outputs = model.outputs();
        assert!(outputs.ready || clock >= beats);
        let signals = [
            ("s_axis_tvalid", level(clock < beats)),
            ("s_axis_tlast", level(inputs.last)),
            ("m_axis_tvalid", level(outputs.beat.is_some())),
            ("m_axis_tdata", outputs.beat.map_or("-".into(), |beat| format!("y{}", beat.index))),
            ("m_axis_tlast", level(outputs.beat.is_some_and(|beat| beat.last))),
        ];
        model.clock(inputs).unwrap();
        signals
    };
    (0..=core.latency() + core.output_frame()).map(step).collect()
}

#[test]
fn the_timing_diagram_shows_what_the_cycle_accurate_model_does() {
    for settings in CORES {
        let core = core(settings);
        let (datasheet, clocks) = (datasheet(&core), modelled(&core));
        let rows: Vec<&str> = diagram(&datasheet, "Timing").lines().collect();
        let starts: Vec<usize> = (rows[0].chars().zip(rows[0].chars().skip(1)).enumerate())
            .filter_map(|(place, (this, next))| (this == ' ' && next != ' ').then_some(place + 1))
            .collect();
        let cell = |row: &str, start: usize| -> String {
            row.chars().skip(start).take_while(|letter| !" >".contains(*letter)).collect()
        };
        let numbered = starts.iter().filter_map(|&at| Some((at, cell(rows[0], at).parse().ok()?)));
        let numbered: Vec<(usize, usize)> = numbered.collect();
        let end = core.latency() + core.output_frame() / core.options().lanes;
        assert_eq!((numbered[0].1, numbered[numbered.len() - 1].1), (0, end), "{settings}");
        for (start, clock) in numbered {
            for (name, value) in &clocks[clock] {
                let drawn = cell(rows.iter().find(|row| row.starts_with(name)).unwrap(), start);
                let agrees =
                    if value.starts_with('y') { drawn == *value } else { drawn.starts_with(value) };
                assert!(agrees, "{settings}: {name} at clock {clock} is {value}, not {drawn}");
            }
        }
    }
}

#[test]
fn the_block_diagram_has_each_stage_and_adds_up_to_the_latency() {
    for settings in CORES[..4].iter().chain(&["size=16 interface=plain"]) {
        let core = core(settings);
        let datasheet = datasheet(&core);
        let diagram = diagram(&datasheet, "Block diagram");
        let clocks = |line: &str| line.strip_prefix("│ ")?.split_once(" clock")?.0.parse().ok();
        let clocks: Vec<usize> = diagram.lines().filter_map(clocks).collect();
        assert_eq!(clocks.iter().sum::<usize>(), core.latency(), "{settings}");
        let stages = datasheet.matches("\n| stage").count() - 1;
        assert_eq!(diagram.matches("│ stage").count(), stages, "{settings}");
    }
}

#[test]
fn it_has_the_layout_of_this_core_and_leaves_out_what_does_not_apply() {
    let padded = datasheet(&core("size=16 width=12 output-width=20 lanes=4 order=bit-reversed"));
    for row in ["| lane 1, real | 43:32 | 67:48 |", "| lane 3, imaginary | 123:112 | 187:168 |"] {
        assert!(padded.contains(row), "{row}");
    }
    let plain = datasheet(&core("size=16 width=12 transform=wht order=native interface=plain"));
    assert!(plain.contains("| imaginary | 23:12 | 27:14 |"));
    for part in ["| index bit |", "m_axis_tuser", "that pad", "Twiddle"] {
        assert!(padded.contains(part) && !plain.contains(part), "{part}");
    }
}

#[test]
fn the_estimates_are_those_of_explore_and_the_sqnr_is_near_the_measured_one() {
    let sandbox = Sandbox::new();
    for (device, families) in [("generic", &["ecp5", "xc7"][..]), ("ice40", &["ice40"])] {
        sandbox.fwft(&format!("generate -n 64 -w 12 --device {device} --name dut")).passes();
        let datasheet = sandbox.read("dut/dut.md");
        let table = datasheet.split_once("## Estimated").unwrap().1.split("\n#").next().unwrap();
        assert_eq!(table.matches("\n| `").count(), families.len());
        let sqnr = datasheet.split_once("| Expected SQNR | ").unwrap().1.split(' ').next();
        for family in families {
            let sweep = "explore dut -w 12 --twiddle-width 14 --fraction-bits 2";
            let point = &sandbox.json(&format!("{sweep} --target {family}"))["points"][0];
            let [luts, flip_flops, dsps, bits] =
                ["luts", "flip_flops", "dsps", "memory_bits"].map(|key| &point[key]);
            let row = format!("| `{family}` | {luts} | {flip_flops} | {dsps} | {bits} |");
            assert!(table.contains(&row), "{row} in {table}");
            assert!(
                (sqnr.unwrap().parse::<f64>().unwrap() - number(&point["sqnr_db"])).abs() < 0.5
            );
        }
    }
}

/// The numbers in each cell of the first row that starts so.
fn row_of(page: &str, start: &str) -> Vec<Vec<f64>> {
    let row = page.lines().find_map(|line| line.strip_prefix(start)).expect(start);
    let numbers = |cell: &str| cell.split(' ').filter_map(|word| word.parse().ok()).collect();
    row.split('|').map(numbers).collect()
}

/// `scripts/long hardware` writes that table from runs of Yosys, not from any estimate.
#[test]
fn the_estimates_are_near_the_measured_figures_in_the_docs() {
    const PAGE: &str = include_str!("../../docs/hardware.md");
    let compact = "size=1024 guard-bits=0 fraction-bits=0 interface=plain";
    for (name, settings) in [
        ("compact", compact),
        ("compact, `--inverse`", &format!("{compact} inverse=true")),
        ("compact, `--lanes 4`", &format!("{compact} lanes=4")),
        ("default", "size=1024"),
    ] {
        let (datasheet, measured) =
            (datasheet(&core(settings)), row_of(PAGE, &format!("| {name} |")));
        let sqnr = row_of(&datasheet, "| Expected SQNR |")[0][0];
        assert!((sqnr - measured[1][0]).abs() < 0.5, "{name}: {sqnr} dB");
        for (family, real) in [("ecp5", &measured[2]), ("xc7", &measured[4])] {
            let estimated = row_of(&datasheet, &format!("| `{family}` |")).concat();
            let what = format!("{name} on {family}: estimated {estimated:?}, measured {real:?}");
            let [luts, flip_flops] = [0, 1].map(|at| estimated[at] / real[at] - 1.0);
            // The tolerance in docs/explore.md, and a miss that it owns up to.
            let is_known_miss = family == "xc7" && name.contains("lanes");
            let allowed = if is_known_miss { 0.15..=0.25 } else { -0.15..=0.15 };
            assert!(luts.abs() <= 0.15 && allowed.contains(&flip_flops), "{what}");
            assert_eq!(estimated[2], real[2], "DSP blocks of {what}");
            // The core holds a frame of input at least, and most of its memory is in block RAMs.
            assert!((1024.0 * 32.0..=real[3] * 18432.0).contains(&estimated[3]), "bits of {what}");
        }
    }
}
