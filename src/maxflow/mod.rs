//! Maximum flow. `classic` finds GLPK's flow; `fast` shows how the other files work together.

mod arcs;
mod classic;
mod fast;
mod general;
mod lattice;
mod list;
mod rounds;
mod terminals;
#[cfg(test)]
mod tests;

use crate::control::{Control, Halt, Size};
use crate::graph::Graph;
use crate::integer::{Column, Int};
use fast::Plan;

/// A maximum-flow problem. The source is not the sink, and no capacity is negative.
pub(crate) struct Network<'a> {
    pub graph: &'a Graph,
    pub source: usize,
    pub sink: usize,
    pub capacity: &'a Column,
}

/// A maximum flow and the minimum cut that proves it.
pub(crate) struct Flow {
    pub value: i128,
    /// By arc; 0 on self-loops.
    pub flows: Column,
    /// The vertices that the source reaches in the residual network.
    pub source_side: Vec<bool>,
}

pub(crate) fn solve(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let size = Size::Arcs(network.graph.arc_count());
    control.run_engine(
        size,
        |control| classic(network, control),
        |control| fast::solve(network, Plan::USUAL, control),
    )
}

fn classic(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    if i32::holds(network.capacity.max_magnitude()) {
        classic::solve::<i32>(network, control)
    } else {
        classic::solve::<i128>(network, control)
    }
}
