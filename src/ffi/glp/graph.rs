//! Creating, editing, searching and deleting a graph.

use super::foreign::return_if_foreign;
use crate::base::graph::{MAX_ARCS, MAX_VERTICES};
use crate::ffi::boundary::quick_entry;
use crate::ffi::failure::Fatal;
use crate::ffi::host::{Caller, Routine, makers};
use crate::ffi::marshal::arguments::vertex_index;
use crate::ffi::storage::{GraphHandle, MAX_DATA_SIZE, Name, VertexHandle};
use crate::ffi::text::optional_bytes;
use crate::ffi::types::{glp_arc, glp_graph};
use std::ffi::{c_char, c_int};

fn data_sizes(v_size: c_int, a_size: c_int) -> Result<(usize, usize), Fatal> {
    let size = |name: &str, size: c_int, owner: &str| {
        let valid = usize::try_from(size).ok().filter(|&size| size <= MAX_DATA_SIZE);
        valid.ok_or_else(|| Fatal::new(format!("{name} = {size}; invalid size of {owner} data")))
    };
    Ok((size("v_size", v_size, "vertex")?, size("a_size", a_size, "arc")?))
}

#[inline]
fn vertex(
    graph: GraphHandle,
    name: &str,
    number: c_int,
    role: &str,
) -> Result<VertexHandle, Fatal> {
    match vertex_index(graph, number) {
        Some(index) => Ok(graph.vertex(index)),
        None => Err(Fatal::new(format!("{name} = {number}; {role} number out of range"))),
    }
}

/// Creates an empty graph whose vertices and arcs have data blocks of these sizes, 0 to 256.
#[unsafe(export_name = "glpk_graph_create_graph")]
pub extern "C-unwind" fn glp_create_graph(v_size: c_int, a_size: c_int) -> *mut glp_graph {
    let caller = Caller::of(Routine::CreateGraph);
    quick_entry("glp_create_graph", || {
        let (vertex_data, arc_data) = data_sizes(v_size, a_size)?;
        Ok(GraphHandle::create(vertex_data, arc_data, caller)?.as_ptr())
    })
}

/// Names the graph. NULL or "" erases the name.
///
/// # Safety
/// `graph` is a live graph; `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_set_graph_name(graph: *mut glp_graph, name: *const c_char) {
    return_if_foreign!(graph, glp_set_graph_name(graph, name));
    quick_entry("glp_set_graph_name", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, optional_bytes(name)) };
        let name = Name::check(name).map_err(|bad| Fatal::new(format!("graph {}", bad.text())))?;
        Ok(graph.set_name(name)?)
    })
}

/// Adds `nadd` isolated vertices with zeroed data, and returns the number of the first.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_add_vertices(graph: *mut glp_graph, nadd: c_int) -> c_int {
    return_if_foreign!(graph, glp_add_vertices(graph, nadd));
    quick_entry("glp_add_vertices", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let old_count = graph.vertex_count();
        if nadd < 1 {
            return Err(Fatal::new(format!("nadd = {nadd}; invalid number of vertices")));
        }
        if nadd as usize > MAX_VERTICES - old_count {
            return Err(Fatal::new(format!("nadd = {nadd}; too many vertices")));
        }
        graph.add_vertices(nadd as usize)?;
        Ok(old_count as c_int + 1)
    })
}

/// Names vertex `i`. NULL or "" erases the name.
///
/// # Safety
/// `graph` is a live graph; `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_set_vertex_name(
    graph: *mut glp_graph,
    i: c_int,
    name: *const c_char,
) {
    return_if_foreign!(graph, glp_set_vertex_name(graph, i, name));
    quick_entry("glp_set_vertex_name", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, optional_bytes(name)) };
        let vertex = vertex(graph, "i", i, "vertex")?;
        let name = Name::check(name)
            .map_err(|bad| Fatal::new(format!("i = {i}; vertex {}", bad.text())))?;
        Ok(graph.set_vertex_name(vertex, name)?)
    })
}

/// Adds an arc from vertex `i` to vertex `j` with zeroed data, at the front of both lists.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_add_arc(
    graph: *mut glp_graph,
    i: c_int,
    j: c_int,
) -> *mut glp_arc {
    return_if_foreign!(graph, glp_add_arc(graph, i, j));
    quick_entry("glp_add_arc", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let tail = vertex(graph, "i", i, "tail vertex")?;
        let head = vertex(graph, "j", j, "head vertex")?;
        if graph.arc_count() == MAX_ARCS {
            return Err(Fatal::new("too many arcs"));
        }
        Ok(graph.add_arc(tail, head)?.as_ptr())
    })
}

