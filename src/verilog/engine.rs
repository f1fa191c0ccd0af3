//! The generated modules of an in-place core, as tables for the templates.

use askama::Template;

use super::attributes::{self, LogicRom};
use super::outline::Outline;
use super::stage::StageModule;
use super::twiddles::Rom;
use crate::config::Device;
use crate::hdl::{Instance, Literal};
use crate::plan::{Engine, mode};

#[derive(Template)]
#[template(path = "in_place.v", escape = "none")]
pub(super) struct InPlaceTop<'a> {
    pub core: &'a Outline<'a>,
    pub engine: &'a Engine,
    pub instance: Instance,
    pub butterfly: &'a StageModule,
    pub output: &'a StageModule,
}

impl InPlaceTop<'_> {
    /// Where a field of the settings word starts, or −1 if the word lacks it.
    fn lsb(&self, name: &str) -> i64 {
        self.core.config.run_time.field(name).map_or(-1, |field| field.lsb.into())
    }
}

#[derive(Template)]
#[template(path = "pass_twiddles.v", escape = "none")]
pub(super) struct PassTwiddles<'a> {
    pub top: &'a str,
    pub engine: &'a Engine,
    pub rom: &'a Rom,
}

#[derive(Template)]
#[template(path = "passes.v", escape = "none")]
pub(super) struct PassTable<'a> {
    top: &'a str,
    attributes: LogicRom,
    programs: Vec<ProgramRows>,
}

struct ProgramRows {
    title: String,
    rows: Vec<TableRow>,
}

struct TableRow {
    address: Literal,
    fields: Vec<Literal>,
    remark: String,
}

impl<'a> PassTable<'a> {
    pub fn new(top: &'a str, engine: &Engine, device: Device) -> Self {
        let programs = engine.programs.iter().map(|program| {
            let kind = program.kind;
            let rows = (0..).zip(&program.rows).map(|(number, row)| TableRow {
                address: Literal::word(10, (engine.kind_code(kind) << 3 | number).into()),
                fields: (row.fields(engine.rom.angle_bits).iter())
                    .map(|&(bits, value)| Literal::word(bits, value.into()))
                    .collect(),
                remark: match row.odd_only {
                    true => "the trivial stage, as radix 2 on the odd elements".to_owned(),
                    false => format!(
                        "radix {} on blocks of {}",
                        row.pass.digit.radix(),
                        1 << row.pass.digit.end()
                    ),
                },
            });
            let direction = if kind.inverse { "Inverse" } else { "Forward" };
            let title = format!("{direction} {} of {} points", kind.transform, kind.size);
            ProgramRows { title, rows: rows.collect() }
        });
        Self { top, attributes: attributes::of_logic_rom(device), programs: programs.collect() }
    }
}
