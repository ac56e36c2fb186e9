//! Drives the C interface from arbitrary bytes, for the fuzz targets and for seeded tests.
//! Any broken expectation is a panic.

mod edits;
mod readers;

pub use edits::edits;
pub use readers::readers;

use super::glp::{assignment, clique, maxflow, mincost};
use super::glpx::{self, options};
use super::storage::GraphHandle;
use super::types::{GLP_ASN_MIN, GLP_ASN_MMP, GLP_EFAIL, glp_graph};
use std::ffi::c_int;
use std::ptr::null;

/// The offsets of the fields: a vertex has a value and a side, an arc three values.
const VALUE: c_int = 0;
const SIDE: c_int = 8;
const LOW: c_int = 0;
const CAP: c_int = 8;
const COST: c_int = 16;

fn new_graph() -> GraphHandle {
    GraphHandle::create(12, 24).expect("memory for a graph")
}

/// Every solver gives the same code and optimum in both engines.
fn solve_in_both_engines(graph: GraphHandle) {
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

type Contents = (Vec<(f64, c_int)>, Vec<(usize, usize, [f64; 3])>);

/// The values of the vertices, and the arcs in list order.
fn contents(graph: GraphHandle) -> Contents {
    use super::marshal::field::{ArcFields, Field};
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

#[cfg(test)]
mod tests {
    use crate::testing::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn edited_graphs_match_a_model(bytes in prop::collection::vec(any::<u8>(), 0..600)) {
            super::edits(&bytes);
        }

        #[test]
        fn files_of_likely_words_are_read_or_refused(
            header in "p (min|max|asn|edge) 4 [0-2]\n(n 1( s\nn 4 t| 2\nn 4 -2)?\n)?|4 [0-2]\n",
            lines in prop::collection::vec("([aaen] )?[12] [0-4]( [0-2] [2-9] -?[0-9]| [0-9](\\.5|e30)?| inf)?\n", 0..4),
        ) {
            super::readers((header + &lines.concat()).as_bytes());
        }
    }
}
