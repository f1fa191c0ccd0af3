//! A core against a source whose samples come at a steady rate.

use serde::Serialize;

use super::core::Plan;
use super::throughput::Throughput;
use crate::config::FrameSettings;

/// These figures hold for the plan's schedule, or else for any order of settings. They assume a
/// sink that is always ready, and that each settings word is offered before the previous frame
/// ends.
#[derive(Debug, Serialize)]
pub(crate) struct SteadyRate {
    /// The fewest clocks per sample that it keeps up with, prefix included, rounded up to
    /// thousandths.
    pub least_clocks_per_sample: f64,
    /// The rate that the next two fields assume: `--clocks-per-sample`, or else the least whole
    /// number of clocks per beat.
    pub clocks_per_sample: f64,
    /// The percentage of all clocks that the core has to spare. Negative if it falls behind.
    pub slack_percent: f64,
    /// The samples that a FIFO in front of it must hold, if the source cannot wait. None if the
    /// core falls behind, so that no FIFO is enough.
    pub fifo_depth: Option<usize>,
    /// Frames that need the least clocks per sample, if they are used round and round.
    pub slowest_schedule: Vec<FrameSettings>,
}

/// A rate as it is shown, which is never too fast.
pub(super) fn rounded_up(clocks_per_sample: f64) -> f64 {
    (clocks_per_sample * 1000.0).ceil() / 1000.0
}

impl Plan {
    /// The rate that it was asked to keep up with.
    pub fn clocks_per_sample(&self) -> Option<f64> {
        let of_schedule = self.schedule.as_ref().and_then(|schedule| schedule.clocks_per_sample);
        of_schedule.or(self.config().clocks_per_sample)
    }
}

impl SteadyRate {
    pub fn new(plan: &Plan) -> Self {
        let config = plan.config();
        let (throughput, floor) = match &plan.schedule {
            Some(schedule) => (Throughput::in_turn(plan, &schedule.frames), 0.0),
            // The floor rounds a frame up to whole clocks, as `--clocks-per-sample` does.
            None => (Throughput::in_any_order(plan), plan.clocks_per_sample_at_full_size()),
        };
        let least = throughput.least_clocks_per_sample().max(floor);
        let clocks_per_sample =
            plan.clocks_per_sample().unwrap_or(if config.lanes > 1 { least } else { least.ceil() });
        Self {
            least_clocks_per_sample: rounded_up(least),
            clocks_per_sample,
            slack_percent: ((1.0 - least / clocks_per_sample) * 1000.0).floor() / 10.0,
            fifo_depth: throughput
                .fifo_depth(clocks_per_sample)
                .filter(|_| least <= clocks_per_sample),
            slowest_schedule: throughput.slowest_schedule(),
        }
    }

    /// The slowest schedule in words, such as "frames with (size 128), (size 8) in turn".
    pub fn slowest_frames(&self, plan: &Plan) -> String {
        let described = |frame: &FrameSettings| plan.config().run_time.describe(*frame);
        match &self.slowest_schedule[..] {
            [frame] => format!("a run of frames with {}", described(frame)),
            frames => {
                let frames: Vec<String> = frames.iter().map(described).collect();
                format!("frames with ({}) in turn", frames.join("), ("))
            }
        }
    }
}
