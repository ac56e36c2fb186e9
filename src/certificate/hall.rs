//! Finds why an assignment is infeasible: a Hall violator, which is a set of vertices that
//! outnumber their neighbours (Hall, 1935).

use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, Graph, NONE};
use crate::base::memory;
use crate::base::slices::members;
use crate::results::infeasibility::{Infeasibility, Obstacle};
use crate::solvers::matching;

/// The proof that no matching covers all of the side for which `must_match` holds.
pub(crate) fn explain(
    graph: &Graph,
    must_match: impl Fn(usize) -> bool,
    control: &mut Control<'_>,
) -> Result<Infeasibility, Halt> {
    let vertex_count = graph.vertex_count();
    let mut mate = memory::filled(vertex_count, NONE)?;
    for arc in matching::maximum_matching(graph, control)? {
        let (tail, head) = (graph.tails[arc as usize], graph.heads[arc as usize]);
        (mate[tail as usize], mate[head as usize]) = (head, tail);
    }
    let outwards = |(tail, head): (usize, usize)| {
        if must_match(tail) { (tail, head as u32) } else { (head, tail as u32) }
    };
    let neighbours = Adjacency::group(vertex_count, graph.arcs().map(outwards))?;

    // Take the vertices of this side that alternating paths reach from an unmatched one. Each of
    // their neighbours is matched, or there would be an augmenting path, and its mate is in the
    // set. So the set has one member more than it has neighbours.
    let mut in_violator = memory::filled(vertex_count, false)?;
    let mut pending = memory::with_capacity(vertex_count)?;
    let unmatched = (0..vertex_count).find(|&vertex| must_match(vertex) && mate[vertex] == NONE);
    let unmatched = unmatched.expect("the problem is infeasible");
    in_violator[unmatched] = true;
    pending.push(unmatched as u32);
    while let Some(vertex) = pending.pop() {
        let mates =
            neighbours.of(vertex as usize).iter().map(|&neighbour| mate[neighbour as usize]);
        pending.extend(
            mates.filter(|&next| !std::mem::replace(&mut in_violator[next as usize], true)),
        );
    }
    let vertices = members(in_violator.iter().copied())?;
    Ok(Infeasibility {
        obstacle: Obstacle::TooFewPartners { first_column: None, partners: vertices.len() - 1 },
        vertices,
    })
}
