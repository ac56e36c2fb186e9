//! Minimum-cost flow with real values.

use super::scale::{Scale, Unit, Values, exact_dot_product};
use super::shortfall::{self, Shortfall};
use super::{CostAttempt, check_range, dot_product, idle_cycles, with_fine_costs};
use crate::control::Control;
use crate::error::{Flaw, Leak, Place, Unboundedness, check_finite};
use crate::mincost::{self, Flow, Network};
use crate::{Error, Graph, Options, memory};
use std::ops::RangeInclusive;

/// Amounts that are no short decimals may miss feasibility by one part in 2 to this.
const TOLERANCE_BITS: u32 = 40;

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
    /// The flow on each arc.
    pub flows: Vec<f64>,
    /// One for each vertex. `cost - (potentials[tail] - potentials[head])` is not negative
    /// on an arc below its capacity, and not positive on one above its lower bound.
    pub potentials: Vec<f64>,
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

    /// Adds an arc with a cost per unit, and returns its number. An upper bound of
    /// `f64::MAX` or infinity is no limit. Panics as [`Graph::add_arc`] does.
    pub fn add_arc(
        &mut self,
        tail: usize,
        head: usize,
        bounds: RangeInclusive<f64>,
        cost: f64,
    ) -> usize {
        let arc = self.graph.add_arc(tail, head);
        self.lower.push(*bounds.start());
        self.capacity.push(*bounds.end());
        self.cost.push(cost);
        arc
    }

    /// The vertices and arcs.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Solves with the default options.
    pub fn solve(&self) -> Result<MinCostSolution, Error> {
        self.solve_with(Options::new())
    }

    /// Solves with a chosen engine, time limit or progress callback.
    pub fn solve_with(&self, options: Options<'_>) -> Result<MinCostSolution, Error> {
        self.check()?;
        let vertex_count = self.graph.vertex_count();
        let best = options.run(|control, _| {
            with_fine_costs(&self.cost, vertex_count, |cost| {
                self.solve_with_fine_amounts(cost, control)
            })
        })?;
        check_range(best.potentials.iter().chain([&best.cost]))?;
        Ok(best)
    }

    fn check(&self) -> Result<(), Error> {
        let place = |arc| self.graph.place_of(arc);
        check_finite(&self.supply, "supply", Place::Vertex)?;
        check_finite(&self.lower, "lower bound", place)?;
        check_finite(&self.cost, "cost", place)?;
        let is_bad =
            |&arc: &usize| self.capacity[arc] < self.lower(arc) || self.capacity[arc].is_nan();
        (0..self.capacity.len()).find(is_bad).map_or(Ok(()), |arc| {
            Err(Error::data(
                place(arc),
                "capacity",
                self.capacity[arc],
                Flaw::BelowLowerBound(self.lower(arc)),
            ))
        })
    }

    #[inline]
    fn lower(&self, arc: usize) -> f64 {
        self.lower.get(arc).copied().unwrap_or(0.0)
    }

    /// Keeps a huge capacity that stands for "no limit" from drowning the other amounts:
    /// if it would force rounding, it is first taken at its word.
    fn solve_with_fine_amounts(
        &self,
        cost: &[f64],
        control: &mut Control<'_>,
    ) -> Result<CostAttempt<MinCostSolution>, Error> {
        const HEADROOM: f64 = (1 << 20) as f64;
        let fit = |capacity| {
            Scale::fit(
                &[Values::finite(&self.supply), Values::finite(&self.lower), capacity],
                &self.graph,
            )
        };
        let all = Values { values: &self.capacity, unlimited_from: f64::MAX };
        let scale = fit(all);
        if scale.rounds {
            let least_from = |start: f64| {
                self.capacity
                    .iter()
                    .copied()
                    .filter(|&capacity| capacity >= start)
                    .fold(f64::MAX, f64::min)
            };
            let forced: f64 =
                self.supply.iter().chain(&self.lower).map(|amount| amount.abs()).sum();
            let mut threshold = HEADROOM * forced.max(least_from(f64::MIN_POSITIVE));
            while least_from(threshold) < f64::MAX {
                let some = Values { unlimited_from: threshold, ..all };
                let fits = |flows: &[f64]| {
                    flows.iter().zip(&self.capacity).all(|(flow, capacity)| flow <= capacity)
                };
                match self.solve_scaled(some, fit(some), cost, control) {
                    Ok(attempt) if fits(&attempt.solution.flows) => return Ok(attempt),
                    Ok(_) | Err(Error::Unbounded(_)) => {
                        threshold = HEADROOM * least_from(threshold)
                    }
                    Err(error) => return Err(error),
                }
            }
        }
        self.solve_scaled(all, scale, cost, control)
    }

    fn solve_scaled(
        &self,
        capacity: Values<'_>,
        amounts: Scale,
        real_cost: &[f64],
        control: &mut Control<'_>,
    ) -> Result<CostAttempt<MinCostSolution>, Error> {
        control.go_on(self.graph.arc_count())?;
        let costs = Scale::fit(&[Values::finite(real_cost)], &self.graph);
        let cost = costs.column(Values::finite(real_cost), 0)?;
        control.go_on(self.graph.arc_count())?;
        let unlimited = self.stand_in_for_no_limit(capacity, amounts);
        let network = Network {
            graph: &self.graph,
            supply: &amounts.column(Values::finite(&self.supply), 0)?,
            lower: &match self.lower.is_empty() {
                true => memory::filled(self.graph.arc_count(), 0i32)?.into(),
                false => amounts.column(Values::finite(&self.lower), 0)?,
            },
            capacity: &amounts.column(capacity, unlimited.unwrap_or(0))?,
            cost: &cost,
        };
        control.go_on(self.graph.arc_count())?;
        let mut flow = solve_feasibly(&network, amounts.unit, control)?;
        if let Some(unlimited) = unlimited {
            check_bounded(&network, unlimited, &flow)?;
            idle_cycles::cancel(&network, unlimited, &mut flow.flows)?;
        }

        control.go_on(self.graph.arc_count())?;
        let mut flows = amounts.unit.to_reals(&flow.flows)?;
        if amounts.rounds {
            for (arc, (flow, &limit)) in flows.iter_mut().zip(&self.capacity).enumerate() {
                let limit = if limit < capacity.unlimited_from { limit } else { f64::INFINITY };
                *flow = flow.max(self.lower(arc)).min(limit);
            }
        }
        let exact = match (amounts.unit, costs.unit) {
            (Unit::Decimal(first), Unit::Decimal(second)) => exact_dot_product(&flow.flows, &cost)
                .map(|total| Unit::Decimal(first + second).to_real(total)),
            _ => None,
        };
        if unlimited.is_some() {
            check_range(&flows)?;
        }
        let total = exact
            .unwrap_or_else(|| dot_product(flows.iter().copied().zip(real_cost.iter().copied())));
        let in_use = (0..flows.len()).filter(|&arc| flows[arc] != 0.0 || self.lower(arc) != 0.0);
        let largest_in_use =
            costs.rounds.then(|| in_use.map(|arc| real_cost[arc].abs()).fold(0.0, f64::max));
        let potentials = costs.unit.to_reals(&flow.potentials)?;
        Ok(CostAttempt {
            solution: MinCostSolution { cost: total, flows, potentials },
            largest_in_use,
        })
    }

    /// More than any arc carries in a basic optimum, if some arc has no limit.
    fn stand_in_for_no_limit(&self, capacity: Values<'_>, amounts: Scale) -> Option<i128> {
        if capacity.values.iter().all(|&limit| limit < capacity.unlimited_from) {
            return None;
        }
        let forced = amounts.total(Values::finite(&self.supply))
            + 2 * amounts.total(Values::finite(&self.lower));
        let circling = match self.cost.iter().any(|&cost| cost < 0.0) {
            true => amounts.total(capacity),
            // Nothing circles, but the stand-in must differ from every true capacity.
            false => amounts.largest_integer(),
        };
        Some(forced + circling + 1)
    }
}

