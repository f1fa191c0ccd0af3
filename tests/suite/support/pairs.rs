//! A few cores in which every two option values meet, if any valid core has both.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use fwft::{Core, Options};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::cores::{self, Random, seeded};
use super::in_place;

pub static PIPELINED: LazyLock<Covering> = LazyLock::new(|| {
    Table {
        architecture: "pipelined",
        values: cores::VALUES.map(|(key, values)| (key, values.to_vec())).into(),
    }
    .cover()
});

pub static IN_PLACE: LazyLock<Covering> = LazyLock::new(|| {
    let adapt = |(key, values): (&'static str, &[&'static str])| -> Option<Values> {
        let mut values = match key {
            "lanes" | "interface" => return None,
            // These cores take several clocks for each sample, so they are kept smaller.
            "size" => vec!["4", "32", "64"],
            "cyclic-prefix" => vec!["0", "3", "31"],
            _ => values.to_vec(),
        };
        values.dedup();
        Some((key, values))
    };
    let values = cores::VALUES.into_iter().chain(in_place::VALUES).filter_map(adapt).collect();
    Table { architecture: "in-place", values }.cover()
});

pub struct Covering {
    pub cores: Vec<Options>,
    /// The pairs that no core has, like `size=4 lanes=64`, in alphabetical order.
    pub absent: Vec<String>,
}

/// An option, and the values to try.
type Values = (&'static str, Vec<&'static str>);
/// A core, as an index into each option's values.
type Choice = Vec<usize>;
/// An option and one of its values, as indices into a table.
type Setting = (usize, usize);
/// Settings of two options, in the order of the table.
type Pair = [Setting; 2];

/// Random starts of the search for each core. More find fewer cores, up to a point.
const RESTARTS: usize = 40;

fn has(choice: &Choice, pair: Pair) -> bool {
    pair.iter().all(|&(option, value)| choice[option] == value)
}

fn with(mut choice: Choice, settings: &[Setting]) -> Choice {
    settings.iter().for_each(|&(option, value)| choice[option] = value);
    choice
}

/// The option values of one architecture.
struct Table {
    architecture: &'static str,
    values: Vec<Values>,
}

impl Table {
    fn settings(&self) -> impl Iterator<Item = Setting> {
        let options = self.values.iter().enumerate();
        options
            .flat_map(|(option, (_, values))| (0..values.len()).map(move |value| (option, value)))
    }

    fn pairs(&self) -> impl Iterator<Item = Pair> {
        self.settings().flat_map(|one| {
            self.settings().filter(move |other| one.0 < other.0).map(move |other| [one, other])
        })
    }

    fn key_and_value(&self, (option, value): Setting) -> [&str; 2] {
        [self.values[option].0, self.values[option].1[value]]
    }

    fn options(&self, choice: &Choice) -> Options {
        let mut options = Options::new(4);
        options.set("architecture", self.architecture).unwrap();
        for ((key, values), &value) in self.values.iter().zip(choice) {
            options.set(key, values[value]).unwrap();
        }
        options
    }

    fn is_valid(&self, choice: &Choice) -> bool {
        Core::new(&self.options(choice)).is_ok()
    }

    fn random_choice(&self, random: &mut Random) -> Choice {
        self.values.iter().map(|(_, values)| random.random_range(0..values.len())).collect()
    }

    /// A core with 64 lanes takes far longer to compile than any other.
    fn is_slow(&self, pair: Pair) -> bool {
        pair.iter().any(|&setting| self.key_and_value(setting) == ["lanes", "64"])
    }

    /// For each pair that a valid core can have, one such core.
    ///
    /// A pair that random cores miss is set in the core of all first values, with up to two other
    /// options changed to make room for it. The tests list the pairs for which that fails too.
    fn examples(&self, random: &mut Random) -> BTreeMap<Pair, Choice> {
        let choices = (0..300).map(|_| self.random_choice(random));
        let mut valid: Vec<Choice> = choices.filter(|choice| self.is_valid(choice)).collect();
        let mut example = |pair: Pair| {
            if let Some(known) = valid.iter().find(|choice| has(choice, pair)) {
                return Some(known.clone());
            }
            let changes = self.pairs().map(|changes| with(vec![0; self.values.len()], &changes));
            let found =
                changes.map(|choice| with(choice, &pair)).find(|choice| self.is_valid(choice))?;
            valid.push(found.clone());
            Some(found)
        };
        self.pairs().filter_map(|pair| Some((pair, example(pair)?))).collect()
    }

