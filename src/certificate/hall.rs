//! Finds why an assignment is infeasible: vertices that outnumber their neighbours (Hall, 1935).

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

    // All neighbours of what alternating paths reach from one unmatched vertex are matched within it.
    let mut crowd = memory::filled(vertex_count, false)?;
    let mut pending = memory::with_capacity(vertex_count)?;
    let unmatched = (0..vertex_count).find(|&vertex| must_match(vertex) && mate[vertex] == NONE);
    let unmatched = unmatched.expect("the problem is infeasible");
    crowd[unmatched] = true;
    pending.push(unmatched as u32);
    while let Some(vertex) = pending.pop() {
        let rivals =
            neighbours.of(vertex as usize).iter().map(|&neighbour| mate[neighbour as usize]);
        pending
            .extend(rivals.filter(|&rival| !std::mem::replace(&mut crowd[rival as usize], true)));
    }
    let vertices = members(crowd.iter().copied())?;
    Ok(Infeasibility {
        obstacle: Obstacle::TooFewPartners { first_column: None, partners: vertices.len() - 1 },
        vertices,
    })
}
