//! Builds the adjacency lists from the arcs, and reads the arcs' flows back from them. Grouping the
//! arcs by their lower-numbered ends brings parallel and opposite arcs together.

use super::network::{FlaggedHead, ResidualArc, ResidualLists};
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory::{self, prefetch};
use crate::solvers::maxflow::stream::{Arc, Stream};
use crate::solvers::maxflow::terminals::{Terminals, take, unlimited};
use crate::solvers::support::{Inflow, Support};

/// An arc between two vertices that are not terminals, as stored at its lower-numbered end.
#[derive(Clone, Copy, Default)]
struct InnerArc<T> {
    /// Twice the higher end, plus one if that is the tail. `fill_lists` replaces it by the residual
    /// arc that runs in this arc's direction.
    other: u32,
    /// Its capacity; at the end, its flow.
    amount: T,
}

impl<T: Int> InnerArc<T> {
    #[inline(always)]
    fn new(arc: Arc<T>) -> Self {
        let other = 2 * arc.tail.max(arc.head) as u32 + u32::from(arc.tail > arc.head);
        InnerArc { other, amount: arc.capacity.min(unlimited()) }
    }

    fn high(self) -> usize {
        self.other as usize / 2
    }
}

/// The inner arcs by lower end. Each group is in the order of the stream, so a later pass finds an
/// arc's entry by counting.
pub(crate) struct InnerArcs<T>(Adjacency<InnerArc<T>>);

#[derive(Clone, Copy)]
struct Slot {
    /// At first the vertex's degree; while the lists are filled, the position of its next residual
    /// arc.
    next: u32,
    /// The last lower end that was joined to this vertex, by which parallel arcs are recognised.
    joined: u32,
}

/// The position of `arc` among the inner arcs. `cursors` has the next position in each group.
#[inline(always)]
fn next_place<T>(cursors: &mut [u32], arc: Arc<T>) -> usize {
    let cursor = &mut cursors[arc.tail.min(arc.head)];
    *cursor += 1;
    *cursor as usize - 1
}

