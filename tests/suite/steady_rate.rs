//! The stated rate and FIFO depth, against a steady source on the cycle-accurate model.

use fwft::{AxisInputs, Core, FrameSettings, Sample};
use rand::RngExt;
use serde_json::Value;

use crate::support::cores::{Random, core, seeded};
use crate::support::in_place::{random_in_place, random_settings};
use crate::support::{Sandbox, number};

/// The most samples that wait in a FIFO between the core and a source that spreads each frame over
/// `rate` clocks per sample, prefix included. The first sample comes `phase` clocks after the core
/// is ready for it.
fn backlog(core: &Core, frames: &[FrameSettings], rate: f64, phase: f64) -> usize {
    let (mut start, mut arrivals, mut ends) = (10.0 + phase, Vec::new(), Vec::new());
    for frame in frames {
        let (period, samples) = (rate * (frame.size + frame.prefix) as f64, frame.input_frame());
        arrivals.extend((0..samples).map(|sample| start + period * sample as f64 / samples as f64));
        ends.push(arrivals.len());
        start += period;
    }
    let (mut model, beat) = (core.axis_model(), vec![Sample::ZERO; core.options().lanes]);
    let mut words = frames.iter().map(|&frame| core.config_word(frame).unwrap()).peekable();
    let (mut arrived, mut taken, mut most) = (0, 0, 0);
    for clock in 0..start as u32 {
        let (outputs, mut inputs) = (model.outputs(), AxisInputs::default());
        (inputs.beat, inputs.ready) = ((arrived >= taken + beat.len()).then_some(&beat[..]), true);
        inputs.last = ends.binary_search(&(taken + beat.len())).is_ok();
        inputs.config = words.peek().copied();
        words.next_if(|_| outputs.config_ready);
        taken += beat.len() * usize::from(inputs.beat.is_some() && outputs.ready);
        model.clock(inputs).unwrap();
        arrived += arrivals[arrived..].iter().take_while(|&&time| time <= clock.into()).count();
        most = most.max(arrived - taken);
    }
    most
}

fn deepest_backlog(core: &Core, round: &[FrameSettings], rounds: usize, rate: f64) -> usize {
    let phases = [0.0, 0.01, 0.5].into_iter();
    phases.map(|phase| backlog(core, &round.repeat(rounds), rate, phase)).max().unwrap()
}

fn steady_rate(core: &Core) -> Value {
    serde_json::from_str::<Value>(&core.manifest()).unwrap()["steady_rate"].take()
}

fn at_rate(core: &Core, rate: f64) -> Core {
    let mut options = core.options().clone();
    options.clocks_per_sample = Some(rate);
    Core::new(&options).unwrap()
}

fn some_slack(random: &mut Random) -> f64 {
    [1.0, 1.01, 1.3, 4.0][random.random_range(0..4)]
}

#[test]
fn a_fixed_cores_fifo_is_deep_enough_and_no_more_than_two_too_deep() {
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let mut core = random_in_place(random, 7, "run-time=none scaling=fixed");
        let mut options = core.options().clone();
        let samples = (options.size + options.cyclic_prefix) as f64;
        let mut rate = core.frame_clocks() as f64 / samples * some_slack(random);
        if seed % 5 == 0 {
            options.set("architecture", "pipelined").unwrap();
            options.lanes = 1 << random.random_range(0..3);
            options.cyclic_prefix -= options.cyclic_prefix % options.lanes;
            rate = random.random_range(1.0..3.0) / options.lanes as f64;
            core = Core::new(&options).unwrap();
        }
        let core = at_rate(&core, rate);
        let depth = number(&steady_rate(&core)["fifo_depth"]) as usize;
        let most = deepest_backlog(&core, &[core.settings()], 40, rate);
        // With no FIFO at all, the beat on offer still waits for its clock edge.
        let on_offer = 2 * core.options().lanes - 1;
        let enough = if depth == 0 { on_offer } else { depth };
        assert!(most <= enough && depth <= most + 2, "seed {seed}: {most} and {depth}");
    }
}

fn random_run_time(random: &mut Random) -> Core {
    let lists = ["size", "direction", "prefix", "transform", "size,direction,prefix,transform"];
    let list = lists[random.random_range(0..8).min(4)];
    random_in_place(random, 6, &format!("run-time={list}"))
}

/// A few settings, each for a run of frames.
fn random_schedule(core: &Core, random: &mut Random) -> Vec<FrameSettings> {
    let runs = 0..random.random_range(1..5);
    runs.flat_map(|_| vec![random_settings(core, random); random.random_range(1..4)]).collect()
}

fn slowest_schedule(core: &Core, rate: &Value) -> Vec<FrameSettings> {
    let frame = |row: &Value| {
        let (mut settings, mut options) = (core.settings(), core.options().clone());
        options.set("transform", row["transform"].as_str().unwrap()).unwrap();
        (settings.transform, settings.inverse) = (options.transform, row["inverse"] == true);
        [settings.size, settings.prefix] = ["size", "prefix"].map(|key| number(&row[key]) as usize);
        settings
    };
    rate["slowest_schedule"].as_array().unwrap().iter().map(frame).collect()
}

/// Whether twice as many rounds leave a clearly deeper backlog.
fn falls_behind(core: &Core, round: &[FrameSettings], rate: f64) -> bool {
    let [some, more] = [20, 40].map(|rounds| backlog(core, &round.repeat(rounds), rate, 0.0));
    more > some + 2
}

