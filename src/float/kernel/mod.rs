//! The transform in floating point, tuned for speed.
//!
//! It is one complex product per sample, radix-2 stages of real rotations, and a power of −j per
//! sample: docs/algorithm.md derives this form. Stage b pairs the samples whose indices differ in
//! bit b, and the highest bit goes first. A pass over the frame does several stages in registers:
//!
//! 1. The first pass has neighbouring samples in its lanes. It does the product and the highest
//!    stages. A transpose then puts the highest index bits into the lanes.
//! 2. In the middle passes, all lanes therefore share each coefficient.
//! 3. The last pass has constant coefficients, and applies the powers of −j. The results are in
//!    bit-reversed order, so its lanes are neighbours again, and it stores whole vectors.
//!
//! The inverse undoes the same steps, from the last to the first.

mod passes;
mod real;
mod rotation;
mod run;
mod tables;

use num_complex::Complex;

pub use real::Real;
use tables::{Kernel, most_lanes};

use crate::error::Result;
use crate::numeric::simd::Path;

/// A reusable plan for `y = H·F·x / N` and its inverse, in natural order on both sides.
///
/// It uses the widest of AVX-512, AVX2 and NEON that the machine has and the size can fill, and
/// allocates nothing after it is made. Its error is 130 dB below the signal in `f32`, for signal
/// levels from 1e-25 to 1e25, and 290 dB below it in `f64`.
///
/// ```
/// use fwft::{Complex32, Fwft};
///
/// let mut plan = Fwft::<f32>::new(64)?;
/// let tone: Vec<_> = (0..64).map(|t| Complex32::cis(0.3 * t as f32)).collect();
/// let mut frame = tone.clone();
/// plan.forward(&mut frame)?;
/// plan.inverse(&mut frame)?;
/// assert!(frame.iter().zip(&tone).all(|(back, sent)| (back - sent).norm() < 1e-5));
/// # Ok::<(), fwft::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fwft<T: Real> {
    kernel: Kernel<T::KernelPart>,
}

impl<T: Real> Fwft<T> {
    /// Plans for frames of `size` points, a power of two from 4 to 65536.
    pub fn new(size: usize) -> Result<Self> {
        crate::config::Config::new(&crate::Options::new(size))?;
        Ok(Self { kernel: Kernel::new(paths::<T>(size)[0], size) })
    }

    /// A plan for each instruction set of this machine, with its name, for the benchmark.
    #[doc(hidden)]
    pub fn on_each_instruction_set(size: usize) -> Result<Vec<(&'static str, Self)>> {
        crate::config::Config::new(&crate::Options::new(size))?;
        let plan = |path: Path| (path.name(), Self { kernel: Kernel::new(path, size) });
        Ok(paths::<T>(size).into_iter().map(plan).collect())
    }

    /// Replaces each frame x in `frames` by H·F·x / N.
    pub fn forward(&mut self, frames: &mut [Complex<T>]) -> Result<()> {
        self.kernel.transform::<false>(T::as_kernel_parts(frames))
    }

    /// Replaces each frame y in `frames` by Fᴴ·H·y / N.
    pub fn inverse(&mut self, frames: &mut [Complex<T>]) -> Result<()> {
        self.kernel.transform::<true>(T::as_kernel_parts(frames))
    }
}

/// For each instruction set of this machine, the widest vectors that a size can fill. The best is first.
fn paths<T>(size: usize) -> Vec<Path> {
    let fits = |path: &Path| path.lanes::<Complex<T>>() <= most_lanes(size);
    let mut paths: Vec<_> = Path::all().filter(fits).collect();
    paths.dedup_by_key(|path| path.name());
    paths
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::real::Vectors;
    use super::*;
    use crate::config::Config;
    use crate::float::reference::{FloatModel, dense};
    use crate::numeric::signal::Source;

    /// The dense matrix, and the paper's algorithm where the long sums of that would lose 290 dB.
    fn exact(config: &Config, input: &[Complex64]) -> Vec<Complex64> {
        if config.size <= 64 {
            return dense::transform(config, input);
        }
        let mut output = input.to_vec();
        FloatModel::new(config, 1.0).transform(input, &mut output).unwrap();
        output
    }

    /// Asserts the SQNR of each frame, at each level and on each path.
    fn check<T: Real + Vectors + Into<f64>>(
        config: &Config,
        signals: &[[Vec<Complex64>; 2]],
        levels: &[f64],
        least_db: f64,
    ) {
        let narrow = |x: Complex64| Complex::new(T::narrow(x.re), T::narrow(x.im));
        for path in paths::<T>(config.size) {
            let mut plan = Fwft::<T> { kernel: Kernel::new(path, config.size) };
            for &level in levels {
                // The extra sample takes the frames off any vector's boundary.
                let inputs = signals.iter().flat_map(|[input, _]| input);
                let mut buffer: Vec<_> =
                    [Complex64::ZERO].iter().chain(inputs).map(|x| narrow(x * level)).collect();
                let frames = &mut buffer[1..];
                if config.inverse { plan.inverse(frames) } else { plan.forward(frames) }.unwrap();
                for (number, (frame, [_, exact])) in
                    frames.chunks(config.size).zip(signals).enumerate()
                {
                    let output =
                        frame.iter().map(|y| Complex64::new(y.re.into(), y.im.into()) / level);
                    let noise: f64 =
                        output.zip(exact).map(|(y, exact)| (y - exact).norm_sqr()).sum();
                    let db =
                        10.0 * (exact.iter().map(Complex::norm_sqr).sum::<f64>() / noise).log10();
                    assert!(
                        db > least_db,
                        "signal {number} at {level:e}, {}, {config:?}: {db} dB",
                        path.name()
                    );
                }
            }
        }
    }

    #[test]
    fn every_path_keeps_130_db_in_f32_and_290_db_in_f64_at_every_size_and_level() {
        for (bits, inverse) in (2..=16).flat_map(|bits| [(bits, false), (bits, true)]) {
            let config = Config::parse(&format!("size={} inverse={inverse}", 1 << bits));
            // The last sample has the smallest factor, so it is the first to leave the range.
            let mut impulse = vec![Complex64::ZERO; config.size];
            impulse[config.size - 1] = Complex64::new(0.6, -0.8);
            if inverse {
                impulse = exact(&Config::parse(&format!("size={}", config.size)), &impulse);
            }
            let signals = [Source::new(bits).gaussian(config.size, 1.0), impulse].map(|input| {
                let output = exact(&config, &input);
                [input, output]
            });
            check::<f32>(&config, &signals, &[1e-25, 1e-20, 1.0, 1e20, 1e25], 130.0);
            check::<f64>(&config, &signals, &[1.0], 290.0);
        }
    }

    #[test]
    fn a_wrong_size_or_a_partial_frame_is_refused() {
        assert!(Fwft::<f32>::new(100).unwrap_err().help().contains("power of two"));
        let error = Fwft::<f64>::new(16).unwrap().forward(&mut [Complex64::ONE; 24]).unwrap_err();
        assert!(error.to_string().contains("16 samples, but the slice holds 24"));
    }
}
