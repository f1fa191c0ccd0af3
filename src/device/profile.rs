//! The facts that differ from one device to another.

use super::synthesis::{Model, Synthesis};

/// All that is known of a device.
#[derive(Debug)]
pub(crate) struct Profile {
    /// None for a portable core, which may end up on any.
    pub fpga: Option<Fpga>,
    /// Saturation uses the synchronous reset and set of two registers, in place of a LUT per bit.
    /// That pays where each LUT has two flip-flops.
    pub saturates_in_registers: bool,
    /// Yosys maps a multiplier wrongly unless its enable is a signal, and no constant.
    pub multipliers_need_enable: bool,
    pub attributes: Attributes,
    /// None if synthesis infers everything, so that the core suits any target.
    pub primitives: Option<Primitives>,
}

impl Profile {
    pub fn has_six_input_luts(&self) -> bool {
        self.fpga.as_ref().is_some_and(|fpga| fpga.lut_size == LutSize::Six)
    }

    pub fn has_pre_adder(&self) -> bool {
        self.fpga.as_ref().is_some_and(|fpga| fpga.dsp_block.has_pre_adder)
    }

    pub fn lacks_lut_ram(&self) -> bool {
        self.fpga.as_ref().is_some_and(|fpga| fpga.costs.lut_rams.is_empty())
    }

    /// A portable core may end up on a device whose multipliers do.
    pub fn multipliers_may_need_enable(&self) -> bool {
        self.multipliers_need_enable || self.fpga.is_none()
    }

    pub fn multiplier_instance(&self) -> Option<&MultiplierInstance> {
        self.primitives.as_ref()?.multiplier.as_ref()
    }

    pub fn block_ram_instance(&self) -> Option<&Instance> {
        self.primitives.as_ref()?.block_ram.as_ref()
    }

    /// Each primitive that a core can have instances of.
    pub fn instances(&self) -> impl Iterator<Item = &Instance> {
        let multiplier = self.multiplier_instance().map(|multiplier| &multiplier.instance);
        multiplier.into_iter().chain(self.block_ram_instance())
    }
}

/// What an FPGA offers to any core, portable or tuned.
#[derive(Debug)]
pub(crate) struct Fpga {
    pub lut_size: LutSize,
    pub dsp_block: DspBlock,
    pub costs: Costs,
    #[allow(dead_code, reason = "only `fwft synth` reads it")]
    pub synthesis: Synthesis,
}

/// How many inputs a LUT has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LutSize {
    Four,
    Six,
}

/// A DSP block's multiplier, and how Yosys cuts a wider product into such blocks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DspBlock {
    /// The widest signed operands, the wider first.
    pub ports: [u32; 2],
    /// The bits that each further block adds to an operand.
    pub further_bits: u32,
    /// A product narrower than this is left to logic.
    pub narrowest_product: u32,
    /// One block does two products whose operands are no wider than this.
    pub half_port: u32,
    /// Synthesis uses an adder in front of the wider port, and one that sums the products.
    pub has_pre_adder: bool,
}

impl DspBlock {
    /// The blocks that synthesis makes of a real product of two operands of these widths.
    pub fn count(self, one: u32, other: u32) -> f64 {
        let slices = |width: u32, first: u32| {
            let further = width.saturating_sub(first).div_ceil(self.further_bits);
            // A last slice of one bit is no multiplication.
            f64::from(further + u32::from(width - further * self.further_bits > 1))
        };
        if one + other < self.narrowest_product {
            0.0
        } else if one.max(other) <= self.half_port {
            0.5
        } else {
            slices(one.max(other), self.ports[0]) * slices(one.min(other), self.ports[1])
        }
    }
}

/// The cost model's figures for one FPGA. Those that follow from the LUT size are beside each step.
#[derive(Debug)]
pub(crate) struct Costs {
    /// The other device that they were fitted on, if any. The datasheet then calls them a guide.
    pub borrowed_from: Option<&'static str>,
    /// The primitives of LUT memory, the shallowest first.
    pub lut_rams: &'static [LutRam],
    /// With `--memory auto`, Yosys builds a RAM of up to so many words from LUTs.
    pub deepest_lut_ram: f64,
    /// Yosys keeps a ROM of up to so many rows out of block RAM.
    pub deepest_lut_rom: f64,
    /// The most registers in a row that become one LUT. None if a LUT cannot shift.
    pub longest_shift_lut: Option<f64>,
    /// With four-input LUTs, the product registers that Yosys moves into an inferred DSP block.
    pub inferred_product_registers: usize,
    /// Where only its own LUT can feed a flip-flop, area is counted in logic cells. This share of
    /// all flip-flops has no such LUT, and so takes a cell of its own.
    pub lone_flip_flop_share: Option<f64>,
}

/// A primitive of LUT memory with one write port and one read port.
#[derive(Debug)]
pub(crate) struct LutRam {
    pub words: f64,
    pub bits: f64,
    pub luts: f64,
    /// To select among several, per bit of each.
    pub multiplexer_luts: f64,
}

/// The Verilog attributes that the maker's synthesis tool reads. A RAM has its own after the
/// `ram_style` that every core has.
#[derive(Debug)]
pub(crate) struct Attributes {
    /// On a RAM whose kind `--memory` leaves open.
    pub ram: Option<&'static str>,
    /// With `--memory block`.
    pub block_ram: Option<&'static str>,
    /// With `--memory distributed`.
    pub distributed_ram: Option<&'static str>,
    /// On the variable that holds a row of a ROM that must be built from logic.
    pub logic_rom: &'static str,
}

/// The primitives that a core has instances of, where synthesis infers them badly.
#[derive(Debug)]
pub(crate) struct Primitives {
    /// What messages call their family.
    pub family: &'static str,
    /// Its folder has a `fwft_dsp_block`, which replaces the portable one.
    pub multiplier: Option<MultiplierInstance>,
    /// It has an output register. Its folder has a `fwft_registered_ram`, which replaces the
    /// portable one, and the `fwft_block_ram` that both this and ROMs are made of.
    pub block_ram: Option<Instance>,
}

#[derive(Debug)]
pub(crate) struct Instance {
    /// The folder of `rtl/` that has the module around the primitive.
    pub folder: &'static str,
    /// That module, without `fwft_`.
    pub wrapper: &'static str,
    pub model: Model,
}

/// An instance of a DSP block, with the registers inside it.
#[derive(Debug)]
pub(crate) struct MultiplierInstance {
    pub instance: Instance,
    pub operand_registers: usize,
    pub product_registers: usize,
}
