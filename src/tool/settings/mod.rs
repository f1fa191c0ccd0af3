//! The settings of each frame of a stream, as `--settings` gives them.

mod cycle;
mod file;

pub(crate) use cycle::{Framing, SettingsCycle};
