//! The steps that a datapath is made of: one file here, and one module in `rtl/`, for each kind.
//!
//! A sample's *position* is its number in its frame's stream. The low bits of a position select the
//! lane, and the others the beat.

pub(crate) mod butterfly_lanes;
pub(crate) mod butterfly_pair;
pub(crate) mod butterfly_parallel;
pub(crate) mod butterfly_quad;
pub(crate) mod butterfly_sdf;
pub(crate) mod commutator;
pub(crate) mod cost;
pub(crate) mod frame_buffer;
pub(crate) mod limit;
pub(crate) mod prefix;
pub(crate) mod radix4;
pub(crate) mod register;
pub(crate) mod registered_limit;
pub(crate) mod reorder_delay;
pub(crate) mod reorder_lanes;
pub(crate) mod reorder_ram;
pub(crate) mod round;
pub(crate) mod shift;
pub(crate) mod trivial_stage;
pub(crate) mod twiddle;

pub(crate) mod parts;