#[test]
fn a_run_time_cores_figures_hold_for_any_order_and_its_slowest_order_needs_that_rate() {
    for seed in 0..60 {
        let random = &mut seeded(seed);
        let core = random_run_time(random);
        let least = number(&steady_rate(&core)["least_clocks_per_sample"]);
        let rate = least * some_slack(random);
        let stated = steady_rate(&at_rate(&core, rate));
        let (depth, slowest) = (number(&stated["fifo_depth"]), slowest_schedule(&core, &stated));
        let mut rounds = vec![slowest.clone()];
        rounds.extend((0..4).map(|_| random_schedule(&core, random)));
        for round in &rounds {
            let most = deepest_backlog(&core, round, 8, rate);
            assert!(most as f64 <= depth.max(1.0), "seed {seed}: {most} of {depth} in {round:?}");
        }
        assert!(falls_behind(&core, &slowest, 0.96 * least), "seed {seed}: {slowest:?}");
    }
}

fn settings_file(core: &Core, frames: &[FrameSettings]) -> String {
    let run_time = core.options().run_time;
    let listed = [run_time.size, run_time.prefix, run_time.direction, run_time.transform];
    let line = |cells: [String; 4]| {
        let cells = cells.into_iter().zip(listed).filter_map(|(cell, is)| is.then_some(cell));
        cells.collect::<Vec<_>>().join(",") + "\n"
    };
    let row = |frame: &FrameSettings| {
        let direction = if frame.inverse { "inverse" } else { "forward" };
        let [size, prefix] = [frame.size, frame.prefix].map(|number| number.to_string());
        line([size, prefix, direction.to_owned(), frame.transform.to_string()])
    };
    let header = line(["size", "prefix", "direction", "transform"].map(str::to_owned));
    header + &frames.iter().map(row).collect::<String>()
}

#[test]
fn the_figures_of_a_schedule_hold_for_it_and_have_nothing_to_spare() {
    let sandbox = Sandbox::new();
    for seed in 0..60 {
        let random = &mut seeded(seed);
        let core = random_run_time(random);
        let round = random_schedule(&core, random);
        sandbox.write("core.toml", core.options().to_toml());
        sandbox.write("frames.csv", settings_file(&core, &round));
        let info = "info --config core.toml --settings frames.csv";
        let least = number(&sandbox.json(info)["steady_rate"]["least_clocks_per_sample"]);
        let rate = least * some_slack(random);
        let stated = &sandbox.json(&format!("{info} --clocks-per-sample {rate}"))["steady_rate"];
        let depth = number(&stated["fifo_depth"]) as usize;
        let most = deepest_backlog(&core, &round, 12, rate);
        assert!(most <= depth.max(1) && depth <= most + 2, "seed {seed}: {most} and {depth}");
        assert!(falls_behind(&core, &round, 0.96 * least), "seed {seed}: {round:?}");
    }
}

#[test]
fn a_core_that_some_order_outruns_says_so_and_a_schedule_picks_one_that_keeps_up() {
    let (sandbox, options) =
        (Sandbox::new(), "-n 128 -w 6 --run-time size --clocks-per-sample 3.9");
    let ran = sandbox.fwft(&format!("generate {options} -o slow --json")).passes();
    let manifest = ran.says("warning: no FIFO is enough").says("--settings").json();
    assert!(manifest["steady_rate"]["fifo_depth"].is_null() && manifest["butterfly"] == "serial");
    assert!(number(&manifest["steady_rate"]["slack_percent"]) < 0.0);
    assert!(sandbox.read("slow/fwft128.md").contains("no FIFO is enough at 3.9 clocks"));

    let slow = core("size=128 width=6 run-time=size clocks-per-sample=3.9");
    let sized = |size| {
        let mut settings = slow.settings();
        settings.size = size;
        settings
    };
    assert_eq!(deepest_backlog(&slow, &[128, 32, 64].map(sized), 20, 3.9), 123);
    sandbox.write("frames.csv", "size\n128\n32\n64\n");
    assert_eq!(sandbox.json("info slow --settings frames.csv")["steady_rate"]["fifo_depth"], 123);

    assert!(falls_behind(&slow, &[128, 8].map(sized), 3.9));
    sandbox.write("frames.csv", "size\n128\n8\n");
    sandbox.fwft("info slow --settings frames.csv").passes().says("no FIFO is enough");
    let fast = sandbox.json(&format!("generate {options} --settings frames.csv -o fast"));
    assert!(fast["butterfly"] == "parallel" && number(&fast["steady_rate"]["fifo_depth"]) > 0.0);
    assert!(sandbox.read("fast/fwft128.md").contains("only for the schedule"));
    sandbox
        .fwft(&format!("info {options} --settings frames.csv --butterfly serial"))
        .exits(2)
        .says("on that schedule");
    sandbox.fwft("info -n 128 --settings frames.csv").exits(2).says("this one has none");
}

#[test]
fn a_change_of_direction_deepens_the_fifo() {
    let core = core("size=32 width=6 run-time=direction cyclic-prefix=24 clocks-per-sample=2.2");
    let round = [false, false, false, true, true, true].map(|inverse| {
        let mut settings = core.settings();
        settings.inverse = inverse;
        settings
    });
    assert_eq!(deepest_backlog(&core, &round, 10, 2.2), 18);
    assert_eq!(steady_rate(&core)["fifo_depth"], 18);
}

#[test]
fn a_core_that_only_its_schedule_makes_fast_enough_still_opens() {
    let sandbox = Sandbox::new();
    sandbox.write("frames.csv", "prefix\n60\n");
    let options = "-n 64 -w 6 --run-time prefix --clocks-per-sample 2.5 --butterfly serial";
    let ran = sandbox.fwft(&format!("generate {options} --buffers 1 --settings frames.csv -o ip"));
    ran.passes().says("leaves that rate out");
    assert_eq!(sandbox.json("info ip")["buffers"], 1);
}
