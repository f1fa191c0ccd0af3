//! The four word lengths that a search varies.

use std::ops::RangeInclusive;

use crate::config::Config;
use crate::error::Result;

/// The bits of each word, indexed by the constants below.
pub(super) type Words = [u32; 4];

pub(super) const INPUT: usize = 0;
pub(super) const TWIDDLE: usize = 1;
pub(super) const FRACTION: usize = 2;
pub(super) const OUTPUT: usize = 3;

pub(super) const OPTIONS: [&str; 4] = ["width", "twiddle-width", "fraction-bits", "output-width"];
const LIMITS: [RangeInclusive<u32>; 4] = [4..=32, 4..=34, 0..=8, 4..=64];

/// `words` with one of them changed.
pub(super) fn with(mut words: Words, word: usize, bits: u32) -> Words {
    words[word] = bits;
    words
}

/// The cores that differ from one core in some of their word lengths.
pub(super) struct Family<'a> {
    core: &'a Config,
    /// Which words vary. The others stay as the core has them, which may be `auto`, and their
    /// entry in a `Words` is always the upper limit and is not used.
    pub is_free: [bool; 4],
}

impl<'a> Family<'a> {
    pub fn new(core: &'a Config, is_free: [bool; 4]) -> Self {
        Self { core, is_free }
    }

    pub fn widest(&self) -> Words {
        LIMITS.map(|limits| *limits.end())
    }

    /// The values that a word can take, from the narrowest.
    pub fn values(&self, word: usize) -> RangeInclusive<u32> {
        let limits = &LIMITS[word];
        if self.is_free[word] { limits.clone() } else { *limits.end()..=*limits.end() }
    }

    /// `words` with one of them `step` bits wider, or narrower if that is negative, if it can be.
    pub fn changed(&self, words: Words, word: usize, step: i32) -> Option<Words> {
        let bits = words[word].checked_add_signed(step)?;
        self.values(word).contains(&bits).then(|| with(words, word, bits))
    }

    /// The same for each word in turn.
    pub fn neighbours(&self, words: Words, step: i32) -> impl Iterator<Item = Words> {
        (0..words.len()).filter_map(move |word| self.changed(words, word, step))
    }

    /// The options that vary, with their values.
    pub fn settings(&self, words: Words) -> impl Iterator<Item = (&'static str, String)> {
        let free = (0..words.len()).filter(|&word| self.is_free[word]);
        free.map(move |word| (OPTIONS[word], words[word].to_string()))
    }

    /// The core with these words, and with some further options changed.
    pub fn config(&self, words: Words, others: &[(&str, &str)]) -> Result<Config> {
        let mut options = self.core.options();
        self.settings(words).try_for_each(|(option, bits)| options.set(option, &bits))?;
        others.iter().try_for_each(|(option, value)| options.set(option, value))?;
        Config::new(&options)
    }

    /// The bits that each word really has, where `auto` stands for a width.
    pub fn resolved(&self, words: Words, guard_bits: u32) -> Words {
        let pick = |word: usize, fixed: u32| if self.is_free[word] { words[word] } else { fixed };
        let width = pick(INPUT, self.core.width);
        [
            width,
            pick(TWIDDLE, self.core.twiddle_width.unwrap_or(width + 2)),
            pick(FRACTION, self.core.fraction_bits),
            pick(OUTPUT, self.core.output_width.unwrap_or(width + guard_bits)),
        ]
    }
}
