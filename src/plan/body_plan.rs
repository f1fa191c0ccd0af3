//! What the plan of the shell must know of a body.

use super::stage::Stage;
use super::wait::Wait;
use crate::config::{Config, FrameSettings};
use crate::steps::cost::Tally;

/// What a body is told of the core round it.
#[derive(Clone, Copy)]
pub(super) struct Shell<'a> {
    pub config: &'a Config,
    pub output: &'a Stage,
}

pub(super) trait BodyPlan {
    fn stages(&self) -> &[Stage];

    /// The bits, without a sign, of a count of the beats in the longest frame.
    fn count_bits(&self, shell: Shell) -> u32;

    /// The clocks from a frame's first beat in to its first beat out, in an idle core.
    fn latency(&self, shell: Shell, frame: FrameSettings) -> usize;

    /// The waits of `frame` on `earlier`, which came `distance` frames before it, or is itself.
    fn waits(
        &self,
        shell: Shell,
        frame: FrameSettings,
        earlier: FrameSettings,
        distance: usize,
    ) -> Vec<Wait>;

    /// The most clocks for which a frame's last beat can be held off, beyond what those waits say.
    fn last_beat_slip(&self) -> usize;

    /// The most frames that can be between their first input beat and their last output beat.
    fn most_frames_in_flight(&self, shell: Shell) -> usize;

    /// The complex words of data that the core stores, pipeline registers aside, and their bits.
    fn storage(&self, shell: Shell) -> (usize, usize);

    /// Adds the resources of all but its stages' steps.
    fn cost(&self, shell: Shell, tally: &mut Tally);

    /// The flags that say how it is built, beside `--architecture`.
    fn flags(&self, shell: Shell) -> String;
}
