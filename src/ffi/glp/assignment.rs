//! Assignment on integer data, and bipartite matching.

use super::foreign::return_if_foreign;
use crate::api::Goal;
use crate::base::engine::Engine;
use crate::base::graph::Graph;
use crate::base::integer::Column;
use crate::base::memory;
use crate::certificate::hall;
use crate::ffi::boundary::{entry_with_code, solver_entry};
use crate::ffi::env::choices::Choice;
use crate::ffi::failure::Failure;
use crate::ffi::marshal::arguments::{Out, check_bipartite, goal, is_left};
use crate::ffi::marshal::field::{ArcField, ArcFields, Field};
use crate::ffi::marshal::gather::{Arcs, Marks};
use crate::ffi::marshal::ranges::{Least, Range};
use crate::ffi::storage::GraphHandle;
use crate::ffi::types::{GLP_EDATA, GLP_ENOPFS, glp_graph};
use crate::results::error::Error;
use crate::solvers::assignment::{self, Costs, Cover, Layout, Problem};
use crate::solvers::matching;
use std::ffi::c_int;

/// Returns 0 if all arcs lead from set R (0 in the int at `v_set`) to set S (1). Else 1 for
/// an arc into R, 2 for one out of S, 3 for another indicator, or, without `v_set`, 4 for a
/// vertex with arcs both ways.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_check_asnprob(graph: *mut glp_graph, v_set: c_int) -> c_int {
    return_if_foreign!(graph, glp_check_asnprob(graph, v_set));
    entry_with_code("glp_check_asnprob", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        check_bipartite(graph, Field::new(graph, "v_set", v_set)?, |code| code).map(|()| 0)
    })
}

/// Solves an assignment problem with integer costs (default 1) in one of the GLP_ASN forms.
/// Stores the total in `sol`, and 1 or 0 in the int at `a_x`. Returns 0, GLP_ENOPFS or GLP_EDATA.
///
/// # Safety
/// `graph` is a live graph; `sol` is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_asnprob_okalg(
    form: c_int,
    graph: *mut glp_graph,
    v_set: c_int,
    a_cost: c_int,
    sol: *mut f64,
    a_x: c_int,
) -> c_int {
    return_if_foreign!(graph, glp_asnprob_okalg(form, graph, v_set, a_cost, sol, a_x));
    solver_entry("glp_asnprob_okalg", || {
        // SAFETY: by the contract.
        let (graph, sol) = unsafe { (GraphHandle::new(graph)?, Out::new(sol)) };
        let goal = goal(form)?;
        let set = Field::new(graph, "v_set", v_set)?;
        let fields = ArcFields::of_assignment(graph, a_cost)?;
        let chosen = ArcField::<c_int>::new(graph, "a_x", a_x)?;
        let choice = Choice::current()?;
        let arcs = Arcs::for_engine(graph, choice.engine);
        check_bipartite(graph, set, |_| GLP_EDATA)?;

        let sign = if goal == Goal::Minimize { 1 } else { -1 };
        let range = Range::ASSIGNMENT;
        let mut marks = Marks::new(graph, chosen)?;
        let (flat, [cost]) = arcs.gather(|arc| {
            marks.note(arc);
            range.on_arc(arc, "cost", fields.get(arc).cost, Least::Any).map(|cost| [sign * cost])
        })?;
        let is_left = &memory::collect(graph.vertices().map(|vertex| is_left(set, vertex)))?;
        let cover = if goal == Goal::MaximizeAnySize { Cover::Neither } else { Cover::Both };
        let cost = &Column::from(cost);
        let problem = Problem {
            layout: Layout::Arcs(&flat),
            is_left,
            cost: Costs::whole(cost),
            cover,
            partial: false,
            wants_duals: false,
        };
        let assigned = assignment::assign(&problem, &mut choice.control())?;
        let verdict =
            if assigned.feasible { Ok(()) } else { Err(why_no_perfect_matching(&flat, is_left)?) };

        let picked = assigned.arcs.iter().copied();
        marks.store(arcs, picked.clone())?;
        // Negated as a double, as in GLPK, a maximum of zero is -0.
        sol.set(f64::from(sign) * picked.map(|arc| cost.get::<i64>(arc)).sum::<i64>() as f64);
        verdict
    })
}

fn why_no_perfect_matching(graph: &Graph, is_left: &[bool]) -> Result<Failure, Failure> {
    let left = is_left.iter().filter(|&&is_left| is_left).count();
    let right = is_left.len() - left;
    if left != right {
        let reason = format!(
            "the sides have {left} and {right} nodes, so no matching is perfect; glpx_asnprob matches the smaller side"
        );
        return Ok(Failure::Code { code: GLP_ENOPFS, reason });
    }
    let control = &mut Choice::with_engine(Engine::Auto).control();
    let proof = hall::explain(graph, |vertex| is_left[vertex], control)?;
    Ok(Error::Infeasible(proof).into())
}

/// Returns the size of a largest matching and stores 1 or 0 in the int at `a_x`; or returns
/// -1 if glp_check_asnprob fails.
///
/// # Safety
/// `graph` is a live graph.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_asnprob_hall(
    graph: *mut glp_graph,
    v_set: c_int,
    a_x: c_int,
) -> c_int {
    return_if_foreign!(graph, glp_asnprob_hall(graph, v_set, a_x));
    entry_with_code("glp_asnprob_hall", || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let set = Field::new(graph, "v_set", v_set)?;
        let chosen = Field::new(graph, "a_x", a_x)?;
        let choice = Choice::current()?;
        let arcs = Arcs::for_engine(graph, choice.engine);
        check_bipartite(graph, set, |_| -1)?;
        let mut marks = Marks::new(graph, chosen)?;
        let (flat, []) = arcs.gather(|arc| {
            marks.note(arc);
            Ok::<[(); 0], Failure>([])
        })?;
        let matched = matching::maximum_matching(&flat, &mut choice.control())?;
        marks.store(arcs, matched.iter().map(|&arc| arc as usize))?;
        Ok(matched.len() as c_int)
    })
}
