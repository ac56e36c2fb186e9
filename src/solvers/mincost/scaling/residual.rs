//! The residual network: both directions of every arc, grouped by the vertex they leave.

use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory;
use crate::solvers::mincost::standard_form::StandardForm;
use std::ops::Range;

/// An arc of the residual network, with its residual capacity.
#[derive(Clone, Copy, Default)]
pub(super) struct Arc<T> {
    pub head: u32,
    /// Twice the place of the reverse arc, plus 1 if that has residual capacity. The bit saves a
    /// backward search a cache miss for each arc.
    reverse: u32,
    pub cost: T,
    pub capacity: T,
}

impl<T> Arc<T> {
    #[inline]
    pub fn reverse(&self) -> usize {
        self.reverse as usize / 2
    }

    #[inline]
    pub fn reverse_has_capacity(&self) -> bool {
        self.reverse & 1 == 1
    }
}

pub(super) struct Residual<T> {
    starts: Vec<u32>,
    pub arcs: Vec<Arc<T>>,
    /// The place of each arc's reverse, whose residual capacity is the flow; `NONE` if it has none.
    backward: Vec<u32>,
}

impl<T: Int> Residual<T> {
    /// The residual network of `flows`, on the arcs that are not fixed.
    pub fn new(
        problem: &StandardForm,
        flows: &[T],
        is_fixed: impl Fn(usize) -> bool,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        // Counting two places ahead lets the fill cursors end as the starts.
        let mut starts = memory::filled(problem.vertex_count() + 2, 0u32)?;
        let mut backward = memory::filled(problem.arc_count(), NONE)?;
        for (arc, tail, head) in problem.arcs() {
            control.go_on(8)?;
            if !is_fixed(arc) {
                starts[tail + 2] += 1;
                starts[head + 2] += 1;
                backward[arc] = 0;
            }
        }
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut arcs = memory::filled(starts[problem.vertex_count() + 1] as usize, Arc::default())?;
        for (arc, tail, head) in problem.arcs() {
            if backward[arc] == NONE {
                continue;
            }
            control.go_on(16)?;
            let (out, back) = (starts[tail + 1], starts[head + 1]);
            (starts[tail + 1], starts[head + 1], backward[arc]) = (out + 1, back + 1, back);
            let (cost, flow) = (problem.cost.get::<T>(arc), flows[arc]);
            let residual = problem.capacity::<T>(arc) - flow;
            let reverse = 2 * back + u32::from(flow > T::ZERO);
            arcs[out as usize] = Arc { head: head as u32, reverse, cost, capacity: residual };
            let reverse = 2 * out + u32::from(residual > T::ZERO);
            arcs[back as usize] = Arc { head: tail as u32, reverse, cost: -cost, capacity: flow };
        }
        starts.pop();
        Ok(Residual { starts, arcs, backward })
    }

    #[inline]
    pub fn range(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    #[inline]
    pub fn of(&self, vertex: usize) -> &[Arc<T>] {
        &self.arcs[self.range(vertex)]
    }

    /// Sends a positive amount along an arc.
    #[inline]
    pub fn push(&mut self, place: usize, amount: T) {
        let arc = &mut self.arcs[place];
        arc.capacity -= amount;
        arc.reverse |= 1;
        let (reverse, has_capacity) = (arc.reverse(), arc.capacity > T::ZERO);
        let reverse = &mut self.arcs[reverse];
        reverse.capacity += amount;
        reverse.reverse = 2 * place as u32 + u32::from(has_capacity);
    }

    /// Starts to fetch a vertex's arcs. Doing so for several vertices in a row, before any is
    /// scanned, overlaps their cache misses.
    #[inline]
    pub fn touch(&self, vertex: usize) {
        let arcs = self.of(vertex);
        if let Some(last) = arcs.last() {
            let head = |thirds: usize| arcs[arcs.len() * thirds / 3].head;
            std::hint::black_box(head(0) ^ head(1) ^ head(2) ^ last.head);
        }
    }

    /// Writes the flows of this network's arcs.
    pub fn store(&self, flows: &mut [T]) {
        for (flow, &place) in flows.iter_mut().zip(&self.backward) {
            if let Some(arc) = self.arcs.get(place as usize) {
                *flow = arc.capacity;
            }
        }
    }
}
