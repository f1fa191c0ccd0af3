//! Which word lengths can reach the target, without simulating each core.
//!
//! A core's noise-to-signal ratio is close to a sum of three terms:
//!
//!   input(width) + twiddles(twiddle width) + rounding(fraction bits, output LSB) / signal power
//!
//! The first two depend on the signal's peaks and spectrum, so each is measured on the signal, once
//! per width. The third comes from the noise model. All noise here is such a ratio, and is counted
//! above that of the widest core, which has the clipping and overflow that no width removes.

use std::collections::HashMap;

use super::words::{FRACTION, Family, INPUT, OUTPUT, TWIDDLE, Words, with};
use crate::config::Config;
use crate::error::Result;
use crate::numeric::{Arithmetic, NoiseBudget};
use crate::tool::explore::measure::{InputNoise, Sqnr, measure, noise_ratio};
use crate::tool::explore::signals::Stimulus;

/// A core is worth measuring unless its forecast exceeds the budget by this factor, about 0.4 dB.
const TOLERANCE: f64 = 1.1;
/// A word is wide enough once widening it can save only this share of the budget.
const NEGLIGIBLE: f64 = 0.01;
/// The lowest `rounding_share`. It keeps the list of candidates short when a few samples mislead.
const LEAST_ROUNDING_SHARE: f64 = 1.0 / 64.0;
/// A stage divides by at most 4, so an output with this many more fraction bits is exact.
const EXACT_OUTPUT_BITS: i32 = 2;

pub(super) struct Forecast<'a> {
    family: &'a Family<'a>,
    stimulus: &'a Stimulus,
    level_dbfs: Option<f64>,
    sqnr: Sqnr,
    /// A core with every word at its limit, whose own rounding is negligible.
    finest: Arithmetic,
    /// The guard bits of the widest core's output. Narrow words may need one more, which the measurement shows.
    guard_bits: u32,
    /// The widest core's measured noise, and how much more the target allows.
    floor: f64,
    budget: f64,
    /// How much of the noise model's rounding noise this signal has been seen to cause. It is
    /// below 1 for a capture with silent gaps, for example, since zeros are not rounded.
    rounding_share: f64,
    inputs: HashMap<u32, InputNoise>,
    twiddles: HashMap<u32, f64>,
    roundings: HashMap<(i32, i32), f64>,
}

