//! From a plan to the files of a core, through `templates/` and `rtl/`.

mod attributes;
mod bench;
mod block_diagram;
mod block_rom;
mod datasheet;
mod engine;
mod file;
mod flows;
mod library;
#[cfg(test)]
mod library_tests;
mod manifest;
#[cfg(test)]
pub(crate) mod no_effect_tests;
mod outline;
mod overlap;
mod package;
mod rename;
mod rtl;
mod shell;
mod sources;
mod stage;
mod statement;
#[cfg(test)]
mod step_tests;
#[cfg(test)]
mod test_plans;
mod timing;
mod twiddles;
mod vhdl;
mod waveform;

pub(crate) use bench::{Probe, Tap, icarus_top};
pub use file::File;
pub(crate) use file::render;
pub(crate) use manifest::{Manifest, Noise, StageFacts};
pub(crate) use outline::Outline;
pub(crate) use package::files;
pub(crate) use sources::Sources;
pub(crate) use statement::result_name;
