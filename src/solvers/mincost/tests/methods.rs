//! Each method and reduction alone, made to run on any network.

use super::Instance;
use crate::base::control::{Control, Halt};
use crate::base::engine::Engine;
use crate::base::integer::{Int, with_values};
use crate::solvers::mincost::plain::{Outcome, Plain, State};
use crate::solvers::mincost::potentials::normalise;
use crate::solvers::mincost::shape::Shape;
use crate::solvers::mincost::simplex::{self, Entry};
use crate::solvers::mincost::{
    Network, feasibility, few_hubs, horizon, nearby, rounded, scaling, series_parallel, solve,
};

pub type Method = fn(&Plain, &mut Control) -> Result<Outcome, Halt>;

const ENDLESS: u64 = u64::MAX;

pub const SPARSE: Method =
    |problem, control| simplex::solve(problem, Entry::Sparse, ENDLESS, control);
pub const WHOLE: Method =
    |problem, control| simplex::solve(problem, Entry::Whole, ENDLESS, control);
/// Windows of a few vertices, and the simplex method from what they decide.
pub const HORIZON: Method = |problem, control| {
    let (order, _) = Shape::measure(problem)?.sweep(control)?;
    match horizon::estimate(problem, &order, order.len() / 5 + 1, solve_core, control)? {
        Some(start) => finish(problem, Outcome::Unfinished(start), control),
        None => WHOLE(problem, control),
    }
};

pub const AT_ANY_WIDTH: [Method; 16] = [
    SPARSE,
    WHOLE,
    HORIZON,
    |problem, control| simplex::solve_as::<i128, i128>(problem, Entry::Sparse, ENDLESS, control),
    |problem, control| scaling::solve(problem, None, control),
    |problem, control| scaling::solve_as::<i128, i128>(problem, None, control),
    |problem, control| nearby::solve(problem, &[], None, ENDLESS, control),
    |problem, control| {
        nearby::solve_as::<i128, i128>(problem, &first_vertices(problem), None, ENDLESS, control)
    },
    |problem, control| {
        finish(
            problem,
            few_hubs::solve(problem, &cover(problem), None, 100 * midway(problem), control)?,
            control,
        )
    },
    |problem, control| match series_parallel::find(problem, control)? {
        Some(elimination) => series_parallel::solve(problem, &elimination, solve_core, control),
        None => WHOLE(problem, control),
    },
    |problem, control| {
        let bits = (problem.max_cost + 1).ilog2() / 2;
        match rounded::solve(
            problem,
            bits,
            None,
            |narrow, _, control| WHOLE(narrow, control),
            control,
        )? {
            Outcome::Unfinished(near) => {
                simplex::solve(problem, Entry::From(&near, (1 << bits) - 1), ENDLESS, control)
            }
            outcome => Ok(outcome),
        }
    },
    // Each method stopped midway, and another going on from there.
    |problem, control| {
        finish(problem, simplex::solve(problem, Entry::Whole, midway(problem), control)?, control)
    },
    |problem, control| {
        finish(
            problem,
            nearby::solve(problem, &first_vertices(problem), None, midway(problem), control)?,
            control,
        )
    },
    |problem, control| {
        finish(
            problem,
            few_hubs::solve(problem, &cover(problem), None, midway(problem) / 16, control)?,
            control,
        )
    },
    |problem, control| match simplex::solve(problem, Entry::Sparse, midway(problem), control)? {
        Outcome::Unfinished(state) => scaling::solve(problem, Some(state), control),
        outcome => Ok(outcome),
    },
    |problem, control| match simplex::solve(problem, Entry::Whole, midway(problem), control)? {
        Outcome::Unfinished(state) => {
            nearby::solve(problem, &[], Some(&normalised(problem, state)), ENDLESS, control)
        }
        outcome => Ok(outcome),
    },
];

