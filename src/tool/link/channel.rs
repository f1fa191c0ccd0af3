//! Channels as tapped delay lines with Rayleigh fading.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

const LONGEST_DELAY: usize = 65535;
const MOST_TAPS: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ChannelKind {
    /// Noise alone
    #[default]
    Awgn,
    /// One tap of Rayleigh fading
    #[value(alias = "flat")]
    Rayleigh,
    /// ITU-R M.1225, outdoor to indoor and pedestrian, channel A
    #[value(alias = "ped-a")]
    PedestrianA,
    /// ITU-R M.1225, outdoor to indoor and pedestrian, channel B
    #[value(alias = "ped-b")]
    PedestrianB,
    /// ITU-R M.1225, vehicular, channel A
    #[value(alias = "veh-a")]
    VehicularA,
    /// ITU-R M.1225, vehicular, channel B
    #[value(alias = "veh-b")]
    VehicularB,
    /// The taps of --taps
    #[value(alias = "taps")]
    Multipath,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Tap {
    /// In samples.
    pub delay: usize,
    /// Its mean power, as a fraction of all taps'.
    pub power: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Channel {
    pub kind: ChannelKind,
    /// By rising delay.
    pub taps: Vec<Tap>,
}

impl ChannelKind {
    /// Each tap's delay in nanoseconds and its mean power in dB.
    fn profile(self) -> &'static [(u32, f64)] {
        match self {
            Self::PedestrianA => &[(0, 0.0), (110, -9.7), (190, -19.2), (410, -22.8)],
            Self::PedestrianB => {
                &[(0, 0.0), (200, -0.9), (800, -4.9), (1200, -8.0), (2300, -7.8), (3700, -23.9)]
            }
            Self::VehicularA => {
                &[(0, 0.0), (310, -1.0), (710, -9.0), (1090, -10.0), (1730, -15.0), (2510, -20.0)]
            }
            Self::VehicularB => &[
                (0, -2.5),
                (300, 0.0),
                (8900, -12.8),
                (12900, -10.0),
                (17100, -25.2),
                (20000, -16.0),
            ],
            Self::Awgn | Self::Rayleigh | Self::Multipath => &[(0, 0.0)],
        }
    }
}

fn bad_taps(fault: String) -> Error {
    Error::input(
        fault,
        format!(
            "give --taps with up to {MOST_TAPS} of DELAY:DB, such as 0:0,3:-4.5; a delay is 0 to \
             {LONGEST_DELAY} samples and a power -200 to 200 dB"
        ),
    )
}

fn parse_taps(text: &str) -> Result<Vec<(usize, f64)>> {
    let tap = |item: &str| {
        let (delay, power) = item.split_once(':')?;
        let power = power.trim().parse().ok().filter(|power| (-200.0..=200.0).contains(power))?;
        Some((delay.trim().parse().ok().filter(|&delay| delay <= LONGEST_DELAY)?, power))
    };
    let taps = text.split(',').map(|item| {
        tap(item).ok_or_else(|| bad_taps(format!("`{}` is no tap", item.escape_debug())))
    });
    let taps = taps.collect::<Result<Vec<_>>>()?;
    if taps.len() > MOST_TAPS {
        Err(bad_taps(format!("there are {} taps", taps.len())))
    } else {
        Ok(taps)
    }
}

impl Channel {
    /// A profile's delays go to the nearest sample.
    pub fn new(
        kind: Option<ChannelKind>,
        taps: Option<&str>,
        sample_rate_mhz: f64,
    ) -> Result<Self> {
        let kind =
            kind.unwrap_or(if taps.is_some() { ChannelKind::Multipath } else { ChannelKind::Awgn });
        let in_samples = |&(ns, power): &(u32, f64)| {
            ((f64::from(ns) * sample_rate_mhz / 1e3).round() as usize, power)
        };
        let mut paths = match (kind, taps) {
            (ChannelKind::Multipath, Some(text)) => parse_taps(text)?,
            (ChannelKind::Multipath, None) => {
                return Err(bad_taps("--channel multipath has no taps".to_owned()));
            }
            (_, Some(_)) => {
                return Err(Error::input(
                    "--taps and --channel name two channels",
                    "give one of them",
                ));
            }
            (_, None) => kind.profile().iter().map(in_samples).collect(),
        };
        paths.sort_by_key(|&(delay, _)| delay);
        let power = |paths: &[(usize, f64)]| {
            paths.iter().map(|&(_, db)| libm::pow(10.0, db / 10.0)).sum::<f64>()
        };
        let merged = paths.chunk_by(|one, other| one.0 == other.0);
        let taps = merged
            .map(|same| Tap { delay: same[0].0, power: power(same) / power(&paths) })
            .collect();
        Ok(Self { kind, taps })
    }

    /// The longest delay, which is the prefix that it needs.
    pub fn spread(&self) -> usize {
        self.taps.iter().map(|tap| tap.delay).max().unwrap_or(0).min(LONGEST_DELAY)
    }

    /// Whether its delays were given in nanoseconds, and so follow the sample rate.
    pub fn is_profile(&self) -> bool {
        self.kind.profile().len() > 1
    }

    pub fn fades(&self) -> bool {
        self.kind != ChannelKind::Awgn
    }

    /// A level that the total power of the taps falls below with at most this probability.
    pub fn power_in_fade(&self, chance: f64) -> f64 {
        // Any L taps stay below x with a probability of at most x^L / (L! · the product of their powers).
        let mut powers: Vec<f64> = self.taps.iter().map(|tap| tap.power).collect();
        powers.sort_by(|one, other| other.total_cmp(one));
        let (mut log_product, mut best) = (libm::log(chance), 0.0f64);
        for (count, power) in (1..).map(f64::from).zip(powers) {
            log_product += libm::log(count * power);
            best = best.max(libm::exp(log_product / count));
        }
        best
    }

    pub fn describe(&self) -> String {
        let name = match self.kind {
            ChannelKind::Awgn => return "AWGN".to_owned(),
            ChannelKind::Rayleigh => return "flat Rayleigh fading".to_owned(),
            ChannelKind::PedestrianA => "ITU Pedestrian A",
            ChannelKind::PedestrianB => "ITU Pedestrian B",
            ChannelKind::VehicularA => "ITU Vehicular A",
            ChannelKind::VehicularB => "ITU Vehicular B",
            ChannelKind::Multipath => "multipath",
        };
        match self.taps[..] {
            [Tap { delay, .. }] => format!("{name} with one tap, at a delay of {delay}"),
            _ => format!("{name} with {} taps, at delays up to {}", self.taps.len(), self.spread()),
        }
    }
}
