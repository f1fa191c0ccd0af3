//! The part of a core that computes the transform, and what the shell round it must know of it.

use super::core::Plan;
use super::in_place::Engine;
use super::pipelined::Pipeline;
use super::stage::Stage;
use super::wait::Wait;
use crate::config::FrameSettings;
use crate::cost::Tally;

#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// A row of stages, one for each pass.
    Pipeline(Pipeline),
    /// One stage, which goes over a RAM once for each pass.
    Engine(Box<Engine>),
}

/// Each method gets the whole plan, of which the body is a part.
pub(super) trait BodyPlan {
    fn stages(&self) -> &[Stage];

    /// The bits, without a sign, of a count of the beats in the longest frame.
    fn count_bits(&self, plan: &Plan) -> u32;

    /// As [`Plan::latency`], for a frame with any settings that the core allows.
    fn latency(&self, plan: &Plan, frame: FrameSettings) -> usize;

    /// The waits of `frame` on `earlier`, which came `distance` frames before it, or is itself.
    fn waits(
        &self,
        plan: &Plan,
        frame: FrameSettings,
        earlier: FrameSettings,
        distance: usize,
    ) -> Vec<Wait>;

    /// The most clocks for which a frame's last beat can be held off, beyond what those waits say.
    fn last_beat_slip(&self) -> usize;

    /// The most frames that can be between their first input beat and their last output beat.
    fn most_frames_in_flight(&self, plan: &Plan) -> usize;

    /// The complex words of data that the core stores, pipeline registers aside, and their bits.
    fn storage(&self, plan: &Plan) -> (usize, usize);

    /// Adds the resources of all but its stages' steps.
    fn cost(&self, plan: &Plan, tally: &mut Tally);

    /// The flags that say how it is built, beside `--architecture`.
    fn flags(&self, plan: &Plan) -> String;
}

impl Body {
    pub(super) fn plan(&self) -> &dyn BodyPlan {
        match self {
            Self::Pipeline(pipeline) => pipeline,
            Self::Engine(engine) => &**engine,
        }
    }
}
