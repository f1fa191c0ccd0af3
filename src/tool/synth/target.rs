//! What a core is synthesised for: a device, or standard cells.

use std::path::PathBuf;
use std::sync::LazyLock;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::config::Memory;
use crate::device::synthesis::{Chip, Synthesis};
use crate::device::{Device, Fpga};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// One that is an FPGA, as [`Target::of`] sees to.
    Device(Device),
    Asic,
}

impl Default for Target {
    fn default() -> Self {
        Self::Device(Device::DEFAULT_TARGET)
    }
}

impl Device {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Self::NAMED.iter().map(|&(_, device)| device)
    }
}

impl Target {
    /// The target of a core that is tuned for `device`. None for a portable core.
    pub fn of(device: Device) -> Option<Self> {
        device.fpga().map(|_| Self::Device(device))
    }

    /// Refuses a core that has another family's primitives.
    pub fn check_takes(self, device: Device) -> Result<()> {
        let primitives = device.profile().primitives.as_ref();
        let Some(primitives) = primitives.filter(|_| self != Self::Device(device)) else {
            return Ok(());
        };
        let (family, target) = (primitives.family, self.name());
        Err(Error::input(
            format!(
                "a core for --device {device} has {family} primitives, which --target {target} \
                 lacks"
            ),
            "leave out --target, or make the core for another --device",
        ))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Device(device) => device.name(),
            Self::Asic => "asic",
        }
    }

    /// The FPGA that its costs are estimated for. Standard cells have no cost model of their own.
    pub fn costed_as(self) -> &'static Fpga {
        match self {
            Self::Device(device) => device.fpga_or_default(),
            Self::Asic => Self::default().costed_as(),
        }
    }

    /// None for standard cells.
    pub(super) fn synthesis(self) -> Option<&'static Synthesis> {
        match self {
            Self::Device(device) => device.fpga().map(|fpga| &fpga.synthesis),
            Self::Asic => None,
        }
    }

    pub(super) fn part(self) -> &'static str {
        self.synthesis().map_or("standard cells", |synthesis| synthesis.part)
    }

    pub(super) fn chip(self) -> Option<&'static Chip> {
        self.synthesis()?.chip.as_ref()
    }

    /// Where a run's scripts and logs are kept by default.
    pub fn log_folder(self, top: &str) -> PathBuf {
        format!("{top}-{}-logs", self.name()).into()
    }

    /// Whether a tool places or times the netlist, unless `--no-route` is given.
    pub fn has_clock_rate(self) -> bool {
        self.is_placed() || self == Self::Asic
    }

    pub fn is_placed(self) -> bool {
        self.chip().is_some()
    }

    /// The Yosys commands that synthesise a core for it.
    pub(super) fn commands(self, top: &str, memory: Memory) -> Vec<String> {
        let Some(synthesis) = self.synthesis() else {
            return vec![format!("synth -flatten -top {top}")];
        };
        let command = format!("{} -top {top}", synthesis.command);
        if !synthesis.ignores_memory_attributes {
            return vec![command];
        }
        let may_use_blocks = matches!(memory, Memory::Auto | Memory::Block);
        let next_step = if may_use_blocks { "map_bram" } else { "map_lutram" };
        vec![
            format!("{command} -run :map_bram"),
            "memory_map a:rom_style=logic".to_owned(),
            format!("{command} -run {next_step}:"),
        ]
    }
}

impl ValueEnum for Target {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Target>> =
            LazyLock::new(|| Device::all().filter_map(Target::of).chain([Target::Asic]).collect());
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let help = match self.synthesis() {
            Some(Synthesis { title, chip: Some(_), .. }) => format!("{title}, placed and routed"),
            Some(Synthesis { title, chip: None, .. }) => format!("{title}, by Yosys alone"),
            None => "Standard cells from --liberty, timed by OpenSTA".to_owned(),
        };
        Some(PossibleValue::new(self.name()).help(help))
    }
}

impl Serialize for Target {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Target {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        Self::from_str(&name, false).map_err(|_| {
            let known: Vec<_> = Self::value_variants().iter().map(|target| target.name()).collect();
            serde::de::Error::custom(format!("target `{name}` is none of {}", known.join(", ")))
        })
    }
}
