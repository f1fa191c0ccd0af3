//! The facts about a core, as `info --json` prints them and `NAME.json` holds them.

use serde::Serialize;

use super::outline::{Outline, Port};
use super::statement::Statement;
use super::timing::SettingsTiming;
use crate::config::{Architecture, Butterfly, Device, Interface, Order, Scaling, Transform};
use crate::fields::FieldLayout;
use crate::float::reference::OperationCounts;
use crate::numeric::NoiseBudget;
use crate::numeric::signal::{DEFAULT_LEVEL_DBFS, rms_at};
use crate::plan::{Plan, Stage, SteadyRate, tuser};

const FORMAT_VERSION: u32 = 1;

#[derive(Debug, Serialize)]
pub(crate) struct Manifest {
    pub format_version: u32,
    pub fwft_version: &'static str,
    pub top: String,
    pub transform: Transform,
    pub inverse: bool,
    pub size: usize,
    pub lanes: usize,
    pub architecture: Architecture,
    /// These two are null for a pipelined core.
    pub butterfly: Option<Butterfly>,
    pub buffers: Option<usize>,
    pub scaling: Scaling,
    pub device: Device,
    pub interface: Interface,
    pub order: Order,
    pub order_bits: Vec<u32>,
    pub cyclic_prefix: usize,
    pub input_beats: usize,
    pub output_beats: usize,
    pub input_width: u32,
    pub output_width: u32,
    pub twiddle_width: u32,
    pub guard_bits: u32,
    pub fraction_bits: u32,
    pub input_format: String,
    pub output_format: String,
    pub gain: f64,
    /// For the settings after reset.
    #[serde(flatten)]
    pub statement: Statement,
    pub can_overflow: bool,
    pub latency: usize,
    /// The clocks from one frame to the next, with input always on offer and output always taken.
    pub frame_clocks: usize,
    pub steady_rate: SteadyRate,
    /// Empty unless the core has run-time settings.
    pub settings_timing: Vec<SettingsTiming>,
    /// Those of the top module, in its order.
    pub ports: Vec<Port>,
    /// The fields of `s_axis_config_tdata` and of `m_axis_tuser`, by name.
    pub config_fields: FieldLayout,
    pub tuser_fields: FieldLayout,
    pub real_multipliers: usize,
    /// What those take on a named device. Null for a `generic` one.
    pub dsp_blocks: Option<u64>,
    pub storage_words: usize,
    pub storage_bits: usize,
    pub twiddle_rom_words: usize,
    pub stages: Vec<StageFacts>,
    pub noise: Noise,
    /// Of each forward transform of this size, in software.
    pub operations: OperationCounts,
    pub options: serde_json::Map<String, serde_json::Value>,
}

#[derive(Debug, Serialize)]
pub(crate) struct StageFacts {
    pub name: String,
    pub format: String,
    pub width: u32,
    pub peak_gain: f64,
    pub can_overflow: bool,
    pub latency: usize,
    pub storage_words: usize,
    pub real_multipliers: usize,
    /// The widths of the widest multiplier's two operands.
    pub product_widths: Option<(u32, u32)>,
    /// The low bits of the first operand that are multiplied in logic.
    pub bits_in_logic: u32,
    /// The pieces, each for one DSP block, that the rest is cut into. It is 1 where synthesis cuts
    /// it.
    pub tiles: usize,
    pub steps: Vec<String>,
}

/// What the noise model predicts for a white signal.
#[derive(Debug, Serialize)]
pub(crate) struct Noise {
    pub level_dbfs: f64,
    /// Null if the core is exact.
    pub sqnr_db: Option<f64>,
    pub stages: Vec<NoiseShares>,
}

/// A stage's shares of all noise, in percent.
#[derive(Debug, Serialize)]
pub(crate) struct NoiseShares {
    pub twiddles: f64,
    pub products: f64,
    pub rounding: f64,
}

