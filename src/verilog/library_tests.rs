//! What Rust declares about the modules of `rtl/`, against their text.

use std::collections::BTreeSet;

use super::test_plans::{RANDOM_PLANS, rtl_files};
use crate::hdl::Module;
use crate::hdl::library::*;

/// Every module that a core can have.
fn declared_modules() -> Vec<&'static Module> {
    // These are instantiated by generated modules.
    let mut wanted = vec![&REPACK, &REALIGN, &INPUT_PORT, &PACER, &OUTPUT_QUEUE, &FRAME_FLAGS];
    wanted.extend([&SETTINGS_PORT, &LOOKUP, &PASS_ANGLE]);
    wanted.extend([&LOADER, &SEQUENCER, &PASS_DELAYS, &UNLOADER, &BUFFERS]);
    wanted.extend(IN_REGISTERS.iter().chain([&TAG_QUEUE]));
    wanted.extend(OF_DEVICES.iter().map(|&(_, module)| module));
    for plan in RANDOM_PLANS.iter() {
        for step in plan.steps() {
            wanted.push(step.instance().module);
            wanted.extend(step.multiplication().iter().flat_map(|step| step.twiddles.submodules()));
        }
    }
    let mut found: Vec<&'static Module> = Vec::new();
    while let Some(module) = wanted.pop() {
        if !found.iter().any(|known| std::ptr::eq(*known, module)) {
            found.push(module);
            wanted.extend(module.submodules.iter().chain(module.optional));
        }
    }
    found
}

/// The names, without `fwft_`, of the modules that a text instantiates.
fn instantiated(source: &str) -> BTreeSet<&str> {
    let code = source.lines().filter(|line| !line.starts_with("module "));
    let code = code.filter_map(|line| line.split("//").next());
    let words = code.flat_map(|code| code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
    words.filter_map(|word| word.strip_prefix("fwft_")).collect()
}

#[test]
fn each_module_declares_exactly_the_submodules_that_it_instantiates() {
    let modules = declared_modules();
    for (path, text) in rtl_files() {
        let module = modules.iter().find(|module| module.source == text);
        let module = module.unwrap_or_else(|| panic!("no step or top level leads to {path}"));
        let declared = module.submodules.iter().chain(module.optional);
        let declared: BTreeSet<_> = declared.map(|module| module.name).collect();
        assert_eq!(declared, instantiated(&text), "declared, and instantiated in {path}");
    }
}
