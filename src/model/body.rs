//! The model of either body.

use super::body_clock::BodyClock;
use super::engine::EngineModel;
use super::pipeline::PipelineModel;
use crate::plan::{Body, Plan};

#[derive(Clone, Debug)]
pub(super) enum BodyModel {
    Pipeline(Box<PipelineModel>),
    Engine(Box<EngineModel>),
}

impl BodyModel {
    pub fn new(plan: &Plan) -> Self {
        match &plan.body {
            Body::Pipeline(_) => Self::Pipeline(PipelineModel::new(plan).into()),
            Body::Engine(engine) => Self::Engine(EngineModel::new(plan, engine).into()),
        }
    }

    pub fn get(&mut self) -> &mut dyn BodyClock {
        match self {
            Self::Pipeline(pipeline) => &mut **pipeline,
            Self::Engine(engine) => &mut **engine,
        }
    }
}
