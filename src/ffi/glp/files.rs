//! Reading and writing graphs. Each routine returns 0, or prints why it failed and returns 1.

use super::foreign::return_if_foreign;
use crate::ffi::boundary::io_entry;
use crate::ffi::env::choices::Dialect;
use crate::ffi::failure::Failure;
use crate::ffi::io::stream::FileName;
use crate::ffi::io::transfer;
use crate::ffi::marshal::arguments::{Out, any_terminals, is_left};
use crate::ffi::marshal::field::{ArcFields, Field, VertexField};
use crate::ffi::marshal::filling::Filling;
use crate::ffi::storage::{GraphHandle, VertexHandle};
use crate::ffi::types::glp_graph;
use crate::format::dimacs::{self, Kind, Listing};
use crate::format::plain;
use std::ffi::{c_char, c_int};

fn write_dimacs(
    kind: Kind,
    graph: GraphHandle,
    vertex_value: impl Fn(VertexHandle) -> f64,
    terminals: Option<(usize, usize)>,
    fields: ArcFields,
    name: &FileName,
) -> Result<c_int, Failure> {
    let listing = Listing {
        name: graph.name(),
        vertex_values: graph.vertices().map(vertex_value),
        terminals,
        arc_count: graph.arc_count(),
        arcs: fields.listed(graph),
    };
    let dots = if kind == Kind::Edge { "" } else { "..." };
    transfer::write(transfer::subject(kind), dots, name, |out| dimacs::write(kind, listing, out))
}

/// Reads a graph in the plain format or the DIMACS clique format.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_read_graph(
    graph: *mut glp_graph,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_read_graph(graph, fname));
    io_entry("glp_read_graph", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        Filling::new(graph, ArcFields::NONE).read(None, &name)
    })
}

/// Writes a graph in the plain format, or in the 5.0 dialect in the DIMACS clique format.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_write_graph(
    graph: *mut glp_graph,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_write_graph(graph, fname));
    io_entry("glp_write_graph", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        if !Dialect::current()?.has_plain_graphs() {
            return write_dimacs(Kind::Edge, graph, |_| 1.0, None, ArcFields::NONE, &name);
        }
        let arcs = graph.listed_arcs().map(|(tail, arc)| (tail, arc.head()));
        transfer::write("graph", "...", &name, |out| {
            plain::write(graph.vertex_count(), graph.arc_count(), arcs, out)
        })
    })
}

/// Reads a graph in the DIMACS clique format, storing the weights at `v_wgt`.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_read_ccdata(
    graph: *mut glp_graph,
    v_wgt: c_int,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_read_ccdata(graph, v_wgt, fname));
    io_entry("glp_read_ccdata", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        let value = Field::new(graph, "v_wgt", v_wgt)?;
        Filling { value, ..Filling::new(graph, ArcFields::NONE) }.read(Some(Kind::Edge), &name)
    })
}

/// Writes a graph in the DIMACS clique format, with the weights at `v_wgt` (default 1).
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_write_ccdata(
    graph: *mut glp_graph,
    v_wgt: c_int,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_write_ccdata(graph, v_wgt, fname));
    io_entry("glp_write_ccdata", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        let weight = VertexField::new(graph, "v_wgt", v_wgt)?;
        write_dimacs(
            Kind::Edge,
            graph,
            |vertex| weight.get_or(vertex, 1.0),
            None,
            ArcFields::NONE,
            &name,
        )
    })
}

/// Reads a min-cost flow problem in the DIMACS format.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_read_mincost(
    graph: *mut glp_graph,
    v_rhs: c_int,
    a_low: c_int,
    a_cap: c_int,
    a_cost: c_int,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_read_mincost(graph, v_rhs, a_low, a_cap, a_cost, fname));
    io_entry("glp_read_mincost", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        let value = Field::new(graph, "v_rhs", v_rhs)?;
        let arc = ArcFields::of_mincost(graph, a_low, a_cap, a_cost)?;
        Filling { value, ..Filling::new(graph, arc) }.read(Some(Kind::MinCost), &name)
    })
}

/// Writes a min-cost flow problem in the DIMACS format.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_write_mincost(
    graph: *mut glp_graph,
    v_rhs: c_int,
    a_low: c_int,
    a_cap: c_int,
    a_cost: c_int,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_write_mincost(graph, v_rhs, a_low, a_cap, a_cost, fname));
    io_entry("glp_write_mincost", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        let supply = VertexField::new(graph, "v_rhs", v_rhs)?;
        let fields = ArcFields::of_mincost(graph, a_low, a_cap, a_cost)?;
        write_dimacs(Kind::MinCost, graph, |vertex| supply.get_or(vertex, 0.0), None, fields, &name)
    })
}

/// Reads a maximum flow problem in the DIMACS format, storing source and sink in `s` and `t`.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string; `s` and `t` are NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_read_maxflow(
    graph: *mut glp_graph,
    s: *mut c_int,
    t: *mut c_int,
    a_cap: c_int,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_read_maxflow(graph, s, t, a_cap, fname));
    io_entry("glp_read_maxflow", || {
        // SAFETY: by the contract.
        let (graph, name, terminals) = unsafe {
            (GraphHandle::new(graph)?, FileName::new(fname)?, Some([Out::new(s), Out::new(t)]))
        };
        let arc = ArcFields::of_maxflow(graph, a_cap)?;
        Filling { terminals, ..Filling::new(graph, arc) }.read(Some(Kind::MaxFlow), &name)
    })
}

/// Writes a maximum flow problem in the DIMACS format.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_write_maxflow(
    graph: *mut glp_graph,
    s: c_int,
    t: c_int,
    a_cap: c_int,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_write_maxflow(graph, s, t, a_cap, fname));
    io_entry("glp_write_maxflow", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        let terminals = any_terminals(graph, s, t, "")?;
        // GLPK gives the other routine's name in this one message.
        let fields = ArcFields::of_maxflow(graph, a_cap)
            .map_err(|fatal| fatal.in_routine("glp_write_mincost"))?;
        write_dimacs(Kind::MaxFlow, graph, |_| 0.0, Some(terminals), fields, &name)
    })
}

/// Reads an assignment problem in the DIMACS format, storing 0 (set R) or 1 (set S) in the
/// int at `v_set`.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_read_asnprob(
    graph: *mut glp_graph,
    v_set: c_int,
    a_cost: c_int,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_read_asnprob(graph, v_set, a_cost, fname));
    io_entry("glp_read_asnprob", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        let side = Field::new(graph, "v_set", v_set)?;
        let arc = ArcFields::of_assignment(graph, a_cost)?;
        Filling { side, ..Filling::new(graph, arc) }.read(Some(Kind::Assignment), &name)
    })
}

/// Writes an assignment problem in the DIMACS format, without checking it.
///
/// # Safety
/// `graph` is a live graph; `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_write_asnprob(
    graph: *mut glp_graph,
    v_set: c_int,
    a_cost: c_int,
    fname: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_write_asnprob(graph, v_set, a_cost, fname));
    io_entry("glp_write_asnprob", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, FileName::new(fname)?) };
        let set = Field::new(graph, "v_set", v_set)?;
        let fields = ArcFields::of_assignment(graph, a_cost)?;
        write_dimacs(
            Kind::Assignment,
            graph,
            |vertex| f64::from(!is_left(set, vertex)),
            None,
            fields,
            &name,
        )
    })
}
