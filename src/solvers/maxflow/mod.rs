//! Maximum flow. `classic` finds GLPK's flow; `fast` shows how the other files work together.

mod classic;
mod fast;
mod general;
mod lattice;
mod plan;
mod rounds;
pub(crate) mod stream;
mod terminals;
#[cfg(test)]
mod tests;

pub(crate) use plan::Method;

use crate::base::control::{Control, Halt};
use crate::base::engine::Size;
use crate::base::graph::Graph;
use crate::base::integer::{Column, Int};
use crate::base::plan::run_engine;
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

/// What is left of a `Flow` when the flows are stored elsewhere.
pub(crate) struct Cut {
    pub value: i128,
    pub source_side: Vec<bool>,
}

/// Solves by the fast engine a network whose capacities each fit an `i32`.
#[cfg(feature = "ffi")]
pub(crate) fn solve_stream<S, E>(stream: &mut S, control: &mut Control) -> Result<Cut, E>
where
    S: stream::Stream<i32, Error = E> + stream::Stream<i64, Error = E>,
{
    match fast::solve_as::<i32, S>(stream, Plan::USUAL, control)? {
        Some(cut) => Ok(cut),
        None => Ok(fast::solve_as::<i64, S>(stream, Plan::USUAL, control)?.expect("the sums fit")),
    }
}

pub(crate) fn solve(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let size = Size::Arcs(network.graph.arc_count());
    run_engine::<Method, _>(
        size,
        control,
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
