//! What the engine's control and memory take.

use super::engine::Engine;
use crate::config::Config;
use crate::steps::cost::{ByLutSize, Tally};

/// The loader, the sequencer and the unloader: a fixed part, and a part per bit of an index.
const CONTROL_LUTS: ByLutSize = ByLutSize { six: 60.0, four: 110.0 };
const CONTROL_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 10.0, four: 19.0 };
const CONTROL_FLIP_FLOPS: f64 = 45.0;
const CONTROL_FLIP_FLOPS_PER_BIT: f64 = 8.0;
/// The port, table rows, shifters and counters of each setting that is taken at run time.
const SETTING_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 6.0, four: 12.0 };
const SETTING_FLIP_FLOPS_PER_BIT: f64 = 2.5;
/// Shifting an index to an angle, in each lane.
const ANGLE_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 2.5, four: 4.0 };
/// A multiplexer of four, of which each bank has two.
const CROSSBAR_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 1.0, four: 3.0 };
/// Finding a frame's peak and its exponent, per bit of a component in each lane.
const EXPONENT_LUTS_PER_BIT: ByLutSize = ByLutSize { six: 3.0, four: 5.0 };

pub(super) fn add(engine: &Engine, config: &Config, tally: &mut Tally) {
    let (bits, lanes, buffers) =
        (f64::from(engine.bits), engine.lanes as f64, engine.buffers as f64);
    let (word, banks) = (2.0 * f64::from(engine.word.width()), lanes * buffers);
    let settings = config.run_time.layout().fields().count() as f64;
    tally.luts += tally.of(CONTROL_LUTS)
        + bits * (tally.of(CONTROL_LUTS_PER_BIT) + settings * tally.of(SETTING_LUTS_PER_BIT));
    tally.flip_flops += CONTROL_FLIP_FLOPS
        + bits * (CONTROL_FLIP_FLOPS_PER_BIT + settings * SETTING_FLIP_FLOPS_PER_BIT);

    // The addresses of the results wait for them.
    let (location, clocks) = (f64::from(engine.location_bits()), engine.clocks);
    tally.registers(location, (clocks.read_delay + clocks.ram + clocks.butterfly) as f64);
    for _ in 0..engine.lanes * engine.buffers {
        tally.ram(word, (1 << engine.bits) as f64 / lanes);
    }
    // Each buffer selects between the loader, the passes and the unloader, and each of those
    // between the buffers.
    tally.luts += buffers * (word + 2.0 * location) + (buffers - 1.0) * (lanes + 1.0) * word;
    if engine.lanes > 1 {
        tally.luts += 2.0 * banks * (word * tally.of(CROSSBAR_LUTS_PER_BIT) + bits);
    }
    if config.has_block_scaling() {
        tally.luts += (lanes + 1.0) / 2.0 * buffers * word / 2.0 * tally.of(EXPONENT_LUTS_PER_BIT);
        tally.flip_flops += buffers * word;
    }
    for _ in engine.butterfly.multiplication().iter().flat_map(|step| step.twiddles.fed_lanes()) {
        tally.luts += bits * tally.of(ANGLE_LUTS_PER_BIT);
        tally.registers(bits, 2.0 + clocks.angle_delay as f64);
    }
}
