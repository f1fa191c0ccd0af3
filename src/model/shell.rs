//! The modules of `rtl/ports/` that stand round either body, clock by clock.
//!
//! Each starts as just after a reset, and has the registers of its module under the same names.

use super::ports::Beat;
use crate::config::{Config, FrameSettings};
use crate::numeric::Sample;
use crate::plan::QUEUE_DEPTH;

/// `fwft_settings_port`.
#[derive(Clone, Copy, Debug)]
pub(super) struct SettingsPort {
    pub ready: bool,
    pub error: bool,
    /// No frame has started with the last word yet.
    pending: bool,
    pub next: FrameSettings,
}

impl SettingsPort {
    pub fn new(config: &Config) -> Self {
        Self { ready: false, error: false, pending: false, next: config.settings() }
    }

    /// Says whether it accepts a word.
    pub fn clock(&mut self, config: &Config, word: Option<u64>, frame_starts: bool) -> bool {
        let word = word.filter(|_| self.ready);
        let accepted = word.and_then(|word| config.settings_of_word(word));
        self.pending = accepted.is_some() || (self.pending && !frame_starts);
        self.ready = config.run_time.any() && !self.pending;
        self.error = word.is_some() && accepted.is_none();
        self.next = accepted.unwrap_or(self.next);
        accepted.is_some()
    }
}

/// `fwft_realign`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Realign {
    pub padding: bool,
    pub dropping: bool,
}

impl Realign {
    /// `source_ends` says that the source offers a packet's last beat. `taken` is the `tlast` of
    /// the beat that the input port takes, if it takes one.
    pub fn clock(&mut self, source_ends: bool, taken: Option<bool>, at_last: bool) {
        if self.dropping {
            self.dropping = !source_ends;
        } else if let Some(last) = taken {
            *self =
                Self { padding: !at_last && (self.padding || last), dropping: at_last && !last };
        }
    }
}

/// `fwft_input_port` without its data, and the register of the frame's settings.
#[derive(Clone, Copy, Debug)]
pub(super) struct InputPort {
    lanes: usize,
    pub settings: FrameSettings,
    pub ready: bool,
    pub started: bool,
    /// Of the next beat's first sample. It is negative in a prefix.
    pub position: isize,
    /// Whether it passes on a beat.
    pub valid: bool,
    pub last_missing: bool,
    pub last_unexpected: bool,
}

fn first_position(settings: FrameSettings) -> isize {
    settings.size as isize - settings.input_frame() as isize
}

impl InputPort {
    pub fn new(config: &Config) -> Self {
        Self {
            lanes: config.lanes,
            settings: config.settings(),
            ready: false,
            started: false,
            position: first_position(config.settings()),
            valid: false,
            last_missing: false,
            last_unexpected: false,
        }
    }

    pub fn at_last(&self) -> bool {
        self.position + self.lanes as isize == self.settings.size as isize
    }

    /// `taken` is the `tlast` of the beat that it takes, if it takes one.
    pub fn clock(&mut self, taken: Option<bool>, next_settings: FrameSettings, next_ready: bool) {
        let (take, at_last) = (taken.is_some(), self.at_last());
        let started = if take { !at_last } else { self.started };
        *self = Self {
            lanes: self.lanes,
            settings: if self.started { self.settings } else { next_settings },
            ready: next_ready,
            started,
            position: match started {
                true => self.position + (usize::from(take) * self.lanes) as isize,
                false => first_position(next_settings),
            },
            valid: take && self.position >= 0,
            last_missing: at_last && taken == Some(false),
            last_unexpected: !at_last && taken == Some(true),
        };
    }
}

/// `fwft_output_queue`.
#[derive(Clone, Debug)]
pub(super) struct OutputQueue {
    /// Each beat's samples, and the rest of it with none.
    beats: [(Vec<Sample>, Option<Beat<'static>>); QUEUE_DEPTH],
    oldest: usize,
    held: usize,
    pub room: bool,
    /// The clock enable of what feeds it.
    pub ce: bool,
}

impl OutputQueue {
    pub fn new(lanes: usize) -> Self {
        let beats = std::array::from_fn(|_| (vec![Sample::ZERO; lanes], None));
        Self { beats, oldest: 0, held: 0, room: false, ce: false }
    }

    pub fn output(&self) -> Option<Beat<'_>> {
        let (samples, beat) = &self.beats[self.oldest];
        beat.filter(|_| self.held > 0).map(|beat| Beat { samples, ..beat })
    }

    /// `offered` is what the feeder has at its output, which it gives up if `ce` is high.
    pub fn clock(&mut self, offered: Option<Beat>, wants_step: bool, sink_is_ready: bool) {
        if self.held > 0 && sink_is_ready {
            (self.oldest, self.held) = ((self.oldest + 1) % QUEUE_DEPTH, self.held - 1);
        }
        if let Some(beat) = offered.filter(|_| self.ce) {
            let (samples, rest) = &mut self.beats[(self.oldest + self.held) % QUEUE_DEPTH];
            samples.copy_from_slice(beat.samples);
            *rest = Some(Beat { samples: &[], ..beat });
            self.held += 1;
        }
        self.ce = self.room && wants_step;
        self.room = self.held + usize::from(self.ce) < QUEUE_DEPTH;
    }
}
