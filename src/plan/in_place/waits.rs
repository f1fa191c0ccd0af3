//! What each frame of an in-place core waits for. It sums up [`Control`](super::Control), and the
//! tests hold the two against each other.

use super::control::FOLLOWING_DISTANCE;
use super::engine::Engine;
use crate::config::FrameSettings;
use crate::plan::wait::Event::{Computed, FirstBeatIn, LastBeatIn, UnloadStarts};
use crate::plan::wait::Wait;

/// The clocks from a buffer's having room to the edge that takes a beat: the buffer's flag, the
/// loader's `has_room_q`, and `s_axis_tready`.
const ROOM_TO_BEAT: usize = 3;

impl Engine {
    /// The waits of `frame` on `earlier`, which came `distance` frames before it, or is itself.
    pub(in crate::plan) fn waits(
        &self,
        frame: FrameSettings,
        earlier: FrameSettings,
        distance: usize,
    ) -> Vec<Wait> {
        let computing = self.program(frame).clocks(self.lanes);
        let unloading = earlier.output_frame() + self.unloader_latency();
        let mut waits = match distance {
            0 => vec![
                LastBeatIn.waits(frame.input_frame() - 1, FirstBeatIn),
                Computed.waits(computing, LastBeatIn),
                UnloadStarts.waits(1, Computed),
            ],
            1 => vec![
                FirstBeatIn.waits(1 + ROOM_TO_BEAT, LastBeatIn),
                Computed.waits(computing, Computed),
                UnloadStarts.waits(unloading + 1, UnloadStarts),
            ],
            _ => Vec::new(),
        };
        // The earlier frame is in the buffer that this one needs.
        if distance == self.buffers {
            let room = self.room_behind(frame, earlier).unwrap_or(unloading + 1);
            waits.push(FirstBeatIn.waits(room + ROOM_TO_BEAT - 1, UnloadStarts));
            // Even a loader that follows takes its last two beats only once the buffer is free.
            waits.push(LastBeatIn.waits(unloading + ROOM_TO_BEAT + 1, UnloadStarts));
        }
        waits
    }

    /// If `frame` can be loaded while `earlier` leaves, the clocks from the start of unloading until
    /// the unloader is far enough ahead. A discarded prefix needs no room, and so shortens that.
    fn room_behind(&self, frame: FrameSettings, earlier: FrameSettings) -> Option<usize> {
        let discarded = frame.input_frame() - frame.size;
        let words = FOLLOWING_DISTANCE.saturating_sub(discarded);
        (self.can_follow(frame, earlier) && words < frame.size).then_some(if words == 0 {
            0
        } else {
            words + 1
        })
    }

    /// A source that is not ahead can meet that last wait with up to four beats to go, and not two.
    /// Its last beat is then taken at most so many clocks after it came.
    pub(in crate::plan) fn last_beat_slip(&self) -> usize {
        if self.follows { self.unloader_latency() - 1 } else { 0 }
    }
}
