//! One run of `explore`, as jobs that can be sharded and resumed.

use serde::{Deserialize, Serialize};

use super::measure::measure;
use super::point::{Criteria, Measurement, Point, Task, mark_fronts};
use super::search::{Search, Trial};
use super::signals::Stimulus;
use super::space::Space;
use crate::error::{Error, Result};
use crate::plan::{Cost, Plan, resolve};
use crate::tool::sweep::Study;
use crate::tool::synth::Target;

/// Everything that decides the outcome of each job. There is a job for each point of the space.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Exploration {
    #[serde(flatten)]
    pub space: Space,
    #[serde(flatten)]
    pub stimulus: Stimulus,
    pub target: Target,
    /// If present, each job searches for word lengths. Otherwise it measures its core as it is.
    #[serde(default)]
    pub search: Option<Search>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Outcome {
    Measured(Measurement),
    /// Every core that a search measured.
    Searched(Vec<Trial>),
}

impl Study for Exploration {
    const COMMAND: &str = "explore";
    type Outcome = Outcome;

    fn count(&self) -> usize {
        self.space.count()
    }

    fn format_version(&self) -> u32 {
        if self.search.is_some() { 2 } else { 1 }
    }
}

impl Exploration {
    pub fn job(&self, number: usize) -> Result<Outcome> {
        let (config, level) = self.space.point(number)?;
        let picked = resolve(&config)?;
        if let Some(search) = &self.search {
            return search.run(&config, &self.stimulus, level, self.target).map(Outcome::Searched);
        }
        let plan = Plan::new(&picked);
        let accuracy = measure(&plan.arithmetic, &self.stimulus, level)?.0;
        Ok(Outcome::Measured(Measurement {
            accuracy,
            cost: Cost::estimate(&plan, self.target.costed_as()),
        }))
    }

    /// Each size, transform and level, in the order of the space.
    pub fn tasks(&self) -> Result<Vec<Task>> {
        let mut tasks = Vec::new();
        for point in self.space.points()? {
            let (config, level) = point?;
            let task = Task::new(&config, level);
            if !tasks.contains(&task) {
                tasks.push(task);
            }
        }
        Ok(tasks)
    }

    /// The options whose values differ between points.
    pub fn varied_options(&self) -> impl Iterator<Item = &str> {
        let swept = self.space.axes.iter().map(|axis| &axis.option);
        swept.chain(self.search.iter().flat_map(|search| &search.options)).map(String::as_str)
    }

    /// The measured points in the order of the space, with the Pareto fronts marked.
    pub fn points(&self, outcomes: Vec<Outcome>, criteria: Criteria) -> Result<Vec<Point>> {
        let mut points = Vec::new();
        for (point, outcome) in self.space.points()?.zip(outcomes) {
            let (config, level) = point?;
            match outcome {
                Outcome::Measured(measurement) => {
                    points.push(Point::new(resolve(&config)?, level, measurement, criteria));
                }
                Outcome::Searched(trials) if trials.is_empty() => {
                    let fault = "a results file is damaged: it has a search with no core in it";
                    return Err(Error::input(fault, "remove that line, and run the search again"));
                }
                Outcome::Searched(trials) => {
                    for Trial { chosen, measurement } in trials {
                        let mut options = config.options();
                        chosen.iter().try_for_each(|(option, value)| options.set(option, value))?;
                        points.push(Point::new(resolve(&options)?, level, measurement, criteria));
                    }
                }
            }
        }
        mark_fronts(&mut points);
        Ok(points)
    }
}
