//! The signals that a sweep measures with, in fractions of full scale.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::float::kernel::Fwft;
use crate::folder::hash::sha256;
use crate::numeric::signal::Source;
use crate::tool::signal;

const DEFAULT_SAMPLES: usize = 32768;
const FEWEST_FRAMES: usize = 16;
const TONES: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Signal {
    /// White Gaussian noise
    #[default]
    Gaussian,
    /// Uniform white noise
    Uniform,
    /// Three tones of random frequency and phase in each frame
    #[value(alias = "tone")]
    Tones,
    /// 16-QAM symbols
    Qam,
    /// A WHT-OFDM transmitter's output, with 16-QAM symbols
    WhtOfdm,
    #[value(skip)]
    File,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Stimulus {
    pub signal: Signal,
    pub seed: u64,
    /// Frames per point. None for the default, which depends on the size.
    pub frames: Option<usize>,
    /// The SHA-256 of the file's samples.
    pub input: Option<String>,
    #[serde(skip)]
    recording: Vec<Complex64>,
}

impl Stimulus {
    pub fn new(signal: Signal, seed: u64, frames: Option<usize>) -> Self {
        Self { signal, seed, frames, input: None, recording: Vec::new() }
    }

    pub fn of_recording(recording: Vec<Complex64>, frames: Option<usize>) -> Self {
        let parts = recording.iter().flat_map(|sample| [sample.re, sample.im]);
        let input = Some(sha256(parts.map(f64::to_le_bytes)));
        Self { signal: Signal::File, seed: 0, frames, input, recording }
    }

    /// Measures with the same file's samples before `--scale` rounded them. The file is still known
    /// by the hash of its rounded samples, which is what results files hold.
    pub fn unrounded(self, recording: Vec<Complex64>) -> Self {
        Self { recording, ..self }
    }

    /// The file's samples at their own level. Empty for a generated signal.
    pub fn recording(&self) -> &[Complex64] {
        &self.recording
    }

    /// The factor that brings the file's samples to a level.
    pub fn gain(&self, level_dbfs: Option<f64>) -> f64 {
        let own = || signal::rms(&self.recording).max(f64::MIN_POSITIVE);
        level_dbfs.map_or(1.0, |level| amplitude(level) / own())
    }

    /// False if the study came from a results file, which has a file's hash but not its samples.
    pub fn has_samples(&self) -> bool {
        self.signal != Signal::File || !self.recording.is_empty()
    }

    /// Visits each frame of `size` samples and its prefix. Every core sees the same signal.
    pub(super) fn for_each_frame(
        &self,
        size: usize,
        prefix: usize,
        level_dbfs: Option<f64>,
        mut visit: impl FnMut(&[Complex64]) -> Result<()>,
    ) -> Result<()> {
        if self.signal == Signal::File {
            let scale = self.gain(level_dbfs);
            let frames =
                self.recording.chunks(size + prefix).take(self.frames.unwrap_or(usize::MAX));
            return { frames }.try_for_each(|samples| {
                let mut frame: Vec<Complex64> =
                    samples.iter().map(|sample| sample * scale).collect();
                frame.resize(size + prefix, Complex64::ZERO);
                visit(&frame)
            });
        }

        let (rms, mut source) = (level_dbfs.map_or(1.0, amplitude), Source::new(self.seed));
        let mut transmitter =
            (self.signal == Signal::WhtOfdm).then(|| Fwft::new(size)).transpose()?;
        for _ in 0..self.frames.unwrap_or((DEFAULT_SAMPLES / size).max(FEWEST_FRAMES)) {
            let mut frame = match self.signal {
                Signal::Gaussian | Signal::File => source.gaussian(size, rms),
                Signal::Uniform => source.uniform(size, rms),
                Signal::Tones => tones(&mut source, size, rms),
                Signal::Qam | Signal::WhtOfdm => source.qam(size, rms, 4),
            };
            transmitter.iter_mut().try_for_each(|plan| plan.inverse(&mut frame))?;
            frame.splice(..0, frame[size - prefix..].to_vec());
            visit(&frame)?;
        }
        Ok(())
    }
}

fn amplitude(decibels: f64) -> f64 {
    libm::pow(10.0, decibels / 20.0)
}

fn tones(source: &mut Source, size: usize, rms: f64) -> Vec<Complex64> {
    let mut sum = vec![Complex64::ZERO; size];
    for _ in 0..TONES {
        let [turns, phase] = [(); 2].map(|()| libm::sincos(TAU * source.random.random::<f64>()));
        let step = Complex64::new(turns.1, turns.0);
        let mut tone = Complex64::new(phase.1, phase.0) * rms * (2.0 / TONES as f64).sqrt();
        for sample in &mut sum {
            *sample += tone;
            tone *= step;
        }
    }
    sum
}
