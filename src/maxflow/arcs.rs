//! The arcs of a network as the fast engine reads them.

use super::Network;
use crate::control::{Control, Halt};
use crate::integer::Int;
use std::ops::Range;

/// Long passes ask whether to go on once in this many items.
const BATCH: usize = 1 << 12;

pub(super) fn batches(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(BATCH).map(move |start| start..count.min(start + BATCH))
}

/// More than all excesses together, as `Terminals::fit` makes sure. So no least cut has an inner
/// arc this wide, and wider ones, which stand for "unlimited", can be cut down to it.
pub(super) fn ample<T: Int>() -> T {
    T::MAX >> 1
}

/// Takes from `stock` as much as there is, up to `most`.
#[inline(always)]
pub(super) fn take<T: Int>(stock: &mut T, most: T) -> T {
    let taken = most.min(*stock);
    *stock -= taken;
    taken
}

/// A network with its capacities in the type of the solve.
#[derive(Clone, Copy)]
pub(super) struct Arcs<'a, T> {
    pub vertex_count: usize,
    pub source: usize,
    pub sink: usize,
    pub capacity: &'a [T],
    tails: &'a [u32],
    heads: &'a [u32],
}

#[derive(Clone, Copy)]
pub(super) struct Arc<T> {
    pub number: usize,
    pub tail: usize,
    pub head: usize,
    pub capacity: T,
    /// Whether it joins two vertices that are neither the source nor the sink.
    pub is_inner: bool,
}

impl<'a, T: Int> Arcs<'a, T> {
    pub fn new(network: &Network<'a>, capacity: &'a [T]) -> Self {
        let Network { graph, source, sink, .. } = *network;
        let (tails, heads) = (&graph.tails[..], &graph.heads[..]);
        Arcs { vertex_count: graph.vertex_count, source, sink, capacity, tails, heads }
    }

    pub fn len(self) -> usize {
        self.tails.len()
    }

    #[inline(always)]
    pub fn among(self, numbers: Range<usize>) -> impl Iterator<Item = Arc<T>> {
        let ends = self.tails[numbers.clone()].iter().zip(&self.heads[numbers.clone()]);
        let is_plain = move |vertex| (vertex != self.source) & (vertex != self.sink);
        ends.zip(&self.capacity[numbers.clone()]).zip(numbers).map(
            move |(((&tail, &head), &capacity), number)| {
                let (tail, head) = (tail as usize, head as usize);
                let is_inner = is_plain(tail) & is_plain(head) & (tail != head);
                Arc { number, tail, head, capacity, is_inner }
            },
        )
    }

    #[inline(always)]
    pub fn each(self, control: &mut Control, mut visit: impl FnMut(Arc<T>)) -> Result<(), Halt> {
        for batch in batches(self.len()) {
            control.go_on(batch.len())?;
            for arc in self.among(batch) {
                visit(arc);
            }
        }
        Ok(())
    }
}
