//! A program that names every public item of release 1.0.0. It must keep working as it stands.

use glpk_graph::{
    Assignment, AssignmentSolution, CliqueSolution, Components, DataError, Drawing, Engine, Error,
    Goal, Graph, Infeasibility, MaxClique, MaxFlow, MaxFlowSolution, MinCostFlow, MinCostSolution,
    Options, Progress, ReadError, Schedule, Unboundedness,
};
use std::fmt::Debug;
use std::ops::{ControlFlow, RangeInclusive};
use std::panic::UnwindSafe;
use std::time::Duration;

fn data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe>() {}
fn comparable<T: Clone + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + 'static>() {}
fn plain<T: Copy + Eq>() {}
fn error<T: std::error::Error>() {}
fn default<T: Debug + Default>() {}
fn equal<T: Eq>() {}

const TRAITS: &[fn()] = &[
    comparable::<Assignment>,
    comparable::<AssignmentSolution>,
    comparable::<CliqueSolution>,
    comparable::<Components>,
    comparable::<DataError>,
    comparable::<Engine>,
    comparable::<Error>,
    comparable::<Goal>,
    comparable::<Graph>,
    comparable::<Infeasibility>,
    comparable::<MaxClique>,
    comparable::<MaxFlow>,
    comparable::<MaxFlowSolution>,
    comparable::<MinCostFlow>,
    comparable::<MinCostSolution>,
    comparable::<ReadError>,
    comparable::<Schedule>,
    comparable::<Unboundedness>,
    data::<Drawing<'static>>,
    data::<Progress>,
    plain::<Engine>,
    plain::<Goal>,
    error::<Error>,
    error::<ReadError>,
    default::<Engine>,
    default::<Graph>,
    default::<Options<'static>>,
    equal::<Components>,
    equal::<Graph>,
    equal::<ReadError>,
];

fn no_warning(line: u64, text: &str) {
    panic!("{line}: {text}");
}

#[test]
fn graphs() -> Result<(), Error> {
    let mut graph = Graph::new(3);
    assert_eq!((graph.add_arc(1, 0), graph.add_arc(0, 2)), (0, 1));
    assert_eq!((graph.vertex_count(), graph.arc_count(), graph.arcs().len()), (3, 2, 2));
    assert_eq!(graph.arcs().clone().next_back(), Some((0, 2)));
    let Components { count, labels, .. } = graph.weak_components()?;
    assert_eq!((count, labels), (1usize, vec![0usize; 3]));
    assert_eq!(graph.strong_components()?.count, 3);
    assert_eq!(graph.topological_order()?, [1usize, 0, 2]);
    let Schedule { duration, earliest, latest, .. } = graph.critical_path(&[1.0, 2.0, 3.0])?;
    assert_eq!((duration, &earliest, &latest), (6f64, &vec![2f64, 0.0, 3.0], &earliest));
    graph.add_arc(2, 1);
    assert_eq!(graph.critical_path(&[1.0; 3]), Err(Error::Cyclic));

    let mut dot = Vec::new();
    let drawing = Drawing::new(&graph).names(["a", "b", "c"]).cut(&[0]).clique(&[1]);
    drawing.flows(&[1.0; 3]).capacities(&[2.5; 3]).write(&mut dot).unwrap();
    assert!(String::from_utf8(dot).unwrap().contains("1/2.5"));
    Ok(())
}

