//! Maximum flow. `classic` finds GLPK's flow. `fast` runs the methods that `plan` chooses, on a
//! residual network that is stored as `lists` or as a `lattice`.

mod classic;
mod fast;
mod features;
mod lattice;
mod lists;
mod plan;
mod problem;
mod push_relabel;
mod residual;
pub(crate) mod stream;
mod terminals;
#[cfg(test)]
mod tests;

pub(crate) use plan::Method;
#[cfg(feature = "ffi")]
pub(crate) use problem::Cut;
pub(crate) use problem::{Flow, Network};

use crate::base::control::{Control, Halt};
use crate::base::engine::Size;
use crate::base::integer::Int;
use crate::base::plan::run_engine;

/// Solves by the fast engine a network whose capacities each fit an `i32`.
#[cfg(feature = "ffi")]
pub(crate) fn solve_stream<S, E>(stream: &mut S, control: &mut Control) -> Result<Cut, E>
where
    S: stream::Stream<i32, Error = E> + stream::Stream<i64, Error = E>,
{
    match fast::solve_as::<i32, S>(stream, control)? {
        Some(cut) => Ok(cut),
        // There are fewer than 2^29 arcs, so all capacities together are below 2^60.
        None => Ok(fast::solve_as::<i64, S>(stream, control)?.expect("the sums fit")),
    }
}

pub(crate) fn solve(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let size = Size::Arcs(network.graph.arc_count());
    run_engine::<Method, _>(
        size,
        control,
        |control| classic(network, control),
        |control| fast::solve(network, control),
    )
}

fn classic(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    if i32::holds(network.capacity.max_magnitude()) {
        classic::solve::<i32>(network, control)
    } else {
        classic::solve::<i128>(network, control)
    }
}
