//! AMD 7 series.

use super::profile::{Attributes, Costs, DspBlock, Fpga, LutRam, LutSize, Profile};
use super::synthesis::{CellTypes, Simulation, Synthesis, Weights};

pub(super) static PROFILE: Profile = Profile {
    fpga: Some(Fpga {
        lut_size: LutSize::Six,
        dsp_block: DSP_BLOCK,
        costs: COSTS,
        synthesis: SYNTHESIS,
    }),
    saturates_in_registers: true,
    multipliers_need_enable: false,
    attributes: ATTRIBUTES,
    primitives: None,
};

pub(super) const DSP_BLOCK: DspBlock = DspBlock {
    ports: [25, 18],
    further_bits: 17,
    narrowest_product: 9,
    half_port: 0,
    has_pre_adder: true,
};

/// Vivado reads the `ram_style` that every core has.
pub(super) const ATTRIBUTES: Attributes = Attributes {
    ram: None,
    block_ram: None,
    distributed_ram: None,
    logic_rom: r#"rom_style = "distributed""#,
};

const RAM32M: LutRam = LutRam { words: 32.0, bits: 6.0, luts: 4.0, multiplexer_luts: 0.0 };
const RAM64M: LutRam = LutRam { words: 64.0, bits: 3.0, luts: 4.0, multiplexer_luts: 1.0 / 3.0 };

pub(super) const COSTS: Costs = Costs {
    borrowed_from: None,
    lut_rams: &[RAM32M, RAM64M],
    deepest_lut_ram: 64.0,
    deepest_lut_rom: 128.0,
    longest_shift_lut: Some(32.0),
    inferred_product_registers: 0,
    lone_flip_flop_share: None,
};

pub(super) const SYNTHESIS: Synthesis = Synthesis {
    title: "AMD 7 series",
    part: "7 series",
    command: "synth_xilinx -family xc7 -flatten",
    ignores_memory_attributes: false,
    finish: &[],
    faulty_yosys: Some((
        "0.23",
        "makes wrong netlists for AMD's parts, as it drops the enable of their shift registers, \
         and it can take far more LUTs",
    )),
    cells: CellTypes {
        luts: LUTS,
        flip_flops: &[("FD", 1)],
        dsps: &[("DSP48", 1)],
        block_rams: &[("RAMB18", 1), ("RAMB36", 2)],
        latches: Some(&[("LD", 1)]),
        free: &["IBUF", "OBUF", "BUFG", "GND", "VCC", "CARRY", "MUXF"],
    },
    simulation: Simulation {
        read_models: "read_verilog +/xilinx/cells_sim.v",
        own_models: &[
            ("RAMB18E1", include_str!("../../sim/xc7/RAMB18E1.v")),
            ("RAMB36E1", include_str!("../../sim/xc7/RAMB36E1.v")),
            ("fwft_xc7_block_ram", include_str!("../../sim/xc7/fwft_xc7_block_ram.v")),
        ],
        unmodelled: None,
    },
    chip: None,
};

const LUTS: Weights = &[
    ("LUT", 1),
    ("INV", 1),
    ("SRL", 1),
    ("RAMB", 0),
    ("RAM32X1S", 1),
    ("RAM64X1S", 1),
    ("RAM32X1D", 2),
    ("RAM64X1D", 2),
    ("RAM128X1S", 2),
    ("RAM32M16", 8),
    ("RAM64M8", 8),
    ("RAM32X16DR8", 8),
    ("RAM64X8SW", 8),
    ("RAM256X1D", 8),
    ("RAM512X1S", 8),
    ("RAM", 4),
];
