//! Measured cores, and the choice among them.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::measure::{Accuracy, Sqnr};
use crate::config::{Config, Transform};
use crate::plan::Cost;
use crate::plan::estimate::Weights;

/// How cores are ranked.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Criteria {
    pub sqnr: Sqnr,
    #[serde(with = "StoredWeights")]
    pub weights: Weights,
}

/// The weights as a results file holds them.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Weights")]
struct StoredWeights {
    lut: f64,
    flip_flop: f64,
    dsp: f64,
    memory_bit: f64,
}

/// What a core computes, and on what signal level. Only cores with the same task are compared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Task {
    pub size: usize,
    pub transform: Transform,
    /// None for a file at its own level.
    pub level_dbfs: Option<f64>,
}

impl Task {
    pub(super) fn new(config: &Config, level_dbfs: Option<f64>) -> Self {
        Self { size: config.size, transform: config.transform, level_dbfs }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Measurement {
    #[serde(flatten)]
    pub accuracy: Accuracy,
    #[serde(flatten)]
    pub cost: Cost,
}

/// A core that was measured at one level.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub config: Config,
    pub task: Task,
    pub accuracy: Accuracy,
    pub cost: Cost,
    /// The SQNR that it is ranked by. Infinite if there is no error.
    pub sqnr_db: f64,
    pub total_cost: f64,
    /// Whether no other point with its task is both as cheap and more accurate.
    pub on_front: bool,
}

impl Point {
    pub(super) fn new(
        config: Config,
        level_dbfs: Option<f64>,
        Measurement { accuracy, cost }: Measurement,
        criteria: Criteria,
    ) -> Self {
        Self {
            task: Task::new(&config, level_dbfs),
            config,
            accuracy,
            cost,
            sqnr_db: accuracy.sqnr(criteria.sqnr),
            total_cost: cost.total(criteria.weights),
            on_front: false,
        }
    }
}

/// Marks the Pareto front of each task.
pub(super) fn mark_fronts(points: &mut [Point]) {
    let mut ranked: Vec<&mut Point> = points.iter_mut().collect();
    ranked.sort_by(|one, other| by_cost(one, other));
    let mut highest = std::collections::HashMap::new();
    for point in ranked {
        let Task { size, transform, level_dbfs } = point.task;
        let key = (size, transform, level_dbfs.map(f64::to_bits));
        let highest = highest.entry(key).or_insert(f64::NEG_INFINITY);
        point.on_front = point.sqnr_db > *highest;
        *highest = highest.max(point.sqnr_db);
    }
}

/// The cheapest point that reaches a target SQNR, or else the most accurate one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Answer<'a> {
    pub point: &'a Point,
    pub meets_target: bool,
}

impl<'a> Answer<'a> {
    pub fn among(points: impl Iterator<Item = &'a Point> + Clone, min_sqnr_db: f64) -> Self {
        let meeting = points.clone().filter(|point| point.sqnr_db >= min_sqnr_db);
        match meeting.min_by(|one, other| by_cost(one, other)) {
            Some(point) => Self { point, meets_target: true },
            None => Self { point: most_accurate(points), meets_target: false },
        }
    }
}

/// Cheapest first, and among equals the most accurate first.
pub(crate) fn by_cost(one: &Point, other: &Point) -> Ordering {
    one.total_cost.total_cmp(&other.total_cost).then(other.sqnr_db.total_cmp(&one.sqnr_db))
}

pub(crate) fn most_accurate<'a>(points: impl Iterator<Item = &'a Point>) -> &'a Point {
    let ranked = |one: &&Point, other: &&Point| {
        one.sqnr_db.total_cmp(&other.sqnr_db).then(by_cost(other, one))
    };
    points.max_by(ranked).expect("each task has at least one point")
}
