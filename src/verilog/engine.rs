//! The generated modules of the engine, as tables for the templates.

use askama::Template;

use super::attributes::{self, LogicRom};
use super::library::Uses;
use super::outline::Outline;
use super::overlap::Overlap;
use crate::fields::FieldLayout;
use crate::hdl::Literal;
use crate::hdl::library::{
    BLOCK_EXPONENT, BUFFERS, LOADER, PASS_ANGLE, PASS_DELAYS, PIPE, SELECT, SEQUENCER, UNLOADER,
    WIDEN,
};
use crate::plan::{Engine, MODE, Plan, ROW, Row, TWIDDLE};
use crate::steps::parts::ram_modules;

/// What selects a row of the table of passes: the pass's number, and some of the frame's settings.
fn row_address(settings: &FieldLayout) -> FieldLayout {
    let of_frame = ["size_shift", "inverse", "transform"].into_iter();
    let pass = FieldLayout::default().then("pass", 3);
    of_frame.fold(pass, |layout, name| layout.then(name, settings.field(name).width))
}

/// The lanes of the butterfly that take twiddles, and the bits of each one's angle.
struct Angles {
    lanes: Vec<usize>,
    bits: u32,
}

#[derive(Template)]
#[template(path = "engine.v", escape = "none")]
pub(super) struct EngineFile<'a> {
    core: &'a Outline<'a>,
    engine: &'a Engine,
    /// The sideband that it gives the output stage.
    side: &'a FieldLayout,
    address: FieldLayout,
    angles: Option<Angles>,
    overlap: Overlap,
}

impl<'a> EngineFile<'a> {
    pub fn new(plan: &'a Plan, core: &'a Outline<'a>, engine: &'a Engine) -> Self {
        let twiddles = engine.butterfly.multiplication().map(|step| step.twiddles);
        Self {
            core,
            engine,
            side: &plan.output.sideband,
            address: row_address(&core.settings.layout),
            angles: twiddles.map(|twiddles| Angles {
                lanes: twiddles.fed_lanes().collect(),
                bits: engine.angle_bits(),
            }),
            overlap: Overlap::new(plan, engine),
        }
    }

    pub fn uses(&self) -> Uses {
        let always = [&LOADER, &WIDEN, &SEQUENCER, &PASS_DELAYS, &UNLOADER, &BUFFERS];
        let Engine { lanes, bits, clocks, .. } = *self.engine;
        let mut taken = ram_modules((1 << bits) / lanes, clocks.ram > 1);
        taken.extend([&SELECT, &PIPE].into_iter().filter(|_| lanes > 1));
        taken.extend(self.core.config.has_block_scaling().then_some(&BLOCK_EXPONENT));
        Uses::new(always.into_iter().chain(self.angles.as_ref().map(|_| &PASS_ANGLE))).taking(taken)
    }

    /// A permutation of an index's bits, for `fwft_permute_bits`. A 4-point core has wider indices
    /// than it needs, so that module shifts its result right. The targets are moved up by as much.
    fn order(&self, targets: &[u32]) -> Literal {
        let spare = self.engine.bits - targets.len() as u32;
        Literal::digits(&targets.iter().map(|bit| bit + spare).chain(0..spare).collect::<Vec<_>>())
    }

    fn any_row_reorders(&self) -> bool {
        let mut rows = self.engine.programs.iter().flat_map(|program| &program.rows);
        rows.any(|row| row.read_reversed != row.write_reversed)
    }

    fn any_frame_adds_prefix(&self) -> bool {
        let config = self.core.config;
        let has_prefix = config.run_time.prefix || config.cyclic_prefix > 0;
        has_prefix && self.engine.programs.iter().any(|program| program.kind.inverse)
    }
}

#[derive(Template)]
#[template(path = "passes.v", escape = "none")]
pub(super) struct PassTable<'a> {
    top: &'a str,
    attributes: LogicRom,
    address: FieldLayout,
    programs: Vec<ProgramRows>,
}

struct ProgramRows {
    title: String,
    rows: Vec<TableRow>,
}

struct TableRow {
    address: Literal,
    /// Highest first.
    fields: Vec<Literal>,
    remark: String,
}

/// What a row computes, and the fields of its mode that are not 0.
fn remark(row: &Row) -> String {
    let digit = row.pass.digit;
    let pass = match row.odd_only {
        true => "the trivial stage, as radix 2 on the odd elements".to_owned(),
        false => format!("radix {} on blocks of {}", digit.radix(), 1 << digit.end()),
    };
    let modes = MODE.fields().filter(|field| field.of(row.mode) != 0).map(|field| field.name);
    format!("{pass}: {}", modes.collect::<Vec<_>>().join(", "))
}

impl<'a> PassTable<'a> {
    pub fn new(core: &'a Outline<'a>, engine: &Engine) -> Self {
        let address = row_address(&core.settings.layout);
        let programs = engine.programs.iter().map(|program| {
            let kind = program.kind;
            let rows = (0..).zip(&program.rows).map(|(number, row)| {
                let selects = address.pack(&[
                    ("pass", number),
                    ("size_shift", core.settings.size_shift(kind).into()),
                    ("inverse", kind.inverse.into()),
                    ("transform", kind.transform.code().into()),
                ]);
                let word = row.packed(engine.angle_bits());
                let fields = ROW.fields().rev();
                TableRow {
                    address: Literal::word(address.bits(), selects),
                    fields: fields
                        .map(|field| Literal::word(field.width, field.of(word)))
                        .collect(),
                    remark: remark(row),
                }
            });
            let title =
                format!("The {} {} of {} points", kind.direction(), kind.transform, kind.size);
            ProgramRows { title, rows: rows.collect() }
        });
        let (programs, attributes) =
            (programs.collect(), attributes::of_logic_rom(core.config.device));
        Self { top: &core.top, attributes, address, programs }
    }
}