/// Solves, forgiving a shortfall that the rounding of doubles explains.
fn solve_feasibly(
    network: &Network<'_>,
    unit: Unit,
    control: &mut Control<'_>,
) -> Result<Flow, Error> {
    let flow = mincost::solve(network, control)?;
    if flow.feasible {
        return Ok(flow);
    }
    if let Unit::Decimal(_) = unit {
        return Err(Error::Infeasible(shortfall::explain(network, unit, control)?));
    }
    let shortfall = Shortfall::find(network, control)?;
    if shortfall.total()
        > (network.supply.total_magnitude() + network.lower.total_magnitude()) >> TOLERANCE_BITS
    {
        return Err(Error::Infeasible(shortfall.proof(network, unit)?));
    }
    let supply = &shortfall.feasible_supply(network.supply)?;
    Ok(mincost::solve(&Network { supply, ..*network }, control)?)
}

/// Some optimum stays below the stand-in if the problem is bounded, so no such arc can
/// have a negative reduced cost.
fn check_bounded(network: &Network<'_>, unlimited: i128, flow: &Flow) -> Result<(), Error> {
    let potential = |vertex: usize| flow.potentials.get::<i128>(vertex);
    let wants_more = network.graph.arcs().enumerate().find(|&(arc, (tail, head))| {
        flow.flows.get::<i128>(arc) == unlimited
            && network.cost.get::<i128>(arc) < potential(tail) - potential(head)
    });
    wants_more.map_or(Ok(()), |(_, (tail, head))| {
        Err(Error::Unbounded(Unboundedness(Leak::CycleThrough { tail, head })))
    })
}
