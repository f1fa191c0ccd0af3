//! A plan's steps in a row, behind a clock enable.
//!
//! A step gives each beat a fixed number of enabled clocks after it takes it. Some of those clocks
//! wait for later operands, and the rest are pipeline registers. Here the registers are all moved
//! to the end of the row, which no port can tell. That lets each step work on a batch of beats at
//! once.

use crate::numeric::Sample;
use crate::plan::Plan;
use crate::steps::parts::{Batch, Compute, Input, Model, Ring};

const LONGEST_BATCH: usize = 64;

/// The running model of one step. Steps that change neither values nor their order have none.
#[derive(Clone, Debug)]
struct Station {
    compute: Compute,
    twiddles: Vec<Sample>,
    /// The clocks that a beat has waited for operands when it leaves this step.
    waited: usize,
    /// The samples that it has given since reset.
    given: usize,
}

/// A step's [`Model::Replays`], in samples. It changes the number of beats, so it is left to the
/// model of the ports.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Replay {
    pub stored: usize,
    pub skipped: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Datapath {
    pub replay: Replay,
    lanes: usize,
    size_bits: u32,
    latency: usize,
    batch: usize,
    stations: Vec<Station>,
    /// The input of each station, and then the output of the last.
    rings: Vec<Ring>,
    /// For recent enabled clocks, the samples taken before each.
    taken: Vec<usize>,
    /// The beats that must be in before any counts as taken: 1, or a frame with a frame buffer.
    gathered: usize,
    /// Those that are in so far.
    waiting: usize,
    /// For the frames under way, whether anything in them overflowed.
    overflowed: Vec<bool>,
    /// Enabled clocks since reset.
    now: usize,
    /// Enabled clocks until the stations must run again.
    batch_left: usize,
}

impl Datapath {
    pub fn new(plan: &Plan) -> Self {
        let (config, latency) = (plan.config(), plan.datapath_latency());
        let mut waited = 0;
        let (mut stations, mut replay) = (Vec::new(), Replay::default());
        for step in plan.steps() {
            waited += step.latency().waiting;
            match step.model() {
                Model::Unchanged => {}
                Model::Computes(compute) => {
                    let twiddles = step
                        .multiplication()
                        .map_or(Vec::new(), |step| step.twiddles.period(&plan.arithmetic));
                    stations.push(Station { compute, twiddles, waited, given: 0 });
                }
                Model::Replays { stored, skipped } => {
                    replay =
                        Replay { stored: stored * config.lanes, skipped: skipped * config.lanes };
                }
            }
        }
        let registers = latency - waited;
        let batch = registers.min(LONGEST_BATCH);
        let held = stations
            .iter()
            .map(|station| 2 * station.compute.block)
            .chain([registers * config.lanes]);
        Self {
            replay,
            lanes: config.lanes,
            size_bits: config.size_bits(),
            latency,
            batch,
            rings: held
                .map(|samples| Ring::holding(samples + (batch + 1) * config.lanes))
                .collect(),
            stations,
            taken: vec![0; (latency + 2).next_power_of_two()],
            gathered: if config.has_frame_buffer() { config.beats() } else { 1 },
            waiting: 0,
            overflowed: vec![false; (latency / config.beats() + 3).next_power_of_two()],
            now: 0,
            batch_left: batch,
        }
    }

    pub fn reset(&mut self) {
        self.stations.iter_mut().for_each(|station| station.given = 0);
        self.taken.fill(0);
        self.overflowed.fill(false);
        (self.now, self.waiting, self.batch_left) = (0, 0, self.batch);
    }

    fn taken_before(&self, clocks_ago: usize) -> usize {
        self.taken[self.now.wrapping_sub(clocks_ago) & (self.taken.len() - 1)]
    }

    /// Whether the next beat must be valid.
    pub fn inside_frame(&self) -> bool {
        self.taken_before(0) & ((1 << self.size_bits) - 1) != 0
    }

    /// One enabled clock edge.
    pub fn clock(&mut self, beat: Option<&[Sample]>) {
        let (taken, slots) = (self.taken_before(0), self.taken.len() - 1);
        if let Some(beat) = beat {
            let first = taken + self.waiting * self.lanes;
            self.rings[0].fill(first..first + self.lanes, |number| beat[number - first]);
            self.waiting += 1;
        }
        self.now += 1;
        self.taken[self.now & slots] = taken;
        if self.waiting == self.gathered {
            // A frame buffer gives a frame as if its beats had come with no gap, up to this one.
            for ago in 0..std::mem::take(&mut self.waiting) {
                self.taken[(self.now - ago) & slots] = taken + (self.gathered - ago) * self.lanes;
            }
        }
        self.batch_left -= 1;
        if self.batch_left == 0 {
            self.batch_left = self.batch;
            self.run_stations();
        }
    }

    fn run_stations(&mut self) {
        let frames = self.overflowed.len() - 1;
        for index in 0..self.stations.len() {
            let due = self.taken_before(self.stations[index].waited);
            let station = &mut self.stations[index];
            let (inputs, outputs) = self.rings.split_at_mut(index + 1);
            (station.compute.run)(Batch {
                input: Input { samples: &inputs[index], twiddles: &station.twiddles, side: 0 },
                numbers: station.given..due,
                output: &mut outputs[0],
                overflowed: &mut |number| self.overflowed[number >> self.size_bits & frames] = true,
            });
            station.given = due;
        }
    }

    /// The number of the first sample of the beat at the output, if that is valid.
    pub fn output(&self) -> Option<usize> {
        let first = self.taken_before(self.latency);
        (self.taken_before(self.latency - 1) > first).then_some(first)
    }

    /// The beat whose first sample is `number`, which must be at the output.
    pub fn beat(&self, number: usize) -> &[Sample] {
        self.rings[self.rings.len() - 1].beat(number, self.lanes)
    }

    /// Whether the frame that ends at the output, with sample `number`, overflowed. Asks only once.
    pub fn take_overflow(&mut self, number: usize) -> bool {
        let slot = number >> self.size_bits & (self.overflowed.len() - 1);
        std::mem::take(&mut self.overflowed[slot])
    }
}
