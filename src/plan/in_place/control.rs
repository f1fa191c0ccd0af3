//! The handshakes of an in-place core, clock by clock and with no data.
//!
//! The cycle-accurate model is this with samples added. Its registers are those of `rtl/in_place/`,
//! under the same names.

use super::engine::Engine;
use crate::config::FrameSettings;

/// The output queue of either architecture: a register, and a skid buffer of two for the beats in
/// flight at a stall.
pub(crate) const QUEUE_DEPTH: usize = 3;
/// While loading overlaps unloading, the loader stays this many words behind the unloader.
pub(super) const FOLLOWING_DISTANCE: usize = 4;

/// What the source and the sink do at a clock edge.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Handshakes {
    pub valid: bool,
    pub ready: bool,
    /// New run-time settings, if `s_axis_config` takes a legal word at this edge.
    pub settings: Option<FrameSettings>,
}

#[derive(Clone, Copy, Debug)]
struct Buffer {
    loaded: bool,
    computed: bool,
    settings: FrameSettings,
}

#[derive(Clone, Copy, Debug)]
struct Loader {
    buffer: usize,
    settings: FrameSettings,
    position: isize,
    started: bool,
    has_room: bool,
    ready: bool,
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

#[derive(Clone, Copy, Debug, Default)]
struct Queue {
    held: usize,
    room: bool,
    enable: bool,
}

/// It starts as just after a reset.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Control {
    next_settings: FrameSettings,
    buffers: [Buffer; 2],
    loader: Loader,
    sequencer: Sequencer,
    unloader: Unloader,
    queue: Queue,
}

fn input_start(settings: FrameSettings) -> isize {
    settings.size as isize - settings.input_frame() as isize
}

fn output_start(settings: FrameSettings) -> isize {
    settings.size as isize - settings.output_frame() as isize
}

impl Control {
    pub fn new(settings: FrameSettings) -> Self {
        Self {
            next_settings: settings,
            buffers: [Buffer { loaded: false, computed: false, settings }; 2],
            loader: Loader {
                buffer: 0,
                settings,
                position: 0,
                started: false,
                has_room: false,
                ready: false,
                settling: [true; 2],
            },
            sequencer: Sequencer::default(),
            unloader: Unloader::default(),
            queue: Queue::default(),
        }
    }

    /// The clocks from the edge that takes a frame's first beat to the edge that can take its first
    /// output, in an idle core.
    pub fn latency(engine: &Engine, settings: FrameSettings) -> usize {
        // One clock starts the unloader, and one is the queue's.
        let unloading = 1 + engine.unloader_latency() + engine.output_latency + 1;
        settings.input_frame() + engine.program(settings).clocks(engine.lanes) + unloading
    }

    /// `s_axis_tready`.
    pub fn is_ready(&self) -> bool {
        self.loader.ready
    }

    /// `m_axis_tvalid`.
    pub fn is_valid(&self) -> bool {
        self.queue.held > 0
    }

    pub fn is_computing(&self) -> bool {
        self.sequencer.clocks_left > 0
    }

    /// The settings of the frame that is being loaded, or is next to be.
    pub fn loading(&self) -> FrameSettings {
        self.loader.settings
    }

    /// Whether the next beat that is taken starts a frame.
    pub fn is_at_first(&self) -> bool {
        !self.loader.started
    }

    /// Whether the next beat that is taken ends a frame.
    pub fn is_at_last(&self) -> bool {
        self.loader.position + 1 == self.loader.settings.size as isize
    }

    /// One rising clock edge.
    pub fn clock(&mut self, engine: &Engine, handshakes: Handshakes) {
        let now = *self;
        self.load(&now, engine, handshakes);
        self.compute(&now, engine);
        self.unload(&now, engine);
        self.next_settings = handshakes.settings.unwrap_or(now.next_settings);

        let arrives =
            now.unloader.valid >> (engine.unloader_latency() + engine.output_latency - 1) & 1 == 1;
        let held = now.queue.held + usize::from(now.queue.enable && arrives)
            - usize::from(now.is_valid() && handshakes.ready);
        let room = held + usize::from(now.queue.room) < QUEUE_DEPTH;
        self.queue = Queue { held, room, enable: now.queue.room };
    }

    fn load(&mut self, now: &Self, engine: &Engine, handshakes: Handshakes) {
        let (loader, buffer) = (now.loader, now.buffers[now.loader.buffer]);
        let take = handshakes.valid && loader.ready;
        let ends = take && now.is_at_last();
        let started = if take { !ends } else { loader.started };
        let unsettles = ends || (handshakes.settings.is_some() && !started);
        let can_follow = engine.can_follow(loader.settings, buffer.settings);
        let is_behind = now.unloader.position - loader.position >= FOLLOWING_DISTANCE as isize;
        self.loader = Loader {
            buffer: (loader.buffer + usize::from(ends)) % engine.buffers,
            settings: if loader.started { loader.settings } else { now.next_settings },
            position: match (take, loader.started) {
                (false, false) => input_start(now.next_settings),
                _ => loader.position + isize::from(take),
            },
            started,
            has_room: !buffer.loaded && (!buffer.computed || (can_follow && is_behind)),
            ready: loader.has_room && !unsettles && loader.settling == [false; 2],
            settling: [unsettles, loader.settling[0]],
        };
        if ends {
            let buffer = &mut self.buffers[loader.buffer];
            (buffer.loaded, buffer.settings) = (true, loader.settings);
        }
    }

    fn compute(&mut self, now: &Self, engine: &Engine) {
        let Sequencer { buffer, clocks_left } = now.sequencer;
        match clocks_left {
            0 if now.buffers[buffer].loaded => {
                let program = engine.program(now.buffers[buffer].settings);
                self.sequencer.clocks_left = program.clocks(engine.lanes) - 1;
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

    fn unload(&mut self, now: &Self, engine: &Engine) {
        let (unloader, buffer) = (now.unloader, now.buffers[now.unloader.buffer]);
        let at_last = unloader.position + 1 == buffer.settings.size as isize;
        let next = &mut self.unloader;
        if now.queue.enable {
            next.valid = unloader.valid << 1 | u64::from(unloader.counting);
            next.last = unloader.last << 1 | u64::from(unloader.counting && at_last);
        }
        if !unloader.busy {
            (next.busy, next.counting) = (buffer.computed, buffer.computed);
            next.position = output_start(buffer.settings);
        } else if now.queue.enable && unloader.last >> (engine.unloader_latency() - 1) & 1 == 1 {
            (next.busy, next.position) = (false, 0);
            next.buffer = (unloader.buffer + 1) % engine.buffers;
            self.buffers[unloader.buffer].computed = false;
        } else if now.queue.enable {
            next.counting &= !at_last;
            next.position += isize::from(!at_last);
        }
    }
}
