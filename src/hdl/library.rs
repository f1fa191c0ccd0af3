//! The modules of `rtl/` that are no step themselves. Each step declares its own module.

use super::module::{Module, module};

pub(crate) static COUNTER: Module = module!("control" / "counter");
pub(crate) static PIPE: Module = module!("storage" / "pipe");
pub(crate) static SIDEBAND_DELAY: Module = module!("control" / "sideband_delay", PIPE);
pub(crate) static BLOCK_TIMER: Module = module!("control" / "block_timer", COUNTER, SIDEBAND_DELAY);

static RAM: Module = module!("storage" / "ram");
pub(crate) static REGISTERED_RAM: Module = module!("storage" / "registered_ram", RAM, PIPE);
pub(crate) static SELECT: Module = module!("storage" / "select");
pub(crate) static DELAY: Module = module!("storage" / "delay", REGISTERED_RAM, PIPE);
/// With `--memory registers`, each takes the place of the module of its name, so that the core
/// has nothing that a tool could take for a RAM.
pub(crate) static IN_REGISTERS: [Module; 2] =
    [module!("storage/registers" / "delay", PIPE), module!("storage/registers" / "ram", SELECT)];

pub(crate) static WIDEN: Module = module!("arithmetic" / "widen");
pub(crate) static ADD_SUB: Module = module!("arithmetic" / "add_sub");
pub(crate) static SUM_DIFF: Module = module!("arithmetic" / "sum_diff", WIDEN, ADD_SUB);
pub(crate) static SERIAL_ADDER: Module = module!("arithmetic" / "serial_adder");

static DSP_BLOCK: Module = module!("multipliers" / "dsp_block", PIPE);
static REAL_PRODUCT: Module = module!("multipliers" / "real_product", DSP_BLOCK, PIPE);
static DSP_PRODUCT: Module = module!("multipliers" / "dsp_product", REAL_PRODUCT, PIPE);
static LOGIC_PRODUCT: Module = module!("multipliers" / "logic_product", PIPE);
static CONSTANT_PRODUCT: Module = module!("multipliers" / "constant_product", PIPE, ADD_SUB);
pub(crate) static MULTIPLY: Module =
    module!("multipliers" / "multiply", DSP_PRODUCT, LOGIC_PRODUCT, CONSTANT_PRODUCT, PIPE);
pub(crate) static TRIVIAL_MULTIPLY: Module =
    module!("multipliers" / "trivial_multiply", WIDEN, ADD_SUB, PIPE);

/// With `--device ecp5`, these two take the places of the modules of their names.
static ECP5_DSP_BLOCK: Module = module!("multipliers/ecp5" / "dsp_block", PIPE);
static ECP5_REGISTERED_RAM: Module =
    module!("storage/ecp5" / "registered_ram", ECP5_BLOCK_RAM, RAM, PIPE);
static ECP5_BLOCK_RAM: Module = module!("storage/ecp5" / "block_ram");

/// The modules of particular devices, under the folders by which their profiles name them.
pub(crate) static OF_DEVICES: &[(&str, &Module)] = &[
    ("multipliers/ecp5", &ECP5_DSP_BLOCK),
    ("storage/ecp5", &ECP5_REGISTERED_RAM),
    ("storage/ecp5", &ECP5_BLOCK_RAM),
];

pub(crate) static LOOKUP: Module = module!("twiddles" / "lookup");
pub(crate) static OCTANT: Module = module!("twiddles" / "octant", ADD_SUB, PIPE);
pub(crate) static STAGE_ANGLE: Module = module!("twiddles" / "stage_angle");
pub(crate) static PASS_ANGLE: Module = module!("twiddles" / "pass_angle");
pub(crate) static PREFETCH: Module = module!("twiddles" / "prefetch", COUNTER);

static REALIGN: Module = module!("ports" / "realign");
pub(crate) static AXIS: Module = module!("ports" / "axis", REALIGN);
pub(crate) static TAG_QUEUE: Module = module!("ports" / "tag_queue", RAM);
pub(crate) static FRAMER: Module = module!("ports" / "framer");
pub(crate) static REPACK: Module = module!("ports" / "repack");
pub(crate) static SETTINGS_PORT: Module = module!("ports" / "settings_port");

static SETTINGS_REGISTER: Module = module!("in_place" / "settings_register");
static PERMUTE_BITS: Module = module!("in_place" / "permute_bits");
static LOCATE: Module = module!("in_place" / "locate", PERMUTE_BITS);
static BANK: Module = module!("in_place" / "bank", REGISTERED_RAM);
static BANKS: Module = module!("in_place" / "banks", BANK, SELECT, PIPE);
static BLOCK_EXPONENT: Module = module!("in_place" / "block_exponent");
static BUFFER: Module = module!("in_place" / "buffer", SETTINGS_REGISTER, BANKS, BLOCK_EXPONENT);
static LOADER: Module = module!("in_place" / "loader", SETTINGS_REGISTER, REALIGN, LOCATE);
static SEQUENCER: Module = module!("in_place" / "sequencer", LOCATE);
static UNLOADER: Module = module!("in_place" / "unloader", LOCATE, PERMUTE_BITS, PIPE);
static OUTPUT_QUEUE: Module = module!("in_place" / "output_queue", AXIS);
pub(crate) static ENGINE: Module = module!(
    "in_place" / "engine",
    LOADER,
    WIDEN,
    SEQUENCER,
    SIDEBAND_DELAY,
    PIPE,
    UNLOADER,
    OUTPUT_QUEUE,
    BUFFER
);
