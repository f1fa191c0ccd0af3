//! How fast a core takes a stream of frames whose settings change, and how far it falls behind.
//!
//! Each event of each frame is a node of a graph, and each [`Wait`](super::wait::Wait) an edge. An
//! edge takes some clocks, and spans the frames between its ends, whose samples give the source
//! time. A cycle of the graph is a run of frames that can repeat for ever, so the core needs the
//! clocks per sample of its slowest cycle. At that rate or a slower one, the longest path to a
//! frame's first beat is how late that beat can be taken.

use super::core::Plan;
use super::wait::Event;
use crate::config::{Config, FrameSettings, Transform};

/// No wait reaches back further than this many frames.
const LONGEST_DISTANCE: usize = 2;
/// In clocks: far above the rounding errors of a path's sum, and far below one clock.
const TOLERANCE: f64 = 1e-6;
/// A sample can come just after a clock edge. The next edge puts it into the FIFO, and the one
/// after that is the first at which the core can take it.
const ARRIVAL_TO_BEAT: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
struct Edge {
    from: usize,
    to: usize,
    clocks: usize,
    /// How many frames it reaches back, and their samples on the time side.
    distance: usize,
    samples: usize,
}

pub(super) struct Throughput<'a> {
    plan: &'a Plan,
    frames: Vec<FrameSettings>,
    /// Whether any of the frames can follow any other. If not, they come in turn.
    any_order: bool,
    edges: Vec<Edge>,
}

fn node(frame: usize, event: Event) -> usize {
    frame * Event::COUNT + event as usize
}

/// The settings among which the worst cases lie. An inverse frame's prefix delays the next frame
/// even at length 1, and more as it grows. A discarded one only gives the core time.
fn extreme_settings(config: &Config) -> Vec<FrameSettings> {
    let with_prefixes = |kind: FrameSettings| {
        let added = [1, kind.size - 1].map(|prefix| FrameSettings { prefix, ..kind });
        let varies = config.run_time.prefix && kind.inverse;
        [kind].into_iter().chain(added.into_iter().filter(move |_| varies))
    };
    let settings = config.frame_kinds().into_iter().flat_map(with_prefixes);
    settings.filter(|&settings| config.check_settings(settings).is_ok()).collect()
}

impl<'a> Throughput<'a> {
    /// For these frames, used round and round.
    pub fn in_turn(plan: &'a Plan, frames: &[FrameSettings]) -> Self {
        let mut graph = Self { plan, frames: frames.to_vec(), any_order: false, edges: Vec::new() };
        for frame in 0..frames.len() {
            let before =
                |distance| (frame + LONGEST_DISTANCE * frames.len() - distance) % frames.len();
            for distance in (0..=LONGEST_DISTANCE).rev() {
                let samples = (1..=distance).map(|back| frames[before(back)].time_samples()).sum();
                graph.connect(frame, before(distance), distance, samples);
            }
        }
        graph
    }

    /// For all settings that the core allows, in any order.
    pub fn in_any_order(plan: &'a Plan) -> Self {
        let frames = extreme_settings(plan.config());
        let mut graph = Self { plan, frames, any_order: true, edges: Vec::new() };
        let (count, shortest) = (graph.frames.len(), graph.shortest_frame().time_samples());
        for frame in 0..count {
            for earlier in 0..count {
                for distance in 1..=LONGEST_DISTANCE {
                    // The frame between the two gives the core least time if it is the shortest.
                    let samples = graph.frames[earlier].time_samples() + (distance - 1) * shortest;
                    graph.connect(frame, earlier, distance, samples);
                }
            }
            graph.connect(frame, frame, 0, 0);
        }
        graph
    }

    fn shortest_frame(&self) -> FrameSettings {
        let shortest = self.frames.iter().min_by_key(|frame| frame.time_samples());
        *shortest.expect("a core allows its settings after reset")
    }

