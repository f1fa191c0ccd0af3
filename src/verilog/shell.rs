//! The two generated modules round a body: the top level with the ports, and the datapath.

use askama::Template;

use super::library::Uses;
use super::outline::{Outline, Port};
use super::stage::StageModule;
use crate::fields::{Field, FieldLayout};
use crate::hdl::library::{
    FRAME_FLAGS, FRAMER, INPUT_PORT, OUTPUT_QUEUE, PACER, REALIGN, REPACK, SETTINGS_PORT,
    SETTINGS_REGISTER, TAG_QUEUE,
};
use crate::hdl::{Instance, Literal, parameters};
use crate::plan::{Body, Plan};

#[derive(Template)]
#[template(path = "top.v", escape = "none")]
pub(super) struct AxisTop<'a> {
    pub core: &'a Outline<'a>,
    pub body: &'a Body,
    pub core_ports: &'a [Port],
}

impl AxisTop<'_> {
    pub fn uses(&self) -> Uses {
        let config = self.core.config;
        let modules = [
            (&REPACK, true),
            (&INPUT_PORT, true),
            (&OUTPUT_QUEUE, true),
            (&PACER, matches!(self.body, Body::Pipeline(_))),
            (&SETTINGS_PORT, config.run_time.any()),
            (&SETTINGS_REGISTER, config.run_time.any()),
            (&REALIGN, config.realigns()),
            (&TAG_QUEUE, config.user_width > 0),
        ];
        Uses::new(modules.into_iter().filter_map(|(module, is_used)| is_used.then_some(module)))
    }

    fn settings_port(&self) -> Instance {
        let config = self.core.config;
        let word =
            parameters![BITS: self.core.settings.count_bits, WORD_BITS: self.core.word_bits()];
        let after_reset = parameters![
            SIZE: Literal::word(5, config.size_bits().into()),
            PREFIX: Literal::word(16, config.cyclic_prefix as u64),
            DIRECTION: Literal::word(1, (!config.inverse).into()),
            TRANSFORM: Literal::word(2, config.transform.code().into()),
        ];
        Instance::clocked(
            &SETTINGS_PORT,
            [word, config.run_time.layout().parameters(), after_reset],
        )
    }

    /// The fields of `m_axis_tuser` that the datapath gives with each beat. A tag goes round it.
    fn result_fields(&self) -> Vec<Field> {
        self.core.tuser.fields().filter(|field| field.name != "user").collect()
    }

    /// All its fields from the top, each with the bits of padding below it.
    fn padded_tuser(&self) -> Vec<(Field, u32)> {
        let ends = [0].into_iter().chain(self.core.tuser.fields().map(Field::end));
        let padded =
            self.core.tuser.fields().zip(ends).map(|(field, end)| (field, field.lsb - end));
        padded.collect::<Vec<_>>().into_iter().rev().collect()
    }
}

#[derive(Template)]
#[template(path = "core.v", escape = "none")]
pub(super) struct Datapath<'a> {
    core: &'a Outline<'a>,
    pub module: String,
    pub ports: Vec<Port>,
    body: &'a Body,
    /// The stages that it has in a row. The engine has its butterfly inside it.
    stages: &'a [StageModule],
    /// The last of those, and its sideband.
    last: &'a str,
    side: &'a FieldLayout,
}

impl<'a> Datapath<'a> {
    pub fn new(plan: &'a Plan, core: &'a Outline<'a>, stages: &'a [StageModule]) -> Self {
        let (stages, own_ports) = match plan.body {
            Body::Pipeline(_) => (stages, Vec::new()),
            Body::Engine(_) => (&stages[1..], core.engine_ports()),
        };
        Self {
            core,
            module: if core.is_axis() { format!("{}_core", core.top) } else { core.top.clone() },
            ports: core.plain_ports().into_iter().chain(own_ports).collect(),
            body: &plan.body,
            stages,
            last: &stages[stages.len() - 1].name,
            side: &plan.output.sideband,
        }
    }

    pub fn uses(&self) -> Uses {
        let framer = matches!(self.body, Body::Pipeline(_)).then_some(&FRAMER);
        Uses::new(framer.into_iter().chain([&FRAME_FLAGS]))
    }
}
