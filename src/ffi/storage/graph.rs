//! Handles through which the rest of the interface reads a graph without `unsafe`.
//!
//! Their invariant: a handle points to a live part of a well-formed graph. An
//! entry point makes the graph's on its caller's word, the others come from it, and none is
//! kept beyond the call or beyond an edit that deletes its object.

use super::parts::{ArcHandle, VertexHandle, get};
use super::pool::{POOL_TAG, Pool};
use crate::ffi::failure::Fatal;
use crate::ffi::text::optional_bytes;
use crate::ffi::types::glp_graph;
use glpk_graph_hints::{prefetch, prefetch_beyond};

#[derive(Clone, Copy)]
pub(in crate::ffi) struct GraphHandle(pub(super) *mut glp_graph);

/// A way through all arcs. It is the same every time until the graph changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) enum ArcOrder {
    /// GLPK's: the `out` list of each vertex in turn. It may miss the cache at every arc.
    Lists,
    /// Each of those lists from its end, and so its oldest arc first.
    ListsBackwards,
    /// As the arcs lie in memory, which is the order of adding unless some were deleted.
    Memory,
    MemoryReversed,
}

impl ArcOrder {
    pub fn follows_lists(self) -> bool {
        matches!(self, ArcOrder::Lists | ArcOrder::ListsBackwards)
    }
}

impl GraphHandle {
    /// From here on the graph's maker stands for the caller.
    ///
    /// # Safety
    /// `graph` is NULL, or a live graph that no other thread changes during the call.
    #[inline]
    pub unsafe fn new(graph: *mut glp_graph) -> Result<Self, Fatal> {
        if graph.is_null() {
            return Err(Fatal::new("G = NULL; invalid graph"));
        }
        // SAFETY: by the contract.
        if unsafe { GraphHandle::is_foreign(graph) } {
            return Err(Fatal::new(
                "invalid graph; if GLPK made it, link -lglpk-graph before -lglpk",
            ));
        }
        let graph = GraphHandle(graph);
        graph.pool().maker.make_present();
        Ok(graph)
    }

    /// Whether a real GLPK made the graph.
    ///
    /// # Safety
    /// `graph` is NULL or a live graph.
    #[inline]
    pub unsafe fn is_foreign(graph: *mut glp_graph) -> bool {
        // SAFETY: a live graph, ours or GLPK's, has a pool of at least a word.
        !graph.is_null() && unsafe { (*graph).pool.cast::<usize>().read() } != POOL_TAG
    }

    pub fn as_ptr(self) -> *mut glp_graph {
        self.0
    }

    #[inline]
    fn pool(&self) -> &Pool {
        let pool = get!(self, pool).cast::<Pool>();
        // SAFETY: a live graph has its pool, and no edit runs while this is held.
        unsafe { &*pool }
    }

    #[inline]
    pub fn vertex_count(self) -> usize {
        get!(self, nv) as usize
    }

    #[inline]
    pub fn arc_count(self) -> usize {
        get!(self, na) as usize
    }

    pub fn vertex_data_size(self) -> usize {
        get!(self, v_size) as usize
    }

    pub fn arc_data_size(self) -> usize {
        get!(self, a_size) as usize
    }

    pub fn name(&self) -> Option<&[u8]> {
        let name = get!(self, name);
        // SAFETY: a name is NULL or a C string, and no edit runs while it is borrowed.
        unsafe { optional_bytes(name) }
    }

    /// The vertex with this index, which is its number less 1.
    #[inline]
    pub fn vertex(self, index: usize) -> VertexHandle {
        assert!(index < self.vertex_count());
        let table = get!(self, v);
        // SAFETY: the table holds `nv` vertices from place 1.
        VertexHandle(unsafe { *table.add(index + 1) })
    }

    pub fn vertices(self) -> impl ExactSizeIterator<Item = VertexHandle> + Clone {
        (0..self.vertex_count()).map(move |index| self.vertex(index))
    }

