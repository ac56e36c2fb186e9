//! Assignment by the auction algorithm with epsilon-scaling, finished by shortest paths.
//!
//! It is the fast engine for sparse graphs. Epsilon starts at its least, which solves
//! an easy problem at once; rises for as long as the bidders fight price wars; and then falls
//! back in phases. The last few bidders of a phase would make most of its bids, so they are
//! carried along, and served at the very end by searches from the lots that are left.
//!
//! Bertsekas, "The auction algorithm: a distributed relaxation method for the assignment
//! problem", 1988; Bertsekas and Castañon, "A forward/reverse auction algorithm for asymmetric
//! assignment problems", 1992.

use super::bidding::{BID_STEPS, Bidding};
use super::market::{Failure, Market};
use super::{Assigned, Cover, Problem, paths};
use crate::base::control::Control;
use crate::base::integer::Int;

/// The average number of arcs at a bidder beyond which stragglers' bids cost less than grouping
/// the arcs by lot would.
const DENSE: usize = 64;
/// What epsilon is divided by between phases.
const DIVISOR: i32 = 8;
/// The same after a phase that changed next to nothing.
const CALM_DIVISOR: i32 = 1 << 16;

/// Solves a problem whose costs, at most `max_cost` in absolute value, fit `C`.
pub(super) fn solve<C: Int, T: Int>(
    problem: &Problem,
    max_cost: i128,
    control: &mut Control,
) -> Result<Assigned, Failure> {
    let costs = problem.cost.view::<C>()?;
    let market = Market::<C, T>::new(problem, &costs, max_cost, control)?;
    let bidders = market.bidders.vertices.len();
    let bidding = Bidding::new(problem.is_left.len())?;
    let mut auction =
        Auction { market, bidding, stragglers: bidders.isqrt() / 5, may_be_thin: true };
    auction.raise_epsilon(control)?;
    let peak = auction.market.epsilon;
    // Free vertices would take up a trend in the costs; without any, it shows in huge bids.
    if problem.cover == Cover::Both && peak > T::ONE.max(auction.typical_spread() >> 2) {
        auction.give_up_if_thin(control)?;
    }
    let mut is_solved = false;
    if costs.len() / DENSE <= bidders {
        auction.lower_epsilon(control)?;
        is_solved = auction.serve_stragglers(control)?;
        if !is_solved {
            auction.give_up_if_thin(control)?;
        }
    }
    if !is_solved {
        (auction.market.epsilon, auction.stragglers) = (peak, 0);
        auction.lower_epsilon(control)?;
    }
    Ok(auction.market.close(control)?)
}

struct Auction<'a, C: Int, T> {
    market: Market<'a, C, T>,
    bidding: Bidding<C, T>,
    /// How many bidders a phase may leave waiting.
    stragglers: usize,
    may_be_thin: bool,
}

