//! The committed headers are what cbindgen makes of the sources. `make headers` rewrites them.

use std::path::Path;
use std::{env, fs};

/// Moves the marks of each comment onto its first and last line of text.
fn fold_comments(code: &str) -> String {
    let code = code
        .replace("\n\n # Safety\n", "\n Requires:")
        .replace("/*\n     ", "/* ")
        .replace("\n     */", " */");
    code.replace("/*\n ", "/* ").replace("\n */", " */")
}

fn check(header: &str, sources: &[&str]) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let mut declarations = Vec::new();
    sources
        .iter()
        .fold(cbindgen::Builder::new(), |all, file| all.with_src(root.join("src/ffi").join(file)))
        .with_config(config)
        .generate()
        .unwrap()
        .write(&mut declarations);
    let declarations = fold_comments(&String::from_utf8(declarations).unwrap());
    // The frame has the typedefs, so a tag is needed only where a struct is defined.
    let untagged =
        declarations.lines().map(|line| match line.starts_with("struct") && !line.contains('(') {
            true => line.to_owned(),
            false => line.replace("struct glp", "glp"),
        });
    let frame = fs::read_to_string(root.join(format!("tests/headers/{header}.in"))).unwrap();
    let generated = frame.replace("@DECLARATIONS@", untagged.collect::<Vec<_>>().join("\n").trim());

    let committed = root.join("include").join(header);
    if env::var_os("REWRITE_HEADERS").is_some() {
        fs::write(&committed, &generated).unwrap();
    }
    assert!(
        fs::read_to_string(committed).unwrap() == generated,
        "{header} is stale: run `make headers`"
    );
}

#[test]
fn glpk_h_is_current() {
    check("glpk.h", &["glp/mod.rs", "types.rs"]);
}

#[test]
fn glpk_graph_h_is_current() {
    check("glpk-graph.h", &["glpx/mod.rs"]);
}
