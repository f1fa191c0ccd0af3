//! The attributes that tell each maker's synthesis tool what to build a RAM or a ROM from.
//!
//! Yosys and Vivado read `ram_style` and `rom_style`, so every core has those, and has them first.

use crate::config::{Config, Device, Memory};

/// For the array of a RAM. No core uses a word in the clock in which it writes it, so each tool is
/// told that it need not add logic for that.
pub(super) fn of_ram(config: &Config) -> String {
    let own = match (config.device, config.memory) {
        (Device::Intel, Memory::Distributed) => ", ramstyle = \"MLAB, no_rw_check\"",
        // Each family has its own name for its block RAM, so that choice is left to Quartus.
        (Device::Intel, _) => ", ramstyle = \"no_rw_check\"",
        (Device::Ice40 | Device::Ecp5, Memory::Block) => {
            ", syn_ramstyle = \"block_ram,no_rw_check\""
        }
        (Device::Ecp5, Memory::Distributed) => ", syn_ramstyle = \"distributed\"",
        (Device::Ice40 | Device::Ecp5, _) => ", syn_ramstyle = \"no_rw_check\"",
        _ => "",
    };
    let style = match (config.device, config.memory) {
        // An iCE40 has no distributed RAM, and Yosys stops if it is asked for one.
        (Device::Ice40, Memory::Distributed) => Memory::Registers,
        (_, style) => style,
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
    let on_register = match device {
        Device::Intel => "romstyle = \"logic\"",
        Device::Ice40 | Device::Ecp5 => "syn_romstyle = \"logic\"",
        Device::Xc7 | Device::Ultrascale | Device::Generic => "rom_style = \"distributed\"",
    };
    LogicRom { on_register, on_case: "rom_style = \"logic\"" }
}
