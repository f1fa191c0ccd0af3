//! From options to a validated [`Config`].

pub(crate) mod architecture;
pub(crate) mod choices;
mod file;
mod name;
mod options;
mod run_time;
mod timescale;
pub(crate) mod value;
mod version;

use std::ops::Deref;

pub use choices::{
    Architecture, Butterfly, Device, Interface, LastTwiddle, Memory, Order, Overflow, Rounding,
    Scaling, Tlast, Transform,
};
pub(crate) use file::is_config_file;
pub use options::Options;
pub(crate) use run_time::TRANSFORMS;
pub use run_time::{FrameSettings, RunTime};
pub use timescale::Timescale;
pub(crate) use version::check_version;

use crate::error::{Error, Result};

/// Options that are known to describe a core.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Config(Options);

impl Deref for Config {
    type Target = Options;

    fn deref(&self) -> &Options {
        &self.0
    }
}

impl Config {
    pub fn new(options: &Options) -> Result<Self> {
        options.check_each()?;
        if let Some(name) = &options.name {
            name::check(name, options)?;
        }
        let config = Self(options.clone());
        config.check_architecture()?;
        config.check_size()?;
        config.check_prefix()?;
        config.check_interface()?;
        Ok(config)
    }

    fn check_size(&self) -> Result<()> {
        let Options { size, lanes, .. } = self.0;
        if lanes > size {
            return Err(Error::input(
                format!("--lanes {lanes} is more than the {size} points of a frame"),
                format!("--lanes is a power of two from 1 to {size} at this size"),
            ));
        }
        if self.order == Order::DigitReversed && self.size_bits() % 2 == 1 {
            return Err(Error::input(
                format!(
                    "--order digit-reversed reverses base-4 digits, but {size} is no power of four"
                ),
                "use --order natural, bit-reversed or native, or a size of 4, 16, 64, ...",
            ));
        }
        Ok(())
    }

    fn check_prefix(&self) -> Result<()> {
        let Options { size, lanes, cyclic_prefix: prefix, .. } = self.0;
        let (fault, help) = if prefix == 0 {
            return Ok(());
        } else if self.transform == Transform::Wht {
            let help = "give the prefix to the fwft or dft core";
            ("makes no sense on wht, which has no time-domain side".to_owned(), help.to_owned())
        } else if self.interface == Interface::Plain {
            let help = "use --interface axis";
            ("needs back-pressure, which --interface plain lacks".to_owned(), help.to_owned())
        } else if prefix >= size {
            (format!("is not below the size, {size}"), format!("use 0 to {}", size - lanes))
        } else if prefix % lanes != 0 {
            (
                format!("is not a whole number of beats of {lanes} lanes"),
                format!("use a multiple of {lanes}"),
            )
        } else {
            return Ok(());
        };
        Err(Error::input(format!("--cyclic-prefix {prefix} {fault}"), help))
    }

    fn check_interface(&self) -> Result<()> {
        let (fault, instead) = if self.interface == Interface::Axis {
            return Ok(());
        } else if self.realigns() {
            ("--tlast realign needs s_axis_tlast and back-pressure", "leave out --tlast")
        } else if self.user_width > 0 {
            ("--user-width needs s_axis_tuser and m_axis_tuser", "leave out --user-width")
        } else if self.clock_enable {
            ("--clock-enable adds aclken to the AXI4-Stream ports", "leave it out and drive `ce`")
        } else {
            return Ok(());
        };
        Err(Error::input(
            format!("{fault}, which --interface plain lacks"),
            format!("use --interface axis, or {instead}"),
        ))
    }

    pub fn options(&self) -> Options {
        self.0.clone()
    }

    /// The config with one frame's settings built in, which this core must allow.
    pub fn for_frame(&self, settings: FrameSettings) -> Self {
        let FrameSettings { size, prefix: cyclic_prefix, inverse, transform } = settings;
        Self(Options {
            size,
            cyclic_prefix,
            inverse,
            transform,
            architecture: Some(self.architecture()),
            run_time: RunTime::default(),
            clocks_per_sample: None,
            ..self.options()
        })
    }

    /// The same core with its guard bits spelled out.
    pub fn with_guard_bits(&self, guard_bits: u32) -> Self {
        Self(Options { guard_bits: Some(guard_bits), ..self.options() })
    }

    pub fn size_bits(&self) -> u32 {
        self.size.ilog2()
    }

    pub fn lane_bits(&self) -> u32 {
        self.lanes.ilog2()
    }

    /// Beats per frame, without the prefix.
    pub fn beats(&self) -> usize {
        self.size / self.lanes
    }

    pub fn twiddle_bits(&self) -> u32 {
        self.twiddle_width.unwrap_or(self.width + 2)
    }

    /// Whether its block RAMs are instances of the device's, with their output registers.
    pub fn has_ram_instances(&self) -> bool {
        self.device.profile().block_ram_instance().is_some()
            && self.pipeline >= 2
            && matches!(self.memory, Memory::Auto | Memory::Block)
    }

    pub fn realigns(&self) -> bool {
        self.tlast == Tlast::Realign
    }

    /// Whether its datapath starts with a frame buffer. A frame of one beat needs none.
    pub fn has_frame_buffer(&self) -> bool {
        self.frame_buffer && !self.is_in_place() && self.beats() > 1
    }

