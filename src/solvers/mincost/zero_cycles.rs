//! Removes flow that circles at no cost.
//!
//! A method may leave on such a cycle as much as its bounds allow. That is a poor plan. If the
//! bounds are huge it drowns the flows that matter, and if they stand for "no limit" it means nothing.

use super::network::{Flow, Network};
use crate::base::control::{Control, Halt};
use crate::base::integer::with_values;
use crate::solvers::support::Support;

/// Cancels the cycles of cost 0 in an optimal `flow`, as far as the bounds allow.
pub(crate) fn cancel(
    network: &Network,
    flow: &mut Flow,
    control: &mut Control,
) -> Result<(), Halt> {
    let Network { lower, capacity, cost, .. } = *network;
    // Flow against an arc has the opposite cost.
    let has_negative_flows = lower.span().0 < 0;
    let are_costs_positive =
        with_values!(cost, costs => costs.iter().fold(true, |all, &cost| all & (cost > 0)));
    if are_costs_positive && !has_negative_flows {
        return Ok(());
    }
    cancel_towards(
        network,
        flow,
        |arc| 0.clamp(network.lower_bound(arc), capacity.get(arc)),
        control,
    )
}

/// As `cancel`, where `least` gives the flow that counts as none on each arc.
pub(crate) fn cancel_towards(
    network: &Network,
    flow: &mut Flow,
    least: impl Fn(usize) -> i128,
    control: &mut Control,
) -> Result<(), Halt> {
    let (Network { graph, cost, .. }, Flow { flows, potentials, .. }) = (network, flow);
    control.go_on(graph.arc_count())?;
    // No arc that can give up flow has a positive reduced cost, so on a cycle of cost 0 all are 0.
    let is_tight = |arc: usize| {
        let potential = |vertex: u32| potentials.get::<i128>(vertex as usize);
        cost.get::<i128>(arc) == potential(graph.tails[arc]) - potential(graph.heads[arc])
    };
    let mut support = Support::of_arcs(graph, |arc| match flows.get::<i128>(arc) - least(arc) {
        spare if spare != 0 && is_tight(arc) => spare,
        _ => 0,
    })?;
    support.cancel_cycles(control)?;
    for (arc, spare) in support.amounts() {
        let direction = (flows.get::<i128>(arc) - least(arc)).signum();
        flows.set(arc, least(arc) + direction * spare);
    }
    Ok(())
}
