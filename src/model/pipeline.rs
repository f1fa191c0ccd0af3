//! A row of stages clock by clock, with the `fwft_pacer` that makes it advance.

use super::body_clock::{BodyClock, Signals};
use super::plain::PlainModel;
use super::ports::Beat;
use crate::plan::Plan;

#[derive(Clone, Debug)]
pub(super) struct PipelineModel {
    stages: PlainModel,
    has_frame_buffer: bool,
    /// The enabled clocks with no input after each frame, and how many of them are still to come.
    pause: usize,
    pause_left: usize,
    /// Whether the stages have had a frame's first beat, and not its last.
    inside: bool,
}

impl PipelineModel {
    pub fn new(plan: &Plan) -> Self {
        let config = plan.config();
        Self {
            stages: PlainModel::new(plan),
            has_frame_buffer: config.has_frame_buffer(),
            pause: config.output_prefix() / config.lanes,
            pause_left: 0,
            inside: false,
        }
    }
}

impl BodyClock for PipelineModel {
    fn output(&self) -> Option<Beat<'_>> {
        self.stages.output()
    }

    fn wants_step(&self, take: bool) -> bool {
        take || !self.inside || self.has_frame_buffer
    }

    fn clock(&mut self, signals: &Signals) -> bool {
        let Signals { input, take, beat, ce, room, next_room, .. } = *signals;
        if ce {
            self.stages.step(beat);
        }
        if take {
            self.inside = input.position >= 0 && !input.at_last();
        }
        self.pause_left = match take && input.at_last() {
            true => self.pause,
            false => self.pause_left.saturating_sub(room.into()),
        };
        next_room && self.pause_left == 0
    }

    fn reset(&mut self) {
        self.stages.reset();
        (self.pause_left, self.inside) = (0, false);
    }
}
