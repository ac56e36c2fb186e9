//! Bipartite matching and assignment.
//!
//! Every arc goes from a left vertex to a right vertex; the sides may be numbered in any way.

mod auction;
mod bidding;
mod hall;
mod kilter;
mod market;
mod neighbours;
mod paths;
mod push_relabel;
mod shortlist;
#[cfg(test)]
mod tests;

use crate::control::{Control, Halt, Size};
use crate::graph::Graph;
use crate::integer::{Column, Int};
use market::Failure;

/// The arcs of a matching of the greatest size.
pub(crate) fn maximum_matching(graph: &Graph, control: &mut Control) -> Result<Vec<u32>, Halt> {
    control.run_engine(
        Size::Arcs(graph.arc_count()),
        |control| hall::solve(graph, control),
        |control| push_relabel::solve(graph, control),
    )
}

/// The sides whose vertices, isolated ones too, must all be matched.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Cover {
    Both,
    Left,
    Right,
    Neither,
}

impl Cover {
    fn includes(self, is_left: bool) -> bool {
        self == Cover::Both || self == if is_left { Cover::Left } else { Cover::Right }
    }
}

pub(crate) struct Problem<'a> {
    pub graph: &'a Graph,
    pub is_left: &'a [bool],
    pub cost: &'a Column,
    pub cover: Cover,
    pub wants_duals: bool,
}

#[derive(Debug)]
pub(crate) struct Assigned {
    pub feasible: bool,
    /// The chosen arcs. If the problem is infeasible, those that the method had reached.
    pub arcs: Vec<u32>,
    /// If wanted and feasible, a value `y` for each vertex: `y[tail] + y[head] <= cost`, with
    /// equality on chosen arcs. On a side that need not be covered `y <= 0`, and 0 if unmatched.
    pub duals: Option<Column>,
}

/// Finds a cheapest matching among those that cover the given sides.
pub(crate) fn assign(problem: &Problem, control: &mut Control) -> Result<Assigned, Halt> {
    control.run_engine(
        Size::Arcs(problem.graph.arc_count()),
        |control| kilter::solve(problem, control),
        |control| assign_by_auction(problem, control),
    )
}

/// Runs the auction on 64-bit prices if they turn out to suffice, else on 128-bit ones.
fn assign_by_auction(problem: &Problem, control: &mut Control) -> Result<Assigned, Halt> {
    let max_cost = problem.cost.max_magnitude();
    let mut outcome = if i32::holds(max_cost) {
        auction::solve::<i32, i64>(problem, max_cost, control)
    } else if i64::holds(max_cost) {
        auction::solve::<i64, i64>(problem, max_cost, control)
    } else {
        Err(Failure::Overflow)
    };
    if matches!(outcome, Err(Failure::Overflow)) {
        outcome = auction::solve::<i128, i128>(problem, max_cost, control);
    }
    match outcome {
        Ok(assigned) => Ok(assigned),
        Err(Failure::Halted(halt)) => Err(halt),
        // Bids for too few lots drive prices beyond any bound. No feasible problem is known to
        // do so, but one would be safe with the classic engine, whose bound is proven.
        Err(Failure::Overflow) if is_feasible(problem, control)? => kilter::solve(problem, control),
        Err(_) => Ok(Assigned { feasible: false, arcs: Vec::new(), duals: None }),
    }
}

fn is_feasible(problem: &Problem, control: &mut Control) -> Result<bool, Halt> {
    let size = push_relabel::solve(problem.graph, control)?.len();
    let count = |side| problem.is_left.iter().filter(|&&is_left| is_left == side).count();
    Ok([true, false].into_iter().all(|side| !problem.cover.includes(side) || count(side) == size))
}
