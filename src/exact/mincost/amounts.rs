//! The cheapest flow for real supplies and bounds. This file turns them into integers, in stages if
//! need be, and decides whether a small infeasibility is only rounding. `costs` solves each stage.

use super::costs::{Cheapest, Costs};
use super::model::{Guess, Model};
use super::partial;
use crate::base::control::Control;
use crate::base::integer::Column;
use crate::base::memory::OutOfMemory;
use crate::certificate::cut::{InfeasibilityCut, Limits};
use crate::exact::infeasibility::CutSide;
use crate::exact::scale::{Scale, Values};
use crate::exact::stages::{MOST_PASSED_ON, Stages};
use crate::exact::sums;
use crate::exact::tolerance::{self, Balance};
use crate::results::error::{Error, Unboundedness, UnlimitedRoute, check_range};
use crate::results::solutions::MinCostSolution;

// The groups of values that the stages carry.
const SUPPLY: usize = 0;
/// A group of zeros, from which each stage's flow is deducted. It thus holds the flow that would
/// undo the stages so far.
const NO_FLOW: usize = 1;
const LOWER: usize = 2;
const CAPACITY: usize = 3;
/// The bits of the amounts that GLPK takes. On those the classic engine must return GLPK's flow, so
/// its cycles of cost 0 are left in.
const SMALL_AMOUNTS: u32 = 31;

struct Solver<'a> {
    /// The user's problem.
    given: &'a Model<'a>,
    /// The problem that is solved: the same, or for a partial solution the one with artificial
    /// vertices.
    model: &'a Model<'a>,
    partial: bool,
    balance: Balance,
    stages: Stages<'a>,
    costs: Costs<'a>,
    guess: Option<Guess<'a>>,
}

/// Solves a checked problem.
pub(super) fn solve(
    given: &Model<'_>,
    partial: bool,
    guess: Option<Guess<'_>>,
    control: &mut Control<'_>,
) -> Result<MinCostSolution, Error> {
    let bounds_slack = given.forced_flows().map(tolerance::slack).sum();
    if !partial {
        let balance = tolerance::balance(&given.supply, bounds_slack)?;
        return Solver::new(given, None, balance, guess)?.run(control);
    }
    let model = partial::extend(given)?;
    let guessed = guess.map(|guess| partial::extend_guess(given, guess)).transpose()?;
    let guess = guessed.as_ref().map(|[flows, potentials]| Guess { flows, potentials });
    // The supplies are now capacities of artificial arcs, so their slack counts only if they lie in
    // the infeasibility cut.
    let balance =
        Balance { absorber: partial::artificial_vertices(&model.graph).0, tolerance: bounds_slack };
    Solver::new(given, Some(&model), balance, guess)?.run(control)
}

/// A bound on the flow of any arc in some optimum, if no cycle has a negative cost. Give each arc
/// the least flow that its bounds allow. The rest decomposes into paths from excesses to deficits,
/// which together carry at most the supplies and those forced flows. So an arc has at most that and
/// its own forced flow.
fn forced_total(model: &Model<'_>) -> f64 {
    let supplies: f64 = model.supply.iter().map(|supply| supply.abs()).sum();
    supplies + 2.0 * model.forced_flows().sum::<f64>()
}

impl<'a> Solver<'a> {
    fn new(
        given: &'a Model<'a>,
        extended: Option<&'a Model<'a>>,
        balance: Balance,
        guess: Option<Guess<'a>>,
    ) -> Result<Self, OutOfMemory> {
        let model = extended.unwrap_or(given);
        let [lower, capacity] =
            [&model.lower, &model.capacity].map(|bounds| Values::bounds(bounds));
        let mut groups = [Values::finite(&model.supply), Values::finite(&[]), lower, capacity];
        let mut scale = Scale::fit(&groups);
        let is_small = scale.width <= SMALL_AMOUNTS && !scale.has_unlimited;
        let may_profit_from_cycles = !is_small && model.may_profit_from_cycles();
        if scale.width > SMALL_AMOUNTS && !may_profit_from_cycles {
            // A capacity that no flow can reach is as good as none, and need not widen the
            // integers. The factor covers the rounding of the sum.
            let above_any_flow = (2.0 * forced_total(model)).next_up();
            if above_any_flow <= scale.largest {
                groups[CAPACITY].unlimited_from = above_any_flow;
                scale = Scale::fit(&groups);
            }
        }
        let costs = Costs {
            cost: &model.cost,
            without_idle_cycles: !is_small,
            to_the_last_bit: may_profit_from_cycles && scale.has_unlimited,
        };
        let stages = Stages::of_amounts(&groups, scale, &model.graph)?;
        Ok(Solver { given, model, partial: extended.is_some(), balance, stages, costs, guess })
    }

