//! Minimum-cost flow, on integer data.

use super::foreign::return_if_foreign;
use crate::base::engine::Engine;
use crate::base::graph::Graph;
use crate::base::integer::Column;
use crate::base::memory;
use crate::exact::infeasibility;
use crate::exact::sums::exact_dot_product;
use crate::ffi::boundary::solver_entry;
use crate::ffi::env::choices::{self, Choice};
use crate::ffi::failure::Failure;
use crate::ffi::marshal::arguments::Out;
use crate::ffi::marshal::field::{ArcFields, Field, VertexField};
use crate::ffi::marshal::gather::{Arcs, scatter_vertices};
use crate::ffi::marshal::ranges::{Least, Range};
use crate::ffi::storage::GraphHandle;
use crate::ffi::types::glp_graph;
use crate::solvers::mincost;
use std::ffi::c_int;

/// A min-cost flow problem that was gathered and solved.
struct Solved {
    arcs: Arcs,
    graph: Graph,
    cost: Column,
    flow: mincost::Flow,
    /// Why the flow is not feasible, if it is not.
    verdict: Result<(), Failure>,
}

impl Solved {
    fn new(
        graph: GraphHandle,
        choice: Choice,
        supply: VertexField<f64>,
        fields: ArcFields,
        range: Range,
        total_name: Option<&str>,
    ) -> Result<Self, Failure> {
        let arcs = Arcs::for_engine(graph, choice.engine);
        let supply = range.on_vertices(graph, supply, ("supply", 0.0, Least::Any), total_name)?;
        // The lower bounds get a column only if one is not 0.
        let (mut lowers, mut count) = (Vec::new(), 0);
        let (flat, columns) = arcs.gather(
            #[inline(always)]
            |arc| {
                let values = fields.get(arc);
                let lower = range.on_arc(arc, "lower bound", values.lower, Least::Zero)?;
                let capacity =
                    range.on_arc(arc, "capacity", values.capacity, Least::LowerBound(lower))?;
                count += 1;
                if lower != 0 {
                    if lowers.is_empty() {
                        lowers = memory::filled(graph.arc_count(), 0)?;
                    }
                    lowers[count - 1] = lower;
                }
                Ok::<_, Failure>([capacity, range.on_arc(arc, "cost", values.cost, Least::Any)?])
            },
        )?;
        let (lower, [capacity, cost]) = (Column::from(lowers), columns.map(Column::from));
        let network = mincost::Network {
            graph: &flat,
            supply: &supply.into(),
            lower: &lower,
            capacity: &capacity,
            cost: &cost,
        };
        let flow = mincost::solve(&network, &mut choice.control())?;
        let verdict = match flow.feasible {
            true => Ok(()),
            false => {
                let control = &mut Choice::with_engine(Engine::Auto).control();
                let network = mincost::Network { lower: &network.lower_bounds(0)?, ..network };
                Err(infeasibility::explain(&network, control)?.into())
            }
        };
        Ok(Solved { arcs, graph: flat, cost, flow, verdict })
    }

    /// Summed exactly and rounded once, so that it is the same in every engine.
    fn total_cost(&self) -> f64 {
        exact_dot_product(&self.flow.flows, &self.cost).expect("sums of 32-bit products fit") as f64
    }
}

/// Solves a min-cost flow problem with integer data. Stores the total cost in `sol`, the
/// flows at `a_x` and the potentials at `v_pi`. Returns 0, GLP_ENOPFS or GLP_EDATA.
///
/// # Safety
/// `graph` is a live graph; `sol` is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_mincost_okalg(
    graph: *mut glp_graph,
    v_rhs: c_int,
    a_low: c_int,
    a_cap: c_int,
    a_cost: c_int,
    sol: *mut f64,
    a_x: c_int,
    v_pi: c_int,
) -> c_int {
    return_if_foreign!(
        graph,
        glp_mincost_okalg(graph, v_rhs, a_low, a_cap, a_cost, sol, a_x, v_pi)
    );
    solver_entry("glp_mincost_okalg", || {
        // SAFETY: by the contract.
        let (graph, sol) = unsafe { (GraphHandle::new(graph)?, Out::new(sol)) };
        let supply = Field::new(graph, "v_rhs", v_rhs)?;
        let fields = ArcFields::of_mincost(graph, a_low, a_cap, a_cost)?;
        let (flow, potential) = (Field::new(graph, "a_x", a_x)?, Field::new(graph, "v_pi", v_pi)?);
        let choice = Choice::current()?;
        let solved =
            Solved::new(graph, choice, supply, fields, Range::MINCOST, Some("total supply"))?;
        sol.set(solved.total_cost());
        solved.arcs.scatter(flow, |arc| solved.flow.flows.get_f64(arc));
        // GLPK negates a price to get the potential, so programs print its zeros as -0.
        scatter_vertices(graph, potential, |vertex| {
            -(0.0 - solved.flow.potentials.get_f64(vertex))
        });
        solved.verdict
    })
}

/// Like glp_mincost_okalg, for data up to INT_MAX / 4, but stores reduced costs at `a_rc`,
/// and stores nothing on GLP_ENOPFS. `crash` is ignored. The engine `classic` counts as `auto`.
///
/// # Safety
/// `graph` is a live graph; `sol` is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_mincost_relax4(
    graph: *mut glp_graph,
    v_rhs: c_int,
    a_low: c_int,
    a_cap: c_int,
    a_cost: c_int,
    crash: c_int,
    sol: *mut f64,
    a_x: c_int,
    a_rc: c_int,
) -> c_int {
    return_if_foreign!(
        graph,
        glp_mincost_relax4(graph, v_rhs, a_low, a_cap, a_cost, crash, sol, a_x, a_rc)
    );
    solver_entry("glp_mincost_relax4", || {
        // SAFETY: by the contract.
        let (graph, sol) = unsafe { (GraphHandle::new(graph)?, Out::new(sol)) };
        let supply = Field::new(graph, "v_rhs", v_rhs)?;
        let fields = ArcFields::of_mincost(graph, a_low, a_cap, a_cost)?;
        let (flow, reduced_cost) =
            (Field::new(graph, "a_x", a_x)?, Field::new(graph, "a_rc", a_rc)?);
        // No engine makes RELAX-IV's choice among ties, so a slow one would buy nothing.
        let choice = Choice::with_engine(match choices::engine()? {
            Engine::Classic => Engine::Auto,
            engine => engine,
        });
        let solved = Solved::new(graph, choice, supply, fields, Range::RELAX4, None)?;
        if solved.verdict.is_ok() {
            sol.set(solved.total_cost());
            solved.arcs.scatter(flow, |arc| solved.flow.flows.get_f64(arc));
            let potential = |vertex: u32| solved.flow.potentials.get::<i64>(vertex as usize);
            let drop_along = |arc: usize| {
                potential(solved.graph.tails[arc]) - potential(solved.graph.heads[arc])
            };
            solved.arcs.scatter(reduced_cost, |arc| {
                (solved.cost.get::<i64>(arc) - drop_along(arc)) as f64
            });
        }
        solved.verdict
    })
}
