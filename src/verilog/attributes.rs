//! The attributes that tell each maker's synthesis tool what to build a RAM or a ROM from.
//!
//! Yosys and Vivado read `ram_style` and `rom_style`, so every core has those, and has them first.

use crate::config::{Config, Device, Memory};

/// For the array of a RAM. No core uses a word in the clock in which it writes it, so each tool is
/// told that it need not add logic for that.
pub(super) fn of_ram(config: &Config) -> String {
    let profile = config.device.profile();
    let own = match config.memory {
        Memory::Block => profile.attributes.block_ram,
        Memory::Distributed => profile.attributes.distributed_ram,
        Memory::Auto | Memory::Registers => profile.attributes.ram,
    };
    let own = own.map(|attribute| format!(", {attribute}")).unwrap_or_default();
    let style = match config.memory {
        // Yosys stops if it is asked for a kind of RAM that the device lacks.
        Memory::Distributed if profile.lacks_lut_ram() => Memory::Registers,
        style => style,
    };
    format!("ram_style = \"{style}\", no_rw_check{own}")
}

/// For a ROM that must be built from logic.
#[derive(Clone, Copy)]
pub(super) struct LogicRom {
    /// On the variable that holds a row, where vendors' tools read it.
    pub on_register: &'static str,
    /// On the case statement, where Yosys reads it.
    pub on_case: &'static str,
}

pub(super) fn of_logic_rom(device: Device) -> LogicRom {
    let on_register = device.profile().attributes.logic_rom;
    LogicRom { on_register, on_case: "rom_style = \"logic\"" }
}
