//! The plan of the engine: its programs, its butterfly, and the clocks that join them.

use super::addresses::Addresses;
use super::butterfly::{self, OUTPUT_SHIFT_BITS, chain_from_ram};
use super::clocks::Clocks;
use super::program::Program;
use super::row::Row;
use crate::config::{Butterfly, Config, FrameSettings};
use crate::fields::FieldLayout;
use crate::numeric::{Arithmetic, Format};
use crate::plan::buses::{EXPONENT_BITS, sideband};
use crate::plan::output::Results;
use crate::plan::stage::Stage;
use crate::steps::parts::TwiddleSource;

/// The Verilog's indices have at least so many bits.
const FEWEST_BITS: u32 = 3;

#[derive(Clone, Debug)]
pub(crate) struct Engine {
    /// Words per clock through the butterfly.
    pub lanes: usize,
    pub buffers: usize,
    /// The bits of an index into a buffer.
    pub bits: u32,
    /// The format of a word in a buffer.
    pub word: Format,
    /// The zeros that are appended to an input component to make such a word.
    pub load_shift: u32,
    pub addresses: Addresses,
    /// One for each size, direction and transform that a frame can have.
    pub programs: Vec<Program>,
    pub butterfly: Stage,
    pub clocks: Clocks,
}

impl Engine {
    pub(in crate::plan) fn new(arithmetic: &Arithmetic) -> (Self, Results) {
        let (config, word) = (&arithmetic.config, butterfly::word_format(arithmetic));
        let lanes = if config.butterfly() == Butterfly::Parallel { 4 } else { 1 };
        let (bits, is_block) = (config.size_bits().max(FEWEST_BITS), config.has_block_scaling());
        let kinds: Vec<Config> =
            config.frame_kinds().into_iter().map(|kind| config.for_frame(kind)).collect();

        // The programs say what the butterfly must be able to do, and its latency then says how
        // long they must wait between passes.
        let mut programs = Program::list(arithmetic, &kinds, word);
        let rows: Vec<Row> = programs.iter().flat_map(|program| program.rows.clone()).collect();
        let butterfly = butterfly::stage(arithmetic, &rows, lanes, bits);
        let clocks = Clocks::new(config, &butterfly);
        programs.iter_mut().for_each(|program| program.set_waits(lanes, clocks, is_block));

        let results = Results {
            chain: chain_from_ram(config, 1, word),
            format: word,
            sideband: output_sideband(bits),
            // A last pass over the odd elements alone leaves the even ones as they were.
            are_rounded: !is_block && !rows.iter().any(|row| row.is_last && row.odd_only),
            needs_register: true,
        };
        let engine = Self {
            lanes,
            buffers: config.buffers(),
            bits,
            word,
            // Block floating point loads a frame at the top of the word.
            load_shift: if is_block { word.width() - config.width } else { word.fraction as u32 },
            addresses: Addresses::new(&kinds, config),
            programs,
            butterfly: butterfly.stage,
            clocks,
        };
        (engine, results)
    }

    /// The program of a frame whose settings the core allows.
    pub fn program(&self, settings: FrameSettings) -> &Program {
        let program = self.programs.iter().find(|program| program.is_for(settings));
        program.expect("every kind of frame has a program")
    }

    /// The clocks from a frame's being loaded to its being computed.
    pub fn compute_clocks(&self, settings: FrameSettings) -> usize {
        self.program(settings).clocks(self.lanes)
    }

    /// Whether `frame` can be loaded into a buffer while `earlier` leaves it.
    pub fn can_follow(&self, frame: FrameSettings, earlier: FrameSettings) -> bool {
        let is_alike = earlier.size == frame.size && earlier.output_frame() == earlier.size;
        is_alike && self.addresses.allow_overlap()
    }

    /// Its twiddles' angles are in turns of 1/2^this.
    pub fn angle_bits(&self) -> u32 {
        match self.butterfly.multiplication().map(|step| step.twiddles.source) {
            Some(TwiddleSource::Octant(octant)) => octant.angle_bits,
            _ => self.bits,
        }
    }

    /// The bits that say where a group is in a buffer, as `fwft_locate` describes them.
    pub fn location_bits(&self) -> u32 {
        if self.lanes > 1 { 2 * self.bits - 1 } else { self.bits }
    }
}

/// The unloader knows where each word is in its frame, and sends that along with it.
fn output_sideband(index_bits: u32) -> FieldLayout {
    let own = sideband().then("shift", OUTPUT_SHIFT_BITS).then("last", 1);
    own.then("index", index_bits).then("exponent", EXPONENT_BITS)
}
