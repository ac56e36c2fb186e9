//! Builds the general form. Listing each arc at the lower-numbered of its ends brings parallel
//! and opposite arcs together.

use super::{Edge, Link, Residual};
use crate::control::{Control, Halt};
use crate::graph::{Adjacency, NONE};
use crate::integer::Int;
use crate::maxflow::arcs::{Arcs, ample};
use crate::maxflow::terminals::Terminals;
use crate::memory::{self, prefetch};

/// An arc, as listed at its lower end.
#[derive(Clone, Copy, Default)]
struct Listed {
    /// Twice the higher end, plus one if that is the tail.
    other: u32,
    arc: u32,
}

impl Listed {
    fn high(self) -> usize {
        self.other as usize / 2
    }
}

#[derive(Clone, Copy)]
struct Tally {
    /// How many edges the vertex has; then, where its next one goes.
    edges: u32,
    /// The latest lower end that was joined to it.
    joined: u32,
}

impl<T: Int> Residual<T> {
    /// With no flow and no excess. Gives `None` if the arcs from one vertex to another are more
    /// than ample together. The arcs that are not inner go to `terminals`.
    pub fn new(
        arcs: Arcs<T>,
        terminals: &mut Terminals<T>,
        control: &mut Control,
    ) -> Result<Option<Self>, Halt> {
        let lists = list_by_lower_end(arcs, terminals, control)?;
        let mut tallies = count_edges(&lists, control)?;
        let mut starts = memory::with_capacity(tallies.len() + 1)?;
        let mut total = 0;
        for tally in &mut tallies {
            starts.push(total);
            total += std::mem::replace(tally, Tally { edges: total, joined: NONE }).edges;
        }
        starts.push(total);
        let mut residual = Residual {
            starts,
            links: memory::filled(total as usize, Link::default())?,
            edges: memory::filled(total as usize, Edge::default())?,
            excess: memory::filled(arcs.vertex_count, T::ZERO)?,
            edge_of: memory::filled(arcs.len(), 0)?,
        };
        let fits = residual.fill_edges(arcs.capacity, &lists, &mut tallies, control)?;
        Ok(fits.then_some(residual))
    }

    fn fill_edges(
        &mut self,
        capacity: &[T],
        lists: &Adjacency<Listed>,
        tallies: &mut [Tally],
        control: &mut Control,
    ) -> Result<bool, Halt> {
        let (links, edges) = (&mut self.links[..], &mut self.edges[..]);
        let (items, edge_of) = (&lists.items[..], &mut self.edge_of[..]);
        for low in 0..tallies.len() {
            control.go_on(lists.range(low).len() + 1)?;
            let mut next_up = tallies[low].edges as usize;
            for place in lists.range(low) {
                if let Some([soon, .., later]) = items.get(place + 12..place + 24) {
                    prefetch(tallies, later.high());
                    prefetch(capacity, later.arc as usize);
                    prefetch(edge_of, later.arc as usize);
                    prefetch(links, tallies[soon.high()].edges as usize);
                    prefetch(edges, tallies[soon.high()].edges as usize);
                }
                let listed = items[place];
                let (high, is_upward) = (listed.high(), listed.other % 2 == 0);
                let amount = capacity[listed.arc as usize].min(ample());
                let tally = &mut tallies[high];
                if tally.joined != low as u32 {
                    let (up, down) = (next_up, tally.edges as usize);
                    (next_up, *tally) =
                        (up + 1, Tally { edges: down as u32 + 1, joined: low as u32 });
                    edges[up].twin = down as u32;
                    edges[down].twin = up as u32;
                    (links[up], links[down]) =
                        (Link::new(high, false, false), Link::new(low, false, false));
                }
                let down = tally.edges as usize - 1;
                let up = edges[down].twin as usize;
                let (along, against) =
                    std::hint::select_unpredictable(is_upward, (up, down), (down, up));
                edges[along].room += amount;
                if edges[along].room > ample() {
                    return Ok(false);
                }
                links[along].0 |= Link::OUT * u32::from(amount > T::ZERO);
                links[against].0 |= Link::IN * u32::from(amount > T::ZERO);
                edge_of[listed.arc as usize] = along as u32;
            }
        }
        Ok(true)
    }
}

fn list_by_lower_end<T: Int>(
    arcs: Arcs<T>,
    terminals: &mut Terminals<T>,
    control: &mut Control,
) -> Result<Adjacency<Listed>, Halt> {
    // Counting two places ahead lets the fill cursors end as the starts.
    let mut starts = memory::filled(arcs.vertex_count + 2, 0u32)?;
    let counts = &mut starts[2..];
    arcs.each(
        control,
        #[inline(always)]
        |arc| match arc.is_inner {
            true => counts[arc.tail.min(arc.head)] += 1,
            false => terminals.add(arcs, arc),
        },
    )?;
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
    let mut items = memory::filled(total as usize, Listed::default())?;
    let (cursors, slots) = (&mut starts[1..], &mut items[..]);
    arcs.each(
        control,
        #[inline(always)]
        |arc| {
            if arc.is_inner {
                let other = 2 * arc.tail.max(arc.head) as u32 + u32::from(arc.tail > arc.head);
                let cursor = &mut cursors[arc.tail.min(arc.head)];
                prefetch(slots, *cursor as usize);
                slots[*cursor as usize] = Listed { other, arc: arc.number as u32 };
                *cursor += 1;
            }
        },
    )?;
    starts.pop();
    Ok(Adjacency { starts, items })
}

fn count_edges(lists: &Adjacency<Listed>, control: &mut Control) -> Result<Vec<Tally>, Halt> {
    let mut tallies = memory::filled(lists.vertex_count(), Tally { edges: 0, joined: NONE })?;
    for low in 0..tallies.len() {
        control.go_on(lists.range(low).len() + 1)?;
        let mut distinct = 0;
        for listed in lists.of(low) {
            let tally = &mut tallies[listed.high()];
            let is_new = u32::from(tally.joined != low as u32);
            *tally = Tally { edges: tally.edges + is_new, joined: low as u32 };
            distinct += is_new;
        }
        tallies[low].edges += distinct;
    }
    Ok(tallies)
}
