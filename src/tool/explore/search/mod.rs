//! The search for the cheapest core that reaches a target SQNR.
//!
//! The forecast lists the narrowest cores that may reach it. They are measured with the bit-true
//! model, cheapest first. One that misses is replaced by those with one bit more in a word that
//! limits it, and the search ends when no candidate is cheaper than a core that passed.

mod forecast;
mod words;

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::measure::measure;
use super::point::{Criteria, Measurement};
use super::signals::Stimulus;
use crate::config::Config;
use crate::error::Result;
use crate::numeric::{Arithmetic, Pass};
use crate::plan::{Cost, Plan, resolve};
use crate::tool::synth::Target;
use forecast::Forecast;
use words::{FRACTION, Family, TWIDDLE, Words};

/// The options that change a core's cost but none of its output bits. Defaults come first, so that
/// they win a tie.
const MULTIPLIER_FORMS: [(&str, [&str; 2]); 2] =
    [("multipliers", ["4", "3"]), ("last-twiddle", ["multipliers", "constants"])];

/// A wider word can be cheaper: it may save a rounding adder, or move a product from logic into a
/// DSP block. So this many of the cheapest candidates are also priced with each word up to
/// `NEAR_BITS` wider. The best core's words, and everyone's fraction bits, go up to `FAR_BITS` wider.
const RUNNERS_UP: usize = 12;
const NEAR_BITS: i32 = 2;
const FAR_BITS: i32 = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Search {
    pub min_sqnr_db: f64,
    #[serde(flatten)]
    pub criteria: Criteria,
    /// The options whose values it chooses.
    pub options: Vec<String>,
}

/// A core that a search measured.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Trial {
    /// The values that the search gave to options.
    pub chosen: BTreeMap<String, String>,
    #[serde(flatten)]
    pub measurement: Measurement,
}

impl Search {
    /// Searches the options that no flag in `given` sets. None if a flag gives a word length as a
    /// list or range, which asks for a sweep of just those values.
    pub fn new(min_sqnr_db: f64, criteria: Criteria, given: &[(&str, &str)]) -> Option<Self> {
        let is_swept = |(option, text): &(&str, &str)| {
            words::OPTIONS.contains(option) && (text.contains(',') || text.contains(".."))
        };
        let all = words::OPTIONS.into_iter().chain(MULTIPLIER_FORMS.map(|(option, _)| option));
        let free = all.filter(|option| given.iter().all(|(fixed, _)| fixed != option));
        let options = free.map(str::to_owned).collect();
        (!given.iter().any(is_swept)).then_some(Self { min_sqnr_db, criteria, options })
    }

    pub fn chooses(&self, option: &str) -> bool {
        self.options.iter().any(|chosen| chosen == option)
    }

    /// The cores that were measured, cheapest first. If the widest misses the target, it is the
    /// only one.
    pub(super) fn run(
        &self,
        core: &Config,
        stimulus: &Stimulus,
        level_dbfs: Option<f64>,
        target: Target,
    ) -> Result<Vec<Trial>> {
        let has_twiddles = Pass::list(core).iter().any(|pass| pass.twiddle.is_some());
        let mut is_free = words::OPTIONS.map(|option| self.chooses(option));
        is_free[TWIDDLE] &= has_twiddles;
        let mut forms = vec![Vec::new()];
        for (option, values) in MULTIPLIER_FORMS {
            if has_twiddles && self.chooses(option) {
                let extended =
                    |form: Form| values.map(|value| [&form[..], &[(option, value)]].concat());
                forms = forms.into_iter().flat_map(extended).collect();
            }
        }
        let family = Family::new(core, is_free);
        let candidates = Candidates {
            search: self,
            family: &family,
            forms,
            target,
            signal: (stimulus, level_dbfs),
            priced: BTreeMap::new(),
            measured: BTreeMap::new(),
        };
        candidates.search()
    }
}

/// A value for each multiplier option that is searched.
type Form = Vec<(&'static str, &'static str)>;

/// The cost of some word lengths in their cheapest multiplier form.
struct Price {
    form: usize,
    cost: Cost,
    /// Infinite if no core with these words keeps up with `--clocks-per-sample`.
    total: f64,
}

struct Candidates<'a> {
    search: &'a Search,
    family: &'a Family<'a>,
    forms: Vec<Form>,
    target: Target,
    signal: (&'a Stimulus, Option<f64>),
    priced: BTreeMap<Words, Price>,
    measured: BTreeMap<Words, Measurement>,
}

