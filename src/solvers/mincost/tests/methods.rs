//! Each method alone and in place of the plan, on any network.

use super::Instance;
use crate::base::control::{Control, Halt};
use crate::base::engine::Engine;
use crate::base::plan::{Method as _, UNLIMITED};
use crate::base::steering::Steering;
use crate::solvers::mincost::degrees::Degrees;
use crate::solvers::mincost::outcome::{Optimum, Outcome, Pseudoflow};
use crate::solvers::mincost::simplex::{self, Entry};
use crate::solvers::mincost::standard_form::StandardForm;
use crate::solvers::mincost::{Flow, Method, Network, solve};
use crate::solvers::mincost::{few_hubs, local_paths, rounding, scaling, series_parallel};

/// A way to solve that no list of methods asks for.
pub type Way = fn(&StandardForm, &mut Control) -> Result<Outcome, Halt>;

pub const SPARSE: Way =
    |problem, control| simplex::solve(problem, Entry::Sparse, UNLIMITED, control);
pub const WHOLE: Way = |problem, control| simplex::solve(problem, Entry::Whole, UNLIMITED, control);

/// The widest types, any hubs, and methods that are stopped midway.
pub const AT_ANY_WIDTH: [Way; 11] = [
    |problem, control| simplex::solve_as::<i128, i128>(problem, Entry::Sparse, UNLIMITED, control),
    |problem, control| scaling::solve_as::<i128, i128>(problem, UNLIMITED, control),
    |problem, control| {
        local_paths::solve_as::<i128, i128>(problem, &first_two(problem), None, UNLIMITED, control)
    },
    |problem, control| {
        few_hubs::solve(problem, &cover(problem), None, 100 * midway(problem), control)
    },
    |problem, control| {
        let narrow = |narrow: &StandardForm, _, control: &mut Control| {
            WHOLE(narrow, control).map(Outcome::finished)
        };
        rounding::solve(problem, (problem.max_cost + 1).ilog2() / 2, None, narrow, control)
    },
    |problem, control| simplex::solve(problem, Entry::Whole, midway(problem), control),
    |problem, control| scaling::solve(problem, midway(problem), control),
    |problem, control| {
        local_paths::solve(problem, &first_two(problem), None, midway(problem), control)
    },
    |problem, control| {
        few_hubs::solve(problem, &cover(problem), None, midway(problem) / 16, control)
    },
    |problem, control| {
        let first = simplex::solve(problem, Entry::Whole, midway(problem), control)?;
        go_on(problem, first, |start| {
            local_paths::solve(problem, &[], Some(&start), UNLIMITED, control)
        })
    },
    |problem, control| match series_parallel::find(problem, false, control)? {
        Some(found) => series_parallel::solve_as::<i128>(problem, &found, solve_core, control)
            .map(Outcome::Finished),
        None => WHOLE(problem, control),
    },
];

const FOR_SMALL_VALUES: [Way; 6] = [
    |problem, control| simplex::solve_as::<i32, i64>(problem, Entry::Sparse, UNLIMITED, control),
    |problem, control| simplex::solve_as::<i64, i64>(problem, Entry::Whole, UNLIMITED, control),
    |problem, control| simplex::solve_as::<i128, i64>(problem, Entry::Whole, UNLIMITED, control),
    |problem, control| scaling::solve_as::<i64, i64>(problem, UNLIMITED, control),
    |problem, control| {
        local_paths::solve_as::<i64, i64>(problem, &first_two(problem), None, UNLIMITED, control)
    },
    |problem, control| {
        let budget = 100 * midway(problem);
        few_hubs::solve_as::<i64, i64>(problem, &cover(problem), None, budget, control)
    },
];

fn midway(problem: &StandardForm) -> u64 {
    100 * problem.arc_count() as u64
}

fn first_two(problem: &StandardForm) -> Vec<u32> {
    (0..problem.vertex_count().min(2) as u32).collect()
}

fn cover(problem: &StandardForm) -> Vec<u32> {
    Degrees::count(problem).unwrap().cover(problem.vertex_count()).unwrap().unwrap()
}

pub fn solve_core(core: &Network, control: &mut Control) -> Result<Option<Flow>, Halt> {
    let problem = StandardForm::new(core)?;
    Ok(WHOLE(&problem, control)?.finished().map(|best| problem.restore(core, best).unwrap()))
}

fn go_on(
    problem: &StandardForm,
    outcome: Outcome,
    next: impl FnOnce(Pseudoflow) -> Result<Outcome, Halt>,
) -> Result<Outcome, Halt> {
    let Outcome::Unfinished(mut reached) = outcome else { return Ok(outcome) };
    problem.normalise(&mut reached.potentials)?;
    next(reached)
}

/// The simplex method finishes what `way` leaves.
pub fn optimum_by(
    way: Way,
    problem: &StandardForm,
    control: &mut Control,
) -> Result<Option<Optimum>, Halt> {
    let outcome = way(problem, control)?;
    let finish = |start| simplex::solve(problem, Entry::From(&start, 0), UNLIMITED, control);
    go_on(problem, outcome, finish).map(Outcome::finished)
}

#[track_caller]
pub fn objective_by(way: Way, instance: &Instance) -> Option<i128> {
    let (network, control) = (instance.network(), &mut Control::new(Engine::Fast));
    let problem = StandardForm::new(&network).unwrap();
    let optimum = optimum_by(way, &problem, control).unwrap()?;
    instance.certify(&problem.restore(&network, optimum).unwrap())
}

/// The objective by the fast engine, whose potentials must be small.
pub fn steered_objective(instance: &Instance, steering: Steering) -> Option<i128> {
    let control = &mut Control::new(Engine::Fast).steered(steering);
    let flow = solve(&instance.network(), control).unwrap();
    let bound = instance.graph.vertex_count() as i128 * (instance.cost.max_magnitude() + 1);
    assert!(flow.potentials.max_magnitude() <= bound);
    for arc in 0..instance.graph.arc_count() {
        let (lower, capacity) = instance.bounds(arc);
        assert!((lower..=capacity).contains(&flow.flows.get(arc)));
    }
    instance.certify(&flow)
}

pub fn fast_objective(instance: &Instance) -> Option<i128> {
    steered_objective(instance, Steering::default())
}

/// The objective on which all agree: the plan, each method forced, the plan without each method
/// that it runs or without all, and the other ways.
pub fn agreed_objective(instance: &Instance) -> Option<i128> {
    let expected = fast_objective(instance);
    let names = Vec::from_iter(Method::catalogue().map(|method| method.name));
    let forced = names.iter().map(|&name| Steering { first: vec![name], left_out: vec![] });
    let left_out = instance.route().into_iter().map(|name| vec![name]).chain([names.clone()]);
    for steering in forced.chain(left_out.map(|left_out| Steering { first: vec![], left_out })) {
        assert_eq!(steered_objective(instance, steering.clone()), expected, "{steering:?}");
    }
    let greatest = [&instance.supply, &instance.lower, &instance.capacity, &instance.cost]
        .map(|column| column.max_magnitude());
    let small = FOR_SMALL_VALUES.iter().filter(|_| greatest.iter().all(|&value| value < 1 << 16));
    for (index, &way) in AT_ANY_WIDTH.iter().chain(small).enumerate() {
        assert_eq!(objective_by(way, instance), expected, "way {index}");
    }
    expected
}

pub fn objective_by_engine(engine: Engine, instance: &Instance) -> Option<i128> {
    instance.certify(&solve(&instance.network(), &mut Control::new(engine)).unwrap())
}
