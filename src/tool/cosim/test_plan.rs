//! Which frames `verify` sends, and with which stalls, resets and settings.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::bench::{Bench, Halt, Packet};
use super::driver::Traffic;

use super::rate::RateCheck;
use super::scoreboard::Scoreboard;
use super::settings::Settings;
use super::stimuli::{Stimuli, Stimulus, USER_FILE};
use crate::config::FrameSettings;
use crate::error::Result;
use crate::numeric::Sample;
use crate::plan::Plan;
use crate::tool::sources::Sources;

/// The combinations of source pauses and back-pressure to pick from.
const STALLS: [Traffic; 6] = {
    let mixed =
        Traffic { pause: 0.25, stall: 0.25, sink_waits: false, wrong_last: 0.05, disable: 0.2 };
    [
        mixed,
        Traffic { pause: 0.0, stall: 0.5, ..mixed },
        Traffic { pause: 0.5, stall: 0.0, disable: 0.5, ..mixed },
        Traffic { pause: 0.02, stall: 0.02, disable: 0.02, ..mixed },
        Traffic { pause: 0.1, stall: 0.1, sink_waits: true, ..mixed },
        Traffic { pause: 0.05, stall: 0.75, ..mixed },
    ]
};

/// The user's frames run at full rate and then with stalls, in groups of about this many samples.
const GROUP_SAMPLES: usize = 1 << 16;
/// Small cores are reset more often, up to this many times.
const MOST_RESETS: usize = 24;

/// With run-time settings, at least so many frames try them in each of two orders.
const SETTINGS_FRAMES: usize = 48;

/// The frames that a source which misbehaves sends, in small and in large cores.
const MISBEHAVING_FRAMES: (usize, usize) = (96, 12);

/// What to check besides the built-in stimuli.
pub(crate) struct Extras<'a> {
    pub user_frames: &'a mut dyn Iterator<Item = Result<(FrameSettings, Vec<Sample>)>>,
    /// Samples of noise to send under random stalls.
    pub soak_samples: u64,
    pub min_sqnr_db: Option<f64>,
    /// Called after each frame has been checked.
    pub progress: &'a dyn Fn(),
}

/// Whether the built-in stimuli end before an optimised simulator would repay its compile time.
/// Both times grow with the logic, so they are equal at much the same clock in any core.
pub(crate) fn is_short_run(plan: &Plan) -> bool {
    const BREAK_EVEN_CLOCKS: usize = 150_000;
    // Roughly: the random stimuli have a fixed number of samples, and the rest one of frames.
    let frames = 24_000 / plan.config().size + 300;
    frames * plan.frame_clocks(plan.config().settings()) < BREAK_EVEN_CLOCKS
}

pub(super) struct Run<'a> {
    plan: &'a Plan,
    pub bench: Bench,
    pub scoreboard: Scoreboard,
    stimuli: Stimuli<'a>,
    progress: &'a dyn Fn(),
    pub rate: RateCheck,
}

impl<'a> Run<'a> {
    pub fn start(
        plan: &'a Plan,
        sources: &Sources,
        settings: &Settings,
        progress: &'a dyn Fn(),
    ) -> Result<Self> {
        Ok(Self {
            plan,
            bench: Bench::start(plan, sources, settings)?,
            scoreboard: Scoreboard::new(&plan.arithmetic),
            stimuli: Stimuli::new(&plan.arithmetic, settings.seed),
            progress,
            rate: RateCheck::new(plan),
        })
    }

    pub fn send_all(&mut self, extras: &mut Extras) -> Result<(), Halt> {
        let size = self.plan.config().size;
        let (directed, gaussian) = (self.stimuli.directed(), self.stimuli.gaussian_frames());
        self.rate.frames = directed.len() + gaussian.len();
        self.at_full_rate(directed.iter().chain(&gaussian))?;
        if self.plan.config().has_block_scaling() {
            let levels = self.stimuli.levels();
            self.at_full_rate(levels.iter())?;
        }
        self.with_gaps()?;
        self.with_stalls(directed.iter().chain(&gaussian[..1]))?;
        self.with_resets()?;
        if self.plan.config().run_time.any() {
            self.with_refused_words()?;
            self.with_settings()?;
        }
        if self.plan.config().realigns() || self.plan.config().frame_buffer {
            self.with_a_misbehaving_source()?;
        }
        if self.plan.config().user_width > 0 {
            self.with_a_full_core()?;
        }

        loop {
            let frames = (&mut *extras.user_frames).take(GROUP_SAMPLES / size);
            let group = frames.map(|frame| {
                frame.map(|(settings, samples)| Stimulus { kind: USER_FILE, settings, samples })
            });
            let group = group.collect::<Result<Vec<_>>>()?;
            if group.is_empty() {
                break;
            }
            self.at_full_rate(group.iter())?;
            self.with_stalls(group.iter())?;
        }
        for _ in 0..extras.soak_samples.div_ceil(size as u64) {
            let settings = self.random_settings();
            let noise = self.draw(settings, |stimuli| stimuli.noise());
            self.with_stalls([&noise].into_iter())?;
        }

        self.bench.drain()?;
        // Nothing more may come out.
        self.bench.idle(self.plan.latency() + 8)?;
        self.bench.settle()
    }

