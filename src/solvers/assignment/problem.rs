//! The problem that the solver takes, and its answer.

use super::costs::Costs;
use super::layout::{Layout, side_counts};
use crate::base::graph::Graph;
use crate::base::integer::Column;

/// The sides whose vertices, isolated ones too, must all be matched.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Cover {
    Both,
    Left,
    Right,
    Neither,
}

impl Cover {
    pub(super) fn includes(self, is_left: bool) -> bool {
        self == Cover::Both || self == if is_left { Cover::Left } else { Cover::Right }
    }

    /// Whether a matching of `size` pairs covers what it must, given the sizes of the sides.
    pub(super) fn is_met_by(self, size: usize, (left, right): (usize, usize)) -> bool {
        (!self.includes(true) || left == size) && (!self.includes(false) || right == size)
    }
}

/// Find a cheapest matching among those that cover the given sides.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub layout: Layout<'a>,
    pub is_left: &'a [bool],
    pub cost: Costs<'a>,
    pub cover: Cover,
    /// If no matching covers the sides, find the cheapest of the largest matchings instead.
    pub partial: bool,
    pub wants_duals: bool,
}

/// A problem given as arcs, which is not partial and has no forbidden pairs.
#[derive(Clone, Copy)]
pub(super) struct ArcProblem<'a, Cost = &'a Column> {
    pub graph: &'a Graph,
    pub is_left: &'a [bool],
    pub cost: Cost,
    pub cover: Cover,
    pub wants_duals: bool,
}

impl<'a, Cost> ArcProblem<'a, Cost> {
    pub fn with_cost<Other>(&self, cost: Other) -> ArcProblem<'a, Other> {
        let ArcProblem { graph, is_left, cover, wants_duals, .. } = *self;
        ArcProblem { graph, is_left, cost, cover, wants_duals }
    }

    pub fn is_covered_by(&self, size: usize) -> bool {
        self.cover.is_met_by(size, side_counts(self.is_left))
    }
}

impl<'a> From<ArcProblem<'a, Costs<'a>>> for Problem<'a> {
    fn from(problem: ArcProblem<'a, Costs<'a>>) -> Self {
        let ArcProblem { graph, is_left, cost, cover, wants_duals } = problem;
        Problem { layout: Layout::Arcs(graph), is_left, cost, cover, partial: false, wants_duals }
    }
}

#[derive(Debug)]
pub(crate) struct Assigned {
    pub feasible: bool,
    /// The places of the chosen pairs among the costs. If the problem is infeasible, these are the
    /// pairs that the classic engine had reached, which GLPK reports too.
    pub arcs: Vec<usize>,
    /// If wanted and feasible, a value `y` for each vertex such that no pair has a negative
    /// reduced cost, `cost - y[tail] - y[head]`, and the chosen pairs have 0. On a side that need
    /// not be covered `y <= 0`, and `y = 0` at an unmatched vertex. In a partial solution that
    /// bound need not be 0: the unmatched vertices of a side share its highest value.
    pub duals: Option<Column>,
    /// If the problem is infeasible, the graph of its allowed pairs, in which to look for a Hall
    /// violator. It is `None` if that is the problem's own graph.
    pub allowed: Option<Graph>,
}

impl Assigned {
    pub(super) const INFEASIBLE: Assigned =
        Assigned { feasible: false, arcs: Vec::new(), duals: None, allowed: None };

    pub(super) fn optimal(arcs: Vec<usize>, duals: Option<Column>) -> Self {
        Assigned { feasible: true, arcs, duals, allowed: None }
    }
}
