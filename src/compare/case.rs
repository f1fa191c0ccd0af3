//! A dump that differs from the model, with all that is needed to test a cause against it.

use std::ops::Range;

use super::finding::counted;
use super::prediction::{Prediction, Subject};
use super::tape::Tape;
use crate::config::{Config, Framing, Interface, Rounding};
use crate::numeric::Sample;

/// A shifted stretch of the model's output counts as found in the dump if chance would have had to
/// get so many bits right, beyond those that it takes to name the shift.
pub(super) const PROOF_BITS: u64 = 12;

pub(super) const ROUNDINGS: [Rounding; 3] =
    [Rounding::Convergent, Rounding::HalfUp, Rounding::Truncate];

pub(super) struct Case<'a> {
    pub subject: Subject<'a>,
    pub input: Tape,
    /// The model's output for `input`.
    pub model: Tape,
    pub dump: Tape,
    /// The first sample at which `dump` and `model` differ, or at which one of them ends.
    pub first: u64,
    /// The length of `model` without the frame that a partial input frame gives.
    pub unpadded: u64,
}

impl Case<'_> {
    pub fn config(&self) -> &Config {
        &self.subject.arithmetic.config
    }

    /// The frames of the output.
    pub fn frames(&self) -> &Framing {
        &self.subject.cycle.output
    }

    pub fn input_frames(&self) -> &Framing {
        &self.subject.cycle.input
    }

    /// So many samples, in beats if they fill them.
    pub fn beats(&self, samples: u64) -> String {
        let (lanes, in_samples) = (self.config().lanes as u64, counted(samples, "sample"));
        if samples.is_multiple_of(lanes) {
            format!("{} ({in_samples})", counted(samples / lanes, "beat"))
        } else {
            in_samples
        }
    }

    /// The signals that make a clock carry an output beat.
    pub fn output_handshake(&self) -> &'static str {
        match self.config().interface {
            Interface::Axis => "m_axis_tvalid and m_axis_tready both high",
            Interface::Plain => "out_valid and ce both high",
        }
    }

    pub fn input_handshake(&self) -> &'static str {
        match self.config().interface {
            Interface::Axis => "s_axis_tvalid and s_axis_tready both high",
            Interface::Plain => "in_valid and ce both high",
        }
    }

    /// Whether a complete dump may end after so many of the model's samples.
    pub fn is_end(&self, samples: u64) -> bool {
        samples == self.model.len() || samples == self.unpadded
    }

    /// Whether the dump, from `start` to its end, agrees with `expected`, and if so up to where.
    ///
    /// It may stop early. It may also go on with zeros, as it does if a bench flushes the core.
    pub fn agrees_until(
        &self,
        start: u64,
        expected: impl Iterator<Item = Sample>,
        agree: impl Fn(Sample, Sample) -> bool,
    ) -> Option<u64> {
        let mut end = start;
        for (found, expected) in self.dump.read_from(start).zip(expected) {
            agree(expected, found).then(|| end += 1)?;
        }
        (end > self.first && self.dump.is_silent(end..u64::MAX)).then_some(end)
    }

    /// Like [`Self::agrees_until`] for the whole dump, against a core that is given changed input.
    pub fn replay(
        &self,
        subject: Subject,
        at_input: impl Fn(Sample) -> Sample,
        at_output: impl Fn(Sample) -> Sample,
    ) -> Option<u64> {
        self.replay_tape(&self.input, subject, at_input, at_output)
    }

    /// The same with another tape of the input.
    pub fn replay_tape(
        &self,
        input: &Tape,
        subject: Subject,
        at_input: impl Fn(Sample) -> Sample,
        at_output: impl Fn(Sample) -> Sample,
    ) -> Option<u64> {
        let from_frame = |frame: u64| {
            let input = input.read_from(subject.cycle.input.start(frame)).map(&at_input);
            let expected = Prediction::new(subject, frame, input).map(&at_output);
            self.agrees_until(subject.cycle.output.start(frame), expected, |a, b| a == b)
        };
        // A wrong cause fails at once at the first mismatch, however much silence comes before it.
        let frame = subject.cycle.output.frame_at(self.first);
        from_frame(frame).and_then(|end| if frame == 0 { Some(end) } else { from_frame(0) })
    }

    /// What is odd about the end of a dump whose first `explained` samples take the model's output
    /// as far as `reached`.
    pub fn ending(&self, explained: u64, reached: u64) -> Option<String> {
        let extra = self.dump.len() - explained;
        if extra > 0 {
            let zeros = if self.dump.is_silent(explained..u64::MAX) { ", all zero" } else { "" };
            let extra = counted(extra, "sample");
            Some(format!("OUTPUT goes on after the model's last sample, for {extra}{zeros}"))
        } else if reached < self.model.len() && !self.is_end(reached) {
            let short = counted(self.model.len() - reached, "sample");
            Some(format!("OUTPUT stops {short} before the model's output does"))
        } else {
            None
        }
    }

    /// About how many bits chance would have to get right to give these samples of the dump.
    pub fn information(&self, range: Range<u64>) -> u64 {
        let mut previous = Sample::ZERO;
        let bits = |sample| self.surprise(std::mem::replace(&mut previous, sample), sample);
        self.dump.read(range).map(bits).sum()
    }

    /// The bits in the step from one sample to the next. Silence and constants prove nothing, nor
    /// do the zeros that applying an exponent appends.
    pub fn surprise(&self, previous: Sample, sample: Sample) -> u64 {
        let bits = |a: i64, b: i64| {
            let step = a.abs_diff(b);
            let zeros = self.subject.common_exponent.map_or(0, |_| step.trailing_zeros());
            u64::from((u64::BITS - step.leading_zeros()).saturating_sub(zeros))
        };
        bits(previous.re, sample.re) + bits(previous.im, sample.im)
    }
}