    fn connect(&mut self, frame: usize, earlier: usize, distance: usize, samples: usize) {
        let waits = self.plan.body.plan().waits(
            self.plan.shell(),
            self.frames[frame],
            self.frames[earlier],
            distance,
        );
        self.edges.extend(waits.into_iter().map(|wait| Edge {
            from: node(earlier, wait.after),
            to: node(frame, wait.event),
            clocks: wait.clocks,
            distance,
            samples,
        }));
    }

    /// Raises each node's lateness, in clocks since its frame began to arrive, to what the waits
    /// make of it. If it would grow without end, the error is a cycle that is slower than the
    /// source.
    fn settle(&self, clocks_per_sample: f64, lateness: &mut [f64]) -> Result<(), Vec<Edge>> {
        let mut cause: Vec<Option<Edge>> = vec![None; lateness.len()];
        loop {
            let mut has_risen = false;
            for &edge in &self.edges {
                let gain = edge.clocks as f64 - clocks_per_sample * edge.samples as f64;
                if lateness[edge.from] + gain > lateness[edge.to] + TOLERANCE {
                    lateness[edge.to] = lateness[edge.from] + gain;
                    (cause[edge.to], has_risen) = (Some(edge), true);
                }
            }
            if !has_risen {
                return Ok(());
            } else if let Some(cycle) = cycle_among(&cause) {
                return Err(cycle);
            }
        }
    }

    /// The cycle with the most clocks per sample, and that figure.
    fn slowest_cycle(&self) -> (Vec<Edge>, f64) {
        let (mut slowest, mut rate) = (Vec::new(), 0.0);
        while let Err(cycle) = self.settle(rate, &mut vec![0.0; self.frames.len() * Event::COUNT]) {
            let sum = |part: fn(&Edge) -> usize| cycle.iter().map(part).sum::<usize>() as f64;
            rate = sum(|edge| edge.clocks) / sum(|edge| edge.samples);
            slowest = cycle;
        }
        (slowest, rate)
    }

    fn round_samples(&self) -> f64 {
        self.frames.iter().map(FrameSettings::time_samples).sum::<usize>() as f64
    }

    /// The clocks that one round of frames in turn takes at full rate, rounded up.
    pub fn round_clocks(&self) -> usize {
        (self.slowest_cycle().1 * self.round_samples() - TOLERANCE).ceil() as usize
    }

    /// The fewest clocks per sample, prefix included, at which the core keeps up.
    pub fn least_clocks_per_sample(&self) -> f64 {
        match self.any_order {
            true => self.slowest_cycle().1,
            false => self.round_clocks() as f64 / self.round_samples(),
        }
    }

    /// Frames that need that rate, if they are used round and round.
    pub fn slowest_schedule(&self) -> Vec<FrameSettings> {
        if !self.any_order {
            return self.frames.clone();
        }
        let passed = |edge: Edge| {
            [self.frames[edge.from / Event::COUNT], self.shortest_frame()]
                .into_iter()
                .take(edge.distance)
        };
        let (cycle, rate) = self.slowest_cycle();
        let frames: Vec<_> = cycle.into_iter().flat_map(passed).collect();
        // Several cycles can tie, and a run of one frame is the plainest to name.
        let is_as_slow = |frame: &&FrameSettings| {
            Self::in_turn(self.plan, &[**frame]).slowest_cycle().1 > rate - TOLERANCE
        };
        frames.iter().find(is_as_slow).map_or(frames.clone(), |&frame| vec![frame])
    }

