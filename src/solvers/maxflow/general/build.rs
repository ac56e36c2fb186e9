//! From the arcs to the general form, and back to their flows. Listing each arc at the
//! lower-numbered of its ends brings parallel and opposite arcs together.

use super::{Edge, Link, Residual};
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory::{self, prefetch};
use crate::solvers::maxflow::stream::{Arc, Stream};
use crate::solvers::maxflow::terminals::{Terminals, ample, take};
use crate::solvers::support::{Inflow, Support};

/// An inner arc, as listed at its lower end.
#[derive(Clone, Copy, Default)]
struct Listed<T> {
    /// Twice the higher end, plus one if that is the tail. Once there are edges, the one along it.
    other: u32,
    /// Its capacity; at the end, its flow.
    amount: T,
}

impl<T: Int> Listed<T> {
    #[inline(always)]
    fn new(arc: Arc<T>) -> Self {
        let other = 2 * arc.tail.max(arc.head) as u32 + u32::from(arc.tail > arc.head);
        Listed { other, amount: arc.capacity.min(ample()) }
    }

    fn high(self) -> usize {
        self.other as usize / 2
    }
}

/// The inner arcs, in arc order within each list. So one more pass finds each again.
pub(in crate::solvers::maxflow) struct Listing<T>(Adjacency<Listed<T>>);

#[derive(Clone, Copy)]
struct Tally {
    /// How many edges the vertex has; then, where its next one goes.
    edges: u32,
    /// The latest lower end that was joined to it.
    joined: u32,
}

/// The place of `arc` in the listing, given where each list goes on.
#[inline(always)]
fn next_place<T>(cursors: &mut [u32], arc: Arc<T>) -> usize {
    let cursor = &mut cursors[arc.tail.min(arc.head)];
    *cursor += 1;
    *cursor as usize - 1
}

impl<T: Int> Listing<T> {
    /// The residual network has no flow and no excess.
    pub fn read<S: Stream<T>>(
        stream: &S,
        control: &mut Control,
    ) -> Result<(Self, Residual<T>, Terminals<T>), S::Error> {
        let outline = stream.outline();
        // Counting two places ahead lets the fill cursors end as the starts.
        let mut starts = memory::filled(outline.vertex_count + 2, 0u32)?;
        let mut items = memory::with_capacity(outline.arc_count)?;
        let (counts, mut latest) = (&mut starts[2..], 0);
        let mut terminals = Terminals::read(
            stream,
            control,
            #[inline(always)]
            |arc| {
                let low = arc.tail.min(arc.head);
                counts[low] += 1;
                // Arcs that come in order, as those of bipartite and layered networks mostly do,
                // are listed at once.
                if low >= latest {
                    items.push(Listed::new(arc));
                    latest = low;
                } else {
                    latest = usize::MAX;
                }
            },
        )?;
        let mut total = 0;
        for count in counts {
            total += *count;
            *count = total;
        }
        if items.len() == total as usize {
            starts.remove(0);
        } else {
            items.resize(total as usize, Listed::default());
            let (cursors, slots) = (&mut starts[1..], &mut items[..]);
            stream.read(
                control,
                #[inline(always)]
                |arc| {
                    if outline.is_inner(arc.tail, arc.head) {
                        let place = next_place(cursors, arc);
                        prefetch(slots, place);
                        slots[place] = Listed::new(arc);
                    }
                },
            )?;
            starts.pop();
        }
        let mut listing = Listing(Adjacency { starts, items });
        let mut tallies = listing.count_edges(control)?;
        let mut residual = Residual::with_degrees(tallies.iter().map(|tally| tally.edges))?;
        for (tally, &start) in tallies.iter_mut().zip(&residual.starts) {
            *tally = Tally { edges: start, joined: NONE };
        }
        terminals.overflowed |= !listing.fill_edges(&mut residual, &mut tallies, control)?;
        Ok((listing, residual, terminals))
    }

