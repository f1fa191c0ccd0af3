//! What computes the transform for `run`.

use num_complex::Complex64;

use super::sink::Sink;
use crate::config::FrameSettings;
use crate::error::Result;
use crate::float::reference::FloatModel;
use crate::model::{BitTrueModel, BySettings};
use crate::numeric::{Arithmetic, Sample};
use crate::plan::Plan;
use crate::tool::cli::core_args::CoreArguments;
use crate::tool::cosim::{Bench, Settings, SimulatorKind};
use crate::tool::signal::to_float;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum EngineKind {
    /// The bit-true model
    #[default]
    Fixed,
    /// The exact transform of the quantised input, in floating point
    Float,
    /// The Verilog, in a simulator
    Rtl,
}

pub(super) enum Runner {
    Fixed(Box<BySettings<BitTrueModel>>, Vec<Sample>),
    Float(Box<BySettings<FloatModel>>, Vec<Complex64>),
    Rtl(Box<Bench>),
}

impl Runner {
    pub fn new(
        kind: EngineKind,
        simulator: SimulatorKind,
        core: &CoreArguments,
        plan: &Plan,
    ) -> Result<Self> {
        let arithmetic = &plan.arithmetic;
        Ok(match kind {
            EngineKind::Fixed => {
                Self::Fixed(BySettings::new(arithmetic, BitTrueModel::new).into(), Vec::new())
            }
            EngineKind::Float => {
                let model = |frame: &Arithmetic| FloatModel::new(&frame.config, frame.gain());
                Self::Float(BySettings::new(arithmetic, model).into(), Vec::new())
            }
            EngineKind::Rtl => {
                let settings = Settings { simulator, ..Settings::default() };
                Self::Rtl(Bench::start(plan, &core.sources(plan)?, &settings)?.into())
            }
        })
    }

    pub fn transform(
        &mut self,
        frame: &[Sample],
        settings: FrameSettings,
        sink: &mut Sink,
    ) -> Result<()> {
        match self {
            Self::Fixed(models, output) => {
                let model = models.get(settings);
                output.resize(settings.output_frame(), Sample::ZERO);
                let overflowed = model.transform(frame, output)?;
                sink.take_codes(output, model.exponent(), overflowed)
            }
            Self::Float(models, output) => {
                let input: Vec<_> = frame.iter().copied().map(to_float).collect();
                output.resize(settings.output_frame(), Complex64::ZERO);
                models.get(settings).transform(&input, output)?;
                sink.take_exact(output)
            }
            Self::Rtl(bench) => {
                bench.send(frame, settings, None)?;
                pass_on(bench, sink)
            }
        }
    }

    pub fn finish(self, sink: &mut Sink) -> Result<()> {
        let Self::Rtl(mut bench) = self else { return Ok(()) };
        bench.drain()?;
        bench.settle()?;
        pass_on(&mut bench, sink)?;
        bench.finish().map(drop)
    }
}

/// Gives the sink every frame that has come out of the simulator.
fn pass_on(bench: &mut Bench, sink: &mut Sink) -> Result<()> {
    std::iter::from_fn(|| bench.receive()).try_for_each(|frame| {
        sink.take_codes(&frame.samples, frame.exponent, frame.overflow == Some(true))
    })
}
