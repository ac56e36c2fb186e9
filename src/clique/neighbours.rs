//! The simple undirected graph that underlies a directed one.

use crate::control::{Control, Halt};
use crate::graph::{Adjacency, Graph, NONE};
use crate::memory;

/// Each vertex's neighbours, once each and without itself, in no particular order.
pub(super) fn of(graph: &Graph, control: &mut Control) -> Result<Adjacency<u32>, Halt> {
    let count = graph.vertex_count;
    let both_ways = graph.arcs().flat_map(|(a, b)| [(a, b as u32), (b, a as u32)]);
    let Adjacency { mut starts, mut items } = Adjacency::group(count, both_ways)?;
    let mut seen_from = memory::filled(count, NONE)?;
    let mut kept = 0;
    for vertex in 0..count {
        let listed = starts[vertex] as usize..starts[vertex + 1] as usize;
        control.go_on(listed.len() + 1)?;
        starts[vertex] = kept as u32;
        seen_from[vertex] = vertex as u32;
        for place in listed {
            let neighbour = items[place];
            items[kept] = neighbour;
            kept += usize::from(seen_from[neighbour as usize] != vertex as u32);
            seen_from[neighbour as usize] = vertex as u32;
        }
    }
    starts[count] = kept as u32;
    items.truncate(kept);
    Ok(Adjacency { starts, items })
}