    /// The samples that a FIFO must hold for a source that cannot wait, and that spreads each
    /// frame's input evenly over that frame's time. None if no FIFO is enough.
    pub fn fifo_depth(&self, clocks_per_sample: f64) -> Option<usize> {
        let lanes = self.plan.config().lanes;
        let spacing = |frame: &FrameSettings| {
            clocks_per_sample * frame.time_samples() as f64 / frame.input_frame() as f64
        };
        let slip = self.plan.body.plan().last_beat_slip();
        let mut lateness = vec![f64::NEG_INFINITY; self.frames.len() * Event::COUNT];
        for (number, frame) in self.frames.iter().enumerate() {
            let last_arrives = (frame.input_frame() - lanes) as f64 * spacing(frame);
            lateness[node(number, Event::FirstBeatIn)] = ARRIVAL_TO_BEAT;
            lateness[node(number, Event::LastBeatIn)] =
                last_arrives + ARRIVAL_TO_BEAT + slip as f64;
        }
        self.settle(clocks_per_sample, &mut lateness).ok()?;

        // The FIFO is fullest just before a frame's first beat leaves it.
        let closest = self.frames.iter().map(spacing).fold(f64::INFINITY, f64::min);
        let depth_before = |number: usize| {
            let waited = lateness[node(number, Event::FirstBeatIn)];
            if waited <= ARRIVAL_TO_BEAT + TOLERANCE {
                return 0;
            }
            let (mut clocks, mut samples) = (waited - 1.0 - TOLERANCE, lanes);
            for frame in self.frames.iter().cycle().skip(number) {
                let spacing = if self.any_order { closest } else { spacing(frame) };
                let whole = spacing * frame.input_frame() as f64;
                if clocks < whole {
                    return samples + (clocks / spacing) as usize;
                }
                (clocks, samples) = (clocks - whole, samples + frame.input_frame());
            }
            unreachable!("the frames repeat without end")
        };
        (0..self.frames.len()).map(depth_before).max()
    }
}

/// A cycle among the edges that last raised each node, in the order of time.
fn cycle_among(cause: &[Option<Edge>]) -> Option<Vec<Edge>> {
    let back_from = |start: usize| std::iter::successors(cause[start], |edge| cause[edge.from]);
    let mut reached_from = vec![None; cause.len()];
    for start in 0..cause.len() {
        let visited = back_from(start).find_map(|edge| {
            let first_start = reached_from[edge.to];
            reached_from[edge.to] = first_start.or(Some(start));
            Some((edge.to, first_start?))
        });
        if let Some((node, _)) = visited.filter(|&(_, first_start)| first_start == start) {
            let length = 1 + back_from(node).take_while(|edge| edge.from != node).count();
            let mut cycle: Vec<Edge> = back_from(node).take(length).collect();
            cycle.reverse();
            return Some(cycle);
        }
    }
    None
}

impl Plan {
    /// The clocks from one frame to the next, with input always on offer and output always taken.
    ///
    /// Two buffers can make long and short gaps alternate. This is then their mean, rounded up.
    pub fn frame_clocks(&self, settings: FrameSettings) -> usize {
        Throughput::in_turn(self, &[settings]).round_clocks()
    }

    /// Each direction and transform that a frame can have, at the size and prefix after reset. A
    /// `wht` frame has no prefix.
    fn largest_frames(&self) -> Vec<FrameSettings> {
        let (config, FrameSettings { size, prefix, .. }) =
            (self.config(), self.config().settings());
        let kinds = config.frame_kinds().into_iter().filter(|kind| kind.size == size);
        let with_prefix = |kind: FrameSettings| match kind.transform {
            Transform::Wht => kind,
            Transform::Fwft | Transform::Dft => FrameSettings { prefix, ..kind },
        };
        kinds.map(with_prefix).collect()
    }

    /// The fewest clocks per sample, prefix included, at which it keeps up with a stream of any one
    /// of those. Other sizes and prefixes, and changes between settings, can need more.
    pub(super) fn clocks_per_sample_at_full_size(&self) -> f64 {
        let per_sample =
            |frame: FrameSettings| self.frame_clocks(frame) as f64 / frame.time_samples() as f64;
        self.largest_frames().into_iter().map(per_sample).fold(0.0, f64::max)
    }
}
