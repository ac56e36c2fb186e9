//! Maximum-weight clique, for any finite values.

use super::options::{Run, glpx_options};
use crate::api::MaxClique;
use crate::ffi::boundary::solver_entry;
use crate::ffi::env::choices::Choice;
use crate::ffi::marshal::arguments::Out;
use crate::ffi::marshal::field::Field;
use crate::ffi::marshal::gather::{Arcs, mark_vertices, vertex_values};
use crate::ffi::storage::GraphHandle;
use crate::ffi::types::glp_graph;
use std::ffi::c_int;

/// Finds a heaviest clique with any finite weights. It stores what glp_wclique_exact does; on
/// GLP_ETMLIM and GLP_ESTOP, for the best clique so far.
///
/// # Safety
/// `graph` is a live graph; `sol` is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_wclique(
    graph: *mut glp_graph,
    options: *const glpx_options,
    v_wgt: c_int,
    sol: *mut f64,
    v_set: c_int,
) -> c_int {
    solver_entry("glpx_wclique", || {
        // SAFETY: by the contract.
        let (graph, sol) = unsafe { (GraphHandle::new(graph)?, Out::new(sol)) };
        let run = Run::start(options)?;
        let (weight, member) =
            (Field::new(graph, "v_wgt", v_wgt)?, Field::new(graph, "v_set", v_set)?);
        let choice = Choice::current()?;
        let flat = Arcs::in_order(graph, graph.any_order()).graph()?;
        let problem = MaxClique { graph: flat, weights: vertex_values(graph, weight, 1.0)? };
        let best = run.solve(choice, |options| problem.solve_with(options))?;
        sol.set(best.weight);
        mark_vertices(graph, member, best.members.into_iter());
        best.interrupted.map_or(Ok(()), |error| Err(error.into()))
    })
}
