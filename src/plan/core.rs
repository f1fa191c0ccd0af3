//! The plan of a whole core.

use super::in_place::{Control, Engine, QUEUE_DEPTH};
use super::pipelined;
use super::stage::Stage;
use super::steady_rate::Schedule;
use super::throughput::Throughput;
use super::wait::{Event, Wait};
use crate::config::{Config, FrameSettings, Interface, Transform};
use crate::numeric::{Arithmetic, Format};
use crate::steps::parts::{Step, Twiddles};

/// The AXI4-Stream wrapper has a register on each side of the datapath.
const WRAPPER_LATENCY: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub arithmetic: Arithmetic,
    /// In a pipelined core these are in a row. An in-place core has its butterfly and its output stage.
    pub stages: Vec<Stage>,
    /// The control and the memory of an in-place core.
    pub engine: Option<Engine>,
    /// What its stated rate is for. With none, that holds for any order of settings.
    pub schedule: Option<Schedule>,
}

impl Plan {
    pub fn new(config: &Config) -> Self {
        Self::of(Arithmetic::new(config))
    }

    pub fn of(arithmetic: Arithmetic) -> Self {
        if !arithmetic.config.is_in_place() {
            let stages = pipelined::stages(&arithmetic);
            return Self { arithmetic, stages, engine: None, schedule: None };
        }
        let (engine, stages) = Engine::plan(&arithmetic);
        Self { arithmetic, stages, engine: Some(engine), schedule: None }
    }

    pub fn config(&self) -> &Config {
        &self.arithmetic.config
    }

    pub fn steps(&self) -> impl Iterator<Item = &dyn Step> {
        self.stages.iter().flat_map(Stage::steps)
    }

    /// The enabled clocks that a beat takes through all steps.
    pub fn datapath_latency(&self) -> usize {
        self.stages.iter().map(Stage::latency).sum()
    }

    /// The clocks from the edge that takes a frame's first beat to the edge that can take its first
    /// output, with no stall.
    pub fn latency(&self) -> usize {
        let config = self.config();
        if let Some(engine) = &self.engine {
            return Control::latency(engine, config.settings());
        }
        let wrapper = if config.interface == Interface::Axis { WRAPPER_LATENCY } else { 0 };
        let dropped = config.input_prefix() + config.rotation() - config.output_prefix();
        self.datapath_latency() + wrapper + dropped / config.lanes
    }

    /// The clocks from one frame to the next, with input always on offer and output always taken.
    ///
    /// Two buffers can make long and short gaps alternate. This is then their mean, rounded up.
    pub fn frame_clocks(&self, settings: FrameSettings) -> usize {
        Throughput::in_turn(self, &[settings]).round_clocks()
    }

    /// The waits of `frame` on `earlier`, which came `distance` frames before it, or is itself.
    pub(super) fn waits(
        &self,
        frame: FrameSettings,
        earlier: FrameSettings,
        distance: usize,
    ) -> Vec<Wait> {
        let lanes = self.config().lanes;
        let added_prefix = (earlier.output_frame() - earlier.size) / lanes;
        match (&self.engine, distance) {
            (Some(engine), _) => engine.waits(frame, earlier, distance),
            (None, 0) => {
                vec![Event::LastBeatIn.waits(frame.input_frame() / lanes - 1, Event::FirstBeatIn)]
            }
            (None, 1) => vec![Event::FirstBeatIn.waits(1 + added_prefix, Event::LastBeatIn)],
            (None, _) => Vec::new(),
        }
    }

    /// The words of the tag queue: a power of two, and one for each frame that the core can hold.
    pub fn tag_words(&self) -> usize {
        let config = self.config();
        let frames = match &self.engine {
            // A frame in each buffer, one that is loaded behind the frame that leaves, and those
            // that have left their buffer but still have a beat in the output stage or the queue.
            Some(engine) => {
                let shortest = engine.programs.iter().map(|program| program.kind.size).min();
                let beats = engine.output_latency + QUEUE_DEPTH;
                engine.buffers + 1 + beats.div_ceil(shortest.unwrap_or(config.size))
            }
            // Frames whose last beats wait in the output queue, while the datapath runs on through
            // the gap behind them. And those that start before the next frame has filled that queue.
            None => {
                let waiting = QUEUE_DEPTH.div_ceil(config.output_frame() / config.lanes);
                let clocks = self.latency() + QUEUE_DEPTH;
                waiting + clocks.div_ceil(self.frame_clocks(config.settings()))
            }
        };
        frames.next_power_of_two()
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

    /// The flags that say how it is built.
    pub fn architecture_flags(&self) -> String {
        let config = self.config();
        let own = match self.engine {
            Some(_) => format!("--butterfly {} --buffers {}", config.butterfly(), config.buffers()),
            None => format!("--lanes {}", config.lanes),
        };
        format!("--architecture {} {own}", config.architecture())
    }

    /// The complex words of data that it stores, pipeline registers aside.
    pub fn storage_words(&self) -> usize {
        let in_stages = || self.stages.iter().map(Stage::storage_words).sum();
        self.engine.as_ref().map_or_else(in_stages, Engine::storage_words)
    }

    pub fn storage_bits(&self) -> usize {
        match &self.engine {
            Some(engine) => engine.storage_words() * 2 * engine.word.width() as usize,
            None => self.stages.iter().map(Stage::storage_bits).sum(),
        }
    }

    /// The complex words in its twiddle ROMs.
    pub fn rom_words(&self) -> usize {
        let sources = self.steps().filter_map(|step| step.multiplication()?.source);
        sources.map(Twiddles::rom_words).sum::<usize>()
            + self.engine.as_ref().map_or(0, Engine::rom_words)
    }

    /// The bits that an input and an output component take up on the ports.
    pub fn port_widths(&self) -> (u32, u32) {
        let padded = |format: Format| match self.config().interface {
            Interface::Axis => format.width().next_multiple_of(8),
            Interface::Plain => format.width(),
        };
        (padded(self.arithmetic.input), padded(self.arithmetic.output))
    }
}
