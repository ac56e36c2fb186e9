//! Seeing and steering the plan.

use crate::Run;
use crate::harness::*;

/// The problem and the name of each method that the command lists.
fn listed(scratch: &Scratch) -> Vec<(String, String)> {
    let entry = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [problem, name, _purpose, ..] => (problem.to_owned(), name.to_owned()),
        _ => panic!("{line}"),
    };
    output(&mut scratch.glpk_graph("methods")).lines().map(entry).collect()
}

/// Has a file for each problem, named after it and too large for the classic engine.
fn with_files() -> Scratch {
    let (scratch, mut rng) = (Scratch::new(), fastrand::Rng::with_seed(1));
    scratch.script(
        "glpk-graph generate netgen --nodes 300 >min
         glpk-graph generate rmfgen --side 6 --frames 10 >max",
    );
    let left: String = (1..=40).map(|row| format!("n {row}\n")).collect();
    let pairs = (1..=40).flat_map(|row| (41..=80).map(move |column| (row, column)));
    let arcs: Vec<_> =
        pairs.map(|(row, column)| format!("a {row} {column} {}\n", rng.u16(..1000))).collect();
    scratch.write("asn", format!("p asn 80 1600\n{left}{}", arcs.concat()));
    // The command seeks a largest matching only within an assignment that has no perfect one.
    let left: String = (1..=600).map(|row| format!("n {row}\n")).collect();
    let arcs = (0..1500).map(|_| format!("a {} {} 1\n", rng.u16(1..=600), rng.u16(601..=1200)));
    scratch.write("match", format!("p asn 1200 1500\n{left}{}", String::from_iter(arcs)));
    let pairs =
        (1..=90).flat_map(|first| (1..first).map(move |second| format!("e {first} {second}\n")));
    let edges: Vec<_> = pairs.filter(|_| rng.bool()).collect();
    scratch.write("edge", format!("p edge 90 {}\n{}", edges.len(), edges.concat()));
    scratch
}

/// Whether the record shows a turn of this method, other than within another method.
fn had_turn(record: &str, problem: &str, name: &str) -> bool {
    record.lines().any(|line| line.starts_with(&format!("{problem}: {name}: ")))
}

#[test]
fn the_list_has_each_problem_and_no_method_twice() {
    let mut methods = listed(&Scratch::new());
    let mut problems: Vec<_> = methods.iter().map(|(problem, _)| problem.clone()).collect();
    problems.dedup();
    assert_eq!(problems, ["min", "max", "asn", "match", "edge"]);
    methods.sort();
    assert!(methods.windows(2).all(|pair| pair[0] != pair[1]), "{methods:?}");
}

#[test]
fn every_method_forced_or_left_out_gives_the_same_value() {
    let scratch = with_files();
    for (problem, name) in listed(&scratch) {
        let partial = if problem == "match" { "--partial" } else { "" };
        let solve = format!("solve {problem} --value {partial}");
        let usual = output(&mut scratch.glpk_graph(&solve));
        for list in [name.clone(), format!("-{name}")] {
            let Run { code, out, err } = scratch.run(&format!("{solve} --methods {list}"));
            assert!(code == 0 && out == usual && !err.contains("warning"), "{list}: {out}{err}");
        }
    }
}

#[test]
fn the_record_shows_that_the_list_is_obeyed() {
    let scratch = with_files();
    for (problem, name, other) in [
        ("min", "simplex", "cost-scaling"),
        ("min", "cost-scaling", "simplex"),
        ("max", "pseudoflow", "push-relabel"),
        ("max", "push-relabel", "pseudoflow"),
    ] {
        let solve = format!("solve {problem} --verbose --quiet");
        for list in [format!(" {name}"), format!(" -{other}"), format!("=-{other},{name}")] {
            let Run { code, err, .. } = scratch.run(&format!("{solve} --methods{list}"));
            assert!(code == 0 && err.contains(&format!("{problem}: features: ")), "{err}");
            assert!(had_turn(&err, problem, name) || !list.contains(name), "{list}: {err}");
            assert!(!had_turn(&err, problem, other), "{list}: {err}");
        }
    }
}

#[test]
fn the_variable_counts_unless_the_option_is_given() {
    let scratch = Scratch::new();
    scratch.write("small", "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 9 2\n");
    // So small a problem goes to the classic engine, unless a method is forced.
    for (option, is_classic) in [("", false), ("--methods=", true), ("--engine classic", true)] {
        let mut command = scratch.glpk_graph(&format!("solve small --verbose {option}"));
        let (code, text) = outcome(command.env("GLPK_GRAPH_METHODS", "simplex"));
        assert_eq!(
            (code, had_turn(&text, "min", "out-of-kilter")),
            (Some(0), is_classic),
            "{text}"
        );
    }
}

#[test]
fn an_unknown_name_is_a_warning() {
    let Run { code, out, err } = with_files().run("solve min -q --methods -luck,simplex,magic");
    let warning = |name| {
        format!(
            "glpk-graph: warning: no method is called '{name}'; 'glpk-graph methods' lists them\n"
        )
    };
    assert_eq!((code, err), (0, warning("luck") + &warning("magic")));
    assert!(out.starts_with("s "), "{out}");
}

#[test]
fn the_record_goes_to_standard_error_however_the_solve_ends() {
    let scratch = with_files();
    let (quiet, verbose) = (scratch.run("solve max -q"), scratch.run("solve max -q --verbose"));
    assert!(quiet.out == verbose.out && quiet.err.is_empty(), "{}", quiet.err);

    scratch.write("narrow", "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 3 2\n");
    let Run { code, err, .. } = scratch.run("solve narrow --verbose");
    assert!(code == 1 && had_turn(&err, "min", "out-of-kilter"), "{err}");

    scratch.script("glpk-graph generate netgen --nodes 30000 >large");
    let Run { code, err, .. } = scratch.run("solve large --verbose --engine classic -t 0.5");
    assert!(code == 1 && err.contains("min: out-of-kilter: stopped, "), "{err}");
}

#[test]
fn the_page_of_plans_names_every_method() {
    let page = include_str!("../../docs/plans.md");
    for (_, name) in listed(&Scratch::new()) {
        assert!(page.contains(&format!("`{name}`")), "{name}");
    }
}
