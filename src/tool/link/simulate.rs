//! One job: some frames through all three schemes, with the same bits, channel and noise.

use std::sync::Arc;

use num_complex::Complex64;
use rand::RngExt;
use rustfft::{Fft, FftPlanner};

use super::modem::Modem;
use super::modulation::Symbol;
use super::{Link, Scheme, Tally};
use crate::config::{Config, Options};
use crate::error::Result;
use crate::numeric::signal::Source;

pub(super) const PAPR_BIN_DB: f64 = 0.02;
const OVERSAMPLING: usize = 4;

pub(crate) struct Simulation<'a> {
    pub link: &'a Link,
    pub options: Options,
    pub schemes: [Scheme; 3],
    modem: Modem,
    interpolator: Arc<dyn Fft<f64>>,
}

impl<'a> Simulation<'a> {
    pub fn new(link: &'a Link) -> Result<Self> {
        let options = Config::new(&Options::from_toml(&link.core)?)?.options();
        let schemes = Scheme::all_for(options.transform)?;
        let modem = Modem::new(&options, link.channel.spread() == 0, link.back_off_db)?;
        let interpolator = FftPlanner::new().plan_fft_inverse(OVERSAMPLING * options.size);
        Ok(Self { link, options, schemes, modem, interpolator })
    }

    pub fn job(&self, number: usize) -> Result<[Tally; 3]> {
        let (link, chunks) = (self.link, u64::from(self.link.chunks));
        let (ebn0_db, chunk) =
            (link.ebn0_db.get(number / chunks as usize).copied(), number as u64 % chunks);
        let total = if ebn0_db.is_some() { link.frames } else { link.papr_frames };
        let frames = total / chunks + u64::from(chunk < total % chunks);
        // A point's frames stay the same when other points are added.
        let mixed = [ebn0_db.map_or(u64::MAX, f64::to_bits), chunk].into_iter();
        let seed =
            mixed.fold(link.seed, |seed, part| Source::new(seed).random.random::<u64>() ^ part);
        let mut job = Job {
            simulation: self,
            modem: self.modem.clone(),
            source: Source::new(seed),
            tallies: Default::default(),
        };
        match ebn0_db {
            Some(ebn0_db) => job.through_channel(frames, ebn0_db)?,
            None => job.back_to_back(frames)?,
        }
        Ok(job.tallies)
    }
}

struct Job<'a> {
    simulation: &'a Simulation<'a>,
    modem: Modem,
    source: Source,
    tallies: [Tally; 3],
}

impl Job<'_> {
    fn symbols(&mut self) -> (Vec<Symbol>, Vec<Complex64>) {
        let modulation = self.simulation.link.modulation;
        let mut symbols = vec![[0; 2]; self.simulation.options.size];
        self.source.random.fill(symbols.as_flattened_mut());
        symbols.as_flattened_mut().iter_mut().for_each(|level| *level &= modulation.levels() - 1);
        let points = modulation.points(&symbols);
        (symbols, points)
    }

    fn count(
        &mut self,
        scheme: Scheme,
        (symbols, points): &(Vec<Symbol>, Vec<Complex64>),
        received: &[Complex64],
    ) {
        let errors = self.simulation.link.modulation.bit_errors(symbols, received);
        let tally = &mut self.tallies[scheme.place()];
        tally.frames += 1;
        tally.bit_errors += errors;
        tally.squared_errors += (errors as f64).powi(2);
        tally.error_energy +=
            points.iter().zip(received).map(|(sent, got)| (sent - got).norm_sqr()).sum::<f64>();
        tally.overflowed_frames += u64::from(std::mem::take(&mut self.modem.overflowed));
    }

    /// Each frame has a channel of its own. Echoes of earlier frames reach it if the prefix is short.
    fn through_channel(&mut self, frames: u64, ebn0_db: f64) -> Result<()> {
        let Simulation { link, options, .. } = self.simulation;
        let (channel, size) = (&link.channel, options.size);
        let noise_power = libm::pow(10.0, -ebn0_db / 10.0) / f64::from(link.modulation.bits());
        let reach = size + channel.spread();
        let mut sent: [Vec<Complex64>; 3] = Default::default();
        while sent[0].len() < channel.spread().saturating_sub(options.cyclic_prefix) {
            let points = self.symbols().1;
            for scheme in self.simulation.schemes {
                sent[scheme.place()].extend(self.modem.transmit(scheme, &points)?);
            }
        }
        self.modem.overflowed = false;

        for _ in 0..frames {
            let symbols = self.symbols();
            let mut gain = |power: f64| {
                if channel.fades() {
                    self.source.gaussian(1, (power / 2.0).sqrt())[0]
                } else {
                    Complex64::ONE
                }
            };
            let taps: Vec<(usize, Complex64)> = channel
                .taps
                .iter()
                .map(|tap| (tap.delay.min(channel.spread()), gain(tap.power)))
                .collect();
            let knowledge = self.modem.learn(&taps, link.equaliser, noise_power);
            let noise = self.source.gaussian(size, (noise_power / 2.0).sqrt());
            for scheme in self.simulation.schemes {
                let sent = &mut sent[scheme.place()];
                sent.extend(self.modem.transmit(scheme, &symbols.1)?);
                sent.drain(..sent.len() - reach);
                let mut frame = noise.clone();
                for &(delay, gain) in &taps {
                    let echo = &sent[reach - size - delay..];
                    frame.iter_mut().zip(echo).for_each(|(sample, echo)| *sample += gain * echo);
                }
                self.modem.receive(scheme, &mut frame, &knowledge)?;
                self.count(scheme, &symbols, &frame);
            }
        }
        Ok(())
    }

    /// With no channel: the PAPR, and the error of the cores alone.
    fn back_to_back(&mut self, frames: u64) -> Result<()> {
        let Simulation { link, options, interpolator, .. } = self.simulation;
        let (size, knowledge) =
            (options.size, self.modem.learn(&[(0, Complex64::ONE)], link.equaliser, 0.0));
        let mut fine = vec![Complex64::ZERO; OVERSAMPLING * size];
        let mut scratch = vec![Complex64::ZERO; interpolator.get_inplace_scratch_len()];
        for _ in 0..frames {
            let symbols = self.symbols();
            for scheme in self.simulation.schemes {
                let mut frame =
                    self.modem.transmit(scheme, &symbols.1)?.split_off(options.cyclic_prefix);
                // The upper half of the subcarriers are the negative frequencies.
                fine.fill(Complex64::ZERO);
                fine[..size].copy_from_slice(&frame);
                self.modem.spectrum(&mut fine[..size]);
                let (low, high) = fine.split_at_mut(size);
                high[(OVERSAMPLING - 1) * size - size / 2..].swap_with_slice(&mut low[size / 2..]);
                let mean = fine.iter().map(Complex64::norm_sqr).sum::<f64>();
                interpolator.process_with_scratch(&mut fine, &mut scratch);
                let peak = fine
                    .iter()
                    .map(Complex64::norm_sqr)
                    .fold(0.0, |peak, power| if power > peak { power } else { peak });

                let bin = (10.0 * libm::log10(peak / mean) / PAPR_BIN_DB) as usize;
                let histogram = &mut self.tallies[scheme.place()].papr;
                histogram.resize(histogram.len().max(bin + 1), 0);
                histogram[bin] += 1;
                self.modem.receive(scheme, &mut frame, &knowledge)?;
                self.count(scheme, &symbols, &frame);
            }
        }
        Ok(())
    }
}
