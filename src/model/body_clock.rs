//! What the model of the shell needs of a body's model.

use super::ports::Beat;
use super::shell::InputPort;
use crate::numeric::Sample;

/// What the shell shows the body at a clock edge.
pub(super) struct Signals<'a> {
    /// As it is before the edge.
    pub input: &'a InputPort,
    /// Whether that port takes a beat, and whether the settings port accepts a word.
    pub take: bool,
    pub settings_change: bool,
    /// The beat that the input port passes on.
    pub beat: Option<&'a [Sample]>,
    /// The output queue's clock enable, and whether it has room before and after the edge.
    pub ce: bool,
    pub room: bool,
    pub next_room: bool,
}

pub(super) trait BodyClock {
    /// The beat at its output, which the queue takes if `ce` is high.
    fn output(&self) -> Option<Beat<'_>>;

    /// Whether its output side can advance on the next clock, if the queue has room.
    fn wants_step(&self, take: bool) -> bool;

    /// One rising clock edge. Says whether the input port is to be ready after it.
    fn clock(&mut self, signals: &Signals) -> bool;

    fn reset(&mut self);
}
