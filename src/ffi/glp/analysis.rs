//! Components, topological order and the critical path.

use super::foreign::return_if_foreign;
use crate::ffi::boundary::entry;
use crate::ffi::failure::Fatal;
use crate::ffi::marshal::field::{Field, VertexField};
use crate::ffi::marshal::gather::{scatter_vertices, successors, vertex_values};
use crate::ffi::storage::GraphHandle;
use crate::ffi::text::percent_g;
use crate::ffi::types::glp_graph;
use crate::results::error::{DataError, Error, Place};
use crate::solvers::analysis::{
    Partition, WeakComponents, critical_path, strong_components, topological_order,
};
use std::ffi::c_int;

fn store(components: Partition, graph: GraphHandle, number: VertexField<c_int>) -> c_int {
    scatter_vertices(graph, number, |vertex| components.labels[vertex] as c_int + 1);
    components.count as c_int
}

/// Returns the number of weakly connected components, and stores each vertex's, from 1,
/// in the int at `v_num`.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_weak_comp(graph: *mut glp_graph, v_num: c_int) -> c_int {
    return_if_foreign!(graph, glp_weak_comp(graph, v_num));
    entry("glp_weak_comp", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let number = Field::new(graph, "v_num", v_num)?;
        let mut components = WeakComponents::new(graph.vertex_count())?;
        graph.each_arc(graph.any_order(), |_, arc| components.join(arc.tail(), arc.head()));
        Ok(store(components.finish(), graph, number))
    })
}

/// Returns the number of strongly connected components, and stores each vertex's, from 1,
/// in the int at `v_num`. No arc leads to a higher number.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_strong_comp(graph: *mut glp_graph, v_num: c_int) -> c_int {
    return_if_foreign!(graph, glp_strong_comp(graph, v_num));
    entry("glp_strong_comp", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let number = Field::new(graph, "v_num", v_num)?;
        let components = strong_components(successors(graph, graph.out_list_order())?)?;
        Ok(store(components, graph, number))
    })
}

/// Numbers the vertices, in the int at `v_num`, so that every arc leads to a higher number.
/// Those on or behind a cycle get 0, and their count is returned.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_top_sort(graph: *mut glp_graph, v_num: c_int) -> c_int {
    return_if_foreign!(graph, glp_top_sort(graph, v_num));
    entry("glp_top_sort", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let number = VertexField::<c_int>::new(graph, "v_num", v_num)?;
        let order = topological_order(&successors(graph, graph.out_list_order())?)?;
        if order.len() < graph.vertex_count() {
            scatter_vertices(graph, number, |_| 0);
        }
        (1..)
            .zip(&order)
            .for_each(|(rank, &vertex)| number.set(graph.vertex(vertex as usize), rank));
        Ok((graph.vertex_count() - order.len()) as c_int)
    })
}

/// Returns the least duration of a project whose jobs take the times at `v_t` (default 1),
/// and stores their earliest and latest starts at `v_es` and `v_ls`.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_cpp(
    graph: *mut glp_graph,
    v_t: c_int,
    v_es: c_int,
    v_ls: c_int,
) -> f64 {
    return_if_foreign!(graph, glp_cpp(graph, v_t, v_es, v_ls));
    entry("glp_cpp", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let time = Field::new(graph, "v_t", v_t)?;
        let (earliest, latest) =
            (Field::new(graph, "v_es", v_es)?, Field::new(graph, "v_ls", v_ls)?);
        let successors = successors(graph, graph.any_order())?;
        let schedule =
            critical_path(&successors, &vertex_values(graph, time, 1.0)?).map_err(|error| {
                match error {
                    Error::Data(DataError { place: Place::Vertex(job), value, .. }) => {
                        Fatal::new(format!("t[{}] = {}; invalid time", job + 1, percent_g(value)))
                    }
                    other => other.into(),
                }
            })?;
        for (job, vertex) in graph.vertices().enumerate() {
            earliest.set(vertex, schedule.earliest[job]);
            latest.set(vertex, schedule.latest[job]);
        }
        Ok(schedule.duration)
    })
}
