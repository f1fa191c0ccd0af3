//! Which lanes of a step need twiddles, and where those come from.

use super::octant_rom::{OctantRom, RomKind, rom_cost};
use crate::config::{Config, gather_bits, position_of, scatter_bits};
use crate::hdl::Module;
use crate::hdl::library::{OCTANT, PIPE, PREFETCH, STAGE_ANGLE};
use crate::numeric::{Arithmetic, Digit, Pass, Sample};
use crate::steps::cost::Tally;

/// A table of at most so many rows is smaller than the logic that unfolds an octant.
const SMALL_TABLE: usize = 64;
/// With several lanes that logic comes once per lane, and a block RAM holds this many rows anyway.
const SMALL_WIDE_TABLE: usize = 512;

/// What hardware a lane needs for its twiddles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LaneKind {
    /// Always 1.
    Unit,
    /// Always 1, −j, −1 or j, which takes no multiplier.
    Trivial,
    Multiplier,
}

fn fed_lanes(lanes: &[LaneKind]) -> impl Iterator<Item = usize> + Clone {
    (0..lanes.len()).filter(|&lane| lanes[lane] != LaneKind::Unit)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TwiddleSource {
    /// Every beat has the same twiddles.
    Constant,
    /// One ROM with a row per beat.
    Table(RomKind),
    /// Per lane, a ROM of the first 45° and the logic that mirrors it round the circle.
    Octant(OctantRom),
}

/// How a source knows which twiddles are due.
#[derive(Clone, Debug)]
pub(crate) enum Addressing {
    /// It counts the beats of its stage, which computes one pass.
    ByPosition(Positions),
    /// It is given each lane's angle, as its stage computes every pass.
    ByAngle,
}

/// Which twiddle each position of a stream has.
#[derive(Clone, Debug)]
pub(crate) struct Positions {
    pass: Pass,
    pub digit: Digit,
    /// Whether they are conjugated.
    pub inverse: bool,
    /// For each array index bit that a twiddle depends on, the position bit that carries it.
    pub position_bits: Vec<u32>,
    /// Those of them that are beat bits, counted from the lowest beat bit, in rising order.
    pub beat_bits: Vec<u32>,
}

impl Positions {
    /// The bits of the beat counter that addresses the twiddles.
    pub fn count_bits(&self) -> u32 {
        self.beat_bits.last().map_or(0, |highest| highest + 1)
    }
}

/// The twiddles of one step.
#[derive(Clone, Debug)]
pub(crate) struct Twiddles {
    /// Bits per component.
    pub width: u32,
    pub lanes: Vec<LaneKind>,
    /// Whether the third lane of every four takes w² − 1 for w², as the paper's butterfly does.
    pub minus_one: bool,
    pub source: TwiddleSource,
    pub addressing: Addressing,
}

impl Twiddles {
    /// Any of 2^`angle_bits` roots of unity, or of more if an octant needs that.
    pub fn by_angle(config: &Config, lanes: Vec<LaneKind>, angle_bits: u32) -> Self {
        let source = TwiddleSource::Octant(OctantRom::new(angle_bits, config));
        let width = config.twiddle_bits();
        Self { width, lanes, minus_one: false, source, addressing: Addressing::ByAngle }
    }

    /// The twiddles of `digit`, for a stream whose position bit p carries index bit `layout[p]`.
    pub fn by_position(arithmetic: &Arithmetic, pass: Pass, digit: Digit, layout: &[u32]) -> Self {
        let config = &arithmetic.config;
        let position_bits: Vec<u32> =
            (0..digit.end()).map(|bit| position_of(layout, bit)).collect();
        let mut beat_bits: Vec<u32> =
            position_bits.iter().filter_map(|bit| bit.checked_sub(config.lane_bits())).collect();
        beat_bits.sort_unstable();

        let (rows, right_angle) = (1 << beat_bits.len(), 1 << (digit.end() - 2));
        let kind_at = |position: usize| match digit
            .exponent(gather_bits(position, &position_bits), config.rotation())
        {
            0 => LaneKind::Unit,
            exponent if exponent % right_angle == 0 => LaneKind::Trivial,
            _ => LaneKind::Multiplier,
        };
        let kind_of = |lane: usize| {
            let kinds =
                (0..rows).map(|row| kind_at(scatter_bits(row, &beat_bits) * config.lanes + lane));
            kinds.max().unwrap_or(LaneKind::Unit)
        };
        let lanes: Vec<LaneKind> = (0..config.lanes).map(kind_of).collect();

        let small = if config.lanes == 1 { SMALL_TABLE } else { SMALL_WIDE_TABLE };
        let source = if rows == 1 {
            TwiddleSource::Constant
        } else if rows <= small.max((1 << digit.end()) / 8) {
            TwiddleSource::Table(RomKind::new(rows, rows * fed_lanes(&lanes).count(), config))
        } else {
            TwiddleSource::Octant(OctantRom::new(digit.end(), config))
        };
        let positions =
            Positions { pass, digit, inverse: config.inverse, position_bits, beat_bits };
        let addressing = Addressing::ByPosition(positions);
        Self { width: arithmetic.table.width(), lanes, minus_one: false, source, addressing }
    }

    pub fn positions(&self) -> Option<&Positions> {
        match &self.addressing {
            Addressing::ByPosition(positions) => Some(positions),
            Addressing::ByAngle => None,
        }
    }

    /// The bits of all lanes' angles, if it is given those.
    pub fn angle_port_bits(&self) -> Option<usize> {
        match (&self.addressing, self.source) {
            (Addressing::ByAngle, TwiddleSource::Octant(octant)) => {
                Some(self.fed_lanes().count() * octant.angle_bits as usize)
            }
            _ => None,
        }
    }

    /// Whether they are all conjugated.
    pub fn are_inverse(&self) -> bool {
        self.positions().is_some_and(|positions| positions.inverse)
    }

    /// The twiddles of the first positions, after which they repeat. Empty if they go by angle.
    pub fn period(&self, arithmetic: &Arithmetic) -> Vec<Sample> {
        let Some(Positions { pass, position_bits, .. }) = self.positions() else {
            return Vec::new();
        };
        let at = |position: usize| {
            let offset = if self.is_minus_one(position) { arithmetic.table.one() } else { 0 };
            arithmetic.twiddle(*pass, gather_bits(position, position_bits)) - offset
        };
        (0..2 << position_bits.iter().max().unwrap_or(&0)).map(at).collect()
    }

    pub fn is_minus_one(&self, position: usize) -> bool {
        self.minus_one && position % 4 == 2
    }

    /// The lanes that take a twiddle.
    pub fn fed_lanes(&self) -> impl Iterator<Item = usize> + Clone {
        fed_lanes(&self.lanes)
    }

    /// The bits of one beat's twiddles.
    pub fn bits(&self) -> usize {
        self.fed_lanes().count() * 2 * self.width as usize
    }

    fn rom_rows(&self) -> usize {
        match self.source {
            TwiddleSource::Constant => 0,
            TwiddleSource::Table(_) => {
                self.positions().map_or(0, |positions| 1 << positions.beat_bits.len())
            }
            TwiddleSource::Octant(octant) => octant.rows(),
        }
    }

    /// The complex words in its ROMs.
    pub fn rom_words(&self) -> usize {
        self.fed_lanes().count() * self.rom_rows()
    }

    /// How many beats ahead of the samples a source that counts them must run.
    pub fn lookahead(&self) -> usize {
        self.positions().map_or(0, |_| self.latency())
    }

    /// The source's registers from its address to its output.
    pub fn latency(&self) -> usize {
        match self.source {
            TwiddleSource::Constant => 0,
            TwiddleSource::Table(kind) => 1 + kind.clocks(),
            TwiddleSource::Octant(octant) => octant.latency(),
        }
    }

    /// The modules of `rtl/` that the generated source instantiates.
    pub fn submodules(&self) -> Vec<&'static Module> {
        match (self.source, &self.addressing) {
            (TwiddleSource::Constant, _) => Vec::new(),
            (TwiddleSource::Table(_), _) => vec![&PREFETCH, &PIPE],
            (TwiddleSource::Octant(_), Addressing::ByAngle) => vec![&OCTANT],
            (TwiddleSource::Octant(_), _) => vec![&PREFETCH, &STAGE_ANGLE, &OCTANT],
        }
    }

    /// The bits that synthesis keeps of the imaginary part. No forward twiddle is +j, so in a table
    /// in logic its top two bits are equal.
    pub fn imaginary_width(&self) -> u32 {
        let in_logic = self.source == TwiddleSource::Table(RomKind::Logic);
        self.width - u32::from(in_logic && !self.are_inverse())
    }

    pub fn cost(&self, tally: &mut Tally) {
        match self.source {
            TwiddleSource::Constant => return,
            TwiddleSource::Table(kind) => {
                let columns = rom_cost(self.rom_rows(), self.bits(), kind, tally);
                tally.flip_flops += columns;
            }
            TwiddleSource::Octant(octant) => self.fed_lanes().for_each(|_| octant.cost(tally)),
        }
        if let Some(positions) = self.positions() {
            tally.counters(1.0, positions.count_bits().into());
        }
    }
}
