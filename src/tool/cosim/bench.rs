//! A core in a simulator, with a driver on its inputs and a monitor on its outputs.

use super::driver::{Action, Clock, Driver, Traffic};
use super::monitor::{Difference, Monitor, Received};
use super::settings::Settings;
use super::simulator::Simulator;
use crate::config::FrameSettings;
use crate::error::Error;
use crate::numeric::Sample;
use crate::plan::Plan;
use crate::tool::sources::Sources;

const BATCH_CLOCKS: usize = 4096;

/// Why a simulation stopped early.
#[derive(Debug)]
pub(crate) enum Halt {
    /// The core's timing differs from the cycle-accurate model's, or it broke the protocol.
    Timing(Box<Difference>),
    Error(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Timing(difference) => Self::check(
                difference,
                "run `fwft verify --trace FILE` on this core for a waveform",
            ),
            Halt::Error(error) => error,
        }
    }
}

/// The beats of one frame as a source sends them, which may be too few or too many.
pub(super) struct Packet<'a> {
    pub samples: &'a [Sample],
    /// Whether `tlast` ends it. If not, only a reset may follow.
    pub has_last: bool,
    /// A beat that the source holds back until all earlier frames have come out.
    pub stops_at: Option<usize>,
}

impl<'a> Packet<'a> {
    pub fn of(samples: &'a [Sample]) -> Self {
        Self { samples, has_last: true, stops_at: None }
    }
}

pub(crate) struct Bench {
    simulator: Simulator,
    driver: Driver,
    monitor: Monitor,
    lanes: usize,
    /// The batch of clocks that the driver is filling.
    recording: Vec<Clock>,
    /// The previous batch, which the simulator is running.
    submitted: Vec<Clock>,
    /// Clocks driven so far, which the simulator may not have reached yet.
    driven: u64,
    frames_sent: usize,
    pending_output_beats: usize,
}

impl Bench {
    /// Builds the core, and resets it for one clock.
    pub fn start(plan: &Plan, sources: &Sources, settings: &Settings) -> Result<Self, Error> {
        let config = plan.config();
        let simulator = Simulator::start(plan, sources, settings, &[])?;
        let mut bench = Self {
            driver: Driver::new(plan, settings.seed),
            monitor: Monitor::new(plan, simulator.layout),
            simulator,
            lanes: config.lanes,
            recording: Vec::new(),
            submitted: Vec::new(),
            driven: 0,
            frames_sent: 0,
            pending_output_beats: 0,
        };
        bench.reset()?;
        Ok(bench)
    }

    pub fn set_traffic(&mut self, traffic: Traffic) {
        self.driver.traffic = traffic;
    }

    /// Before the next frame, offers each settings word that the core must only just refuse.
    pub(super) fn offer_refused_words(&mut self) {
        self.driver.words.offer_refused();
    }

    /// Sends a frame, or only its start before a reset. Returns the clock on which the core
    /// accepted the first beat.
    ///
    /// If the settings of the `following` frame are known, its word goes at a random moment during or
    /// after this one.
    pub fn send(
        &mut self,
        frame: &[Sample],
        settings: FrameSettings,
        following: Option<FrameSettings>,
    ) -> Result<u64, Halt> {
        let has_last = frame.len() == settings.input_frame();
        self.send_packet(Packet { has_last, ..Packet::of(frame) }, settings, following)
    }

    /// Like [`Self::send`], for a source that misbehaves.
    pub(super) fn send_packet(
        &mut self,
        packet: Packet,
        settings: FrameSettings,
        following: Option<FrameSettings>,
    ) -> Result<u64, Halt> {
        let Packet { samples: frame, has_last, stops_at } = packet;
        self.driver.words.set_next(settings);
        if let Some(following) = following {
            self.driver.words.set_following(following, settings.input_frame());
        }
        self.monitor.sent.push_back((self.frames_sent, settings, self.driver.next_tag()));
        self.frames_sent += 1;
        let output_beats = settings.output_frame() / self.lanes;
        self.pending_output_beats += output_beats;
        let (beats, mut first_clock) = (frame.len() / self.lanes, self.driven);
        for (number, beat) in frame.chunks_exact(self.lanes).enumerate() {
            while stops_at == Some(number) && self.pending_output_beats > output_beats {
                self.idle(1)?;
            }
            let offer =
                Action::Offer { beat, first: number == 0, last: has_last && number + 1 == beats };
            while !self.clock(offer)?.takes_input() {}
            if number == 0 {
                first_clock = self.driven - 1;
            }
        }
        Ok(first_clock)
    }

    pub fn idle(&mut self, clocks: usize) -> Result<(), Halt> {
        (0..clocks).try_for_each(|_| self.clock(Action::Idle).map(drop))
    }

    /// Runs with no input until all frames have come out.
    pub fn drain(&mut self) -> Result<(), Halt> {
        while self.pending_output_beats > 0 {
            self.idle(1)?;
        }
        Ok(())
    }

    /// One clock of reset. Frames in flight are lost.
    pub fn reset(&mut self) -> Result<(), Halt> {
        self.monitor.restarts.push_back(self.frames_sent);
        self.pending_output_beats = 0;
        self.clock(Action::Reset).map(drop)
    }

    fn clock(&mut self, action: Action) -> Result<Clock, Halt> {
        let clock = self.driver.clock(action)?;
        self.driven += 1;
        self.pending_output_beats -= usize::from(clock.takes_output());
        self.recording.push(clock);
        if self.recording.len() == BATCH_CLOCKS {
            self.exchange()?;
        }
        Ok(clock)
    }

    /// Submits the new batch, and checks the previous one while the simulator runs.
    fn exchange(&mut self) -> Result<(), Halt> {
        let layout = self.simulator.layout;
        self.simulator.submit(std::mem::take(&mut self.driver.requests));
        let clocks = std::mem::replace(&mut self.submitted, std::mem::take(&mut self.recording));
        let answers = self.simulator.answers(clocks.len() * layout.answer())?;
        let mut observed = clocks.into_iter().zip(answers.chunks_exact(layout.answer()));
        observed.try_for_each(|(clock, answer)| self.monitor.observe(clock, answer)).map_err(
            |difference| {
                self.monitor.end_frame(self.frames_sent);
                Halt::Timing(difference)
            },
        )
    }

    /// Waits until the simulator has caught up with all clocks so far.
    pub fn settle(&mut self) -> Result<(), Halt> {
        self.exchange()?;
        self.exchange()
    }

    /// The next frame that has come out.
    pub fn receive(&mut self) -> Option<Received> {
        self.monitor.received.pop_front()
    }

    /// Ends the simulation, and returns the number of clocks that were checked and what it printed.
    pub fn finish(self) -> Result<(u64, String), Error> {
        self.simulator.finish().map(|printed| (self.monitor.clock, printed))
    }
}