impl<'a> Forecast<'a> {
    /// For a family whose `widest` core was measured at `widest_db`, which is at least `target_db`.
    pub fn new(
        family: &'a Family<'a>,
        (stimulus, level_dbfs): (&'a Stimulus, Option<f64>),
        sqnr: Sqnr,
        widest: &Arithmetic,
        [widest_db, target_db]: [f64; 2],
    ) -> Result<Self> {
        let finest = Family::new(&widest.config, [true; 4]).config(family.widest(), &[])?;
        Ok(Self {
            family,
            stimulus,
            level_dbfs,
            sqnr,
            finest: Arithmetic::new(&finest),
            guard_bits: widest.output.guard,
            floor: noise_ratio(widest_db),
            budget: noise_ratio(target_db) - noise_ratio(widest_db),
            rounding_share: 1.0,
            inputs: HashMap::new(),
            twiddles: HashMap::new(),
            roundings: HashMap::new(),
        })
    }

    pub fn may_meet_target(&mut self, words: Words) -> Result<bool> {
        Ok(self.noise(words)? <= self.budget * TOLERANCE)
    }

    /// Takes in a measurement. Says whether it was so much better than the forecast that narrower
    /// cores have come into question.
    pub fn learn(&mut self, words: Words, measured_db: f64) -> Result<bool> {
        let [others, rounding] = self.excess(words)?;
        let explained = (noise_ratio(measured_db) - self.floor) * TOLERANCE - others;
        let share = (explained / rounding).max(LEAST_ROUNDING_SHARE);
        let is_news = rounding > NEGLIGIBLE * self.budget && share < self.rounding_share;
        if is_news {
            self.rounding_share = share;
        }
        Ok(is_news)
    }

    /// For a core that was measured short of the target: the cores with one bit more in a word that
    /// could make up the difference.
    pub fn remedies(&mut self, words: Words, measured_db: f64) -> Result<Vec<Words>> {
        let mut savings = [0.0; 4];
        for (word, saving) in savings.iter_mut().enumerate() {
            *saving = self.saving(words, word)?;
        }
        // One of the four words must save a quarter of the gap. Half of that allows for the forecast.
        let gap = noise_ratio(measured_db) - self.floor - self.budget;
        let least = (gap / 8.0).min(savings.into_iter().fold(f64::MIN, f64::max));
        let helpful = (0..savings.len()).filter(|&word| savings[word] >= least);
        Ok(helpful.filter_map(|word| self.family.changed(words, word, 1)).collect())
    }

    /// The cores that may meet the target, and that could not with any word narrower.
    pub fn narrowest_candidates(&mut self) -> Result<Vec<Words>> {
        let widest = self.family.widest();
        let mut found = Vec::new();
        // Fraction bits matter most with the narrowest input, so that decides how many to try.
        let Some(narrowest_input) = self.narrowest(widest, INPUT)? else { return Ok(found) };
        for fraction_bits in self.family.values(FRACTION) {
            for words in self.useful(with(widest, FRACTION, fraction_bits), INPUT)? {
                for words in self.useful(words, TWIDDLE)? {
                    found.extend(self.narrowest(words, OUTPUT)?);
                }
            }
            if self.is_wide_enough(with(narrowest_input, FRACTION, fraction_bits), FRACTION)? {
                break;
            }
        }
        let is_narrower = |one: &Words, other: &Words| {
            one != other && one.iter().zip(other).all(|(one, other)| one <= other)
        };
        let is_minimal = |words: &&Words| !found.iter().any(|other| is_narrower(other, words));
        Ok(found.iter().filter(is_minimal).copied().collect())
    }

    /// `words` with one of them as narrow as the target allows, by bisection.
    fn narrowest(&mut self, words: Words, word: usize) -> Result<Option<Words>> {
        let values = self.family.values(word);
        let (mut low, mut high) = (*values.start(), values.end() + 1);
        while low < high {
            let middle = low.midpoint(high);
            if self.may_meet_target(with(words, word, middle))? {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Ok(values.contains(&low).then(|| with(words, word, low)))
    }

    /// `words` with one of them at each value from the narrowest until it is wide enough.
    fn useful(&mut self, words: Words, word: usize) -> Result<Vec<Words>> {
        let mut useful = Vec::from_iter(self.narrowest(words, word)?);
        while let Some(&last) = useful.last()
            && !self.is_wide_enough(last, word)?
        {
            useful.push(with(last, word, last[word] + 1));
        }
        Ok(useful)
    }

    fn is_wide_enough(&mut self, words: Words, word: usize) -> Result<bool> {
        let is_widest = words[word] == self.family.widest()[word];
        Ok(is_widest || self.saving(words, word)? <= NEGLIGIBLE * self.budget)
    }

    /// The most noise that widening one word can remove.
    fn saving(&mut self, words: Words, word: usize) -> Result<f64> {
        Ok(self.noise(words)? - self.noise(with(words, word, self.family.widest()[word]))?)
    }

    fn noise(&mut self, words: Words) -> Result<f64> {
        let [others, rounding] = self.excess(words)?;
        Ok(others + self.rounding_share * rounding)
    }

    /// Above the widest core's: the noise of the input and twiddles, and that of rounding.
    fn excess(&mut self, words: Words) -> Result<[f64; 2]> {
        let (own, widest) = (self.terms(words)?, self.terms(self.family.widest())?);
        Ok([own[0] - widest[0], own[1] - widest[1]])
    }

    fn terms(&mut self, words: Words) -> Result<[f64; 2]> {
        let [width, twiddle_width, fraction_bits, output_width] =
            self.family.resolved(words, self.guard_bits);
        let input = self.input(width)?;
        let (input_noise, signal_power) = match self.sqnr {
            Sqnr::WithInput => (input.error_power, input.signal_power),
            Sqnr::Core => (0.0, input.code_power),
        };
        // A signal of zeros must give a large ratio, but a finite one.
        let signal_power = signal_power.max(1e-100);
        let output_fraction = output_width as i32 - (width + self.guard_bits) as i32;
        let rounding = self.rounding(fraction_bits as i32, output_fraction)?;
        Ok([input_noise / signal_power + self.twiddles(twiddle_width)?, rounding / signal_power])
    }

    fn input(&mut self, width: u32) -> Result<InputNoise> {
        if !self.inputs.contains_key(&width) {
            let config = self.finest_with(INPUT, width)?;
            self.inputs.insert(width, InputNoise::of(&config, self.stimulus, self.level_dbfs)?);
        }
        Ok(self.inputs[&width])
    }

    fn twiddles(&mut self, width: u32) -> Result<f64> {
        if !self.twiddles.contains_key(&width) {
            let arithmetic = Arithmetic::new(&self.finest_with(TWIDDLE, width)?);
            let accuracy = measure(&arithmetic, self.stimulus, self.level_dbfs)?.0;
            self.twiddles.insert(width, noise_ratio(accuracy.sqnr(Sqnr::Core)));
        }
        Ok(self.twiddles[&width])
    }

    /// In input LSBs squared, with so many bits below the input's LSB inside and at the output.
    fn rounding(&mut self, internal: i32, output: i32) -> Result<f64> {
        // Block floating point fills a word's guard bits too. Its LSBs follow the signal, so in
        // input LSBs they depend on the level in dBFS, and not on the input's width.
        let is_block = self.finest.config.has_block_scaling();
        let filled_guard = if is_block { self.finest.internal.guard as i32 } else { 0 };
        let output = output.min(internal + filled_guard + EXACT_OUTPUT_BITS);
        let rms = self.input(self.finest.input.width())?.signal_power.sqrt();
        Ok(*self.roundings.entry((internal, output)).or_insert_with(|| {
            let mut arithmetic = self.finest.clone();
            (arithmetic.internal.fraction, arithmetic.output.fraction) = (internal, output);
            let stages = NoiseBudget::new(&arithmetic, rms).stages;
            stages.iter().map(|stage| stage.products + stage.rounding).sum()
        }))
    }

    fn finest_with(&self, word: usize, bits: u32) -> Result<Config> {
        let family = Family::new(&self.finest.config, [true; 4]);
        family.config(with(family.widest(), word, bits), &[])
    }
}
