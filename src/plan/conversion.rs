//! The steps from one fixed-point format to another, which end every pass and the output stage.

use super::chain::Chain;
use crate::config::Overflow;
use crate::steps::limit::Limit;
use crate::steps::registered_limit::RegisteredLimit;
use crate::steps::round::Round;

/// From Q6.19 to Q1.17, say, `round` drops two bits, and the rest is limited to a `width` of 18.
pub(super) struct Conversion {
    pub round: Round,
    /// The zeros to append to the rounded value, for a format with more fraction bits than it has.
    pub append: u32,
    /// The bits per component of the result.
    pub width: u32,
    /// What becomes of a value that does not fit those. None if every value does.
    pub overflow: Option<Overflow>,
    /// Whether saturation may take two registers in place of a LUT per bit.
    pub may_use_registers: bool,
}

impl Chain {
    /// It leaves out the steps that would change nothing.
    pub fn convert(&mut self, conversion: Conversion) {
        let Conversion { round, append, width, overflow, may_use_registers } = conversion;
        if !round.is_only_wires() || round.bus.in_width != round.bus.out_width || round.drop != 0 {
            self.push(
                if round.drop <= 0 && round.is_only_wires() { "pad" } else { "round" },
                round,
            );
        }
        let bus = self.bus(width);
        match overflow {
            Some(Overflow::Saturate) if may_use_registers && append == 0 => {
                self.push("limit", RegisteredLimit { bus });
            }
            Some(overflow) => self.push("limit", Limit { bus, append, overflow }),
            None if append > 0 => self.push("pad", Round::truncating(bus, -(append as i32))),
            None => {}
        }
    }
}
