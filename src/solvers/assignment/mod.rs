//! Bipartite matching and assignment.
//!
//! Every arc goes from a left vertex to a right vertex; the sides may be numbered in any way.

mod auction;
mod bidding;
mod classic;
mod costs;
pub(crate) mod dense;
mod fast;
mod finish;
mod insertion;
mod largest;
mod layout;
mod market;
mod paths;
mod plan;
mod pricing;
mod shortlist;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use plan::Method;

use crate::base::control::{Control, Halt};
use crate::base::engine::Size;
use crate::base::graph::Graph;
use crate::base::integer::Column;
use crate::base::plan::run_engine;
pub(crate) use costs::Costs;
pub(crate) use largest::assign_largest;
pub(crate) use layout::Layout;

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

/// The engines for sparse graphs take their costs as a plain column.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a, Cost = &'a Column> {
    pub graph: &'a Graph,
    pub is_left: &'a [bool],
    pub cost: Cost,
    pub cover: Cover,
    pub wants_duals: bool,
}

impl<'a, Cost> Problem<'a, Cost> {
    fn with_cost<Other>(&self, cost: Other) -> Problem<'a, Other> {
        let Problem { graph, is_left, cover, wants_duals, .. } = *self;
        Problem { graph, is_left, cost, cover, wants_duals }
    }

    /// The numbers of left and of right vertices.
    fn side_counts(&self) -> (usize, usize) {
        let left = self.is_left.iter().filter(|&&is_left| is_left).count();
        (left, self.is_left.len() - left)
    }

    /// Whether a matching of `size` pairs covers what it must.
    fn is_covered_by(&self, size: usize) -> bool {
        let (left, right) = self.side_counts();
        (!self.cover.includes(true) || left == size)
            && (!self.cover.includes(false) || right == size)
    }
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

impl Assigned {
    const INFEASIBLE: Assigned = Assigned { feasible: false, arcs: Vec::new(), duals: None };
}

/// Finds a cheapest matching among those that cover the given sides.
pub(crate) fn assign(problem: &Problem<Costs>, control: &mut Control) -> Result<Assigned, Halt> {
    run_engine::<Method, _>(
        Size::Arcs(problem.graph.arc_count()),
        control,
        |control| classic::solve(&problem.with_cost(&*problem.cost.column(control)?), control),
        |control| fast::solve(problem, control),
    )
}
