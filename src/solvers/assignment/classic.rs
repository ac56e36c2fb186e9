//! Assignment as a circulation through one added hub, numbered as GLPK numbers it.
//!
//! It is the classic engine: the out-of-kilter method then picks the optimum that GLPK picks.

use super::{Assigned, Problem};
use crate::base::control::{Control, Halt};
use crate::base::integer::{Column, Int};
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::out_of_kilter::{BoundedArc, Circulation, circulate};

pub(super) fn solve(problem: &Problem, control: &mut Control) -> Result<Assigned, Halt> {
    let vertices = problem.graph.vertex_count() as i128 + 1;
    if i64::holds(32 * vertices * (problem.cost.max_magnitude() + 1)) {
        solve_as::<i64>(problem, control)
    } else {
        solve_as::<i128>(problem, control)
    }
}

fn solve_as<T: Int>(problem: &Problem, control: &mut Control) -> Result<Assigned, Halt> {
    let graph = problem.graph;
    let order = graph.glpk_order()?;
    let network = network::<T>(problem, &order)?;
    let circulation = circulate(graph.vertex_count() + 1, &network, control)?;
    let mut arcs = memory::with_capacity(graph.vertex_count() / 2)?;
    let flows = order.iter().zip(&circulation.flows);
    arcs.extend(flows.filter(|&(_, &flow)| flow > T::ZERO).map(|(&arc, _)| arc));
    let feasible = circulation.feasible;
    let duals = (feasible && problem.wants_duals).then(|| duals(problem, &circulation, &arcs));
    Ok(Assigned { feasible, duals: duals.transpose()?, arcs })
}

fn network<T: Int>(problem: &Problem, order: &[u32]) -> Result<Vec<BoundedArc<T>>, OutOfMemory> {
    let graph = problem.graph;
    let hub = graph.vertex_count() as u32;
    let unit = |tail, head, lower, cost| BoundedArc { tail, head, lower, capacity: T::ONE, cost };
    let mut network = memory::with_capacity(graph.arc_count() + graph.vertex_count())?;
    network.extend(
        order
            .iter()
            .map(|&arc| arc as usize)
            .map(|arc| unit(graph.tails[arc], graph.heads[arc], T::ZERO, problem.cost.get(arc))),
    );
    // An isolated vertex leads to the hub, whichever side it is on.
    network.extend(problem.is_left.iter().zip(0..).map(|(&is_left, vertex)| {
        unit(vertex, hub, i32::from(problem.cover.includes(is_left)).into(), T::ZERO)
    }));
    for &tail in &graph.tails {
        let link = &mut network[graph.arc_count() + tail as usize];
        (link.tail, link.head) = (hub, tail);
    }
    Ok(network)
}

/// Prices relative to the hub, with the tail of each chosen arc taking up that arc's slack.
fn duals<T: Int>(
    problem: &Problem,
    circulation: &Circulation<T>,
    chosen: &[u32],
) -> Result<Column, OutOfMemory> {
    let (graph, prices) = (problem.graph, &circulation.potentials);
    let mut duals = memory::filled(graph.vertex_count(), T::ZERO)?;
    for arc in chosen.iter().map(|&arc| arc as usize) {
        let (tail, head) = (graph.tails[arc] as usize, graph.heads[arc] as usize);
        duals[head] = prices[graph.vertex_count()] - prices[head];
        duals[tail] = problem.cost.get::<T>(arc) - duals[head];
    }
    Ok(duals.into())
}
