//! The transforms in floating point. They share no code with the number rules but the unit roots.

pub(crate) mod count;
#[cfg(test)]
pub(crate) mod dense;
mod fast;
mod point;
mod separate;
mod stages;

use num_complex::Complex64;

pub(crate) use count::OperationCounts;
use stages::{place_of, roots};

use crate::config::{Config, Transform, scatter_bits};
use crate::error::{Error, Result};

/// A core's exact transform in `f64`, on frames as its ports carry them: in its order, with its
/// prefix, and times its gain.
#[derive(Clone, Debug)]
pub struct FloatModel {
    config: Config,
    gain: f64,
    roots: Vec<Complex64>,
    /// For each stream position on the transform side, its place in the in-place algorithms.
    places: Vec<usize>,
    work: Vec<Complex64>,
}

impl FloatModel {
    pub(crate) fn new(config: &Config, gain: f64) -> Self {
        let order = config.order_bits();
        let place = |position| match (config.transform, scatter_bits(position, &order)) {
            (Transform::Wht, index) => index,
            (_, index) => place_of(index, config.size),
        };
        Self {
            config: config.clone(),
            gain,
            roots: roots(config.size),
            places: (0..config.size).map(place).collect(),
            work: vec![Complex64::ZERO; config.size],
        }
    }

    /// Transforms one frame.
    ///
    /// The slices must hold [`Core::input_frame`](crate::Core::input_frame) and
    /// [`Core::output_frame`](crate::Core::output_frame) samples.
    pub fn transform(&mut self, input: &[Complex64], output: &mut [Complex64]) -> Result<()> {
        let Self { config, roots, places, work, .. } = self;
        check_frames(config, input.len(), output.len())?;
        let input = &input[config.input_prefix()..];
        if config.inverse {
            places.iter().zip(input).for_each(|(&place, &sample)| work[place] = sample);
        } else {
            work.copy_from_slice(input);
        }

        let n = config.size_bits();
        let (small, large) = (n / 2, n.div_ceil(2));
        let halvings = match (config.transform, config.inverse) {
            (Transform::Fwft, _) => 0,
            (Transform::Dft, false) | (Transform::Wht, true) => large,
            (Transform::Dft, true) | (Transform::Wht, false) => small,
        };
        match (config.transform, config.inverse) {
            (Transform::Fwft, false) => fast::forward(work, roots),
            (Transform::Fwft, true) => fast::inverse(work, roots),
            (Transform::Dft, false) => separate::fft(work, roots),
            (Transform::Dft, true) => separate::inverse_fft(work, roots),
            (Transform::Wht, _) => separate::wht(work),
        }

        let scale = self.gain / f64::from(1 << halvings);
        let start = config.size - config.output_prefix();
        for (position, sample) in output.iter_mut().enumerate() {
            let place =
                if config.inverse { (start + position) % config.size } else { places[position] };
            *sample = work[place] * scale;
        }
        Ok(())
    }
}

/// Refuses slices that are not one frame long.
pub(crate) fn check_frames(config: &Config, input: usize, output: usize) -> Result<()> {
    let (expected_input, expected_output) = (config.input_frame(), config.output_frame());
    if (input, output) == (expected_input, expected_output) {
        return Ok(());
    }
    Err(Error::input(
        format!(
            "a frame is {expected_input} samples in and {expected_output} out, but the slices hold \
             {input} and {output}"
        ),
        "pass one whole frame, with its cyclic prefix",
    ))
}

/// The plain scalar algorithms side by side, as the paper times them. For the benchmarks alone.
#[derive(Clone, Debug)]
pub struct ScalarAlgorithms(Vec<Complex64>);

impl ScalarAlgorithms {
    /// For frames of `size` points.
    pub fn new(size: usize) -> Self {
        Self(roots(size))
    }

    /// The fast FWFT.
    pub fn fused(&self, frame: &mut [Complex64]) {
        fast::forward(frame, &self.0);
    }

    /// The radix-4 FFT, then the WHT.
    pub fn separate(&self, frame: &mut [Complex64]) {
        separate::fft(frame, &self.0);
        separate::wht(frame);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::signal::Source;

    #[test]
    fn every_fast_transform_equals_its_dense_matrix() {
        let mut source = Source::new(1);
        for n in 2..=8 {
            for transform in ["fwft", "dft", "wht"] {
                for inverse in [false, true] {
                    for order in ["natural", "bit-reversed", "native", "digit-reversed"] {
                        if order == "digit-reversed" && n % 2 == 1 {
                            continue;
                        }
                        let size = 1 << n;
                        let settings = format!(
                            "size={size} transform={transform} inverse={inverse} order={order}"
                        );
                        let config = Config::parse(&settings);
                        let input = source.gaussian(size, 1.0);
                        let mut output = input.clone();
                        FloatModel::new(&config, 1.0).transform(&input, &mut output).unwrap();
                        let error = dense::distance(&output, &dense::transform(&config, &input));
                        assert!(error < 1e-12, "{settings}: {error}");
                    }
                }
            }
        }
    }

    #[test]
    fn the_fast_algorithm_in_place_is_the_matrix_of_the_paper() {
        for size in [4, 16, 64, 256, 1024] {
            let input = Source::new(2).gaussian(size, 1.0);
            let mut output = input.clone();
            fast::forward(&mut output, &roots(size));
            assert!(dense::distance(&output, &dense::paper(&input)) < 1e-12, "{size}");
        }
    }

    #[test]
    fn a_prefix_repeats_the_end_of_the_frame_and_is_discarded_again() {
        let symbols = Source::new(3).gaussian(16, 1.0);
        let (mut sent, mut received) = (vec![Complex64::ZERO; 21], symbols.clone());
        let transmitter = Config::parse("size=16 inverse=true cyclic-prefix=5");
        FloatModel::new(&transmitter, 1.0).transform(&symbols, &mut sent).unwrap();
        assert_eq!(sent[..5], sent[16..]);
        let mut receiver = FloatModel::new(&Config::parse("size=16 cyclic-prefix=5"), 1.0);
        receiver.transform(&sent, &mut received).unwrap();
        assert!(dense::distance(&received, &symbols) < 1e-12);
        let error = receiver.transform(&symbols, &mut received).unwrap_err();
        assert!(error.to_string().contains("21 samples in and 16 out"));
    }
}
