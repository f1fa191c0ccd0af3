//! What the flows of `fwft synth` make of adders, counters, registers and RAMs.
//!
//! Each step adds its own parts to a [`Tally`]. The constants, here, beside each step and in each
//! device's profile, were fitted to synthesis; `scripts/long costs` checks them on other cores.

mod tally;

pub(crate) use tally::{ByLutSize, Tally};
