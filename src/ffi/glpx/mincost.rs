//! Minimum-cost flow, for any finite values.

use super::options::{Run, glpx_options};
use crate::ffi::boundary::solver_entry;
use crate::ffi::marshal::arguments::Out;
use crate::ffi::marshal::field::{ArcFields, Field};
use crate::ffi::marshal::gather::{Arcs, mark_vertices, scatter_vertices, vertex_values};
use crate::ffi::storage::{ArcOrder, GraphHandle};
use crate::ffi::types::glp_graph;
use crate::{Error, MinCostFlow, memory};
use std::ffi::c_int;

/// Solves a min-cost flow problem with any finite values; a capacity of DBL_MAX or infinity
/// is no limit. On 0 it stores what glp_mincost_okalg does, and 0 in the int at `v_cut`. On
/// GLP_ENOPFS it stores only that int: 1 on a set of nodes whose supply cannot get out or
/// whose demand cannot be met. GLP_ENODFS means unbounded.
///
/// # Safety
/// `graph` is a live graph; `sol` is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_mincost(
    graph: *mut glp_graph,
    options: *const glpx_options,
    v_rhs: c_int,
    a_low: c_int,
    a_cap: c_int,
    a_cost: c_int,
    sol: *mut f64,
    a_x: c_int,
    v_pi: c_int,
    v_cut: c_int,
) -> c_int {
    solver_entry("glpx_mincost", || {
        // SAFETY: by the contract.
        let (graph, sol) = unsafe { (GraphHandle::new(graph)?, Out::new(sol)) };
        let run = Run::start(options)?;
        let supply = Field::new(graph, "v_rhs", v_rhs)?;
        let fields = ArcFields::of_mincost(graph, a_low, a_cap, a_cost)?;
        let (flow, potential) = (Field::new(graph, "a_x", a_x)?, Field::new(graph, "v_pi", v_pi)?);
        let cut = Field::new(graph, "v_cut", v_cut)?;
        let (arcs, engine) = Arcs::for_engine(graph, ArcOrder::Lists)?;
        let (mut lower, mut place) = (Vec::new(), 0);
        let (flat, [capacity, cost]) = run.gather(
            arcs,
            #[inline(always)]
            |arc| {
                let values = fields.get(arc);
                if values.lower != 0.0 {
                    if lower.is_empty() {
                        lower = memory::filled(graph.arc_count(), 0.0)?;
                    }
                    lower[place] = values.lower;
                }
                place += 1;
                Ok([values.capacity, values.cost])
            },
        )?;
        let problem = MinCostFlow {
            graph: flat,
            supply: vertex_values(graph, supply, 0.0)?,
            lower,
            capacity,
            cost,
        };
        let best =
            run.solve(engine, |options| problem.solve_with(options)).inspect_err(|error| {
                if let Error::Infeasible(proof) = error {
                    mark_vertices(graph, cut, proof.vertices().iter().copied());
                }
            })?;
        sol.set(best.cost);
        arcs.scatter(flow, |arc| best.flows[arc]);
        scatter_vertices(graph, potential, |vertex| best.potentials[vertex]);
        scatter_vertices(graph, cut, |_| 0);
        Ok(())
    })
}
