//! Many independent measurements: on all cores, in shards, and resumable.
//!
//! A point's result follows from the study and the point's number alone, so it is the same on any
//! number of threads or machines.

mod results;
mod study;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::error::{Error, Result};
use results::Journal;
pub(crate) use study::{Study, stored_core};

/// The points whose number plus 1 is `index` modulo `count`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    index: usize,
    count: usize,
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers: Option<(usize, usize)> = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    match numbers {
        Some((index, count @ 1..)) if index <= count => Ok(Shard { index: index % count, count }),
        _ => Err("expected I/K, with I from 1 to K or from 0 to K - 1"),
    }
}

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Long sweeps")]
pub(crate) struct SweepOptions {
    /// Use this many threads [default: all cores]
    #[arg(long, value_name = "COUNT", alias = "jobs", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Keep each point in this file as it is done, and resume from what it holds
    #[arg(long, value_name = "FILE")]
    pub results: Option<PathBuf>,
    /// Do only part I of K, for --merge; I counts from 0 or from 1
    #[arg(long, value_name = "I/K", value_parser = shard, requires = "results")]
    shard: Option<Shard>,
    /// Take the points from the results files of all shards; give all of the sweep's options or none
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["shard", "results"])]
    pub merge: Vec<PathBuf>,
}

impl SweepOptions {
    /// The study that is being merged, if any.
    pub fn merged_study<S: Study>(&self) -> Result<Option<S>> {
        self.merge.first().map(|path| results::read_study(path)).transpose()
    }

    /// The study that is being merged or resumed, if it can be read. Running reports why if not.
    pub fn stored_study<S: Study>(&self) -> Option<S> {
        let path = self.merge.first().or(self.results.as_ref()).filter(|path| path.is_file())?;
        results::read_study(path).ok()
    }

    /// The outcome of every point, or None if this was one shard of several. `progress` is called
    /// with the number of points done and their total.
    pub fn run<S: Study>(
        &self,
        study: &S,
        measure: impl Fn(usize) -> Result<S::Outcome> + Sync,
        progress: impl FnMut(usize, usize) + Send,
    ) -> Result<Option<Vec<S::Outcome>>> {
        if !self.merge.is_empty() {
            return self.merged(study).map(Some);
        }
        let mut done = BTreeMap::new();
        let journal = self
            .results
            .as_deref()
            .map(|path| Journal::open(path, study, &mut done))
            .transpose()?;
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 0, count: 1 });
        let own = (0..study.count()).filter(|point| (point + 1) % count == index);
        let (total, missing) = (own.clone().count(), own.filter(|point| !done.contains_key(point)));
        let missing: Vec<usize> = missing.collect();

        let shared = Mutex::new((done, journal, progress, total - missing.len()));
        let threads =
            rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into()).build();
        let threads = threads.map_err(|cause| {
            Error::input(format!("cannot start threads: {cause}"), "give fewer --threads")
        })?;
        threads.install(|| {
            missing.into_iter().par_bridge().try_for_each(|point| {
                let outcome = measure(point)?;
                let (done, journal, progress, finished) =
                    &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
                journal.iter_mut().try_for_each(|journal| journal.append(point, &outcome))?;
                done.insert(point, outcome);
                *finished += 1;
                progress(*finished, total);
                Ok::<(), Error>(())
            })
        })?;
        let done = shared.into_inner().unwrap_or_else(PoisonError::into_inner).0;
        Ok((count == 1).then(|| done.into_values().collect()))
    }

    fn merged<S: Study>(&self, study: &S) -> Result<Vec<S::Outcome>> {
        let mut done = BTreeMap::new();
        self.merge.iter().try_for_each(|path| results::read(path, study, &mut done).map(drop))?;
        if done.len() < study.count() {
            return Err(Error::input(
                format!("the files hold {} of the sweep's {} points", done.len(), study.count()),
                "name the file of every shard, and run those again that did not finish",
            ));
        }
        Ok(done.into_values().collect())
    }
}

/// The numbers in a list such as `1,4..8,10..20:5`, whose ranges include both ends.
pub(crate) fn numbers(option: &str, text: &str, most: usize) -> Result<Vec<f64>> {
    let refuse = |fault: String| {
        Error::input(
            format!("--{option} {}: {fault}", text.escape_debug()),
            format!(
                "give up to {most} values, as a list such as 8,12 or a range such as 8..20 or 8..20:2"
            ),
        )
    };
    let number = |text: &str| {
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| refuse(format!("`{}` is not a number", text.escape_debug())))
    };
    let mut values: Vec<f64> = Vec::new();
    for item in text.split(',') {
        let (range, step) =
            item.split_once(':').filter(|_| item.contains("..")).unwrap_or((item, "1"));
        let (first, last) = range.split_once("..").unwrap_or((range, range));
        let (first, last, step) =
            (number(first)?, number(last.trim_start_matches('='))?, number(step)?);
        let count =
            if step > 0.0 { ((last - first) / step + 1e-9).floor().max(-1.0) + 1.0 } else { 0.0 };
        if count == 0.0 || count + values.len() as f64 > most as f64 {
            let kind = if count == 0.0 { "empty" } else { "too large" };
            return Err(refuse(format!("the range is {kind}, with {count} points")));
        }
        // Without rounding, steps of 0.1 would not print as they were meant.
        let stepped = (0..count as usize).map(|steps| first + steps as f64 * step);
        values.extend(stepped.map(|x| if x.abs() < 1e6 { (x * 1e9).round() / 1e9 } else { x }));
    }
    values.sort_by(f64::total_cmp);
    values.dedup();
    Ok(values)
}

/// Refuses a count of frames that would keep one point of a sweep busy for hours.
pub(crate) fn check_frames(
    option: &str,
    frames: u64,
    size: usize,
    most_samples: u64,
) -> Result<()> {
    let most = most_samples / size as u64;
    if frames <= most {
        return Ok(());
    }
    Err(Error::input(
        format!(
            "--{option} {frames} makes {} samples at {size} points, but the limit is \
             {most_samples}",
            frames * size as u64
        ),
        format!("give at most {most} at this size"),
    ))
}

/// The half width of a 95% confidence interval, in standard errors, for a number of frames.
pub(crate) fn confidence_factor(frames: f64) -> f64 {
    // Student's t, within 3% from 4 frames on.
    1.96 + 2.4 / (frames - 2.0).max(0.25)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_include_both_ends() {
        assert_eq!(
            numbers("x", "7,-2..0,0..0.3:0.1", 9).unwrap(),
            [-2.0, -1.0, 0.0, 0.1, 0.2, 0.3, 7.0]
        );
        for (text, fault) in [
            ("5..4", "0 points"),
            ("1..1000", "1000 points"),
            ("1..2:0", "empty"),
            ("1,", "not a number"),
        ] {
            assert!(numbers("x", text, 9).unwrap_err().to_string().contains(fault), "{text}");
        }
    }
}