impl<C: Int, T: Int> Auction<'_, C, T> {
    /// For the first sign that prices have far to travel. Without one, thin graphs are easy.
    fn give_up_if_thin(&mut self, control: &mut Control) -> Result<(), Failure> {
        let is_thin = std::mem::take(&mut self.may_be_thin) && self.market.is_thin(control)?;
        if is_thin { Err(Failure::Thin) } else { Ok(()) }
    }

    /// Takes bids, and raises epsilon whenever one bid per bidder has served too few of them.
    fn raise_epsilon(&mut self, control: &mut Control) -> Result<(), Failure> {
        let window = self.market.waiting.len() + 16;
        self.bidding.run(&mut self.market, window, self.stragglers, control)?;
        while self.market.epsilon < self.market.span {
            let before = self.market.waiting.len();
            self.bidding.run(&mut self.market, window, self.stragglers, control)?;
            let after = self.market.waiting.len();
            if after <= self.stragglers {
                break;
            }
            if 5 * after <= 3 * before {
                continue;
            }
            if self.market.epsilon == T::ONE {
                let guess = self.typical_price() >> 2;
                self.market.epsilon = guess.clamp(T::from(2), self.market.span);
            } else {
                self.multiply_epsilon(if after >= before - before / 16 { 8 } else { 2 });
            }
        }
        Ok(())
    }

    fn multiply_epsilon(&mut self, factor: i32) {
        self.market.epsilon = (self.market.epsilon * T::from(factor)).min(self.market.span);
    }

    /// The median of a sample of the prices that have been raised, and at least one unit of cost.
    fn typical_price(&self) -> T {
        const SAMPLE: usize = 128;
        let lots = &self.market.lots.vertices;
        let prices = lots
            .iter()
            .step_by(lots.len() / SAMPLE + 1)
            .map(|&lot| self.market.prices[lot as usize]);
        let mut room = [T::ZERO; SAMPLE];
        let raised = prices.filter(|&price| price > T::ZERO);
        let count = room.iter_mut().zip(raised).map(|(place, price)| *place = price).count();
        let sample = &mut room[..count];
        sample.sort_unstable();
        let unit = T::ONE << self.market.scale_bits;
        sample.get(sample.len() / 2).map_or(unit, |&median| median.max(unit))
    }

    /// The median, over a sample of bidders, of how much a bidder's scaled costs differ.
    fn typical_spread(&self) -> T {
        const SAMPLE: usize = 15;
        let (bidders, tariff) = (&self.market.bidders, self.market.tariff());
        let mut spreads: [T; SAMPLE] = std::array::from_fn(|index| {
            let bidder = bidders.vertices.get(index * bidders.vertices.len() / SAMPLE);
            let costs = bidder.map_or(&[][..], |&bidder| bidders.arcs().costs_of(bidder));
            let ends = costs.iter().min().zip(costs.iter().max());
            ends.map_or(T::ZERO, |(&least, &most)| tariff.scaled(most) - tariff.scaled(least))
        });
        spreads.sort_unstable();
        spreads[SAMPLE / 2]
    }

    /// Runs phases down to the least epsilon.
    fn lower_epsilon(&mut self, control: &mut Control) -> Result<(), Failure> {
        // The first phase may still find that epsilon is too small.
        self.bid_out(4, control)?;
        let mut divisor = DIVISOR;
        loop {
            // Lots that were bid up and then released look for bidders in their turn.
            if self.market.lots.is_optional && self.market.unsold_lots() > 2 * self.stragglers {
                self.market.change_sides(control)?;
                self.bid_out(1, control)?;
                self.market.change_sides(control)?;
            }
            if self.market.epsilon == T::ONE {
                return Ok(());
            }
            self.market.epsilon = (self.market.epsilon / T::from(divisor)).max(T::ONE);
            let carried = self.market.waiting.len();
            self.bidding.release_dissatisfied(&mut self.market, control)?;
            let is_calm = self.market.waiting.len() <= carried + self.stragglers;
            divisor = if is_calm { CALM_DIVISOR } else { DIVISOR };
            self.bid_out(1, control)?;
        }
    }

    /// Takes bids until only stragglers wait. Whenever they get nowhere it points the way by a
    /// price update, and if that was not enough, multiplies epsilon by `growth`.
    fn bid_out(&mut self, growth: i32, control: &mut Control) -> Result<(), Failure> {
        let mut has_stalled = false;
        while self.market.waiting.len() > self.stragglers {
            let before = self.market.waiting.len();
            let bids = self.full_search_steps() / BID_STEPS * if has_stalled { 1 } else { 2 };
            self.bidding.run(&mut self.market, bids, self.stragglers, control)?;
            if self.market.waiting.len() > self.stragglers.max(before / 2) {
                self.give_up_if_thin(control)?;
                if has_stalled {
                    self.multiply_epsilon(growth);
                }
                has_stalled = true;
                paths::update_prices(&mut self.market, control)?;
            }
        }
        Ok(())
    }

    fn full_search_steps(&self) -> usize {
        self.market.arc_count() + 8 * self.market.links.len()
    }

    /// Returns false if the paths are too long: in a long, thin graph each would cross all of it.
    fn serve_stragglers(&mut self, control: &mut Control) -> Result<bool, Failure> {
        let budget = self.full_search_steps().saturating_mul(6);
        let mut is_sold_out = true;
        // A search from a straggler covers all the lots that its bids have made equally dear.
        // One from a lot ends on meeting any of them, and is some 50 times shorter.
        if self.market.unsold_lots() > 0 {
            self.market.change_sides(control)?;
            is_sold_out = paths::augment(&mut self.market, budget, control)?;
            self.market.change_sides(control)?;
        }
        Ok(is_sold_out && paths::augment(&mut self.market, budget, control)?)
    }
}
