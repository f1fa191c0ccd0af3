//! The output stage, which takes a body's results to the output's format.

use super::chain::Chain;
use super::conversion::Conversion;
use super::stage::Stage;
use crate::config::{Overflow, Rounding};
use crate::fields::FieldLayout;
use crate::numeric::{Arithmetic, Format};
use crate::steps::round::Round;
use crate::steps::shift::Shift;

/// The beats that the output queue holds: a register, and a skid buffer of two for those that are
/// in flight at a stall.
pub(crate) const QUEUE_DEPTH: usize = 3;

/// What a body hands to the output stage.
pub(super) struct Results {
    /// It starts at the body's last register, and may have steps of the body's own already.
    pub chain: Chain,
    pub format: Format,
    /// With block floating point, its field `shift` says how far to normalise the frame.
    pub sideband: FieldLayout,
    /// Whether they are rounded to the output's LSB, so that any bits below that are zeros.
    pub are_rounded: bool,
    /// Whether the stage must end in a register even at `--pipeline 0`.
    pub needs_register: bool,
}

/// It has no steps if the results are the output as they are.
pub(super) fn output_stage(arithmetic: &Arithmetic, results: Results) -> Stage {
    let Results { mut chain, format, sideband, are_rounded, needs_register } = results;
    let (config, output) = (&arithmetic.config, arithmetic.output);
    let is_block = config.has_block_scaling();
    // A normalised frame fills its word, so the output is that word's top bits.
    let drop = if is_block {
        chain.push("normalise", Shift::by(chain.same_bus(), sideband.field("shift")));
        format.width() as i32 - output.width() as i32
    } else {
        format.fraction - output.fraction
    };
    let rounding = if drop > 0 && !are_rounded { config.rounding } else { Rounding::Truncate };
    // Rounding can take the largest values one LSB past full scale.
    let can_exceed = rounding != Rounding::Truncate && (is_block || arithmetic.can_overflow);
    let overflow = if is_block { Overflow::Saturate } else { config.overflow };
    chain.convert(Conversion {
        round: Round::new(chain.bus(output.width() + u32::from(can_exceed)), drop, rounding),
        append: 0,
        width: output.width(),
        overflow: can_exceed.then_some(overflow),
        may_use_registers: false,
    });
    Stage {
        name: "output".to_owned(),
        summary: "steps between the body and the output".to_owned(),
        pass: None,
        input: format,
        output,
        sideband,
        steps: if needs_register { chain.end_in_register() } else { chain.end() },
    }
}
