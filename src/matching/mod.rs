//! Bipartite matching and assignment.
//!
//! Every arc goes from a left vertex to a right vertex; the sides may be numbered in any way.

mod hall;
mod kilter;
#[cfg(test)]
mod tests;

use crate::control::{Control, Halt};
use crate::graph::Graph;
use crate::integer::Column;

/// The arcs of a matching of the greatest size.
pub(crate) fn maximum_matching(graph: &Graph, control: &mut Control) -> Result<Vec<u32>, Halt> {
    hall::solve(graph, control)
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
    kilter::solve(problem, control)
}
