//! The plan of an in-place core's control and memory: what `fwft_engine` needs to be told.

use super::datapath::{self, ButterflyStage};
use super::program::{Program, Row, mode, stored_order};
use crate::config::{Butterfly, Config, FrameSettings};
use crate::cost::{ByLutSize, Tally};
use crate::hdl::library::ENGINE;
use crate::hdl::{Instance, Literal, parameters};
use crate::numeric::{Arithmetic, Format};
use crate::plan::stage::{FLAG_BITS, Stage};
use crate::steps::parts::OctantRom;

/// The Verilog's indices have at least so many bits.
const FEWEST_BITS: u32 = 3;
/// The clocks from the sequencer's count of a group until its indices, its RAM addresses and its
/// twiddles' angles are ready.
const INDEX_CLOCKS: usize = 1;
const ADDRESS_CLOCKS: usize = 2;
const ANGLE_CLOCKS: usize = INDEX_CLOCKS + 2;
/// Beside valid, overflow and the index, the output's sideband has the shift, last and the exponent.
const OUTPUT_SIDE_BITS: u32 = 3 + 1 + 8;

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

#[derive(Clone, Debug)]
pub(crate) struct Engine {
    /// Words per clock through the butterfly.
    pub lanes: usize,
    pub buffers: usize,
    /// The bits of an index into a buffer.
    pub bits: u32,
    pub word: Format,
    /// The zeros that are appended to an input component.
    pub load_shift: u32,
    /// One for each size, direction and transform that a frame can have.
    pub programs: Vec<Program>,
    /// Whether a frame can be loaded while the one before leaves the same buffer.
    pub follows: bool,
    /// The lanes that multiply, each of which has this ROM.
    pub twiddle_lanes: Vec<usize>,
    pub rom: OctantRom,
    /// The delays that make twiddles and samples reach the multipliers together. At most one of the
    /// two is above 0.
    pub angle_delay: usize,
    read_delay: usize,
    /// From a RAM's address to its data.
    pub read_clocks: usize,
    butterfly_latency: usize,
    pub output_latency: usize,
    /// The permutation of the transform side's address bits, and which transforms use it.
    order: Vec<u32>,
    permutes: [bool; 4],
}

impl Engine {
    /// The engine, its butterfly and its output stage.
    pub fn plan(arithmetic: &Arithmetic) -> (Self, Vec<Stage>) {
        let (config, word) = (&arithmetic.config, datapath::word_format(arithmetic));
        let lanes = if config.butterfly() == Butterfly::Parallel { 4 } else { 1 };
        let (bits, block) = (config.size_bits().max(FEWEST_BITS), config.has_block_scaling());
        let kinds: Vec<Config> =
            config.frame_kinds().into_iter().map(|kind| config.for_frame(kind)).collect();

        // The trivial stage can skip the even elements only if they need no change. Block floating
        // point must rescale them, and a word with spare fraction bits must lose any 1s that
        // saturation put there.
        let can_halve = !block && word == arithmetic.internal;
        let mut programs: Vec<_> = kinds.iter().map(|kind| Program::new(kind, can_halve)).collect();
        datapath::complete_modes(
            programs.iter_mut().flat_map(|program| &mut program.rows),
            arithmetic,
        );
        let rows: Vec<Row> = programs.iter().flat_map(|program| program.rows.clone()).collect();

        let ButterflyStage { stage, twiddles_due } = datapath::butterfly(arithmetic, &rows, lanes);
        let has_unrounded = rows.iter().any(|row| row.is_last && row.odd_only);
        let output =
            datapath::output(arithmetic, has_unrounded, FLAG_BITS + OUTPUT_SIDE_BITS + bits);
        let twiddle_lanes: Vec<usize> =
            stage.multiplication().map_or(Vec::new(), |step| step.fed_lanes().collect());

        let rom = OctantRom::new(bits, config);
        let read_clocks = 1 + usize::from(config.has_ram_instances());
        let samples_ready = ADDRESS_CLOCKS + read_clocks + twiddles_due;
        let twiddles_ready =
            if twiddle_lanes.is_empty() { 0 } else { ANGLE_CLOCKS + rom.latency() };
        let read_delay = twiddles_ready.saturating_sub(samples_ready);
        // After its address, a result takes the RAM's read, the butterfly's latency, and one clock
        // to be written. The last pass must have written everything before it ends.
        let readable = read_clocks + stage.latency() + 1;
        let drain = ADDRESS_CLOCKS + read_delay + read_clocks + stage.latency() - 1;
        programs.iter_mut().for_each(|program| program.set_waits(lanes, readable, drain, block));

        let (order, permutes) = address_permutation(&kinds, config);
        let engine = Self {
            lanes,
            buffers: config.buffers(),
            bits,
            word,
            load_shift: if block { word.width() - config.width } else { word.fraction as u32 },
            programs,
            follows: (0..).zip(&order).all(|(bit, &target)| order[target as usize] == bit),
            twiddle_lanes,
            rom,
            angle_delay: samples_ready.saturating_sub(twiddles_ready),
            read_delay,
            read_clocks,
            butterfly_latency: stage.latency(),
            output_latency: output.latency(),
            order,
            permutes,
        };
        (engine, vec![stage, output])
    }

