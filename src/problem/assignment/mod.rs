//! Assignment with real costs, forbidden pairs and unequal sides.

mod ceiling;
mod matrix;
mod solve;

use crate::matching::{self, Layout};
use crate::{Error, Graph, Options, memory};
pub use matrix::MatrixAssignment;
use solve::{Allowed, Pairing};

/// Which matching is best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The cheapest that matches all of the smaller side.
    Minimize,
    /// The dearest that matches all of the smaller side.
    Maximize,
    /// The dearest of any size.
    MaximizeAnySize,
}

/// Pair left vertices with right vertices, each at most once.
///
/// ```
/// use glpk_graph::{Assignment, Goal};
///
/// // Workers 0 and 1, jobs 2 to 4.
/// let mut problem = Assignment::new(2, 3);
/// problem.add_arc(0, 2, 1.5);
/// problem.add_arc(0, 3, 2.0);
/// problem.add_arc(1, 2, 1.0);
/// problem.add_arc(1, 4, f64::INFINITY);
///
/// let best = problem.solve(Goal::Minimize)?;
/// assert_eq!(best.cost, 3.0);
/// assert_eq!(best.arcs, [1, 2]);
/// # Ok::<(), glpk_graph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub(crate) graph: Graph,
    pub(crate) is_left: Vec<bool>,
    pub(crate) cost: Vec<f64>,
}

/// A best matching, with the duals that prove it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AssignmentSolution {
    /// The total cost.
    pub cost: f64,
    /// The same without rounding, if the chosen costs are whole numbers of up to 64 bits.
    pub exact_cost: Option<i128>,
    /// The chosen arcs, in increasing order.
    pub arcs: Vec<usize>,
    /// One for each vertex; they sum to `cost`. The duals of an arc's ends sum to its cost
    /// if it is chosen, and else to no more (when maximising, no less).
    ///
    /// If [`Options::partial`] left vertices of both sides unmatched, only the duals of the matched
    /// ones sum to `cost`. The unmatched vertices of a side then share one value, and no dual of
    /// that side is higher (when maximising, lower).
    pub duals: Vec<f64>,
}

impl Assignment {
    /// A problem without arcs. The left vertices come first, so the right ones are numbered
    /// from `left_count`. Panics as [`Graph::new`] does.
    pub fn new(left_count: usize, right_count: usize) -> Self {
        let graph = Graph::new(left_count.saturating_add(right_count));
        let is_left = (0..graph.vertex_count()).map(|vertex| vertex < left_count).collect();
        Assignment { graph, is_left, cost: Vec::new() }
    }

    /// Allows a pair and returns its arc's number. An infinite cost forbids it all the same.
    /// Panics if an end is not on its side, and as [`Graph::add_arc`] does.
    pub fn add_arc(&mut self, left: usize, right: usize, cost: f64) -> usize {
        let sides = (self.is_left.get(left), self.is_left.get(right));
        assert!(
            sides == (Some(&true), Some(&false)),
            "arc {left}->{right} does not lead from left to right"
        );
        let arc = self.graph.add_arc(left, right);
        self.cost.push(cost);
        arc
    }

    /// The vertices and arcs.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Whether a vertex is on the left side. Panics if there is no such vertex.
    pub fn is_left(&self, vertex: usize) -> bool {
        self.is_left[vertex]
    }

    /// The arcs of a matching with the most pairs, whatever they cost, in increasing order.
    pub fn maximum_matching(&self) -> Result<Vec<usize>, Error> {
        self.pairing().check_numbers()?;
        let Allowed { graph, kept } = self.pairing().allowed()?;
        let arcs = Options::new().run(|control, _| matching::maximum_matching(&graph, control))?;
        let original = |&arc: &u32| kept.as_ref().map_or(arc as usize, |kept| kept[arc as usize]);
        let mut arcs = memory::collect(arcs.iter().map(original))?;
        arcs.sort_unstable();
        Ok(arcs)
    }

    /// Solves with the default options.
    pub fn solve(&self, goal: Goal) -> Result<AssignmentSolution, Error> {
        self.solve_with(goal, Options::new())
    }

    /// Solves with a chosen engine, time limit or progress callback. With [`Options::partial`],
    /// a smaller side that cannot all be matched is matched as far as it can be.
    pub fn solve_with(
        &self,
        goal: Goal,
        options: Options<'_>,
    ) -> Result<AssignmentSolution, Error> {
        self.solve_for(goal, true, options)
    }

    /// Exact duals take extra work in some engines; unless wanted they are left empty.
    pub(crate) fn solve_for(
        &self,
        goal: Goal,
        wants_duals: bool,
        options: Options<'_>,
    ) -> Result<AssignmentSolution, Error> {
        self.pairing().solve(goal, wants_duals, options)
    }

    fn pairing(&self) -> Pairing<'_> {
        Pairing { layout: Layout::Arcs(&self.graph), is_left: &self.is_left, cost: &self.cost }
    }
}
