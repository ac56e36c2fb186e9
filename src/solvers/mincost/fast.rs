//! The fast engine: reduce, measure the shape, choose a method, solve, expand.
//!
//! A method that may be the wrong choice has a budget of steps. When that is spent, it hands its
//! flows and prices to the next, by the same door that a user's start takes.

use super::plain::{Outcome, Plain, State};
use super::potentials::normalise;
use super::shape::{self, Shape};
use super::simplex::{self, DENSE, Entry};
use super::{
    Flow, Network, Start, feasibility, few_hubs, horizon, idle_cycles, nearby, rounded, scaling,
    series_parallel, start, transport,
};
use crate::base::control::{Control, Halt};
use crate::base::integer::{Int, with_values};
use crate::base::memory;

/// Flow reaches most of a sparse network if one vertex in this many has a supply or a demand.
const CROWDED: usize = 64;
/// Below this many vertices the simplex method is done before a closer look would pay.
const LARGE: usize = 10_000;
/// A network is long if the square of its length is this many times its size, which a square
/// grid's is not. With negative costs, only a short one suits cost scaling.
const LONG: usize = 8;
const SHORT: usize = 16;
/// A window of a rolling horizon has at least this many vertices, and is this many arcs long.
const WINDOW_VERTICES: usize = 32_000;
const WINDOW_LENGTH: usize = 256;

/// Steps for each arc, and for each vertex.
type Budget = (u64, u64);
/// A fraction of what the simplex method takes where these two lose.
const FEW_HUBS_BUDGET: Budget = (400, 0);
const NEARBY_BUDGET: Budget = (64, 0);
/// About what cost scaling takes on long networks, where it is at its slowest.
const SIMPLEX_BUDGET: Budget = (1500, 100_000);

pub(super) fn solve(
    network: &Network,
    start: Option<&Start>,
    control: &mut Control,
) -> Result<Flow, Halt> {
    if let Some(mut flow) = reduce_and_solve(network, start, control)? {
        idle_cycles::cancel(network, &mut flow, control)?;
        return Ok(flow);
    }
    let flows =
        with_values!(network.lower, lower => memory::collect(lower.iter().copied())?.into());
    let potentials = memory::filled(network.graph.vertex_count, 0)?.into();
    Ok(Flow { feasible: false, flows, potentials })
}

fn reduce_and_solve(
    network: &Network,
    start: Option<&Start>,
    control: &mut Control,
) -> Result<Option<Flow>, Halt> {
    let balance: i128 =
        with_values!(network.supply, supply => supply.iter().map(|b| b.cast::<i128>()).sum());
    if balance != 0 {
        return Ok(None);
    }
    if start.is_none()
        && let Some(flow) = transport::network::solve(network, control)?
    {
        return Ok(flow.feasible.then_some(flow));
    }
    let problem = &Plain::new(network)?;
    control.go_on(4 * network.graph.arc_count())?;
    let start = start.map_or(Ok(None), |start| start::admit(network, problem, start))?;
    let has_at_most = |arcs: usize| problem.arc_count() <= arcs * problem.busy_count;
    if start.is_none() && has_at_most(DENSE) && feasibility::has_choked_vertex(problem)? {
        return Ok(None);
    }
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
        Some(elimination) => series_parallel::solve(problem, &elimination, solve_core, control)?,
        None => round_and_solve(problem, start, control)?,
    };
    Ok(problem.restore(network, outcome)?)
}

fn solve_core(core: &Network, control: &mut Control) -> Result<Option<Flow>, Halt> {
    let problem = &Plain::new(core)?;
    Ok(problem.restore(core, round_and_solve(problem, None, control)?)?)
}

fn round_and_solve(
    problem: &Plain,
    start: Option<State>,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let Some(bits) = rounded::surplus_bits(problem) else {
        return by_shape(problem, start, control);
    };
    match rounded::solve(problem, bits, start, by_shape, control)? {
        Outcome::Unfinished(near) => {
            by_simplex(problem, Entry::From(&near, (1 << bits) - 1), control)
        }
        outcome => Ok(outcome),
    }
}

