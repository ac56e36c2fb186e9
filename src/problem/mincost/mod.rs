//! Minimum-cost flow with real values.

mod amounts;
mod costs;
mod model;
mod partial;

pub(crate) use model::Model;

use super::transport;
use crate::control::Control;
use crate::{Error, Graph, Options, memory};
use model::Guess;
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
/// problem.add_arc(0, 2, 0.0..=f64::INFINITY, 4.0);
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

/// A cheapest flow, with the potentials that prove it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MinCostSolution {
    /// The total cost.
    pub cost: f64,
    /// The same without rounding, if the flows and their costs are whole numbers of up to 64 bits.
    pub exact_cost: Option<i128>,
    /// The flow on each arc.
    pub flows: Vec<f64>,
    /// One for each vertex. `cost - (potentials[tail] - potentials[head])` is not negative
    /// on an arc below its capacity, and not positive on one above its lower bound.
    ///
    /// In a partial solution, too. There, a vertex with supply left has no lower potential than
    /// any that ships some, and one with unmet demand no higher than any that is given some.
    pub potentials: Vec<f64>,
    /// The supply that a partial solution does not ship, up to `f64::MAX`; 0 in any other.
    pub unused_supply: f64,
    /// The demand that it does not meet, likewise.
    pub unmet_demand: f64,
}

impl MinCostFlow {
    /// A network without arcs or supplies. Panics as [`Graph::new`] does.
    pub fn new(vertex_count: usize) -> Self {
        let (graph, supply) = (Graph::new(vertex_count), vec![0.0; vertex_count]);
        MinCostFlow { graph, supply, lower: Vec::new(), capacity: Vec::new(), cost: Vec::new() }
    }

    /// Sets a supply, or a demand if negative. Panics if there is no such vertex.
    pub fn set_supply(&mut self, vertex: usize, supply: f64) {
        self.supply[vertex] = supply;
    }

    /// Adds an arc with a cost per unit, and returns its number. A bound of `f64::MAX` or
    /// infinity, or a lower one of minus that, is no limit. An infinite cost forbids the arc.
    /// Panics as [`Graph::add_arc`] does.
    pub fn add_arc(
        &mut self,
        tail: usize,
        head: usize,
        bounds: RangeInclusive<f64>,
        cost: f64,
    ) -> usize {
        let arc = self.graph.add_arc(tail, head);
        self.lower.resize(arc, 0.0);
        self.lower.push(*bounds.start());
        self.capacity.push(*bounds.end());
        self.cost.push(cost);
        arc
    }

    /// Changes the bounds of an arc. Panics if there is no such arc.
    pub fn set_bounds(&mut self, arc: usize, bounds: RangeInclusive<f64>) {
        self.lower.resize(self.graph.arc_count(), 0.0);
        (self.lower[arc], self.capacity[arc]) = bounds.into_inner();
    }

    /// Changes the cost of an arc. Panics if there is no such arc.
    pub fn set_cost(&mut self, arc: usize, cost: f64) {
        self.cost[arc] = cost;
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
        model.solve(flows, potentials, options)
    }
}

/// The first `len` values, with zeros for those that are missing.
fn fitted(values: &[f64], len: usize) -> Result<Cow<'_, [f64]>, Error> {
    Ok(match values.get(..len) {
        Some(enough) => enough.into(),
        None => memory::collect((0..len).map(|at| values.get(at).copied().unwrap_or(0.0)))?.into(),
    })
}

impl Model<'_> {
    /// As [`MinCostFlow::solve_from`]. A start of nothing but zeros is none.
    pub fn solve(
        self,
        flows: &[f64],
        potentials: &[f64],
        options: Options<'_>,
    ) -> Result<MinCostSolution, Error> {
        let partial = options.partial;
        options.run(|control, _| {
            match transport::network::solve(&self, (flows, potentials), partial, control)? {
                Some(best) => Ok(best),
                None => self.solve_any(flows, potentials, partial, control),
            }
        })
    }

    fn solve_any(
        self,
        flows: &[f64],
        potentials: &[f64],
        partial: bool,
        control: &mut Control<'_>,
    ) -> Result<MinCostSolution, Error> {
        let model = self.checked()?;
        let start = match flows.iter().chain(potentials).any(|value| value.abs() > 0.0) {
            true => {
                Some((fitted(flows, model.cost.len())?, fitted(potentials, model.supply.len())?))
            }
            false => None,
        };
        let guess = start.as_ref().map(|(flows, potentials)| Guess { flows, potentials });
        amounts::solve(&model, partial, guess, control)
    }
}