    /// The enabled clocks from the unloader's count to the RAM's output.
    pub fn unloader_latency(&self) -> usize {
        1 + self.read_clocks
    }

    /// Whether `frame` can be loaded into a buffer while `earlier` leaves it.
    pub fn can_follow(&self, frame: FrameSettings, earlier: FrameSettings) -> bool {
        self.follows && earlier.size == frame.size && earlier.output_frame() == earlier.size
    }

    /// The program of a frame whose settings the core allows.
    pub fn program(&self, settings: FrameSettings) -> &Program {
        let program = self.programs.iter().find(|program| program.is_for(settings));
        program.expect("every kind of frame has a program")
    }

    pub fn storage_words(&self) -> usize {
        self.buffers << self.bits
    }

    pub fn rom_words(&self) -> usize {
        self.twiddle_lanes.len() * self.rom.rows()
    }

    /// A frame's settings as `fwft_settings_register` packs them.
    pub fn packed(&self, settings: FrameSettings) -> Literal {
        let start = (settings.prefix as u32).wrapping_neg() & ((2 << self.bits) - 1);
        Literal::word(self.bits + 8, (self.kind_code(settings) << (self.bits + 1) | start).into())
    }

    /// The top bits of [`Self::packed`]: {transform, inverse, shrink}. The frame has 2^(`bits` −
    /// shrink) points.
    pub fn kind_code(&self, settings: FrameSettings) -> u32 {
        let shrink = self.bits - settings.size.ilog2();
        settings.transform.code() << 5 | u32::from(settings.inverse) << 4 | shrink
    }

