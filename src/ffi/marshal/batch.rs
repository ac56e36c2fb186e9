//! Adds many arcs to a graph.
//!
//! Linking an arc in touches both its ends and their newest arcs, and in a large graph each
//! misses the cache. A batch lets those misses overlap.

use super::field::ArcFields;
use crate::ffi::failure::Shortage;
use crate::ffi::storage::{GraphHandle, VertexHandle};
use crate::format::ArcValues;

const SIZE: usize = 32;

pub(in crate::ffi) struct ArcBatch {
    graph: GraphHandle,
    fields: ArcFields,
    pending: Vec<(VertexHandle, VertexHandle, ArcValues)>,
}

impl ArcBatch {
    pub fn new(graph: GraphHandle, fields: ArcFields) -> Self {
        ArcBatch { graph, fields, pending: Vec::with_capacity(SIZE) }
    }

    /// The arc is in the graph only after `flush`.
    #[inline(always)]
    pub fn add(&mut self, tail: usize, head: usize, values: ArcValues) -> Result<(), Shortage> {
        let (tail, head) = (self.graph.vertex(tail), self.graph.vertex(head));
        tail.prefetch();
        head.prefetch();
        self.pending.push((tail, head, values));
        if self.pending.len() == SIZE { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<(), Shortage> {
        for (tail, head, _) in &self.pending {
            tail.prefetch_outgoing();
            head.prefetch_incoming();
        }
        for (tail, head, values) in self.pending.drain(..) {
            self.fields.set(self.graph.add_arc(tail, head)?, values);
        }
        Ok(())
    }
}
