//! Finding out early that there is no feasible flow, which a method would learn only at its end.

use super::plain::Plain;
use crate::control::{Control, Halt};
use crate::graph::Graph;
use crate::integer::{Column, Int};
use crate::maxflow;
use crate::memory::{self, OutOfMemory};

/// Whether a vertex's own arcs cannot carry its supply or demand, the commonest reason.
pub(super) fn has_choked_vertex(problem: &Plain) -> Result<bool, OutOfMemory> {
    if !i64::holds(problem.total_supply.max(problem.max_capacity)) {
        return Ok(false);
    }
    let mut unmet = problem.supply.to_vec::<i64>()?;
    for (arc, tail, head) in problem.arcs() {
        if unmet[tail] > 0 {
            unmet[tail] = (unmet[tail] - problem.capacity::<i64>(arc)).max(0);
        }
        if unmet[head] < 0 {
            unmet[head] = (unmet[head] + problem.capacity::<i64>(arc)).min(0);
        }
    }
    Ok(unmet.iter().any(|&amount| amount != 0))
}

/// Decides by a maximum flow, unless arcs that can each carry all supplies settle the matter.
pub(super) fn is_feasible(problem: &Plain, control: &mut Control) -> Result<bool, Halt> {
    if has_meeting_place(problem, control)? {
        return Ok(true);
    }
    let (source, sink) = (problem.vertex_count(), problem.vertex_count() + 1);
    let ends = (0..source)
        .map(|vertex| (vertex, problem.supply.get::<i128>(vertex)))
        .filter(|&(_, supply)| supply != 0);
    let arc_count = problem.arc_count() + ends.clone().count();
    let (mut tails, mut heads) =
        (memory::with_capacity(arc_count)?, memory::with_capacity(arc_count)?);
    tails.extend_from_slice(&problem.tails);
    heads.extend_from_slice(&problem.heads);
    for (vertex, supply) in ends {
        let (tail, head) = if supply > 0 { (source, vertex) } else { (vertex, sink) };
        tails.push(tail as u32);
        heads.push(head as u32);
    }
    let room = |arc: usize| match arc < problem.arc_count() {
        true => problem.capacity::<i128>(arc).min(problem.total_supply),
        false => problem.supply.get::<i128>(tails[arc].min(heads[arc]) as usize).abs(),
    };
    let capacity = &Column::narrowest((0..arc_count).map(room), problem.total_supply)?;
    let graph = &Graph { vertex_count: sink + 1, tails, heads };
    Ok(maxflow::solve(&maxflow::Network { graph, source, sink, capacity }, control)?.value
        == problem.total_supply)
}

/// Whether such arcs lead from every supply to the vertex with the greatest supply or demand, and
/// from there to every demand.
fn has_meeting_place(problem: &Plain, control: &mut Control) -> Result<bool, Halt> {
    let supply = |vertex: usize| problem.supply.get::<i128>(vertex);
    let vertices = 0..problem.vertex_count();
    let Some(place) = vertices.clone().max_by_key(|&vertex| supply(vertex).abs()) else {
        return Ok(true);
    };
    let incoming = problem.incoming()?;
    let mut reached = memory::with_capacity(problem.vertex_count())?;
    for (direction, sign) in [(0, -1), (1, 1)] {
        let mut is_reached = memory::filled(problem.vertex_count(), false)?;
        is_reached[place] = true;
        reached.push(place as u32);
        while let Some(vertex) = reached.pop() {
            let mut steps = 0;
            problem.crossings(incoming, vertex as usize).for_each(|(crossing, other)| {
                steps += 4;
                if crossing & 1 == direction
                    && !is_reached[other]
                    && problem.capacity::<i128>(crossing as usize / 2) >= problem.total_supply
                {
                    is_reached[other] = true;
                    reached.push(other as u32);
                }
            });
            control.go_on(steps)?;
        }
        if vertices.clone().any(|vertex| supply(vertex).signum() == sign && !is_reached[vertex]) {
            return Ok(false);
        }
    }
    Ok(true)
}
