//! The error of the bit-true model against the floating-point reference.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::signals::Stimulus;
use crate::config::Config;
use crate::error::Result;
use crate::float::reference::FloatModel;
use crate::model::BitTrueModel;
use crate::numeric::{Arithmetic, Format, NoiseBudget, Sample};
use crate::tool::signal::{Energies, nearest, quantise, rms, to_float};
use crate::tool::sweep::confidence_factor;

/// Which SQNR ranks the cores and is held to the target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Sqnr {
    /// Counts the rounding and clipping of the signal to the core's input width
    #[default]
    WithInput,
    /// Counts only the error that the core adds to its input codes
    Core,
}

impl Sqnr {
    pub fn label(self) -> &'static str {
        match self {
            Self::WithInput => "SQNR with input",
            Self::Core => "SQNR of the core",
        }
    }
}

/// Noise power over signal power.
pub(super) fn noise_ratio(sqnr_db: f64) -> f64 {
    libm::pow(10.0, -sqnr_db / 10.0)
}

/// An SQNR is null where there is no error at all. Errors are in output LSBs, which with block
/// floating point are each frame's own.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Accuracy {
    /// Against the exact transform of the input's codes.
    pub sqnr_db: Option<f64>,
    /// The half width of its 95% confidence interval, which needs two frames and some error.
    pub sqnr_interval_db: Option<f64>,
    /// Against the exact transform of the signal before it was rounded and clipped to codes.
    pub sqnr_with_input_db: Option<f64>,
    /// What the noise model expects `sqnr_db` to be.
    pub predicted_sqnr_db: Option<f64>,
    /// How far `sqnr_db` is below that of the exact result, rounded once to the output format.
    pub loss_db: Option<f64>,
    pub peak_error_lsb: f64,
    /// The largest mean error of a component at any output position.
    pub worst_bias_lsb: f64,
    /// The worst bias that an unbiased core would show by chance in so few frames.
    pub bias_by_chance_lsb: f64,
    pub overflow_share: f64,
    pub frames: usize,
}

impl Accuracy {
    /// In dB, and infinite if there is no error.
    pub fn sqnr(&self, kind: Sqnr) -> f64 {
        let sqnr_db = match kind {
            Sqnr::WithInput => self.sqnr_with_input_db,
            Sqnr::Core => self.sqnr_db,
        };
        sqnr_db.unwrap_or(f64::INFINITY)
    }
}

/// What rounding and clipping to a core's input width do to a signal. Each is a mean power per
/// component, in input LSBs squared.
#[derive(Clone, Copy, Debug)]
pub(super) struct InputNoise {
    pub signal_power: f64,
    pub code_power: f64,
    pub error_power: f64,
}

impl InputNoise {
    pub fn of(config: &Config, stimulus: &Stimulus, level_dbfs: Option<f64>) -> Result<Self> {
        let format = Format { input_width: config.width, guard: 0, fraction: 0 };
        let (mut energies, mut code_energy, mut components) = (Energies::default(), 0.0, 0.0);
        stimulus.for_each_frame(config.size, config.input_prefix(), level_dbfs, |frame| {
            let analogue = in_lsbs(&frame[config.input_prefix()..], format);
            let codes = quantise(&analogue, format);
            energies.add(&codes, &analogue);
            code_energy += codes.iter().map(|&code| to_float(code).norm_sqr()).sum::<f64>();
            components += 2.0 * codes.len() as f64;
            Ok(())
        })?;
        Ok(Self {
            signal_power: energies.signal / components,
            code_power: code_energy / components,
            error_power: energies.error / components,
        })
    }
}

/// From fractions of full scale to LSBs of a format, without rounding.
fn in_lsbs(signal: &[Complex64], format: Format) -> Vec<Complex64> {
    let full_scale = -format.smallest_code() as f64;
    signal.iter().map(|sample| sample * full_scale).collect()
}

/// The error at one output position, over all frames.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PositionError {
    pub mean: Complex64,
    /// Per component.
    pub mean_square: f64,
}