    /// The names of the vertices, borrowed for as long as this handle.
    pub fn vertex_names(&self) -> impl ExactSizeIterator<Item = Option<&[u8]>> {
        self.vertices().map(|vertex| {
            let name = get!(vertex, name);
            // SAFETY: a name is NULL or a C string, and no edit runs while it is borrowed.
            unsafe { optional_bytes(name) }
        })
    }

    /// `None` without an index.
    pub fn find_vertex(self, name: &[u8]) -> Option<Option<VertexHandle>> {
        self.pool().index.as_ref().map(|index| index.find(name))
    }

    /// The arcs in `ArcOrder::Lists`, each with its tail's index.
    pub fn listed_arcs(self) -> impl Iterator<Item = (usize, ArcHandle)> {
        self.vertices()
            .enumerate()
            .flat_map(|(tail, vertex)| vertex.outgoing().map(move |arc| (tail, arc)))
    }

    /// The quickest order.
    pub fn any_order(self) -> ArcOrder {
        let is_mostly_holes = self.pool().arcs.touched() > 8 * self.arc_count();
        if is_mostly_holes { ArcOrder::Lists } else { ArcOrder::Memory }
    }

    /// The quickest order that keeps that of each `out` list, which is the newest first.
    pub fn out_list_order(self) -> ArcOrder {
        if self.has_memory_in_order() { ArcOrder::MemoryReversed } else { ArcOrder::Lists }
    }

    /// The quickest order that has the arcs of each vertex as they were added.
    pub fn adding_order(self) -> ArcOrder {
        if self.has_memory_in_order() { ArcOrder::Memory } else { ArcOrder::ListsBackwards }
    }

    fn has_memory_in_order(self) -> bool {
        self.any_order() == ArcOrder::Memory && !self.pool().arcs.reused
    }

    /// Brings the arcs of a middling graph into the cache, at the speed of a scan, so that
    /// a walk of the lists does not wait for each.
    pub fn preload_arcs(self) {
        let slots = &self.pool().arcs;
        if (200..4000).contains(&slots.touched()) {
            for (first, count) in slots.runs() {
                (0..count * slots.size())
                    .step_by(64)
                    .for_each(|place| prefetch(first.wrapping_add(place)));
            }
        }
    }

    #[inline(always)]
    pub fn try_each_arc<E>(
        self,
        order: ArcOrder,
        mut visit: impl FnMut(ArcHandle) -> Result<(), E>,
    ) -> Result<(), E> {
        if order.follows_lists() {
            for vertex in self.vertices() {
                for arc in vertex.outgoing_from(order == ArcOrder::ListsBackwards) {
                    visit(arc)?;
                }
            }
            return Ok(());
        }
        let slots = &self.pool().arcs;
        let (mut runs, size, forward) = (slots.runs(), slots.size(), order == ArcOrder::Memory);
        while let Some((first, count)) = if forward { runs.next() } else { runs.next_back() } {
            for step in 0..count {
                let place = if forward { step } else { count - 1 - step };
                let arc = ArcHandle(first.wrapping_add(place * size).cast());
                prefetch_beyond(arc.0.cast(), forward);
                // A released slot has no tail.
                if !get!(arc, tail).is_null() {
                    visit(arc)?;
                }
            }
        }
        Ok(())
    }

    /// Shows `visit` each arc with its place in the order.
    #[inline(always)]
    pub fn each_arc(self, order: ArcOrder, mut visit: impl FnMut(usize, ArcHandle)) {
        let mut place = 0;
        let Ok(()) = self.try_each_arc::<std::convert::Infallible>(
            order,
            #[inline(always)]
            |arc| {
                visit(place, arc);
                place += 1;
                Ok(())
            },
        );
    }

    /// A way to the arc at any place in the order, if there is one that needs no scan.
    pub fn arcs_by_place(self, order: ArcOrder) -> Option<impl Fn(usize) -> ArcHandle> {
        let count = self.arc_count();
        (!order.follows_lists() && self.pool().arcs.touched() == count).then_some(move |place| {
            assert!(place < count);
            ArcHandle(
                self.pool()
                    .arcs
                    .at(if order == ArcOrder::Memory { place } else { count - 1 - place })
                    .cast(),
            )
        })
    }
}