impl<T: Int> InnerArcs<T> {
    /// The residual network has no flow and no excess.
    pub fn read<S: Stream<T>>(
        stream: &S,
        control: &mut Control,
    ) -> Result<(Self, ResidualLists<T>, Terminals<T>), S::Error> {
        let header = stream.header();
        // With the counts shifted by two places, the cursors that fill the groups end up as their
        // starts.
        let mut starts = memory::filled(header.vertex_count + 2, 0u32)?;
        let mut items = memory::with_capacity(header.arc_count)?;
        let (counts, mut latest) = (&mut starts[2..], 0);
        let mut terminals = Terminals::read(
            stream,
            control,
            #[inline(always)]
            |arc| {
                let low = arc.tail.min(arc.head);
                counts[low] += 1;
                // Arcs that arrive sorted by lower end, as in most bipartite and layered networks,
                // need no second pass.
                if low >= latest {
                    items.push(InnerArc::new(arc));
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
            items.resize(total as usize, InnerArc::default());
            let (cursors, slots) = (&mut starts[1..], &mut items[..]);
            stream.read(
                control,
                #[inline(always)]
                |arc| {
                    if header.is_inner(arc.tail, arc.head) {
                        let place = next_place(cursors, arc);
                        prefetch(slots, place);
                        slots[place] = InnerArc::new(arc);
                    }
                },
            )?;
            starts.pop();
        }
        let mut inner_arcs = InnerArcs(Adjacency { starts, items });
        let mut next_slots = inner_arcs.count_degrees(control)?;
        let mut network = ResidualLists::with_degrees(next_slots.iter().map(|slot| slot.next))?;
        for (slot, &start) in next_slots.iter_mut().zip(&network.starts) {
            *slot = Slot { next: start, joined: NONE };
        }
        terminals.overflowed |= !inner_arcs.fill_lists(&mut network, &mut next_slots, control)?;
        Ok((inner_arcs, network, terminals))
    }

    fn count_degrees(&self, control: &mut Control) -> Result<Vec<Slot>, Halt> {
        let mut next_slots = memory::filled(self.0.vertex_count(), Slot { next: 0, joined: NONE })?;
        for low in 0..next_slots.len() {
            control.go_on(self.0.range(low).len() + 1)?;
            let mut distinct = 0;
            for inner in self.0.of(low) {
                let slot = &mut next_slots[inner.high()];
                let is_new = u32::from(slot.joined != low as u32);
                *slot = Slot { next: slot.next + is_new, joined: low as u32 };
                distinct += is_new;
            }
            next_slots[low].next += distinct;
        }
        Ok(next_slots)
    }

    /// Returns `false` if the arcs from one vertex to another together exceed `unlimited`.
    fn fill_lists(
        &mut self,
        network: &mut ResidualLists<T>,
        next_slots: &mut [Slot],
        control: &mut Control,
    ) -> Result<bool, Halt> {
        let (heads, arcs) = (&mut network.heads[..], &mut network.arcs[..]);
        let (starts, items) = (&self.0.starts[..], &mut self.0.items[..]);
        for (low, ends) in starts.windows(2).enumerate() {
            let places = ends[0] as usize..ends[1] as usize;
            control.go_on(places.len() + 1)?;
            let mut next_up = next_slots[low].next as usize;
            for place in places {
                if let Some([soon, .., later]) = items.get(place + 12..place + 24) {
                    prefetch(next_slots, later.high());
                    prefetch(heads, next_slots[soon.high()].next as usize);
                    prefetch(arcs, next_slots[soon.high()].next as usize);
                }
                let inner @ InnerArc { amount, .. } = items[place];
                let (high, is_upward) = (inner.high(), inner.other % 2 == 0);
                let slot = &mut next_slots[high];
                if slot.joined != low as u32 {
                    let (up, down) = (next_up, slot.next as usize);
                    (next_up, *slot) = (up + 1, Slot { next: down as u32 + 1, joined: low as u32 });
                    arcs[up].reverse = down as u32;
                    arcs[down].reverse = up as u32;
                    (heads[up], heads[down]) =
                        (FlaggedHead::new(high, false, false), FlaggedHead::new(low, false, false));
                }
                let down = slot.next as usize - 1;
                let up = arcs[down].reverse as usize;
                let (along, against) =
                    std::hint::select_unpredictable(is_upward, (up, down), (down, up));
                arcs[along].residual += amount;
                if arcs[along].residual > unlimited() {
                    return Ok(false);
                }
                heads[along].0 |= FlaggedHead::FORWARD * u32::from(amount > T::ZERO);
                heads[against].0 |= FlaggedHead::REVERSE * u32::from(amount > T::ZERO);
                items[place].other = along as u32;
            }
        }
        Ok(true)
    }

    /// Returns the remaining excess to the source, and stores the flows.
    pub fn write<S: Stream<T>>(
        mut self,
        mut network: ResidualLists<T>,
        terminals: Terminals<T>,
        stream: &mut S,
        control: &mut Control,
    ) -> Result<(), S::Error> {
        let inflows = self.share_out_flows(&mut network, control)?;
        drop((network.arcs, network.heads));
        let mut support = Support::of_inflows(self.0.vertex_count(), inflows)?;
        support.return_excess(&mut network.excess, control)?;
        let (cursors, items) = (&mut self.0.starts[..], &mut self.0.items[..]);
        support.amounts().for_each(|(place, flow)| items[place].amount = flow);
        terminals.write(
            &network.excess,
            stream,
            control,
            #[inline(always)]
            |arc| items[next_place(cursors, arc)].amount,
        )
    }

    /// Replaces the capacity of each inner arc by its flow. Parallel arcs take their shares of the
    /// residual capacity in arc order. Returns the arcs that have flow, each with its head.
    fn share_out_flows(
        &mut self,
        network: &mut ResidualLists<T>,
        control: &mut Control,
    ) -> Result<Vec<(u32, Inflow<T>)>, Halt> {
        let (heads, arcs) = (&network.heads[..], &mut network.arcs[..]);
        let (starts, items) = (&self.0.starts[..], &mut self.0.items[..]);
        let mut inflows = Vec::new();
        for (ends, low) in starts.windows(2).zip(0..) {
            control.go_on((ends[1] - ends[0]) as usize + 1)?;
            for place in ends[0] as usize..ends[1] as usize {
                if let Some(later) = items.get(place + 32) {
                    prefetch(arcs, later.other as usize);
                }
                let InnerArc { other: arc, amount: capacity } = items[place];
                let ResidualArc { residual, reverse } = &mut arcs[arc as usize];
                let amount = capacity - take(residual, capacity);
                items[place].amount = amount;
                if amount > T::ZERO {
                    // Of an arc and its reverse, the one that leaves the lower end comes first.
                    let high = heads[arc.min(*reverse) as usize].vertex() as u32;
                    let (tail, head) = if arc < *reverse { (low, high) } else { (high, low) };
                    memory::push(&mut inflows, (head, Inflow { tail, arc: place as u32, amount }))?;
                }
            }
        }
        Ok(inflows)
    }
}
