//! The transmitter and receiver of each scheme. Every transform here is unitary.

use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::{Equaliser, Scheme};
use crate::config::{Config, Interface, Options, Order, Transform};
use crate::error::Result;
use crate::float::kernel::Fwft;
use crate::float::reference::FloatModel;
use crate::model::BitTrueModel;
use crate::numeric::signal::rms_at;
use crate::numeric::{Arithmetic, Format, Sample};
use crate::tool::signal::{quantise, rms, to_float};

/// A bit-true core, with the scaling that brings a signal to its level and back.
#[derive(Clone)]
struct FixedCore {
    model: BitTrueModel,
    input: Format,
    output: Vec<Sample>,
    /// The RMS of an input component, in codes.
    level: f64,
    /// Output codes, times 2^exponent, per input code, against the unitary transform.
    gain: f64,
}

/// The amplitude gain of a transform with its usual scaling.
fn amplitude_gain(config: &Config) -> f64 {
    match (config.size_bits() % 2, config.transform) {
        (1, Transform::Dft) if config.inverse => 2f64.sqrt(),
        (1, Transform::Dft) => 0.5f64.sqrt(),
        (1, Transform::Wht) => 2f64.sqrt(),
        _ => 1.0,
    }
}

/// The link's core for one job. Lanes and order change no bit, so they are the simplest.
fn config_for(options: &Options, transform: Transform, inverse: bool) -> Result<Config> {
    let mut options = options.clone();
    (options.transform, options.inverse) = (transform, inverse);
    (options.order, options.lanes, options.interface) = (Order::Natural, 1, Interface::Axis);
    options.cyclic_prefix *= usize::from(inverse);
    Config::new(&options)
}

impl FixedCore {
    fn new(config: &Config, back_off_db: f64) -> Self {
        let arithmetic = Arithmetic::new(config);
        Self {
            model: BitTrueModel::new(&arithmetic),
            input: arithmetic.input,
            output: vec![Sample::ZERO; config.output_frame()],
            level: rms_at(-back_off_db, arithmetic.input),
            gain: arithmetic.gain() * amplitude_gain(config),
        }
    }

    /// Transforms a signal whose components have this RMS. Says whether the core overflowed.
    fn apply(&mut self, signal: &mut Vec<Complex64>, rms: f64) -> Result<bool> {
        let scale = self.level / rms.max(1e-100);
        signal.iter_mut().for_each(|sample| *sample *= scale);
        let overflowed = self.model.transform(&quantise(signal, self.input), &mut self.output)?;
        let back = 2f64.powi(self.model.exponent()) / (scale * self.gain);
        signal.clear();
        signal.extend(self.output.iter().map(|&code| to_float(code) * back));
        Ok(overflowed)
    }
}

/// What the receiver knows of the channel during one frame.
pub(super) enum Knowledge {
    /// The inverse of a flat channel's gain.
    Flat(Complex64),
    /// For each subcarrier, the inverse of its gain and its weight before the WHT.
    Selective { inverses: Vec<Complex64>, weights: Vec<Complex64> },
}

#[derive(Clone)]
pub(super) struct Modem {
    size: usize,
    prefix: usize,
    fft: Arc<dyn Fft<f64>>,
    inverse_fft: Arc<dyn Fft<f64>>,
    scratch: Vec<Complex64>,
    fused: Fwft<f64>,
    wht: FloatModel,
    transmitter: FixedCore,
    /// For plain OFDM, `dft`. For WHT-OFDM, the fused core on a flat channel, or `dft` and `wht`.
    receiver: Vec<FixedCore>,
    is_flat: bool,
    /// Whether a core has overflowed since this was cleared.
    pub overflowed: bool,
}

impl Modem {
    pub fn new(options: &Options, is_flat: bool, back_off_db: f64) -> Result<Self> {
        let core = |transform, inverse| {
            Ok(FixedCore::new(&config_for(options, transform, inverse)?, back_off_db))
        };
        let receiver = match options.transform {
            Transform::Fwft if !is_flat => vec![Transform::Dft, Transform::Wht],
            whole => vec![whole],
        };
        let (wht, mut planner) = (config_for(options, Transform::Wht, false)?, FftPlanner::new());
        let (fft, inverse_fft) =
            (planner.plan_fft_forward(wht.size), planner.plan_fft_inverse(wht.size));
        Ok(Self {
            size: wht.size,
            prefix: options.cyclic_prefix,
            scratch: vec![
                Complex64::ZERO;
                fft.get_inplace_scratch_len().max(inverse_fft.get_inplace_scratch_len())
            ],
            fft,
            inverse_fft,
            fused: Fwft::new(wht.size)?,
            wht: FloatModel::new(&wht, 1.0 / amplitude_gain(&wht)),
            transmitter: core(options.transform, true)?,
            receiver: receiver
                .into_iter()
                .map(|transform| core(transform, false))
                .collect::<Result<_>>()?,
            is_flat,
            overflowed: false,
        })
    }

