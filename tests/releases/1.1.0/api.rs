//! A program that names every public item that release 1.1.0 added. It must keep working as it
//! stands.

use glpk_graph::{
    Assignment, Drawing, Error, GenerateError, Goal, Gridgen, Matrix, MatrixAssignment, MaxClique,
    MaxFlow, MinCostFlow, Netgen, Options, Problem, Rmfgen, Transport, TransportSolution,
};
use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::panic::UnwindSafe;

fn comparable<T: Clone + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe>() {}
fn copied<T: Copy>() {}
fn equal<T: Eq>() {}
fn error<T: std::error::Error>() {}

const TRAITS: &[fn()] = &[
    comparable::<GenerateError>,
    comparable::<Gridgen>,
    comparable::<Matrix<'static>>,
    comparable::<MatrixAssignment>,
    comparable::<Netgen>,
    comparable::<Problem>,
    comparable::<Rmfgen>,
    comparable::<Transport<'static>>,
    comparable::<TransportSolution>,
    copied::<Gridgen>,
    copied::<Matrix<'static>>,
    copied::<Netgen>,
    copied::<Rmfgen>,
    copied::<Transport<'static>>,
    equal::<GenerateError>,
    equal::<Gridgen>,
    equal::<Netgen>,
    equal::<Rmfgen>,
    error::<GenerateError>,
];

#[test]
fn matrices() -> Result<(), Error> {
    let matrix = Matrix::new(2, 2, &[1.0, 4.0, 3.0, 2.0]);
    assert_eq!((matrix.rows(), matrix.columns(), matrix.row(1)), (2, 2, &[3.0, 2.0][..]));
    let MatrixAssignment { cost, partners, duals, .. } = matrix.assign(Goal::Minimize)?;
    assert_eq!((cost, partners, duals.iter().sum()), (3f64, vec![Some(0usize), Some(1)], 3f64));
    assert_eq!(matrix.assign_with(Goal::Maximize, Options::new())?.cost, 7.0);

    let problem = Transport::new(&[2.0, 1.0], &[2.0, 1.0], matrix);
    let TransportSolution { cost, shipments, duals, .. } = problem.solve()?;
    assert_eq!((cost, &shipments), (4f64, &vec![(0usize, 0usize, 2f64), (1, 1, 1.0)]));
    assert_eq!(problem.solve_from(&shipments, &duals, Options::new())?.cost, 4.0);
    assert_eq!(problem.solve_with(Options::new())?.cost, 4.0);
    Ok(())
}

#[test]
fn partial_and_warm_solves() -> Result<(), Error> {
    let set_bounds: fn(&mut MinCostFlow, usize, RangeInclusive<f64>) = MinCostFlow::set_bounds;
    let mut problem = MinCostFlow::new(2);
    problem.set_supply(0, 4.0);
    problem.set_supply(1, -4.0);
    let arc = problem.add_arc(0, 1, 0.0..=3.0, 1.0);
    let error = problem.solve().unwrap_err();
    assert!(error.partial_may_help() && error.describe(1).starts_with("node 1 "));
    let before = problem.solve_with(Options::new().partial(true))?;
    assert_eq!(before.cost, 3.0);

    set_bounds(&mut problem, arc, 0.0..=4.0);
    problem.set_cost(arc, 2.0);
    assert_eq!(problem.solve_from(&before.flows, &before.potentials, Options::new())?.cost, 8.0);
    Ok(())
}

#[test]
fn files() -> Result<(), Box<dyn std::error::Error>> {
    let mut files = [const { Vec::new() }; 4];
    MinCostFlow::new(2).write_dimacs(&mut files[0])?;
    MaxFlow::new(2, 0, 1).write_dimacs(&mut files[1])?;
    Assignment::new(1, 1).write_dimacs(&mut files[2])?;
    MaxClique::new(2).write_dimacs(&mut files[3])?;
    let problems = files.map(|file| Problem::read_dimacs(&file[..], |_, _| {}).unwrap());
    assert!(matches!(
        problems,
        [
            Problem::MinCostFlow(_),
            Problem::MaxFlow(_),
            Problem::Assignment(_),
            Problem::MaxClique(_)
        ]
    ));
    assert_eq!(problems[0].graph().vertex_count(), 2);
    let (drawing, mut dot): (Drawing<'_>, _) = (problems[0].drawing(), Vec::new());
    drawing.title("heading").write(&mut dot)?;
    assert!(String::from_utf8(dot)?.contains("heading"));

    let error = Problem::read_dimacs("p max x\n".as_bytes(), |_, _| {}).unwrap_err();
    assert!(!error.message().is_empty() && error.note().is_some_and(|note| note.contains('x')));
    Ok(())
}

/// Every field is named, since a new one would break a program that does so.
#[test]
fn generators() -> Result<(), GenerateError> {
    TRAITS.iter().for_each(|holds| holds());
    let netgen = Netgen {
        seed: 1,
        nodes: 10,
        sources: 2,
        sinks: 2,
        arcs: 30,
        min_cost: 1,
        max_cost: 9,
        supply: 20,
        transshipment_sources: 0,
        transshipment_sinks: 0,
        percent_max_cost: 0,
        percent_capacitated: 0,
        min_capacity: 1,
        max_capacity: 9i32,
    };
    let gridgen = Gridgen {
        two_way: true,
        seed: 1,
        nodes: 16,
        width: 4,
        sources: 1,
        sinks: 1,
        degree: 5,
        supply: 20,
        min_cost: 1,
        max_cost: 9,
        min_capacity: 1,
        max_capacity: 9i32,
        exponential: false,
    };
    let rmfgen = Rmfgen { seed: 1, side: 2, frames: 3, min_capacity: 1, max_capacity: 9i32 };
    let [first, second]: [MinCostFlow; 2] = [netgen.generate()?, gridgen.generate()?];
    let third: MaxFlow = rmfgen.generate()?;
    assert_eq!(
        [first.graph(), second.graph(), third.graph()].map(|it| it.vertex_count()),
        [10, 17, 12]
    );
    assert_eq!((Netgen::new(50).nodes, Gridgen::new(50).nodes), (50, 50));
    assert!(Netgen::klingman(101).is_some());
    let error = Rmfgen::new(0, 0).generate().unwrap_err();
    assert!(matches!(&error, GenerateError::Parameter(reason) if *reason == error.to_string()));
    assert_ne!(error, GenerateError::OutOfMemory);
    Ok(())
}
