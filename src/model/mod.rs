//! The bit-true and the cycle-accurate model.

mod axis;
mod bit_true;
mod body;
mod body_clock;
mod by_settings;
mod datapath;
mod engine;
mod engine_frame;
mod pipeline;
mod plain;
pub(crate) mod ports;
mod shell;

pub use axis::AxisModel;
pub use bit_true::BitTrueModel;
pub(crate) use by_settings::BySettings;
pub use plain::{PlainInputs, PlainModel};
pub use ports::{AxisInputs, AxisOutputs, Beat};
pub(crate) use ports::{Tag, tag_bytes};
