//! The course of an auction: how epsilon changes, and when bidding stops.
//!
//! Epsilon starts at 1, its least value, at which an easy problem is solved at once. It rises for
//! as long as the bidders fight price wars, and then falls back to 1 in phases. The last few
//! bidders of a phase would make most of its bids, so a phase leaves them unassigned. At the very
//! end they are assigned by shortest augmenting paths.

use super::bidding::{BID_STEPS, Bidding};
use super::paths;
use super::state::AuctionState;
use crate::base::control::Control;
use crate::base::integer::Int;
use crate::solvers::assignment::costs::Costs;
use crate::solvers::assignment::failure::Failure;
use crate::solvers::assignment::plan::fits_64_bit_auction;
use crate::solvers::assignment::problem::{ArcProblem, Assigned, Cover};

/// With more arcs than this for each bidder, the last bidders of a phase bid like the others. Their
/// bids cost less than grouping the arcs by object, which the searches would need.
const DENSE: usize = 64;
/// What epsilon is divided by between phases.
const DIVISOR: i32 = 8;
/// The same after a phase that unassigned next to no bidders.
const CALM_DIVISOR: i32 = 1 << 16;

/// Runs on 64-bit prices if they turn out to suffice, else on 128-bit ones. Those overflow only
/// if bids for too few objects drive them beyond any bound; no feasible problem is known to.
pub(in crate::solvers::assignment) fn solve(
    problem: &ArcProblem<Costs>,
    stops_if_thin: bool,
    control: &mut Control,
) -> Result<Assigned, Failure> {
    let (largest, cost) = (problem.cost.largest, problem.cost.column(control)?);
    let problem = &problem.with_cost(&*cost);
    let outcome = if i32::holds(largest) {
        solve_as::<i32, i64>(problem, largest, stops_if_thin, control)
    } else if fits_64_bit_auction(largest, problem.is_left.len()) {
        solve_as::<i64, i64>(problem, largest, stops_if_thin, control)
    } else {
        Err(Failure::Overflow)
    };
    match outcome {
        Err(Failure::Overflow) => solve_as::<i128, i128>(problem, largest, stops_if_thin, control),
        outcome => outcome,
    }
}

/// Solves a problem whose costs, at most `max_cost` in absolute value, fit `C`.
pub(super) fn solve_as<C: Int, T: Int>(
    problem: &ArcProblem,
    max_cost: i128,
    stops_if_thin: bool,
    control: &mut Control,
) -> Result<Assigned, Failure> {
    let costs = problem.cost.view::<C>()?;
    let state = AuctionState::<C, T>::new(problem, &costs, max_cost, control)?;
    let bidders = state.bidders.vertices.len();
    let bidding = Bidding::new(problem.is_left.len())?;
    let mut auction =
        Auction { state, bidding, max_unassigned: bidders.isqrt() / 5, may_be_thin: stops_if_thin };
    auction.raise_epsilon(control)?;
    let peak = auction.state.epsilon;
    // An epsilon near the spread of the costs means that prices must rise steadily across the
    // graph. That happens only if all vertices must be matched, since unmatched ones keep a price
    // of 0.
    if problem.cover == Cover::Both && peak > T::ONE.max(auction.typical_spread() >> 2) {
        auction.give_up_if_thin(control)?;
    }
    let mut is_solved = false;
    if costs.len() / DENSE <= bidders {
        auction.lower_epsilon(control)?;
        is_solved = auction.assign_rest(control)?;
        if !is_solved {
            auction.give_up_if_thin(control)?;
        }
    }
    if !is_solved {
        (auction.state.epsilon, auction.max_unassigned) = (peak, 0);
        auction.lower_epsilon(control)?;
    }
    Ok(auction.state.into_answer(control)?)
}

struct Auction<'a, C: Int, T> {
    state: AuctionState<'a, C, T>,
    bidding: Bidding<C, T>,
    /// How many bidders a phase may leave unassigned.
    max_unassigned: usize,
    /// Whether the auction is to stop on a thin graph, and has yet to test for one.
    may_be_thin: bool,
}

