//! Checks a simulator's answers against the model's timing, and gathers the frames that come out.

use std::collections::VecDeque;

use super::driver::Clock;
use super::record::{Layout, control, status};
use crate::config::{Config, FrameSettings};
use crate::fields::Field;
use crate::model::{Tag, tag_bytes};
use crate::numeric::Sample;
use crate::plan::Plan;
use crate::tool::beats::unpack_beat;
use crate::verilog::outline::Outline;

/// A frame that came out of the core. A reset or a fault may have cut it short.
#[derive(Clone, Debug, Default)]
pub(crate) struct Received {
    /// Its number among the frames that were sent.
    pub number: usize,
    pub samples: Vec<Sample>,
    /// The clock on which each beat was accepted.
    pub clocks: Vec<u64>,
    /// The overflow flag on its last beat. None if the frame was cut short.
    pub overflow: Option<bool>,
    /// With block floating point, and otherwise 0.
    pub exponent: i32,
}

/// A difference between what the core did and what it should have.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Difference {
    pub what: String,
    pub frame: usize,
    pub sample: usize,
    pub clock: u64,
    pub expected: String,
    pub actual: String,
}

impl std::fmt::Display for Difference {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { what, frame, sample, clock, expected, actual } = self;
        write!(
            formatter,
            "{what} at frame {frame}, sample {sample}, clock {clock}: expected {expected}, actual {actual}"
        )
    }
}

/// Each status bit, with its port on the AXI4-Stream interface and on the plain one. The first
/// that is wrong is reported, and a wrong word of settings can upset the others in the same clock.
const SIGNALS: [(u8, &str, &str); 6] = [
    (status::CONFIG_READY, "s_axis_config_tready", ""),
    (status::CONFIG_ERROR, "event_config_error", ""),
    (status::VALID, "m_axis_tvalid", "out_valid"),
    (status::READY, "s_axis_tready", "ce"),
    (status::LAST_MISSING, "event_tlast_missing", ""),
    (status::LAST_UNEXPECTED, "event_tlast_unexpected", ""),
];

pub(super) struct Monitor {
    is_axis: bool,
    config: Config,
    layout: Layout,
    /// The fields of `m_axis_tuser` below the tag, and the bytes that they take.
    user_fields: Vec<Field>,
    field_bytes: usize,
    lanes: usize,
    port_width: u32,
    /// The settings of the frame that is coming out, and the natural index of each of its samples.
    settings: FrameSettings,
    indices: Vec<usize>,
    tag: Tag,
    /// The number, the settings and the tag of each frame in flight.
    pub sent: VecDeque<(usize, FrameSettings, Tag)>,
    pub clock: u64,
    /// The previous clock's answer, if its beat was valid but not accepted.
    stalled: Vec<u8>,
    frame: Received,
    /// For each reset still to come, the number of the first frame after it.
    pub restarts: VecDeque<usize>,
    pub received: VecDeque<Received>,
}

impl Monitor {
    pub fn new(plan: &Plan, layout: Layout) -> Self {
        let core = Outline::new(plan);
        Self {
            is_axis: core.is_axis(),
            config: core.config.clone(),
            layout,
            user_fields: core.tuser.fields().filter(|field| field.name != "user").collect(),
            field_bytes: layout.user_bytes - core.config.user_width.div_ceil(8) as usize,
            tag: Tag::default(),
            settings: core.config.settings(),
            sent: VecDeque::new(),
            lanes: core.config.lanes,
            port_width: core.out_port_width,
            indices: core.config.output_indices(),
            clock: 0,
            stalled: Vec::new(),
            frame: Received::default(),
            restarts: VecDeque::new(),
            received: VecDeque::new(),
        }
    }

    pub fn observe(&mut self, expected: Clock, answer: &[u8]) -> Result<(), Box<Difference>> {
        // Outputs are undefined before the first reset, and a plain core's outputs count only with `ce`.
        if self.clock > 0 && (self.is_axis || expected.control & control::READY != 0) {
            self.check_handshakes(expected, answer[0])?;
            if expected.status & status::VALID != 0 {
                self.check_beat(expected, answer)?;
            }
        }
        if expected.control & control::RESET != 0 {
            self.stalled.clear();
            let next = self.restarts.pop_front().unwrap_or_default();
            self.end_frame(next);
        }
        self.clock += 1;
        Ok(())
    }

