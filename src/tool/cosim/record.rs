//! The bytes exchanged with a simulator on each clock: a request with the core's inputs, and an
//! answer with its outputs. `sim/harness.cpp` gives the layout.

use crate::verilog::bench::Probe;

/// The bits of a request's first byte.
pub(super) mod control {
    pub const RESET: u8 = 1;
    pub const VALID: u8 = 2;
    pub const LAST: u8 = 4;
    /// `m_axis_tready` or `ce`.
    pub const READY: u8 = 8;
    pub const CONFIG_VALID: u8 = 16;
    /// The opposite of `aclken`.
    pub const DISABLED: u8 = 32;
    /// Asks the simulator to send all answers that it has buffered.
    pub const FLUSH: u8 = 128;
}

/// The bits of an answer's first byte.
pub(super) mod status {
    pub const READY: u8 = 1;
    pub const VALID: u8 = 2;
    pub const LAST: u8 = 4;
    pub const LAST_MISSING: u8 = 8;
    pub const LAST_UNEXPECTED: u8 = 16;
    pub const CONFIG_READY: u8 = 32;
    pub const CONFIG_ERROR: u8 = 64;
    /// An output is X or Z, which only Icarus can tell. With `VALID` it is a bit of the beat, and
    /// otherwise a handshake or an event.
    pub const UNKNOWN: u8 = 128;
}

/// `bit` if `set`, else 0.
pub(super) fn bit_if(set: bool, bit: u8) -> u8 {
    u8::from(set) * bit
}

/// The bytes of data in a request and in an answer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub in_bytes: usize,
    pub user_bytes: usize,
    pub out_bytes: usize,
}

impl Layout {
    pub fn new(probe: &Probe) -> Self {
        Self {
            in_bytes: probe.core.probe_in_bits().div_ceil(8),
            user_bytes: probe.core.user_bits.div_ceil(8) as usize,
            out_bytes: probe.out_bits().div_ceil(8),
        }
    }

    pub fn request(self) -> usize {
        1 + self.in_bytes
    }

    /// The bytes of an answer before its data: the status, and `tuser`.
    pub fn answer_head(self) -> usize {
        1 + self.user_bytes
    }

    pub fn answer(self) -> usize {
        self.answer_head() + self.out_bytes
    }
}