impl<C: Int, T: Int> Auction<'_, C, T> {
    /// Called at any sign that changes of price have far to travel. Without such a sign even a thin
    /// graph is easy, so the test is put off until then, and made only once.
    fn give_up_if_thin(&mut self, control: &mut Control) -> Result<(), Failure> {
        let is_thin = std::mem::take(&mut self.may_be_thin) && self.state.is_thin(control)?;
        if is_thin { Err(Failure::Thin) } else { Ok(()) }
    }

    /// Takes bids, and raises epsilon whenever a round of about one bid for each bidder has
    /// assigned fewer than two fifths of those that were unassigned.
    fn raise_epsilon(&mut self, control: &mut Control) -> Result<(), Failure> {
        let window = self.state.unassigned.len() + 16;
        self.bidding.run(&mut self.state, window, self.max_unassigned, control)?;
        while self.state.epsilon < self.state.max_scaled_cost {
            let before = self.state.unassigned.len();
            self.bidding.run(&mut self.state, window, self.max_unassigned, control)?;
            let after = self.state.unassigned.len();
            if after <= self.max_unassigned {
                break;
            }
            if 5 * after <= 3 * before {
                continue;
            }
            if self.state.epsilon == T::ONE {
                let guess = self.typical_price() >> 2;
                self.state.epsilon = guess.clamp(T::from(2), self.state.max_scaled_cost);
            } else {
                self.multiply_epsilon(if after >= before - before / 16 { 8 } else { 2 });
            }
        }
        Ok(())
    }

    fn multiply_epsilon(&mut self, factor: i32) {
        self.state.epsilon = (self.state.epsilon * T::from(factor)).min(self.state.max_scaled_cost);
    }

    /// The median of a sample of the prices that have been raised, and at least one unit of cost.
    fn typical_price(&self) -> T {
        const SAMPLE: usize = 128;
        let objects = &self.state.objects.vertices;
        let prices = objects
            .iter()
            .step_by(objects.len() / SAMPLE + 1)
            .map(|&object| self.state.prices[object as usize]);
        let mut buffer = [T::ZERO; SAMPLE];
        let raised = prices.filter(|&price| price > T::ZERO);
        let count = buffer.iter_mut().zip(raised).map(|(place, price)| *place = price).count();
        let sample = &mut buffer[..count];
        sample.sort_unstable();
        let unit = T::ONE << self.state.scale_bits;
        sample.get(sample.len() / 2).map_or(unit, |&median| median.max(unit))
    }

    /// The median, over a sample of bidders, of how much a bidder's scaled costs differ.
    fn typical_spread(&self) -> T {
        const SAMPLE: usize = 15;
        let (bidders, net_costs) = (&self.state.bidders, self.state.net_costs());
        let mut spreads: [T; SAMPLE] = std::array::from_fn(|index| {
            let bidder = bidders.vertices.get(index * bidders.vertices.len() / SAMPLE);
            let costs = bidder.map_or(&[][..], |&bidder| bidders.arcs().costs_of(bidder));
            let ends = costs.iter().min().zip(costs.iter().max());
            ends.map_or(T::ZERO, |(&least, &most)| net_costs.scaled(most) - net_costs.scaled(least))
        });
        spreads.sort_unstable();
        spreads[SAMPLE / 2]
    }

    /// Runs phases down to the least epsilon.
    fn lower_epsilon(&mut self, control: &mut Control) -> Result<(), Failure> {
        // The first phase may still find that epsilon is too small.
        self.run_phase(4, control)?;
        let mut divisor = DIVISOR;
        loop {
            // An object that ends unmatched must have a price of 0. Those that were bid
            // up and later lost their bidder bid in a reverse auction, which lowers their prices.
            if self.state.objects.is_optional
                && self.state.unassigned_objects() > 2 * self.max_unassigned
            {
                self.state.reverse(control)?;
                self.run_phase(1, control)?;
                self.state.reverse(control)?;
            }
            if self.state.epsilon == T::ONE {
                return Ok(());
            }
            self.state.epsilon = (self.state.epsilon / T::from(divisor)).max(T::ONE);
            let carried = self.state.unassigned.len();
            self.bidding.unassign_violators(&mut self.state, control)?;
            let is_calm = self.state.unassigned.len() <= carried + self.max_unassigned;
            divisor = if is_calm { CALM_DIVISOR } else { DIVISOR };
            self.run_phase(1, control)?;
        }
    }

    /// Takes bids until at most `max_unassigned` bidders are left. Whenever bidding stalls it makes
    /// a global price update, and from the second time on it also multiplies epsilon by `growth`.
    fn run_phase(&mut self, growth: i32, control: &mut Control) -> Result<(), Failure> {
        let mut has_stalled = false;
        while self.state.unassigned.len() > self.max_unassigned {
            let before = self.state.unassigned.len();
            let bids = self.full_search_steps() / BID_STEPS * if has_stalled { 1 } else { 2 };
            self.bidding.run(&mut self.state, bids, self.max_unassigned, control)?;
            if self.state.unassigned.len() > self.max_unassigned.max(before / 2) {
                self.give_up_if_thin(control)?;
                if has_stalled {
                    self.multiply_epsilon(growth);
                }
                has_stalled = true;
                paths::update_prices(&mut self.state, control)?;
            }
        }
        Ok(())
    }

    fn full_search_steps(&self) -> usize {
        self.state.arc_count() + 8 * self.state.matched.len()
    }

    /// Assigns the remaining vertices by shortest augmenting paths. Returns false if that takes too
    /// long, as in a long, thin graph, where each path would cross the whole graph.
    fn assign_rest(&mut self, control: &mut Control) -> Result<bool, Failure> {
        let budget = self.full_search_steps().saturating_mul(6);
        let mut objects_are_done = true;
        // A search from a bidder must scan all the objects that its bids have made equally dear. A
        // search from an object ends on meeting any of those, and is some 50 times shorter.
        if self.state.unassigned_objects() > 0 {
            self.state.reverse(control)?;
            objects_are_done = paths::augment(&mut self.state, budget, control)?;
            self.state.reverse(control)?;
        }
        Ok(objects_are_done && paths::augment(&mut self.state, budget, control)?)
    }
}