impl Noise {
    pub fn new(plan: &Plan) -> Self {
        let budget =
            NoiseBudget::new(&plan.arithmetic, rms_at(DEFAULT_LEVEL_DBFS, plan.arithmetic.input));
        let tenths = |value: f64| (value * 10.0).round() / 10.0 + 0.0;
        let share =
            |power: f64| tenths(100.0 * power / budget.noise_power().max(f64::MIN_POSITIVE));
        let shares = budget.stages.iter().map(|stage| NoiseShares {
            twiddles: share(stage.twiddles),
            products: share(stage.products),
            rounding: share(stage.rounding),
        });
        Self {
            level_dbfs: DEFAULT_LEVEL_DBFS,
            sqnr_db: budget.sqnr_db().map(tenths),
            stages: shares.collect(),
        }
    }
}

impl Manifest {
    pub fn new(plan: &Plan) -> Self {
        let (config, arithmetic) = (plan.config(), &plan.arithmetic);
        let options = config
            .entries()
            .into_iter()
            .map(|(key, value)| (key.to_owned(), serde_json::json!(value)));
        Self {
            format_version: FORMAT_VERSION,
            fwft_version: env!("CARGO_PKG_VERSION"),
            top: config.top(),
            transform: config.transform,
            inverse: config.inverse,
            size: config.size,
            lanes: config.lanes,
            architecture: config.architecture(),
            butterfly: config.is_in_place().then(|| config.butterfly()),
            buffers: config.is_in_place().then(|| config.buffers()),
            scaling: config.scaling,
            device: config.device,
            interface: config.interface,
            order: config.order,
            order_bits: config.order_bits(),
            cyclic_prefix: config.cyclic_prefix,
            input_beats: config.input_frame() / config.lanes,
            output_beats: config.output_frame() / config.lanes,
            input_width: config.width,
            output_width: arithmetic.output.width(),
            twiddle_width: config.twiddle_bits(),
            guard_bits: arithmetic.internal.guard,
            fraction_bits: config.fraction_bits,
            input_format: arithmetic.input.to_string(),
            output_format: arithmetic.output.to_string(),
            gain: arithmetic.gain(),
            statement: Statement::new(arithmetic),
            can_overflow: arithmetic.can_overflow,
            latency: plan.latency(),
            frame_clocks: plan.frame_clocks(config.settings()),
            steady_rate: SteadyRate::new(plan),
            settings_timing: SettingsTiming::list(plan),
            ports: Outline::new(plan).ports,
            config_fields: config.run_time.layout(),
            tuser_fields: tuser(config),
            real_multipliers: plan.stages().map(Stage::real_multipliers).sum(),
            dsp_blocks: plan.dsp_blocks(),
            storage_words: plan.storage_words(),
            storage_bits: plan.storage_bits(),
            twiddle_rom_words: plan.rom_words(),
            stages: plan.stages().map(|stage| StageFacts::new(plan, stage)).collect(),
            noise: Noise::new(plan),
            operations: OperationCounts::new(config.size),
            options: options.collect(),
        }
    }
}

impl StageFacts {
    fn new(plan: &Plan, stage: &Stage) -> Self {
        let arithmetic = &plan.arithmetic;
        let product = stage.multiplication().map(|step| step.product);
        let peak_gain = arithmetic.peak_gain(stage.pass.unwrap_or(arithmetic.passes.len() - 1));
        Self {
            name: stage.name.clone(),
            format: stage.output.to_string(),
            width: stage.output.width(),
            peak_gain: (peak_gain * 100.0).ceil() / 100.0,
            can_overflow: match stage.pass {
                Some(pass) => arithmetic.needed_guard[pass] > arithmetic.internal.guard,
                None => plan.config().is_in_place() && arithmetic.can_overflow,
            },
            latency: stage.latency(),
            storage_words: stage.storage_words(),
            real_multipliers: stage.real_multipliers(),
            product_widths: product.filter(|_| stage.real_multipliers() > 0).map(|product| {
                (product.form.operand_width(product.sample_width), product.twiddle_width)
            }),
            bits_in_logic: product.map_or(0, |product| product.logic_bits),
            tiles: product.map_or(1, |product| product.registers.tiles.max(1)),
            steps: stage.steps.iter().map(|step| step.name.clone()).collect(),
        }
    }
}
