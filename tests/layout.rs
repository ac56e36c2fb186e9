//! The imports of `src/ffi` run downwards only, and no two of its files need each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From the top, as `docs/development.md` shows them.
const ROOMS: [&str; 13] = [
    "exercise", "glp", "glpx", "boundary", "marshal", "io", "storage", "env", "host", "system",
    "failure", "text", "types",
];

/// A module's path from `ffi`.
type Module = Vec<String>;

fn read_modules(folder: &Path, module: &Module, sources: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = [&module[..], &[name.to_owned()]].concat();
        if path.is_dir() {
            read_modules(&path, &inner, sources);
        } else if path.extension().unwrap() == "rs" {
            let text = fs::read_to_string(&path).unwrap();
            // In a module within the file, `super` means something else.
            let outer = text.split("\nmod tests {").next().unwrap().split("\nmod linux {").next();
            let code = outer.unwrap().lines().map(|line| line.split("//").next().unwrap());
            let code = code.collect::<Vec<_>>().join(" ").replace("pub(in crate::ffi)", "");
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
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/ffi"), &vec![], &mut sources);
    let named_by = |module: &Module, code: &str| {
        let mut paths = vec![];
        for rest in code.split("crate::ffi::").skip(1) {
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
                path.pop();
            }
            path
        };
        paths.into_iter().map(file_of).filter(|file| file != module).collect()
    };
    sources.iter().map(|(module, code)| (module.clone(), named_by(module, code))).collect()
}

#[test]
fn imports_run_downwards() {
    let floor = |module: &Module| {
        let floor = ROOMS.iter().position(|room| *room == module[0]);
        floor.unwrap_or_else(|| panic!("{module:?} is in no room"))
    };
    let imports = imports();
    assert!(imports[&vec!["boundary".to_owned()]].contains(&vec!["env".into(), "raise".into()]));
    for (module, imported) in imports.iter().filter(|(module, _)| !module.is_empty()) {
        for other in imported {
            assert!(floor(module) <= floor(other), "{module:?} imports {other:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    while let Some(leaf) =
        left.keys().find(|key| left[*key].iter().all(|it| !left.contains_key(it)))
    {
        left.remove(&leaf.clone());
    }
    assert!(left.is_empty(), "on or above a circle: {:?}", left.keys());
}
