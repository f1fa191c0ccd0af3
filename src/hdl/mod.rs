//! What Rust knows of Verilog: the modules of `rtl/`, instances of them, and literals.

pub(crate) mod library;
mod literal;
mod module;
mod packing;

pub(crate) use literal::Literal;
pub(crate) use module::{Instance, Module, Parameters, module, parameters};
pub(crate) use packing::pack_beat;
