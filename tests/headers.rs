//! The committed headers are what cbindgen makes of the sources. `make headers` rewrites them.

use std::path::Path;
use std::{env, fs};

const WIDTH: usize = 80;

/// Fills a comment's paragraphs to the width, with the marks on its first and last line.
fn fill(text: &str, indent: &str) -> String {
    let text = text.replace("# Safety", "Requires:");
    let mut paragraphs: Vec<Vec<&str>> = vec![vec![]];
    for line in text.trim().lines() {
        match line.trim() {
            "" => paragraphs.push(vec![]),
            line => paragraphs.last_mut().unwrap().extend(line.split_whitespace()),
        }
    }
    let last_word = paragraphs.last_mut().unwrap().last_mut().unwrap();
    let closed = format!("{last_word} */");
    *last_word = &closed;
    let mut lines: Vec<String> = vec![];
    for words in &paragraphs {
        for (place, word) in words.iter().enumerate() {
            match lines.last_mut() {
                Some(line) if place > 0 && line.len() + 1 + word.len() <= WIDTH => {
                    *line += &format!(" {word}")
                }
                Some(_) => lines.push(format!("{indent}   {word}")),
                None => lines.push(format!("{indent}/* {word}")),
            }
        }
    }
    lines.join("\n") + "\n"
}

/// Fills a prototype's parameters to the width.
fn prototype(code: &str) -> String {
    // `glp/entries.c` defines these routines, which Rust exports under another prefix.
    let code = code.split_whitespace().collect::<Vec<_>>().join(" ").replace("glpk_graph_", "glp_");
    let margin = " ".repeat(code.find('(').unwrap() + 1);
    let mut lines: Vec<String> = vec![];
    for piece in code.split_inclusive(", ") {
        match lines.last_mut() {
            Some(line) if line.len() + piece.trim_end().len() <= WIDTH => *line += piece,
            Some(_) => lines.push(format!("{margin}{piece}")),
            None => lines.push(piece.into()),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned() + "\n").collect()
}

/// Lays out what cbindgen writes. The frame has the typedefs, so a struct needs its tag only
/// where it is defined, and an opaque one no declaration.
fn tidy(code: &str) -> String {
    let (mut text, mut comment, mut lines) = (String::new(), String::new(), code.lines());
    while let Some(line) = lines.next() {
        if let Some(indent) = line.strip_suffix("/*") {
            let body: Vec<_> = lines.by_ref().take_while(|line| line.trim() != "*/").collect();
            comment = fill(&body.join("\n"), indent);
            continue;
        }
        let is_struct = line.starts_with("struct") && !line.contains('(');
        let mut code = line.to_owned() + "\n";
        if is_struct && line.ends_with(';') {
            lines.next();
            comment.clear();
            continue;
        } else if line.contains('(') && !line.starts_with('#') {
            while !code.ends_with(";\n") {
                code = code + lines.next().unwrap() + "\n";
            }
            code = prototype(&code.replace("struct glp", "glp"));
        } else if !is_struct {
            code = code.replace("struct glp", "glp");
        }
        text += &(std::mem::take(&mut comment) + &code);
    }
    text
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
    let declarations = tidy(&String::from_utf8(declarations).unwrap());
    let frame = fs::read_to_string(root.join(format!("packaging/{header}.in"))).unwrap();
    let version = env!("CARGO_PKG_VERSION");
    let parts = version.split(['.', '-']).take(3).map(|part| part.parse::<u32>().unwrap());
    let number = parts.fold(0, |number, part| 100 * number + part);
    let generated = frame
        .replace("@DECLARATIONS@", declarations.trim())
        .replace("@VERSION@", version)
        .replace("@VERSION_NUMBER@", &number.to_string());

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
