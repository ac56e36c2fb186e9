//! The arcs of a network as a stream, over which the fast engine makes a few passes.
//!
//! It can thus read the C structs in place. Allocating a flat copy would cost more than an easy
//! solve.

use super::problem::Network;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

/// What is known of a network before its arcs are read.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    pub vertex_count: usize,
    pub arc_count: usize,
    pub source: usize,
    pub sink: usize,
}

impl Header {
    /// Whether an arc joins two vertices that are neither the source nor the sink.
    #[inline(always)]
    pub(super) fn is_inner(self, tail: usize, head: usize) -> bool {
        let is_inner_vertex = |vertex| (vertex != self.source) & (vertex != self.sink);
        is_inner_vertex(tail) & is_inner_vertex(head) & (tail != head)
    }

    pub(super) fn is_direct(self, tail: usize, head: usize) -> bool {
        tail == self.source && head == self.sink
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Arc<T> {
    pub tail: usize,
    pub head: usize,
    pub capacity: T,
}

/// Every pass shows the same arcs in the same order.
pub(crate) trait Stream<T> {
    type Error: From<Halt> + From<OutOfMemory>;

    fn header(&self) -> Header;

    /// The tail and the head of the arc at `place`, if they are quick to find.
    fn peek(&self, place: usize) -> Option<[usize; 2]>;

    fn read(&self, control: &mut Control, visit: impl FnMut(Arc<T>)) -> Result<(), Self::Error>;

    fn wants_flows(&self) -> bool;

    /// Stores the `flow` of each arc. This is the last thing that a solve does.
    fn write(
        &mut self,
        control: &mut Control,
        flow: impl FnMut(Arc<T>) -> T,
    ) -> Result<(), Self::Error>;
}

/// A `Network` with its capacities in the type of the solve.
pub(super) struct ArrayStream<'a, T> {
    network: &'a Network<'a>,
    capacity: &'a [T],
    pub flows: Vec<T>,
}

impl<'a, T: Int> ArrayStream<'a, T> {
    /// A pass reports its steps to the `Control` once in this many arcs.
    const BATCH: usize = 1 << 12;

    pub fn new(network: &'a Network<'a>, capacity: &'a [T]) -> Self {
        ArrayStream { network, capacity, flows: Vec::new() }
    }

    #[inline(always)]
    fn batches(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = Arc<T>> + use<'a, T>> + use<'a, T> {
        let graph = self.network.graph;
        let ends = graph.tails.chunks(Self::BATCH).zip(graph.heads.chunks(Self::BATCH));
        ends.zip(self.capacity.chunks(Self::BATCH)).map(|((tails, heads), capacity)| {
            tails.iter().zip(heads).zip(capacity).map(|((&tail, &head), &capacity)| Arc {
                tail: tail as usize,
                head: head as usize,
                capacity,
            })
        })
    }
}

impl<T: Int> Stream<T> for ArrayStream<'_, T> {
    type Error = Halt;

    fn header(&self) -> Header {
        let Network { graph, source, sink, .. } = *self.network;
        Header { vertex_count: graph.vertex_count, arc_count: graph.arc_count(), source, sink }
    }

    fn peek(&self, place: usize) -> Option<[usize; 2]> {
        let graph = self.network.graph;
        Some([graph.tails[place] as usize, graph.heads[place] as usize])
    }

    #[inline(always)]
    fn read(&self, control: &mut Control, mut visit: impl FnMut(Arc<T>)) -> Result<(), Halt> {
        for batch in self.batches() {
            control.go_on(batch.size_hint().0)?;
            for arc in batch {
                visit(arc);
            }
        }
        Ok(())
    }

    fn wants_flows(&self) -> bool {
        true
    }

    #[inline(always)]
    fn write(
        &mut self,
        control: &mut Control,
        mut flow: impl FnMut(Arc<T>) -> T,
    ) -> Result<(), Halt> {
        let mut flows = memory::filled(self.capacity.len(), T::ZERO)?;
        for (batch, slots) in self.batches().zip(flows.chunks_mut(Self::BATCH)) {
            control.go_on(slots.len())?;
            for (arc, slot) in batch.zip(slots) {
                *slot = flow(arc);
            }
        }
        self.flows = flows;
        Ok(())
    }
}
