//! Maximum flow, on integer data.

use super::foreign::return_if_foreign;
use crate::control::Control;
use crate::ffi::boundary::solver_entry;
use crate::ffi::marshal::arguments::{Out, distinct_terminals};
use crate::ffi::marshal::field::{ArcField, ArcFields, VertexField};
use crate::ffi::marshal::gather::{Arcs, scatter_vertices};
use crate::ffi::marshal::ranges::{Least, Range};
use crate::ffi::storage::{ArcOrder, GraphHandle};
use crate::ffi::types::glp_graph;
use crate::maxflow;
use std::ffi::c_int;

/// Finds a maximum flow from `s` to `t` with integer capacities. Stores its value in `sol`,
/// the flows at `a_x`, and in the int at `v_cut` 1 on the source side of a minimum cut.
/// Returns 0 or GLP_EDATA.
///
/// # Safety
/// `graph` is a live graph; `sol` is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_maxflow_ffalg(
    graph: *mut glp_graph,
    s: c_int,
    t: c_int,
    a_cap: c_int,
    sol: *mut f64,
    a_x: c_int,
    v_cut: c_int,
) -> c_int {
    return_if_foreign!(graph, glp_maxflow_ffalg(graph, s, t, a_cap, sol, a_x, v_cut));
    solver_entry("glp_maxflow_ffalg", || {
        // SAFETY: by the contract.
        let (graph, sol) = unsafe { (GraphHandle::new(graph)?, Out::new(sol)) };
        let (source, sink) = distinct_terminals(graph, s, t, "")?;
        let fields = ArcFields::of_maxflow(graph, a_cap)?;
        let cut = VertexField::<c_int>::new(graph, "v_cut", v_cut)?;
        let flow_field = ArcField::<f64>::new(graph, "a_x", a_x)?;
        let (arcs, engine) = Arcs::for_engine(graph, ArcOrder::Lists)?;
        let range = Range::MAXFLOW;
        let (flat, [capacity]) = arcs.gather(|arc| {
            range
                .on_arc(arc, "capacity", fields.get(arc).capacity, Least::LowerBound(0))
                .map(|capacity| [capacity])
        })?;
        let network = maxflow::Network { graph: &flat, source, sink, capacity: &capacity.into() };
        let flow = maxflow::solve(&network, &mut Control::new(engine))?;
        sol.set(flow.value as f64);
        arcs.scatter(flow_field, |arc| flow.flows.get_f64(arc));
        scatter_vertices(graph, cut, |vertex| flow.source_side[vertex].into());
        Ok(())
    })
}
