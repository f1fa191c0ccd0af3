//! How an in-place core's frames overlap, drawn for its datasheet from its clock-by-clock control.

use crate::config::FrameSettings;
use crate::plan::{Control, Engine, Handshakes};

const FRAMES: [char; 3] = ['A', 'B', 'C'];
const COLUMNS: usize = 72;
const ROWS: [&str; 3] = ["s_axis beats", "computing", "m_axis beats"];

#[derive(Debug, Default)]
pub(super) struct Overlap {
    pub passes: usize,
    pub compute_clocks: usize,
    /// The clock that takes the last frame's last beat.
    pub last_clock: usize,
    pub lines: Vec<String>,
}

impl Overlap {
    pub fn new(engine: &Engine, settings: FrameSettings) -> Self {
        let program = engine.program(settings);
        let compute_clocks = program.clocks(engine.lanes);
        let lengths = [settings.input_frame(), compute_clocks - 1, settings.output_frame()];
        // For each clock from the first beat on, the frame that each row is busy with.
        let mut clocks: Vec<[Option<u8>; 3]> = Vec::new();
        let (mut control, mut done) = (Control::new(settings), [0; 3]);
        while done[2] < FRAMES.len() * lengths[2] {
            let valid = done[0] < FRAMES.len() * lengths[0];
            let busy = [valid && control.is_ready(), control.is_computing(), control.is_valid()];
            if busy[0] || !clocks.is_empty() {
                clocks
                    .push([0, 1, 2].map(|row| busy[row].then(|| (done[row] / lengths[row]) as u8)));
            }
            (0..3).for_each(|row| done[row] += usize::from(busy[row]));
            control.clock(engine, Handshakes { valid, ready: true, settings: None });
        }
        let line = |row: usize| {
            let columns = clocks.chunks(clocks.len().div_ceil(COLUMNS));
            let frames = columns.map(|clocks| clocks.iter().find_map(|clock| clock[row]));
            let drawn: String =
                frames.map(|frame| frame.map_or('_', |frame| FRAMES[usize::from(frame)])).collect();
            format!("{:14}{drawn}", ROWS[row])
        };
        let (passes, last_clock) = (program.rows.len(), clocks.len() - 1);
        Self { passes, compute_clocks, last_clock, lines: (0..3).map(line).collect() }
    }
}
