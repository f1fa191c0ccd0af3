//! Which files of `src/` use which others, read from their paths.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Module paths such as `cosim::bench`, each with the modules whose items it uses.
pub type Graph = BTreeMap<String, BTreeSet<String>>;

/// The text of each module under `folder`, by module path. The crate's root has the empty path.
pub fn modules(folder: &Path, path: &str) -> BTreeMap<String, String> {
    let mut found = BTreeMap::new();
    for file in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let text = || std::fs::read_to_string(&file).unwrap();
        match file.file_stem().unwrap().to_str().unwrap() {
            "tests" | "main" => {}
            name if file.is_dir() => found.extend(modules(&file, &join(path, name))),
            _ if file.extension().is_none_or(|extension| extension != "rs") => {}
            "lib" | "mod" => _ = found.insert(path.to_owned(), text()),
            name => _ = found.insert(join(path, name), text()),
        }
    }
    found
}

fn join(path: &str, name: &str) -> String {
    if path.is_empty() { name.to_owned() } else { format!("{path}::{name}") }
}

/// Words, `::` and single marks, without comments and `#[cfg(test)]` items.
fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut lines) = (Vec::new(), text.lines());
    while let Some(line) = lines.next() {
        if line == "#[cfg(test)]" {
            lines.find(|line| !line.starts_with(' ') && line.ends_with([';', '}']));
            continue;
        }
        let mut rest = line.split("//").next().unwrap().trim();
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_');
            let mark = if rest.starts_with("::") { 2 } else { first.len_utf8() };
            let (token, after) = rest.split_at(word.unwrap_or(rest.len()).max(mark));
            tokens.push(token);
            rest = after.trim_start();
        }
    }
    tokens
}

/// Takes a path such as `a::{b, c::d}` off `tokens`, and returns each path that it stands for.
fn expand<'a>(tokens: &mut &[&'a str]) -> Vec<Vec<&'a str>> {
    let first = *tokens.split_off_first().unwrap();
    if first == "{" {
        let mut paths = Vec::new();
        while tokens[0] != "}" {
            if tokens[0] == "," { *tokens = &tokens[1..] } else { paths.extend(expand(tokens)) }
        }
        *tokens = &tokens[1..];
        return paths;
    }
    let Some(rest) = tokens.strip_prefix(&["::"]) else { return vec![vec![first]] };
    *tokens = rest;
    expand(tokens).into_iter().map(|path| [vec![first], path].concat()).collect()
}

/// The paths that a module names.
#[derive(Default)]
struct Paths<'a> {
    /// Those of `use` lines, through which other modules can reach an item.
    imported: Vec<Vec<&'a str>>,
    /// All but those that are only re-exported.
    used: Vec<Vec<&'a str>>,
}

fn paths_in(text: &str) -> Paths<'_> {
    let (all, mut paths) = (tokens(text), Paths::default());
    let mut rest = &all[..];
    while rest.len() > 1 {
        if rest[1] != "::" {
            rest = &rest[1..];
            continue;
        }
        let before = &all[..all.len() - rest.len()];
        let found = expand(&mut rest);
        if before.ends_with(&["use"]) {
            paths.imported.extend(found.clone());
        }
        if !before.ends_with(&["pub", "use"]) && !before.ends_with(&[")", "use"]) {
            paths.used.extend(found);
        }
    }
    // A re-exported item that the module's own code also names is a use.
    let is_named_again = |path: &&Vec<&str>| {
        let name = path[path.len() - 1];
        name.starts_with(char::is_uppercase)
            && all.iter().filter(|token| **token == name).count() > 1
    };
    paths.used.extend(paths.imported.iter().filter(is_named_again).cloned());
    paths
}

fn without_self<'a>(path: &'a [&'a str]) -> &'a [&'a str] {
    path.strip_suffix(&["self"]).unwrap_or(path)
}

/// The module that defines what `path` names in the module `from`. None for another crate's.
fn resolve(modules: &BTreeMap<&str, Paths>, from: &str, path: &[&str]) -> Option<String> {
    let mut module = from.to_owned();
    for (position, &name) in path.iter().enumerate() {
        module = match name {
            "self" => module,
            "crate" => String::new(),
            "super" => module.rsplit_once("::").map_or("", |(parent, _)| parent).to_owned(),
            _ if modules.contains_key(&*join(&module, name)) => join(&module, name),
            // After `use crate::a::{self}` or `use crate::a`, a path can start with `a`.
            _ if position == 0 => {
                let mut imports = modules[from].imported.iter().map(|import| without_self(import));
                let import =
                    imports.find(|import| import.ends_with(&[name]) && import[0] != name)?;
                return resolve(modules, from, &[import, &path[1..]].concat());
            }
            _ => {
                let import = modules[&*module].imported.iter().find(|path| path.ends_with(&[name]));
                return import.map_or(Some(module.clone()), |path| resolve(modules, &module, path));
            }
        };
    }
    Some(module)
}

pub fn between_files(modules: &BTreeMap<String, String>) -> Graph {
    let modules: BTreeMap<&str, Paths> =
        modules.iter().map(|(name, text)| (&**name, paths_in(text))).collect();
    let uses = |(&from, paths): (&&str, &Paths)| {
        let used = paths.used.iter().filter_map(|path| resolve(&modules, from, path));
        (from.to_owned(), used.filter(|to| to != from).collect())
    };
    modules.iter().map(uses).collect()
}

/// The same graph with each folder or file of `src/` and of `src/tool/` as one node.
pub fn between_folders(files: &Graph) -> Graph {
    let top = |module: &String| {
        let depth = if module.starts_with("tool::") { 2 } else { 1 };
        module.split("::").take(depth).collect::<Vec<_>>().join("::")
    };
    let mut folders = Graph::new();
    for (from, used) in files {
        folders
            .entry(top(from))
            .or_default()
            .extend(used.iter().map(top).filter(|to| *to != top(from)));
    }
    folders
}

/// At least one circle, like `a -> b -> a`, of each group of modules that depend on each other.
pub fn circles(graph: &Graph) -> Vec<String> {
    fn visit<'a>(
        graph: &'a Graph,
        chain: &mut Vec<&'a str>,
        seen: &mut BTreeSet<&'a str>,
    ) -> Vec<String> {
        let (&node, earlier) = chain.split_last().unwrap();
        if let Some(start) = earlier.iter().position(|&known| known == node) {
            return vec![chain[start..].join(" -> ")];
        }
        let mut found = Vec::new();
        if seen.insert(node) {
            for next in &graph[node] {
                chain.push(next);
                found.extend(visit(graph, chain, seen));
                chain.pop();
            }
        }
        found
    }
    let mut seen = BTreeSet::new();
    graph.keys().flat_map(|node| visit(graph, &mut vec![node], &mut seen)).collect()
}
