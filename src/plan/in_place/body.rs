//! The engine as the shell sees it.

use super::engine::Engine;
use crate::config::FrameSettings;
use crate::plan::body_plan::{BodyPlan, Shell};
use crate::plan::output::QUEUE_DEPTH;
use crate::plan::stage::Stage;
use crate::plan::wait::Wait;
use crate::steps::cost::Tally;

impl BodyPlan for Engine {
    fn stages(&self) -> &[Stage] {
        std::slice::from_ref(&self.butterfly)
    }

    fn count_bits(&self, _: Shell) -> u32 {
        self.bits
    }

    fn latency(&self, shell: Shell, frame: FrameSettings) -> usize {
        // One clock starts the unloader, and one is the output queue's.
        let unloading = 1 + self.clocks.unloader() + shell.output.latency() + 1;
        frame.input_frame() + self.compute_clocks(frame) + unloading
    }

    fn waits(
        &self,
        _: Shell,
        frame: FrameSettings,
        earlier: FrameSettings,
        distance: usize,
    ) -> Vec<Wait> {
        super::waits::between(self, frame, earlier, distance)
    }

    fn last_beat_slip(&self) -> usize {
        super::waits::last_beat_slip(self)
    }

    /// A frame in each buffer, one that is loaded behind the frame that leaves, and those that have
    /// left their buffer but still have a beat in the output stage or the queue.
    fn most_frames_in_flight(&self, shell: Shell) -> usize {
        let shortest = self.programs.iter().map(|program| program.kind.size).min();
        let beats = shell.output.latency() + QUEUE_DEPTH;
        self.buffers + 1 + beats.div_ceil(shortest.unwrap_or(shell.config.size))
    }

    fn storage(&self, _: Shell) -> (usize, usize) {
        let words = self.buffers << self.bits;
        (words, words * 2 * self.word.width() as usize)
    }

    fn cost(&self, shell: Shell, tally: &mut Tally) {
        super::cost::add(self, shell.config, tally);
    }

    fn flags(&self, shell: Shell) -> String {
        format!("--butterfly {} --buffers {}", shell.config.butterfly(), self.buffers)
    }
}
