//! The trait that every step has, and the parts that several steps share.

mod bus;
mod butterfly;
mod delay_line;
mod model;
mod octant_rom;
mod permutation;
mod product;
mod product_cost;
mod step;
mod tiling;
mod timing;
mod twiddle_source;

pub(crate) use bus::Bus;
pub(crate) use butterfly::{Butterfly, Carry, Switches, times_minus_j};
pub(crate) use delay_line::{DEEPEST_INFERRED_RAM, DelayLine, LUT_RAM_WORDS, ram_modules};
pub(crate) use model::{Batch, Compute, Input, Model, Ring};
pub(crate) use octant_rom::{OctantRom, RomKind};
pub(crate) use permutation::Permutation;
pub(crate) use product::{Product, ProductForm, ProductRegisters};
pub(crate) use step::{Multiplication, Step};
pub(crate) use tiling::Ports;
pub(crate) use timing::{Latency, Paths, logic_delay};
pub(crate) use twiddle_source::{LaneKind, Positions, TwiddleSource, Twiddles};
