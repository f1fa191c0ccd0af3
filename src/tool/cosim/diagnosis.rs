//! After a bit-true mismatch, finds the first stage whose output differs from its steps' models.
//!
//! A second simulator shows each stage's output in place of the core's. It gets the failing frame and
//! the one before it, first at full rate and then with stalls. The first stage that differs had the
//! right input, so the fault is in it, or in a module that it shares with later stages.

use std::fmt;

use super::driver::{Action, Driver, Traffic};
use super::scoreboard::Frame;
use super::settings::Settings;
use super::simulator::Simulator;
use crate::error::Result;
use crate::numeric::Sample;
use crate::plan::{Plan, Stage};
use crate::steps::parts::Model;
use crate::tool::beats::unpack_beat;
use crate::tool::sources::Sources;
use crate::verilog::bench::Tap;
use crate::verilog::outline::Outline;

const TRAFFIC: [Traffic; 2] =
    [Traffic::FULL_RATE, Traffic { pause: 0.25, stall: 0.25, ..Traffic::FULL_RATE }];

/// A stage's ports for valid and overflow: in a sideband, and as release 0.1 generated them.
const FLAG_PORTS: [[&str; 2]; 2] = [["out_side[0]", "out_side[1]"], ["out_valid", "out_overflow"]];

/// Where a stage's output first differs from its model.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct StageDifference {
    /// As in the manifest, such as `stage2`.
    pub stage: String,
    pub module: String,
    pub frame: usize,
    /// The position in the stage's own output stream.
    pub sample: usize,
    pub expected: String,
    pub actual: String,
}

pub(super) enum Diagnosis {
    Stage(StageDifference),
    NoStageDiffers,
    CannotTap,
}

impl Diagnosis {
    pub fn stage(self) -> Option<StageDifference> {
        match self {
            Self::Stage(difference) => Some(difference),
            Self::NoStageDiffers | Self::CannotTap => None,
        }
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stage(StageDifference { stage, module, frame, sample, expected, actual }) => {
                write!(
                    formatter,
                    "the first stage that differs is {stage} (module {module}), at frame {frame}, \
                     sample {sample} of its output: expected {expected}, actual {actual}"
                )
            }
            Self::NoStageDiffers => formatter.write_str(
                "no stage differs when that frame is replayed, so the fault is after the stages \
                 or depends on earlier traffic",
            ),
            Self::CannotTap => formatter.write_str(
                "no stage can be named, as a simulation with taps on the stages' ports failed",
            ),
        }
    }
}

/// None if there is no failing frame, or if the core has no stage per pass to tell apart.
pub(super) fn diagnose(
    plan: &Plan,
    sources: &Sources,
    settings: &Settings,
    frames: &[Frame],
) -> Option<Diagnosis> {
    if frames.is_empty() || sources.is_netlist || plan.stages().all(|stage| stage.pass.is_none()) {
        return None;
    }
    let settings = Settings { trace: None, coverage: None, is_short_run: true, ..settings.clone() };
    let replayed = |flag_ports| replay(plan, sources, &settings, frames, flag_ports).ok();
    Some(match FLAG_PORTS.into_iter().find_map(replayed) {
        None => Diagnosis::CannotTap,
        Some(streams) => first_difference(plan, frames, &streams)
            .map_or(Diagnosis::NoStageDiffers, Diagnosis::Stage),
    })
}

fn is_tapped(stage: &Stage) -> bool {
    stage.pass.is_some() || stage.name == "output"
}

/// What left a stage on enabled clocks with valid set.
#[derive(Clone, Default)]
struct Stream {
    samples: Vec<Sample>,
    /// The overflow flag of each sample's beat.
    overflows: Vec<bool>,
}

/// The requests that send the frames under each kind of traffic, and wait for them to leave.
fn requests(plan: &Plan, seed: u64, frames: &[Frame]) -> Result<Vec<u8>> {
    let (config, mut driver) = (plan.config(), Driver::new(plan, seed));
    driver.clock(Action::Reset)?;
    for traffic in TRAFFIC {
        driver.traffic = traffic;
        for frame in frames {
            let beats = frame.samples.len() / config.lanes;
            for (number, beat) in frame.samples.chunks_exact(config.lanes).enumerate() {
                let offer = Action::Offer { beat, first: number == 0, last: number + 1 == beats };
                while !driver.clock(offer)?.takes_input() {}
            }
        }
    }
    driver.traffic = Traffic::FULL_RATE;
    for _ in 0..plan.latency() + 2 * config.output_frame() / config.lanes + 8 {
        driver.clock(Action::Idle)?;
    }
    Ok(driver.requests)
}

