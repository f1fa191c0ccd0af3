//! The plan of a whole core.

use super::body::Body;
use super::body_plan::Shell;
use super::buses::SettingsBus;
use super::in_place::Engine;
use super::output::output_stage;
use super::pipelined::Pipeline;
use super::stage::Stage;
use super::wait::{Event, Wait};
use crate::config::{Architecture, Config, FrameSettings, Interface};
use crate::numeric::{Arithmetic, Format};
use crate::steps::parts::Step;

/// The frames of `--settings`, used round and round, and the rate at which they come.
#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub frames: Vec<FrameSettings>,
    pub clocks_per_sample: Option<f64>,
}

/// A body and an output stage. The ports round them follow from the config alone.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub arithmetic: Arithmetic,
    pub body: Body,
    /// It may have no steps.
    pub output: Stage,
    /// What its stated rate is for. With none, that holds for any order of settings.
    pub schedule: Option<Schedule>,
}

impl Plan {
    pub fn new(config: &Config) -> Self {
        Self::of(Arithmetic::new(config))
    }

    pub fn of(arithmetic: Arithmetic) -> Self {
        let (body, results) = match arithmetic.config.architecture() {
            Architecture::Pipelined => {
                let (pipeline, results) = Pipeline::new(&arithmetic);
                (Body::Pipeline(pipeline), results)
            }
            Architecture::InPlace => {
                let (engine, results) = Engine::new(&arithmetic);
                (Body::Engine(engine.into()), results)
            }
        };
        let output = output_stage(&arithmetic, results);
        Self { arithmetic, body, output, schedule: None }
    }

    pub fn config(&self) -> &Config {
        &self.arithmetic.config
    }

    pub(super) fn shell(&self) -> Shell<'_> {
        Shell { config: self.config(), output: &self.output }
    }

    /// The body's stages, and then the output stage if it has any step.
    pub fn stages(&self) -> impl Iterator<Item = &Stage> {
        let output = Some(&self.output).filter(|stage| !stage.steps.is_empty());
        self.body.plan().stages().iter().chain(output)
    }

    pub fn steps(&self) -> impl Iterator<Item = &dyn Step> {
        self.stages().flat_map(Stage::steps)
    }

    pub fn settings_bus(&self) -> SettingsBus {
        SettingsBus::new(self.body.plan().count_bits(self.shell()), self.config().lanes)
    }

    /// The enabled clocks that a beat takes through all steps.
    pub fn datapath_latency(&self) -> usize {
        self.stages().map(Stage::latency).sum()
    }

    /// The clocks from the edge that takes a frame's first beat to the edge that can take its first
    /// output, in an idle core with no stall.
    pub fn latency(&self) -> usize {
        self.latency_of(self.config().settings())
    }

    /// The same for a frame with any settings that the core allows.
    pub fn latency_of(&self, settings: FrameSettings) -> usize {
        self.body.plan().latency(self.shell(), settings)
    }

    /// For some frames at full rate through an idle core, the clock of each [`Event`] of each.
    pub fn timeline(&self, frames: usize) -> Vec<[usize; Event::COUNT]> {
        let (settings, mut clocks) = (self.config().settings(), vec![[0; Event::COUNT]; frames]);
        for frame in 0..frames {
            // A frame's waits on itself are in the order of its events, and so come last.
            for distance in (0..=frame).rev() {
                for wait in self.body.plan().waits(self.shell(), settings, settings, distance) {
                    let Wait { event, clocks: least, after } = wait;
                    let due = clocks[frame - distance][after as usize] + least;
                    clocks[frame][event as usize] = due.max(clocks[frame][event as usize]);
                }
            }
        }
        clocks
    }

    /// The words of the tag queue: a power of two, and one for each frame that the core can hold.
    pub fn tag_words(&self) -> usize {
        self.body.plan().most_frames_in_flight(self.shell()).next_power_of_two()
    }

    /// The flags that say how it is built.
    pub fn architecture_flags(&self) -> String {
        format!(
            "--architecture {} {}",
            self.config().architecture(),
            self.body.plan().flags(self.shell())
        )
    }

    /// The complex words of data that it stores, pipeline registers aside.
    pub fn storage_words(&self) -> usize {
        self.body.plan().storage(self.shell()).0
    }

    pub fn storage_bits(&self) -> usize {
        self.body.plan().storage(self.shell()).1
    }

    /// The complex words in its twiddle ROMs.
    pub fn rom_words(&self) -> usize {
        self.steps().filter_map(Step::multiplication).map(|step| step.twiddles.rom_words()).sum()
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
