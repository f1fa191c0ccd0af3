//! The pipelined body: a row of stages, one for each pass, which takes a beat on every clock.
//!
//! [`layouts`] decides in which order each stage streams the frame. Then
//! [`pass`] builds the stages from the first on, each starting with the reorder to its own order.

mod layouts;
mod pass;
mod reorder;

use self::layouts::Layouts;
use self::pass::PassBuilder;
use self::reorder::reorder;
use super::body_plan::{BodyPlan, Shell};
use super::buses::sideband;
use super::chain::Chain;
use super::output::{QUEUE_DEPTH, Results};
use super::stage::Stage;
use super::wait::Event::{FirstBeatIn, LastBeatIn};
use super::wait::Wait;
use crate::config::{FrameSettings, Interface};
use crate::numeric::Arithmetic;
use crate::steps::cost::Tally;
use crate::steps::prefix::Prefix;

/// The input port and the output queue each have a register.
const AXIS_LATENCY: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct Pipeline {
    pub stages: Vec<Stage>,
}

impl Pipeline {
    pub(super) fn new(arithmetic: &Arithmetic) -> (Self, Results) {
        let config = &arithmetic.config;
        let layouts = Layouts::new(config, &arithmetic.passes);
        let mut chain = Chain::new(config.pipeline, config.lanes, config.width);
        let (mut layout, mut format) = (&layouts.ports.input, arithmetic.input);
        let mut stages = Vec::new();
        for (number, own) in layouts.passes.iter().enumerate() {
            reorder(&mut chain, layout, &own.input, config);
            let stage =
                PassBuilder::new(arithmetic, number, format, &mut chain, &own.input).build();
            (layout, format) = (&own.output, stage.output);
            stages.push(stage);
        }

        reorder(&mut chain, layout, &layouts.ports.output, config);
        if config.output_prefix() > 0 {
            let (bus, beats, memory) = (chain.same_bus(), config.beats(), config.memory);
            let stored = config.rotation() / config.lanes;
            let skipped = stored - config.output_prefix() / config.lanes;
            chain.push("add_prefix", Prefix { bus, beats, stored, skipped, memory });
        }
        let results = Results {
            chain,
            format,
            sideband: sideband(),
            are_rounded: true,
            needs_register: false,
        };
        (Self { stages }, results)
    }
}

impl BodyPlan for Pipeline {
    fn stages(&self) -> &[Stage] {
        &self.stages
    }

    fn count_bits(&self, shell: Shell) -> u32 {
        shell.config.beats().ilog2()
    }

    fn latency(&self, shell: Shell, _: FrameSettings) -> usize {
        let config = shell.config;
        let ports = if config.interface == Interface::Axis { AXIS_LATENCY } else { 0 };
        // A forward frame's prefix, or the start of an inverse frame that is rotated past its
        // prefix.
        let dropped = config.input_prefix() + config.rotation() - config.output_prefix();
        let stages: usize = self.stages.iter().chain([shell.output]).map(Stage::latency).sum();
        stages + ports + dropped / config.lanes
    }

    fn waits(
        &self,
        shell: Shell,
        frame: FrameSettings,
        earlier: FrameSettings,
        distance: usize,
    ) -> Vec<Wait> {
        let beats = |samples: usize| samples / shell.config.lanes;
        match distance {
            0 => vec![LastBeatIn.waits(beats(frame.input_frame()) - 1, FirstBeatIn)],
            // The input pauses while the output repeats a prefix.
            1 => vec![
                FirstBeatIn.waits(1 + beats(earlier.output_frame() - earlier.size), LastBeatIn),
            ],
            _ => Vec::new(),
        }
    }

    fn last_beat_slip(&self) -> usize {
        0
    }

    /// The sum of two counts. One is the frames that can have a beat in the output queue. The other
    /// is the frames that can start behind those: the stages hold one latency of input, and when
    /// the sink stalls they run on for up to `QUEUE_DEPTH` clocks.
    fn most_frames_in_flight(&self, shell: Shell) -> usize {
        let config = shell.config;
        let in_queue = QUEUE_DEPTH.div_ceil(config.output_frame() / config.lanes);
        let frame_clocks = config.settings().time_samples() / config.lanes;
        in_queue + (self.latency(shell, config.settings()) + QUEUE_DEPTH).div_ceil(frame_clocks)
    }

    fn storage(&self, shell: Shell) -> (usize, usize) {
        let stages = || self.stages.iter().chain([shell.output]);
        (stages().map(Stage::storage_words).sum(), stages().map(Stage::storage_bits).sum())
    }

    fn cost(&self, _: Shell, _: &mut Tally) {}

    fn flags(&self, shell: Shell) -> String {
        format!("--lanes {}", shell.config.lanes)
    }
}
