//! Drives the cycle-accurate model as a source and a sink would, and records each clock.
//!
//! The core's handshakes must match the model's on every clock. The recorded inputs can therefore
//! be sent to the simulator in batches, without waiting for its `tready`.

use rand::RngExt;

use super::record::{bit_if, control, status};
use super::words::Words;
use crate::config::{Config, Interface};
use crate::error::Result;
use crate::hdl::pack_beat;
use crate::model::ports::tag_in;
use crate::model::{AxisInputs, AxisModel, AxisOutputs, PlainInputs, PlainModel, Tag, tag_bytes};
use crate::numeric::signal::Source;
use crate::numeric::{Format, Sample};
use crate::plan::Plan;
use crate::verilog::outline::Outline;

/// How the source and the sink behave.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Traffic {
    /// The probability per clock that the source holds back its next beat.
    pub pause: f64,
    /// The probability per clock that the sink is not ready.
    pub stall: f64,
    /// Whether the sink waits for `tvalid` before it raises `tready`.
    pub sink_waits: bool,
    /// The probability per beat that `tlast` is wrong, if the core ignores it.
    pub wrong_last: f64,
    /// The probability per clock that `aclken` is low, if the core has that port.
    pub disable: f64,
}

impl Traffic {
    pub const FULL_RATE: Self =
        Self { pause: 0.0, stall: 0.0, sink_waits: false, wrong_last: 0.0, disable: 0.0 };
}

/// What the source does on a clock.
#[derive(Clone, Copy)]
pub(super) enum Action<'a> {
    Idle,
    Offer { beat: &'a [Sample], first: bool, last: bool },
    Reset,
}

/// A clock's control byte, and the status bits that the model expects with it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    pub control: u8,
    pub status: u8,
}

impl Clock {
    pub fn takes_input(self) -> bool {
        self.control & (control::VALID | control::RESET | control::DISABLED) == control::VALID
            && self.status & status::READY != 0
    }

    pub fn takes_output(self) -> bool {
        self.control & (control::READY | control::RESET | control::DISABLED) == control::READY
            && self.status & status::VALID != 0
    }
}

enum Model {
    Axis(Box<AxisModel>),
    Plain(Box<PlainModel>),
}

pub(super) struct Driver {
    model: Model,
    config: Config,
    pub traffic: Traffic,
    pub words: Words,
    /// The bytes of `s_axis_config_tdata`.
    word_bytes: usize,
    source: Source,
    /// The tag of the frame that starts next.
    tag: Tag,
    input: Format,
    /// The format of an input component on the port, with its padding bits.
    port: Format,
    /// `tlast` of a beat that is valid but not yet accepted. AXI4-Stream forbids changing it.
    offered_last: Option<bool>,
    output_was_stalled: bool,
    on_port: Vec<Sample>,
    /// The requests recorded so far.
    pub requests: Vec<u8>,
}

impl Driver {
    pub fn new(plan: &Plan, seed: u64) -> Self {
        let (core, input) = (Outline::new(plan), plan.arithmetic.input);
        Self {
            model: match plan.config().interface {
                Interface::Axis => Model::Axis(Box::new(AxisModel::new(plan))),
                Interface::Plain => Model::Plain(Box::new(PlainModel::new(plan))),
            },
            traffic: Traffic::FULL_RATE,
            words: Words::new(plan.config(), seed.rotate_left(32)),
            word_bytes: core.word_bits() / 8,
            source: Source::new(!seed),
            config: plan.config().clone(),
            tag: Tag::default(),
            input,
            port: Format { guard: core.in_port_width - input.width(), ..input },
            offered_last: None,
            output_was_stalled: false,
            on_port: Vec::new(),
            requests: Vec::new(),
        }
    }

    fn chance(&mut self, probability: f64) -> bool {
        probability > 0.0 && self.source.random.random_bool(probability)
    }

    fn random_tag(&mut self) -> Tag {
        match self.config.user_width {
            0 => Tag::default(),
            width => tag_in(self.source.random.random(), width),
        }
    }

    /// Picks the tag of the next frame.
    pub fn next_tag(&mut self) -> Tag {
        self.tag = self.random_tag();
        self.tag
    }

    /// A clock with `aclken` low, on which every other input but the reset is random.
    fn disabled_clock(&mut self) -> Result<Option<Clock>> {
        let Model::Axis(model) = &mut self.model else { return Ok(None) };
        let inputs = control::VALID | control::LAST | control::READY | control::CONFIG_VALID;
        let control = control::DISABLED | self.source.random.random::<u8>() & inputs;
        let status = status_of(model.outputs());
        model.clock(AxisInputs { disabled: true, ready: true, ..AxisInputs::default() })?;
        let tag = self.random_tag();
        self.record(control, None, None, tag);
        Ok(Some(Clock { control, status }))
    }

