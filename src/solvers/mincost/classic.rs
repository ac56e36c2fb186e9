//! The classic engine: GLPK's reduction of a flow problem to a circulation.

use super::network::{Flow, Network};
use super::out_of_kilter::{BoundedArc, Circulation, circulate};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory;

/// Solves a network without negative lower bounds.
pub(super) fn solve(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let amount = network.capacity.max_magnitude().max(network.supply.total_magnitude());
    let potential =
        32 * (network.graph.vertex_count as i128 + 2) * (network.cost.max_magnitude() + 1);
    if i64::holds(amount.max(potential)) {
        solve_as::<i64>(network, control)
    } else {
        solve_as::<i128>(network, control)
    }
}

pub(super) fn solve_as<T: Int>(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let Network { graph, supply, capacity, cost, .. } = *network;
    let (source, sink) = (graph.vertex_count as u32, graph.vertex_count as u32 + 1);
    let mut arcs = memory::with_capacity(graph.arc_count() + graph.vertex_count + 1)?;
    let order = graph.glpk_order()?;
    arcs.extend(order.iter().map(|&arc| arc as usize).map(|arc| BoundedArc {
        tail: graph.tails[arc],
        head: graph.heads[arc],
        lower: network.lower_bound(arc),
        capacity: capacity.get(arc),
        cost: cost.get(arc),
    }));
    let fixed =
        |tail, head, flow| BoundedArc { tail, head, lower: flow, capacity: flow, cost: T::ZERO };
    let mut total = T::ZERO;
    for vertex in 0..source {
        let amount: T = supply.get(vertex as usize);
        if amount > T::ZERO {
            arcs.push(fixed(source, vertex, amount));
            total += amount;
        } else if amount < T::ZERO {
            arcs.push(fixed(vertex, sink, -amount));
        }
    }
    arcs.push(fixed(sink, source, total));

    let Circulation { feasible, flows: ordered, mut potentials } =
        circulate(graph.vertex_count + 2, &arcs, control)?;
    let mut flows = memory::filled(order.len(), T::ZERO)?;
    order.iter().zip(ordered).for_each(|(&arc, flow)| flows[arc as usize] = flow);
    potentials.truncate(graph.vertex_count);
    Ok(Flow { feasible, flows: flows.into(), potentials: potentials.into() })
}
