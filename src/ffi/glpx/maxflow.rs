//! Maximum flow, for any finite values.

use super::options::{Run, glpx_options};
use crate::api::MaxFlow;
use crate::exact::maxflow::Model;
use crate::ffi::boundary::{array_entry, solver_entry};
use crate::ffi::env::choices::Choice;
use crate::ffi::failure::Fatal;
use crate::ffi::marshal::arguments::{Out, distinct_terminals};
use crate::ffi::marshal::arrays::{self, OutArray};
use crate::ffi::marshal::field::{ArcFields, Field};
use crate::ffi::marshal::gather::{Arcs, mark_vertices};
use crate::ffi::storage::GraphHandle;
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
        let choice = Choice::current()?;
        let arcs = Arcs::for_engine(graph, choice.engine);
        let (flat, [capacity]) = run.gather(arcs, |arc| Ok([fields.get(arc).capacity]))?;
        let problem = MaxFlow { graph: flat, source, sink, capacity };
        let best = run.solve(choice, |options| problem.solve_with(options))?;
        sol.set(best.value);
        arcs.scatter(flow, |arc| best.flows[arc]);
        mark_vertices(graph, cut, best.source_side.into_iter());
        Ok(())
    })
}

/// As glpx_maxflow, for `n` nodes numbered from 0 and `m` arcs. `cut` has `n` values, the other
/// arrays `m`. Any output may be NULL, and so may `cap` (no limit). Nothing is a fatal error: a
/// bad size or index is GLP_EDATA, and want of memory GLP_EFAIL.
///
/// # Safety
/// Each array is NULL or has its length.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_maxflow_arrays(
    options: *const glpx_options,
    n: c_int,
    s: c_int,
    t: c_int,
    m: c_int,
    tail: *const c_int,
    head: *const c_int,
    cap: *const f64,
    sol: *mut f64,
    x: *mut f64,
    cut: *mut c_int,
) -> c_int {
    array_entry("glpx_maxflow_arrays", || {
        let run = Run::start(options)?;
        // SAFETY: by the contract.
        let graph = &unsafe { arrays::graph(n, m, tail, head) }?;
        let (n, m) = (graph.vertex_count(), graph.arc_count());
        let (source, sink) = (arrays::node("s", s, n)?, arrays::node("t", t, n)?);
        if source == sink {
            return Err(Fatal::new(format!("s = t = {s}; source and sink must differ")).into());
        }
        // SAFETY: by the contract. The inputs are last used before an output is stored.
        let (capacity, sol, x, cut) = unsafe {
            let capacity = arrays::or_all(f64::INFINITY, "cap", cap, m)?;
            (capacity, Out::new(sol), OutArray::new(x, m), OutArray::new(cut, n))
        };
        let problem = Model { graph, source, sink, capacity: &capacity };
        let best =
            run.solve(Choice::current()?, |options| options.run(|control| problem.solve(control)))?;
        sol.set(best.value);
        x.fill(|arc| best.flows[arc]);
        cut.mark(&best.source_side);
        Ok(())
    })
}
