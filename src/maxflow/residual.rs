//! The residual network that the fast methods work on.
//!
//! The source and the sink are taken out: their arcs start full, which leaves each other vertex
//! with an excess or a deficit. All arcs between two vertices, in either direction, share one
//! pair of edges, which halves the size of a two-way grid.

use super::Network;
use crate::control::{Control, Halt};
use crate::graph::{Adjacency, NONE};
use crate::integer::Int;
use crate::memory;
use std::ops::Range;

/// One direction of an arc.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge<T> {
    pub head: u32,
    /// The edge in the other direction.
    pub twin: u32,
    /// The residual capacity.
    pub room: T,
}

pub(super) struct Residual<T> {
    /// Vertex `v` has `edges[starts[v]..starts[v + 1]]`.
    pub starts: Vec<u32>,
    pub edges: Vec<Edge<T>>,
    /// What flows into each vertex less what flows out; negative for a deficit.
    pub excess: Vec<T>,
    /// The room of each edge when nothing flows.
    pub capacity: Vec<T>,
    /// The capacity from the source to each vertex.
    pub supply: Vec<T>,
    /// The edge along each arc; `NONE` for self-loops and arcs at the source or the sink.
    edge_of: Vec<u32>,
}

/// An arc, as listed at the lower-numbered of its ends.
#[derive(Clone, Copy, Default)]
struct Listed {
    /// Twice the other end, plus one if that is the tail.
    other: u32,
    arc: u32,
}

/// Long passes ask whether to go on once in this many items.
const BATCH: usize = 1 << 12;

fn batches(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(BATCH).map(move |start| start..count.min(start + BATCH))
}

impl Network<'_> {
    fn is_terminal(&self, vertex: usize) -> bool {
        (vertex == self.source) | (vertex == self.sink)
    }

    /// Whether an arc with these ends gets an edge.
    fn is_inner(&self, tail: usize, head: usize) -> bool {
        !(self.is_terminal(tail) | self.is_terminal(head) | (tail == head))
    }

    fn ends(&self, arcs: Range<usize>) -> impl Iterator<Item = (usize, usize, usize)> {
        let ends = self.graph.tails[arcs.clone()].iter().zip(&self.graph.heads[arcs.clone()]);
        arcs.zip(ends).map(|(arc, (&tail, &head))| (arc, tail as usize, head as usize))
    }
}

impl<T: Int> Residual<T> {
    /// `None` unless `T` holds all that the terminals can send and take, and the capacity
    /// between any two vertices. No room, excess or deficit can be more than those.
    pub fn new(network: &Network, control: &mut Control) -> Result<Option<Self>, Halt> {
        let count = network.graph.vertex_count;
        let mut supply = memory::filled(count, T::ZERO)?;
        let mut excess = memory::filled(count, T::ZERO)?;
        let mut list_starts = memory::filled(count + 2, 0u32)?;
        let mut total = 0;
        for batch in batches(network.graph.arc_count()) {
            control.go_on(batch.len())?;
            for (arc, tail, head) in network.ends(batch) {
                if network.is_inner(tail, head) {
                    list_starts[tail.min(head) + 2] += 1;
                } else if tail != head && (tail == network.source || head == network.sink) {
                    total += network.capacity.get::<i128>(arc);
                    if !T::holds(total) {
                        return Ok(None);
                    }
                    let amount: T = network.capacity.get(arc);
                    if tail == network.source {
                        supply[head] += amount;
                        excess[head] += amount;
                    } else {
                        excess[tail] -= amount;
                    }
                }
            }
        }
        // An arc from the source to the sink stays full.
        (supply[network.sink], excess[network.sink]) = (T::ZERO, T::ZERO);
        let lists = list_by_lower_end(network, list_starts, control)?;
        let starts = count_edges(&lists, control)?;
        let mut residual = Residual {
            edges: memory::filled(starts[count + 1] as usize, Edge::default())?,
            starts,
            excess,
            capacity: Vec::new(),
            supply,
            edge_of: memory::filled(network.graph.arc_count(), NONE)?,
        };
        if !residual.fill_edges(network, &lists, control)? {
            return Ok(None);
        }
        drop(lists);
        residual.capacity = memory::collect(residual.edges.iter().map(|edge| edge.room))?;
        Ok(Some(residual))
    }

    /// Says whether the capacities fit. `starts[v + 1]` moves from `v`'s start to its end.
    fn fill_edges(
        &mut self,
        network: &Network,
        lists: &Adjacency<Listed>,
        control: &mut Control,
    ) -> Result<bool, Halt> {
        let (cursors, edges) = (&mut self.starts[1..], &mut self.edges[..]);
        // For each vertex, the latest lower end that was joined to it.
        let mut joined = memory::filled(self.excess.len(), NONE)?;
        for low in 0..self.excess.len() {
            control.go_on(lists.of(low).len() + 1)?;
            for &Listed { other, arc } in lists.of(low) {
                let high = other as usize / 2;
                if joined[high] != low as u32 {
                    joined[high] = low as u32;
                    let (up, down) = (cursors[low], cursors[high]);
                    edges[up as usize] = Edge { head: high as u32, twin: down, room: T::ZERO };
                    edges[down as usize] = Edge { head: low as u32, twin: up, room: T::ZERO };
                    (cursors[low], cursors[high]) = (up + 1, down + 1);
                }
                let down = cursors[high] as usize - 1;
                let up = edges[down].twin as usize;
                let amount: i128 = network.capacity.get(arc as usize);
                if !T::holds(amount + (edges[up].room + edges[down].room).into()) {
                    return Ok(false);
                }
                let along = if other % 2 == 0 { up } else { down };
                edges[along].room += T::narrow(amount);
                self.edge_of[arc as usize] = along as u32;
            }
        }
        self.starts.pop();
        Ok(true)
    }

