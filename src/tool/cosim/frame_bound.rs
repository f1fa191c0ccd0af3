//! A proven bound on the error of each output of one frame, with block floating point.
//!
//! There every pass rounds to an LSB that follows the frame's own peak. A bound for all frames must
//! assume the highest peak at every pass and the lowest at the output, and comes to thousands of
//! LSBs. This one follows the frame through the passes in floating point, with a radius round each
//! value that holds both the core's value and the exact one. It reads no bit of either.

use std::f64::consts::SQRT_2;

use num_complex::Complex64;

use crate::numeric::arithmetic::largest_rounding_error;
use crate::numeric::{Arithmetic, BLOCK_HEADROOM, Sample};

#[derive(Clone, Copy, Default)]
struct Disc {
    centre: Complex64,
    radius: f64,
}

/// No LSB of a frame that is normalised to `width` bits is coarser than this.
fn coarsest_lsb(values: &[Disc], width: u32) -> f64 {
    let reach = |value: &Disc| value.centre.re.abs().max(value.centre.im.abs()) + value.radius;
    let peak = values.iter().map(reach).fold(0.0, f64::max);
    (peak.log2().floor() + 2.0 - f64::from(width)).exp2()
}

impl Arithmetic {
    /// For each sample of the output frame, the most by which a component times 2^exponent differs
    /// from the exact transform. `input` is the frame as the port carries it.
    pub fn block_error_bounds(&self, input: &[Sample]) -> Vec<f64> {
        let mut values = vec![Disc::default(); self.config.size];
        let samples = &input[self.config.input_prefix()..];
        for (index, sample) in self.input_indices().into_iter().zip(samples) {
            values[index].centre = Complex64::new(sample.re as f64, sample.im as f64);
        }
        let rounding_error = largest_rounding_error(self.config.rounding);
        for (number, &pass) in self.passes.iter().enumerate() {
            let lsb = coarsest_lsb(&values, self.internal.width());
            let lsbs =
                self.bounds[number].product_error + rounding_error * 2f64.powi(BLOCK_HEADROOM);
            self.matrices().for_each_group(pass, |indices, matrix| {
                let operands = indices.iter().map(|&index| values[index]);
                let reach: f64 =
                    operands.clone().map(|value| value.centre.norm() + value.radius).sum();
                let mut results = [Disc::default(); 4];
                for (member, result) in results.iter_mut().enumerate() {
                    for (operand, entry) in operands.clone().zip(matrix.rows[member]) {
                        result.centre += entry * operand.centre;
                        result.radius += entry.norm() * operand.radius;
                    }
                    // A group of zeros has nothing to round. The last term covers floating point.
                    result.radius += f64::from(reach > 0.0) * SQRT_2 * lsbs * lsb
                        + (matrix.twiddle_error[member] + 2f64.powi(-48)) * reach;
                }
                indices.iter().zip(results).for_each(|(&index, result)| values[index] = result);
            });
        }
        // The output's rounding can saturate, and then errs by a whole LSB.
        let lsb = coarsest_lsb(&values, self.output.width());
        // The matrices leave out the rotation by a prefix, and so must these indices.
        let size = self.config.size;
        let unrotated = |index: usize| (index + size - self.config.rotation() % size) % size;
        self.output_indices()
            .into_iter()
            .map(|index| values[unrotated(index)].radius + lsb)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Config;
    use crate::float::reference::FloatModel;
    use crate::model::BitTrueModel;
    use crate::numeric::signal::Source;
    use crate::tool::signal::to_float;

    /// The largest share of its bound that any error takes, and the widest bound in LSBs.
    fn against_the_model(arithmetic: &Arithmetic, input: &[Sample]) -> (f64, f64) {
        let (config, mut model) = (&arithmetic.config, BitTrueModel::new(arithmetic));
        let mut output = vec![Sample::ZERO; config.output_frame()];
        let mut exact = vec![Complex64::ZERO; output.len()];
        model.transform(input, &mut output).unwrap();
        let floats: Vec<_> = input.iter().copied().map(to_float).collect();
        FloatModel::new(config, 1.0).transform(&floats, &mut exact).unwrap();
        let (lsb, mut share, mut widest) = (2f64.powi(model.exponent()), 0f64, 0f64);
        for (position, bound) in arithmetic.block_error_bounds(input).into_iter().enumerate() {
            let error = to_float(output[position]) * lsb - exact[position];
            share = share.max(error.re.abs().max(error.im.abs()) / bound);
            widest = widest.max(bound / lsb);
        }
        (share, widest)
    }

    #[test]
    fn it_holds_for_any_core_and_some_errors_come_near_it() {
        let mut nearest = 0f64;
        for seed in 0..400 {
            let mut options = Config::random(seed, 7).options();
            options.set("scaling", "block").unwrap();
            let arithmetic = Arithmetic::new(&Config::new(&options).unwrap());
            let samples = arithmetic.config.input_frame();
            let noise = Source::new(seed).codes(samples, arithmetic.input);
            let sparse = |every: usize, divisor: i64| -> Vec<Sample> {
                (0..samples).map(|n| noise[n] * i64::from(n % every == 0) / divisor).collect()
            };
            for input in [sparse(1, 1), sparse(1, 5), sparse(3, 1), sparse(samples - 1, 1)] {
                let (share, _) = against_the_model(&arithmetic, &input);
                assert!(share <= 1.0, "{share} of the bound with {options:?}");
                nearest = nearest.max(share);
            }
        }
        assert!(nearest > 0.8, "{nearest}");
    }

    #[test]
    fn it_is_narrow_for_the_frames_that_defeat_a_bound_for_all_frames() {
        let arithmetic = Arithmetic::new(&Config::parse("size=1024 transform=dft scaling=block"));
        let mut impulse = vec![Sample::ZERO; 1024];
        impulse[5] = Sample::new(32767, -16384);
        let noise = Source::new(1).codes(1024, arithmetic.input);
        for input in [impulse, noise, arithmetic.worst_frame(4)] {
            let (_, widest) = against_the_model(&arithmetic, &input);
            assert!(widest < 100.0, "{widest}");
        }
    }
}
