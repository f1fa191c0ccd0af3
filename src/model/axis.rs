//! The cycle-accurate model behind the AXI4-Stream ports: the shell, wired round a body as
//! `templates/top.v` wires it.

use std::collections::VecDeque;

use super::body::BodyModel;
use super::body_clock::Signals;
use super::ports::{AxisInputs, AxisOutputs, Beat, Tag, check_beat, tag_in};
use super::shell::{InputPort, OutputQueue, Realign, SettingsPort};
use crate::config::Config;
use crate::error::{Error, Result};
use crate::numeric::{Format, Sample};
use crate::plan::Plan;

/// A core with the AXI4-Stream interface, clock by clock. It starts as just after a reset.
#[derive(Clone, Debug)]
pub struct AxisModel {
    config: Config,
    format: Format,
    settings: SettingsPort,
    realign: Realign,
    input: InputPort,
    /// The data register of the input port.
    input_beat: Vec<Sample>,
    body: BodyModel,
    queue: OutputQueue,
    /// Those of the frames in flight, oldest first, and the most that the hardware has room for.
    tags: VecDeque<Tag>,
    tag_words: usize,
}

impl AxisModel {
    pub(crate) fn new(plan: &Plan) -> Self {
        let config = plan.config();
        Self {
            config: config.clone(),
            format: plan.arithmetic.input,
            settings: SettingsPort::new(config),
            realign: Realign::default(),
            input: InputPort::new(config),
            input_beat: vec![Sample::ZERO; config.lanes],
            body: BodyModel::new(plan),
            queue: OutputQueue::new(config.lanes),
            tags: VecDeque::new(),
            tag_words: plan.tag_words(),
        }
    }

    /// The outputs. They follow from earlier clock edges alone.
    pub fn outputs(&self) -> AxisOutputs<'_> {
        let user = self.tags.front().copied().unwrap_or_default();
        AxisOutputs {
            ready: self.realign.dropping || (self.input.ready && !self.realign.padding),
            beat: self.queue.output().map(|beat| Beat { user, ..beat }),
            last_missing: self.input.last_missing,
            last_unexpected: self.input.last_unexpected,
            config_ready: self.settings.ready,
            config_error: self.settings.error,
        }
    }

    /// One rising clock edge.
    ///
    /// It is an error, which leaves the model as it was, if the beat that it takes has the wrong
    /// length, or a sample or a tag that does not fit.
    pub fn clock(&mut self, inputs: AxisInputs) -> Result<()> {
        if inputs.reset {
            self.reset();
            return Ok(());
        } else if self.config.clock_enable && inputs.disabled {
            return Ok(());
        }
        let (Realign { padding, dropping }, input) = (self.realign, self.input);
        let from_source = inputs.beat.filter(|_| input.ready && !padding && !dropping);
        let take = from_source.is_some() || (input.ready && padding);
        let taken_last = take.then_some(if padding { input.at_last() } else { inputs.last });
        let frame_starts = take && !input.started;
        let tag = (self.config.user_width > 0 && frame_starts).then_some(inputs.user);
        self.check(from_source, tag)?;

        if self.config.user_width > 0 {
            self.move_tags(tag, inputs.ready);
        }
        let next_settings = self.settings.next;
        let settings_change = self.settings.clock(&self.config, inputs.config, frame_starts);
        let (body, ce, room) = (self.body.get(), self.queue.ce, self.queue.room);
        self.queue.clock(body.output(), body.wants_step(take), inputs.ready);
        let next_ready = body.clock(&Signals {
            input: &input,
            take,
            settings_change,
            beat: input.valid.then_some(&self.input_beat),
            ce,
            room,
            next_room: self.queue.room,
        });
        self.input.clock(taken_last, next_settings, next_ready);
        match from_source {
            Some(beat) => self.input_beat.copy_from_slice(beat),
            None => self.input_beat.fill(Sample::ZERO),
        }
        if self.config.realigns() {
            self.realign.clock(inputs.beat.is_some() && inputs.last, taken_last, input.at_last());
        }
        Ok(())
    }

    fn reset(&mut self) {
        self.settings = SettingsPort::new(&self.config);
        self.realign = Realign::default();
        self.input = InputPort::new(&self.config);
        self.body.get().reset();
        self.queue = OutputQueue::new(self.config.lanes);
        self.tags.clear();
    }

    fn check(&self, beat: Option<&[Sample]>, tag: Option<Tag>) -> Result<()> {
        let width = self.config.user_width;
        if tag.is_some_and(|tag| tag_in(tag, width) != tag) {
            return Err(Error::input(
                format!("a frame's tag does not fit the {width} bits of s_axis_tuser"),
                "clear the higher bits of `user`, or raise --user-width",
            ));
        }
        beat.map_or(Ok(()), |beat| check_beat(beat, self.config.lanes, self.format))
    }

    /// `fwft_tag_queue`.
    fn move_tags(&mut self, new: Option<Tag>, sink_is_ready: bool) {
        if sink_is_ready && self.queue.output().is_some_and(|beat| beat.last) {
            self.tags.pop_front();
        }
        self.tags.extend(new);
        debug_assert!(self.tags.len() <= self.tag_words, "the tag queue has overflowed");
    }
}
