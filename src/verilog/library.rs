//! The modules of `rtl/`, copied out under a core's name.

use std::collections::{BTreeMap, BTreeSet};

use super::attributes;
use super::file::File;
use crate::config::{Config, Memory};
use crate::device::Instance;
use crate::hdl::library::{DSP_PRODUCT, IN_REGISTERS, OF_DEVICES};
use crate::hdl::{self, Module};

/// How the names of all modules in `rtl/` start.
const PREFIX: &str = "fwft_";
/// What takes its place in the name of a module that is left out, so that nobody looks for its
/// file.
const LEFT_OUT: &str = "not_in_this_core_";
/// The attributes of the RAM in `rtl/`, which a core's own replace.
const RAM_ATTRIBUTES: &str = "ram_style = \"auto\", no_rw_check";
/// Yosys also elaborates each module with its default parameters, so those must need no module that
/// a core lacks. A core whose products are all shifts and additions gets the second default.
const DEFAULT_MULTIPLIERS: [&str; 2] = ["MULTIPLIERS       = 4,", "MULTIPLIERS       = 0,"];

/// The module of this name among those that go with a primitive.
fn module_of(instance: &Instance, name: &str) -> &'static Module {
    let mut modules = OF_DEVICES.iter();
    let found = modules.find(|(folder, module)| *folder == instance.folder && module.name == name);
    found.unwrap_or_else(|| panic!("OF_DEVICES lacks {}/fwft_{name}.v", instance.folder)).1
}

/// The module around the device's block RAM, for a core that has instances of that.
pub(super) fn block_ram(config: &Config) -> &'static Module {
    let instance = config.device.profile().block_ram_instance().expect("the core has instances");
    module_of(instance, instance.wrapper)
}

/// The modules that take the places of those of their names in this core.
fn replacements(config: &Config) -> Vec<&'static Module> {
    let mut modules = Vec::new();
    modules.extend(IN_REGISTERS.iter().filter(|_| config.memory == Memory::Registers));
    let profile = config.device.profile();
    let multiplier = profile.multiplier_instance();
    modules.extend(multiplier.map(|multiplier| module_of(&multiplier.instance, "dsp_block")));
    let block_ram = profile.block_ram_instance().filter(|_| config.has_ram_instances());
    modules.extend(block_ram.map(|instance| module_of(instance, "registered_ram")));
    modules
}

/// The modules of `rtl/` that some Verilog needs.
#[derive(Default)]
pub(super) struct Uses {
    /// Those that it instantiates.
    direct: Vec<&'static Module>,
    /// The optional submodules of those, at any depth, that its parameters take.
    taken: Vec<&'static Module>,
}

impl Uses {
    pub fn new(direct: impl IntoIterator<Item = &'static Module>) -> Self {
        Self { direct: direct.into_iter().collect(), taken: Vec::new() }
    }

    pub fn of(instance: &hdl::Instance) -> Self {
        Self::new([instance.module]).taking(instance.taken.clone())
    }

    pub fn taking(self, taken: Vec<&'static Module>) -> Self {
        self.and(Self { direct: Vec::new(), taken })
    }

    pub fn and(mut self, other: Self) -> Self {
        self.direct.extend(other.direct);
        self.taken.extend(other.taken);
        self
    }

    fn takes(&self, module: &Module) -> bool {
        self.taken.iter().any(|taken| taken.name == module.name)
    }
}

/// The text, by module name, of the modules that are used and of their submodules.
pub(super) fn copies(uses: &Uses, config: &Config) -> BTreeMap<String, String> {
    let (prefix, replacements) = (format!("{}_", config.top()), replacements(config));
    let (mut wanted, mut optional) = (uses.direct.clone(), BTreeSet::new());
    let mut copies = BTreeMap::<String, String>::new();
    while let Some(module) = wanted.pop() {
        let module = replacements.iter().find(|other| other.name == module.name).unwrap_or(&module);
        copies.entry(format!("{prefix}{}", module.name)).or_insert_with(|| {
            wanted.extend(module.submodules);
            wanted.extend(module.optional.iter().filter(|optional| uses.takes(optional)));
            let mut text = module.source.replace(RAM_ATTRIBUTES, &attributes::of_ram(config));
            if !uses.takes(&DSP_PRODUCT) {
                text = text.replace(DEFAULT_MULTIPLIERS[0], DEFAULT_MULTIPLIERS[1]);
            }
            optional.extend(module.optional.iter().map(|optional| optional.name));
            text
        });
    }
    // A branch that this core does not take may name a module that it lacks.
    optional.retain(|name| !copies.contains_key(&format!("{prefix}{name}")));
    for text in copies.values_mut() {
        for name in &optional {
            *text = text.replace(&format!("{PREFIX}{name} #("), &format!("{LEFT_OUT}{name} #("));
        }
        *text = text.replace(PREFIX, &prefix);
    }
    copies
}

/// The simulation models of the primitives that those `copies` have instances of.
pub(super) fn primitive_models(copies: &BTreeMap<String, String>, config: &Config) -> Vec<File> {
    let is_used = |instance: &&Instance| {
        copies.contains_key(&format!("{}_{}", config.top(), instance.wrapper))
    };
    let used = config.device.profile().instances().filter(is_used).map(|instance| instance.model);
    used.map(|(name, text)| File { path: format!("sim/{name}.v"), text: text.into() }).collect()
}
