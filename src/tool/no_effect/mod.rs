//! The options that a core accepts but has no use for. Every command's note comes from here.

#[cfg(test)]
pub(super) mod tests;

use crate::config::{Config, LastTwiddle, Transform};
use crate::numeric::Arithmetic;
use crate::plan::Plan;

/// Why no value of the option of this long name would change the core's Verilog, if none would.
pub(crate) fn why_no_effect(config: &Config, key: &str) -> Option<&'static str> {
    let is_only_wht = config.transform == Transform::Wht && !config.run_time.transform;
    let (is_pipelined, is_fixed) = (!config.is_in_place(), !config.has_block_scaling());
    let has_twiddles = !is_only_wht && config.size > 4;
    let has_only_constants = config.last_twiddle == LastTwiddle::Constants && config.size <= 16;
    Some(match key {
        "butterfly" | "buffers" if is_pipelined => "it applies only to an in-place core",
        "frame-buffer" if !is_pipelined => "an in-place core always waits for a whole frame",
        "frame-buffer" if config.beats() == 1 => "a frame of this core is a single beat",
        "memory" if is_pipelined && config.beats() == 1 && config.user_width == 0 => {
            "a frame of this core is a single beat, so it stores none"
        }
        "twiddle-width" | "multipliers" | "last-twiddle" | "dsp-width" if !has_twiddles => {
            "a wht, or a core of 4 points, multiplies by no twiddle"
        }
        "multipliers" | "dsp-width" if has_only_constants => {
            "up to 16 points, --last-twiddle constants leaves no multiplier"
        }
        "last-twiddle" if !is_pipelined && config.size > 16 => {
            "an in-place core of over 16 points uses the same multipliers for every pass"
        }
        "dsp-width" if config.device.fpga().is_some() => "--device sets the DSP blocks' width",
        "dsp-width" if config.pipeline < 2 => "below --pipeline 2, no product is split",
        "dsp-width" if has_only_narrow_samples(config) => {
            "every sample fits 16 bits or the twiddle's width, so no product is split"
        }
        "fraction-bits" if is_pipelined && config.size == 4 => "a core of 4 points has one stage",
        "overflow" if !is_fixed => "--scaling block never overflows",
        "overflow" if config.guard_bits.is_none() || !Arithmetic::new(config).can_overflow => {
            "this core has enough guard bits never to overflow"
        }
        "rounding" if is_pipelined && !has_twiddles && is_exact(config) => {
            "this core keeps every bit of its results"
        }
        _ => return None,
    })
}

fn is_exact(config: &Config) -> bool {
    let arithmetic = Arithmetic::new(config);
    let mut fraction_bits = 0;
    arithmetic.passes.iter().enumerate().all(|(number, pass)| {
        fraction_bits += pass.shift as i32;
        fraction_bits <= arithmetic.format_after(number).fraction
    })
}

/// A product is split only for a DSP block that takes its twiddle, but not its sample.
fn has_only_narrow_samples(config: &Config) -> bool {
    let plan = Plan::new(config);
    let mut products = plan.steps().filter_map(|step| Some(step.multiplication()?.product));
    let narrowest_block = config.twiddle_bits().max(16);
    products.all(|product| product.form.operand_width(product.sample_width) <= narrowest_block)
}
