//! The fast engine: which methods run, and in what order.
//!
//! The simplex method is the quickest on most networks but quadratic on some, so it gets about
//! as many steps as cost scaling would need, and then cost scaling takes over.

use super::shifted::{Optimum, Shifted};
use super::{Flow, Network, pendant, scaling, simplex};
use crate::control::{Control, Halt};
use crate::integer::{Int, with_values};
use crate::memory::{self, OutOfMemory};

const SIMPLEX_STEPS_PER_ARC: u64 = 600;
const SIMPLEX_STEPS_PER_VERTEX: u64 = 5000;

pub(super) fn solve(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let balance: i128 =
        with_values!(network.supply, supply => supply.iter().map(|b| b.cast::<i128>()).sum());
    if balance == 0 {
        let problem = Shifted::new(network)?;
        control.go_on(network.graph.arc_count())?;
        if !has_choked_vertex(&problem)?
            && let Some(optimum) = pendant::solve(&problem, control, solve_core)?
        {
            return Ok(problem.restore(optimum)?);
        }
    }
    let flows =
        with_values!(network.lower, lower => memory::collect(lower.iter().copied())?.into());
    let potentials = memory::filled(network.graph.vertex_count, 0)?.into();
    Ok(Flow { feasible: false, flows, potentials })
}

/// Whether a vertex's own arcs cannot carry its supply or demand, the commonest reason for
/// having no flow. Dense networks, where the check would show in the time, are not checked.
fn has_choked_vertex(problem: &Shifted) -> Result<bool, OutOfMemory> {
    let graph = problem.network.graph;
    if graph.arc_count() > simplex::DENSE * graph.vertex_count
        || !i64::holds(problem.total_supply.max(problem.max_capacity))
    {
        return Ok(false);
    }
    let mut unmet = problem.supply().to_vec::<i64>()?;
    for (arc, (tail, head)) in graph.arcs().enumerate() {
        if unmet[tail] > 0 {
            unmet[tail] = (unmet[tail] - problem.capacity::<i64>(arc)).max(0);
        }
        if unmet[head] < 0 {
            unmet[head] = (unmet[head] + problem.capacity::<i64>(arc)).min(0);
        }
    }
    Ok(unmet.iter().any(|&amount| amount != 0))
}

fn solve_core(problem: &Shifted, control: &mut Control) -> Result<Option<Optimum>, Halt> {
    if !may_have_many_negative_cycles(problem)? {
        let graph = problem.network.graph;
        let steps = SIMPLEX_STEPS_PER_ARC * (graph.arc_count() + graph.vertex_count / 16) as u64
            + SIMPLEX_STEPS_PER_VERTEX * problem.busy_count as u64;
        let attempt = |control: &mut Control| simplex::solve(problem, None, control);
        if let Some(answer) = control.within_budget(steps, attempt)? {
            return Ok(answer);
        }
    }
    scaling::solve(problem, control)
}

/// Whether there are more negative arcs than vertices, counting only those that flow can both
/// reach and leave. The simplex method fills such arcs one pivot at a time, in a single large
/// tree; cost scaling fills them all at once.
fn may_have_many_negative_cycles(problem: &Shifted) -> Result<bool, OutOfMemory> {
    if !problem.has_negative_costs {
        return Ok(false);
    }
    let Network { graph, cost, .. } = problem.network;
    let mut entered = memory::filled(graph.vertex_count, false)?;
    let mut left = memory::filled(graph.vertex_count, false)?;
    graph.arcs().for_each(|(tail, head)| (left[tail], entered[head]) = (true, true));
    let inner = graph.arcs().enumerate().filter(|&(_, (tail, head))| entered[tail] && left[head]);
    Ok(inner.filter(|&(arc, _)| cost.get::<i128>(arc) < 0).count() > problem.busy_count)
}