    fn run(mut self, control: &mut Control<'_>) -> Result<MinCostSolution, Error> {
        let (model, unlimited) = (self.model, self.stand_in_for_no_limit());
        loop {
            control.go_on(model.graph.arc_count())?;
            let lower = self.stages.column(LOWER, unlimited)?;
            let capacity = self.stages.column(CAPACITY, unlimited)?;
            let Cheapest { flows, potentials } = self.solve_stage(&lower, &capacity, control)?;
            let limit = if self.stages.is_single() { unlimited } else { self.stages.limit() };
            for group in [NO_FLOW, LOWER, CAPACITY] {
                self.stages.deduct(group, |arc| flows.get(arc));
            }
            if self.stages.advance(&flows, Stages::largest_found)? {
                continue;
            }
            if self.costs.to_the_last_bit {
                self.check_bounded(&flows, limit)?;
            }
            return self.solution(&flows, potentials);
        }
    }

    /// The sum of the stages' flows, of which these are the `last`, in the user's terms.
    fn solution(&self, last: &Column, mut potentials: Vec<f64>) -> Result<MinCostSolution, Error> {
        let Model { graph, cost: costs, .. } = self.given;
        let mut flows = self.stages.results(last)?;
        if !self.stages.is_single() {
            // If the last stages were left out, the flow met bounds without their lowest bits, and
            // may lie just outside the true ones.
            for (arc, flow) in flows.iter_mut().enumerate() {
                let (lower, capacity) = self.model.bounds(arc);
                *flow = flow.clamp(lower, capacity);
            }
        }
        check_range(&flows)?;
        let [unused_supply, unmet_demand] =
            if self.partial { self.left_over(&flows)? } else { [0.0; 2] };
        flows.truncate(graph.arc_count());
        potentials.truncate(graph.vertex_count());
        let terms = costs
            .iter()
            .enumerate()
            .map(|(arc, &cost)| (self.stages.whole_result(last, arc), cost));
        let exact_cost = sums::exact_total(terms);
        let cost = match exact_cost {
            Some(cost) => cost as f64,
            None => sums::dot_of_nonzero(&flows, costs)?,
        };
        check_range(potentials.iter().chain([&cost]))?;
        Ok(MinCostSolution { cost, exact_cost, flows, potentials, unused_supply, unmet_demand })
    }

    /// The unused supply and the unmet demand, from the `flows` of the extended model.
    fn left_over(&self, flows: &[f64]) -> Result<[f64; 2], Error> {
        let Model { graph, supply, capacity, .. } = self.given;
        let left_over = partial::left_over(supply, &flows[graph.arc_count()..])?;
        let saturated = capacity.iter().zip(flows).filter(|(capacity, flow)| capacity == flow);
        let slack: f64 = saturated.map(|(&capacity, _)| tolerance::slack(capacity)).sum();
        tolerance::without_noise(left_over, supply, self.balance.tolerance + slack)
    }

    /// The capacity that stands for "no limit", or 0 if no arc needs one. It exceeds every flow in
    /// an optimum without cycles of cost 0. Paths carry at most the `forced_total`. If the problem
    /// is bounded, each negative cycle is stopped by a finite bound, so such cycles together carry
    /// at most the sum of those bounds.
    fn stand_in_for_no_limit(&self) -> i128 {
        if !self.stages.scale.has_unlimited {
            return 0;
        }
        let mut most = forced_total(self.model);
        if self.costs.to_the_last_bit {
            let bounds = [&self.model.lower, &self.model.capacity];
            let limited = bounds.into_iter().flat_map(|bounds| Values::bounds(bounds).limited());
            most += limited.map(f64::abs).sum::<f64>();
        }
        // A sum of 2^31 doubles is off by at most 2^-22 of itself, which the margin covers.
        let most = self.stages.unit().measure(most) * (1.0 + 1e-6);
        (most as i128).min(self.stages.limit()) + 1
    }

