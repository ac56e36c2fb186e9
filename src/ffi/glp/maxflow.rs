//! Maximum flow, on integer data.

use super::foreign::return_if_foreign;
use crate::base::engine::Size;
use crate::base::plan::Method as _;
use crate::ffi::boundary::solver_entry;
use crate::ffi::env::choices::Choice;
use crate::ffi::marshal::arguments::{Out, distinct_terminals};
use crate::ffi::marshal::field::{ArcField, ArcFields, VertexField};
use crate::ffi::marshal::gather::{Arcs, scatter_vertices};
use crate::ffi::marshal::stream::GraphStream;
use crate::ffi::storage::GraphHandle;
use crate::ffi::types::glp_graph;
use crate::solvers::maxflow::{self, Cut, Flow, Network};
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
        let choice = Choice::current()?;
        let arcs = Arcs::for_engine(graph, choice.engine);
        let mut stream = GraphStream::new(arcs, [source, sink], fields, flow_field);
        let control = &mut choice.control();
        let Cut { value, source_side } =
            if maxflow::Method::starts_classic(Size::Arcs(graph.arc_count()), control) {
                let (flat, [capacity]) =
                    arcs.gather(|arc| stream.capacity(arc).map(|value| [value]))?;
                let network = Network { graph: &flat, source, sink, capacity: &capacity.into() };
                let Flow { value, flows, source_side } = maxflow::solve(&network, control)?;
                arcs.scatter(flow_field, |arc| flows.get_f64(arc));
                Cut { value, source_side }
            } else {
                maxflow::solve_stream(&mut stream, control)?
            };
        sol.set(value as f64);
        scatter_vertices(graph, cut, |vertex| source_side[vertex].into());
        Ok(())
    })
}
