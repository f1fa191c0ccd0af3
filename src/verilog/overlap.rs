//! A diagram of how an in-place core's frames overlap, for its datasheet and its engine's header.

use std::ops::RangeInclusive;

use crate::plan::{Engine, Event, Plan};

const FRAMES: [char; 3] = ['A', 'B', 'C'];
const COLUMNS: usize = 72;
const ROWS: [&str; 3] = ["s_axis beats", "computing", "m_axis beats"];

#[derive(Debug)]
pub(super) struct Overlap {
    pub passes: usize,
    pub compute_clocks: usize,
    /// The clock that takes the last frame's last beat.
    pub last_clock: usize,
    pub lines: Vec<String>,
}

impl Overlap {
    pub fn new(plan: &Plan, engine: &Engine) -> Self {
        let (settings, timeline) = (plan.config().settings(), plan.timeline(FRAMES.len()));
        let compute_clocks = engine.compute_clocks(settings);
        let until_output = plan.latency() - timeline[0][Event::UnloadStarts as usize];
        // The clocks on which each row is busy with a frame.
        let busy = |clocks: &[usize; Event::COUNT]| {
            let [first_in, last_in, computed, unload_starts] = *clocks;
            let first_out = unload_starts + until_output;
            let last_out = first_out + settings.output_frame() - 1;
            [first_in..=last_in, computed + 2 - compute_clocks..=computed, first_out..=last_out]
        };
        let frames: Vec<[RangeInclusive<usize>; 3]> = timeline.iter().map(busy).collect();
        let last_clock = *frames[FRAMES.len() - 1][2].end();
        let column_clocks = (last_clock + 1).div_ceil(COLUMNS);
        let line = |row: usize| {
            let letter = |first: usize| {
                let meets = |busy: &RangeInclusive<usize>| {
                    *busy.start() < first + column_clocks && first <= *busy.end()
                };
                frames
                    .iter()
                    .position(|frame| meets(&frame[row]))
                    .map_or('_', |frame| FRAMES[frame])
            };
            let drawn: String = (0..=last_clock).step_by(column_clocks).map(letter).collect();
            format!("{:14}{drawn}", ROWS[row])
        };
        let passes = engine.program(settings).rows.len();
        Self { passes, compute_clocks, last_clock, lines: (0..3).map(line).collect() }
    }
}