#[test]
fn min_cost_flow() -> Result<(), Error> {
    let add_arc: fn(&mut MinCostFlow, usize, usize, RangeInclusive<f64>, f64) -> usize =
        MinCostFlow::add_arc;
    let mut problem = MinCostFlow::new(2);
    problem.set_supply(0, 4.0);
    problem.set_supply(1, -4.0);
    problem.add_arc(0, 1, 0.into()..=3.into(), 1.0);
    let Err(Error::Infeasible(proof)) = problem.solve() else { panic!() };
    assert_eq!(proof.vertices(), [0usize]);

    add_arc(&mut problem, 0, 1, 0.0..=9.0, 2.0);
    let file = "p min 2 2\nn 1 4\nn 2 -4\na 1 2 0 3 1\na 1 2 0 9 2\n";
    let read = MinCostFlow::read_dimacs(file.as_bytes(), no_warning).unwrap();
    assert_eq!((read.graph(), read.solve()?.cost), (problem.graph(), 5.0));
    for engine in [Engine::Auto, Engine::Classic, Engine::Fast] {
        let MinCostSolution { cost, flows, potentials, .. } =
            problem.solve_with(Options::new().engine(engine))?;
        assert_eq!((cost, flows, potentials[0] - potentials[1]), (5f64, vec![3f64, 1.0], 2f64));
    }
    Ok(())
}

#[test]
fn maximum_flow() -> Result<(), Error> {
    let file = "p max 2 1\nn 1 s\nn 2 t\na 1 2 7\n";
    let mut problem = MaxFlow::new(2, 0, 1);
    problem.add_arc(0, 1, 7.0);
    assert_eq!(MaxFlow::read_dimacs(file.as_bytes(), no_warning).unwrap().graph(), problem.graph());
    let MaxFlowSolution { value, flows, source_side, .. } = problem.solve()?;
    assert_eq!((value, flows, source_side), (7f64, vec![7f64], vec![0usize]));

    let mut stop = |progress: Progress| {
        let _: (Duration, Option<f64>, Progress) = (progress.elapsed, progress.best, progress);
        ControlFlow::Break(())
    };
    assert_eq!(problem.solve_with(Options::new().progress(&mut stop)), Err(Error::Stopped));
    assert_eq!(
        problem.solve_with(Options::new().time_limit(Duration::ZERO)),
        Err(Error::TimeLimit)
    );
    problem.add_arc(0, 1, f64::INFINITY);
    assert!(matches!(problem.solve(), Err(Error::Unbounded(Unboundedness { .. }))));
    problem.add_arc(0, 1, f64::NAN);
    assert!(matches!(problem.solve(), Err(Error::Data(DataError { .. }))));
    Ok(())
}

#[test]
fn assignment() -> Result<(), Error> {
    let file = "p asn 2 1\nn 1\na 1 2 -3\n";
    let problem = Assignment::read_dimacs(file.as_bytes(), no_warning).unwrap();
    let AssignmentSolution { cost, arcs, duals, .. } = problem.solve(Goal::Minimize)?;
    assert_eq!((cost, arcs, duals[0] + duals[1]), (-3f64, vec![0usize], -3f64));
    assert_eq!(problem.solve_with(Goal::Maximize, Options::new())?.cost, -3.0);
    assert_eq!(problem.solve(Goal::MaximizeAnySize)?.cost, 0.0);

    let mut built = Assignment::new(1, 1);
    assert_eq!(built.add_arc(0, 1, 1.0), 0);
    assert_eq!((built.graph(), built.maximum_matching()?), (problem.graph(), vec![0usize]));
    Ok(())
}

#[test]
fn clique() -> Result<(), Error> {
    let mut problem = MaxClique::new(3);
    problem.add_edge(0, 1);
    let read = MaxClique::read_dimacs("p edge 3 1\ne 1 2\n".as_bytes(), no_warning).unwrap();
    assert_eq!((read.graph(), read.solve()?.weight), (problem.graph(), 2.0));
    problem.set_weight(2, 2.5);
    let CliqueSolution { weight, members, interrupted, .. } = problem.solve_with(Options::new())?;
    assert_eq!((weight, members, interrupted), (2.5f64, vec![2usize], None::<Error>));
    Ok(())
}

#[test]
fn errors() {
    TRAITS.iter().for_each(|holds| holds());
    let error: ReadError = MaxFlow::read_dimacs("c\np max x\n".as_bytes(), no_warning).unwrap_err();
    assert_eq!(error.line(), 2u64);
    assert_ne!(Error::Overflow.to_string(), Error::OutOfMemory.to_string());
}