    fn solve_stage(
        &mut self,
        lower: &Column,
        capacity: &Column,
        control: &mut Control<'_>,
    ) -> Result<Cheapest, Error> {
        let graph = &*self.model.graph;
        let mut supply = self.stages.column(SUPPLY, 0)?.to_vec::<i128>()?;
        self.stages.deduct(SUPPLY, |vertex| supply[vertex]);
        let surplus: i128 = supply.iter().sum();
        if surplus != 0 {
            supply[self.balance.absorber] -= surplus;
        }
        let limits = Limits { graph, supply: &[], lower, capacity };
        if self.partial {
            if lower.span().1 > 0 || capacity.span().0 < 0 {
                let graph = &partial::merged(graph)?;
                self.make_feasible(Limits { graph, ..limits }, &mut supply, control)?;
            }
            let unmet = partial::least_unmet(Limits { supply: &supply, ..limits }, control)?;
            let (sink, source) = partial::artificial_vertices(graph);
            (supply[sink], supply[source]) = (supply[sink] - unmet, unmet);
        }
        if let Some(best) = self.cheapest(Limits { supply: &supply, ..limits }, control)? {
            return Ok(best);
        }
        self.make_feasible(limits, &mut supply, control)?;
        let best = self.cheapest(Limits { supply: &supply, ..limits }, control)?;
        Ok(best.expect("the supplies were cut down to fit"))
    }

    fn cheapest(
        &self,
        limits: Limits<'_>,
        control: &mut Control<'_>,
    ) -> Result<Option<Cheapest>, Error> {
        let guess = match self.guess {
            Some(Guess { flows, potentials }) => Some((self.stages.share_of(flows)?, potentials)),
            None => None,
        };
        let least = |arc: usize| {
            let [none, lower, capacity] =
                [NO_FLOW, LOWER, CAPACITY].map(|group| self.stages.carried(group, arc));
            none.max(lower).min(capacity)
        };
        let least = (!self.stages.is_single()).then_some(&least as &dyn Fn(usize) -> i128);
        Ok(self.costs.cheapest(limits, guess, least, control)?)
    }

    /// Reduces the `supply` to what the `limits` can carry. What is taken off goes to the next
    /// stage if the lower bits may make it feasible. Otherwise it is dropped if it is within the
    /// tolerance, and is an error if not.
    fn make_feasible(
        &mut self,
        limits: Limits<'_>,
        supply: &mut [i128],
        control: &mut Control<'_>,
    ) -> Result<(), Error> {
        let cut = InfeasibilityCut::find(Limits { supply, ..limits }, control)?;
        let values = limits.graph.vertex_count() + 2 * limits.graph.arc_count();
        // The lower bits change each value by less than the remainder, and the absorber's supply by
        // less than the sum of those changes. So they cannot mend a cut that misses by more than
        // this.
        if cut.total_excess() as f64 <= MOST_PASSED_ON * values as f64 * self.stages.remainder() {
            self.stages.deduct(SUPPLY, |vertex| -cut.excess[vertex]);
        } else {
            self.check_tolerance(&cut)?;
        }
        supply.iter_mut().zip(cut.excess).for_each(|(supply, excess)| *supply -= excess);
        Ok(())
    }

    /// Fails unless the `cut` misses by no more than the slack of its supplies and bounds.
    fn check_tolerance(&self, cut: &InfeasibilityCut) -> Result<(), Error> {
        let Model { graph, supply, .. } = self.given;
        let side = match self.partial {
            false => cut.smaller_side(),
            true => {
                let (source_side, artificial) = cut.source_side.split_at(graph.vertex_count());
                CutSide { source_side, is_source_side: !artificial[0] }
            }
        };
        // A partial solution need not ship the supplies on the source side, nor meet the demands on
        // the sink side, so those do not count against the cut.
        let binding = |vertex: usize| match side.is_source_side {
            true if self.partial => supply[vertex].min(0.0),
            false if self.partial => supply[vertex].max(0.0),
            _ => supply[vertex],
        };
        let violation = side.violation(graph, binding, |arc| self.given.bounds(arc))?;
        let mut tolerance = self.balance.tolerance + violation.slack;
        if self.partial {
            let members = violation.proof.vertices.iter();
            tolerance += members.map(|&vertex| tolerance::slack(binding(vertex))).sum::<f64>();
        }
        if violation.amount <= tolerance { Ok(()) } else { Err(Error::Infeasible(violation.proof)) }
    }

    /// Fails if an unlimited arc is at the `limit` that stands for "no limit". Only a negative
    /// cycle of unlimited capacity brings it there.
    fn check_bounded(&self, flows: &Column, limit: i128) -> Result<(), Error> {
        let mut arcs = self.model.graph.arcs().enumerate();
        let full = arcs.find(|&(arc, _)| match flows.get::<i128>(arc) {
            flow if flow == limit => self.model.bounds(arc).1 >= f64::MAX,
            flow => flow == -limit && self.model.bounds(arc).0 <= -f64::MAX,
        });
        full.map_or(Ok(()), |(arc, (tail, head))| {
            Err(Error::Unbounded(Unboundedness(UnlimitedRoute::CycleThrough { arc, tail, head })))
        })
    }
}
