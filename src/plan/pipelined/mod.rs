//! The pipelined body: a row of stages, one for each pass, which takes a beat on every clock.
//!
//! [`layouts`](super::layouts) decides in which order each stage streams the frame. Then
//! [`pass`] builds the stages from the first on, each starting with the reorder to its own order.

mod pass;

use self::pass::PassBuilder;
use super::body::BodyPlan;
use super::buses::sideband;
use super::chain::Chain;
use super::core::Plan;
use super::layouts::Layouts;
use super::output::{QUEUE_DEPTH, Results};
use super::reorder::reorder;
use super::stage::Stage;
use super::wait::Event::{FirstBeatIn, LastBeatIn};
use super::wait::Wait;
use crate::config::{FrameSettings, Interface};
use crate::cost::Tally;
use crate::numeric::Arithmetic;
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

    fn count_bits(&self, plan: &Plan) -> u32 {
        plan.config().beats().ilog2()
    }

    fn latency(&self, plan: &Plan, _: FrameSettings) -> usize {
        let config = plan.config();
        let ports = if config.interface == Interface::Axis { AXIS_LATENCY } else { 0 };
        // A forward frame's prefix, or the start of an inverse frame that is rotated past its prefix.
        let dropped = config.input_prefix() + config.rotation() - config.output_prefix();
        plan.datapath_latency() + ports + dropped / config.lanes
    }

    fn waits(
        &self,
        plan: &Plan,
        frame: FrameSettings,
        earlier: FrameSettings,
        distance: usize,
    ) -> Vec<Wait> {
        let beats = |samples: usize| samples / plan.config().lanes;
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

    /// While the sink stalls, the stages run on until the output queue is full. So beside the frames
    /// that have a beat in that queue, there are those that start within one latency and those clocks.
    fn most_frames_in_flight(&self, plan: &Plan) -> usize {
        let config = plan.config();
        let in_queue = QUEUE_DEPTH.div_ceil(config.output_frame() / config.lanes);
        in_queue + (plan.latency() + QUEUE_DEPTH).div_ceil(plan.frame_clocks(config.settings()))
    }

    fn storage(&self, plan: &Plan) -> (usize, usize) {
        (
            plan.stages().map(Stage::storage_words).sum(),
            plan.stages().map(Stage::storage_bits).sum(),
        )
    }

    fn cost(&self, _: &Plan, _: &mut Tally) {}

    fn flags(&self, plan: &Plan) -> String {
        format!("--lanes {}", plan.config().lanes)
    }
}
