//! A stage's twiddle source and its ROM, as tables for the templates.

use super::attributes::{self, LogicRom};
use super::block_rom::{self, Slice};
use crate::config::{Config, Memory, scatter_bits};
use crate::hdl::Literal;
use crate::numeric::{Sample, TwiddleTable};
use crate::plan::{Plan, Stage};
use crate::steps::parts::{OctantRom, Positions, RomKind, TwiddleSource, Twiddles};

pub(super) struct SourceModule {
    pub stage: String,
    /// Its twiddles are roots of unity of this order.
    pub length: usize,
    pub length_bits: u32,
    pub width: u32,
    pub one: i64,
    /// The bits of one beat's twiddles.
    pub bits: usize,
    /// None if it is given its angles.
    pub counter: Option<Counter>,
    pub rom: Rom,
    /// Empty unless the ROM holds an octant.
    pub octants: Vec<Octant>,
}

/// How a source finds its twiddles from a count of the beats.
pub(super) struct Counter {
    pub lookahead: usize,
    pub count_bits: u32,
    /// The bits of the count that address a table.
    pub address_bits: Vec<u32>,
    /// For each lane that takes twiddles, the array index of its samples.
    pub element_bits: Vec<Vec<IndexBit>>,
    pub digit_bits: u32,
    pub rotation: usize,
    pub conjugate: Literal,
}

pub(super) struct Rom {
    pub title: String,
    pub address_bits: u32,
    pub bits: usize,
    /// The clocks that a read takes: 0 for logic.
    pub clocks: usize,
    /// If a ROM with a clock must be built from logic, the attributes that say so.
    pub logic_attributes: Option<LogicRom>,
    /// What each of an ECP5's blocks starts with. Empty if it has no such instance.
    pub blocks: Vec<Slice<String>>,
    /// The fields of each row, lowest first.
    pub rows: Vec<Vec<Literal>>,
    /// For an octant, the sine and cosine of 45°, which come after its last row.
    pub diagonal: Literal,
}

pub(super) struct Octant {
    pub lane: usize,
    pub minus_one: Literal,
}

/// A bit of the array index of a lane's samples: a bit of the beat count, or a constant.
pub(super) enum IndexBit {
    Count(u32),
    Fixed(usize),
}

impl SourceModule {
    pub fn new(plan: &Plan, stage: &Stage, twiddles: &Twiddles) -> Self {
        let (config, table) = (plan.config(), &plan.arithmetic.table);
        let positions = || twiddles.positions().expect("only an octant goes by angle");
        let table_of =
            |kind| (positions().digit.end(), Rom::table(plan, stage, twiddles, positions(), kind));
        let (length_bits, rom) = match twiddles.source {
            TwiddleSource::Octant(octant) => (octant.angle_bits, Rom::octant(octant, config)),
            TwiddleSource::Table(kind) => table_of(kind),
            TwiddleSource::Constant => table_of(RomKind::Logic),
        };
        let is_octant = matches!(twiddles.source, TwiddleSource::Octant(_));
        let octant_of = |lane| Octant { lane, minus_one: twiddles.is_minus_one(lane).into() };
        Self {
            stage: stage.name.clone(),
            length: 1 << length_bits,
            length_bits,
            width: twiddles.width,
            one: table.one(),
            bits: twiddles.bits(),
            counter: twiddles
                .positions()
                .map(|positions| Counter::new(config, twiddles, positions)),
            rom,
            octants: twiddles.fed_lanes().filter(|_| is_octant).map(octant_of).collect(),
        }
    }
}

