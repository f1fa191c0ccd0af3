//! A WHT-OFDM link with the bit-true cores in the loop, beside plain OFDM and floating point.

mod channel;
mod figures;
mod ignored;
mod modem;
mod modulation;
mod simulate;
mod summary;

use serde::{Deserialize, Serialize};

pub(crate) use channel::{Channel, ChannelKind};
pub(crate) use figures::figures;
pub(crate) use ignored::why_ignored;
pub(crate) use modulation::Modulation;
pub(crate) use simulate::Simulation;
pub(crate) use summary::{Papr, Summary};

use crate::config::{Options, Transform};
use crate::error::{Error, Result};
use crate::tool::sweep::Study;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Scheme {
    Ofdm,
    WhtOfdm,
    OfdmFixed,
    WhtOfdmFixed,
}

impl Scheme {
    /// The curves of a link whose cores compute `transform`. The bit-true one is last.
    pub fn all_for(transform: Transform) -> Result<[Self; 3]> {
        match transform {
            Transform::Fwft => Ok([Self::Ofdm, Self::WhtOfdm, Self::WhtOfdmFixed]),
            Transform::Dft => Ok([Self::Ofdm, Self::WhtOfdm, Self::OfdmFixed]),
            Transform::Wht => Err(Error::input(
                "a link cannot be built from --transform wht, which makes no subcarriers",
                "give --transform fwft for WHT-OFDM, whose multipath receiver has a wht core, or \
                 --transform dft for plain OFDM",
            )),
        }
    }

    pub fn name(self) -> &'static str {
        ["OFDM", "WHT-OFDM", "OFDM, bit-true", "WHT-OFDM, bit-true"][self as usize]
    }

    /// The same scheme in floating point.
    pub fn in_floating_point(self) -> Self {
        match self {
            Self::Ofdm | Self::OfdmFixed => Self::Ofdm,
            Self::WhtOfdm | Self::WhtOfdmFixed => Self::WhtOfdm,
        }
    }

    pub fn is_bit_true(self) -> bool {
        self != self.in_floating_point()
    }

    /// Whether a WHT spreads each symbol over all subcarriers.
    fn spreads(self) -> bool {
        self.in_floating_point() == Self::WhtOfdm
    }

    /// Its place among a link's three curves.
    fn place(self) -> usize {
        if self.is_bit_true() { 2 } else { self as usize }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Equaliser {
    /// Minimum mean square error
    #[default]
    Mmse,
    /// Zero-forcing
    #[value(alias = "zero-forcing")]
    Zf,
}

/// Everything that decides the results of a simulation.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Link {
    /// The cores' options, as a config file.
    #[serde(deserialize_with = "crate::tool::sweep::stored_core")]
    pub core: String,
    pub modulation: Modulation,
    pub channel: Channel,
    pub equaliser: Equaliser,
    pub ebn0_db: Vec<f64>,
    pub back_off_db: f64,
    /// Frames at each Eb/N0.
    pub frames: u64,
    pub papr_frames: u64,
    /// The number of jobs that share the frames of each Eb/N0, and those of the PAPR.
    pub chunks: u16,
    pub seed: u64,
}

impl Link {
    /// Enough jobs per point for threads and shards to share the work evenly.
    pub fn chunks_for(samples: u64) -> u16 {
        (samples >> 17).clamp(8, 256) as u16
    }
}

/// What a job counted for one scheme.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    frames: u64,
    bit_errors: u64,
    /// The sum over the frames of the square of each one's bit errors.
    squared_errors: f64,
    /// The sum of each symbol's error energy.
    error_energy: f64,
    overflowed_frames: u64,
    /// A histogram of the frames' PAPR. Only the jobs with no channel fill it.
    papr: Vec<u64>,
}

impl Study for Link {
    const COMMAND: &str = "link";
    type Outcome = [Tally; 3];

    /// The jobs with no channel, which measure the PAPR, come last.
    fn count(&self) -> usize {
        (self.ebn0_db.len() + 1) * usize::from(self.chunks)
    }

    /// A release that reads only up to version 2 would take the curve of `dft` cores for WHT-OFDM.
    fn format_version(&self) -> u32 {
        let options = Options::from_toml(&self.core);
        if options.is_ok_and(|options| options.transform == Transform::Dft) { 3 } else { 1 }
    }
}
