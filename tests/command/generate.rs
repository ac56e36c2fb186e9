use crate::Run;
use crate::harness::*;

#[test]
fn each_generator_makes_a_problem_that_its_first_line_makes_again() {
    let scratch = Scratch::new();
    for (arguments, problem_line) in [
        ("netgen", "p min 1000 8"),
        ("netgen --nodes 10 --min-cost -5", "p min 10 "),
        ("gridgen", "p min 993 7944"),
        ("gridgen --nodes 100 --two-way --exponential --seed 5", "p min 101 808"),
        ("rmfgen", "p max 1000 4500"),
    ] {
        let file = output(&mut scratch.glpk_graph(&format!("generate {arguments}")));
        assert!(file.contains(problem_line), "{arguments}: {}", &file[..400]);
        let again = file.lines().next().unwrap().strip_prefix("c glpk-graph").unwrap();
        assert!(output(&mut scratch.glpk_graph(again)) == file, "{again}");
        scratch.write("problem", file);
        output(&mut scratch.glpk_graph("solve problem"));
    }
}

#[test]
fn a_standard_problem_has_its_published_optimum() {
    let script = "glpk-graph generate netgen --klingman 101 | glpk-graph solve - --value";
    assert_eq!(Scratch::new().script(script), "6191726\n");
}

#[test]
fn a_refusal_names_the_option() {
    let scratch = Scratch::new();
    for (arguments, message) in [
        ("netgen --nodes 5", "nodes must be 10 to 100000"),
        ("netgen --min-capacity -1", "min-capacity must not be negative"),
        ("gridgen --min-cost 9 --max-cost 8", "min-cost must not exceed max-cost"),
        ("rmfgen --max-capacity 1001", "max-capacity must not exceed 1000"),
    ] {
        let Run { code, out, err } = scratch.run(&format!("generate {arguments}"));
        assert_eq!((code, &*out, err), (2, "", format!("glpk-graph: error: {message}\n")));
    }
}
