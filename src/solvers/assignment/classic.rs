//! Assignment as a circulation through one added hub, numbered as GLPK numbers it.
//!
//! It is the classic engine: the out-of-kilter method then picks the optimum that GLPK picks.

use super::problem::{ArcProblem, Assigned};
use crate::base::control::{Control, Halt};
use crate::base::integer::{Column, Int};
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::out_of_kilter::{BoundedArc, Circulation, circulate};

pub(super) fn solve(problem: &ArcProblem, control: &mut Control) -> Result<Assigned, Halt> {
    let vertices = problem.graph.vertex_count() as i128 + 1;
    // `circulate` needs a type that holds this product. `COST_BITS` keeps it within 128 bits.
    if i64::holds(32 * vertices * (problem.cost.max_magnitude() + 1)) {
        solve_as::<i64>(problem, control)
    } else {
        solve_as::<i128>(problem, control)
    }
}

fn solve_as<T: Int>(problem: &ArcProblem, control: &mut Control) -> Result<Assigned, Halt> {
    let graph = problem.graph;
    let order = graph.glpk_order()?;
    let network = network::<T>(problem, &order)?;
    let circulation = circulate(graph.vertex_count() + 1, &network, control)?;
    let mut arcs = memory::with_capacity(graph.vertex_count() / 2)?;
    let flows = order.iter().zip(&circulation.flows);
    arcs.extend(flows.filter(|&(_, &flow)| flow > T::ZERO).map(|(&arc, _)| arc as usize));
    let feasible = circulation.feasible;
    let duals = (feasible && problem.wants_duals).then(|| duals(problem, &circulation, &arcs));
    Ok(Assigned { feasible, duals: duals.transpose()?, arcs, allowed: None })
}

fn network<T: Int>(problem: &ArcProblem, order: &[u32]) -> Result<Vec<BoundedArc<T>>, OutOfMemory> {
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

/// The duals from the circulation's potentials, taken relative to the hub. A chosen arc is at its
/// capacity and may have a negative reduced cost, so its tail's dual is set to make that 0.
fn duals<T: Int>(
    problem: &ArcProblem,
    circulation: &Circulation<T>,
    chosen: &[usize],
) -> Result<Column, OutOfMemory> {
    let (graph, prices) = (problem.graph, &circulation.potentials);
    let mut duals = memory::filled(graph.vertex_count(), T::ZERO)?;
    for &arc in chosen {
        let (tail, head) = (graph.tails[arc] as usize, graph.heads[arc] as usize);
        duals[head] = prices[graph.vertex_count()] - prices[head];
        duals[tail] = problem.cost.get::<T>(arc) - duals[head];
    }
    Ok(duals.into())
}