impl Counter {
    fn new(config: &Config, twiddles: &Twiddles, positions: &Positions) -> Self {
        let element_bits = |lane: usize| {
            let bit = |&position_bit: &u32| {
                position_bit
                    .checked_sub(config.lane_bits())
                    .map_or(IndexBit::Fixed(lane >> position_bit & 1), IndexBit::Count)
            };
            positions.position_bits.iter().map(bit).collect()
        };
        Self {
            lookahead: twiddles.lookahead(),
            count_bits: positions.count_bits(),
            address_bits: positions.beat_bits.clone(),
            element_bits: twiddles.fed_lanes().map(element_bits).collect(),
            digit_bits: positions.digit.bits,
            rotation: config.rotation() % (1 << positions.digit.end()),
            conjugate: positions.inverse.into(),
        }
    }
}

fn fields(twiddle: Sample) -> [i64; 2] {
    [twiddle.re, twiddle.im]
}

impl Rom {
    fn octant(octant: OctantRom, config: &Config) -> Self {
        let OctantRom { angle_bits, width, kind } = octant;
        let table = TwiddleTable::new(angle_bits, width);
        // The first octant is positive, so the ROM has no sign bits.
        let row = |angle| fields(table.root(angle, angle_bits).conj()).into();
        let title = format!(
            "The {{sine, cosine}} of the first eighth of {} angles, with 1 as {}.",
            1 << angle_bits,
            table.one()
        );
        let rows = (0..octant.rows()).map(row).collect();
        Self {
            diagonal: Literal::word(width - 1, table.root(1, 3).re as u64),
            ..Self::new(
                title,
                rows,
                width - 1,
                |bits, value| Literal::word(bits, value as u64),
                kind,
                config,
            )
        }
    }

    fn table(
        plan: &Plan,
        stage: &Stage,
        twiddles: &Twiddles,
        positions: &Positions,
        kind: RomKind,
    ) -> Self {
        let (config, period) = (plan.config(), twiddles.period(&plan.arithmetic));
        let row = |address: usize| {
            let first = scatter_bits(address, &positions.beat_bits) * config.lanes;
            let of_lane = |lane| fields(period[(first + lane) % period.len()]);
            twiddles.fed_lanes().flat_map(of_lane).collect()
        };
        let rows = (0..1 << positions.beat_bits.len()).map(row).collect();
        let title = format!("The twiddles of {}, one row per beat.", stage.name);
        Self::new(title, rows, twiddles.width, Literal::signed, kind, config)
    }

    /// The rows of a ROM in logic. Each slice is one parameter, and so must be no wider than a tool
    /// has to take.
    pub fn lookups(&self) -> Vec<Slice<&[Literal]>> {
        const WIDEST_VECTOR: usize = 65536;
        let (fields, width) = (self.rows[0].len(), self.bits / self.rows[0].len());
        let most = WIDEST_VECTOR / (width * self.rows.len());
        let slice = |first: usize| {
            let own = first..fields.min(first + most);
            let contents = self.rows.iter().map(|row| &row[own.clone()]).collect();
            Slice { lsb: first * width, bits: own.len() * width, contents }
        };
        (0..fields).step_by(most).map(slice).collect()
    }

    fn new(
        title: String,
        rows: Vec<Vec<i64>>,
        width: u32,
        literal: fn(u32, i64) -> Literal,
        kind: RomKind,
        config: &Config,
    ) -> Self {
        // A block RAM that Yosys infers on an ECP5 has no output register, and would slow the
        // clock.
        let in_logic = matches!(config.memory, Memory::Distributed | Memory::Registers)
            || config.has_ram_instances();
        let literals = |row: &Vec<i64>| row.iter().map(|&field| literal(width, field)).collect();
        Self {
            title,
            address_bits: rows.len().ilog2(),
            bits: rows[0].len() * width as usize,
            clocks: kind.clocks(),
            logic_attributes: in_logic.then(|| attributes::of_logic_rom(config.device)),
            blocks: if kind == RomKind::Blocks {
                block_rom::contents(&rows, width)
            } else {
                Vec::new()
            },
            rows: rows.iter().map(literals).collect(),
            diagonal: Literal::Integer(0),
        }
    }
}
