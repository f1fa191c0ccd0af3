//! `--clocks-per-sample`: the cheapest core that keeps up with a sample rate.

use super::core::{Plan, Schedule};
use super::estimate::{Cost, Weights};
use super::steady_rate::rounded_up;
use super::throughput::Throughput;
use crate::config::{Architecture, Butterfly, Config, FrameSettings, Options};
use crate::error::{Error, Result};

/// Checks the options. If they give a rate, it also settles the architecture, butterfly, buffers
/// and lanes that they leave open, so that the config means the same core in every later release.
///
/// A run-time core is picked for frames of its largest size. Few keep up with every order of
/// settings at a useful rate, and its [`SteadyRate`](super::SteadyRate) says whether this one does.
pub(crate) fn resolve(options: &Options) -> Result<Config> {
    let given = Config::new(options)?;
    if options.clocks_per_sample.is_none() {
        return Ok(given);
    }
    Ok(resolve_for(&given, None)?.config().clone())
}

/// The plan of that core. With `frames`, it must keep up with those, used round and round.
pub(crate) fn resolve_for(given: &Config, frames: Option<&[FrameSettings]>) -> Result<Plan> {
    let Some(frames) = frames else {
        let pick = |clocks| cheapest(given, clocks, "", Plan::clocks_per_sample_at_full_size);
        return given.clocks_per_sample.map_or_else(|| Ok(Plan::new(given)), pick);
    };
    let schedule = Schedule { frames: frames.to_vec(), clocks_per_sample: given.clocks_per_sample };
    let mut plan = match given.clocks_per_sample {
        None => Plan::new(given),
        Some(clocks) => cheapest(given, clocks, " on that schedule", |plan| {
            Throughput::in_turn(plan, frames).least_clocks_per_sample()
        })?,
    };
    // A config has no schedule. It must still open, so it keeps no rate that only this one meets.
    if given.clocks_per_sample.is_some_and(|clocks| clocks < plan.clocks_per_sample_at_full_size())
    {
        let options = Options { clocks_per_sample: None, ..plan.config().options() };
        plan = Plan::new(&Config::new(&options)?);
    }
    Ok(Plan { schedule: Some(schedule), ..plan })
}

/// The cheapest core that `needs` no more than `clocks` per sample.
fn cheapest(
    given: &Config,
    clocks: f64,
    condition: &str,
    needs: impl Fn(&Plan) -> f64,
) -> Result<Plan> {
    let weights = Weights::default();
    let plans: Vec<Plan> = candidates(given).iter().map(Plan::new).collect();
    let fpga = given.device.fpga_or_default();
    let cost = |plan: &&Plan| Cost::estimate(plan, fpga).total(weights);
    let rates: Vec<(&Plan, f64)> = plans.iter().map(|plan| (plan, needs(plan))).collect();
    let keeping_up = rates.iter().filter(|(_, least)| *least <= clocks).map(|(plan, _)| *plan);
    if let Some(cheapest) = keeping_up.min_by(|one, other| cost(one).total_cmp(&cost(other))) {
        return Ok(cheapest.clone());
    }
    let fastest = rates.iter().min_by(|one, other| one.1.total_cmp(&other.1));
    let (fastest, least) = fastest.expect("the options themselves are a candidate");
    Err(Error::input(
        format!(
            "no core with these options keeps up with {clocks} clocks per sample{condition}: the \
             fastest, {}, needs {}",
            fastest.architecture_flags(),
            rounded_up(*least)
        ),
        "allow more --clocks-per-sample, or leave --architecture, --butterfly, --buffers and --lanes \
         open; --run-time and --scaling block need an in-place core, and a prefix limits the lanes",
    ))
}

/// Every in-place core that the options allow, and the pipelined one with the fewest lanes that
/// keep up, or else with the most that it can have.
fn candidates(given: &Config) -> Vec<Config> {
    let mut candidates = Vec::new();
    if given.architecture != Some(Architecture::Pipelined) {
        for butterfly in
            given.butterfly.map_or(vec![Butterfly::Serial, Butterfly::Parallel], |one| vec![one])
        {
            for buffers in given.buffers.map_or(1..=2, |one| one..=one) {
                let mut options = given.options();
                (options.architecture, options.butterfly, options.buffers) =
                    (Some(Architecture::InPlace), Some(butterfly), Some(buffers));
                candidates.extend(Config::new(&options));
            }
        }
    }
    if !given.is_in_place() {
        let mut options = given.options();
        options.architecture = Some(Architecture::Pipelined);
        let mut fastest = Config::new(&options).ok();
        // One lane is the default, and so counts as left open.
        while given.lanes == 1 && given.clocks_per_sample < Some(1.0 / options.lanes as f64) {
            options.lanes *= 2;
            let Ok(wider) = Config::new(&options) else { break };
            fastest = Some(wider);
        }
        candidates.extend(fastest);
    }
    candidates
}
