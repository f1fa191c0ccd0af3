//! From a plan to the files of a core, through `templates/` and `rtl/`.

mod attributes;
pub(crate) mod bench;
mod block_diagram;
mod block_rom;
mod datasheet;
mod engine;
pub(crate) mod file;
mod flows;
mod library;
#[cfg(test)]
mod library_tests;
pub(crate) mod manifest;
pub(crate) mod outline;
mod overlap;
mod package;
pub(crate) mod rename;
pub(crate) mod rtl;
mod shell;
mod stage;
pub(crate) mod statement;
#[cfg(test)]
mod step_tests;
#[cfg(test)]
mod test_plans;
mod timing;
mod twiddles;
mod vhdl;
mod waveform;

pub use file::File;
pub(crate) use manifest::Manifest;
pub(crate) use package::files;
