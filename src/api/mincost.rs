//! Minimum-cost flow.

use super::bounds::Bounds;
use super::options::Options;
use crate::base::graph::Graph;
use crate::exact::mincost::Model;
use crate::results::error::Error;
use crate::results::solutions::MinCostSolution;
use std::borrow::Cow;
use std::ops::RangeInclusive;

/// Ship supplies to demands at the least cost.
///
/// ```
/// use glpk_graph::MinCostFlow;
///
/// let mut problem = MinCostFlow::new(3);
/// problem.set_supply(0, 0.1);
/// problem.set_supply(1, 0.2);
/// problem.set_supply(2, -0.3);
/// problem.add_arc(0, 2, 0.0.., 4.0);
/// problem.add_arc(1, 2, 0.0..=1.0, 2.5);
///
/// let best = problem.solve()?;
/// assert_eq!(best.cost, 0.9);
/// assert_eq!(best.flows, [0.1, 0.2]);
/// # Ok::<(), glpk_graph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MinCostFlow {
    pub(crate) graph: Graph,
    pub(crate) supply: Vec<f64>,
    /// May be empty if all are 0, as they mostly are.
    pub(crate) lower: Vec<f64>,
    pub(crate) capacity: Vec<f64>,
    pub(crate) cost: Vec<f64>,
}

impl MinCostFlow {
    /// A network without arcs or supplies. Panics as [`Graph::new`] does.
    pub fn new(vertex_count: usize) -> Self {
        let (graph, supply) = (Graph::new(vertex_count), vec![0.0; vertex_count]);
        MinCostFlow { graph, supply, lower: Vec::new(), capacity: Vec::new(), cost: Vec::new() }
    }

    /// Adds a vertex without a supply, and returns its number. Panics as [`Graph::add_vertex`] does.
    pub fn add_vertex(&mut self) -> usize {
        let vertex = self.graph.add_vertex();
        self.supply.push(0.0);
        vertex
    }

    /// Sets a supply, or a demand if negative. Panics if there is no such vertex.
    pub fn set_supply(&mut self, vertex: usize, supply: f64) {
        self.supply[vertex] = supply;
    }

    /// Adds an arc with a cost per unit, and returns its number. An open end of the [`Bounds`] is
    /// no limit, and so is a capacity of `f64::MAX` or infinity, or a lower bound of minus that.
    /// An infinite cost forbids the arc. Panics as [`Graph::add_arc`] does.
    pub fn add_arc(&mut self, tail: usize, head: usize, bounds: impl Bounds, cost: f64) -> usize {
        let arc = self.graph.add_arc(tail, head);
        self.lower.resize(arc, 0.0);
        let (lower, capacity) = bounds.lower_and_capacity();
        self.lower.push(lower);
        self.capacity.push(capacity);
        self.cost.push(cost);
        arc
    }

    /// Changes the bounds of an arc. Panics if there is no such arc.
    pub fn set_bounds(&mut self, arc: usize, bounds: impl Bounds) {
        self.lower.resize(self.graph.arc_count(), 0.0);
        (self.lower[arc], self.capacity[arc]) = bounds.lower_and_capacity();
    }

    /// Changes the cost of an arc. Panics if there is no such arc.
    pub fn set_cost(&mut self, arc: usize, cost: f64) {
        self.cost[arc] = cost;
    }

    /// The supply of a vertex, negative for a demand. Panics if there is no such vertex.
    pub fn supply(&self, vertex: usize) -> f64 {
        self.supply[vertex]
    }

    /// The lower bound and the capacity of an arc, with infinity for an end that was left open.
    /// Panics if there is no such arc.
    pub fn bounds(&self, arc: usize) -> RangeInclusive<f64> {
        self.lower.get(arc).copied().unwrap_or(0.0)..=self.capacity[arc]
    }

    /// The cost per unit of an arc. Panics if there is no such arc.
    pub fn cost(&self, arc: usize) -> f64 {
        self.cost[arc]
    }

    /// The vertices and arcs.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Solves with the default options.
    pub fn solve(&self) -> Result<MinCostSolution, Error> {
        self.solve_with(Options::new())
    }

    /// Solves with a chosen engine, time limit or progress callback, or partially.
    pub fn solve_with(&self, options: Options<'_>) -> Result<MinCostSolution, Error> {
        self.solve_from(&[], &[], options)
    }

    /// Solves from the flows and potentials of a similar problem, which is quicker the more
    /// alike they are. Any start gives an optimum. Missing values are 0, spare ones ignored.
    ///
    /// ```
    /// use glpk_graph::{MinCostFlow, Options};
    ///
    /// let mut problem = MinCostFlow::new(2);
    /// problem.set_supply(0, 4.0);
    /// problem.set_supply(1, -4.0);
    /// let road = problem.add_arc(0, 1, 0.0..=9.0, 2.0);
    /// let before = problem.solve()?;
    ///
    /// problem.set_cost(road, 3.0);
    /// problem.add_arc(0, 1, 0.0..=1.0, 2.5);
    /// let after = problem.solve_from(&before.flows, &before.potentials, Options::new())?;
    /// assert_eq!(after.flows, [3.0, 1.0]);
    /// # Ok::<(), glpk_graph::Error>(())
    /// ```
    pub fn solve_from(
        &self,
        flows: &[f64],
        potentials: &[f64],
        options: Options<'_>,
    ) -> Result<MinCostSolution, Error> {
        let model = Model {
            graph: Cow::Borrowed(&self.graph),
            supply: Cow::Borrowed(&self.supply),
            lower: Cow::Borrowed(&self.lower),
            capacity: Cow::Borrowed(&self.capacity),
            cost: Cow::Borrowed(&self.cost),
        };
        let partial = options.settings.partial;
        options.run(|control| model.solve(flows, potentials, partial, control))
    }
}
