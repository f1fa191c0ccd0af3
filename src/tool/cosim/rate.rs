//! Checks latency and throughput against the datasheet. The core and the cycle-accurate model could
//! agree with each other and both be wrong.

use super::monitor::{Difference, Received};
use crate::plan::Plan;

pub(super) struct RateCheck {
    /// How many frames are sent back to back at the start. Only those are checked.
    pub frames: usize,
    pub first_input_clock: Option<u64>,
    stated_latency: u64,
    pub frame_clocks: usize,
    is_in_place: bool,
    /// The gaps between frames repeat after so many: two buffers can make them alternate.
    period: usize,
    /// The clock on which each frame so far started to leave.
    starts: Vec<u64>,
    /// As measured on the first frame.
    pub latency: Option<u64>,
    pub first_miss: Option<Difference>,
}

impl RateCheck {
    pub fn new(plan: &Plan) -> Self {
        Self {
            frames: 0,
            first_input_clock: None,
            stated_latency: plan.latency() as u64,
            frame_clocks: plan.frame_clocks(plan.config().settings()),
            is_in_place: plan.config().is_in_place(),
            period: if plan.config().is_in_place() { plan.config().buffers() } else { 1 },
            starts: Vec::new(),
            latency: None,
            first_miss: None,
        }
    }

    pub fn check(&mut self, frame: &Received) {
        if frame.number >= self.frames {
            return;
        }
        let input = self.first_input_clock.unwrap_or_default();
        let (first, last) = (frame.clocks[0], frame.clocks[frame.clocks.len() - 1]);
        let (due, rounding) = match frame.number.checked_sub(self.period) {
            // `frame_clocks` is the mean of the gaps, rounded up.
            Some(earlier) => (
                self.starts[earlier] + (self.period * self.frame_clocks) as u64,
                self.period as u64 - 1,
            ),
            None if frame.number == 0 => (input + self.stated_latency, 0),
            None => (first, 0),
        };
        self.starts.push(first);
        self.latency.get_or_insert(first - input);
        if !(due - rounding..=due).contains(&first) || last - first >= frame.clocks.len() as u64 {
            self.first_miss.get_or_insert(Difference {
                what: "at full rate, a frame is early, late or has a gap".to_owned(),
                frame: frame.number,
                sample: 0,
                clock: first,
                expected: format!("a start at clock {due} and no gap"),
                actual: format!("clocks {first} to {last}"),
            });
        }
    }

    /// What a core that passed has shown.
    pub fn summary(&self) -> String {
        let latency = self.latency.unwrap_or_default();
        match self.is_in_place {
            true => {
                format!("a latency of {latency} clocks and a frame every {}", self.frame_clocks)
            }
            false => format!("a latency of {latency} clocks and no bubble"),
        }
    }
}
