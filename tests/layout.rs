//! Imports run downwards only, and no files need each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The rooms of `src` and of two of them, from the top, as `docs/architecture.md` shows them.
const FLOORS: [(&str, &str); 3] = [
    ("", "ffi generate format api exact certificate solvers results base"),
    ("solvers", "assignment mincost maxflow matching clique analysis support"),
    ("ffi", "exercise glp glpx boundary marshal io storage env host system failure text types"),
];

/// A module's path from the crate's root.
type Module = Vec<String>;

fn read_modules(folder: &Path, module: &Module, sources: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = [&module[..], &[name.to_owned()]].concat();
        // Tests may use any room. The command and the hints are other crates.
        if ["tests", "bin", "hints", "lib"].contains(&name) {
            continue;
        } else if path.is_dir() {
            read_modules(&path, &inner, sources);
        } else if path.extension().unwrap() == "rs" {
            let text = fs::read_to_string(&path).unwrap();
            // In a module within the file, `super` means something else.
            let outer = text.split("\nmod tests {").next().unwrap().split("\nmod linux {").next();
            let code = outer.unwrap().lines().map(|line| line.split("//").next().unwrap());
            let code = code.collect::<Vec<_>>().join(" ").replace("pub(in crate::", "");
            sources.insert(if name == "mod" { module.clone() } else { inner }, code);
        }
    }
}

/// Expands the path at the start of `text`, with its braces, and gives the rest of the text.
fn expand<'a>(mut path: Module, text: &'a str, paths: &mut Vec<Module>) -> &'a str {
    let mut text = text.trim_start();
    if text.starts_with('{') {
        while !text.starts_with('}') {
            text = expand(path.clone(), &text[1..], paths);
            text = &text[text.find([',', '}']).unwrap()..];
        }
        return &text[1..];
    }
    let (word, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    match word {
        "" => return rest,
        "super" => _ = path.pop(),
        _ => path.push(word.into()),
    }
    match rest.strip_prefix("::") {
        Some(rest) => expand(path, rest, paths),
        None => {
            paths.push(path);
            rest
        }
    }
}

/// The other modules that each one names.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut sources = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &vec![], &mut sources);
    let named_by = |module: &Module, code: &str| {
        let mut paths = vec![];
        for rest in code.split("crate::").skip(1) {
            expand(vec![], rest, &mut paths);
        }
        for (start, _) in code.match_indices("super::").filter(|at| !code[..at.0].ends_with(':')) {
            expand(module.clone(), &code[start..], &mut paths);
        }
        // A room's `mod.rs` stands for the files whose items it passes on.
        for rest in code.split("use ").skip(1).filter(|rest| !rest.starts_with("super")) {
            expand(module.clone(), rest, &mut paths);
        }
        let file_of = |mut path: Module| {
            while !sources.contains_key(&path) {
                assert!(path.pop().is_some(), "{module:?} imports by way of lib.rs");
            }
            path
        };
        paths.into_iter().map(file_of).filter(|file| file != module).collect()
    };
    sources.iter().map(|(module, code)| (module.clone(), named_by(module, code))).collect()
}

#[test]
fn imports_run_downwards() {
    let imports = imports();
    let module = |path: &str| Vec::from_iter(path.split_terminator('/').map(String::from));
    assert!(imports[&module("ffi/boundary")].contains(&module("ffi/env/raise")));
    for (folder, rooms) in FLOORS {
        let floor = |path: &Module| {
            let room = path.strip_prefix(&module(folder)[..])?.first()?;
            let floor = rooms.split(' ').position(|known| known == room);
            Some(floor.unwrap_or_else(|| panic!("{path:?} is in no room")))
        };
        for (module, imported) in &imports {
            for other in imported {
                let is_upwards = floor(module).zip(floor(other)).is_some_and(|(a, b)| a > b);
                assert!(!is_upwards, "{module:?} imports {other:?}");
            }
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    let is_off_circles = |module: &Module, left: &BTreeMap<Module, BTreeSet<Module>>| {
        left[module].iter().all(|other| !left.contains_key(other))
            || left.values().all(|imported| !imported.contains(module))
    };
    while let Some(module) = left.keys().find(|module| is_off_circles(module, &left)) {
        left.remove(&module.clone());
    }
    let circles = Vec::from_iter(left.keys().map(|module| module.join("/")));
    assert!(circles.is_empty(), "on or between circles: {circles:#?}");
}
