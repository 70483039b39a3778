//! Imports point one way: down the table in `docs/architecture.md`, and never round a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module's path from the crate's root, such as `["types", "unify"]`.
type Module = Vec<String>;
/// Each module, with those that it mentions.
type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// Adds the code of every module under a folder, without its comments and unit tests.
fn read_modules(folder: &Path, parent: &Module, modules: &mut BTreeMap<Module, String>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.clone();
        module.extend((name != "mod" && name != "lib").then(|| name.to_string()));
        if path.is_dir() {
            read_modules(&path, &module, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.lines().map(str::trim).take_while(|line| *line != "#[cfg(test)]");
            let code: Vec<_> = lines.filter(|line| !line.starts_with("//")).collect();
            modules.insert(module, code.join(" "));
        }
    }
}

/// Every path in some code. `use a::{b, c::d};` has two: `a::b` and `a::c::d`.
fn paths(code: &str) -> Vec<Vec<&str>> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut found = Vec::new();
    // The path before each open brace. It is empty unless the brace follows a `::`.
    let mut prefixes: Vec<Vec<&str>> = Vec::new();
    let mut path = Vec::new();
    let mut rest = code;
    while let Some(first) = rest.chars().next() {
        let word = &rest[..rest.find(|c| !is_in_word(c)).unwrap_or(rest.len())];
        rest = &rest[word.len().max(first.len_utf8())..];
        match first {
            '{' => prefixes.push(std::mem::take(&mut path)),
            '}' => _ = prefixes.pop(),
            _ if word.is_empty() => path.clear(),
            _ => {
                if path.is_empty() {
                    path = prefixes.last().cloned().unwrap_or_default();
                }
                path.push(word);
                match rest.strip_prefix("::") {
                    Some(after) => rest = after,
                    None => found.push(std::mem::take(&mut path)),
                }
            }
        }
    }
    found.retain(|path| path.len() > 1);
    found
}

fn imports() -> Imports {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut modules);
    let resolve = |from: &Module, path: Vec<&str>| {
        let mut module = from.clone();
        for segment in path {
            match segment {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                _ => module.push(segment.into()),
            }
        }
        while !modules.contains_key(&module) {
            module.pop();
        }
        module
    };
    let mut imports = Imports::new();
    for (module, code) in &modules {
        // A visibility names a module, but takes nothing from it.
        let code = code.replace("pub(in crate::", "pub(in ");
        let mentioned = paths(&code).into_iter().map(|path| resolve(module, path));
        imports.insert(module.clone(), mentioned.filter(|other| other != module).collect());
    }
    imports
}

#[test]
fn paths_are_found_in_nested_imports_and_in_code() {
    let found = paths("use crate::{a::{B, c}, d}; fn f() { super::e::g(x) }");
    let found: Vec<String> = found.iter().map(|path| path.join("::")).collect();
    assert_eq!(found, ["crate::a::B", "crate::a::c", "crate::d", "super::e::g"]);
}

#[test]
fn each_layer_imports_only_those_below_it() {
    let rows = include_str!("../../docs/architecture.md").lines();
    let table = rows.skip_while(|row| !row.starts_with('|')).take_while(|row| row.starts_with('|'));
    let mut layers = BTreeMap::new();
    for (depth, row) in table.enumerate() {
        for name in row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2) {
            layers.insert(name.trim_end_matches('/').trim_end_matches(".rs"), depth);
        }
    }
    let layer = |module: &Module| match module.first() {
        Some(name) => *layers.get(name.as_str()).unwrap_or_else(|| panic!("no row has {name}")),
        None => 0,
    };
    let mut upward = Vec::new();
    for (module, others) in imports() {
        for other in others.iter().filter(|other| layer(other) < layer(&module)) {
            upward.push(format!("{} imports {}", module.join("::"), other.join("::")));
        }
    }
    assert!(upward.is_empty(), "\n{}", upward.join("\n"));
}

#[test]
fn no_file_imports_itself_by_way_of_others() {
    let imports = imports();
    let is_in_circle = |start: &&Module| {
        let mut reached = BTreeSet::new();
        let mut pending = vec![*start];
        while let Some(module) = pending.pop() {
            pending.extend(imports[module].iter().filter(|other| reached.insert(*other)));
        }
        reached.contains(start)
    };
    let circular: Vec<_> = imports.keys().filter(is_in_circle).map(|it| it.join("::")).collect();
    assert!(circular.is_empty(), "these are in circles:\n{}", circular.join("\n"));
}
