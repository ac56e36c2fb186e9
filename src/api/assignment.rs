//! Assignment, from a list of the allowed pairs or from a matrix.

use super::options::Options;
use crate::base::graph::Graph;
use crate::base::matrix::Matrix;
use crate::base::memory;
use crate::exact::assignment::{Model, check_numbers};
use crate::results::error::Error;
use crate::results::solutions::{AssignmentSolution, MatrixAssignment};
use crate::solvers::assignment::{Allowed, Cover, Layout};
use crate::solvers::matching;
use std::cmp::Ordering;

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

impl Assignment {
    /// A problem without arcs. The left vertices come first, so the right ones are numbered
    /// from `left_count`. Panics as [`Graph::new`] does.
    pub fn new(left_count: usize, right_count: usize) -> Self {
        let graph = Graph::new(left_count.saturating_add(right_count));
        let is_left = (0..graph.vertex_count()).map(|vertex| vertex < left_count).collect();
        Assignment { graph, is_left, cost: Vec::new() }
    }

    /// Adds a vertex to the left or the right side, and returns its number. That is the next
    /// number whatever the side, so no other vertex changes its own, and left vertices may come
    /// after right ones. Panics if there are 100,000,000 vertices already.
    ///
    /// ```
    /// use glpk_graph::{Assignment, Goal};
    ///
    /// let mut problem = Assignment::new(0, 0);
    /// let job = problem.add_vertex(false);
    /// let [ann, bob] = [problem.add_vertex(true), problem.add_vertex(true)];
    /// let arcs = [problem.add_arc(ann, job, 2.0), problem.add_arc(bob, job, 3.0)];
    /// assert_eq!(problem.solve(Goal::Minimize)?.arcs, [arcs[0]]);
    ///
    /// problem.set_cost(arcs[0], 2.0 * problem.cost(arcs[0]));
    /// assert_eq!(problem.solve(Goal::Minimize)?.arcs, [arcs[1]]);
    /// # Ok::<(), glpk_graph::Error>(())
    /// ```
    pub fn add_vertex(&mut self, is_left: bool) -> usize {
        let vertex = self.graph.add_vertex();
        self.is_left.push(is_left);
        vertex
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

    /// The cost of an arc, as it was set or read. Panics if there is no such arc.
    pub fn cost(&self, arc: usize) -> f64 {
        self.cost[arc]
    }

    /// Changes the cost of an arc. An infinite cost forbids its pair, and a finite one allows it
    /// again. Panics if there is no such arc.
    pub fn set_cost(&mut self, arc: usize, cost: f64) {
        self.cost[arc] = cost;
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
        check_numbers(Layout::Arcs(&self.graph), &self.cost)?;
        let allowed = Allowed::by_cost(&self.graph, &self.cost)?;
        let arcs =
            Options::new().run(|control| matching::maximum_matching(&allowed.graph, control))?;
        let mut arcs = memory::collect(arcs.iter().map(|&arc| allowed.place_of(arc as usize)))?;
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
        solve(Layout::Arcs(&self.graph), &self.is_left, &self.cost, goal, wants_duals, options)
    }
}

impl Matrix<'_> {
    /// Pairs rows with columns, each at most once. An infinite cost forbids its pair.
    ///
    /// ```
    /// use glpk_graph::{Goal, Matrix};
    ///
    /// let cost = [1.5, 2.0, 9.0, 1.0, 7.0, f64::INFINITY];
    /// let best = Matrix::new(2, 3, &cost).assign(Goal::Minimize)?;
    /// assert_eq!((best.cost, best.partners), (3.0, vec![Some(1), Some(0)]));
    /// # Ok::<(), glpk_graph::Error>(())
    /// ```
    pub fn assign(self, goal: Goal) -> Result<MatrixAssignment, Error> {
        self.assign_with(goal, Options::new())
    }

    /// The same with options, as [`Assignment::solve_with`] takes them.
    pub fn assign_with(self, goal: Goal, options: Options<'_>) -> Result<MatrixAssignment, Error> {
        self.assign_for(goal, true, options)
    }

    /// Unless wanted, the duals may be left empty.
    pub(crate) fn assign_for(
        self,
        goal: Goal,
        wants_duals: bool,
        options: Options<'_>,
    ) -> Result<MatrixAssignment, Error> {
        let Matrix { rows, columns, values: cost } = self;
        let is_left = &memory::collect((0..rows + columns).map(|vertex| vertex < rows))?;
        let best =
            solve(Layout::Matrix { rows, columns }, is_left, cost, goal, wants_duals, options)?;
        let mut partners = memory::filled(rows, None)?;
        best.arcs.iter().for_each(|cell| partners[cell / columns] = Some(cell % columns));
        Ok(MatrixAssignment {
            cost: best.cost,
            exact_cost: best.exact_cost,
            partners,
            duals: best.duals,
        })
    }
}

fn solve(
    layout: Layout<'_>,
    is_left: &[bool],
    cost: &[f64],
    goal: Goal,
    wants_duals: bool,
    options: Options<'_>,
) -> Result<AssignmentSolution, Error> {
    let left_count = is_left.iter().filter(|&&is_left| is_left).count();
    let cover = match (2 * left_count).cmp(&is_left.len()) {
        _ if goal == Goal::MaximizeAnySize => Cover::Neither,
        Ordering::Less => Cover::Left,
        Ordering::Equal => Cover::Both,
        Ordering::Greater => Cover::Right,
    };
    let sign = if goal == Goal::Minimize { 1.0 } else { -1.0 };
    let partial = options.settings.partial && cover != Cover::Neither;
    let model = Model { layout, is_left, cost, sign, cover, partial, wants_duals };
    options.run(|control| model.solve(control))
}