/// The output of each tapped stage.
fn replay(
    plan: &Plan,
    sources: &Sources,
    settings: &Settings,
    frames: &[Frame],
    flag_ports: [&str; 2],
) -> Result<Vec<Stream>> {
    let (core, lanes) = (&Outline::new(plan), plan.config().lanes);
    let stages: Vec<&Stage> = plan.stages().filter(|stage| is_tapped(stage)).collect();
    let data_bits = |stage: &Stage| 2 * lanes * stage.output.width() as usize;
    let mut taps = vec![Tap::new(core, None, "ce", 1)];
    for stage in &stages {
        taps.extend(flag_ports.map(|port| Tap::new(core, Some(&stage.name), port, 1)));
        taps.push(Tap::new(core, Some(&stage.name), "out_data", data_bits(stage)));
    }
    let mut simulator = Simulator::start(plan, sources, settings, &taps)?;
    let (layout, requests) = (simulator.layout, requests(plan, settings.seed, frames)?);
    let clocks = requests.len() / layout.request();
    simulator.submit(requests);
    let answers = simulator.answers(clocks * layout.answer())?;
    simulator.finish()?;

    let mut streams = vec![Stream::default(); stages.len()];
    // The first clock is the reset, before which every register is undefined.
    for answer in answers.chunks_exact(layout.answer()).skip(1) {
        let (enabled, mut rest) = answer[layout.answer_head()..].split_at(1);
        for (stage, stream) in stages.iter().zip(&mut streams) {
            let (flags, data);
            (flags, rest) = rest.split_at(flag_ports.len());
            (data, rest) = rest.split_at(data_bits(stage).div_ceil(8));
            if enabled[0] != 0 && flags[0] != 0 {
                unpack_beat(data, stage.output.width(), lanes, &mut stream.samples);
                stream.overflows.resize(stream.samples.len(), flags[1] != 0);
            }
        }
    }
    Ok(streams)
}

/// A frame on its way through the steps' models.
struct Modelled {
    number: usize,
    samples: Vec<Sample>,
    overflowed: bool,
}

impl Modelled {
    fn pass_through(&mut self, stage: &Stage, plan: &Plan) {
        let (lanes, mut replayed) = (plan.config().lanes, (0, 0));
        for step in stage.steps() {
            match step.model() {
                Model::Unchanged => {}
                Model::Computes(compute) => {
                    let twiddles = step
                        .multiplication()
                        .map_or(Vec::new(), |step| step.twiddles.period(&plan.arithmetic));
                    self.overflowed |= compute.on_whole(&mut self.samples, &twiddles, 0);
                }
                // Done last, as the other models take frames without a prefix.
                Model::Replays { stored, skipped } => replayed = (stored * lanes, skipped * lanes),
            }
        }
        self.samples.extend_from_within(..replayed.0);
        self.samples.drain(..replayed.1);
    }

    /// The sample, and the expected and actual values, where a stream from `start` on differs.
    fn difference(&self, stream: &Stream, start: usize) -> Option<(usize, String, String)> {
        let end = start + self.samples.len();
        for (position, expected) in self.samples.iter().enumerate() {
            let actual = stream.samples.get(start + position);
            if actual != Some(expected) {
                let actual = actual.map_or("no valid beat".to_owned(), Sample::to_string);
                return Some((position, expected.to_string(), actual));
            }
        }
        let flag = |set: bool| format!("overflow flag {}", u8::from(set));
        let overflowed = stream.overflows[start..end].contains(&true);
        (overflowed != self.overflowed)
            .then(|| (self.samples.len() - 1, flag(self.overflowed), flag(overflowed)))
    }
}

fn first_difference(plan: &Plan, frames: &[Frame], streams: &[Stream]) -> Option<StageDifference> {
    let config = plan.config();
    let modelled = |frame: &Frame| Modelled {
        number: frame.number,
        samples: frame.samples[config.input_prefix()..].to_vec(),
        overflowed: false,
    };
    let mut frames: Vec<Modelled> = frames.iter().map(modelled).collect();
    let mut streams = streams.iter();
    plan.stages().find_map(|stage| {
        frames.iter_mut().for_each(|frame| frame.pass_through(stage, plan));
        let stream = is_tapped(stage).then(|| streams.next())??;
        // Backwards within each round of traffic, so that the failing frame is named if it differs.
        let mut sent = (0..TRAFFIC.len()).flat_map(|round| {
            let first = round * frames.len();
            frames.iter().enumerate().rev().map(move |(index, frame)| (first + index, frame))
        });
        sent.find_map(|(index, frame)| {
            let (sample, expected, actual) =
                frame.difference(stream, index * frame.samples.len())?;
            Some(StageDifference {
                stage: stage.name.clone(),
                module: format!("{}_{}", config.top(), stage.name),
                frame: frame.number,
                sample,
                expected,
                actual,
            })
        })
    })
}
