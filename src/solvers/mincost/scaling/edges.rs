//! The arcs grouped into edges. An edge is all that joins two vertices, in both directions.
//!
//! Its cost is convex in the flow from its lower to its higher end, and each arc is one linear
//! piece of that cost. So only one arc of an edge can be the best in each direction.

use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory;
use crate::solvers::mincost::standard_form::{ResidualArc, StandardForm};

/// Each arc as it is crossed from its lower end. Those of an edge stand together, in the order in
/// which a growing flow takes them. `T` holds the costs.
pub(super) fn pieces<T: Int>(
    problem: &StandardForm,
    control: &mut Control,
) -> Result<Vec<ResidualArc>, Halt> {
    let upwards = problem
        .arcs()
        .map(|(arc, tail, head)| (tail.min(head), 2 * arc as u32 + u32::from(tail > head)));
    let Adjacency { starts, items: mut pieces } =
        Adjacency::group(problem.vertex_count(), upwards)?;
    // The edge to each vertex, if it is one of the current vertex's.
    let mut edge_to = memory::filled(problem.vertex_count(), NONE)?;
    let (mut members, mut ends) = (Vec::new(), Vec::new());
    let mut edge_count = 0;
    for bounds in starts.windows(2) {
        let row = &mut pieces[bounds[0] as usize..bounds[1] as usize];
        control.go_on(8 * row.len())?;
        let first = edge_count;
        members.clear();
        for &piece in &*row {
            let edge = &mut edge_to[problem.head_of(piece)];
            if !(first..edge_count).contains(edge) {
                (*edge, edge_count) = (edge_count, edge_count + 1);
            }
            memory::push(&mut members, ((*edge - first) as usize, piece))?;
        }
        let count = (edge_count - first) as usize;
        if count == row.len() {
            continue;
        }
        ends.clear();
        ends.try_reserve(count + 1).map_err(memory::OutOfMemory::from)?;
        ends.resize(count + 1, 0);
        members.iter().for_each(|&(edge, _)| ends[edge + 1] += 1);
        (1..count).for_each(|edge| ends[edge] += ends[edge - 1]);
        for &(edge, piece) in &members {
            row[ends[edge]] = piece;
            ends[edge] += 1;
        }
        let mut start = 0;
        for &end in &ends[..count] {
            // At equal cost, flow against the edge is taken back before any is sent along it.
            row[start..end].sort_unstable_by_key(|&piece| {
                (problem.residual_cost::<T>(piece), piece & 1 == 0, piece)
            });
            start = end;
        }
    }
    Ok(pieces)
}
