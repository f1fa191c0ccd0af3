//! The engine clock by clock. Its control has the registers of `rtl/in_place/`, under the same
//! names. Its data is computed a frame at a time, as each has been loaded.

use std::collections::VecDeque;

use super::body_clock::{BodyClock, Signals};
use super::engine_frame::{Frame, FrameModel};
use super::ports::Beat;
use crate::config::FrameSettings;
use crate::numeric::Sample;
use crate::plan::{Engine, FOLLOWING_DISTANCE, Plan};

#[derive(Clone, Copy, Debug)]
struct Buffer {
    loaded: bool,
    computed: bool,
    settings: FrameSettings,
}

#[derive(Clone, Copy, Debug)]
struct Loader {
    buffer: usize,
    has_room: bool,
    settling: [bool; 2],
}

#[derive(Clone, Copy, Debug, Default)]
struct Sequencer {
    buffer: usize,
    /// The clocks until the frame is computed, or 0 if there is none.
    clocks_left: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Unloader {
    buffer: usize,
    busy: bool,
    counting: bool,
    position: isize,
    /// Bit k is set if a word, or a frame's last word, was counted k + 1 enabled clocks ago.
    valid: u64,
    last: u64,
}

#[derive(Clone, Copy, Debug)]
struct Control {
    buffers: [Buffer; 2],
    loader: Loader,
    sequencer: Sequencer,
    unloader: Unloader,
}

impl Control {
    fn after_reset(settings: FrameSettings) -> Self {
        Self {
            buffers: [Buffer { loaded: false, computed: false, settings }; 2],
            loader: Loader { buffer: 0, has_room: false, settling: [true; 2] },
            sequencer: Sequencer::default(),
            unloader: Unloader::default(),
        }
    }

    /// Each of these three takes the registers from `now` to `self`. This one gives `next_ready`.
    fn load(&mut self, now: &Self, engine: &Engine, signals: &Signals) -> bool {
        let (loader, buffer, input) = (now.loader, now.buffers[now.loader.buffer], signals.input);
        let ends = signals.take && input.at_last();
        let unsettles = ends || (signals.settings_change && !input.started && !signals.take);
        let is_behind = now.unloader.position - input.position >= FOLLOWING_DISTANCE as isize;
        let follows = || is_behind && engine.can_follow(input.settings, buffer.settings);
        self.loader = Loader {
            buffer: (loader.buffer + usize::from(ends)) % engine.buffers,
            has_room: !buffer.loaded && (!buffer.computed || follows()),
            settling: [unsettles, loader.settling[0]],
        };
        if ends {
            let buffer = &mut self.buffers[loader.buffer];
            (buffer.loaded, buffer.settings) = (true, input.settings);
        }
        loader.has_room && !unsettles && loader.settling == [false; 2]
    }

    fn compute(&mut self, now: &Self, engine: &Engine) {
        let Sequencer { buffer, clocks_left } = now.sequencer;
        match clocks_left {
            0 if now.buffers[buffer].loaded => {
                self.sequencer.clocks_left =
                    engine.compute_clocks(now.buffers[buffer].settings) - 1;
            }
            0 => {}
            1 => {
                (self.buffers[buffer].loaded, self.buffers[buffer].computed) = (false, true);
                self.sequencer =
                    Sequencer { buffer: (buffer + 1) % engine.buffers, clocks_left: 0 };
            }
            _ => self.sequencer.clocks_left -= 1,
        }
    }

    fn unload(&mut self, now: &Self, engine: &Engine, ce: bool) {
        let (unloader, buffer) = (now.unloader, now.buffers[now.unloader.buffer]);
        let at_last = unloader.position + 1 == buffer.settings.size as isize;
        let next = &mut self.unloader;
        if ce {
            next.valid = unloader.valid << 1 | u64::from(unloader.counting);
            next.last = unloader.last << 1 | u64::from(unloader.counting && at_last);
        }
        if !unloader.busy {
            (next.busy, next.counting) = (buffer.computed, buffer.computed);
            next.position = buffer.settings.size as isize - buffer.settings.output_frame() as isize;
        } else if ce && unloader.last >> (engine.clocks.unloader() - 1) & 1 == 1 {
            (next.busy, next.buffer) = (false, (unloader.buffer + 1) % engine.buffers);
            self.buffers[unloader.buffer].computed = false;
        } else if ce {
            next.counting &= !at_last;
            next.position += isize::from(!at_last);
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct EngineModel {
    engine: Engine,
    /// The enabled clocks from the unloader's count of a word to the end of the output stage.
    output_clocks: usize,
    first_settings: FrameSettings,
    control: Control,
    model: FrameModel,
    /// The samples so far of the frame that is being loaded.
    loading: Vec<Sample>,
    /// The frames that have been loaded, and the position of the next beat in the first.
    frames: VecDeque<Frame>,
    position: usize,
}

impl EngineModel {
    pub fn new(plan: &Plan, engine: &Engine) -> Self {
        Self {
            engine: engine.clone(),
            output_clocks: engine.clocks.unloader() + plan.output.latency(),
            first_settings: plan.config().settings(),
            control: Control::after_reset(plan.config().settings()),
            model: FrameModel::new(plan, engine),
            loading: Vec::new(),
            frames: VecDeque::new(),
            position: 0,
        }
    }

    fn has_output(&self) -> bool {
        self.control.unloader.valid >> (self.output_clocks - 1) & 1 == 1
    }
}

impl BodyClock for EngineModel {
    fn output(&self) -> Option<Beat<'_>> {
        let frame = self.frames.front().filter(|_| self.has_output())?;
        let last = self.position + 1 == frame.samples.len();
        Some(Beat {
            samples: &frame.samples[self.position..=self.position],
            last,
            overflow: last && frame.overflowed,
            index: frame.indices[self.position],
            exponent: frame.exponent,
            user: [0; 4],
        })
    }

    fn wants_step(&self, _: bool) -> bool {
        true
    }

    fn clock(&mut self, signals: &Signals) -> bool {
        let settings = signals.input.settings;
        self.loading.extend(signals.beat.unwrap_or_default());
        if signals.beat.is_some() && self.loading.len() == settings.size {
            self.frames.push_back(self.model.transform(&self.engine, settings, &self.loading));
            self.loading.clear();
        }
        if signals.ce && self.has_output() {
            self.position += 1;
            if self.frames.pop_front_if(|frame| frame.samples.len() == self.position).is_some() {
                self.position = 0;
            }
        }
        let now = self.control;
        self.control.compute(&now, &self.engine);
        self.control.unload(&now, &self.engine, signals.ce);
        self.control.load(&now, &self.engine, signals)
    }

    fn reset(&mut self) {
        (self.control, self.position) = (Control::after_reset(self.first_settings), 0);
        self.loading.clear();
        self.frames.clear();
    }
}