fn by_shape(
    problem: &Plain,
    mut start: Option<State>,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let (shape, is_crowded) = (Shape::measure(problem)?, shape::is_crowded(problem, CROWDED));
    control.go_on(problem.arc_count())?;
    let round_hubs = if let Some(hubs) = shape.small_cover()? {
        let steps = steps(problem, FEW_HUBS_BUDGET);
        Some(few_hubs::solve(problem, &hubs, start.as_ref(), steps, control)?)
    } else if is_crowded && shape.is_fed_by_hubs() && !shape.is_skewed() {
        let steps = steps(problem, NEARBY_BUDGET);
        Some(nearby::solve(problem, &shape.hubs()?, start.as_ref(), steps, control)?)
    } else {
        None
    };
    match round_hubs {
        Some(Outcome::Unfinished(mut state)) if start.is_none() => {
            with_values!(&mut state.prices, prices => normalise(prices, problem.max_cost.cast())?);
            start = start::is_promising(problem, &state)?.then_some(state);
        }
        Some(outcome @ (Outcome::Optimal(_) | Outcome::Infeasible)) => return Ok(outcome),
        _ => {}
    }

    match start {
        Some(start) => by_simplex(problem, Entry::From(&start, 0), control),
        None if !is_crowded || problem.arc_count() > DENSE * problem.busy_count => {
            by_simplex(problem, Entry::Sparse, control)
        }
        None if problem.busy_count < LARGE => by_simplex(problem, Entry::Whole, control),
        None => by_length(problem, shape, control),
    }
}

/// For a large, sparse network in which flow reaches most vertices: the slowest kind.
fn by_length(problem: &Plain, shape: Shape, control: &mut Control) -> Result<Outcome, Halt> {
    if !feasibility::is_feasible(problem, control)? {
        return Ok(Outcome::Infeasible);
    }
    let may_roll = shape.is_fed_by_hubs() && problem.busy_count / 4 > WINDOW_VERTICES;
    // With unit flows most pivots send nothing, and those are cheap.
    let may_scale = !shape::has_unit_flows(problem);
    if may_roll || may_scale {
        let (order, length) = shape.sweep(control)?;
        let stride = WINDOW_VERTICES.max(problem.busy_count / length.max(1) * WINDOW_LENGTH);
        if may_roll
            && problem.busy_count / 4 > stride
            && let Some(start) = horizon::estimate(problem, &order, stride, solve_window, control)?
        {
            return by_simplex(problem, Entry::From(&start, 0), control);
        }
        let longest =
            if problem.has_negative_costs { SHORT } else { (LONG * problem.busy_count).isqrt() };
        if may_scale && length <= longest {
            drop((shape, order));
            return scaling::solve(problem, None, control);
        }
    }
    by_simplex(problem, Entry::Whole, control)
}

fn solve_window(window: &Network, control: &mut Control) -> Result<Option<Flow>, Halt> {
    let problem = &Plain::new(window)?;
    Ok(problem.restore(window, by_simplex(problem, Entry::Whole, control)?)?)
}

/// The simplex method, and cost scaling if that takes too long.
fn by_simplex(problem: &Plain, entry: Entry, control: &mut Control) -> Result<Outcome, Halt> {
    match simplex::solve(problem, entry, steps(problem, SIMPLEX_BUDGET), control)? {
        Outcome::Unfinished(state) => scaling::solve(problem, Some(state), control),
        outcome => Ok(outcome),
    }
}

fn steps(problem: &Plain, (per_arc, per_vertex): Budget) -> u64 {
    let size = problem.arc_count() + problem.vertex_count() / 16;
    per_arc * size as u64 + per_vertex * problem.busy_count as u64
}