    /// Adds one core at a time, each with as many of the missing pairs as the search can find.
    fn cover(&self) -> Covering {
        let random = &mut seeded(1);
        let examples = self.examples(random);
        let mut missing: Vec<Pair> = examples.keys().copied().collect();
        let mut cores = Vec::new();
        while let Some(&target) = missing.iter().max_by_key(|&&pair| self.is_slow(pair)) {
            let scores = Scores::new(self, &examples, &missing);
            let mut candidates: Vec<_> =
                (0..RESTARTS).map(|_| scores.climb(target, random)).collect();
            candidates.sort_by_cached_key(|choice| -scores.total(choice));
            let best = candidates.into_iter().find(|choice| self.is_valid(choice));
            let core = best.unwrap_or_else(|| examples[&target].clone());
            missing.retain(|&pair| !has(&core, pair));
            cores.push(core);
        }
        let absent = self.pairs().filter(|&pair| !cores.iter().any(|core| has(core, pair)));
        let name = |pair: Pair| pair.map(|setting| self.key_and_value(setting).join("=")).join(" ");
        let mut absent: Vec<String> = absent.map(name).collect();
        absent.sort();
        Covering { cores: cores.iter().map(|core| self.options(core)).collect(), absent }
    }
}

/// What each pair adds to a core's score, indexed by one setting and then the other.
struct Scores<'a> {
    table: &'a Table,
    scores: Vec<i32>,
}

impl<'a> Scores<'a> {
    const MOST_VALUES: usize = 8;
    const SIDE: usize = (cores::VALUES.len() + in_place::VALUES.len()) * Self::MOST_VALUES;

    fn index([one, other]: Pair) -> usize {
        let flat = |(option, value): Setting| option * Self::MOST_VALUES + value;
        flat(one) * Self::SIDE + flat(other)
    }

    fn new(table: &'a Table, examples: &BTreeMap<Pair, Choice>, missing: &[Pair]) -> Self {
        assert!(table.values.iter().all(|(_, values)| values.len() <= Self::MOST_VALUES));
        let mut scores = vec![0; Self::SIDE * Self::SIDE];
        for pair @ [one, other] in table.pairs() {
            // Slow cores cover their own pairs first, and are avoided from then on.
            let score = match (missing.binary_search(&pair).is_ok(), table.is_slow(pair)) {
                _ if !examples.contains_key(&pair) => -1_000_000,
                (true, true) => 1000,
                (true, false) => 1,
                (false, true) => -20,
                (false, false) => 0,
            };
            scores[Self::index([one, other])] = score;
            scores[Self::index([other, one])] = score;
        }
        Self { table, scores }
    }

    /// The score of the pairs that `setting` would form with the rest of `choice`.
    fn of(&self, setting: Setting, choice: &Choice) -> i32 {
        (0..choice.len())
            .map(|option| self.scores[Self::index([setting, (option, choice[option])])])
            .sum()
    }

    fn total(&self, choice: &Choice) -> i32 {
        (0..choice.len()).map(|option| self.of((option, choice[option]), choice)).sum()
    }

    /// From a random core with the pair `fixed`, gives each other option its best value in turn.
    fn climb(&self, fixed: Pair, random: &mut Random) -> Choice {
        let mut choice = with(self.table.random_choice(random), &fixed);
        let mut free: Vec<Setting> = self
            .table
            .settings()
            .filter(|setting| fixed.iter().all(|kept| kept.0 != setting.0))
            .collect();
        for _ in 0..3 {
            free.shuffle(random);
            for &(option, value) in &free {
                if self.of((option, value), &choice) >= self.of((option, choice[option]), &choice) {
                    choice[option] = value;
                }
            }
        }
        choice
    }
}
