//! Against the reference material: the manual's programs, the corpus and the generators' hashes.

use crate::harness::*;
use std::fs;
use std::path::Path;

fn rows(table: &Path) -> Vec<Vec<String>> {
    let text = fs::read_to_string(table).unwrap();
    text.lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}

#[test]
fn the_manuals_programs_give_their_expected_output() {
    let manual = need!(reference_material()).join("manual");
    let scratch = Scratch::new();
    let folders: Vec<_> = fs::read_dir(manual)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir())
        .collect();
    assert_eq!(folders.len(), 11);
    for (folder, link) in sample(
        folders.iter().flat_map(|folder| [(folder, Link::Shared), (folder, Link::Static)]),
        2,
    ) {
        scratch.shell(&format!("rm -f ./*; cp '{}'/* .", folder.display()));
        scratch.write(
            "stdout",
            output(&mut scratch.command(scratch.build(&folder.join("main.c"), link, &[]))),
        );
        scratch.shell(r#"for file in expected.*; do diff "$file" "${file#expected.}"; done"#);
    }
}

#[test]
fn every_row_of_the_corpus_holds() {
    let corpus = need!(reference_material()).join("corpus");
    let scratch = Scratch::new();
    let driver = scratch.program("driver.c", Link::Shared);
    let manifest = rows(&corpus.join("manifest.tsv"));
    assert!(manifest.len() > 55);
    for row in &manifest[1..] {
        let [file, kind, expect, nv, na, code, optimum, _, quirk, ..] = &row[..] else {
            panic!("{row:?}")
        };
        // The classic clique search would take minutes on the larger graphs.
        let is_hard = kind == "clq" && na.parse::<u32>().unwrap() > 1000;
        for engine in
            if is_hard || !thorough() { &["auto"][..] } else { &["auto", "classic", "fast"] }
        {
            let (status, text) = outcome(
                scratch
                    .command(&driver)
                    .args(["solve", kind])
                    .arg(corpus.join(file))
                    .env("GLPK_GRAPH_ENGINE", engine),
            );
            let context = format!("{file}, {engine}:\n{text}");
            if expect == "refuse" {
                assert!(
                    status == Some(1)
                        && text.contains(&format!("{file}:"))
                        && text.contains(": error: "),
                    "{context}"
                );
                continue;
            }
            assert_eq!(status, Some(0), "{context}");
            // Where the header's count is off, the manifest has the number of lines.
            assert_eq!(words_after(&text, "size "), [nv, na], "{context}");
            let (classic, extended) = (words_after(&text, "glp "), words_after(&text, "glpx "));
            match code.as_str() {
                "0" => assert!(classic == ["0", optimum] && extended == classic, "{context}"),
                "ENOPFS" => assert_eq!(classic[0], "10", "{context}"),
                "EDATA" => assert_eq!([classic[0], extended[0]], ["18", "0"], "{context}"),
                _ => assert!(classic[0] == "0" && extended == classic, "{context}"),
            }
            if let Some((_, exact)) = quirk.split_once("exact optimum ") {
                assert_eq!(extended[1].parse::<f64>(), exact.parse(), "{context}");
            }
        }
    }
}

#[test]
fn generators_give_glpks_graphs() {
    let golden = need!(reference_material()).join("golden");
    let scratch = Scratch::new();
    let driver = scratch.program("driver.c", Link::Shared);
    let generate = |name: &str, file: &str, parameters: &str| {
        output(scratch.command(&driver).args(["generate", name, file]).args(parameters.split(' ')))
    };
    let table = rows(&golden.join("generators.tsv"));
    assert!(table.len() > 150);
    for row in sample(table, 5) {
        let [name, parameters, code, nv, na, hash] = &row[..] else { panic!("{row:?}") };
        let text = generate(name, "out", parameters);
        match code.as_str() {
            "0" => {
                assert_eq!(text, format!("0 {nv} {na}\n"), "{row:?}");
                assert_eq!(&scratch.shell("sha256sum out")[..64], hash, "{row:?}");
            }
            "nonzero" => assert!(!text.starts_with('0') && text.ends_with(" 0 0\n"), "{row:?}"),
            code => assert_eq!(text, format!("{code} 0 0\n"), "{row:?}"),
        }
    }
    for row in rows(&golden.join("generators/index.tsv")) {
        let printed =
            fs::read_to_string(golden.join(format!("generators/{}.txt", row[0]))).unwrap();
        assert_eq!(generate(row[0].split('-').next().unwrap(), "-", &row[1]), printed);
    }
}

#[test]
fn klingmans_problems_reach_their_published_optima() {
    let problems = rows(&need!(reference_material()).join("spec/klingman.tsv"));
    let scratch = Scratch::new();
    let driver = scratch.program("driver.c", Link::Shared);
    assert_eq!(problems.len(), 50);
    for row in sample(problems, 20) {
        assert_eq!(
            output(scratch.command(&driver).args(["klingman", &row[1]])),
            row.join("\t") + "\n"
        );
    }
}
