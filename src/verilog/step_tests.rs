//! Each step's Verilog, alone in Icarus, against that step's model and latency.
//!
//! The steps come from random plans, so a new kind of step needs no edit here. A step may assume
//! things of its input, such as its range, so it gets what the models of the steps before it make
//! of random frames. In an in-place core each stage starts from random words, and the sideband
//! carries random modes.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::process::Command;

use askama::Template;
use rand::RngExt;

use super::file::render;
use super::library::{self, Uses};
use super::test_plans::{RANDOM_PLANS, rtl_files};
use crate::device::Device;
use crate::hdl::{Instance, Literal};
use crate::numeric::Sample;
use crate::numeric::signal::Source;
use crate::plan::{Plan, Stage};
use crate::steps::parts::{LaneKind, Model, ProductForm, Step};

/// The most parameter sets to try for one kind of step, in each architecture.
const CASES_PER_KIND: usize = 24;
/// Wider steps are slow in Icarus, and no different.
const MOST_LANES: usize = 8;
/// Sideband bits above the plan's own, which no step reads.
const EXTRA_SIDE_BITS: u32 = 2;
const FRAMES: usize = 5;

/// A frame between two steps.
#[derive(Clone)]
struct Frame {
    samples: Vec<Sample>,
    /// The sideband above valid and overflow, which is the same for all beats.
    tag: u32,
    overflowed: bool,
}

impl Frame {
    /// The frames that enter a stage: at full scale, which may overflow, and below it.
    fn random(plan: &Plan, stage: &Stage, source: &mut Source) -> Vec<Self> {
        let frame = |number: usize| {
            let codes = source.codes(plan.config().size, stage.input);
            let samples = match number {
                1 if !plan.config().is_in_place() => {
                    plan.arithmetic.worst_frame(plan.arithmetic.passes.len() - 1)
                }
                2 => codes.iter().map(|code| code / 4).collect(),
                _ => codes,
            };
            // Any one of several mode bits bypasses a butterfly, so only a quarter of them are set.
            let tag = source.random.random::<u32>() & source.random.random::<u32>();
            Self { samples, tag, overflowed: number == 3 }
        };
        (0..FRAMES).map(frame).collect()
    }

    /// What a step's model makes of it, replayed beats aside.
    fn after(&self, step: &dyn Step, plan: &Plan) -> Self {
        let mut frame = self.clone();
        if let Model::Computes(compute) = step.model() {
            let (twiddles, side) = (twiddles(step, plan), self.tag << 2);
            frame.overflowed |= compute.on_whole(&mut frame.samples, &twiddles, side);
        }
        frame
    }
}

/// One period of a step's twiddles. If they go by angle, any roots of unity will do.
fn twiddles(step: &dyn Step, plan: &Plan) -> Vec<Sample> {
    let Some(step) = step.multiplication() else { return Vec::new() };
    if step.twiddles.positions().is_some() {
        return step.twiddles.period(&plan.arithmetic);
    }
    let most_bits = if step.product.form == ProductForm::Constants { 4 } else { u32::MAX };
    let (bits, random) = (plan.config().size_bits().min(most_bits), &mut Source::new(2).random);
    let root = |position: usize| {
        let is_unit = step.twiddles.lanes[position % step.twiddles.lanes.len()] == LaneKind::Unit;
        plan.arithmetic
            .table
            .root(if is_unit { 0 } else { random.random_range(0..1 << bits) }, bits)
    };
    (0..plan.config().size).map(root).collect()
}

/// The low bits of a number, as `%b` prints them.
fn binary(value: i64, bits: u32) -> String {
    format!("{value:064b}").split_off(64 - bits as usize)
}

fn binary_beat(samples: &[Sample], width: u32) -> String {
    let components = samples.iter().rev().flat_map(|sample| [sample.im, sample.re]);
    components.map(|component| binary(component, width)).collect()
}

/// A valid beat that a step must give.
struct Expected {
    frame: usize,
    tag: String,
    data: String,
    /// On a frame's last beat, whether any of its beats must have had the overflow bit.
    overflowed: Option<bool>,
}

/// One step, with its inputs and outputs on each enabled clock.
struct Case<'a> {
    plan: &'a Plan,
    step: &'a dyn Step,
    side_bits: u32,
    /// `{in_side, in_data}` in binary.
    inputs: Vec<String>,
    outputs: BTreeMap<usize, Expected>,
}

