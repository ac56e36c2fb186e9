//! Maximum matching. Every arc goes from a left vertex to a right vertex.

mod classic;
pub(super) mod neighbours;
mod plan;
mod push_relabel;
#[cfg(test)]
mod tests;

pub(crate) use plan::Method;

use crate::base::control::{Control, Halt};
use crate::base::engine::Size;
use crate::base::graph::Graph;
use crate::base::plan::{Turn, run, run_engine};
use plan::Features;

/// The arcs of a matching of the greatest size.
pub(crate) fn maximum_matching(graph: &Graph, control: &mut Control) -> Result<Vec<u32>, Halt> {
    run_engine::<Method, _>(
        Size::Arcs(graph.arc_count()),
        control,
        |control| classic::solve(graph, control),
        |control| solve_fast(graph, control),
    )
}

/// The same by the fast engine, whatever the size of the graph.
pub(super) fn solve_fast(graph: &Graph, control: &mut Control) -> Result<Vec<u32>, Halt> {
    let features = Features { vertices: graph.vertex_count(), arcs: graph.arc_count() };
    run(&features, plan::plan(&features), control, |method, budget, control| match method {
        Method::PushRelabel => control
            .within_budget(budget, |control| push_relabel::solve(graph, control))
            .map(Turn::within_budget),
    })
}
