//! The number rules on whole frames. Nothing here reads the plan.

mod textbook;
mod vector;

use crate::config::Config;
use crate::error::{Error, Result};
use crate::float::reference::check_frames;
use crate::numeric::{Arithmetic, Format, Sample, all_fit};
use textbook::Textbook;
use vector::Vectorised;

/// A core's arithmetic, bit for bit, a frame at a time and with no timing.
#[derive(Clone, Debug)]
pub struct BitTrueModel {
    arithmetic: Arithmetic,
    implementation: Implementation,
    exponent: i32,
}

#[derive(Clone, Debug)]
enum Implementation {
    Textbook(Textbook),
    Vectorised(Vectorised),
}

impl BitTrueModel {
    pub(crate) fn new(arithmetic: &Arithmetic) -> Self {
        let is_fixed_point = !arithmetic.config.has_block_scaling();
        let implementation =
            is_fixed_point.then(|| Vectorised::new(arithmetic)).flatten().map_or_else(
                || Implementation::Textbook(Textbook::new(arithmetic)),
                Implementation::Vectorised,
            );
        Self { arithmetic: arithmetic.clone(), implementation, exponent: 0 }
    }

    pub(crate) fn config(&self) -> &Config {
        &self.arithmetic.config
    }

    /// The exponent of the last frame: its output codes times 2^exponent are about the transform of
    /// its input codes. Without [`Scaling::Block`](crate::Scaling::Block) it is always 0.
    pub fn exponent(&self) -> i32 {
        self.exponent
    }

    /// Transforms one frame of codes as the ports carry them, and says whether it overflowed.
    ///
    /// The slices must hold [`Core::input_frame`](crate::Core::input_frame) and
    /// [`Core::output_frame`](crate::Core::output_frame) samples, and each input must fit the
    /// width.
    pub fn transform(&mut self, input: &[Sample], output: &mut [Sample]) -> Result<bool> {
        let Self { arithmetic, implementation, exponent } = self;
        check_frames(&arithmetic.config, input.len(), output.len())?;
        check_codes(input, arithmetic.input)?;
        let input = &input[arithmetic.config.input_prefix()..];
        Ok(match implementation {
            Implementation::Textbook(textbook) if arithmetic.config.has_block_scaling() => {
                *exponent = textbook.transform_block(arithmetic, input, output);
                false
            }
            Implementation::Textbook(textbook) => textbook.transform(arithmetic, input, output),
            Implementation::Vectorised(vectorised) => vectorised.transform(input, output),
        })
    }
}

/// Refuses samples that `format` cannot hold.
#[inline]
pub(super) fn check_codes(samples: &[Sample], format: Format) -> Result<()> {
    if all_fit(samples, format.width()) { Ok(()) } else { Err(misfit(samples, format)) }
}

#[cold]
fn misfit(samples: &[Sample], format: Format) -> Error {
    let width = format.width();
    let position = samples.iter().take_while(|&&sample| all_fit(&[sample], width)).count();
    Error::input(
        format!(
            "input sample {position} is {}, which does not fit {width} bits",
            samples[position]
        ),
        format!("keep each component from {} to {}", format.smallest_code(), format.largest_code()),
    )
}
