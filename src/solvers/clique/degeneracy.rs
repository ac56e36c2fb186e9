//! The degeneracy order, in which no vertex has more earlier neighbours than the degeneracy. The
//! square of that is at most twice the number of edges.
//!
//! D. W. Matula and L. L. Beck, "Smallest-last ordering and clustering and graph coloring
//! algorithms", Journal of the ACM 30, 1983.

use crate::base::control::{Control, Halt};
use crate::base::graph::Adjacency;
use crate::base::memory;

/// Repeatedly removes a vertex of least degree. The last to be removed comes first.
pub(super) fn degeneracy_order(
    neighbours: &Adjacency<u32>,
    control: &mut Control,
) -> Result<Vec<u32>, Halt> {
    #[derive(Clone, Copy)]
    struct Entry {
        degree: u32,
        place: u32,
    }
    let count = neighbours.starts.len() - 1;
    let degree = |vertex| neighbours.of(vertex).len();
    let by_degree = (0..count).map(|vertex| (degree(vertex), vertex as u32));
    let Adjacency { mut starts, items: mut order } = Adjacency::group(count, by_degree)?;
    let mut entries = memory::filled(count, Entry { degree: 0, place: 0 })?;
    for (place, &vertex) in (0..).zip(&order) {
        entries[vertex as usize] = Entry { degree: degree(vertex as usize) as u32, place };
        control.go_on(1)?;
    }
    // After position `removed`, `order` stays sorted by degree. The start of a degree's run may be
    // out of date, and lie among the removed vertices.
    for removed in 0..count as u32 {
        let adjacent = neighbours.of(order[removed as usize] as usize);
        control.go_on(adjacent.len() + 1)?;
        for &other in adjacent {
            let Entry { degree, place } = entries[other as usize];
            if place > removed {
                let first = starts[degree as usize].max(removed + 1);
                starts[degree as usize] = first + 1;
                order.swap(place as usize, first as usize);
                entries[order[place as usize] as usize].place = place;
                entries[other as usize] = Entry { degree: degree - 1, place: first };
            }
        }
    }
    order.reverse();
    Ok(order)
}

/// The neighbours of each vertex that come before it in `order`.
pub(super) fn earlier_neighbours(
    neighbours: &Adjacency<u32>,
    order: &[u32],
    control: &mut Control,
) -> Result<Adjacency<u32>, Halt> {
    let mut place_of = memory::filled(order.len(), 0u32)?;
    (0..).zip(order).for_each(|(place, &vertex)| place_of[vertex as usize] = place);
    let mut starts = memory::filled(order.len() + 1, 0)?;
    let mut items = memory::filled(neighbours.items.len() / 2 + 1, 0)?;
    let mut kept = 0;
    for (vertex, &place) in place_of.iter().enumerate() {
        control.go_on(neighbours.of(vertex).len() + 1)?;
        for &other in neighbours.of(vertex) {
            items[kept] = other;
            kept += usize::from(place_of[other as usize] < place);
        }
        starts[vertex + 1] = kept as u32;
    }
    Ok(Adjacency { starts, items })
}
