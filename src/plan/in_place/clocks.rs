//! The clocks that one group of a pass spends on its way from the sequencer back into the RAM.
//!
//! ```text
//!             ┌► location ─► read_delay ─► RAM ─► first kernel ─┐
//! count ─► indices                                              ├─► product ─► rest ─► write
//!             └► angle ─► angle_delay ─► ROM and octant ────────┘
//! ```
//!
//! The two paths must reach the multipliers together, so the shorter one gets a delay.

use super::butterfly::ButterflyStage;
use crate::config::Config;

/// The clocks from the sequencer's count of a group until its indices, its locations in the RAM and
/// its twiddles' angles are ready.
const INDEX_CLOCKS: usize = 1;
const LOCATION_CLOCKS: usize = INDEX_CLOCKS + 1;
const ANGLE_CLOCKS: usize = INDEX_CLOCKS + 2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clocks {
    /// At most one of these two is above 0.
    pub read_delay: usize,
    pub angle_delay: usize,
    /// From a RAM's address to its data.
    pub ram: usize,
    pub butterfly: usize,
}

impl Clocks {
    pub(super) fn new(config: &Config, butterfly: &ButterflyStage) -> Self {
        let ram = 1 + usize::from(config.has_ram_instances());
        let samples_ready = LOCATION_CLOCKS + ram + butterfly.clocks_to_multipliers;
        let twiddles = butterfly.stage.multiplication().map(|step| step.twiddles);
        let twiddles_ready = twiddles.map_or(0, |twiddles| ANGLE_CLOCKS + twiddles.latency());
        Self {
            read_delay: twiddles_ready.saturating_sub(samples_ready),
            angle_delay: samples_ready.saturating_sub(twiddles_ready),
            ram,
            butterfly: butterfly.stage.latency(),
        }
    }

    /// From the read of a group until its results can be read. Writing them takes one clock.
    pub(super) fn turnaround(self) -> usize {
        self.ram + self.butterfly + 1
    }

    /// The idle clocks after a pass's last count, so that the next pass can start just after its
    /// last write.
    pub(super) fn drain(self) -> usize {
        LOCATION_CLOCKS + self.read_delay + self.ram + self.butterfly - 1
    }

    /// From the unloader's count of a word to the RAM's output, in enabled clocks.
    pub fn unloader(self) -> usize {
        1 + self.ram
    }
}
