//! Word length against error and cost: a sweep over given values, or a search for the cheapest core.

mod exploration;
mod figures;
mod measure;
mod point;
mod search;
mod signals;
mod space;

pub(crate) use exploration::Exploration;
pub(crate) use figures::figures;
pub(crate) use measure::Sqnr;
pub(crate) use point::{Answer, Criteria, Point, Task, by_cost, most_accurate};
pub(crate) use search::Search;
pub(crate) use signals::{Signal, Stimulus};
pub(crate) use space::Space;