const FOR_SMALL_VALUES: [Method; 7] = [
    |problem, control| simplex::solve_as::<i32, i64>(problem, Entry::Sparse, ENDLESS, control),
    |problem, control| simplex::solve_as::<i64, i64>(problem, Entry::Whole, ENDLESS, control),
    |problem, control| simplex::solve_as::<i128, i64>(problem, Entry::Whole, ENDLESS, control),
    |problem, control| scaling::solve_as::<i64, i64>(problem, None, control),
    |problem, control| {
        nearby::solve_as::<i64, i64>(problem, &first_vertices(problem), None, ENDLESS, control)
    },
    |problem, control| {
        finish(
            problem,
            few_hubs::solve_as::<i64, i64>(
                problem,
                &cover(problem),
                None,
                100 * midway(problem),
                control,
            )?,
            control,
        )
    },
    |problem, control| match series_parallel::find(problem, control)? {
        Some(elimination) => {
            series_parallel::solve_as::<i128>(problem, &elimination, solve_core, control)
        }
        None => WHOLE(problem, control),
    },
];

fn midway(problem: &Plain) -> u64 {
    100 * problem.arc_count() as u64
}

fn first_vertices(problem: &Plain) -> Vec<u32> {
    (0..problem.vertex_count().min(2) as u32).collect()
}

/// Vertices that touch every arc, however many that takes.
fn cover(problem: &Plain) -> Vec<u32> {
    let mut degrees = vec![0; problem.vertex_count()];
    problem.arcs().flat_map(|(_, tail, head)| [tail, head]).for_each(|end| degrees[end] += 1);
    let busier = |(_, tail, head): (usize, usize, usize)| {
        if degrees[tail] > degrees[head] { tail as u32 } else { head as u32 }
    };
    let mut cover: Vec<u32> = problem.arcs().map(busier).collect();
    cover.sort();
    cover.dedup();
    cover
}

pub fn solve_core(
    core: &Network,
    control: &mut Control,
) -> Result<Option<crate::solvers::mincost::Flow>, Halt> {
    let problem = Plain::new(core)?;
    Ok(problem.restore(core, WHOLE(&problem, control)?)?)
}

fn normalised(problem: &Plain, mut state: State) -> State {
    with_values!(&mut state.prices, prices => normalise(prices, problem.max_cost.cast()).unwrap());
    state
}

fn finish(problem: &Plain, outcome: Outcome, control: &mut Control) -> Result<Outcome, Halt> {
    match outcome {
        Outcome::Unfinished(state) => {
            simplex::solve(problem, Entry::From(&normalised(problem, state), 0), ENDLESS, control)
        }
        outcome => Ok(outcome),
    }
}

#[track_caller]
pub fn objective_by(method: Method, instance: &Instance) -> Option<i128> {
    let (network, control) = (instance.network(), &mut Control::new(Engine::Fast));
    let problem = Plain::new(&network).unwrap();
    let outcome = method(&problem, control).unwrap();
    assert!(!matches!(outcome, Outcome::Unfinished(_)));
    instance.certify(&problem.restore(&network, outcome).unwrap()?)
}

/// The objective by the fast engine, whose potentials must be small.
pub fn fast_objective(instance: &Instance) -> Option<i128> {
    let flow = solve(&instance.network(), &mut Control::new(Engine::Fast)).unwrap();
    let bound = instance.graph.vertex_count() as i128 * (instance.cost.max_magnitude() + 1);
    assert!(flow.potentials.max_magnitude() <= bound);
    for arc in 0..instance.graph.arc_count() {
        let (lower, capacity) = instance.bounds(arc);
        assert!((lower..=capacity).contains(&flow.flows.get(arc)));
    }
    instance.certify(&flow)
}

/// The objective on which all methods agree.
pub fn agreed_objective(instance: &Instance) -> Option<i128> {
    let expected = fast_objective(instance);
    let greatest = [&instance.supply, &instance.lower, &instance.capacity, &instance.cost]
        .map(|column| column.max_magnitude());
    let small = FOR_SMALL_VALUES.iter().filter(|_| greatest.iter().all(|&value| value < 1 << 16));
    for (index, &method) in AT_ANY_WIDTH.iter().chain(small).enumerate() {
        assert_eq!(objective_by(method, instance), expected, "method {index}");
    }
    let (network, control) = (instance.network(), &mut Control::new(Engine::Fast));
    assert_eq!(
        feasibility::is_feasible(&Plain::new(&network).unwrap(), control),
        Ok(expected.is_some())
    );
    expected
}

pub fn objective_by_engine(engine: Engine, instance: &Instance) -> Option<i128> {
    instance.certify(&solve(&instance.network(), &mut Control::new(engine)).unwrap())
}
