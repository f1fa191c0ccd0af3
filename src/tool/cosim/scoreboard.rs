//! Checks the frames that come out of a core against the bit-true model and the float reference.

use std::collections::VecDeque;

use num_complex::Complex64;

use super::monitor::{Difference, Received};
use super::stimuli::{GAUSSIAN, Stimulus, USER_FILE};
use crate::error::Result;
use crate::float::reference::FloatModel;
use crate::model::{BitTrueModel, BySettings};
use crate::numeric::{Arithmetic, Sample};
use crate::tool::signal::{Energies, to_float};

/// An input frame, and its number among those that were sent.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub number: usize,
    pub samples: Vec<Sample>,
}

/// The results so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Score {
    pub frames: usize,
    pub overflowed_frames: usize,
    /// Samples, exponents and overflow flags that differ from the bit-true model's.
    pub mismatches: usize,
    pub first_mismatch: Option<Difference>,
    /// The input of the frame with the first mismatch, after that of the frame before it, if any.
    pub failing_frames: Vec<Frame>,
    pub max_error_lsb: f64,
    /// The widest error bound that any sample was held to.
    pub max_bound_lsb: f64,
    pub first_over_bound: Option<Difference>,
    /// For the SQNR of the Gaussian frames. None until one has come out.
    pub gaussian: Option<Energies>,
    /// The same for the frames of the user's file.
    pub user_file: Option<Energies>,
}

struct Models {
    bit_true: BitTrueModel,
    float: FloatModel,
    arithmetic: Arithmetic,
}

impl Models {
    fn new(arithmetic: &Arithmetic) -> Self {
        Self {
            bit_true: BitTrueModel::new(arithmetic),
            float: FloatModel::new(&arithmetic.config, arithmetic.gain()),
            arithmetic: arithmetic.clone(),
        }
    }

    /// For each output sample, how far a component times 2^exponent may be from the exact one.
    fn error_bounds(&self, input: &[Sample]) -> Vec<f64> {
        let Self { arithmetic, .. } = self;
        if arithmetic.config.has_block_scaling() {
            return arithmetic.block_error_bounds(input);
        }
        let peak = input.iter().map(|sample| sample.re.abs().max(sample.im.abs())).max();
        let bound = arithmetic.error_bound().at(peak.unwrap_or(0) as f64);
        vec![bound; arithmetic.config.output_frame()]
    }
}

pub(super) struct Scoreboard {
    lanes: usize,
    models: BySettings<Models>,
    expected: Vec<Sample>,
    exact: Vec<Complex64>,
    /// The frames in flight. The oldest has the number `first_sent`.
    sent: VecDeque<Stimulus>,
    first_sent: usize,
    /// The frame that was checked last.
    previous: Option<Frame>,
    pub score: Score,
}

impl Scoreboard {
    pub fn new(arithmetic: &Arithmetic) -> Self {
        let config = &arithmetic.config;
        Self {
            lanes: config.lanes,
            models: BySettings::new(arithmetic, Models::new),
            expected: Vec::new(),
            exact: Vec::new(),
            sent: VecDeque::new(),
            first_sent: 0,
            previous: None,
            score: Score::default(),
        }
    }

    pub fn expect(&mut self, stimulus: Stimulus) {
        self.sent.push_back(stimulus);
    }

    pub fn check(&mut self, frame: &Received) -> Result<()> {
        // Any older frames in flight were lost to a reset.
        let sent = self.sent.drain(..=frame.number - self.first_sent).next_back();
        let Some(stimulus) = sent else { return Ok(()) };
        self.first_sent = frame.number + 1;
        self.compare(frame, &stimulus)?;
        let before =
            self.previous.replace(Frame { number: frame.number, samples: stimulus.samples });
        if self.score.first_mismatch.is_some() && self.score.failing_frames.is_empty() {
            self.score.failing_frames = before.into_iter().chain(self.previous.clone()).collect();
        }
        Ok(())
    }

    fn compare(&mut self, frame: &Received, stimulus: &Stimulus) -> Result<()> {
        let Stimulus { kind, settings, ref samples } = *stimulus;
        let models = self.models.get(settings);
        self.expected.resize(settings.output_frame(), Sample::ZERO);
        self.exact.resize(settings.output_frame(), Complex64::ZERO);
        let overflowed = models.bit_true.transform(samples, &mut self.expected)?;
        let difference = |what: &str, sample: usize, expected: String, actual: String| Difference {
            what: format!("{what}, with {kind} as input,"),
            frame: frame.number,
            sample,
            clock: frame.clocks[sample / self.lanes],
            expected,
            actual,
        };

        let (score, exponent) = (&mut self.score, models.bit_true.exponent());
        if frame.exponent != exponent {
            score.mismatches += 1;
            let first = difference(
                "the exponent is wrong",
                0,
                exponent.to_string(),
                frame.exponent.to_string(),
            );
            score.first_mismatch.get_or_insert(first);
        }
        for (position, (actual, expected)) in frame.samples.iter().zip(&self.expected).enumerate() {
            if actual != expected {
                score.mismatches += 1;
                let first = || {
                    difference(
                        "a sample is wrong",
                        position,
                        expected.to_string(),
                        actual.to_string(),
                    )
                };
                score.first_mismatch.get_or_insert_with(first);
            }
        }
        let Some(flag) = frame.overflow else { return Ok(()) };
        if flag != overflowed {
            score.mismatches += 1;
            let [expected, actual] = [overflowed, flag].map(|flag| u8::from(flag).to_string());
            let first =
                difference("the overflow flag is wrong", frame.samples.len() - 1, expected, actual);
            score.first_mismatch.get_or_insert(first);
        }
        score.frames += 1;
        score.overflowed_frames += usize::from(flag);

        let input: Vec<Complex64> = samples.iter().copied().map(to_float).collect();
        models.float.transform(&input, &mut self.exact)?;
        match kind {
            GAUSSIAN => score.gaussian.get_or_insert_default().add_scaled(
                &frame.samples,
                frame.exponent,
                &self.exact,
            ),
            USER_FILE => score.user_file.get_or_insert_default().add_scaled(
                &frame.samples,
                frame.exponent,
                &self.exact,
            ),
            _ => {}
        }
        if overflowed {
            return Ok(());
        }
        let largest_component = |value: Complex64| value.re.abs().max(value.im.abs());
        let lsb = 2f64.powi(frame.exponent);
        let bounds = models.error_bounds(samples);
        for (position, (&actual, exact)) in frame.samples.iter().zip(&self.exact).enumerate() {
            let (exact, bound) = (exact / lsb, bounds[position] / lsb);
            let error = largest_component(to_float(actual) - exact);
            score.max_error_lsb = score.max_error_lsb.max(error);
            score.max_bound_lsb = score.max_bound_lsb.max(bound);
            if error > bound {
                let first = || {
                    difference(
                        "the error against floating point exceeds its bound",
                        position,
                        format!("{exact:.2} within {bound:.2} LSB"),
                        actual.to_string(),
                    )
                };
                score.first_over_bound.get_or_insert_with(first);
            }
        }
        Ok(())
    }
}
