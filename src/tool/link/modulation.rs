//! Gray-coded square QAM with a mean symbol energy of 1, and its theoretical BER.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
pub(crate) enum Modulation {
    #[default]
    #[value(alias = "4qam", alias = "qam4")]
    #[serde(rename = "qpsk")]
    Qpsk,
    #[value(name = "16qam", alias = "qam16", alias = "16-qam")]
    #[serde(rename = "16qam")]
    Qam16,
    #[value(name = "64qam", alias = "qam64", alias = "64-qam")]
    #[serde(rename = "64qam")]
    Qam64,
    #[value(name = "256qam", alias = "qam256", alias = "256-qam")]
    #[serde(rename = "256qam")]
    Qam256,
}

/// The level of each component, from 0.
pub(super) type Symbol = [u8; 2];

fn differing_bits(one: u8, other: u8) -> u32 {
    let difference = one ^ other;
    // The Gray code is linear.
    (difference ^ difference >> 1).count_ones()
}

impl Modulation {
    pub fn name(self) -> &'static str {
        ["QPSK", "16-QAM", "64-QAM", "256-QAM"][self as usize]
    }

    /// Bits per symbol.
    pub fn bits(self) -> u32 {
        2 * (self as u32 + 1)
    }

    /// Per component.
    pub(super) fn levels(self) -> u8 {
        2 << self as u8
    }

    /// Half the distance between neighbouring levels.
    fn half_step(self) -> f64 {
        (1.5 / (f64::from(self.levels()).powi(2) - 1.0)).sqrt()
    }

    pub(super) fn points(self, symbols: &[Symbol]) -> Vec<Complex64> {
        let (half_step, top) = (self.half_step(), f64::from(self.levels() - 1));
        let part = |level: u8| (f64::from(2 * level) - top) * half_step;
        symbols.iter().map(|&[re, im]| Complex64::new(part(re), part(im))).collect()
    }

    pub(super) fn bit_errors(self, sent: &[Symbol], received: &[Complex64]) -> u64 {
        let (per_step, levels) = (0.5 / self.half_step(), self.levels());
        let decide = |part: f64| ((part * per_step + f64::from(levels / 2)) as u8).min(levels - 1);
        let errors = |(&[re, im], point): (&Symbol, &Complex64)| {
            u64::from(differing_bits(re, decide(point.re)) + differing_bits(im, decide(point.im)))
        };
        sent.iter().zip(received).map(errors).sum()
    }

    /// The exact bit error rate on AWGN, or on Rayleigh fading with that mean Eb/N0.
    pub fn theory(self, ebn0_db: f64, fading: bool) -> f64 {
        let snr =
            self.half_step().powi(2) * f64::from(self.bits()) * libm::pow(10.0, ebn0_db / 10.0);
        // The probability that noise moves a component up by more than this many half steps.
        let beyond = |half_steps: u8| {
            let snr = f64::from(half_steps).powi(2) * snr;
            if fading {
                0.5 / (1.0 + snr) / (1.0 + (snr / (1.0 + snr)).sqrt())
            } else {
                0.5 * libm::erfc(snr.sqrt())
            }
        };
        let levels = self.levels();
        let mut errors = 0.0;
        // Errors downwards mirror those upwards.
        for (sent, decided) in
            (0..levels).flat_map(|sent| (sent + 1..levels).map(move |decided| (sent, decided)))
        {
            let near = 2 * (decided - sent) - 1;
            let chance = beyond(near) - if decided + 1 < levels { beyond(near + 2) } else { 0.0 };
            errors += 2.0 * chance * f64::from(differing_bits(sent, decided));
        }
        errors / f64::from(levels) / f64::from(self.bits() / 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_forms_give_the_textbook_rates() {
        let near = |value: f64, expected: f64| (value / expected - 1.0).abs() < 1e-3;
        assert!(near(Modulation::Qpsk.theory(6.0, false), 2.388e-3));
        assert!(near(Modulation::Qam16.theory(10.0, false), 1.754e-3));
        assert!(near(Modulation::Qpsk.theory(10.0, true), 2.327e-2));
    }
}
