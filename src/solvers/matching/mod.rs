//! Maximum matching. Every arc goes from a left vertex to a right vertex.

mod classic;
pub(super) mod neighbours;
mod plan;
pub(super) mod push_relabel;

pub(crate) use plan::Method;

use crate::base::control::{Control, Halt};
use crate::base::engine::Size;
use crate::base::graph::Graph;
use crate::base::plan::run_engine;

/// The arcs of a matching of the greatest size.
pub(crate) fn maximum_matching(graph: &Graph, control: &mut Control) -> Result<Vec<u32>, Halt> {
    run_engine::<Method, _>(
        Size::Arcs(graph.arc_count()),
        control,
        |control| classic::solve(graph, control),
        |control| push_relabel::solve(graph, control),
    )
}
