//! The simple undirected graph that underlies a directed one.

use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::memory;

/// Each vertex's neighbours, once each and without itself, in no particular order.
pub(super) fn of(
    count: usize,
    edges: impl Iterator<Item = (usize, usize)> + Clone,
    control: &mut Control,
) -> Result<Adjacency<u32>, Halt> {
    let mut starts = memory::filled(count + 1, 0u32)?;
    for (a, b) in edges.clone() {
        starts[a] += 1;
        starts[b] += 1;
        control.go_on(1)?;
    }
    let mut total = 0;
    for start in &mut starts {
        total += *start;
        *start = total;
    }
    let mut items = memory::filled(total as usize, 0)?;
    for (a, b) in edges {
        for (from, to) in [(a, b), (b, a)] {
            starts[from] -= 1;
            items[starts[from] as usize] = to as u32;
            // Each list fills downwards, too slowly for the hardware prefetcher to notice.
            memory::prefetch(&items, (starts[from] as usize).wrapping_sub(16));
        }
        control.go_on(2)?;
    }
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

/// Removes all edges at the vertices that are `unwanted`.
pub(super) fn isolate(
    neighbours: &mut Adjacency<u32>,
    unwanted: impl Fn(usize) -> bool,
    control: &mut Control,
) -> Result<(), Halt> {
    let Adjacency { starts, items } = neighbours;
    let (mut start, mut kept) = (0, 0);
    for (vertex, end) in starts[1..].iter_mut().enumerate() {
        control.go_on((*end - start) as usize + 1)?;
        for place in start..*end {
            items[kept] = items[place as usize];
            kept += usize::from(!unwanted(vertex) && !unwanted(items[kept] as usize));
        }
        start = std::mem::replace(end, kept as u32);
    }
    items.truncate(kept);
    Ok(())
}

/// Removes the isolated vertices and renumbers the others in order. Returns their old numbers.
pub(super) fn remove_isolated(
    neighbours: &mut Adjacency<u32>,
    control: &mut Control,
) -> Result<Vec<u32>, Halt> {
    let count = neighbours.vertex_count();
    let mut ids = memory::collect(0..count as u32)?;
    ids.retain(|&vertex| !neighbours.of(vertex as usize).is_empty());
    if ids.len() < count {
        let mut number_of = memory::filled(count, NONE)?;
        ids.iter().zip(0..).for_each(|(&id, number)| number_of[id as usize] = number);
        // An empty list starts where the next one does.
        neighbours.starts.dedup();
        for batch in neighbours.items.chunks_mut(1 << 12) {
            control.go_on(batch.len())?;
            batch.iter_mut().for_each(|other| *other = number_of[*other as usize]);
        }
    }
    Ok(ids)
}
