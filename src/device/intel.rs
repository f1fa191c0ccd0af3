//! Intel Cyclone V and later, Arria, Stratix and Agilex.

use super::profile::{Attributes, Costs, DspBlock, Fpga, LutSize, Profile};
use super::synthesis::{CellTypes, Simulation, Synthesis, Unmodelled};
use super::xc7;

pub(super) static PROFILE: Profile = Profile {
    fpga: Some(Fpga {
        lut_size: LutSize::Six,
        dsp_block: DspBlock {
            ports: [27, 27],
            further_bits: 27,
            narrowest_product: 0,
            half_port: 18,
            has_pre_adder: false,
        },
        costs: Costs { borrowed_from: Some("xc7"), ..xc7::COSTS },
        synthesis: SYNTHESIS,
    }),
    saturates_in_registers: false,
    multipliers_need_enable: false,
    attributes: Attributes {
        ram: Some(r#"ramstyle = "no_rw_check""#),
        // Each family has its own name for its block RAM, so that choice is left to Quartus.
        block_ram: Some(r#"ramstyle = "no_rw_check""#),
        distributed_ram: Some(r#"ramstyle = "MLAB, no_rw_check""#),
        logic_rom: r#"romstyle = "logic""#,
    },
    primitives: None,
};

const SYNTHESIS: Synthesis = Synthesis {
    title: "Intel Cyclone V",
    part: "Cyclone V",
    command: "synth_intel_alm -family cyclonev",
    ignores_memory_attributes: true,
    finish: &[],
    faulty_yosys: None,
    cells: CellTypes {
        luts: &[("MISTRAL_ALUT", 1), ("MISTRAL_NOT", 1), ("MISTRAL_MLAB", 1)],
        flip_flops: &[("MISTRAL_FF", 1)],
        dsps: &[("MISTRAL_MUL", 1)],
        block_rams: &[("MISTRAL_M10K", 1)],
        latches: None,
        free: &["MISTRAL_IB", "MISTRAL_OB", "MISTRAL_CLKBUF"],
    },
    simulation: Simulation {
        read_models: "read_verilog +/intel_alm/common/alm_sim.v +/intel_alm/common/dff_sim.v \
                      +/intel_alm/common/dsp_sim.v +/intel_alm/common/mem_sim.v \
                      +/intel_alm/common/misc_sim.v",
        own_models: &[],
        unmodelled: Some(Unmodelled {
            cells: &["MISTRAL_M10K"],
            remedy: "leave out --verify, or check the same core with --target xc7",
        }),
    },
    chip: None,
};
