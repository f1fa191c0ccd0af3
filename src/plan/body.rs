//! The part of a core that computes the transform.

use super::body_plan::BodyPlan;
use super::in_place::Engine;
use super::pipelined::Pipeline;

#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// A row of stages, one for each pass.
    Pipeline(Pipeline),
    /// One stage, which goes over a RAM once for each pass.
    Engine(Box<Engine>),
}

impl Body {
    pub(super) fn plan(&self) -> &dyn BodyPlan {
        match self {
            Self::Pipeline(pipeline) => pipeline,
            Self::Engine(engine) => &**engine,
        }
    }
}
