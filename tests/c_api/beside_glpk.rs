//! Against a real GLPK, and in one process with it.

use crate::harness::*;
use crate::programs::valgrind;
use std::path::PathBuf;

#[test]
fn layouts_and_constants_are_glpks() {
    need!(glpk());
    let scratch = Scratch::new();
    let [ours, theirs] = [Link::Shared, Link::Glpk]
        .map(|link| output(&mut scratch.command(scratch.program("layout.c", link))));
    assert_eq!(ours, theirs);
    // A declaration of ours that differed from GLPK's would conflict with it.
    scratch.shell(
        r#"(echo '#include <glpk.h>'; cc -E -P -fpreprocessed "$ROOT/include/glpk.h" | tr '\n' ' ' |
            grep -oE '[a-z_]+( char)? \*?glp_[a-z0-9_]+\([^;#]*\);' | grep -v 'glp_alloc(1' | sed 's/^char /const &/') >both.c
           test "$(wc -l <both.c)" -gt 60 && cc -Werror -fsyntax-only both.c"#,
    );
}

#[test]
fn random_sequences_give_what_glpk_gives() {
    need!(glpk());
    let scratch = Scratch::new();
    scratch
        .shell(r#"cc -O1 -Wall -Wextra -Werror -Wno-clobbered -c "$ROOT/tests-c/differential.c""#);
    let [ours, theirs] = [Link::Relinked, Link::Glpk]
        .map(|link| scratch.build(&scratch.0.join("differential.o"), link, &[]));
    for first in sample(["0", "1000", "2000"], 3) {
        let arguments = [first, if thorough() { "1000" } else { "200" }];
        let expected = output(scratch.command(&theirs).args(arguments));
        let standalone =
            output(scratch.command(&ours).args(arguments).env("GLPK_GRAPH_DIALECT", "5.0"));
        let preloaded = output(preload(scratch.command(&theirs).args(arguments)));
        for trace in [standalone, preloaded] {
            for (found, expected) in trace.split("seed ").zip(expected.split("seed ")) {
                let difference =
                    found.lines().zip(expected.lines()).find(|(found, expected)| found != expected);
                assert_eq!(difference, None, "seed {}", found.lines().next().unwrap());
            }
            assert_eq!(trace.len(), expected.len());
        }
    }
}

#[test]
fn glpks_simplex_agrees_with_our_solvers() {
    need!(glpk());
    let scratch = Scratch::new();
    output(&mut scratch.command(scratch.program("hosted.c", Link::Hosted)));
    scratch.shell(r#"cc -idirafter "$ROOT/include" "$ROOT/tests-c/hosted.c" "$ROOT/build/libglpk-graph.a" -lglpk -lm -o static && ./static"#);
}

#[test]
fn hosted_programs_are_clean_under_valgrind() {
    need!(glpk().and(tool("valgrind")).and(tool("c++")));
    let scratch = Scratch::new();
    for name in sample(["environment.c", "escapes.cpp", "graph.c", "threads.c", "hosted.c"], 5) {
        valgrind(&scratch, name, Link::Hosted, "definite,indirect,possible");
    }
}

#[test]
fn in_the_wrong_link_order_glpk_answers_and_its_graphs_are_refused() {
    need!(glpk());
    Scratch::new().shell(
        r#"cc -idirafter "$ROOT/include" "$ROOT/tests-c/wrong_order.c" -lglpk \
               -L"$ROOT/build" -Wl,-rpath,"$ROOT/build" -lglpk-graph && ./a.out"#,
    );
}

#[test]
fn a_glpk_loaded_later_becomes_the_host() {
    need!(glpk());
    let scratch = Scratch::new();
    output(scratch.command(scratch.program("late_host.c", Link::Shared)).arg("libglpk.so.40"));
}

#[test]
fn a_second_release_of_glpk_draws_a_warning() {
    let oracles = need!(glpk().and(reference_material())).join("oracles");
    let scratch = Scratch::new();
    let (code, text) = outcome(&mut scratch.command(oracles));
    let old = need!(present(text.lines().next().filter(|_| code == Some(0)), "GLPK 4.65"))
        .to_owned()
        + "/4.65";
    let arguments = ["libglpk.so.40".into(), format!("{old}/libglpk.so")];
    output(
        scratch
            .command(scratch.program("late_host.c", Link::Shared))
            .args(arguments)
            .env("LD_LIBRARY_PATH", old),
    );
}

/// Writes `net.min`, `net.max` and `net.asn`, and gives the driver.
fn networks(scratch: &Scratch) -> PathBuf {
    let driver = scratch.program("driver.c", Link::Shared);
    for arguments in
        ["gridgen net.min 1 7 200 10 5 5 7 300 1 1 50 1 5 60", "rmfgen net.max 3 5 6 1 99"]
    {
        output(scratch.command(&driver).arg("generate").args(arguments.split(' ')));
    }
    let arcs = (0..400)
        .map(|pair| format!("a {} {} {}\n", 1 + pair / 20, 21 + pair % 20, pair * pair % 101));
    let left = (1..=20).map(|node| format!("n {node}\n"));
    scratch.write("net.asn", format!("p asn 40 400\n{}", left.chain(arcs).collect::<String>()));
    driver
}

fn optimum(scratch: &Scratch, driver: &PathBuf, kind: &str) -> String {
    let text = output(scratch.command(driver).args(["solve", kind, &format!("net.{kind}")]));
    words_after(&text, "glp 0")[0].to_owned()
}

#[test]
fn glpsol_solves_our_lp_files_to_our_optima() {
    need!(tool("glpsol"));
    let scratch = Scratch::new();
    let driver = networks(&scratch);
    for kind in ["min", "max", "asn"] {
        output(scratch.command(&driver).args(["lp", kind, &format!("net.{kind}"), "net.lp"]));
        scratch.shell("glpsol --lp net.lp -o solution");
        assert_eq!(
            words_after(&scratch.read("solution"), "Objective:")[2],
            optimum(&scratch, &driver, kind)
        );
    }
    output(&mut scratch.command(scratch.program("files.c", Link::Shared)));
    assert!(scratch.shell("glpsol --lp names.lp").contains("7 rows, 2 columns"));
}

#[test]
fn infinite_values_reach_no_linear_program() {
    need!(glpk().and(tool("glpsol")));
    let scratch = Scratch::new();
    let source = PathBuf::from(in_root("tests-c/lp_bounds.c"));
    let hosted =
        scratch.build(&source, Link::Hosted, &["-Wall", "-Wextra", "-Werror", "-DSIMPLEX"]);
    let problems = output(&mut scratch.command(hosted));
    let problems: Vec<_> = problems.lines().map(|line| line.split_once(' ').unwrap()).collect();
    assert_eq!(problems.len(), 66);
    let files_of_glpk: Vec<_> = problems.iter().map(|(name, _)| scratch.read(name)).collect();

    let standalone = scratch.program("lp_bounds.c", Link::Shared);
    output(scratch.command(standalone).env("GLPK_GRAPH_DIALECT", "5.0"));
    for (&(name, optimum), file_of_glpk) in problems.iter().zip(files_of_glpk) {
        assert_eq!(scratch.read(name), file_of_glpk);
        let text =
            output(scratch.command("glpsol").args(["--nopresol", "--lp", name, "-o", "solution"]));
        match optimum {
            "inf" => assert!(text.contains("UNBOUNDED"), "{name}: {text}"),
            "nan" => assert!(text.contains("incorrect bounds"), "{name}: {text}"),
            _ => assert_eq!(words_after(&scratch.read("solution"), "Objective:")[2], optimum),
        }
    }
}

#[test]
fn glpsol_prints_the_same_when_we_are_preloaded() {
    need!(tool("glpsol"));
    let scratch = Scratch::new();
    networks(&scratch);
    let glpsol = |option: &str, file: &str, preloaded: bool| {
        let mut command = scratch.command("glpsol");
        command.args([option, file, "-o", "/dev/stdout"]);
        let (code, text) = outcome(if preloaded { preload(&mut command) } else { &mut command });
        let lines = text
            .lines()
            .filter(|line| !line.starts_with("Time used") && !line.starts_with("Memory used"));
        (code, lines.collect::<Vec<_>>().join("\n"))
    };
    for (option, file) in [("--mincost", "net.min"), ("--maxflow", "net.max")] {
        let plain = glpsol(option, file, false);
        assert!(plain.0 == Some(0) && plain.1.contains("OPTIMAL"));
        assert_eq!(glpsol(option, file, true), plain);
    }
    // Only our reader takes this, which shows that it is the one that runs.
    scratch.write("upper.max", scratch.read("net.max").to_uppercase());
    assert_eq!(
        [false, true].map(|preloaded| glpsol("--maxflow", "upper.max", preloaded).0),
        [Some(1), Some(0)]
    );
}

fn python_binding_works(python: &str, what: &str) {
    need!(present(succeeds(&format!("'{python}' -c 'import swiglpk'")), what));
    let scratch = Scratch::new();
    let optimum = optimum(&scratch, &networks(&scratch), "min");
    output(preload(scratch.command(python).args([
        &in_root("tests-c/binding.py"),
        "net.min",
        &optimum,
    ])));
}

#[test]
fn debians_python_binding_works_when_we_are_preloaded() {
    python_binding_works("/usr/bin/python3", "python3-swiglpk");
}

#[test]
fn a_wheel_with_its_own_glpk_works_when_we_are_preloaded() {
    python_binding_works(&in_root("build/venv/bin/python"), "the swiglpk wheel in build/venv");
}
