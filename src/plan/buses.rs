//! The words that the shell and both bodies pass round, each declared once.

use crate::config::{Config, FrameSettings};
use crate::fields::FieldLayout;

/// The bits of a frame's exponent, in two's complement.
pub(crate) const EXPONENT_BITS: u32 = 8;

/// What every sideband starts with. Each step finds these two in its lowest bits.
pub(crate) fn sideband() -> FieldLayout {
    FieldLayout::default().then("valid", 1).then("overflow", 1)
}

/// The fields of `m_axis_tuser`.
pub(crate) fn tuser(config: &Config) -> FieldLayout {
    FieldLayout::default()
        .then("overflow", 1)
        .then("index", if config.index { config.size_bits() } else { 0 })
        .then_on_byte("exponent", if config.has_block_scaling() { EXPONENT_BITS } else { 0 })
        .then_on_byte("user", config.user_width)
}

/// A frame's settings inside a core, in the forms that counters and tables want.
#[derive(Clone, Debug)]
pub(crate) struct SettingsBus {
    pub layout: FieldLayout,
    /// A count of a frame's beats has this many bits, and a sign.
    pub count_bits: u32,
    lanes: usize,
}

impl SettingsBus {
    pub fn new(count_bits: u32, lanes: usize) -> Self {
        let layout = FieldLayout::default()
            // In beats and two's complement. It is the position of a frame's first beat.
            .then("minus_prefix", count_bits + 1)
            // The frame has 2^(`count_bits` − this) beats after its prefix.
            .then("size_shift", 4)
            .then("inverse", 1)
            .then("transform", 2);
        Self { layout, count_bits, lanes }
    }

    pub fn size_shift(&self, settings: FrameSettings) -> u32 {
        self.count_bits - (settings.size / self.lanes).ilog2()
    }

    pub fn minus_prefix(&self, settings: FrameSettings) -> u64 {
        let modulus = 2 << self.count_bits;
        (modulus - (settings.prefix / self.lanes) as u64) % modulus
    }

    pub fn pack(&self, settings: FrameSettings) -> u64 {
        self.layout.pack(&[
            ("minus_prefix", self.minus_prefix(settings)),
            ("size_shift", self.size_shift(settings).into()),
            ("inverse", settings.inverse.into()),
            ("transform", settings.transform.code().into()),
        ])
    }

    /// The bits that can change from frame to frame. The others need no register.
    pub fn run_time_bits(&self, config: &Config) -> u64 {
        let after_reset = self.pack(config.settings());
        let changed = |kind| self.pack(kind) ^ after_reset;
        let of_prefix =
            u64::from(config.run_time.prefix) * self.layout.field("minus_prefix").mask();
        config.frame_kinds().into_iter().map(changed).fold(of_prefix, |all, bits| all | bits)
    }
}
