//! The datasheet's timing diagram of one frame, with a column for each clock in which a port
//! changes.

use std::collections::BTreeSet;
use std::ops::Range;

use super::outline::Outline;
use crate::config::scatter_bits;

/// The beats of a frame on one side of the core.
struct Burst {
    clocks: Range<usize>,
    /// The name of each beat's first sample.
    labels: Vec<String>,
}

impl Burst {
    fn new(start: usize, samples: impl Iterator<Item = String>, lanes: usize) -> Self {
        let labels: Vec<String> = samples.step_by(lanes).collect();
        Self { clocks: start..start + labels.len(), labels }
    }

    fn input(core: &Outline) -> Self {
        let (config, order) = (core.config, core.config.input_order_bits());
        let prefix = (0..config.input_prefix()).map(|_| "cp".to_owned());
        let frame = (0..config.size).map(|place| format!("x{}", scatter_bits(place, &order)));
        Self::new(0, prefix.chain(frame), config.lanes)
    }

    fn output(core: &Outline) -> Self {
        let samples = core.config.output_indices().into_iter().map(|index| format!("y{index}"));
        Self::new(core.latency, samples, core.config.lanes)
    }

    /// Its first two beats, its last, and the clock after it.
    fn landmarks(&self) -> [usize; 4] {
        let Range { start, end } = self.clocks;
        [start, start + 1, end - 1, end]
    }

    fn label(&self, clock: usize) -> Option<&str> {
        self.clocks.contains(&clock).then(|| self.labels[clock - self.clocks.start].as_str())
    }
}

#[derive(Clone, Copy)]
struct Column {
    clock: usize,
    /// Whether it stands for all clocks up to the next column's, in which only the data change.
    is_gap: bool,
}

struct Grid {
    columns: Vec<Column>,
    /// Characters per column.
    width: usize,
}

impl Grid {
    fn new(bursts: [&Burst; 2]) -> Self {
        let shown: BTreeSet<usize> = bursts.iter().flat_map(|burst| burst.landmarks()).collect();
        let mut columns: Vec<Column> = Vec::new();
        for clock in shown {
            let next = columns.last().map_or(0, |column| column.clock + 1);
            columns.extend((next < clock).then_some(Column { clock: next, is_gap: true }));
            columns.push(Column { clock, is_gap: false });
        }
        let labels = bursts.iter().flat_map(|burst| &burst.labels).map(|label| label.len() + 2);
        let last_clock = bursts[1].clocks.end.to_string();
        Self { columns, width: labels.fold(last_clock.len() + 2, usize::max) }
    }

    fn row(&self, name: &str, cell: impl Fn(Column) -> String) -> String {
        let cells: String = self.columns.iter().copied().map(cell).collect();
        format!("{name:15}{cells}").trim_end().to_owned()
    }

    fn clocks(&self) -> String {
        self.row("clock", |Column { clock, is_gap }| {
            let text = if is_gap { "··".to_owned() } else { clock.to_string() };
            format!(" {text:0$}", self.width - 1)
        })
    }

    fn level(&self, name: &str, high: Range<usize>) -> String {
        self.row(name, |Column { clock, .. }| {
            let level = if high.contains(&clock) { "‾" } else { "_" };
            let edge = match clock {
                _ if clock == high.start => "/",
                _ if clock == high.end => "\\",
                _ => level,
            };
            edge.to_owned() + &level.repeat(self.width - 1)
        })
    }

    fn data(&self, name: &str, burst: &Burst) -> String {
        self.row(name, |Column { clock, is_gap }| match burst.label(clock) {
            Some(label) => format!("<{:1$}>", if is_gap { "··" } else { label }, self.width - 2),
            None => "-".repeat(self.width),
        })
    }
}

pub(super) fn lines(core: &Outline) -> Vec<String> {
    let (input, output) = (Burst::input(core), Burst::output(core));
    let grid = Grid::new([&input, &output]);
    let [in_data, out_data] = core.data_ports();
    let sides = match core.is_axis() {
        true => [
            (&input, "s_axis_tvalid", in_data, Some("s_axis_tlast")),
            (&output, "m_axis_tvalid", out_data, Some("m_axis_tlast")),
        ],
        false => [
            (&input, "in_valid", in_data, None),
            (&output, "out_valid", out_data, Some("out_last")),
        ],
    };
    let mut lines = vec![grid.clocks()];
    for (burst, valid, data, last) in sides {
        lines.extend([grid.level(valid, burst.clocks.clone()), grid.data(data, burst)]);
        lines.extend(last.map(|last| grid.level(last, burst.clocks.end - 1..burst.clocks.end)));
    }
    lines
}