    /// The top module's name.
    pub fn top(&self) -> String {
        let inverse = if self.inverse { "i" } else { "" };
        self.name.clone().unwrap_or_else(|| format!("{inverse}{}{}", self.transform, self.size))
    }

    /// Prefix samples in front of each input frame.
    pub fn input_prefix(&self) -> usize {
        if self.inverse { 0 } else { self.cyclic_prefix }
    }

    /// Prefix samples in front of each output frame.
    pub fn output_prefix(&self) -> usize {
        if self.inverse { self.cyclic_prefix } else { 0 }
    }

    /// Samples per frame on the input port.
    pub fn input_frame(&self) -> usize {
        self.settings().input_frame()
    }

    /// Samples per frame on the output port.
    pub fn output_frame(&self) -> usize {
        self.settings().output_frame()
    }

    /// By how many samples the twiddles rotate the output, so that the prefix comes first.
    pub fn rotation(&self) -> usize {
        self.output_prefix().next_multiple_of(4)
    }

    /// The permutation of `--order`. With `[2, 0, 1]`, bits 0, 1 and 2 of a sample's position are
    /// bits 2, 0 and 1 of its index, so the stream holds y0, y4, y1, y5, y2, y6, y3, y7.
    pub fn order_bits(&self) -> Vec<u32> {
        self.bits_in(self.order)
    }

    /// Like [`Self::order_bits`], for the input port.
    pub fn input_order_bits(&self) -> Vec<u32> {
        self.bits_in(if self.inverse { self.order } else { Order::Natural })
    }

    /// Like [`Self::order_bits`], for the output port.
    pub fn output_order_bits(&self) -> Vec<u32> {
        self.bits_in(if self.inverse { Order::Natural } else { self.order })
    }

    /// The natural index of each sample of an output frame.
    pub fn output_indices(&self) -> Vec<usize> {
        let (order, start) = (self.output_order_bits(), self.size - self.output_prefix());
        (0..self.output_frame()).map(|position| scatter_bits(start + position, &order)).collect()
    }

    /// Like [`Self::order_bits`], for any order.
    pub fn bits_in(&self, order: Order) -> Vec<u32> {
        let n = self.size_bits();
        let carried = |bit: u32| match (order, self.transform) {
            (Order::Natural, _) | (Order::Native, Transform::Wht) => bit,
            (Order::BitReversed, _) | (Order::Native, Transform::Dft) => n - 1 - bit,
            (Order::DigitReversed, _) => n - 2 - bit / 2 * 2 + bit % 2,
            (Order::Native, Transform::Fwft) if n <= 4 || bit >= n - 2 => bit,
            (Order::Native, Transform::Fwft) if bit < 2 => n - 4 + bit,
            (Order::Native, Transform::Fwft) => n - 3 - bit,
        };
        (0..n).map(carried).collect()
    }
}

/// The number whose bit `targets[p]` is bit `p` of `number`.
pub(crate) fn scatter_bits(number: usize, targets: &[u32]) -> usize {
    targets.iter().enumerate().map(|(bit, target)| (number >> bit & 1) << target).sum()
}

/// The number whose bit `p` is bit `sources[p]` of `number`.
pub(crate) fn gather_bits(number: usize, sources: &[u32]) -> usize {
    sources.iter().enumerate().map(|(bit, source)| (number >> source & 1) << bit).sum()
}

/// Where `bit` is in a list of bit numbers, which must hold it.
pub(crate) fn position_of(bits: &[u32], bit: u32) -> u32 {
    bits.iter().position(|&listed| listed == bit).expect("the list holds every bit") as u32
}

#[cfg(test)]
impl Config {
    /// Any valid config of up to 2^`most_bits` points.
    pub fn random(seed: u64, most_bits: u32) -> Self {
        use rand::RngExt;
        let mut random = crate::numeric::signal::Source::new(seed).random;
        let size = 1 << random.random_range(2..=most_bits);
        let mut options = Options::new(size);
        let words = [
            ("transform", "fwft fwft dft wht"),
            ("inverse", "false true"),
            ("order", "natural native bit-reversed digit-reversed"),
            ("rounding", "convergent half-up truncate"),
            ("overflow", "saturate wrap"),
            ("width", "4 5 8 12 16 17 24 32"),
            ("twiddle-width", "auto auto 4 9 34"),
            ("guard-bits", "auto auto 0 0 1 16"),
            ("fraction-bits", "0 0 1 2 8"),
            ("output-width", "auto auto 4 16 47 64"),
            ("cyclic-prefix", "0 0 0 1 3 4 10"),
        ];
        for (key, choices) in words {
            let (choices, mut changed) = (choices.split(' ').collect::<Vec<_>>(), options.clone());
            changed.set(key, choices[random.random_range(0..choices.len())]).unwrap();
            if Self::new(&changed).is_ok() {
                options = changed;
            }
        }
        Self(options)
    }

    /// The config that arguments like `size=64 inverse=true` describe.
    pub fn parse(settings: &str) -> Self {
        let mut options = Options::new(0);
        for setting in settings.split_whitespace() {
            let (key, value) = setting.split_once('=').unwrap();
            options.set(key, value).unwrap();
        }
        Self::new(&options).unwrap()
    }
}
