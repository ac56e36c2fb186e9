//! The residual network: both directions of every arc, grouped by the vertex they leave.

use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory;
use crate::solvers::mincost::plain::Plain;
use std::ops::Range;

/// One direction of an arc.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge<T> {
    pub head: u32,
    /// Twice the place of the opposite edge, plus 1 if that has room. The bit saves a
    /// backward search a cache miss for each edge.
    opposite: u32,
    pub cost: T,
    pub room: T,
}

impl<T> Edge<T> {
    #[inline]
    pub fn opposite(&self) -> usize {
        self.opposite as usize / 2
    }

    #[inline]
    pub fn opposite_has_room(&self) -> bool {
        self.opposite & 1 == 1
    }
}

pub(super) struct Residual<T> {
    starts: Vec<u32>,
    pub edges: Vec<Edge<T>>,
    /// The place of each arc's backward edge, whose room is the flow; `NONE` if it has none.
    backward: Vec<u32>,
}

impl<T: Int> Residual<T> {
    /// The residual network of `flows`, on the arcs that are not idle.
    pub fn new(
        problem: &Plain,
        flows: &[T],
        is_idle: impl Fn(usize) -> bool,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        // Counting two places ahead lets the fill cursors end as the starts.
        let mut starts = memory::filled(problem.vertex_count() + 2, 0u32)?;
        let mut backward = memory::filled(problem.arc_count(), NONE)?;
        for (arc, tail, head) in problem.arcs() {
            control.go_on(8)?;
            if !is_idle(arc) {
                starts[tail + 2] += 1;
                starts[head + 2] += 1;
                backward[arc] = 0;
            }
        }
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut edges =
            memory::filled(starts[problem.vertex_count() + 1] as usize, Edge::default())?;
        for (arc, tail, head) in problem.arcs() {
            if backward[arc] == NONE {
                continue;
            }
            control.go_on(16)?;
            let (out, back) = (starts[tail + 1], starts[head + 1]);
            (starts[tail + 1], starts[head + 1], backward[arc]) = (out + 1, back + 1, back);
            let (cost, flow) = (problem.cost.get::<T>(arc), flows[arc]);
            let room = problem.capacity::<T>(arc) - flow;
            let opposite = 2 * back + u32::from(flow > T::ZERO);
            edges[out as usize] = Edge { head: head as u32, opposite, cost, room };
            let opposite = 2 * out + u32::from(room > T::ZERO);
            edges[back as usize] = Edge { head: tail as u32, opposite, cost: -cost, room: flow };
        }
        starts.pop();
        Ok(Residual { starts, edges, backward })
    }

    #[inline]
    pub fn range(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    #[inline]
    pub fn of(&self, vertex: usize) -> &[Edge<T>] {
        &self.edges[self.range(vertex)]
    }

    /// Sends a positive amount along an edge.
    #[inline]
    pub fn push(&mut self, place: usize, amount: T) {
        let edge = &mut self.edges[place];
        edge.room -= amount;
        edge.opposite |= 1;
        let (opposite, has_room) = (edge.opposite(), edge.room > T::ZERO);
        let opposite = &mut self.edges[opposite];
        opposite.room += amount;
        opposite.opposite = 2 * place as u32 + u32::from(has_room);
    }

    /// Starts to fetch a vertex's edges. Doing so for several vertices in a row, before any is
    /// scanned, overlaps their cache misses.
    #[inline]
    pub fn touch(&self, vertex: usize) {
        let edges = self.of(vertex);
        if let Some(last) = edges.last() {
            let head = |thirds: usize| edges[edges.len() * thirds / 3].head;
            std::hint::black_box(head(0) ^ head(1) ^ head(2) ^ last.head);
        }
    }

    /// Writes the flows of this network's arcs.
    pub fn store(&self, flows: &mut [T]) {
        for (flow, &place) in flows.iter_mut().zip(&self.backward) {
            if let Some(edge) = self.edges.get(place as usize) {
                *flow = edge.room;
            }
        }
    }
}