    pub fn vertex_count(&self) -> usize {
        self.excess.len()
    }

    /// The steps in one pass over the network.
    pub fn size(&self) -> usize {
        self.vertex_count() + self.edges.len()
    }

    #[inline(always)]
    pub fn range(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// Moves `amount` of room from `edge` to its twin, leaving the excesses to the caller.
    #[inline(always)]
    pub fn send(&mut self, edge: usize, amount: T) {
        let edge = &mut self.edges[edge];
        edge.room -= amount;
        let twin = edge.twin as usize;
        self.edges[twin].room += amount;
    }

    /// Sends what it can from each excess to the deficits next to it, far more cheaply than a
    /// search would.
    pub fn send_to_neighbours(&mut self, control: &mut Control) -> Result<(), Halt> {
        for vertex in 0..self.vertex_count() {
            let mut excess = self.excess[vertex];
            if excess > T::ZERO {
                control.go_on(self.range(vertex).len())?;
                for edge in self.range(vertex) {
                    let Edge { head, room, .. } = self.edges[edge];
                    let amount = excess.min(room).min(-self.excess[head as usize]).max(T::ZERO);
                    self.send(edge, amount);
                    self.excess[head as usize] += amount;
                    excess -= amount;
                }
                self.excess[vertex] = excess;
            }
        }
        Ok(())
    }

    /// The vertices that some excess can reach.
    pub fn reached_by_excess(&self, control: &mut Control) -> Result<Vec<bool>, Halt> {
        let mut reached = memory::collect(self.excess.iter().map(|&excess| excess > T::ZERO))?;
        // Every vertex seen is written to the queue, and kept only if new: that needs no branch.
        let mut queue = memory::filled(reached.len() + 1, 0)?;
        let (mut scanned, mut queued) = (0, 0);
        for (vertex, &has_excess) in reached.iter().enumerate() {
            queue[queued] = vertex as u32;
            queued += usize::from(has_excess);
        }
        while scanned < queued {
            let edges = &self.edges[self.range(queue[scanned] as usize)];
            scanned += 1;
            control.go_on(edges.len() + 1)?;
            for edge in edges {
                let is_new = (edge.room > T::ZERO) & !reached[edge.head as usize];
                reached[edge.head as usize] |= is_new;
                queue[queued] = edge.head;
                queued += usize::from(is_new);
            }
        }
        Ok(reached)
    }

    /// The value and the flow on each arc, once no vertex has more excess than its supply.
    /// Parallel arcs share out what is unused in arc order.
    pub fn into_flows(
        mut self,
        network: &Network,
        control: &mut Control,
    ) -> Result<(i128, Vec<T>), Halt> {
        self.capacity = Vec::new();
        let mut flows = memory::with_capacity(self.edge_of.len())?;
        let mut value = 0;
        for batch in batches(self.edge_of.len()) {
            control.go_on(batch.len())?;
            flows.extend(network.ends(batch).map(|(arc, tail, head)| {
                let take_from = |spare: &mut T, sign: T| {
                    let capacity: T = network.capacity.get(arc);
                    let unused = capacity.min(*spare * sign).max(T::ZERO);
                    *spare -= unused * sign;
                    capacity - unused
                };
                if let Some(edge) = self.edges.get_mut(self.edge_of[arc] as usize) {
                    take_from(&mut edge.room, T::ONE)
                } else if tail == head {
                    T::ZERO
                } else if tail == network.source {
                    let flow = take_from(&mut self.excess[head], T::ONE);
                    value += flow.into();
                    flow
                } else if head == network.sink {
                    take_from(&mut self.excess[tail], -T::ONE)
                } else {
                    T::ZERO
                }
            }));
        }
        Ok((value, flows))
    }
}

/// `starts[v + 2]` comes as the length of `v`'s list.
fn list_by_lower_end(
    network: &Network,
    mut starts: Vec<u32>,
    control: &mut Control,
) -> Result<Adjacency<Listed>, Halt> {
    let mut items = memory::filled(accumulate(&mut starts), Listed::default())?;
    for batch in batches(network.graph.arc_count()) {
        control.go_on(batch.len())?;
        for (arc, tail, head) in network.ends(batch) {
            if network.is_inner(tail, head) {
                let other = 2 * tail.max(head) as u32 + u32::from(tail > head);
                let cursor = &mut starts[tail.min(head) + 1];
                items[*cursor as usize] = Listed { other, arc: arc as u32 };
                *cursor += 1;
            }
        }
    }
    starts.pop();
    Ok(Adjacency { starts, items })
}

/// Where each vertex's edges start, one place late; then their total.
fn count_edges(lists: &Adjacency<Listed>, control: &mut Control) -> Result<Vec<u32>, Halt> {
    let count = lists.starts.len() - 1;
    let mut starts = memory::filled(count + 2, 0u32)?;
    let mut joined = memory::filled(count, NONE)?;
    for low in 0..count {
        control.go_on(lists.of(low).len() + 1)?;
        let mut distinct = 0;
        for listed in lists.of(low) {
            let high = listed.other as usize / 2;
            let is_new = u32::from(joined[high] != low as u32);
            joined[high] = low as u32;
            starts[high + 2] += is_new;
            distinct += is_new;
        }
        starts[low + 2] += distinct;
    }
    accumulate(&mut starts);
    Ok(starts)
}

/// Turns counts into running totals, and returns the last.
fn accumulate(counts: &mut [u32]) -> usize {
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
    total as usize
}
