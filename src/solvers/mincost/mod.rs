//! Minimum-cost flow. `classic` picks the optimum that GLPK picks. `fast` measures the `features`
//! of the network's `standard_form`, and runs the methods that `plan` chooses for them.

mod classic;
mod degrees;
mod fast;
mod feasibility;
mod features;
mod few_hubs;
mod label_correcting;
mod local_paths;
mod network;
pub(crate) mod out_of_kilter;
mod outcome;
mod plan;
mod potentials;
mod radix_heap;
mod rounding;
mod sample;
mod scaling;
mod series_parallel;
mod simplex;
mod simplify;
mod standard_form;
mod start;
#[cfg(test)]
mod tests;
pub(crate) mod transport;
pub(crate) mod zero_cycles;

pub(crate) use fast::solve_if_matrix;
pub(crate) use network::{Flow, Network, Start};
pub(crate) use plan::{MOST_EXCEPTIONS, Method};

use crate::base::control::{Control, Halt};
use crate::base::engine::Size;
use crate::base::integer::with_values;
use crate::base::plan::Method as _;
use crate::base::plan::run_engine;

/// Supplies that do not sum to 0 are infeasible.
pub(crate) fn solve(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    solve_from(network, None, control)
}

/// As `solve`. Any start gives an optimum; the classic engine ignores it.
pub(crate) fn solve_from(
    network: &Network,
    start: Option<&Start>,
    control: &mut Control,
) -> Result<Flow, Halt> {
    let size = Size::Arcs(network.graph.arc_count());
    // The out-of-kilter method starts from the zero flow, and never goes below it.
    if Method::starts_classic(size, control)
        && with_values!(network.lower, bounds => bounds.iter().any(|&bound| bound < 0))
    {
        return fast::solve(network, start, control);
    }
    run_engine::<Method, _>(
        size,
        control,
        |control| classic::solve(network, control),
        |control| fast::solve(network, start, control),
    )
}
