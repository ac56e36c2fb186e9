//! The kind of graph that both exercises work on, and what they expect of its solvers.

use crate::ffi::glp::{assignment, clique, maxflow, mincost};
use crate::ffi::glpx::{self, options};
use crate::ffi::host::Caller;
use crate::ffi::storage::GraphHandle;
use crate::ffi::types::{GLP_ASN_MIN, GLP_ASN_MMP, GLP_EFAIL, glp_graph};
use std::ffi::c_int;
use std::ptr::null;

/// The offsets of the fields: a vertex has a value and a side, an arc three values.
pub(super) const VALUE: c_int = 0;
pub(super) const SIDE: c_int = 8;
pub(super) const LOW: c_int = 0;
pub(super) const CAP: c_int = 8;
pub(super) const COST: c_int = 16;

pub(super) fn new_graph() -> GraphHandle {
    GraphHandle::create(12, 24, Caller::Stranger).expect("memory for a graph")
}

/// Every solver gives the same code and optimum in both engines.
pub(super) fn solve_in_both_engines(graph: GraphHandle) {
    type Solver = fn(*mut glp_graph, c_int, *mut f64) -> c_int;
    // SAFETY: the graph is live and has these fields, and `sol` is valid to write.
    let solvers: [Solver; 9] = unsafe {
        [
            |graph, _, sol| mincost::glp_mincost_okalg(graph, VALUE, LOW, CAP, COST, sol, -1, -1),
            |graph, last, sol| maxflow::glp_maxflow_ffalg(graph, 1, last, CAP, sol, -1, -1),
            |graph, _, sol| assignment::glp_asnprob_okalg(GLP_ASN_MMP, graph, -1, COST, sol, -1),
            |graph, _, _| assignment::glp_asnprob_hall(graph, -1, -1) - 1000,
            |graph, _, sol| clique::glp_wclique_exact(graph, VALUE, sol, -1),
            |graph, _, sol| {
                glpx::mincost::glpx_mincost(graph, null(), VALUE, LOW, CAP, COST, sol, -1, -1, -1)
            },
            |graph, last, sol| {
                glpx::maxflow::glpx_maxflow(graph, null(), 1, last, CAP, sol, -1, -1)
            },
            |graph, _, sol| {
                glpx::assignment::glpx_asnprob(graph, null(), GLP_ASN_MIN, -1, COST, sol, -1, -1)
            },
            |graph, _, sol| glpx::clique::glpx_wclique(graph, null(), VALUE, sol, -1),
        ]
    };
    if !(2..40).contains(&graph.vertex_count()) || graph.arc_count() > 200 {
        return;
    }
    for (number, solve) in solvers.into_iter().enumerate() {
        // Under `auto` a graph this small gets the classic engine, but within a budget.
        let [classic, fast] =
            [options::GLPX_ENGINE_AUTO, options::GLPX_ENGINE_FAST].map(|engine| {
                options::glpx_set_engine(engine);
                let mut sol = 0.0;
                let code = solve(graph.as_ptr(), graph.vertex_count() as c_int, &mut sol);
                assert_ne!(code, GLP_EFAIL);
                (code, if code == 0 { sol } else { 0.0 })
            });
        let may_round = number >= 5 && !has_only_short_values(graph);
        assert!(classic == fast || may_round, "solver {number}: {classic:?} and {fast:?}");
    }
}

fn has_only_short_values(graph: GraphHandle) -> bool {
    let is_short = |value: f64| {
        value.is_infinite() || (value.abs() < 1e10 && (value * 100.0).round() / 100.0 == value)
    };
    let (vertices, arcs) = contents(graph);
    vertices.iter().map(|vertex| vertex.0).chain(arcs.iter().flat_map(|arc| arc.2)).all(is_short)
}

pub(super) type Contents = (Vec<(f64, c_int)>, Vec<(usize, usize, [f64; 3])>);

/// The values of the vertices, and the arcs in list order.
pub(super) fn contents(graph: GraphHandle) -> Contents {
    use crate::ffi::marshal::field::{ArcFields, Field};
    let value = Field::new(graph, "value", VALUE).ok().expect("a field");
    let side = Field::new(graph, "side", SIDE).ok().expect("a field");
    let fields = ArcFields::of_mincost(graph, LOW, CAP, COST).ok().expect("fields");
    (
        graph
            .vertices()
            .map(|vertex| (value.get_or(vertex, 0.0), side.get_or(vertex, 0)))
            .collect(),
        fields
            .listed(graph)
            .map(|(tail, head, values)| (tail, head, [values.lower, values.capacity, values.cost]))
            .collect(),
    )
}