/// Deletes the vertices `num[1]` to `num[ndel]` with their arcs, and renumbers the rest in order.
///
/// # Safety
/// `graph` is a live graph; `num` has places 1 to `ndel`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_del_vertices(
    graph: *mut glp_graph,
    ndel: c_int,
    num: *const c_int,
) {
    return_if_foreign!(graph, glp_del_vertices(graph, ndel, num));
    quick_entry("glp_del_vertices", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        if !(1..=graph.vertex_count() as c_int).contains(&ndel) {
            return Err(Fatal::new(format!("ndel = {ndel}; invalid number of vertices")));
        }
        if num.is_null() {
            return Err(Fatal::new("num = NULL; invalid parameter"));
        }
        // SAFETY: by the contract.
        let numbers = unsafe { std::slice::from_raw_parts(num.wrapping_add(1), ndel as usize) };
        graph.delete_vertices(numbers).map_err(|place| {
            let fault = match vertex_index(graph, numbers[place]) {
                None => "vertex number out of range",
                Some(_) => "duplicate vertex numbers not allowed",
            };
            Fatal::new(format!("num[{}] = {}; {fault}", place + 1, numbers[place]))
        })
    })
}

/// Deletes an arc.
///
/// # Safety
/// `graph` is a live graph; `arc` came from glp_add_arc on a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_del_arc(graph: *mut glp_graph, arc: *mut glp_arc) {
    return_if_foreign!(graph, glp_del_arc(graph, arc));
    quick_entry("glp_del_arc", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        if graph.arc_count() == 0 {
            return Err(Fatal::assertion("G->na > 0"));
        }
        // SAFETY: by the contract.
        let arc = unsafe { graph.own_arc(arc) }
            .ok_or_else(|| Fatal::assertion("the arc belongs to the graph"))?;
        graph.delete_arc(arc);
        Ok(())
    })
}

/// Makes the graph as if newly created, with these sizes of data blocks.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_erase_graph(
    graph: *mut glp_graph,
    v_size: c_int,
    a_size: c_int,
) {
    return_if_foreign!(graph, glp_erase_graph(graph, v_size, a_size));
    quick_entry("glp_erase_graph", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let (vertex_data, arc_data) = data_sizes(v_size, a_size)?;
        graph.erase(vertex_data, arc_data);
        Ok(())
    })
}

/// Frees the graph.
///
/// # Safety
/// Nothing in the graph is used afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_delete_graph(graph: *mut glp_graph) {
    if quick_entry("glp_delete_graph", || Ok(GraphHandle::delete(graph))) {
        return;
    }
    // Only if a GLPK can have made the graph is it looked into.
    // SAFETY: by the contract.
    if !makers::loaded().is_empty() && !unsafe { GraphHandle::seems_deleted(graph) } {
        return_if_foreign!(graph, glp_delete_graph(graph));
    }
    quick_entry("glp_delete_graph", || Err(Fatal::new(format!("G = {graph:p}; invalid graph"))))
}

/// Creates the index that glp_find_vertex needs, unless it exists. It follows later edits.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_create_v_index(graph: *mut glp_graph) {
    return_if_foreign!(graph, glp_create_v_index(graph));
    quick_entry("glp_create_v_index", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        Ok(graph.create_index()?)
    })
}

/// Returns the lowest number of a vertex with this name, or 0.
///
/// # Safety
/// `graph` is a live graph; `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_find_vertex(
    graph: *mut glp_graph,
    name: *const c_char,
) -> c_int {
    return_if_foreign!(graph, glp_find_vertex(graph, name));
    quick_entry("glp_find_vertex", || {
        // SAFETY: by the contract.
        let (graph, name) = unsafe { (GraphHandle::new(graph)?, optional_bytes(name)) };
        let found = graph.find_vertex(name.unwrap_or_default());
        let found = found.ok_or_else(|| Fatal::new("vertex name index does not exist"))?;
        Ok(found.map_or(0, |vertex| vertex.index() as c_int + 1))
    })
}

/// Deletes the name index, if there is one.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_delete_v_index(graph: *mut glp_graph) {
    return_if_foreign!(graph, glp_delete_v_index(graph));
    quick_entry("glp_delete_v_index", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        graph.delete_index();
        Ok(())
    })
}
