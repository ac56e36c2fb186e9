//! Real values, partial solutions, warm starts and flows from arrays, with their examples.

use crate::harness::*;
use crate::programs::valgrind;
use std::path::Path;

#[test]
fn values_hold_in_every_engine() {
    let scratch = Scratch::new();
    let program = scratch.program("values.c", Link::Shared);
    for engine in ["auto", "classic", "fast"] {
        output(scratch.command(&program).env("GLPK_GRAPH_ENGINE", engine));
    }
}

#[test]
fn values_are_clean_under_valgrind() {
    need!(tool("valgrind"));
    valgrind(&Scratch::new(), "values.c", Link::Shared, "all");
}

#[test]
fn an_array_routine_returns_when_memory_runs_out() {
    let scratch = Scratch::new();
    output(&mut scratch.command(scratch.program("scarce_arrays.c", Link::Shared)));
}

fn run_example(name: &str) -> String {
    let (scratch, source) = (Scratch::new(), in_root(&format!("examples/{name}")));
    let program = scratch.build(Path::new(&source), Link::Shared, &["-Wall", "-Wextra", "-Werror"]);
    output(&mut scratch.command(program))
}

#[test]
fn the_partial_example_says_who_goes_short() {
    assert_eq!(
        run_example("partial.c"),
        "Cost: 110\nShop 3 gets 25 of 25\nShop 4 gets 25 of 35\nShop 5 gets 0 of 10\n"
    );
}

#[test]
fn the_warm_example_starts_at_the_published_optimum_and_gets_dearer() {
    let text = run_example("warm.c");
    let cost = |round| words_after(&text, &format!("Round {round}: cost"))[0].parse().unwrap();
    let costs: Vec<u64> = (1..=5).map(cost).collect();
    assert!(costs[0] == 18_802_218 && costs.is_sorted_by(|a, b| a < b), "{text}");
}

#[test]
fn the_python_example_solves_from_numpy_arrays() {
    let pythons = [in_root("build/venv/bin/python"), "python3".into()];
    let has_numpy = |python: &String| succeeds(&format!("'{python}' -c 'import numpy'")).is_some();
    let python = need!(present(pythons.into_iter().find(has_numpy), "Python with NumPy"));
    let arguments = ["examples/arrays.py", "build/libglpk-graph.so"].map(in_root);
    assert_eq!(
        output(Scratch::new().command(python).args(arguments)),
        "flow: 11.5 [3. 3. 1.]\nassignment: 3.0 [1 0]\n"
    );
}
