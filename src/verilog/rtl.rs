//! The synthesizable files of a core.

use std::collections::BTreeMap;

use askama::Template;

use super::engine::{InPlaceTop, PassTable, PassTwiddles};
use super::file::{File, render, under};
use super::library;
use super::outline::{Outline, Port};
use super::rename::avoiding;
use super::stage::StageModule;
use super::twiddles::{IndexBit, Rom, SourceModule};
use crate::hdl::library::{
    AXIS, FRAMER, LOOKUP, OCTANT, PASS_ANGLE, PIPE, REPACK, SETTINGS_PORT, TAG_QUEUE,
};
use crate::hdl::{Literal, Module};
use crate::plan::{Engine, Plan};

#[derive(Template)]
#[template(path = "top.v", escape = "none")]
struct AxisTop<'a> {
    core: &'a Outline<'a>,
}

#[derive(Template)]
#[template(path = "core.v", escape = "none")]
struct PlainCore<'a> {
    core: &'a Outline<'a>,
    module: &'a str,
    ports: Vec<Port>,
    latency: usize,
    stages: &'a [StageModule],
    last: &'a str,
    order: Literal,
}

#[derive(Template)]
#[template(path = "stage.v", escape = "none")]
struct StageFile<'a> {
    top: &'a str,
    stage: &'a StageModule,
}

#[derive(Template)]
#[template(path = "twiddles.v", escape = "none")]
struct TwiddlesFile<'a> {
    top: &'a str,
    source: &'a SourceModule,
}

#[derive(Template)]
#[template(path = "rom.v", escape = "none")]
struct RomFile<'a> {
    top: &'a str,
    stage: &'a str,
    rom: &'a Rom,
}

/// The modules that are generated for a core, and those of `rtl/` that they instantiate.
struct Modules<'a> {
    plan: &'a Plan,
    core: &'a Outline<'a>,
    /// The text of each, by its name.
    generated: BTreeMap<String, String>,
    library: Vec<&'static Module>,
}

impl Modules<'_> {
    fn add(&mut self, name: String, template: &impl Template, submodules: &[&'static Module]) {
        self.generated.insert(name, render(template));
        self.library.extend(submodules);
    }

    fn add_stages(&mut self) -> Vec<StageModule> {
        let (plan, top) = (self.plan, self.core.top.as_str());
        let modules = StageModule::list(&plan.stages);
        for (stage, module) in plan.stages.iter().zip(&modules) {
            let name = format!("{top}_{}", stage.name);
            if let Some(twiddles) = stage.multiplication().and_then(|step| step.source) {
                let source = &SourceModule::new(plan, stage, twiddles);
                let submodules = twiddles.submodules();
                self.add(format!("{name}_twiddles"), &TwiddlesFile { top, source }, &submodules);
                self.add_rom(&stage.name, &source.rom);
            }
            self.add(name, &StageFile { top, stage: module }, &module.submodules());
        }
        modules
    }

    fn add_rom(&mut self, stage: &str, rom: &Rom) {
        let top = &self.core.top;
        let is_lookup = rom.clocks == 0 && rom.address_bits > 0;
        let submodules: &[_] = match rom.blocks.is_empty() {
            false => &[super::library::block_ram(self.core.config)],
            true if is_lookup => &[&LOOKUP],
            true => &[],
        };
        self.add(format!("{top}_{stage}_rom"), &RomFile { top, stage, rom }, submodules);
    }

    fn add_in_place(&mut self, engine: &Engine, stages: &[StageModule]) {
        let (core, top) = (self.core, &self.core.top);
        self.add(format!("{top}_passes"), &PassTable::new(top, engine, core.config.device), &[]);
        if !engine.twiddle_lanes.is_empty() {
            let rom = &Rom::octant(engine.rom, core.config);
            let twiddles = PassTwiddles { top, engine, rom };
            self.add(
                format!("{top}_butterfly_twiddles"),
                &twiddles,
                &[&PASS_ANGLE, &PIPE, &OCTANT],
            );
            self.add_rom(&stages[0].name, rom);
        }
        let instance = engine.instance(&self.plan.arithmetic);
        let mut submodules = vec![&REPACK, instance.module];
        submodules.extend(core.config.run_time.any().then_some(&SETTINGS_PORT));
        let template =
            InPlaceTop { core, engine, instance, butterfly: &stages[0], output: &stages[1] };
        self.add(top.clone(), &template, &submodules);
    }

    fn add_pipelined(&mut self, stages: &[StageModule]) {
        let (core, top) = (self.core, &self.core.top);
        let module = if core.is_axis() { format!("{top}_core") } else { top.clone() };
        let plain = PlainCore {
            core,
            module: &module,
            ports: core.plain_ports(),
            latency: self.plan.datapath_latency(),
            stages,
            last: &stages[stages.len() - 1].name,
            order: Literal::digits(&core.config.output_order_bits()),
        };
        self.add(module.clone(), &plain, &[&FRAMER]);
        if core.is_axis() {
            self.add(top.clone(), &AxisTop { core }, &[&REPACK, &AXIS]);
        }
    }
}

/// The models of any primitives, and then the modules, with the top level last. Each module has a
/// file of its own, unless `--single-file` joins them.
pub(super) fn files(plan: &Plan) -> Vec<File> {
    let core = &Outline::new(plan);
    let mut modules = Modules { plan, core, generated: BTreeMap::new(), library: Vec::new() };
    let stages = modules.add_stages();
    match &plan.engine {
        Some(engine) => modules.add_in_place(engine, &stages),
        None => modules.add_pipelined(&stages),
    }
    modules.library.extend((core.config.user_width > 0).then_some(&TAG_QUEUE));
    let mut texts = library::copies(modules.library, core.config);
    let models = library::primitive_models(&texts, core.config);
    texts.extend(modules.generated);
    let file = |(name, text): (String, _)| File {
        path: format!("rtl/{name}.v"),
        text: avoiding(&core.top, &name, text),
    };
    let mut files: Vec<File> = texts.into_iter().map(file).collect();
    // Every other name starts with the top level's, which so sorts first.
    files.rotate_left(1);
    if core.config.single_file {
        let texts: Vec<String> = files.into_iter().map(|file| file.text).collect();
        files = vec![File { path: format!("rtl/{}.v", core.top), text: texts.join("\n") }];
    }
    let timed = |file: File| File { text: under(core.config.timescale, file.text), ..file };
    models.into_iter().chain(files).map(timed).collect()
}
