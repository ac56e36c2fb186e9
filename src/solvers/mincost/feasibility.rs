//! Finding out early that there is no feasible flow. The other methods learn that only at their
//! end, and a large infeasible problem is among their slowest.

use super::simplify::{self, Slack};
use super::standard_form::StandardForm;
use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::integer::Column;
use crate::base::memory;
use crate::solvers::maxflow;

/// Decides by a maximum flow, unless a vertex is blocked, or wide arcs join all supply and demand
/// nodes to one vertex.
pub(super) fn is_feasible(problem: &StandardForm, control: &mut Control) -> Result<bool, Halt> {
    if let Slack::Blocked = simplify::slack(problem, |_| false)? {
        return Ok(false);
    }
    let (vertices, incidence) = (0..problem.vertex_count(), problem.incidence()?);
    let richest = vertices.clone().max_by_key(|&vertex| problem.supply.get::<i128>(vertex).abs());
    let busiest = vertices.max_by_key(|&vertex| {
        incidence.outgoing.range(vertex).len() + incidence.incoming.range(vertex).len()
    });
    for place in richest.into_iter().chain(busiest) {
        if can_meet_at(problem, place, control)? {
            return Ok(true);
        }
    }
    let (source, sink) = (problem.vertex_count(), problem.vertex_count() + 1);
    let terminals = (0..source)
        .map(|vertex| (vertex, problem.supply.get::<i128>(vertex)))
        .filter(|&(_, supply)| supply != 0);
    let arc_count = problem.arc_count() + terminals.clone().count();
    let (mut tails, mut heads) =
        (memory::with_capacity(arc_count)?, memory::with_capacity(arc_count)?);
    tails.extend_from_slice(&problem.tails);
    heads.extend_from_slice(&problem.heads);
    for (vertex, supply) in terminals {
        let (tail, head) = if supply > 0 { (source, vertex) } else { (vertex, sink) };
        tails.push(tail as u32);
        heads.push(head as u32);
    }
    let capacity = |arc: usize| match arc < problem.arc_count() {
        true => problem.capacity::<i128>(arc).min(problem.total_supply),
        false => problem.supply.get::<i128>(tails[arc].min(heads[arc]) as usize).abs(),
    };
    let capacity = &Column::narrowest((0..arc_count).map(capacity), problem.total_supply)?;
    let graph = &Graph { vertex_count: sink + 1, tails, heads };
    Ok(maxflow::solve(&maxflow::Network { graph, source, sink, capacity }, control)?.value
        == problem.total_supply)
}

/// Whether every supply can reach `place`, and every demand be met from there. The arc at the
/// supply or demand node must be wide enough for its amount, and the others for the total supply.
fn can_meet_at(problem: &StandardForm, place: usize, control: &mut Control) -> Result<bool, Halt> {
    let incidence = problem.incidence()?;
    let mut waiting = memory::with_capacity(problem.vertex_count())?;
    for (direction, sign) in [(0, -1), (1, 1)] {
        let need = |vertex: usize| sign * problem.supply.get::<i128>(vertex);
        let mut is_reached = memory::filled(problem.vertex_count(), false)?;
        let mut is_served = memory::collect((0..is_reached.len()).map(|vertex| need(vertex) <= 0))?;
        (is_reached[place], is_served[place]) = (true, true);
        waiting.push(place);
        while let Some(vertex) = waiting.pop() {
            let mut steps = 0;
            problem.residual_arcs(incidence, vertex).for_each(|(residual_arc, other)| {
                steps += 4;
                if residual_arc & 1 == direction && !is_reached[other] {
                    let capacity = problem.capacity::<i128>(residual_arc as usize / 2);
                    is_served[other] |= capacity >= need(other);
                    is_reached[other] = capacity >= problem.total_supply;
                    waiting.extend(is_reached[other].then_some(other));
                }
            });
            control.go_on(steps)?;
        }
        if is_served.contains(&false) {
            return Ok(false);
        }
    }
    Ok(true)
}
