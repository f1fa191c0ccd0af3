//! The `fwft` command, and all that only it needs. The library never imports from here.

mod arguments;
mod beats;
pub mod cli;
mod compare;
mod cosim;
mod errors;
mod explore;
mod junit;
mod link;
mod no_effect;
mod output;
mod process;
mod report;
mod samples;
mod settings;
pub(crate) mod signal;
mod sources;
mod sweep;
mod synth;
