//! What the model gives for a stream of input samples. Nothing else here runs the bit-true model.

use num_complex::Complex64;

use super::nearness::{Allowance, Expected};
use crate::config::{FrameSettings, Overflow, Rounding, position_of};
use crate::model::{BitTrueModel, BySettings};
use crate::numeric::{Arithmetic, Sample, limit, round};
use crate::tool::settings::SettingsCycle;

/// A file's values in LSBs of the core's input, before they are rounded to codes.
pub(crate) type Values = Box<dyn Iterator<Item = Complex64>>;

/// The core that a dump is held against, the settings of its frames, and how the dump is judged.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub arithmetic: &'a Arithmetic,
    pub cycle: &'a SettingsCycle,
    pub allowance: Allowance,
    /// False if only the verdict is wanted.
    pub seeks_cause: bool,
    /// Whether each spectrum has its halves exchanged, so that DC is in the centre.
    pub(super) is_centred: bool,
    /// Set if the dump has the exponents of block floating point applied. Samples are then counted
    /// in units of 2 to this power, in place of each frame's own LSB.
    pub(super) common_exponent: Option<i32>,
    /// Reads the input again. Set if its codes were rounded from other values.
    pub unrounded_input: Option<&'a dyn Fn() -> Option<Values>>,
}

impl<'a> Subject<'a> {
    pub fn new(arithmetic: &'a Arithmetic, cycle: &'a SettingsCycle) -> Self {
        Self {
            arithmetic,
            cycle,
            allowance: Allowance::default(),
            seeks_cause: true,
            is_centred: false,
            common_exponent: None,
            unrounded_input: None,
        }
    }

    /// The bits of each component that a [`Prediction`] gives.
    pub(super) fn output_width(self) -> u32 {
        self.common_exponent.map_or(self.arithmetic.output.width(), |_| i64::BITS)
    }
}

/// A core's output samples. A last, partial input frame is padded with zeros.
pub(super) struct Prediction<'a, I> {
    subject: Subject<'a>,
    models: BySettings<BitTrueModel>,
    source: I,
    next_frame: u64,
    input: Vec<Sample>,
    output: Vec<Sample>,
    /// How much of `output` the iterator has given.
    given: usize,
    /// Whether the frame of the last sample overflowed, and its exponent.
    pub overflowed: bool,
    pub exponent: i32,
}

impl<'a, I: Iterator<Item = Sample>> Prediction<'a, I> {
    /// `source` starts at `first_frame`, and its samples must fit the core's input width.
    pub fn new(subject: Subject<'a>, first_frame: u64, source: I) -> Self {
        Self {
            subject,
            models: BySettings::new(subject.arithmetic, BitTrueModel::new),
            source,
            next_frame: first_frame,
            input: Vec::new(),
            output: Vec::new(),
            given: 0,
            overflowed: false,
            exponent: 0,
        }
    }

    /// Whether the last sample was the first of its frame.
    pub fn has_started_frame(&self) -> bool {
        self.given == 1
    }

    /// The bits of the last sample that are below its frame's LSB.
    pub fn padding_bits(&self) -> i32 {
        self.subject.common_exponent.map_or(0, |common| self.exponent - common)
    }

    pub fn with_lsbs(mut self) -> impl Iterator<Item = Expected> {
        std::iter::from_fn(move || {
            Some(Expected { sample: self.next()?, lsb: 2f64.powi(self.padding_bits()) })
        })
    }

    fn next_frame(&mut self) -> Option<()> {
        let settings = self.subject.cycle.of_frame(self.next_frame);
        self.input.clear();
        self.input.extend(self.source.by_ref().take(settings.input_frame()));
        if self.input.is_empty() {
            return None;
        }
        self.input.resize(settings.input_frame(), Sample::ZERO);
        self.output.resize(settings.output_frame(), Sample::ZERO);
        if self.subject.is_centred && settings.inverse {
            centre(self.subject, settings, &mut self.input);
        }
        let model = self.models.get(settings);
        self.overflowed = model
            .transform(&self.input, &mut self.output)
            .expect("the frame is whole, and its samples fit the input");
        (self.exponent, self.next_frame, self.given) = (model.exponent(), self.next_frame + 1, 0);
        if self.subject.is_centred && !settings.inverse {
            centre(self.subject, settings, &mut self.output);
        }
        let bits = self.padding_bits();
        if bits != 0 {
            self.output.iter_mut().for_each(|sample| *sample = shifted(*sample, bits));
        }
        Some(())
    }
}

/// Exchanges bins k and k + N/2 of a spectrum in the core's order. A spectrum has no prefix.
fn centre(subject: Subject, settings: FrameSettings, spectrum: &mut [Sample]) {
    let order = subject.arithmetic.config.for_frame(settings).order_bits();
    let stride = 1 << position_of(&order, settings.size.ilog2() - 1);
    for block in spectrum.chunks_mut(2 * stride) {
        block.rotate_left(stride);
    }
}

/// A sample times 2^`bits`, as nearly as 64 bits hold it.
pub(super) fn shifted(sample: Sample, bits: i32) -> Sample {
    let part = |code: i64| {
        let exact = round(code.into(), -bits.clamp(-64, 63), Rounding::Convergent);
        limit(exact, i64::BITS, Overflow::Saturate).0
    };
    Sample::new(part(sample.re), part(sample.im))
}

impl<I: Iterator<Item = Sample>> Iterator for Prediction<'_, I> {
    type Item = Sample;

    fn next(&mut self) -> Option<Sample> {
        if self.given == self.output.len() {
            self.next_frame()?;
        }
        self.given += 1;
        Some(self.output[self.given - 1])
    }
}
