//! Portable Verilog, for any FPGA or ASIC.

use super::profile::{Attributes, Profile};

pub(super) static PROFILE: Profile = Profile {
    fpga: None,
    saturates_in_registers: false,
    multipliers_need_enable: false,
    attributes: Attributes {
        ram: None,
        block_ram: None,
        distributed_ram: None,
        logic_rom: r#"rom_style = "distributed""#,
    },
    primitives: None,
};
