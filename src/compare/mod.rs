//! Is a dump of a core's output what the model makes of its input, and if not, why?
//!
//! One pass compares the two streams. If they differ, each known cause is then tested against the
//! whole dump, from copies of the streams in temporary files.

mod block;
mod case;
mod finding;
mod input_codes;
mod input_slips;
mod offset;
mod output_slips;
mod prediction;
mod scaling;
mod streams;
mod symptoms;
mod tape;
#[cfg(test)]
mod tests;
mod variants;

pub(crate) use block::compare_values;
pub(crate) use finding::{Cause, counted};
pub(crate) use prediction::{Subject, Values};
pub(crate) use streams::{Comparison, Exponents, Mismatch, compare};
