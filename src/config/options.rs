//! The options of a core. Each is declared once, in the table below: that gives its Rust field, its
//! flag and help, its key in config files and the manifest, and its axis in sweeps.

use super::choices::{
    Architecture, Butterfly, Device, Interface, LastTwiddle, Memory, Order, Overflow, Rounding,
    Scaling, Tlast, Transform,
};
use super::run_time::RunTime;
use super::timescale::Timescale;
use super::value::Numbers::{self, PowersOfTwo, Whole};
use super::value::{Declaration, OptionValue, Value};
use crate::device::device_names;
use crate::error::{Error, Result};

/// A row is `field: Type = default, "long-flag" 's' <"VALUE"> in numbers;` below its doc comment.
/// The short flag, the value's name and the numbers may be left out.
macro_rules! options {
    ($(
        $(#[doc = $doc:expr])+
        $field:ident: $type:ty = $default:expr,
        $key:literal $($short:literal)? $(<$value_name:literal>)? $(in $numbers:expr)?;
    )+) => {
        /// The options of a core, named as on the command line. `None` stands for `auto`.
        ///
        /// Nothing is checked until [`Core::new`](crate::Core::new).
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct Options {
            $($(#[doc = $doc])+ pub $field: $type,)+
        }

        impl Options {
            pub(crate) const DECLARATIONS: &[Declaration] = &[$(Declaration {
                key: $key,
                short: [$(Some($short),)? None][0],
                value_name: [$(Some($value_name),)? None][0],
                numbers: [$($numbers,)? Numbers::None][0],
                doc: concat!($($doc),+),
                default: || <$type as OptionValue>::value(&$default),
            },)+];

            fn defaults() -> Self {
                Self { $($field: $default,)+ }
            }

            fn set_declared(&mut self, option: &Declaration, text: &str) -> Result<()> {
                $(if option.key == $key {
                    self.$field = option.parse(text)?;
                })+
                Ok(())
            }

            /// Every option under its long name.
            pub(crate) fn entries(&self) -> Vec<(&'static str, Value)> {
                vec![$(($key, self.$field.value()),)+]
            }
        }
    };
}

options! {
    /// Points per frame: a power of two, 4 to 65536.
    size: usize = 0, "size" 'n' <"N"> in PowersOfTwo(4, 65536);
    /// What the core computes: `fwft`, `dft` or `wht`.
    transform: Transform = Transform::Fwft, "transform" <"KIND">;
    /// Compute the inverse transform.
    inverse: bool = false, "inverse";
    /// The order of a forward core's output or an inverse core's input: `natural`,
    /// `digit-reversed`, `bit-reversed` or `native`.
    order: Order = Order::Natural, "order" <"ORDER">;
    /// Samples per clock: a power of two, 1 to 64, at most the size.
    lanes: usize = 1, "lanes" <"P"> in PowersOfTwo(1, 64);
    /// Bits per input component, 4 to 32.
    width: u32 = 16, "width" 'w' <"BITS"> in Whole(4, 32);
    /// Bits per twiddle component, 4 to 34. `auto` is the width + 2.
    twiddle_width: Option<u32> = None, "twiddle-width" <"BITS"> in Whole(4, 34);
    /// Integer bits above the input's, 0 to 16. `auto` is enough never to overflow.
    guard_bits: Option<u32> = None, "guard-bits" <"BITS"> in Whole(0, 16);
    /// Bits kept below the input's LSB between stages, 0 to 8.
    fraction_bits: u32 = 2, "fraction-bits" <"BITS"> in Whole(0, 8);
    /// Bits per output component, 4 to 64; LSBs are rounded off or kept to fit. `auto` is the
    /// width + the guard bits.
    output_width: Option<u32> = None, "output-width" <"BITS"> in Whole(4, 64);
    /// How stages drop low bits: `convergent`, `half-up` or `truncate`.
    rounding: Rounding = Rounding::Convergent, "rounding" <"MODE">;
    /// `saturate` or `wrap` a value that does not fit. Its frame is flagged either way.
    overflow: Overflow = Overflow::Saturate, "overflow" <"MODE">;
    /// From 0, for the fewest registers, to 3, for the highest clock rate.
    pipeline: u32 = 2, "pipeline" <"LEVEL"> in Whole(0, 3);
    /// Real multipliers per complex product, 3 or 4.
    multipliers: u32 = 4, "multipliers" <"COUNT"> in Whole(3, 4);
    /// Build the twiddle step that has only 16th roots of unity from `multipliers`, or from
    /// `constants`, which takes no DSP block.
    last_twiddle: LastTwiddle = LastTwiddle::Multipliers, "last-twiddle" <"KIND">;
    /// The widest sample that a `generic` device's DSP blocks multiply, 16 to 64 bits. Logic
    /// multiplies up to 8 bits more.
    dsp_width: u32 = 18, "dsp-width" <"BITS"> in Whole(16, 64);
    /// What storage is built from: `auto`, `block`, `distributed` or `registers`.
    memory: Memory = Memory::Auto, "memory" <"STYLE">;
    /// The ports: `axis` for AXI4-Stream, or `plain`.
    interface: Interface = Interface::Axis, "interface" <"KIND">;
    /// Give the natural index of each output beat's first sample with it.
    index: bool = false, "index";
    /// Samples that an inverse core adds before each frame and a forward core discards.
    cyclic_prefix: usize = 0, "cyclic-prefix" <"L"> in Whole(0, 65535);
    /// The top module's name, and the prefix of all other modules and files. `auto` is like
    /// `fwft1024`.
    name: Option<String> = None, "name" <"NAME">;
    /// Write all modules into one file, `rtl/NAME.v`.
    single_file: bool = false, "single-file";
    /// The timescale that every Verilog file declares, such as `1ns/1ps`.
    timescale: Timescale = Timescale::default(), "timescale" <"UNIT/PRECISION">;
    /// `pipelined`, which takes a beat on every clock, or `in-place`, which is smaller and slower.
    /// `auto` is pipelined, unless another option needs or picks in-place.
    architecture: Option<Architecture> = None, "architecture" <"KIND">;
    /// The butterfly of an in-place core: `serial`, with one complex multiplier, or `parallel`,
    /// with three. `auto` is serial.
    butterfly: Option<Butterfly> = None, "butterfly" <"KIND">;
    /// Frames of RAM in an in-place core: 1, or 2 to load and unload while it computes. `auto` is 1.
    buffers: Option<usize> = None, "buffers" <"COUNT"> in Whole(1, 2);
    /// Your clock rate over your sample rate, such as 8, 2.5 or 0.25. It picks the cheapest
    /// architecture, butterfly, buffers and lanes that keep up, of those that are left open.
    clocks_per_sample: Option<f64> = None, "clocks-per-sample" <"CLOCKS">;
    /// What each frame may choose: a list of `size`, `direction`, `prefix` and `transform`. The
    /// size is then the largest, and the other options give the settings after reset.
    run_time: RunTime = RunTime::default(), "run-time" <"LIST">;
    /// `fixed`, or `block` for block floating point: no overflow, an exponent with each frame, and
    /// by default an output as wide as the input.
    scaling: Scaling = Scaling::Fixed, "scaling" <"KIND">;
    /// The FPGA family to tune for:
    #[doc = device_names!()]
    /// It can change the latency, but never the bits.
    device: Device = Device::Generic, "device" <"FAMILY">;
    /// `ignore`, or `realign`: an early tlast pads its frame with zeros, and after a missing one
    /// input is dropped through the next tlast.
    tlast: Tlast = Tlast::Ignore, "tlast" <"MODE">;
    /// Start on a frame only once all of it is in, so that finished frames come out whatever the
    /// source does. An in-place core always does.
    frame_buffer: bool = false, "frame-buffer";
    /// Bits of `s_axis_tuser`, 0 to 256: a tag that is taken with a frame's first beat, and given
    /// on every beat of its result.
    user_width: u32 = 0, "user-width" <"BITS"> in Whole(0, 256);
    /// Add an `aclken` port. While it is low, only a reset has any effect.
    clock_enable: bool = false, "clock-enable";
}

// `Core::new` refuses the one value that does not equal itself, a rate that is no number.
impl Eq for Options {}

impl Options {
    /// The default options for frames of `size` points.
    pub fn new(size: usize) -> Self {
        Self { size, ..Self::defaults() }
    }

    /// Sets an option by its long name, from its value as the command line spells it.
    ///
    /// ```
    /// let mut options = fwft::Options::new(64);
    /// options.set("guard-bits", "0")?;
    /// assert_eq!(options.guard_bits, Some(0));
    /// # Ok::<(), fwft::Error>(())
    /// ```
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let Some(option) = Self::DECLARATIONS.iter().find(|option| option.key == key) else {
            let is_short_for =
                |option: &&Declaration| option.short.is_some_and(|short| key.chars().eq([short]));
            let keys: Vec<_> = Self::DECLARATIONS.iter().map(|option| option.key).collect();
            let remedy = match Self::DECLARATIONS.iter().find(is_short_for) {
                Some(option) => format!("use its long name, `{}`", option.key),
                None => format!("the options are {}", keys.join(", ")),
            };
            return Err(Error::input(
                format!("there is no option `{}`", key.escape_debug()),
                remedy,
            ));
        };
        self.set_declared(option, text)
    }

    /// Rust code sets fields directly, so each number is put through the parser's range check.
    pub(super) fn check_each(&self) -> Result<()> {
        let mut scratch = Self::defaults();
        let mut entries = Self::DECLARATIONS.iter().zip(self.entries());
        entries.try_for_each(|(option, (_, value))| match value {
            Value::Number(_) | Value::Real(_) => scratch.set_declared(option, &value.to_string()),
            Value::Flag(_) | Value::Word(_) => Ok(()),
        })
    }
}