impl Candidates<'_> {
    fn search(mut self) -> Result<Vec<Trial>> {
        let Search { min_sqnr_db, criteria, .. } = *self.search;
        let (family, widest) = (self.family, self.family.widest());
        let widest_db = self.measure(widest)?;
        if widest_db < min_sqnr_db {
            return self.trials();
        }
        let arithmetic = Arithmetic::new(&family.config(widest, &[])?);
        let decibels = [widest_db, min_sqnr_db];
        let mut forecast =
            Forecast::new(family, self.signal, criteria.sqnr, &arithmetic, decibels)?;
        self.price(forecast.narrowest_candidates()?)?;

        let mut best = widest;
        while let Some(words) = self.next(best, &mut forecast)? {
            let sqnr_db = self.measure(words)?;
            if sqnr_db < min_sqnr_db {
                self.price(forecast.remedies(words, sqnr_db)?)?;
            } else if self.rank(words) < self.rank(best) {
                best = words;
            }
            if forecast.learn(words, sqnr_db)? {
                self.price(forecast.narrowest_candidates()?)?;
            }
        }
        // It only showed that the target can be met, and would dwarf the others in every plot.
        if best != widest {
            self.measured.remove(&widest);
        }
        self.trials()
    }

    /// The next core to measure, if any could still beat `best`.
    fn next(&mut self, best: Words, forecast: &mut Forecast) -> Result<Option<Words>> {
        let family = self.family;
        let wider = |words: Words, most: i32| {
            let fractions =
                (1..=FAR_BITS).filter_map(move |step| family.changed(words, FRACTION, step));
            (1..=most).flat_map(move |step| family.neighbours(words, step)).chain(fractions)
        };
        loop {
            let mut plausible = Vec::new();
            for words in self.by_cost(self.priced.keys()) {
                if forecast.may_meet_target(words)? {
                    plausible.push(words);
                }
            }
            let is_open = |words: &&Words| {
                !self.measured.contains_key(*words) && self.rank(**words) < self.rank(best)
            };
            if let Some(&words) = plausible.iter().find(is_open) {
                return Ok(Some(words));
            }
            plausible.retain(|words| !self.has_missed(words));
            let near = plausible.iter().take(RUNNERS_UP).flat_map(|&words| wider(words, NEAR_BITS));
            if self.price(near.chain(wider(best, FAR_BITS)))? == 0 {
                break;
            }
        }
        // Whatever the forecast says, only a measurement shows that no word can lose a bit.
        Ok(family.neighbours(best, -1).find(|words| !self.measured.contains_key(words)))
    }

    fn has_missed(&self, words: &Words) -> bool {
        let Search { min_sqnr_db, criteria, .. } = *self.search;
        self.measured.get(words).is_some_and(|core| core.accuracy.sqnr(criteria.sqnr) < min_sqnr_db)
    }

    /// Lower is better: the cost, and among equals the fewest bits.
    fn rank(&self, words: Words) -> (f64, u32) {
        (self.priced[&words].total, words.iter().sum())
    }

    fn by_cost<'w>(&self, cores: impl Iterator<Item = &'w Words>) -> Vec<Words> {
        let mut ranked: Vec<_> = cores.map(|&words| (self.rank(words), words)).collect();
        ranked.sort_by(|(one, _), (other, _)| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
        ranked.into_iter().map(|(_, words)| words).collect()
    }

    /// Adds cores to the candidates. Says how many were new.
    fn price(&mut self, cores: impl IntoIterator<Item = Words>) -> Result<usize> {
        let new: BTreeSet<Words> =
            cores.into_iter().filter(|words| !self.priced.contains_key(words)).collect();
        let prices = new.par_iter().map(|&words| Ok((words, self.cheapest_form(words)?)));
        let prices = prices.collect::<Result<Vec<_>>>()?;
        self.priced.extend(prices);
        Ok(new.len())
    }

    fn cheapest_form(&self, words: Words) -> Result<Price> {
        let price = |(form, settings): (usize, &Form)| {
            let given = self.family.config(words, settings)?;
            let picked = resolve(&given).ok();
            let plan = Plan::new(picked.as_ref().unwrap_or(&given));
            let cost = Cost::estimate(&plan, self.target.costed_as());
            let total = picked.map_or(f64::INFINITY, |_| cost.total(self.search.criteria.weights));
            Ok(Price { form, cost, total })
        };
        let prices = self.forms.iter().enumerate().map(price).collect::<Result<Vec<_>>>()?;
        let cheapest = prices.into_iter().min_by(|one, other| one.total.total_cmp(&other.total));
        Ok(cheapest.expect("there is always one form"))
    }

    /// Runs the bit-true model, and gives the SQNR that the target is held against.
    fn measure(&mut self, words: Words) -> Result<f64> {
        self.price([words])?;
        let arithmetic = Arithmetic::new(&self.family.config(words, &[])?);
        let accuracy = measure(&arithmetic, self.signal.0, self.signal.1)?.0;
        self.measured.insert(words, Measurement { accuracy, cost: self.priced[&words].cost });
        Ok(accuracy.sqnr(self.search.criteria.sqnr))
    }

    /// The measured cores that keep up. If none does, the error says what the widest needs.
    fn trials(&self) -> Result<Vec<Trial>> {
        let trial = |words: Words| {
            let form = &self.forms[self.priced[&words].form];
            let form = form.iter().map(|&(option, value)| (option, value.to_owned()));
            let settings = self.family.settings(words).chain(form);
            Trial {
                chosen: settings.map(|(option, value)| (option.to_owned(), value)).collect(),
                measurement: self.measured[&words].clone(),
            }
        };
        let keeping_up = self.measured.keys().filter(|words| self.priced[*words].total.is_finite());
        let trials: Vec<Trial> = self.by_cost(keeping_up).into_iter().map(trial).collect();
        if trials.is_empty() {
            resolve(&*self.family.config(self.family.widest(), &[])?)?;
        }
        Ok(trials)
    }
}