pub(super) fn measure(
    arithmetic: &Arithmetic,
    stimulus: &Stimulus,
    level_dbfs: Option<f64>,
) -> Result<(Accuracy, Vec<PositionError>)> {
    let (config, length) = (&arithmetic.config, arithmetic.config.output_frame());
    let (mut fixed, mut float) =
        (BitTrueModel::new(arithmetic), FloatModel::new(config, arithmetic.gain()));
    let (mut output, mut exact) = (vec![Sample::ZERO; length], vec![Complex64::ZERO; length]);
    let mut positions = vec![PositionError::default(); length];
    let (mut frames, mut with_input) = (Vec::new(), Energies::default());
    let (mut once_error, mut peak, mut overflowed) = (0.0, 0.0f64, 0);
    let (mut input_power, mut error_in_lsbs) = (0.0, 0.0);

    stimulus.for_each_frame(config.size, config.input_prefix(), level_dbfs, |frame| {
        let analogue = in_lsbs(frame, arithmetic.input);
        let codes = quantise(&analogue, arithmetic.input);
        input_power += rms(&analogue).powi(2);
        overflowed += usize::from(fixed.transform(&codes, &mut output)?);
        let (exponent, lsb) = (fixed.exponent(), 2f64.powi(fixed.exponent()));
        float.transform(&analogue, &mut exact)?;
        with_input.add_scaled(&output, exponent, &exact);

        float.transform(&codes.into_iter().map(to_float).collect::<Vec<_>>(), &mut exact)?;
        let mut energies = Energies::default();
        energies.add_scaled(&output, exponent, &exact);
        frames.push(energies);
        error_in_lsbs += energies.error / (lsb * lsb);
        for ((position, &code), exact) in positions.iter_mut().zip(&output).zip(&exact) {
            let exact = exact / lsb;
            let error = to_float(code) - exact;
            position.mean += error;
            position.mean_square += error.norm_sqr() / 2.0;
            peak = peak.max(error.re.abs()).max(error.im.abs());
            let rounded_once = Complex64::new(nearest(exact.re), nearest(exact.im));
            once_error += ((rounded_once - exact) * lsb).norm_sqr();
        }
        Ok(())
    })?;

    let count = frames.len() as f64;
    positions
        .iter_mut()
        .for_each(|at| (at.mean, at.mean_square) = (at.mean / count, at.mean_square / count));
    let signal = frames.iter().map(|frame| frame.signal).sum::<f64>();
    let all = Energies { signal, error: frames.iter().map(|frame| frame.error).sum() };
    let components = 2.0 * count * length as f64;
    let input_rms = (input_power / count).sqrt();
    let finite = |value: f64| Some(value).filter(|value| value.is_finite());
    // A signal that rounds to all zeros has no error in the core, but must not count as exact.
    let sqnr = |energies: Energies| {
        if energies.signal > 0.0 { finite(energies.sqnr_db()) } else { Some(0.0) }
    };
    let accuracy = Accuracy {
        sqnr_db: sqnr(all),
        sqnr_interval_db: finite(interval_db(&frames, all)),
        sqnr_with_input_db: sqnr(with_input),
        predicted_sqnr_db: NoiseBudget::new(arithmetic, input_rms)
            .sqnr_db()
            .map(|sqnr| sqnr.max(0.0)),
        loss_db: finite(10.0 * libm::log10(all.error / once_error)),
        peak_error_lsb: peak,
        worst_bias_lsb: positions
            .iter()
            .map(|at| at.mean.re.abs().max(at.mean.im.abs()))
            .fold(0.0, f64::max),
        bias_by_chance_lsb: (error_in_lsbs / components / count
            * 2.0
            * libm::log(2.0 * length as f64))
        .sqrt(),
        overflow_share: overflowed as f64 / count,
        frames: frames.len(),
    };
    Ok((accuracy, positions))
}

/// The half width of the SQNR's 95% interval, from how much the frames' shares of the signal
/// energy differ from their shares of the error energy.
fn interval_db(frames: &[Energies], all: Energies) -> f64 {
    let count = frames.len() as f64;
    let spread: f64 = frames
        .iter()
        .map(|frame| (frame.signal / all.signal - frame.error / all.error).powi(2))
        .sum();
    confidence_factor(count) * 10.0 / std::f64::consts::LN_10
        * (spread * count / (count - 1.0)).sqrt()
}
