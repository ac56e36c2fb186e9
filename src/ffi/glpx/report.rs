//! Telling the user: why a call failed, and what a graph looks like.

use crate::base::memory::{self, OutOfMemory};
use crate::base::slices;
use crate::ffi::boundary::{self, io_entry};
use crate::ffi::io::stream::FileName;
use crate::ffi::io::transfer;
use crate::ffi::marshal::field::{ArcField, VertexField};
use crate::ffi::marshal::gather::Arcs;
use crate::ffi::storage::{ArcOrder, GraphHandle};
use crate::ffi::types::glp_graph;
use crate::format::dot::Drawing;
use std::ffi::{c_char, c_int};

/// Returns a sentence on why this thread's last solver, reader, writer, generator or check
/// failed, or "" if it did not. The next such call overwrites it. Its wording may change.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glpx_last_error() -> *const c_char {
    boundary::last_error()
}

/// Writes the graph for Graphviz. Arcs show the doubles at `a_x` and `a_cap`. A non-zero int
/// at `v_cut` marks the source side of a cut, one at `v_set` a clique. Any offset may be
/// negative. Returns 0, or 1 on failure.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_write_dot(
    graph: *mut glp_graph,
    a_cap: c_int,
    a_x: c_int,
    v_cut: c_int,
    v_set: c_int,
    fname: *const c_char,
) -> c_int {
    io_entry("glpx_write_dot", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        let (capacity, flow) =
            (ArcField::new(graph, "a_cap", a_cap)?, ArcField::new(graph, "a_x", a_x)?);
        let (cut, clique) =
            (VertexField::new(graph, "v_cut", v_cut)?, VertexField::new(graph, "v_set", v_set)?);
        let (flat, [capacities, flows]) = Arcs::in_order(graph, ArcOrder::Lists).gather(|arc| {
            Ok::<_, OutOfMemory>([capacity.get_or(arc, 0.0), flow.get_or(arc, 0.0)])
        })?;
        let marked = |field: VertexField<c_int>| {
            slices::members(graph.vertices().map(|vertex| field.get_or(vertex, 0) != 0))
        };
        let (side, members) = (marked(cut)?, marked(clique)?);
        let drawing = Drawing {
            graph: &flat,
            title: graph.name(),
            names: memory::collect(graph.vertex_names().map(Option::unwrap_or_default))?,
            first_number: 1,
            flows: flow.is_present().then_some(&flows),
            capacities: capacity.is_present().then_some(&capacities),
            cut: &side,
            clique: clique.is_present().then_some(&members),
        };
        transfer::write("picture", "...", &name, |out| drawing.write_to(out))
    })
}
