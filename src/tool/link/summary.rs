//! From the counts of all jobs to BERs, intervals and losses.

use serde::Serialize;

use super::simulate::{PAPR_BIN_DB, Simulation};
use super::{Equaliser, Link, Scheme, Tally};
use crate::tool::sweep::confidence_factor;

/// The PAPR is quoted where its CCDF has this value.
const PAPR_CCDF: f64 = 1e-3;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Summary {
    /// The bit-true one is last.
    #[serde(skip)]
    pub schemes: [Scheme; 3],
    pub ber: Vec<BerPoint>,
    pub target_ber: f64,
    /// The Eb/N0 that the bit-true cores need above floating point, at the target BER.
    pub fixed_point_loss_db: Option<f64>,
    /// The Eb/N0 that WHT-OFDM saves against plain OFDM there.
    pub gain_over_ofdm_db: Option<f64>,
    /// Of the bit-true cores back to back, with no channel. Null if they made no error at all.
    pub core_evm_db: Option<f64>,
    pub papr: Vec<Papr>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct BerPoint {
    pub scheme: Scheme,
    pub ebn0_db: f64,
    /// With no errors, this is the upper end of the interval.
    pub ber: f64,
    pub is_bound: bool,
    /// The 95% confidence interval.
    pub ber_low: f64,
    pub ber_high: f64,
    pub errors: u64,
    pub bits: u64,
    pub evm_db: f64,
    pub overflowed_frames: u64,
    /// The theoretical BER, if there is no inter-symbol interference.
    pub theory: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Papr {
    pub scheme: Scheme,
    pub frames: u64,
    /// The PAPR that one frame in 1000 exceeds. Null with fewer frames than that.
    pub papr_db: Option<f64>,
    /// Pairs of a PAPR in dB and the probability that a frame exceeds it.
    pub ccdf: Vec<(f64, f64)>,
}

impl Tally {
    fn merged(mut self, other: &Self) -> Self {
        self.frames += other.frames;
        self.bit_errors += other.bit_errors;
        self.squared_errors += other.squared_errors;
        self.error_energy += other.error_energy;
        self.overflowed_frames += other.overflowed_frames;
        self.papr.resize(self.papr.len().max(other.papr.len()), 0);
        self.papr.iter_mut().zip(&other.papr).for_each(|(count, more)| *count += more);
        self
    }

    fn evm_db(&self, size: usize) -> f64 {
        10.0 * libm::log10(self.error_energy / (self.frames as f64 * size as f64))
    }

    /// Wilson's score interval. Fading causes errors in bursts, so the effective number of
    /// independent bits is estimated from the variance between frames. A short run may have met no
    /// deep fade, so that variance includes one more frame, whose BER is `deep_fade_ber`.
    fn interval(&self, bits: f64, deep_fade_ber: f64) -> (f64, f64) {
        let (frames, errors) = (self.frames as f64, self.bit_errors as f64);
        let missed = deep_fade_ber * bits / frames;
        if self.bit_errors == 0 {
            return (0.0, -libm::expm1(libm::log(0.05) * missed.max(1.0) / bits));
        }
        let rate = errors / bits;
        let spread = (self.squared_errors - errors * errors / frames) * frames / (frames - 1.0);
        let cluster = (spread + missed * missed) / ((errors + missed) * (1.0 - rate));
        let independent = bits / cluster.max(1.0).min(bits / frames);
        let z2 = confidence_factor(frames).powi(2) / independent;
        let half = (z2 * rate * (1.0 - rate) + z2 * z2 / 4.0).sqrt();
        ((rate + z2 / 2.0 - half) / (1.0 + z2), (rate + z2 / 2.0 + half) / (1.0 + z2))
    }

    fn papr(&self, scheme: Scheme) -> Papr {
        let mut above = self.frames;
        let mut ccdf = Vec::new();
        for (bin, &count) in self.papr.iter().enumerate().filter(|&(_, &count)| count > 0) {
            ccdf.push((
                ((bin as f64 * PAPR_BIN_DB) * 100.0).round() / 100.0,
                above as f64 / self.frames as f64,
            ));
            above = above.saturating_sub(count);
        }
        let exceeded = ccdf.iter().rfind(|&&(_, share)| share >= PAPR_CCDF);
        let papr_db =
            exceeded.filter(|_| self.frames as f64 * PAPR_CCDF >= 1.0).map(|&(level, _)| level);
        Papr { scheme, frames: self.frames, papr_db, ccdf }
    }
}

impl Summary {
    pub fn new(simulation: &Simulation, outcomes: &[[Tally; 3]], target_ber: f64) -> Self {
        let Simulation { link, schemes, ref options, .. } = *simulation;
        let (size, prefix) = (options.size, options.cyclic_prefix);
        let total = |row: usize, scheme: Scheme| {
            let jobs =
                outcomes.iter().skip(row * usize::from(link.chunks)).take(link.chunks.into());
            jobs.fold(Tally::default(), |sum, tallies| sum.merged(&tallies[scheme.place()]))
        };
        let point = |scheme: Scheme, (row, &ebn0_db): (usize, &f64)| {
            let (tally, channel) = (total(row, scheme), &link.channel);
            let bits = tally.frames * size as u64 * u64::from(link.modulation.bits());
            let deep_fade_ber = deep_fade_ber(link, scheme, ebn0_db);
            let ((ber_low, ber_high), is_bound) =
                (tally.interval(bits as f64, deep_fade_ber), tally.bit_errors == 0);
            let has_theory =
                channel.spread() == 0 || !scheme.spreads() && channel.spread() <= prefix;
            BerPoint {
                scheme,
                ebn0_db,
                ber: if is_bound { ber_high } else { tally.bit_errors as f64 / bits as f64 },
                is_bound,
                ber_low,
                ber_high,
                errors: tally.bit_errors,
                bits,
                evm_db: tally.evm_db(size),
                overflowed_frames: tally.overflowed_frames,
                theory: has_theory.then(|| link.modulation.theory(ebn0_db, channel.fades())),
            }
        };
        let curves = schemes.map(|scheme| {
            link.ebn0_db.iter().enumerate().map(|row| point(scheme, row)).collect::<Vec<_>>()
        });
        let ebn0_at_target = |scheme: Scheme| crossing(&curves[scheme.place()], target_ber);
        let excess_db = |one, other| Some(ebn0_at_target(one)? - ebn0_at_target(other)?);
        let [.., bit_true] = schemes;
        let alone = schemes.map(|scheme| total(link.ebn0_db.len(), scheme));
        Self {
            schemes,
            ber: curves.concat(),
            target_ber,
            fixed_point_loss_db: excess_db(bit_true, bit_true.in_floating_point()),
            gain_over_ofdm_db: excess_db(Scheme::Ofdm, Scheme::WhtOfdm),
            core_evm_db: Some(alone[bit_true.place()].evm_db(size)).filter(|evm| evm.is_finite()),
            papr: schemes.iter().map(|&scheme| alone[scheme.place()].papr(scheme)).collect(),
        }
    }

    pub fn bit_true(&self) -> Scheme {
        self.schemes[2]
    }

    pub fn curve(&self, scheme: Scheme) -> impl Iterator<Item = &BerPoint> + Clone {
        self.ber.iter().filter(move |point| point.scheme == scheme)
    }

    pub fn crossing(&self, scheme: Scheme) -> Option<f64> {
        crossing(&self.curve(scheme).copied().collect::<Vec<_>>(), self.target_ber)
    }
}

/// The BER during a fade so deep that the run should expect only one.
fn deep_fade_ber(link: &Link, scheme: Scheme, ebn0_db: f64) -> f64 {
    if !link.channel.fades() {
        return 0.0;
    }
    // Zero-forcing lets one faded subcarrier spoil a whole WHT-OFDM frame, as flat fading does.
    let is_like_flat = link.equaliser == Equaliser::Zf && scheme.spreads();
    let chance = 1.0 / link.frames as f64;
    let power = if is_like_flat { chance } else { link.channel.power_in_fade(chance) };
    link.modulation.theory(ebn0_db + 10.0 * libm::log10(power), true)
}

/// The Eb/N0 at which a curve falls through a BER, between two points that both have errors.
fn crossing(curve: &[BerPoint], rate: f64) -> Option<f64> {
    let pair = curve
        .windows(2)
        .find(|pair| pair[0].ber >= rate && pair[1].ber < rate && !pair[0].is_bound)?;
    let share = libm::log(pair[0].ber / rate) / libm::log(pair[0].ber / pair[1].ber);
    (!pair[1].is_bound).then(|| pair[0].ebn0_db + share * (pair[1].ebn0_db - pair[0].ebn0_db))
}