    fn count_edges(&self, control: &mut Control) -> Result<Vec<Tally>, Halt> {
        let mut tallies = memory::filled(self.0.vertex_count(), Tally { edges: 0, joined: NONE })?;
        for low in 0..tallies.len() {
            control.go_on(self.0.range(low).len() + 1)?;
            let mut distinct = 0;
            for listed in self.0.of(low) {
                let tally = &mut tallies[listed.high()];
                let is_new = u32::from(tally.joined != low as u32);
                *tally = Tally { edges: tally.edges + is_new, joined: low as u32 };
                distinct += is_new;
            }
            tallies[low].edges += distinct;
        }
        Ok(tallies)
    }

    /// Gives `false` if the arcs from one vertex to another are more than ample together.
    fn fill_edges(
        &mut self,
        residual: &mut Residual<T>,
        tallies: &mut [Tally],
        control: &mut Control,
    ) -> Result<bool, Halt> {
        let (links, edges) = (&mut residual.links[..], &mut residual.edges[..]);
        let (starts, items) = (&self.0.starts[..], &mut self.0.items[..]);
        for (low, ends) in starts.windows(2).enumerate() {
            let places = ends[0] as usize..ends[1] as usize;
            control.go_on(places.len() + 1)?;
            let mut next_up = tallies[low].edges as usize;
            for place in places {
                if let Some([soon, .., later]) = items.get(place + 12..place + 24) {
                    prefetch(tallies, later.high());
                    prefetch(links, tallies[soon.high()].edges as usize);
                    prefetch(edges, tallies[soon.high()].edges as usize);
                }
                let listed @ Listed { amount, .. } = items[place];
                let (high, is_upward) = (listed.high(), listed.other % 2 == 0);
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
                items[place].other = along as u32;
            }
        }
        Ok(true)
    }

    /// Stores the flows, once the excess that is left has gone back along them.
    pub fn write<S: Stream<T>>(
        mut self,
        mut residual: Residual<T>,
        terminals: Terminals<T>,
        stream: &mut S,
        control: &mut Control,
    ) -> Result<(), S::Error> {
        let inflows = self.share_out_flows(&mut residual, control)?;
        drop((residual.edges, residual.links));
        let mut support = Support::of_inflows(self.0.vertex_count(), inflows)?;
        support.return_excess(&mut residual.excess, control)?;
        let (cursors, items) = (&mut self.0.starts[..], &mut self.0.items[..]);
        support.amounts().for_each(|(place, flow)| items[place].amount = flow);
        terminals.write(
            &residual.excess,
            stream,
            control,
            #[inline(always)]
            |arc| items[next_place(cursors, arc)].amount,
        )
    }

    /// Replaces the capacity of each listed arc by its flow; parallel arcs share the room of their
    /// edge in arc order. Returns the arcs that have flow, each with its head.
    fn share_out_flows(
        &mut self,
        residual: &mut Residual<T>,
        control: &mut Control,
    ) -> Result<Vec<(u32, Inflow<T>)>, Halt> {
        let (links, edges) = (&residual.links[..], &mut residual.edges[..]);
        let (starts, items) = (&self.0.starts[..], &mut self.0.items[..]);
        let mut inflows = Vec::new();
        for (ends, low) in starts.windows(2).zip(0..) {
            control.go_on((ends[1] - ends[0]) as usize + 1)?;
            for place in ends[0] as usize..ends[1] as usize {
                if let Some(later) = items.get(place + 32) {
                    prefetch(edges, later.other as usize);
                }
                let Listed { other: edge, amount: capacity } = items[place];
                let Edge { room, twin } = &mut edges[edge as usize];
                let amount = capacity - take(room, capacity);
                items[place].amount = amount;
                if amount > T::ZERO {
                    // Of the edge and its twin, the one at the lower end comes first in memory.
                    let high = links[edge.min(*twin) as usize].head() as u32;
                    let (tail, head) = if edge < *twin { (low, high) } else { (high, low) };
                    memory::push(&mut inflows, (head, Inflow { tail, arc: place as u32, amount }))?;
                }
            }
        }
        Ok(inflows)
    }
}
