//! Seeded random codes, and the level of the usual test signal.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::numeric::{Format, Sample};

/// The RMS of each component of the usual test signal, in dB below full scale.
pub(crate) const DEFAULT_LEVEL_DBFS: f64 = -18.0;

/// The RMS, in codes of `format`, of a component at a level in dBFS.
pub(crate) fn rms_at(dbfs: f64, format: Format) -> f64 {
    -(format.smallest_code() as f64) * libm::pow(10.0, dbfs / 20.0)
}

/// Random signals, the same on every platform.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub random: Pcg64Mcg,
}

impl Source {
    pub fn new(seed: u64) -> Self {
        Self { random: Pcg64Mcg::seed_from_u64(seed) }
    }

    /// Codes drawn uniformly from all that `format` has.
    pub fn codes(&mut self, count: usize, format: Format) -> Vec<Sample> {
        let mut code = || self.random.random_range(format.smallest_code()..=format.largest_code());
        (0..count).map(|_| Sample::new(code(), code())).collect()
    }
}