    pub fn clock(&mut self, action: Action) -> Result<Clock> {
        let Traffic { pause, stall, sink_waits, wrong_last, disable } = self.traffic;
        let wrong_last = if self.config.realigns() { 0.0 } else { wrong_last };
        let reset = matches!(action, Action::Reset);
        let disabled = self.config.clock_enable && self.chance(if reset { 0.5 } else { disable });
        if disabled
            && !reset
            && let Some(clock) = self.disabled_clock()?
        {
            return Ok(clock);
        }
        let paused = self.offered_last.is_none() && self.chance(pause);
        let (mut beat, inside_frame, true_last) = match action {
            Action::Offer { beat, first, last } => ((!paused).then_some(beat), !first, last),
            Action::Idle | Action::Reset => (None, false, false),
        };
        let random_bits: u8 = self.source.random.random();
        let last = match (self.offered_last, beat) {
            (Some(last), _) => last,
            (None, Some(_)) => true_last != self.chance(wrong_last),
            (None, None) => random_bits & control::LAST != 0,
        };
        let ready = if reset { random_bits & control::READY != 0 } else { !self.chance(stall) };

        let user = if beat.is_some() && !inside_frame { self.tag } else { self.random_tag() };

        let mut word = None;
        let (ready, valid, status) = match &mut self.model {
            Model::Axis(model) => {
                let ready = ready && (!sink_waits || self.output_was_stalled);
                let outputs = model.outputs();
                let starts = beat.is_some() && !inside_frame;
                if starts
                    && self.offered_last.is_none()
                    && self.words.holds_back(outputs.ready, outputs.config_ready)
                {
                    beat = None;
                }
                word = self
                    .words
                    .clock(outputs.config_ready, starts && beat.is_some() && outputs.ready);
                let status = status_of(outputs);
                self.offered_last = (beat.is_some() && !outputs.ready).then_some(last);
                self.output_was_stalled = outputs.beat.is_some() && !ready;
                model.clock(AxisInputs {
                    reset,
                    beat,
                    last,
                    ready,
                    config: word,
                    user,
                    disabled,
                })?;
                (ready, beat.is_some(), status)
            }
            Model::Plain(model) => {
                let enable = ready && !(paused && inside_frame && !self.config.frame_buffer);
                let status =
                    bit_if(enable, status::READY) | bit_if(model.output().is_some(), status::VALID);
                model.clock(PlainInputs { reset, enable, beat })?;
                (
                    enable,
                    if enable { beat.is_some() } else { random_bits & control::VALID != 0 },
                    status,
                )
            }
        };
        let valid = if reset { random_bits & control::VALID != 0 } else { valid };
        let control = bit_if(reset, control::RESET)
            | bit_if(valid, control::VALID)
            | bit_if(last, control::LAST)
            | bit_if(ready, control::READY)
            | bit_if(word.is_some(), control::CONFIG_VALID)
            | bit_if(disabled, control::DISABLED);
        if reset {
            self.words.reset();
        }
        self.record(control, beat, word, user);
        Ok(Clock { control, status })
    }

    /// Records a request, with random bits in the padding, and as the data of an idle clock.
    fn record(&mut self, control: u8, beat: Option<&[Sample]>, word: Option<u64>, tag: Tag) {
        let kept = if beat.is_some() { (1 << self.input.width()) - 1 } else { 0 };
        let mut component = |given: i64| given & kept | self.source.random.random::<i64>() & !kept;
        let samples =
            (0..self.config.lanes).map(|lane| beat.map_or(Sample::ZERO, |beat| beat[lane]));
        self.on_port.clear();
        self.on_port
            .extend(samples.map(|sample| Sample::new(component(sample.re), component(sample.im))));
        self.requests.push(control);
        pack_beat(&self.on_port, self.port.width(), &mut self.requests);
        if self.word_bytes > 0 {
            let word = word.unwrap_or_else(|| self.source.random.random());
            self.requests.extend(&word.to_le_bytes()[..self.word_bytes]);
        }
        self.requests.extend(tag_bytes(tag, self.config.user_width));
    }
}

fn status_of(outputs: AxisOutputs) -> u8 {
    bit_if(outputs.ready, status::READY)
        | bit_if(outputs.beat.is_some(), status::VALID)
        | bit_if(outputs.last_missing, status::LAST_MISSING)
        | bit_if(outputs.last_unexpected, status::LAST_UNEXPECTED)
        | bit_if(outputs.config_ready, status::CONFIG_READY)
        | bit_if(outputs.config_error, status::CONFIG_ERROR)
}
