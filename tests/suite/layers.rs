//! The source tree against the layers that `docs/architecture.md` draws.

use std::collections::BTreeMap;

use crate::support::{imports, project};

/// The layer of each module in the document's tables, counted from the top.
fn drawn_layers() -> BTreeMap<String, usize> {
    let text = std::fs::read_to_string(project("docs/architecture.md")).unwrap();
    let (mut layers, mut parent) = (BTreeMap::new(), None);
    for (number, line) in text.lines().enumerate() {
        match line.split('|').nth(1).map(str::trim) {
            Some("in `src/tool/`") => parent = Some("tool::"),
            Some("in `src/`") => parent = Some(""),
            Some(cell) if parent.is_some() => {
                let names = cell.split('`').skip(1).step_by(2);
                let module = |name: &str| parent.unwrap().to_owned() + name.trim_end_matches(".rs");
                layers.extend(names.map(|name| (module(name), number)));
            }
            _ => parent = None,
        }
    }
    layers
}

#[test]
fn each_module_imports_only_from_the_layers_below_its_own() {
    let files = imports::between_files(&imports::modules(&project("src"), ""));
    let (mut folders, layers) = (imports::between_folders(&files), drawn_layers());
    // These two only list the others.
    folders.retain(|name, _| !["", "tool"].contains(&name.as_str()));
    assert_eq!(folders.keys().collect::<Vec<_>>(), layers.keys().collect::<Vec<_>>());
    let mut upward = Vec::new();
    for (from, used) in &folders {
        let wrong = used.iter().filter(|&to| layers.get(to) <= Some(&layers[from]));
        upward.extend(wrong.map(|to| format!("{from} imports {to}")));
    }
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn no_import_circle_runs_between_files_or_between_folders() {
    let files = imports::between_files(&imports::modules(&project("src"), ""));
    assert!(
        files["tool::cli::verify"].contains("tool::cosim::verify"),
        "{:?}",
        files["tool::cli::verify"]
    );
    let circles =
        [imports::circles(&imports::between_folders(&files)), imports::circles(&files)].concat();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn an_import_circle_would_be_found() {
    let circles = |leaf: &str| {
        let modules = [
            ("", "mod a; mod b;"),
            ("a", "mod x; mod y; mod z;\npub(crate) use x::X;\npub(crate) use z::Z;"),
            ("a::x", "use crate::{b::B, a::Z};"),
            ("a::y", "use super::X;"),
            ("a::z", ""),
            ("b", leaf),
        ];
        let files =
            imports::between_files(&modules.map(|(name, text)| (name.into(), text.into())).into());
        [imports::circles(&imports::between_folders(&files)), imports::circles(&files)].concat()
    };
    assert!(circles("// use crate::a::X;\n#[cfg(test)]\nuse crate::a::X;").is_empty());
    assert_eq!(circles("use crate::a::Z;"), ["a -> b -> a"]);
    assert_eq!(circles("use crate::a::{self}; fn f() { a::X::new() }").len(), 2);
    assert_eq!(circles("fn f() { crate::a::X::new() }"), ["a -> b -> a", "a::x -> b -> a::x"]);
}