    pub fn instance(&self, arithmetic: &Arithmetic) -> Instance {
        let (config, run_time) = (&arithmetic.config, arithmetic.config.run_time);
        let kinds = || self.programs.iter().map(|program| program.kind);
        let rows = || self.programs.iter().flat_map(|program| &program.rows);
        let first = self.kind_code(config.settings());
        let kind_bits = kinds().fold(0, |bits, kind| bits | (self.kind_code(kind) ^ first));
        let start_bits = if run_time.prefix { (2 << self.bits) - 1 } else { 0 };
        let has_prefix = run_time.prefix || config.cyclic_prefix > 0;
        // A 4-point core has wider indices than it needs, so `fwft_permute_bits` shifts its result
        // right. The targets are moved up by as much.
        let digits = |order: &[u32]| {
            let shrink = self.bits - order.len() as u32;
            let digits: Vec<u32> = order.iter().map(|bit| bit + shrink).chain(0..shrink).collect();
            Literal::digits(&digits)
        };
        let own = parameters![
            LANES: self.lanes,
            BITS: self.bits,
            BUFFERS: self.buffers,
            IN_WIDTH: config.width,
            WIDTH: self.word.width(),
            OUT_WIDTH: arithmetic.output.width(),
            LOAD_SHIFT: self.load_shift,
            ORDER: digits(&self.order),
            PERMUTES: Literal::flags(&self.permutes),
            FOLLOWS: self.follows,
            REALIGN: config.realigns(),
            INDEX_ORDER: digits(&config.order_bits()),
            INDEX_PERMUTED: !config.order_bits().is_sorted(),
            ADDS_PREFIX: has_prefix && kinds().any(|kind| kind.inverse),
            VARIABLE: Literal::word(self.bits + 8, (kind_bits << (self.bits + 1) | start_bits).into()),
            BLOCK_SCALING: config.has_block_scaling(),
            EXPONENT_OFFSET: config.width as i32 - arithmetic.output.width() as i32,
            MODE_BITS: mode::BITS,
            REORDERS: rows().any(|row| row.read_reversed != row.write_reversed),
            READ_CLOCKS: self.read_clocks,
            READ_DELAY: self.read_delay,
            BUTTERFLY_LATENCY: self.butterfly_latency,
        ];
        Instance::clocked(&ENGINE, [own])
    }

    /// The cost of all but its two stages and the output queue.
    pub fn cost(&self, config: &Config, tally: &mut Tally) {
        let (bits, lanes, buffers) = (f64::from(self.bits), self.lanes as f64, self.buffers as f64);
        let (word, banks) = (2.0 * f64::from(self.word.width()), lanes * buffers);
        let settings = config.run_time.fields().len() as f64;
        tally.luts += tally.of(CONTROL_LUTS)
            + bits * (tally.of(CONTROL_LUTS_PER_BIT) + settings * tally.of(SETTING_LUTS_PER_BIT));
        tally.flip_flops += CONTROL_FLIP_FLOPS
            + bits * (CONTROL_FLIP_FLOPS_PER_BIT + settings * SETTING_FLIP_FLOPS_PER_BIT);

        // The addresses of the results wait for them.
        let location = if self.lanes > 1 { 2.0 * bits - 1.0 } else { bits };
        tally.registers(
            location,
            (self.read_delay + self.read_clocks + self.butterfly_latency) as f64,
        );
        for _ in 0..self.lanes * self.buffers {
            tally.ram(word, (1 << self.bits) as f64 / lanes);
        }
        // Each buffer selects between the loader, the passes and the unloader, and each of those
        // between the buffers.
        tally.luts += buffers * (word + 2.0 * location) + (buffers - 1.0) * (lanes + 1.0) * word;
        if self.lanes > 1 {
            tally.luts += 2.0 * banks * (word * tally.of(CROSSBAR_LUTS_PER_BIT) + bits);
        }
        if config.has_block_scaling() {
            tally.luts +=
                (lanes + 1.0) / 2.0 * buffers * word / 2.0 * tally.of(EXPONENT_LUTS_PER_BIT);
            tally.flip_flops += buffers * word;
        }
        for _ in &self.twiddle_lanes {
            self.rom.cost(tally);
            tally.luts += bits * tally.of(ANGLE_LUTS_PER_BIT);
            tally.registers(bits, 2.0 + self.angle_delay as f64);
        }
    }
}

/// The permutation of address bits on the transform side at the largest size, and for each
/// transform's code whether it applies. All transforms that need a permutation need the same one.
fn address_permutation(kinds: &[Config], config: &Config) -> (Vec<u32>, [bool; 4]) {
    let (mut order, mut permutes) = ((0..config.size_bits()).collect(), [false; 4]);
    for kind in kinds.iter().filter(|kind| kind.size == config.size) {
        let stored = stored_order(kind);
        if !stored.is_sorted() {
            (order, permutes[kind.transform.code() as usize]) = (stored, true);
        }
    }
    (order, permutes)
}
