//! Minimum-cost flow.

mod classic;
pub(crate) mod out_of_kilter;
mod potentials;
#[cfg(test)]
mod tests;

use crate::control::{Control, Halt};
use crate::graph::Graph;
use crate::integer::Column;

/// A flow problem. Every arc has `lower <= capacity`.
#[derive(Clone, Copy)]
pub(crate) struct Network<'a> {
    pub graph: &'a Graph,
    pub supply: &'a Column,
    pub lower: &'a Column,
    pub capacity: &'a Column,
    pub cost: &'a Column,
}

/// A cheapest flow, or if there is none, flows and potentials that prove nothing.
///
/// The reduced cost `cost - (potentials[tail] - potentials[head])` is at least 0 on arcs
/// below their capacity, and at most 0 on arcs above their lower bound.
pub(crate) struct Flow {
    pub feasible: bool,
    pub flows: Column,
    pub potentials: Column,
}

pub(crate) fn solve(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let lower = network.lower.to_vec::<i128>()?;
    if lower.iter().all(|&bound| bound >= 0) {
        return classic::solve(network, control);
    }
    let mut supply = network.supply.to_vec::<i128>()?;
    let mut capacity = network.capacity.to_vec::<i128>()?;
    for (arc, (tail, head)) in network.graph.arcs().enumerate() {
        supply[tail] -= lower[arc];
        supply[head] += lower[arc];
        capacity[arc] -= lower[arc];
    }
    let zero = &crate::memory::filled(lower.len(), 0)?.into();
    let shifted =
        Network { supply: &supply.into(), capacity: &capacity.into(), lower: zero, ..*network };
    let flow = classic::solve(&shifted, control)?;
    let mut flows = flow.flows.to_vec::<i128>()?;
    flows.iter_mut().zip(lower).for_each(|(flow, bound)| *flow += bound);
    Ok(Flow { flows: flows.into(), ..flow })
}
