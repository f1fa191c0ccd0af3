//! The source on `s_axis_config`: which words it offers, and when.
//!
//! A word applies to every frame that starts after it is taken. So the word for a frame can go at
//! any moment from the clock that takes the previous frame's first beat, and all of those are tried.

use std::collections::{BTreeSet, VecDeque};

use rand::RngExt;

use crate::config::{Config, FrameSettings};
use crate::numeric::signal::Source;

/// The probability that a frame gets a settings word although its settings have not changed.
const REPEATED: f64 = 0.5;
/// The probability of each further illegal word before it, which the core must refuse.
const REFUSED: f64 = 0.3;
/// How many random tries to find a word that the core must refuse. Some cores have none.
const DRAWS: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Word {
    bits: u64,
    is_obeyed: bool,
    /// The clocks to wait before offering it. Only those on which it could be offered count.
    wait: usize,
}

pub(super) struct Words {
    config: Config,
    source: Source,
    /// The settings that will hold once all words below have been taken.
    latest: FrameSettings,
    /// The words for the frame that starts next, and for the one after.
    for_next: VecDeque<Word>,
    for_following: VecDeque<Word>,
    /// A word has been obeyed, and no frame has started with it yet.
    is_pending: bool,
}

impl Words {
    pub fn new(config: &Config, seed: u64) -> Self {
        Self {
            config: config.clone(),
            source: Source::new(seed),
            latest: config.settings(),
            for_next: VecDeque::new(),
            for_following: VecDeque::new(),
            is_pending: false,
        }
    }

    pub fn reset(&mut self) {
        *self = Self::new(&self.config, self.source.random.random());
    }

    /// Gives the next frame these settings, with a word at once if it needs one.
    pub fn set_next(&mut self, settings: FrameSettings) {
        if std::mem::replace(&mut self.latest, settings) != settings {
            let bits = self.config.run_time.encode(settings);
            self.for_next.push_back(Word { bits, is_obeyed: true, wait: 0 });
        }
    }

    /// Gives the frame after the next these settings, at a random moment of the next `clocks` or
    /// so, and sometimes after words that the core must refuse.
    pub fn set_following(&mut self, settings: FrameSettings, clocks: usize) {
        let mut words = Vec::new();
        while self.source.random.random_bool(REFUSED) {
            words.extend(self.refused(settings).map(|bits| (bits, false)));
        }
        let changes = std::mem::replace(&mut self.latest, settings) != settings;
        if changes || self.source.random.random_bool(REPEATED) {
            words.push((self.config.run_time.encode(settings), true));
        }
        let fields = self.config.run_time.layout().fields().collect::<Vec<_>>();
        let padding = fields.iter().fold(u64::MAX, |padding, field| padding & !field.mask());
        let random = &mut self.source.random;
        for (bits, is_obeyed) in words {
            // The clocks near a frame's start and end matter most.
            let wait = match random.random_range(0..4) {
                0 => 0,
                1 => random.random_range(0..4),
                2 => (clocks + random.random_range(0..8)).saturating_sub(4),
                _ => random.random_range(0..2 * clocks),
            };
            let bits = bits | random.random::<u64>() & padding;
            self.for_following.push_back(Word { bits, is_obeyed, wait });
        }
    }

    /// Before the next frame, offers every illegal word that is one bit away from a legal one, and
    /// every illegal value of each short field. A check that leaves out any bit takes one of them.
    pub fn offer_refused(&mut self) {
        const LONGEST_SHORT_FIELD: u32 = 5;
        let (config, run_time) = (&self.config, self.config.run_time);
        let mut words = BTreeSet::new();
        for kind in config.frame_kinds() {
            let longest = FrameSettings { prefix: kind.size - 1, ..kind };
            for legal in [kind, longest].map(|settings| run_time.encode(settings)) {
                for field in run_time.layout().fields() {
                    words.extend((field.lsb..field.end()).map(|bit| legal ^ 1 << bit));
                    let values = 0..1 << field.width.min(LONGEST_SHORT_FIELD);
                    words.extend(values.map(|value| legal & !field.mask() | value << field.lsb));
                }
            }
        }
        words.retain(|&word| config.settings_of_word(word).is_none());
        self.for_next.extend(words.into_iter().map(|bits| Word {
            bits,
            is_obeyed: false,
            wait: 0,
        }));
    }

    /// The word for `settings` with one field changed, often to just beyond its range.
    fn refused(&mut self, settings: FrameSettings) -> Option<u64> {
        let (config, random) = (&self.config, &mut self.source.random);
        let fields = config.run_time.layout().fields().collect::<Vec<_>>();
        let draw = |_| {
            let field = fields[random.random_range(0..fields.len())];
            let edges = [
                2,
                3,
                config.size_bits() as usize + 1,
                settings.size,
                random.random_range(0..1 << 16),
            ];
            let value = edges[random.random_range(0..edges.len())] as u64;
            config.run_time.encode(settings) & !field.mask() | value << field.lsb & field.mask()
        };
        (0..DRAWS).map(draw).find(|&word| config.settings_of_word(word).is_none())
    }

    /// Whether the next frame's first beat must not be offered yet, as it could overtake its word.
    /// It can be offered with that word while the core is not ready for data.
    pub fn holds_back(&self, data_is_ready: bool, port_is_ready: bool) -> bool {
        let goes_now = |word: &Word| word.wait == 0 && word.is_obeyed && port_is_ready;
        self.for_next.front().is_some_and(|word| data_is_ready || !goes_now(word))
    }

    /// One clock. Gives the word on offer, if any.
    pub fn clock(&mut self, port_is_ready: bool, frame_starts: bool) -> Option<u64> {
        if frame_starts {
            self.for_next = std::mem::take(&mut self.for_following);
        }
        // While a word is pending the port is not ready, so the following one can wait on it.
        let is_early = self.for_next.is_empty() && self.is_pending && !frame_starts;
        self.is_pending &= !frame_starts;
        let queue = if is_early { &mut self.for_following } else { &mut self.for_next };
        let word = queue.front_mut()?;
        if word.wait > 0 {
            word.wait -= usize::from(!is_early);
            return None;
        }
        let Word { bits, is_obeyed, .. } = *word;
        if port_is_ready {
            queue.pop_front();
            self.is_pending |= is_obeyed;
        }
        Some(bits)
    }
}
