//! Minimum-cost flow: `classic` picks the optimum that GLPK picks, and `fast` any.

mod classic;
mod fast;
mod feasibility;
mod few_hubs;
mod horizon;
pub(crate) mod idle_cycles;
mod nearby;
pub(crate) mod out_of_kilter;
mod plain;
mod plan;
pub(crate) mod potentials;
mod radix_heap;
mod rounded;
mod sample;
mod scaling;
mod series_parallel;
mod shape;
pub(crate) mod simplex;
mod start;
#[cfg(test)]
mod tests;
pub(crate) mod transport;

pub(crate) use plan::Method;

use crate::base::control::{Control, Halt};
use crate::base::engine::Size;
use crate::base::graph::Graph;
use crate::base::integer::{Column, with_values};
use crate::base::plan::run_engine;

/// A flow problem. Every arc has `lower <= capacity`.
#[derive(Clone, Copy)]
pub(crate) struct Network<'a> {
    pub graph: &'a Graph,
    pub supply: &'a Column,
    pub lower: &'a Column,
    pub capacity: &'a Column,
    pub cost: &'a Column,
}

/// A cheapest flow, or if there is none, flows and potentials that prove nothing.
///
/// The reduced cost `cost - (potentials[tail] - potentials[head])` is at least 0 on arcs
/// below their capacity, and at most 0 on arcs above their lower bound. The fast engine's
/// potentials lie in `0..=vertices * (max |cost| + 1)`.
pub(crate) struct Flow {
    pub feasible: bool,
    pub flows: Column,
    pub potentials: Column,
}

/// Flows and potentials to start from, in the units and sign of a `Flow`. Flows may lie outside
/// their bounds, and potentials may be anything below 2^120 in magnitude.
pub(crate) struct Start {
    pub flows: Column,
    pub potentials: Column,
}

/// Solves a network made from a part of another; `None` if it has no feasible flow.
type PartSolver = fn(&Network, &mut Control) -> Result<Option<Flow>, Halt>;

/// Supplies that do not sum to 0 are infeasible.
pub(crate) fn solve(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    solve_by_engine(network, None, control)
}

/// As `solve`. Any start gives an optimum; the classic engine ignores it.
pub(crate) fn solve_from(
    network: &Network,
    start: &Start,
    control: &mut Control,
) -> Result<Flow, Halt> {
    solve_by_engine(network, Some(start), control)
}

fn solve_by_engine(
    network: &Network,
    start: Option<&Start>,
    control: &mut Control,
) -> Result<Flow, Halt> {
    // The out-of-kilter method starts from the zero flow, and never goes below it.
    let classic = |control: &mut Control| {
        if with_values!(network.lower, bounds => bounds.iter().any(|&bound| bound < 0)) {
            fast::solve(network, start, control)
        } else {
            classic::solve(network, control)
        }
    };
    let size = Size::Arcs(network.graph.arc_count());
    run_engine::<Method, _>(size, control, classic, |control| fast::solve(network, start, control))
}
