//! Maximum flow.
//!
//! The fast engine finds a minimum cut with a pseudoflow, by incremental breadth-first search on
//! networks like those of computer vision and by Hochbaum's method on all others, and then
//! recovers a true flow from it.

mod classic;
mod forest;
mod incremental;
mod pseudoflow;
mod recovery;
mod residual;
#[cfg(test)]
mod tests;

use crate::control::{Control, Halt, Size};
use crate::graph::Graph;
use crate::integer::{Column, Int};
use residual::Residual;

/// Incremental search may take the steps of this many passes over the network. The pseudoflow
/// method goes on from the flow that it leaves.
const INCREMENTAL_PASSES: u64 = 10;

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
    control.run_engine(size, |control| classic(network, control), |control| fast(network, control))
}

fn classic(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    if i32::holds(network.capacity.max_magnitude()) {
        classic::solve::<i32>(network, control)
    } else {
        classic::solve::<i128>(network, control)
    }
}

fn fast(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    if let Some(residual) = Residual::<i32>::new(network, control)? {
        return solve_residual(network, residual, control);
    }
    if let Some(residual) = Residual::<i64>::new(network, control)? {
        return solve_residual(network, residual, control);
    }
    let residual = Residual::<i128>::new(network, control)?.expect("capacities are in range");
    solve_residual(network, residual, control)
}

fn solve_residual<T: Int>(
    network: &Network,
    mut residual: Residual<T>,
    control: &mut Control,
) -> Result<Flow, Halt> {
    let suits_incremental_search = incremental::suits(&residual);
    residual.send_to_neighbours(control)?;
    let budget = INCREMENTAL_PASSES * residual.size() as u64;
    let search = |control: &mut Control| incremental::run(&mut residual, control);
    if !suits_incremental_search || control.within_budget(budget, search)?.is_none() {
        pseudoflow::run(&mut residual, control)?;
    }
    finish(network, residual, control)
}

/// Makes the answer from a residual network in which no excess can reach a deficit.
fn finish<T: Int>(
    network: &Network,
    mut residual: Residual<T>,
    control: &mut Control,
) -> Result<Flow, Halt> {
    let mut source_side = residual.reached_by_excess(control)?;
    source_side[network.source] = true;
    recovery::run(&mut residual, control)?;
    let (value, flows) = residual.into_flows(network, control)?;
    Ok(Flow { value, flows: flows.into(), source_side })
}