#[derive(Template)]
#[template(path = "step_bench.v", escape = "none")]
struct Bench<'a> {
    cases: &'a [Case<'a>],
}

impl<'a> Case<'a> {
    fn new(
        plan: &'a Plan,
        step: &'a dyn Step,
        side_bits: u32,
        frames: &[Frame],
        source: &mut Source,
    ) -> Self {
        let (bus, latency, tag_bits) = (step.bus(), step.latency().total(), side_bits - 2);
        let (stored, skipped) = match step.model() {
            Model::Replays { stored, skipped } => (stored, skipped),
            Model::Unchanged | Model::Computes(_) => (0, 0),
        };
        let idle = "x".repeat(tag_bits as usize) + "00" + &"x".repeat(bus.in_bits() as usize);
        let (mut inputs, mut outputs) = (Vec::new(), BTreeMap::new());
        for (number, frame) in frames.iter().enumerate() {
            let (tag, beats) =
                (binary(frame.tag.into(), tag_bits), frame.samples.len() / bus.lanes);
            let (result, start) = (frame.after(step, plan), inputs.len() + latency);
            let leaving = result.samples.chunks(bus.lanes).cycle().take(beats + stored);
            for (index, beat) in leaving.enumerate().skip(skipped) {
                let data = binary_beat(beat, bus.out_width);
                let overflowed = (index + 1 == beats + stored).then_some(result.overflowed);
                let expected = Expected { frame: number, tag: tag.clone(), data, overflowed };
                outputs.insert(start + index, expected);
            }
            let flagged = frame.overflowed.then(|| source.random.random_range(0..beats));
            for (index, beat) in frame.samples.chunks(bus.lanes).enumerate() {
                let overflow = u8::from(flagged == Some(index));
                inputs.push(format!("{tag}{overflow}1{}", binary_beat(beat, bus.in_width)));
            }
            // Back to back, with a short gap, and with any gap up to an empty pipeline.
            let gap = [0, 1, source.random.random_range(0..latency + 3)][number % 3];
            inputs.resize(inputs.len() + stored - skipped + gap, idle.clone());
        }
        inputs.resize(inputs.len() + latency + skipped + 4, idle);
        Self { plan, step, side_bits, inputs, outputs }
    }

    /// The `twiddles` port for each beat of a period, in binary.
    fn twiddle_rows(&self) -> Vec<String> {
        let Some(step) = self.step.multiplication() else { return Vec::new() };
        let (period, lanes) = (twiddles(self.step, self.plan), self.step.bus().lanes);
        let row = |first: usize| {
            let fed = step.twiddles.fed_lanes().map(|lane| period[(first + lane) % period.len()]);
            binary_beat(&fed.collect::<Vec<_>>(), step.product.twiddle_width)
        };
        (0..period.len()).step_by(lanes).map(row).collect()
    }

    /// Checks the `out_side` and `out_data` of each enabled clock.
    fn check(&self, printed: &[(&str, &str)]) -> Result<(), String> {
        let same = |what: &str, expected: &str, actual: &str| match expected == actual {
            true => Ok(()),
            false => Err(format!("{what}: expected {expected}, actual {actual}")),
        };
        same("clocks", &self.inputs.len().to_string(), &printed.len().to_string())?;
        let mut overflow = "0";
        for (clock, (side, data)) in printed.iter().enumerate() {
            let (tag, flags) = side.split_at(side.len() - 2);
            let Some(expected) = self.outputs.get(&clock) else {
                same(&format!("overflow and valid on idle clock {clock}"), "00", flags)?;
                continue;
            };
            let at = |what: &str| format!("{what} on clock {clock}, in frame {}", expected.frame);
            same(&at("valid"), "1", &flags[1..])?;
            same(&at("the data"), &expected.data, data)?;
            same(&at("the sideband's upper bits"), &expected.tag, tag)?;
            // An X sorts above both digits, and so stays.
            overflow = overflow.max(&flags[..1]);
            if let Some(overflowed) = expected.overflowed {
                same(&at("overflow"), if overflowed { "1" } else { "0" }, overflow)?;
                overflow = "0";
            }
        }
        Ok(())
    }
}

