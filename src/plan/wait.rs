//! A core's timing with a frame, and not a clock, as the unit.

/// A clock edge in the life of a frame.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    FirstBeatIn,
    LastBeatIn,
    /// An in-place core ends its last pass.
    Computed,
    /// It starts to read the result.
    UnloadStarts,
}

/// An event comes at least `clocks` after another, of the same frame or of an earlier one. It comes
/// as soon as all of its waits allow, if the sink is always ready.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wait {
    pub event: Event,
    pub clocks: usize,
    pub after: Event,
}

impl Event {
    pub const COUNT: usize = 4;

    pub(super) fn waits(self, clocks: usize, after: Self) -> Wait {
        Wait { event: self, clocks, after }
    }
}
