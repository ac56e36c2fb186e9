//! Handles on a vertex and on an arc. They keep the invariant of `GraphHandle`.

use crate::ffi::text::optional_bytes;
use crate::ffi::types::{glp_arc, glp_vertex};
use glpk_graph_hints::prefetch;
use std::mem::offset_of;
use std::{iter, ptr};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) struct VertexHandle(pub(super) *mut glp_vertex);

#[derive(Clone, Copy)]
pub(in crate::ffi) struct ArcHandle(pub(super) *mut glp_arc);

/// Reads a field of the struct behind a handle.
macro_rules! get {
    ($handle:expr, $field:ident) => {{
        let pointer = $handle.0;
        // SAFETY: the handle's invariant.
        unsafe { (*pointer).$field }
    }};
}
pub(super) use get;

fn existing(arc: *mut glp_arc) -> Option<ArcHandle> {
    (!arc.is_null()).then_some(ArcHandle(arc))
}

impl VertexHandle {
    #[inline]
    pub fn address(self) -> usize {
        self.0.addr()
    }

    /// Its number less 1.
    #[inline]
    pub fn index(self) -> usize {
        get!(self, i) as usize - 1
    }

    pub fn name(&self) -> Option<&[u8]> {
        let name = get!(self, name);
        // SAFETY: a name is NULL or a C string, and no edit runs while it is borrowed.
        unsafe { optional_bytes(name) }
    }

    #[inline]
    pub fn data(self) -> *mut u8 {
        get!(self, data).cast()
    }

    pub fn has_incoming(self) -> bool {
        !get!(self, r#in).is_null()
    }

    pub fn has_outgoing(self) -> bool {
        !get!(self, out).is_null()
    }

    #[inline]
    pub fn outgoing(self) -> impl Iterator<Item = ArcHandle> {
        iter::successors(existing(get!(self, out)), move |arc| existing(get!(arc, t_next)))
    }

    /// The `out` list, from its start or `from_the_end`.
    #[inline]
    pub fn outgoing_from(self, from_the_end: bool) -> impl Iterator<Item = ArcHandle> {
        let first = if from_the_end { self.outgoing().last() } else { self.outgoing().next() };
        iter::successors(first, move |arc| {
            existing(if from_the_end { get!(arc, t_prev) } else { get!(arc, t_next) })
        })
    }

    /// Starts loading the heads of its lists.
    #[inline]
    pub fn prefetch(self) {
        prefetch(self.0.wrapping_byte_add(offset_of!(glp_vertex, r#in)));
    }

    /// Starts loading the link that a new arc out of it will change.
    #[inline]
    pub fn prefetch_outgoing(self) {
        prefetch(get!(self, out).wrapping_byte_add(offset_of!(glp_arc, t_prev)));
    }

    #[inline]
    pub fn prefetch_incoming(self) {
        prefetch(get!(self, r#in).wrapping_byte_add(offset_of!(glp_arc, h_prev)));
    }

    /// Its place among the vertices of its name, kept in `entry` as that number plus 1.
    pub(super) fn index_place(self) -> Option<usize> {
        get!(self, entry).addr().checked_sub(1)
    }

    pub(super) fn set_index_place(self, place: Option<usize>) {
        // SAFETY: the handle's invariant.
        unsafe {
            (*self.0).entry = ptr::without_provenance_mut(place.map_or(0, |place| place + 1))
        };
    }
}

impl ArcHandle {
    pub fn as_ptr(self) -> *mut glp_arc {
        self.0
    }

    /// Its tail and its head.
    #[inline]
    pub fn ends(self) -> [VertexHandle; 2] {
        [VertexHandle(get!(self, tail)), VertexHandle(get!(self, head))]
    }

    /// The index of the vertex it leaves.
    #[inline]
    pub fn tail(self) -> usize {
        VertexHandle(get!(self, tail)).index()
    }

    /// The index of the vertex it enters.
    #[inline]
    pub fn head(self) -> usize {
        VertexHandle(get!(self, head)).index()
    }

    #[inline]
    pub fn data(self) -> *mut u8 {
        get!(self, data).cast()
    }
}