/// An instance's parameters, coarsely: two instances with the same take the same generate branches.
fn form(instance: &Instance) -> String {
    let coarse = |(name, value): &(String, Literal)| match value {
        Literal::Integer(number) => format!(" {name}={}", number.clamp(&-1, &4)),
        other => format!(" {name}={other}"),
    };
    instance.parameters.iter().map(coarse).collect()
}

/// For each kind of step, some of its forms.
fn cases(plans: &[Plan]) -> Vec<Case<'_>> {
    let (source, mut cases) = (&mut Source::new(1), Vec::new());
    let mut forms: BTreeMap<_, HashSet<String>> = BTreeMap::new();
    let mut values = HashSet::new();
    for plan in plans.iter().filter(|plan| plan.config().lanes <= MOST_LANES) {
        let (is_in_place, mut frames) = (plan.config().is_in_place(), Vec::new());
        for stage in plan.stages() {
            if is_in_place || frames.is_empty() {
                frames = Frame::random(plan, stage, source);
            }
            for step in stage.steps() {
                let instance = step.instance();
                let (kind, form) = (instance.module.name, form(&instance));
                let known = forms.entry((kind, is_in_place)).or_default();
                // A parameter value that is new for its kind is tried even past the limit.
                let numbers = form.split(' ').filter(|setting| !setting.contains('\''));
                let new = numbers.filter(|&setting| values.insert((kind, setting.to_owned())));
                if (new.count() > 0 || known.len() < CASES_PER_KIND) && known.insert(form) {
                    let side_bits = stage.sideband.bits() + EXTRA_SIDE_BITS;
                    cases.push(Case::new(plan, step, side_bits, &frames, source));
                }
                frames = frames.iter().map(|frame| frame.after(step, plan)).collect();
            }
        }
    }
    cases
}

/// Runs all cases in one simulation, and gives what it prints.
fn simulate(cases: &[Case]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: String| fs::write(folder.path().join(name), text).unwrap();
    let mut by_name = BTreeMap::new();
    for (number, case) in cases.iter().enumerate() {
        let config = case.plan.config();
        let (uses, _) = by_name.entry(config.top()).or_insert((Uses::default(), config));
        *uses = std::mem::take(uses).and(Uses::of(&case.step.instance()));
        write(&format!("{number}.inputs"), case.inputs.join("\n"));
        write(&format!("{number}.twiddles"), case.twiddle_rows().join("\n"));
    }
    let copies = by_name.values().flat_map(|(uses, config)| library::copies(uses, config));
    let mut modules: BTreeMap<String, String> = copies.collect();
    let models = Device::all().flat_map(|device| device.profile().instances()).map(|it| it.model);
    modules.extend(models.map(|(name, text)| (name.to_owned(), text.to_owned())));
    write("all.v", render(&Bench { cases }) + &modules.into_values().collect::<String>());
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).current_dir(&folder).output();
        let output = output.unwrap_or_else(|cause| panic!("cannot run {program}: {cause}"));
        let complaints = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && complaints.is_empty(), "{program}: {complaints}");
        String::from_utf8(output.stdout).unwrap()
    };
    run("iverilog", &["-g2005", "-s", "step_bench", "-o", "bench", "all.v"]);
    run("vvp", &["-n", "bench"])
}

#[test]
fn each_step_alone_matches_its_model() {
    let cases = cases(&RANDOM_PLANS);
    for (path, text) in rtl_files().iter().filter(|(_, text)| text.starts_with("// Step:")) {
        let count = cases.iter().filter(|case| case.step.instance().module.source == text).count();
        println!("{count} cases of {path}");
        assert!(count > 0, "no random plan has the step {path}");
    }

    let output = simulate(&cases);
    let mut printed = vec![Vec::new(); cases.len()];
    for line in output.lines() {
        let words: Vec<&str> = line.split(' ').collect();
        let [number, side, data] = words[..] else { panic!("the bench printed: {line}") };
        printed[number.parse::<usize>().unwrap()].push((side, data));
    }
    // The first failure of each kind of step.
    let mut failures = BTreeMap::new();
    for (case, printed) in cases.iter().zip(printed) {
        if let Err(difference) = case.check(&printed) {
            let Instance { module, parameters, .. } = case.step.instance();
            let parameters: String =
                parameters.iter().map(|(name, value)| format!(" {name}={value}")).collect();
            let failure = format!("fwft_{} with{parameters}\n  {difference}\n", module.name);
            failures.entry(module.name).or_insert(failure);
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.into_values().collect::<String>());
}