    fn difference(
        &self,
        what: &str,
        expected: impl ToString,
        actual: impl ToString,
    ) -> Box<Difference> {
        Box::new(Difference {
            what: what.to_owned(),
            frame: self.frame.number,
            sample: self.frame.samples.len(),
            clock: self.clock,
            expected: expected.to_string(),
            actual: actual.to_string(),
        })
    }

    fn check_handshakes(&self, expected: Clock, actual: u8) -> Result<(), Box<Difference>> {
        if actual & (status::UNKNOWN | status::VALID) == status::UNKNOWN {
            return Err(self.difference("a handshake or event output is unknown", "0 or 1", "X"));
        }
        let Some(&(bit, axis, plain)) =
            SIGNALS.iter().find(|(bit, ..)| (expected.status ^ actual) & bit != 0)
        else {
            return Ok(());
        };
        let (signal, wanted) =
            (if self.is_axis { axis } else { plain }, expected.status & bit != 0);
        let stopped = wanted && matches!(bit, status::VALID | status::READY);
        let what = if stopped {
            format!("the core stopped answering: {signal} is low")
        } else {
            format!("{signal} is wrong")
        };
        Err(self.difference(&what, u8::from(wanted), u8::from(!wanted)))
    }

    fn check_beat(&mut self, expected: Clock, answer: &[u8]) -> Result<(), Box<Difference>> {
        while let Some((_, settings, tag)) =
            self.sent.pop_front_if(|(number, ..)| *number <= self.frame.number)
        {
            self.tag = tag;
            if std::mem::replace(&mut self.settings, settings) != settings {
                self.indices = self.config.for_frame(settings).output_indices();
            }
        }
        let position = self.frame.samples.len();
        let last = position + self.lanes == self.indices.len();
        let (head, data) = answer.split_at(self.layout.answer_head());
        let (fields, tag) = head[1..].split_at(self.field_bytes);
        let user = fields.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let expected_tag = || tag_bytes(self.tag, self.config.user_width);
        let field = |name| {
            self.user_fields.iter().find(|field| field.name == name).map(|field| field.of(user))
        };
        let (overflow, index) =
            (field("overflow") == Some(1), field("index").map(|index| index as usize));
        let exponent = field("exponent").map_or(0, |byte| i32::from(byte as i8));
        let padding = self.user_fields.iter().fold(user, |rest, field| rest & !field.mask());
        let hex =
            |bytes: &[u8]| bytes.iter().rev().map(|byte| format!("{byte:02x}")).collect::<String>();
        if answer[0] & status::UNKNOWN != 0 {
            return Err(self.difference("a valid beat has unknown bits", "0 or 1", "X"));
        } else if !self.stalled.is_empty() && self.stalled[1..] != answer[1..] {
            return Err(self.difference(
                "a stalled beat changed (tdata and tuser, in hex)",
                hex(&self.stalled[1..]),
                hex(&answer[1..]),
            ));
        } else if (answer[0] & status::LAST != 0) != last {
            return Err(self.difference(
                if self.is_axis { "m_axis_tlast is wrong" } else { "out_last is wrong" },
                u8::from(last),
                u8::from(!last),
            ));
        } else if overflow && !last {
            return Err(self.difference("the overflow flag is set before the last beat", 0, 1));
        } else if padding != 0 {
            return Err(self.difference("the padding in m_axis_tuser is not zero", 0, padding));
        } else if !expected_tag().eq(tag.iter().copied()) {
            let expected = hex(&expected_tag().collect::<Vec<_>>());
            return Err(self.difference("the tag is wrong (in hex)", expected, hex(tag)));
        } else if position > 0 && exponent != self.frame.exponent {
            return Err(self.difference(
                "the exponent changed inside a frame",
                self.frame.exponent,
                exponent,
            ));
        } else if let Some(index) = index.filter(|&index| index != self.indices[position]) {
            return Err(self.difference(
                "the output index is wrong",
                self.indices[position],
                index,
            ));
        }
        self.stalled.clear();
        if !expected.takes_output() {
            self.stalled.extend(answer);
            return Ok(());
        }
        unpack_beat(data, self.port_width, self.lanes, &mut self.frame.samples);
        self.frame.clocks.push(self.clock);
        self.frame.exponent = exponent;
        if last {
            self.frame.overflow = Some(overflow);
            self.end_frame(self.frame.number + 1);
        }
        Ok(())
    }

    /// Queues the current frame, complete or not, and starts frame number `next`.
    pub fn end_frame(&mut self, next: usize) {
        let frame =
            std::mem::replace(&mut self.frame, Received { number: next, ..Received::default() });
        self.received.extend((!frame.samples.is_empty()).then_some(frame));
    }
}
