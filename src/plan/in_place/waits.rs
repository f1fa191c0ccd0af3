//! What each frame of an in-place core waits for. It sums up the cycle-accurate model, and the
//! tests hold the two against each other.

use super::engine::Engine;
use crate::config::FrameSettings;
use crate::plan::wait::Event::{Computed, FirstBeatIn, LastBeatIn, UnloadStarts};
use crate::plan::wait::Wait;

/// While loading overlaps unloading, the loader stays this many words behind the unloader.
pub(crate) const FOLLOWING_DISTANCE: usize = 4;
/// The clocks from a buffer's having room to the edge that takes a beat: the buffer's flag, the
/// loader's `has_room_q`, and `s_axis_tready`.
const ROOM_TO_BEAT: usize = 3;

/// The waits of `frame` on `earlier`, which came `distance` frames before it, or is itself.
pub(super) fn between(
    engine: &Engine,
    frame: FrameSettings,
    earlier: FrameSettings,
    distance: usize,
) -> Vec<Wait> {
    let computing = engine.compute_clocks(frame);
    let unloading = earlier.output_frame() + engine.clocks.unloader();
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
    if distance == engine.buffers {
        let room = room_behind(engine, frame, earlier).unwrap_or(unloading + 1);
        waits.push(FirstBeatIn.waits(room + ROOM_TO_BEAT - 1, UnloadStarts));
        // Even a loader that follows takes its last two beats only once the buffer is free.
        waits.push(LastBeatIn.waits(unloading + ROOM_TO_BEAT + 1, UnloadStarts));
    }
    waits
}

/// If `frame` can be loaded while `earlier` leaves, the clocks from the start of unloading until
/// the unloader is far enough ahead. A discarded prefix needs no room, and so shortens that.
fn room_behind(engine: &Engine, frame: FrameSettings, earlier: FrameSettings) -> Option<usize> {
    let discarded = frame.input_frame() - frame.size;
    let words = FOLLOWING_DISTANCE.saturating_sub(discarded);
    (engine.can_follow(frame, earlier) && words < frame.size).then_some(if words == 0 {
        0
    } else {
        words + 1
    })
}

/// [`between`] has a loader that follows wait for the free buffer with two beats of its frame to
/// go. With a source that is not ahead, up to four can be left. The last beat is then taken at most
/// so many clocks after it came.
pub(super) fn last_beat_slip(engine: &Engine) -> usize {
    if engine.addresses.allow_overlap() { engine.clocks.unloader() - 1 } else { 0 }
}