    fn at_full_rate<'s>(
        &mut self,
        mut frames: impl Iterator<Item = &'s Stimulus>,
    ) -> Result<(), Halt> {
        self.bench.set_traffic(Traffic::FULL_RATE);
        frames.try_for_each(|frame| self.send(frame.clone()))
    }

    /// One frame alone, then frames with short gaps, so that each enters as the previous one leaves.
    fn with_gaps(&mut self) -> Result<(), Halt> {
        let beats = self.plan.config().beats();
        self.bench.drain()?;
        self.send_noise()?;
        self.bench.drain()?;
        for gap in [1, 2, 3, 5, beats / 4 + 1, beats - 1, beats + 1] {
            self.send_noise()?;
            self.bench.idle(gap)?;
        }
        self.send_noise()
    }

    fn with_stalls<'s>(&mut self, frames: impl Iterator<Item = &'s Stimulus>) -> Result<(), Halt> {
        for frame in frames {
            self.pick_traffic();
            self.send(frame.clone())?;
            if self.random_below(4) == 0 {
                let gap = self.random_below(self.rate.frame_clocks + 4);
                self.bench.idle(gap)?;
            }
        }
        Ok(())
    }

    /// Resets a core that is full of full-scale frames, at any beat, and sometimes while it is stalled.
    fn with_resets(&mut self) -> Result<(), Halt> {
        let config = self.plan.config();
        let frames_inside = self.plan.latency().div_ceil(self.rate.frame_clocks);
        for round in 0..(GROUP_SAMPLES / (frames_inside * config.size)).clamp(2, MOST_RESETS) {
            self.pick_traffic();
            for _ in 0..frames_inside {
                let full_scale = self.stimuli.corners();
                self.send(full_scale)?;
            }
            let cut = self.stimuli.corners();
            let start = cut.samples
                [..self.random_below(config.input_frame() / config.lanes) * config.lanes]
                .to_vec();
            self.bench.send(&start, cut.settings, None)?;
            self.scoreboard.expect(cut);
            if self.plan.config().is_in_place() && round % 4 < 2 {
                // An in-place core must also be reset at any point of computing or unloading.
                let clocks = self.random_below(self.plan.latency());
                self.bench.idle(clocks)?;
            }
            if round % 2 == 1 {
                self.bench.set_traffic(Traffic { stall: 1.0, ..Traffic::FULL_RATE });
                self.bench.idle(4)?;
            }
            self.bench.reset()?;
            self.bench.set_traffic(Traffic::FULL_RATE);
            let quiet = self.stimuli.gaussian();
            self.send(quiet)?;
            self.bench.drain()?;
        }
        Ok(())
    }

    /// Each word that is nearly legal, and then a frame that shows that none has changed anything.
    fn with_refused_words(&mut self) -> Result<(), Halt> {
        self.bench.set_traffic(Traffic::FULL_RATE);
        self.bench.offer_refused_words();
        self.send_noise()
    }

    /// Every size, direction and transform with random prefixes: first in runs of one size, where a
    /// frame is loaded while the one before leaves, and then in any order and with resets.
    fn with_settings(&mut self) -> Result<(), Halt> {
        let kinds = self.plan.config().frame_kinds();
        let mut shuffled: Vec<FrameSettings> =
            kinds.repeat(SETTINGS_FRAMES.div_ceil(kinds.len()).max(2));
        shuffled.shuffle(&mut self.stimuli.source.random);
        let mut by_size = shuffled.clone();
        by_size.sort_by_key(|kind| kind.size);
        let frames: Vec<_> = [by_size, shuffled]
            .concat()
            .into_iter()
            .map(|kind| self.with_random_prefix(kind))
            .collect();
        for (number, &settings) in frames.iter().enumerate() {
            match self.random_below(2) {
                0 => self.bench.set_traffic(Traffic::FULL_RATE),
                _ => self.pick_traffic(),
            }
            let stimulus = match self.random_below(4) {
                0 => self.draw(settings, |stimuli| stimuli.worst_case()),
                _ => self.draw(settings, |stimuli| stimuli.noise()),
            };
            self.send_before(stimulus, frames.get(number + 1).copied())?;
            if self.random_below(4) == 0 {
                let gap = self.random_below(8 * settings.size);
                self.bench.idle(gap)?;
            }
            if 2 * number > frames.len() && self.random_below(8) == 0 {
                // A reset must also bring back the first settings.
                self.bench.reset()?;
                self.send_noise()?;
            }
        }
        Ok(())
    }

    /// With a frame buffer, a source that stops inside a frame until all earlier ones are out. With
    /// realignment, short and long packets among whole ones, and resets while they are mended.
    fn with_a_misbehaving_source(&mut self) -> Result<(), Halt> {
        let (config, (most, fewest)) = (self.plan.config(), MISBEHAVING_FRAMES);
        let mut following = self.random_settings();
        let frames = (GROUP_SAMPLES / config.size).clamp(fewest, most);
        for number in 0..frames {
            let settings = std::mem::replace(&mut following, self.random_settings());
            let mut stimulus = self.draw(settings, |stimuli| stimuli.noise());
            let whole = settings.input_frame() / config.lanes;
            let any = 1 + self.random_below(whole);
            let lengths = [1, whole + 1, whole, any, whole + any, whole - 1, 2 * whole, whole];
            let kind =
                if number < lengths.len() { number } else { self.random_below(lengths.len()) };
            let beats = if config.realigns() { lengths[kind].max(1) } else { whole };
            let sent: Vec<Sample> =
                stimulus.samples.iter().cycle().take(beats * config.lanes).copied().collect();
            stimulus.samples.iter_mut().skip(sent.len()).for_each(|sample| *sample = Sample::ZERO);
            self.scoreboard.expect(stimulus);

            let stops = config.frame_buffer && number % 3 == 2;
            let stops_at = stops.then(|| [beats - 1, self.random_below(beats)][number % 2]);
            let resets = number > lengths.len() && self.random_below(8) == 0;
            let has_last = !resets || beats < whole;
            match self.random_below(2) {
                0 => self.bench.set_traffic(Traffic::FULL_RATE),
                _ => self.pick_traffic(),
            }
            let packet = Packet { samples: &sent, has_last, stops_at };
            let sends_word = config.run_time.any() && number + 1 < frames;
            self.bench.send_packet(packet, settings, sends_word.then_some(following))?;
            if resets {
                self.bench.reset()?;
            }
            self.check_received()?;
        }
        Ok(())
    }

    /// Fills the tag queue as far as it can be, with the shortest frames and a very slow sink.
    fn with_a_full_core(&mut self) -> Result<(), Halt> {
        let config = self.plan.config();
        let shortest = config.frame_kinds().into_iter().min_by_key(|kind| kind.size);
        let settings = shortest.filter(|_| config.run_time.any()).unwrap_or(config.settings());
        self.bench.set_traffic(Traffic { stall: 0.9, ..Traffic::FULL_RATE });
        for _ in 0..self.plan.tag_words() + 2 {
            let noise = self.draw(settings, |stimuli| stimuli.noise());
            self.send(noise)?;
        }
        self.bench.set_traffic(Traffic::FULL_RATE);
        Ok(())
    }

    fn random_settings(&mut self) -> FrameSettings {
        let config = self.plan.config();
        if !config.run_time.any() {
            return config.settings();
        }
        let kinds = config.frame_kinds();
        let kind = kinds[self.random_below(kinds.len())];
        self.with_random_prefix(kind)
    }

    /// `kind` with a random prefix that the core allows, often one of the shortest or the longest.
    fn with_random_prefix(&mut self, kind: FrameSettings) -> FrameSettings {
        let (few, any) = (self.random_below(4), self.random_below(kind.size));
        let prefix = [0, few, kind.size - 1 - few, any][self.random_below(4)];
        let settings = FrameSettings { prefix, ..kind };
        if self.plan.config().check_settings(settings).is_ok() { settings } else { kind }
    }

    /// A stimulus for a frame with any settings.
    fn draw(&mut self, settings: FrameSettings, make: fn(&mut Stimuli) -> Stimulus) -> Stimulus {
        if settings == self.plan.config().settings() {
            return make(&mut self.stimuli);
        }
        make(&mut Stimuli::new(
            &self.plan.arithmetic.for_frame(settings),
            self.stimuli.source.random.random(),
        ))
    }

    fn random_below(&mut self, limit: usize) -> usize {
        self.stimuli.source.random.random_range(0..limit)
    }

    fn pick_traffic(&mut self) {
        let traffic = STALLS[self.random_below(STALLS.len())];
        self.bench.set_traffic(traffic);
    }

    fn send_noise(&mut self) -> Result<(), Halt> {
        let noise = self.stimuli.noise();
        self.send(noise)
    }

    fn send(&mut self, stimulus: Stimulus) -> Result<(), Halt> {
        self.send_before(stimulus, None)
    }

    fn send_before(
        &mut self,
        stimulus: Stimulus,
        following: Option<FrameSettings>,
    ) -> Result<(), Halt> {
        self.scoreboard.expect(stimulus.clone());
        let clock = self.bench.send(&stimulus.samples, stimulus.settings, following)?;
        self.rate.first_input_clock.get_or_insert(clock);
        Ok(self.check_received()?)
    }

    pub fn check_received(&mut self) -> Result<()> {
        while let Some(frame) = self.bench.receive() {
            self.scoreboard.check(&frame)?;
            self.rate.check(&frame);
            (self.progress)();
        }
        Ok(())
    }
}
