//! The devices that a core can be tuned for, each with a [`Profile`] of facts.
//!
//! This is plain data, which uses no other part of the crate. The rest reads a profile, and never
//! asks which device it has.

mod ecp5;
mod generic;
mod ice40;
mod intel;
mod ultrascale;
mod xc7;

mod profile;
#[allow(dead_code, reason = "only `fwft synth` reads this part of a profile")]
pub(crate) mod synthesis;
#[cfg(test)]
mod tests;

pub(crate) use profile::{Costs, Fpga, Instance, LutSize, Profile};

/// Words as the end of a sentence: " `a`, `b` or `c`."
macro_rules! alternatives {
    ($one:literal $last:literal) => { concat!(" `", $one, "` or `", $last, "`.") };
    ($one:literal $($rest:literal)+) => {
        concat!(" `", $one, "`,", $crate::device::alternatives!($($rest)+))
    };
}
pub(crate) use alternatives;

/// A row is `Variant = "name" in file,` below its doc comment.
macro_rules! devices {
    ($($(#[$doc:meta])+ $variant:ident = $name:literal in $file:ident,)+) => {
        /// The family of FPGAs that a core is tuned for. Its bits are the same for all.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum Device {
            $($(#[$doc])+ #[serde(rename = $name)] $variant,)+
        }

        impl Device {
            /// Every device, under its name in flags and files.
            pub(crate) const NAMED: &[(&str, Self)] = &[$(($name, Self::$variant),)+];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            pub(crate) fn profile(self) -> &'static Profile {
                match self { $(Self::$variant => &$file::PROFILE,)+ }
            }
        }

        /// All names, for the help of `--device`.
        macro_rules! device_names {
            () => { $crate::device::alternatives!($($name)+) };
        }
        pub(crate) use device_names;
    };
}

devices! {
    /// Portable Verilog, for any FPGA or ASIC.
    Generic = "generic" in generic,
    /// Lattice ECP5, with instances of its DSP blocks and block RAMs.
    Ecp5 = "ecp5" in ecp5,
    /// AMD 7 series.
    Xc7 = "xc7" in xc7,
    /// AMD UltraScale and UltraScale+.
    Ultrascale = "ultrascale" in ultrascale,
    /// Lattice iCE40 UltraPlus.
    Ice40 = "ice40" in ice40,
    /// Intel Cyclone V and later, Arria, Stratix and Agilex.
    Intel = "intel" in intel,
}

impl Device {
    /// What a portable core is costed and synthesised for, unless `--target` names another.
    pub(crate) const DEFAULT_TARGET: Self = Self::Ecp5;
    /// What a portable core's datasheet gives estimates for: one of each LUT size.
    pub(crate) const TYPICAL: &[Self] = &[Self::Ecp5, Self::Xc7];

    /// None for a portable core.
    pub(crate) fn fpga(self) -> Option<&'static Fpga> {
        self.profile().fpga.as_ref()
    }

    /// Its own FPGA, or for a portable core the default target's.
    pub(crate) fn fpga_or_default(self) -> &'static Fpga {
        self.fpga().or(Self::DEFAULT_TARGET.fpga()).expect("the default target is an FPGA")
    }
}

impl std::fmt::Display for Device {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}
