//! Minimum-cost flow, for any finite values.

use super::options::{Run, glpx_options};
use crate::api::MinCostFlow;
use crate::base::memory;
use crate::exact::mincost::Model;
use crate::ffi::boundary::{array_entry, solver_entry};
use crate::ffi::env::choices::Choice;
use crate::ffi::marshal::arguments::Out;
use crate::ffi::marshal::arrays::{self, OutArray};
use crate::ffi::marshal::field::{ArcFields, Field};
use crate::ffi::marshal::gather::{Arcs, mark_vertices, scatter_vertices, vertex_values};
use crate::ffi::storage::GraphHandle;
use crate::ffi::types::glp_graph;
use crate::results::error::Error;
use std::borrow::Cow;
use std::ffi::c_int;

/// Solves a min-cost flow problem with any finite values. A capacity of DBL_MAX or infinity is
/// no limit, nor is a lower bound of minus that; an infinite cost forbids the arc. On 0 it stores
/// what glp_mincost_okalg does, and 0 in the int at `v_cut`. On GLP_ENOPFS it stores only that
/// int: 1 on a set of nodes whose supply cannot get out or whose demand cannot be met.
/// GLP_ENODFS means unbounded.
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
        let choice = Choice::current()?;
        let arcs = Arcs::for_engine(graph, choice.engine);
        let (mut lower, mut place) = (Vec::new(), 0);
        let old_flow = if run.is_warm() { flow } else { Field::ABSENT };
        let mut flows =
            memory::with_capacity(graph.arc_count() * usize::from(old_flow.is_present()))?;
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
                flows.extend(old_flow.get(arc));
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
        let old_potential = if run.is_warm() { potential } else { Field::ABSENT };
        let potentials = vertex_values(graph, old_potential, 0.0)?;
        let best = run
            .solve(choice, |options| problem.solve_from(&flows, &potentials, options))
            .inspect_err(|error| {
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

/// As glpx_mincost, for `n` nodes numbered from 0 and `m` arcs. `supply`, `pi` and `cut` have `n`
/// values, the other arrays `m`. Any output may be NULL, and so may `supply` (all 0), `low`
/// (all 0) and `cap` (no limit). Nothing is a fatal error: a bad size or index is GLP_EDATA, and
/// want of memory GLP_EFAIL.
///
/// # Safety
/// Each array is NULL or has its length.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_mincost_arrays(
    options: *const glpx_options,
    n: c_int,
    supply: *const f64,
    m: c_int,
    tail: *const c_int,
    head: *const c_int,
    low: *const f64,
    cap: *const f64,
    cost: *const f64,
    sol: *mut f64,
    x: *mut f64,
    pi: *mut f64,
    cut: *mut c_int,
) -> c_int {
    array_entry("glpx_mincost_arrays", || {
        let run = Run::start(options)?;
        // SAFETY: by the contract.
        let graph = unsafe { arrays::graph(n, m, tail, head) }?;
        let (n, m) = (graph.vertex_count(), graph.arc_count());
        let warm = |len: usize| if run.is_warm() { len } else { 0 };
        // SAFETY: by the contract. The inputs are last used before an output is stored.
        let (model, flows, potentials, (sol, x, pi, cut)) = unsafe {
            let model = Model {
                graph: Cow::Owned(graph),
                supply: arrays::or_all(0.0, "supply", supply, n)?,
                lower: arrays::optional("low", low, m)?.unwrap_or_default().into(),
                capacity: arrays::or_all(f64::INFINITY, "cap", cap, m)?,
                cost: arrays::required("cost", cost, m)?.into(),
            };
            (
                model,
                arrays::optional("x", x, warm(m))?.unwrap_or_default(),
                arrays::optional("pi", pi, warm(n))?.unwrap_or_default(),
                (Out::new(sol), OutArray::new(x, m), OutArray::new(pi, n), OutArray::new(cut, n)),
            )
        };
        let best = run
            .solve(Choice::current()?, |options| {
                let partial = options.settings.partial;
                options.run(|control| model.solve(flows, potentials, partial, control))
            })
            .inspect_err(|error| {
                if let Error::Infeasible(proof) = error {
                    cut.mark(proof.vertices());
                }
            })?;
        sol.set(best.cost);
        x.fill(|arc| best.flows[arc]);
        pi.fill(|vertex| best.potentials[vertex]);
        cut.mark(&[]);
        Ok(())
    })
}
