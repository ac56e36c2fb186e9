//! The cheapest flow for real supplies and bounds: their stages, limits and tolerance.

use super::costs::{Cheapest, Costs};
use super::model::{Guess, Model};
use super::partial;
use crate::base::control::Control;
use crate::base::integer::Column;
use crate::base::memory::OutOfMemory;
use crate::certificate::cut::{Limits, Shortfall};
use crate::exact::infeasibility::Side;
use crate::exact::scale::{Scale, Values};
use crate::exact::stages::Stages;
use crate::exact::sums;
use crate::exact::tolerance::{self, Balance};
use crate::results::error::{Error, Unboundedness, UnlimitedRoute, check_range};
use crate::results::solutions::MinCostSolution;

const SUPPLY: usize = 0;
/// The zero flow. What the stages leave of it is the flow that would undo them.
const NO_FLOW: usize = 1;
const LOWER: usize = 2;
const CAPACITY: usize = 3;
/// Amounts that GLPK takes. On those the classic engine's flow is left as it is, cycles and all.
const SMALL_AMOUNTS: u32 = 31;

struct Solver<'a> {
    /// The user's problem.
    given: &'a Model<'a>,
    /// The same, or for a partial solution the one with hubs.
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
    // Supplies are only bounds here, and those count where a cut runs into them.
    let balance = Balance { absorber: partial::hubs(&model.graph).0, tolerance: bounds_slack };
    Solver::new(given, Some(&model), balance, guess)?.run(control)
}

/// About as much as the supplies and the bounds can force through any one arc, or more.
fn forced_total(model: &Model<'_>) -> f64 {
    let supplies: f64 = model.supply.iter().map(|supply| supply.abs()).sum();
    supplies + 2.0 * model.forced_flows().sum::<f64>()
}

impl<'a> Solver<'a> {
    fn new(
        given: &'a Model<'a>,
        with_hubs: Option<&'a Model<'a>>,
        balance: Balance,
        guess: Option<Guess<'a>>,
    ) -> Result<Self, OutOfMemory> {
        let model = with_hubs.unwrap_or(given);
        let [lower, capacity] =
            [&model.lower, &model.capacity].map(|bounds| Values::bounds(bounds));
        let mut groups = [Values::finite(&model.supply), Values::finite(&[]), lower, capacity];
        let mut scale = Scale::fit(&groups);
        let is_small = scale.width <= SMALL_AMOUNTS && !scale.has_unlimited;
        let may_circle = !is_small && model.may_circle();
        if scale.width > SMALL_AMOUNTS && !may_circle {
            // A capacity that no flow reaches need not widen the integers.
            let out_of_reach = (2.0 * forced_total(model)).next_up();
            if out_of_reach <= scale.largest {
                groups[CAPACITY].unlimited_from = out_of_reach;
                scale = Scale::fit(&groups);
            }
        }
        let costs = Costs {
            cost: &model.cost,
            without_idle_cycles: !is_small,
            to_the_last_bit: may_circle && scale.has_unlimited,
        };
        let stages = Stages::of_amounts(&groups, scale, &model.graph)?;
        Ok(Solver { given, model, partial: with_hubs.is_some(), balance, stages, costs, guess })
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
        let Model { graph, cost: prices, .. } = self.given;
        let mut flows = self.stages.results(last)?;
        if !self.stages.is_single() {
            // A bound whose faint tail was left out may have moved past the flow.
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
        let terms = prices
            .iter()
            .enumerate()
            .map(|(arc, &price)| (self.stages.whole_result(last, arc), price));
        let exact_cost = sums::exact_total(terms);
        let cost = match exact_cost {
            Some(cost) => cost as f64,
            None => sums::dot_of_nonzero(&flows, prices)?,
        };
        check_range(potentials.iter().chain([&cost]))?;
        Ok(MinCostSolution { cost, exact_cost, flows, potentials, unused_supply, unmet_demand })
    }

    /// The unused supply and the unmet demand, from the `flows` of the model with hubs.
    fn left_over(&self, flows: &[f64]) -> Result<[f64; 2], Error> {
        let Model { graph, supply, capacity, .. } = self.given;
        let left_over = partial::left_over(supply, &flows[graph.arc_count()..])?;
        let saturated = capacity.iter().zip(flows).filter(|(capacity, flow)| capacity == flow);
        let slack: f64 = saturated.map(|(&capacity, _)| tolerance::slack(capacity)).sum();
        tolerance::without_noise(left_over, supply, self.balance.tolerance + slack)
    }

    /// More than any arc carries in an optimum without idle cycles; 0 if no arc needs it.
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
        // The margin covers the rounding of these sums.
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
                let graph = &partial::with_one_hub(graph)?;
                self.settle(Limits { graph, ..limits }, &mut supply, control)?;
            }
            let unmet = partial::least_unmet(Limits { supply: &supply, ..limits }, control)?;
            let (dump, spring) = partial::hubs(graph);
            (supply[dump], supply[spring]) = (supply[dump] - unmet, unmet);
        }
        if let Some(best) = self.cheapest(Limits { supply: &supply, ..limits }, control)? {
            return Ok(best);
        }
        self.settle(limits, &mut supply, control)?;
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

    /// Cuts the `supply` down to what the `limits` carry. The rest is left to the next stage if
    /// later bits may explain it, and forgiven if the rounding of doubles does.
    fn settle(
        &mut self,
        limits: Limits<'_>,
        supply: &mut [i128],
        control: &mut Control<'_>,
    ) -> Result<(), Error> {
        let shortfall = Shortfall::find(Limits { supply, ..limits }, control)?;
        let values = limits.graph.vertex_count() + 2 * limits.graph.arc_count();
        if shortfall.total() as f64 <= 4.0 * values as f64 * self.stages.remainder() {
            self.stages.deduct(SUPPLY, |vertex| -shortfall.unmet[vertex]);
        } else {
            self.forgive(&shortfall)?;
        }
        supply.iter_mut().zip(shortfall.unmet).for_each(|(supply, unmet)| *supply -= unmet);
        Ok(())
    }

    /// Fails unless the cut of the `shortfall` is wide enough within the tolerance.
    fn forgive(&self, shortfall: &Shortfall) -> Result<(), Error> {
        let Model { graph, supply, .. } = self.given;
        let side = match self.partial {
            false => shortfall.smaller_side(),
            true => {
                let (stranded, hubs) = shortfall.stranded.split_at(graph.vertex_count());
                Side { stranded, is_stranded: !hubs[0] }
            }
        };
        // In a partial solution, the supplies and demands that are in the way give way.
        let binding = |vertex: usize| match side.is_stranded {
            true if self.partial => supply[vertex].min(0.0),
            false if self.partial => supply[vertex].max(0.0),
            _ => supply[vertex],
        };
        let account = side.account(graph, binding, |arc| self.given.bounds(arc))?;
        let mut tolerance = self.balance.tolerance + account.slack;
        if self.partial {
            let members = account.proof.vertices.iter();
            tolerance += members.map(|&vertex| tolerance::slack(binding(vertex))).sum::<f64>();
        }
        if account.miss <= tolerance { Ok(()) } else { Err(Error::Infeasible(account.proof)) }
    }

    /// Only a cycle that pays without end brings an arc to the stand-in for "no limit".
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
