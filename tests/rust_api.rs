//! The Rust API as another crate sees it, and as the programs of each release saw it.

#[path = "releases/1.0.0/api.rs"]
mod release_1_0_0;
#[path = "releases/1.1.0/api.rs"]
mod release_1_1_0;

use glpk_graph::*;
use std::time::Duration;

const NO_LIMIT: f64 = f64::INFINITY;

#[test]
fn a_min_cost_file_can_be_inspected_and_extended() {
    let file = "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 9 7\n";
    let mut problem = MinCostFlow::read_dimacs(file.as_bytes(), |_, _| {}).unwrap();
    assert_eq!((problem.supply(1), problem.bounds(0), problem.cost(0)), (-4.0, 0.0..=9.0, 7.0));

    let depot = problem.add_vertex();
    let there = problem.add_arc(0, depot, 1.0.., 1.0);
    let back = problem.add_arc(1, depot, ..=5.0, -2.0);
    assert_eq!((depot, problem.supply(depot), problem.graph().ends(back)), (2, 0.0, (1, 2)));
    assert_eq!([there, back].map(|arc| problem.bounds(arc)), [1.0..=NO_LIMIT, -NO_LIMIT..=5.0]);
    assert_eq!(problem.solve().unwrap().flows, [0.0, 4.0, -4.0]);

    problem.set_bounds(0, ..);
    assert_eq!(problem.bounds(0), -NO_LIMIT..=NO_LIMIT);
}

#[test]
fn a_maximum_flow_can_be_edited() {
    let mut problem = MaxFlow::new(2, 0, 1);
    let last = problem.add_vertex();
    problem.add_arc(0, 1, 5.0);
    let narrow = problem.add_arc(1, last, 1.0);
    problem.set_terminals(0, last);
    problem.set_capacity(narrow, 3.0);
    assert_eq!((problem.source(), problem.sink(), problem.capacity(narrow)), (0, 2, 3.0));
    assert_eq!(problem.solve().unwrap().value, 3.0);
}

#[test]
#[should_panic(expected = "source 0 and sink 2 in a graph of 2 vertices")]
fn a_terminal_must_be_a_vertex() {
    MaxFlow::new(2, 0, 1).set_terminals(0, 2);
}

#[test]
fn a_new_vertex_weighs_1() {
    let mut problem = MaxClique::new(1);
    problem.set_weight(0, 2.5);
    let new = problem.add_vertex();
    problem.add_edge(0, new);
    assert_eq!((problem.weight(0), problem.weight(new)), (2.5, 1.0));
    assert_eq!(problem.solve().unwrap().weight, 3.5);
}

#[test]
fn a_data_error_tells_its_place() {
    fn parts(error: Error) -> (&'static str, [Option<usize>; 4]) {
        let Error::Data(error) = error else { panic!("{error}") };
        assert!(error.value().is_nan());
        (error.quantity(), [error.vertex(), error.arc(), error.row(), error.column()])
    }
    let mut problem = MinCostFlow::new(3);
    problem.add_arc(0, 2, 0.0.., 1.0);
    problem.add_arc(0, 2, 0.0.., f64::NAN);
    assert_eq!(parts(problem.solve().unwrap_err()), ("cost", [None, Some(1), None, None]));
    problem.set_supply(2, f64::NAN);
    assert_eq!(parts(problem.solve().unwrap_err()), ("supply", [Some(2), None, None, None]));

    let problem = Transport::new(&[3.0], &[1.0, 2.0], Matrix::new(1, 2, &[1.0, f64::NAN]));
    assert_eq!((problem.supplies(), problem.demands()), (&[3.0][..], &[1.0, 2.0][..]));
    assert_eq!(problem.costs().columns(), 2);
    assert_eq!(parts(problem.solve().unwrap_err()), ("cost", [None, None, Some(0), Some(1)]));
}

#[test]
fn an_unbounded_problem_tells_where() {
    let mut cycle = MinCostFlow::new(3);
    cycle.add_arc(0, 1, 0.0..=1.0, 1.0);
    cycle.add_arc(2, 2, 0.0.., -1.0);
    let Err(Error::Unbounded(proof)) = cycle.solve() else { panic!() };
    assert_eq!((proof.arc(), proof.ends()), (Some(1), (2, 2)));

    let mut path = MaxFlow::new(2, 1, 0);
    path.add_arc(1, 0, NO_LIMIT);
    let Err(Error::Unbounded(proof)) = path.solve() else { panic!() };
    assert_eq!((proof.arc(), proof.ends()), (None, (1, 0)));
}

#[test]
fn an_infeasible_problem_tells_by_how_much() {
    fn amounts(error: Error) -> (f64, f64) {
        let Error::Infeasible(proof) = error else { panic!("{error}") };
        (proof.required(), proof.available())
    }
    let mut problem = MinCostFlow::new(2);
    problem.add_arc(0, 1, 0.0..=3.0, 1.0);
    problem.set_supply(0, 4.0);
    problem.set_supply(1, -5.0);
    assert_eq!(amounts(problem.solve().unwrap_err()), (5.0, 4.0));
    problem.set_supply(1, -4.0);
    assert_eq!(amounts(problem.solve().unwrap_err()), (4.0, 3.0));
    problem.add_arc(1, 0, 2.0.., 1.0);
    assert_eq!(amounts(problem.solve().unwrap_err()), (6.0, 3.0));

    let costs = Matrix::new(2, 2, &[1.0, NO_LIMIT, 1.0, NO_LIMIT]);
    let (required, available) = amounts(costs.assign(Goal::Minimize).unwrap_err());
    assert_eq!(required - available, 1.0);
    let transport = Transport::new(&[3.0, 4.0], &[5.0, 2.0], costs);
    assert_eq!(amounts(transport.solve().unwrap_err()), (2.0, 0.0));
}

#[test]
fn settings_serve_many_solves_on_many_threads() {
    let mut problem = MinCostFlow::new(1);
    problem.set_supply(0, 2.0);
    let mut settings = Settings::default();
    assert!(problem.solve_with(settings.options()).is_err());

    settings.partial = true;
    let mut hasty = settings.clone();
    hasty.time_limit = Some(Duration::ZERO);
    std::thread::scope(|scope| {
        let problem = &problem;
        scope.spawn(|| {
            assert_eq!(problem.solve_with(settings.options()).unwrap().unused_supply, 2.0)
        });
        scope.spawn(move || assert_eq!(problem.solve_with(hasty.options()), Err(Error::TimeLimit)));
    });
}
