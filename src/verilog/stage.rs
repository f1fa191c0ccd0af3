//! A stage as a list of instances, for the templates.

use super::library::Uses;
use crate::hdl::Instance;
use crate::numeric::Format;
use crate::plan::{NamedStep, Plan, Stage};

/// The prefix of the signals that feed the first stage of a core, or the first step of a stage.
const INPUT: &str = "in";

pub(super) struct StageModule {
    pub name: String,
    /// The stage whose output it takes.
    pub feeder: String,
    pub summary: String,
    pub input: Format,
    pub output: Format,
    pub latency: usize,
    pub side_bits: u32,
    pub in_bits: usize,
    pub out_bits: usize,
    /// The bits of its twiddles' angles, if it is given those.
    pub angle_port: Option<usize>,
    pub steps: Vec<StepInstance>,
}

pub(super) struct StepInstance {
    pub name: String,
    /// The step whose output it takes.
    pub feeder: String,
    pub instance: Instance,
    /// The bits of one beat's twiddles, if it takes any.
    pub twiddle_bits: Option<usize>,
    pub out_bits: usize,
}

impl StageModule {
    /// Those of [`Plan::stages`].
    pub fn list(plan: &Plan) -> Vec<Self> {
        let mut feeder = INPUT;
        let mut modules = Vec::new();
        for stage in plan.stages() {
            modules.push(Self::new(stage, feeder));
            // The engine's butterfly is inside it.
            feeder = if plan.config().is_in_place() { "engine" } else { &stage.name };
        }
        modules
    }

    fn new(stage: &Stage, feeder: &str) -> Self {
        let feeders = [INPUT].into_iter().chain(stage.steps.iter().map(|step| step.name.as_str()));
        let steps: Vec<_> = stage.steps.iter().zip(feeders).map(StepInstance::new).collect();
        Self {
            name: stage.name.clone(),
            feeder: feeder.to_owned(),
            summary: stage.summary.clone(),
            input: stage.input,
            output: stage.output,
            latency: stage.latency(),
            side_bits: stage.sideband.bits(),
            in_bits: stage.steps[0].step.bus().in_bits() as usize,
            out_bits: steps[steps.len() - 1].out_bits,
            angle_port: stage.multiplication().and_then(|step| step.twiddles.angle_port_bits()),
            steps,
        }
    }

    pub fn is_clocked(&self) -> bool {
        self.steps.iter().any(|step| step.instance.clocked)
    }

    pub fn uses(&self) -> Uses {
        let instances = self.steps.iter().map(|step| &step.instance);
        instances.fold(Uses::default(), |uses, instance| uses.and(Uses::of(instance)))
    }
}

impl StepInstance {
    fn new((NamedStep { name, step }, feeder): (&NamedStep, &str)) -> Self {
        Self {
            name: name.clone(),
            feeder: feeder.to_owned(),
            instance: step.instance(),
            twiddle_bits: step.multiplication().map(|step| step.twiddles.bits()),
            out_bits: step.bus().out_bits() as usize,
        }
    }
}
