//! A dump that differs from the model, with all that is needed to test a cause against it.

use std::ops::Range;

use super::finding::counted;
use super::nearness::{Expected, Fit, TELLING_DB, few_lsbs, size};
use super::prediction::{Prediction, Subject};
use super::tape::Tape;
use crate::config::{Config, Interface};
use crate::numeric::Sample;
use crate::tool::settings::Framing;
use crate::tool::signal::Energies;

/// A shifted stretch of the model's output counts as found in the dump if chance would have had to
/// get so many bits right, beyond those that it takes to name the shift.
pub(super) const PROOF_BITS: u64 = 12;
/// The peak of a noise is seldom more than so many times its RMS.
const NOISE_CREST: f64 = 5.0;
/// Unless the user allows more, the model's peak is at least so many times the slack.
const PEAK_PER_SLACK: f64 = 8.0;

pub(super) struct Case<'a> {
    pub subject: Subject<'a>,
    pub input: Tape,
    /// The model's output for `input`.
    pub model: Tape,
    /// With block floating point, that of each of the model's frames.
    pub exponents: &'a [i8],
    pub dump: Tape,
    /// The length of `model` without the frame that a partial input frame gives.
    pub unpadded: u64,
    /// The error, in whole LSBs, that a cause may leave in a sample. It is 0 for an exact cause.
    pub slack: f64,
    /// The first sample at which `dump` is not that near to `model`, or at which one of them ends.
    pub first: u64,
    /// All of the dump against the model's output, which zeros extend: what a cause must improve.
    pub as_it_is: Fit,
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

    pub fn set_slack(&mut self, slack: f64) {
        self.slack = slack;
        let is_near = |&(expected, found): &_| self.is_near(expected, found);
        let pairs = self.model_from(0).zip(self.dump.read_from(0));
        self.first = pairs.take_while(is_near).count() as u64;
    }

    /// The slack for a dump from another arithmetic: a few LSBs, or what the user allows.
    pub fn noise_slack(&self) -> f64 {
        let (allowed, model) = (self.subject.allowance, self.as_it_is);
        let few = few_lsbs(self.subject.arithmetic.output).min(model.peak / PEAK_PER_SLACK);
        let noise = allowed.min_sqnr_db.map_or(0.0, |db| model.rms() * 10f64.powf(-db / 20.0));
        few.max(NOISE_CREST * noise).max(allowed.tolerance_lsb.unwrap_or(0.0)).ceil()
    }

    /// The model's `sample` at `place`, with its LSB.
    pub fn expected(&self, sample: Sample, place: u64) -> Expected {
        let lsb = self.subject.common_exponent.map_or(1.0, |common| {
            let exponent = self.exponents.get(self.frames().frame_at(place) as usize);
            2f64.powi(i32::from(*exponent.or(self.exponents.last()).unwrap_or(&0)) - common)
        });
        Expected { sample, lsb }
    }

    pub fn model_from(&self, start: u64) -> impl Iterator<Item = Expected> {
        self.model.read_from(start).zip(start..).map(|(sample, place)| self.expected(sample, place))
    }

    /// The half LSB is for a dump with exponents applied, whose values need not be whole codes.
    pub fn is_near(&self, expected: Expected, found: Sample) -> bool {
        expected.sample == found || size(expected.error(found)) <= self.slack + 0.5
    }

    /// How the samples `found` of the dump follow `expected`, as far as both go. None if one of
    /// them is not near.
    pub fn fit(&self, found: Range<u64>, expected: impl Iterator<Item = Expected>) -> Option<Fit> {
        let mut fit = Fit::default();
        for (found, expected) in self.dump.read(found).zip(expected) {
            self.is_near(expected, found).then(|| fit.add(expected, found, self.slack))?;
        }
        Some(fit)
    }

    /// The dump up to `end`, which must not be after `first`, against the model's output.
    pub fn lead(&self, end: u64) -> Fit {
        self.fit(0..end, self.model_from(0)).unwrap_or_default()
    }

    /// Whether nothing is left to explain after the dump's first `end` samples.
    ///
    /// A dump may stop early. It may also go on with zeros, as it does if a bench flushes the core.
    pub fn is_covered_by(&self, end: u64) -> bool {
        end > self.first && self.dump.is_silent(end..u64::MAX)
    }

    /// How the dump follows `expected` from `start` to its end.
    pub fn follow(&self, start: u64, expected: impl Iterator<Item = Expected>) -> Option<Fit> {
        self.fit(start..u64::MAX, expected).filter(|fit| self.is_covered_by(start + fit.samples))
    }

    /// Whether a cause that leaves this error can be named. Slack lets any cause fit a quiet or a
    /// short dump, and any harmless change fit a dump that was near already. So the error must be
    /// far below both the signal and the error without that cause, in enough samples.
    pub fn is_explained_by(&self, fit: &Fit) -> bool {
        let Energies { signal, error } = fit.distance.energies;
        let signal = signal.min(self.as_it_is.distance.energies.error);
        let is_far_below = Energies { signal, error }.sqnr_db() >= TELLING_DB;
        self.slack == 0.0 || is_far_below && fit.proof >= 2 * PROOF_BITS && !fit.has_wrong_gain()
    }

    /// Whether a core that is given changed input explains the whole dump, and how well.
    pub fn replay(
        &self,
        subject: Subject,
        at_input: impl Fn(Sample) -> Sample,
        at_output: impl Fn(Sample) -> Sample,
    ) -> Option<Fit> {
        self.replay_tape(&self.input, subject, at_input, at_output)
    }

    /// The same with another tape of the input.
    pub fn replay_tape(
        &self,
        input: &Tape,
        subject: Subject,
        at_input: impl Fn(Sample) -> Sample,
        at_output: impl Fn(Sample) -> Sample,
    ) -> Option<Fit> {
        let from_frame = |frame: u64| {
            let input = input.read_from(subject.cycle.input.start(frame)).map(&at_input);
            let expected = Prediction::new(subject, frame, input).with_lsbs();
            let start = subject.cycle.output.start(frame);
            self.follow(start, expected.map(|expected| expected.map(&at_output)))
        };
        // A wrong cause fails at once at the first mismatch, however much silence comes before it.
        let frame = subject.cycle.output.frame_at(self.first);
        let fit = from_frame(frame)?;
        (if frame == 0 { Some(fit) } else { from_frame(0) }).filter(|fit| self.is_explained_by(fit))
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

    /// The same for a cause that moves no sample out of its frame.
    pub fn ending_of(&self, fit: &Fit) -> Option<String> {
        self.ending(fit.samples, fit.samples)
    }
}
