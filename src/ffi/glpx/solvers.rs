//! The solvers for any finite values.

use super::options::{Run, glpx_options};
use crate::ffi::arguments::{Out, check_bipartite, distinct_terminals, goal, is_left};
use crate::ffi::boundary::solver_entry;
use crate::ffi::env::choices;
use crate::ffi::field::{ArcField, ArcFields, Field};
use crate::ffi::gather::{Arcs, Marks, mark_vertices, scatter_vertices, vertex_values};
use crate::ffi::glp::types::{GLP_EDATA, glp_graph};
use crate::ffi::storage::{ArcOrder, GraphHandle};
use crate::memory;
use crate::{Assignment, Error, MaxClique, MaxFlow, MinCostFlow};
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

/// Solves an assignment problem with any costs; an infinite one forbids the pair. In the forms
/// GLP_ASN_MIN and GLP_ASN_MAX the smaller side is matched in full. On 0 it stores what
/// glp_asnprob_okalg does, and at `v_pi` dual values that sum to the optimum.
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
        let (arcs, engine) = Arcs::for_engine(graph, ArcOrder::Lists)?;
        check_bipartite(graph, set, |_| GLP_EDATA)?;
        let mut marks = Marks::new(graph, chosen)?;
        let (flat, [cost]) = run.gather(arcs, |arc| {
            marks.note(arc);
            Ok([fields.get(arc).cost])
        })?;
        let is_left = memory::collect(graph.vertices().map(|vertex| is_left(set, vertex)))?;
        let problem = Assignment { graph: flat, is_left, cost };
        let best =
            run.solve(engine, |options| problem.solve_for(goal, dual.is_present(), options))?;
        marks.store(arcs, best.arcs.into_iter())?;
        sol.set(best.cost);
        scatter_vertices(graph, dual, |vertex| best.duals[vertex]);
        Ok(())
    })
}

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
        let engine = choices::engine()?;
        let flat = Arcs::in_order(graph, graph.any_order()).graph()?;
        let problem = MaxClique { graph: flat, weights: vertex_values(graph, weight, 1.0)? };
        let best = run.solve(engine, |options| problem.solve_with(options))?;
        sol.set(best.weight);
        mark_vertices(graph, member, best.members.into_iter());
        best.interrupted.map_or(Ok(()), |error| Err(error.into()))
    })
}