    /// The DFT times √N.
    pub fn spectrum(&mut self, signal: &mut [Complex64]) {
        self.fft.process_with_scratch(signal, &mut self.scratch);
    }

    fn normalise(&self, signal: &mut [Complex64]) {
        let scale = 1.0 / (self.size as f64).sqrt();
        signal.iter_mut().for_each(|sample| *sample *= scale);
    }

    /// A frame with its prefix.
    pub fn transmit(&mut self, scheme: Scheme, symbols: &[Complex64]) -> Result<Vec<Complex64>> {
        let mut frame = symbols.to_vec();
        match scheme {
            Scheme::Ofdm => {
                self.inverse_fft.process_with_scratch(&mut frame, &mut self.scratch);
                self.normalise(&mut frame);
            }
            Scheme::WhtOfdm => self.fused.inverse(&mut frame)?,
            Scheme::OfdmFixed | Scheme::WhtOfdmFixed => {
                self.overflowed |= self.transmitter.apply(&mut frame, 0.5f64.sqrt())?;
                return Ok(frame);
            }
        }
        Ok([&frame[self.size - self.prefix..], &frame].concat())
    }

    /// From each tap's delay and gain.
    pub fn learn(
        &mut self,
        taps: &[(usize, Complex64)],
        equaliser: Equaliser,
        noise_power: f64,
    ) -> Knowledge {
        if let (&[(_, gain)], true) = (taps, self.is_flat) {
            return Knowledge::Flat(gain.inv());
        }
        let mut gains = vec![Complex64::ZERO; self.size];
        taps.iter().for_each(|&(delay, gain)| gains[delay % self.size] += gain);
        self.spectrum(&mut gains);
        let floor = if equaliser == Equaliser::Mmse { noise_power } else { 0.0 };
        let mut weights: Vec<Complex64> =
            gains.iter().map(|gain| gain.conj() * (gain.norm_sqr() + floor).recip()).collect();
        // MMSE is biased: it shrinks every symbol, which would move QAM off its decision levels.
        let shrinkage =
            weights.iter().zip(&gains).map(|(weight, gain)| (weight * gain).re).sum::<f64>()
                / self.size as f64;
        let restored = shrinkage.recip();
        weights.iter_mut().for_each(|weight| *weight *= restored);
        Knowledge::Selective { inverses: gains.iter().map(Complex64::inv).collect(), weights }
    }

    /// Turns a frame without its prefix into estimates of its symbols.
    pub fn receive(
        &mut self,
        scheme: Scheme,
        frame: &mut Vec<Complex64>,
        channel: &Knowledge,
    ) -> Result<()> {
        match (scheme, channel) {
            (Scheme::OfdmFixed | Scheme::WhtOfdmFixed, _) => self.through_core(0, frame)?,
            (Scheme::WhtOfdm, Knowledge::Flat(_)) => self.fused.forward(frame)?,
            _ => {
                self.spectrum(frame);
                self.normalise(frame);
            }
        }
        let (inverses, weights) = match channel {
            Knowledge::Flat(inverse) => {
                frame.iter_mut().for_each(|sample| *sample *= inverse);
                return Ok(());
            }
            Knowledge::Selective { inverses, weights } => (inverses, weights),
        };
        // On a subcarrier alone, unbiased MMSE is zero-forcing.
        let factors = if scheme.spreads() { weights } else { inverses };
        frame.iter_mut().zip(factors).for_each(|(sample, factor)| *sample *= factor);
        match scheme {
            Scheme::Ofdm | Scheme::OfdmFixed => Ok(()),
            Scheme::WhtOfdm => self.wht.transform(&frame.clone(), frame),
            Scheme::WhtOfdmFixed => self.through_core(1, frame),
        }
    }

    /// An ideal AGC sets each frame's level into a core of the receiver.
    fn through_core(&mut self, core: usize, frame: &mut Vec<Complex64>) -> Result<()> {
        let level = rms(frame);
        self.overflowed |= self.receiver[core].apply(frame, level)?;
        Ok(())
    }
}
