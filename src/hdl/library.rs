//! The modules of `rtl/` that are no step themselves. Each step declares its own module.

use super::module::{Module, module};

pub(crate) static COUNTER: Module = module!("control" / "counter");
pub(crate) static PIPE: Module = module!("storage" / "pipe");
pub(crate) static SIDEBAND_DELAY: Module = module!("control" / "sideband_delay", PIPE);
pub(crate) static BLOCK_TIMER: Module = module!("control" / "block_timer", COUNTER, SIDEBAND_DELAY);

static RAM: Module = module!("storage" / "ram");
pub(crate) static REGISTERED_RAM: Module = module!("storage" / "registered_ram", RAM, PIPE);
pub(crate) static SELECT: Module = module!("storage" / "select");
pub(crate) static DELAY: Module = module!("storage" / "delay", PIPE; optional REGISTERED_RAM);
/// With `--memory registers`, each takes the place of the module of its name, so that the core
/// has nothing that a tool could take for a RAM.
pub(crate) static IN_REGISTERS: [Module; 2] =
    [module!("storage/registers" / "delay", PIPE), module!("storage/registers" / "ram", SELECT)];

pub(crate) static WIDEN: Module = module!("arithmetic" / "widen");
pub(crate) static ADD_SUB: Module = module!("arithmetic" / "add_sub");
pub(crate) static SUM_DIFF: Module = module!("arithmetic" / "sum_diff", WIDEN; optional ADD_SUB);
pub(crate) static SERIAL_ADDER: Module = module!("arithmetic" / "serial_adder");

static DSP_BLOCK: Module = module!("multipliers" / "dsp_block", PIPE);
static REAL_PRODUCT: Module = module!("multipliers" / "real_product", DSP_BLOCK, PIPE);
pub(crate) static DSP_PRODUCT: Module = module!("multipliers" / "dsp_product", REAL_PRODUCT, PIPE);
pub(crate) static LOGIC_PRODUCT: Module = module!("multipliers" / "logic_product", PIPE);
pub(crate) static CONSTANT_PRODUCT: Module =
    module!("multipliers" / "constant_product", PIPE, ADD_SUB);
pub(crate) static MULTIPLY: Module = module!("multipliers" / "multiply", PIPE; optional DSP_PRODUCT, LOGIC_PRODUCT, CONSTANT_PRODUCT);
pub(crate) static TRIVIAL_MULTIPLY: Module =
    module!("multipliers" / "trivial_multiply", WIDEN, ADD_SUB, PIPE);

/// With `--device ecp5`, these two take the places of the modules of their names.
static ECP5_DSP_BLOCK: Module = module!("multipliers/ecp5" / "dsp_block", PIPE);
static ECP5_REGISTERED_RAM: Module =
    module!("storage/ecp5" / "registered_ram", RAM, PIPE; optional BLOCK_RAM);
/// Optional submodules go by name, so a step takes any device's block RAM by naming this one.
pub(crate) static BLOCK_RAM: Module = module!("storage/ecp5" / "block_ram");

/// The modules of particular devices, under the folders by which their profiles name them.
pub(crate) static OF_DEVICES: &[(&str, &Module)] = &[
    ("multipliers/ecp5", &ECP5_DSP_BLOCK),
    ("storage/ecp5", &ECP5_REGISTERED_RAM),
    ("storage/ecp5", &BLOCK_RAM),
];

pub(crate) static LOOKUP: Module = module!("twiddles" / "lookup");
pub(crate) static OCTANT: Module = module!("twiddles" / "octant", ADD_SUB, PIPE);
pub(crate) static STAGE_ANGLE: Module = module!("twiddles" / "stage_angle");
pub(crate) static PASS_ANGLE: Module = module!("twiddles" / "pass_angle", PIPE);
pub(crate) static PREFETCH: Module = module!("twiddles" / "prefetch", COUNTER);

static FRAME_COUNTER: Module = module!("control" / "frame_counter");
static PERMUTE_BITS: Module = module!("control" / "permute_bits");
pub(crate) static SETTINGS_REGISTER: Module = module!("control" / "settings_register");

pub(crate) static REPACK: Module = module!("ports" / "repack");
pub(crate) static REALIGN: Module = module!("ports" / "realign");
pub(crate) static SETTINGS_PORT: Module = module!("ports" / "settings_port");
pub(crate) static INPUT_PORT: Module = module!("ports" / "input_port", FRAME_COUNTER);
pub(crate) static PACER: Module = module!("ports" / "pacer");
pub(crate) static FRAMER: Module = module!("ports" / "framer", FRAME_COUNTER, PERMUTE_BITS);
pub(crate) static FRAME_FLAGS: Module = module!("ports" / "frame_flags");
pub(crate) static OUTPUT_QUEUE: Module = module!("ports" / "output_queue");
pub(crate) static TAG_QUEUE: Module = module!("ports" / "tag_queue", RAM);

static LOCATE: Module = module!("in_place" / "locate", PERMUTE_BITS);
static BANK: Module = module!("in_place" / "bank", REGISTERED_RAM);
static BANKS: Module = module!("in_place" / "banks", BANK; optional SELECT, PIPE);
pub(crate) static BLOCK_EXPONENT: Module = module!("in_place" / "block_exponent");
static BUFFER: Module = module!("in_place" / "buffer", BANKS; optional BLOCK_EXPONENT);
pub(crate) static BUFFERS: Module = module!("in_place" / "buffers", BUFFER, SETTINGS_REGISTER);
pub(crate) static LOADER: Module = module!("in_place" / "loader", LOCATE);
pub(crate) static SEQUENCER: Module = module!("in_place" / "sequencer", LOCATE);
pub(crate) static PASS_DELAYS: Module = module!("in_place" / "pass_delays", PIPE);
pub(crate) static UNLOADER: Module = module!("in_place" / "unloader", FRAMER, LOCATE, PIPE);
