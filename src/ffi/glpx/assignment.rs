//! Assignment, for any finite values.

use super::options::{Run, glpx_options};
use crate::api::Assignment;
use crate::base::memory;
use crate::ffi::boundary::{array_entry, solver_entry};
use crate::ffi::env::choices::Choice;
use crate::ffi::marshal::arguments::{Out, check_bipartite, goal, is_left};
use crate::ffi::marshal::arrays::{self, OutArray};
use crate::ffi::marshal::field::{ArcField, ArcFields, Field};
use crate::ffi::marshal::gather::{Arcs, Marks, scatter_vertices};
use crate::ffi::storage::GraphHandle;
use crate::ffi::types::{GLP_EDATA, glp_graph};
use std::ffi::c_int;

/// Solves an assignment problem with any costs; an infinite one forbids the pair. In the forms
/// GLP_ASN_MIN and GLP_ASN_MAX the smaller side is matched in full or, with glpx_set_partial, as
/// far as it can be. On 0 it stores what glp_asnprob_okalg does, and at `v_pi` dual values that
/// sum to the optimum (in a partial solution: over the matched vertices).
///
/// # Safety
/// `graph` is a live graph; `sol` is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_asnprob(
    graph: *mut glp_graph,
    options: *const glpx_options,
    form: c_int,
    v_set: c_int,
    a_cost: c_int,
    sol: *mut f64,
    a_x: c_int,
    v_pi: c_int,
) -> c_int {
    solver_entry("glpx_asnprob", || {
        // SAFETY: by the contract.
        let (graph, sol) = unsafe { (GraphHandle::new(graph)?, Out::new(sol)) };
        let run = Run::start(options)?;
        let (goal, set) = (goal(form)?, Field::new(graph, "v_set", v_set)?);
        let fields = ArcFields::of_assignment(graph, a_cost)?;
        let (chosen, dual) =
            (ArcField::<c_int>::new(graph, "a_x", a_x)?, Field::new(graph, "v_pi", v_pi)?);
        let choice = Choice::current()?;
        let arcs = Arcs::for_engine(graph, choice.engine);
        check_bipartite(graph, set, |_| GLP_EDATA)?;
        let mut marks = Marks::new(graph, chosen)?;
        let (flat, [cost]) = run.gather(arcs, |arc| {
            marks.note(arc);
            Ok([fields.get(arc).cost])
        })?;
        let is_left = memory::collect(graph.vertices().map(|vertex| is_left(set, vertex)))?;
        let problem = Assignment { graph: flat, is_left, cost };
        let best =
            run.solve(choice, |options| problem.solve_for(goal, dual.is_present(), options))?;
        marks.store(arcs, best.arcs.into_iter())?;
        sol.set(best.cost);
        scatter_vertices(graph, dual, |vertex| best.duals[vertex]);
        Ok(())
    })
}

/// Solves as glpx_asnprob does, on a matrix of costs stored row after row. `partner` gets each
/// row's column, from 0, or -1; `pi` gets the rows' dual values, then the columns'. Any output may
/// be NULL. A bad argument is GLP_EDATA, and lack of memory GLP_EFAIL: nothing is fatal.
///
/// # Safety
/// Each array is NULL or has its length.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_asnprob_matrix(
    options: *const glpx_options,
    form: c_int,
    rows: c_int,
    cols: c_int,
    cost: *const f64,
    sol: *mut f64,
    partner: *mut c_int,
    pi: *mut f64,
) -> c_int {
    array_entry("glpx_asnprob_matrix", || {
        let (run, goal) = (Run::start(options)?, goal(form)?);
        // SAFETY: by the contract.
        let cost = unsafe { arrays::matrix(rows, cols, cost) }?;
        let (rows, vertices) = (cost.rows(), cost.rows() + cost.columns());
        let best =
            run.solve(Choice::current()?, |options| cost.assign_for(goal, !pi.is_null(), options))?;
        // SAFETY: by the contract. The costs are not used again.
        let (sol, partner, pi) =
            unsafe { (Out::new(sol), OutArray::new(partner, rows), OutArray::new(pi, vertices)) };
        sol.set(best.cost);
        partner.fill(|row| best.partners[row].map_or(-1, |column| column as c_int));
        pi.fill(|vertex| best.duals[vertex]);
        Ok(())
    })
}
