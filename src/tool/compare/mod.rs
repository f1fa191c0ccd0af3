//! Is a dump of a core's output what the model makes of its input, and if not, why?
//!
//! One pass measures the error between the two streams. If it is more than is allowed, each known
//! cause is then tested against the whole dump, from copies of the streams in temporary files. The
//! same tests run twice: with no slack, and with a few LSBs of it for a dump from another core or
//! from a floating-point model.

mod case;
mod diagnosis;
mod exponents;
mod finding;
mod input_scale;
mod input_slips;
mod nearness;
mod offset;
mod output_scale;
mod output_slips;
mod prediction;
mod streams;
mod symptoms;
mod tape;
#[cfg(test)]
mod tests;
mod values;
mod variants;

pub(crate) use exponents::compare_with_exponents;
pub(crate) use finding::{Cause, Finding, counted};
pub(crate) use nearness::{Allowance, shown_lsbs};
pub(crate) use prediction::{Subject, Values};
pub(crate) use streams::{Comparison, Exponents, Mismatch, compare};
pub(crate) use values::compare_values;
