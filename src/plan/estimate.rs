//! What a core will take on an FPGA, estimated from its plan.

use serde::{Deserialize, Serialize};

use super::core::Plan;
use super::output::QUEUE_DEPTH;
use crate::config::{Interface, Memory};
use crate::device::Fpga;
use crate::steps::cost::{ByLutSize, Tally};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Cost {
    pub luts: u64,
    pub flip_flops: u64,
    pub dsps: u64,
    /// Of twiddle ROMs, and of stored data and tags unless those count as flip-flops.
    pub memory_bits: u64,
}

/// What each resource counts in a core's total.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Weights {
    pub lut: f64,
    pub flip_flop: f64,
    pub dsp: f64,
    pub memory_bit: f64,
}

impl Weights {
    pub const DEFAULT: &str = "lut=1,ff=0.5,dsp=200,bit=0.02";

    /// Reads a list like [`Self::DEFAULT`], whose values stand for those that it leaves out.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut weights = Self { lut: 0.0, flip_flop: 0.0, dsp: 0.0, memory_bit: 0.0 };
        let refuse = || format!("expected weights from 0 to 1e9, such as {}", Self::DEFAULT);
        for item in Self::DEFAULT.split(',').chain(text.split(',')) {
            let (name, value) = item.split_once('=').ok_or_else(refuse)?;
            *match name.trim() {
                "lut" => &mut weights.lut,
                "ff" => &mut weights.flip_flop,
                "dsp" => &mut weights.dsp,
                "bit" => &mut weights.memory_bit,
                _ => return Err(refuse()),
            } = value
                .trim()
                .parse()
                .ok()
                .filter(|value| (0.0..=1e9).contains(value))
                .ok_or_else(refuse)?;
        }
        Ok(weights)
    }
}

impl Default for Weights {
    fn default() -> Self {
        Self::parse(Self::DEFAULT).expect("the default weights are valid")
    }
}

impl std::fmt::Display for Weights {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { lut, flip_flop, dsp, memory_bit } = self;
        write!(
            formatter,
            "{lut} per LUT, {flip_flop} per flip-flop, {dsp} per DSP block and {memory_bit} per memory bit"
        )
    }
}

/// The AXI4-Stream ports' handshakes and events.
const SHELL_LUTS: f64 = 25.0;
const SHELL_FLIP_FLOPS: f64 = 15.0;
const QUEUE_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 1.0, four: 2.0 };
/// A beat counter that is compared and reloaded, in plain counters.
const FRAME_COUNTER: f64 = 1.5;

/// `--tlast realign`, beside a gate on each input bit.
const REALIGN_LUTS: f64 = 8.0;
const REALIGN_FLIP_FLOPS: f64 = 3.0;
/// `--clock-enable` gates each enable of the shell, and of an in-place core's engine.
const SHELL_ENABLE_LUTS: f64 = 6.0;
const ENGINE_ENABLE_LUTS: f64 = 20.0;

/// What the options of the AXI4-Stream ports add. A frame buffer is a step.
fn add_port_options(plan: &Plan, tally: &mut Tally) {
    let config = plan.config();
    if config.realigns() {
        tally.luts += REALIGN_LUTS + 2.0 * config.lanes as f64 * f64::from(config.width);
        tally.flip_flops += REALIGN_FLIP_FLOPS;
    }
    if config.user_width > 0 {
        tally.counters(2.0, plan.tag_words().ilog2().into());
        tally.ram(config.user_width.into(), plan.tag_words() as f64);
    }
    if config.clock_enable {
        tally.luts += SHELL_ENABLE_LUTS + f64::from(config.is_in_place()) * ENGINE_ENABLE_LUTS;
    }
}

/// The framer, and the AXI4-Stream ports if the core has them.
fn add_ports(plan: &Plan, tally: &mut Tally) {
    let (config, arithmetic) = (plan.config(), &plan.arithmetic);
    let beat_bits = f64::from(config.size_bits() - config.lane_bits());
    tally.counters(FRAME_COUNTER, beat_bits);
    if config.interface == Interface::Axis {
        let [input, output] = [arithmetic.input, arithmetic.output]
            .map(|format| 2.0 * config.lanes as f64 * f64::from(format.width()));
        tally.luts += SHELL_LUTS + output * tally.of(QUEUE_LUTS_PER_BIT);
        tally.flip_flops += SHELL_FLIP_FLOPS + input + QUEUE_DEPTH as f64 * output;
        tally.counters(FRAME_COUNTER, beat_bits);
    }
}

impl Plan {
    /// The DSP blocks that it takes on its device. None for a portable core.
    pub fn dsp_blocks(&self) -> Option<u64> {
        self.config().device.fpga().map(|fpga| Cost::estimate(self, fpga).dsps)
    }
}

impl Cost {
    pub fn estimate(plan: &Plan, fpga: &'static Fpga) -> Self {
        let config = plan.config();
        let mut tally = Tally::new(fpga, config.memory);
        plan.steps().for_each(|step| step.cost(&mut tally));
        plan.body.plan().cost(plan.shell(), &mut tally);
        add_ports(plan, &mut tally);
        add_port_options(plan, &mut tally);
        let stored_bits = plan.storage_bits() + plan.tag_words() * config.user_width as usize;
        let ram_bits = if config.memory == Memory::Registers { 0 } else { stored_bits };
        let rom_bits = plan.rom_words() * 2 * config.twiddle_bits() as usize;
        Self {
            luts: tally.logic_cells().round() as u64,
            flip_flops: tally.flip_flops.round() as u64,
            dsps: tally.dsps,
            memory_bits: (ram_bits + rom_bits) as u64,
        }
    }

    pub fn total(&self, weights: Weights) -> f64 {
        self.luts as f64 * weights.lut
            + self.flip_flops as f64 * weights.flip_flop
            + self.dsps as f64 * weights.dsp
            + self.memory_bits as f64 * weights.memory_bit
    }
}
