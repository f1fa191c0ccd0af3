//! AMD UltraScale and UltraScale+: the 7 series with a wider multiplier.

use super::profile::{Costs, DspBlock, Fpga, LutSize, Profile};
use super::synthesis::{Simulation, Synthesis, Unmodelled};
use super::xc7;

pub(super) static PROFILE: Profile = Profile {
    fpga: Some(Fpga {
        lut_size: LutSize::Six,
        dsp_block: DspBlock { ports: [27, 18], ..xc7::DSP_BLOCK },
        costs: Costs { borrowed_from: Some("xc7"), ..xc7::COSTS },
        synthesis: SYNTHESIS,
    }),
    saturates_in_registers: true,
    multipliers_need_enable: false,
    attributes: xc7::ATTRIBUTES,
    primitives: None,
};

const SYNTHESIS: Synthesis = Synthesis {
    title: "AMD UltraScale+",
    part: "UltraScale+",
    command: "synth_xilinx -family xcup -flatten",
    simulation: Simulation {
        unmodelled: Some(Unmodelled {
            cells: &["DSP48E2", "RAMB18E2", "RAMB36E2"],
            remedy: "leave out --verify, or check the same core with --target xc7",
        }),
        ..xc7::SYNTHESIS.simulation
    },
    ..xc7::SYNTHESIS
};
