//! The fast engine: reduce, measure the shape, choose a method, solve, expand.
//!
//! A method that may be the wrong choice has a budget of steps. When that is spent, it hands its
//! flows and prices to the next, by the same door that a user's start takes.

use super::plain::{Outcome, Plain, State};
use super::potentials::normalise;
use super::shape::Shape;
use super::simplex::{self, DENSE, Entry};
use super::{Flow, Network, Start};
use super::{feasibility, few_hubs, nearby, rounded, scaling, series_parallel, start};
use crate::control::{Control, Halt};
use crate::integer::{Int, with_values};
use crate::{memory, transport};

/// Below this many vertices the simplex method is done before the shape would pay for its measuring.
const LARGE: usize = 8000;
/// A network is thin if it is this many times as long as it is wide.
const THIN: usize = 4;

/// Budgets, in steps for each arc and for each vertex.
const FEW_HUBS_BUDGET: (u64, u64) = (400, 0);
const NEARBY_BUDGET: (u64, u64) = (96, 0);
const SIMPLEX_BUDGET: (u64, u64) = (1500, 30_000);

pub(super) fn solve(
    network: &Network,
    start: Option<&Start>,
    control: &mut Control,
) -> Result<Flow, Halt> {
    if let Some(flow) = solve_network(network, start, control)? {
        return Ok(flow);
    }
    let flows =
        with_values!(network.lower, lower => memory::collect(lower.iter().copied())?.into());
    let potentials = memory::filled(network.graph.vertex_count, 0)?.into();
    Ok(Flow { feasible: false, flows, potentials })
}

fn solve_network(
    network: &Network,
    start: Option<&Start>,
    control: &mut Control,
) -> Result<Option<Flow>, Halt> {
    if with_values!(network.supply, supply => supply.iter().map(|b| b.cast::<i128>()).sum::<i128>())
        != 0
    {
        return Ok(None);
    }
    if start.is_none()
        && let Some(flow) = transport::network::solve(network, control)?
    {
        return Ok(flow.feasible.then_some(flow));
    }
    let problem = &Plain::new(network)?;
    control.go_on(4 * network.graph.arc_count())?;
    let has_at_most = |arcs: usize| problem.arc_count() <= arcs * problem.busy_count;
    if has_at_most(DENSE) && feasibility::has_choked_vertex(problem)? {
        return Ok(None);
    }
    let start = start.map_or(Ok(None), |start| start::admit(network, problem, start))?;
    control.go_on(4 * network.graph.arc_count())?;

    // A start is of no use to the reduction, which must then do nearly all the work.
    let (most_arcs, least_removed) = match start {
        Some(_) => (3, problem.busy_count / 8 * 7),
        None => (12, problem.busy_count / 4),
    };
    let elimination =
        if has_at_most(most_arcs) { series_parallel::find(problem, control)? } else { None };
    let outcome = match elimination.filter(|elimination| elimination.removed_count > least_removed)
    {
        Some(elimination) => series_parallel::solve(problem, &elimination, &solve_core, control)?,
        None => solve_rounded(problem, start, control)?,
    };
    Ok(problem.restore(network, outcome)?)
}

fn solve_core(core: &Network, control: &mut Control) -> Result<Option<Flow>, Halt> {
    let problem = &Plain::new(core)?;
    Ok(problem.restore(core, solve_rounded(problem, None, control)?)?)
}

fn solve_rounded(
    problem: &Plain,
    start: Option<State>,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let Some(bits) = rounded::surplus_bits(problem) else {
        return solve_by_shape(problem, start, control);
    };
    match rounded::solve(problem, bits, start, solve_by_shape, control)? {
        Outcome::Unfinished(near) => {
            by_simplex(problem, Entry::From(&near, (1 << bits) - 1), control)
        }
        outcome => Ok(outcome),
    }
}

fn solve_by_shape(
    problem: &Plain,
    mut start: Option<State>,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let shape = Shape::measure(problem)?;
    control.go_on(problem.arc_count())?;
    let (is_crowded, hubs) = (simplex::is_crowded(problem), shape.hubs()?);
    let special = if let Some(cover) = shape.small_cover()? {
        Some(few_hubs::solve(
            problem,
            &cover,
            start.as_ref(),
            steps(problem, FEW_HUBS_BUDGET),
            control,
        )?)
    } else if is_crowded && shape.has_ways_to(&hubs) {
        Some(nearby::solve(problem, &hubs, start.as_ref(), steps(problem, NEARBY_BUDGET), control)?)
    } else {
        None
    };
    match special {
        Some(Outcome::Unfinished(mut state)) => {
            with_values!(&mut state.prices, prices => normalise(prices, problem.max_cost.cast())?);
            if start.is_none() && (start::is_promising(problem, &state)?) {
                start = Some(state);
            }
        }
        Some(outcome) => return Ok(outcome),
        None => {}
    }

    if let Some(start) = &start {
        return by_simplex(problem, Entry::From(start, 0), control);
    }
    if !is_crowded || problem.arc_count() > DENSE * problem.busy_count {
        return by_simplex(problem, Entry::Sparse, control);
    }
    if problem.busy_count < LARGE {
        return by_simplex(problem, Entry::Whole(None), control);
    }
    if !feasibility::is_feasible(problem, control)? {
        return Ok(Outcome::Infeasible);
    }
    let (order, length) = shape.sweep(control)?;
    drop(shape);
    let is_thin = length * length > THIN * problem.busy_count;
    by_simplex(problem, Entry::Whole(is_thin.then_some(&order)), control)
}

/// The simplex method, and cost scaling if that takes too long.
fn by_simplex(problem: &Plain, entry: Entry, control: &mut Control) -> Result<Outcome, Halt> {
    match simplex::solve(problem, entry, steps(problem, SIMPLEX_BUDGET), control)? {
        Outcome::Unfinished(state) => scaling::solve(problem, Some(state), control),
        outcome => Ok(outcome),
    }
}

fn steps(problem: &Plain, (per_arc, per_vertex): (u64, u64)) -> u64 {
    let size = problem.arc_count() + problem.vertex_count() / 16;
    per_arc * size as u64 + per_vertex * problem.busy_count as u64
}
