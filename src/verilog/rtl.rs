//! The synthesizable files of a core.

use std::collections::BTreeMap;

use askama::Template;

use super::engine::{EngineFile, PassTable};
use super::file::{File, render, under};
use super::library::{self, Uses};
use super::outline::Outline;
use super::rename::avoiding;
use super::shell::{AxisTop, Datapath};
use super::stage::StageModule;
use super::twiddles::{IndexBit, Rom, SourceModule};
use crate::hdl::library::LOOKUP;
use crate::plan::{Body, Plan, Stage};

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
    uses: Uses,
}

impl Modules<'_> {
    fn add(&mut self, name: String, template: &impl Template, uses: Uses) {
        self.generated.insert(name, render(template));
        self.uses = std::mem::take(&mut self.uses).and(uses);
    }

    fn add_stage(&mut self, stage: &Stage, module: &StageModule) {
        let top = self.core.top.as_str();
        let name = format!("{top}_{}", stage.name);
        if let Some(twiddles) = stage.multiplication().map(|step| step.twiddles) {
            let source = &SourceModule::new(self.plan, stage, twiddles);
            let uses = Uses::new(twiddles.submodules());
            self.add(format!("{name}_twiddles"), &TwiddlesFile { top, source }, uses);
            self.add_rom(&stage.name, &source.rom);
        }
        self.add(name, &StageFile { top, stage: module }, module.uses());
    }

    fn add_rom(&mut self, stage: &str, rom: &Rom) {
        let top = &self.core.top;
        let is_lookup = rom.clocks == 0 && rom.address_bits > 0;
        let submodule = match rom.blocks.is_empty() {
            false => Some(library::block_ram(self.core.config)),
            true => is_lookup.then_some(&LOOKUP),
        };
        self.add(format!("{top}_{stage}_rom"), &RomFile { top, stage, rom }, Uses::new(submodule));
    }

    /// From the inside out: the stages, the body, the datapath and the ports.
    fn add_all(&mut self) {
        let (plan, core, top) = (self.plan, self.core, &self.core.top);
        let stages = StageModule::list(plan);
        for (stage, module) in plan.stages().zip(&stages) {
            self.add_stage(stage, module);
        }
        if let Body::Engine(engine) = &plan.body {
            let file = EngineFile::new(plan, core, engine);
            self.add(format!("{top}_passes"), &PassTable::new(core, engine), Uses::default());
            self.add(format!("{top}_engine"), &file, file.uses());
        }
        let datapath = Datapath::new(plan, core, &stages);
        self.add(datapath.module.clone(), &datapath, datapath.uses());
        if core.is_axis() {
            let file = AxisTop { core, body: &plan.body, core_ports: &datapath.ports };
            self.add(top.clone(), &file, file.uses());
        }
    }
}

/// The models of any primitives, and then the modules, with the top level last. Each module has a
/// file of its own, unless `--single-file` joins them.
pub(crate) fn files(plan: &Plan) -> Vec<File> {
    let core = &Outline::new(plan);
    let mut modules = Modules { plan, core, generated: BTreeMap::new(), uses: Uses::default() };
    modules.add_all();
    let mut texts = library::copies(&modules.uses, core.config);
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
