//! Maximum flow, for any finite values.

use super::options::{Run, glpx_options};
use crate::MaxFlow;
use crate::ffi::boundary::solver_entry;
use crate::ffi::marshal::arguments::{Out, distinct_terminals};
use crate::ffi::marshal::field::{ArcFields, Field};
use crate::ffi::marshal::gather::{Arcs, mark_vertices};
use crate::ffi::storage::{ArcOrder, GraphHandle};
use crate::ffi::types::glp_graph;
use std::ffi::c_int;

/// Finds a maximum flow with any capacities; DBL_MAX or infinity is no limit. On 0 it stores
/// what glp_maxflow_ffalg does. GLP_ENODFS means unbounded.
///
/// # Safety
/// `graph` is a live graph; `sol` is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_maxflow(
    graph: *mut glp_graph,
    options: *const glpx_options,
    s: c_int,
    t: c_int,
    a_cap: c_int,
    sol: *mut f64,
    a_x: c_int,
    v_cut: c_int,
) -> c_int {
    solver_entry("glpx_maxflow", || {
        // SAFETY: by the contract.
        let (graph, sol) = unsafe { (GraphHandle::new(graph)?, Out::new(sol)) };
        let run = Run::start(options)?;
        let (source, sink) = distinct_terminals(graph, s, t, "")?;
        let fields = ArcFields::of_maxflow(graph, a_cap)?;
        let (flow, cut) = (Field::new(graph, "a_x", a_x)?, Field::new(graph, "v_cut", v_cut)?);
        let (arcs, engine) = Arcs::for_engine(graph, ArcOrder::Lists)?;
        let (flat, [capacity]) = run.gather(arcs, |arc| Ok([fields.get(arc).capacity]))?;
        let problem = MaxFlow { graph: flat, source, sink, capacity };
        let best = run.solve(engine, |options| problem.solve_with(options))?;
        sol.set(best.value);
        arcs.scatter(flow, |arc| best.flows[arc]);
        mark_vertices(graph, cut, best.source_side.into_iter());
        Ok(())
    })
}
