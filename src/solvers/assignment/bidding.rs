//! Bids: a waiting bidder takes its cheapest lot and raises the price until another is as cheap,
//! but by at least epsilon. Whoever held the lot waits again.

use super::market::{Failure, Link, Market, guard};
use super::shortlist::{Choice, RANGE_LANES, Shortlist};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::Level;

/// The work of one bid, in looks at an arc.
pub(super) const BID_STEPS: usize = 8;
/// Bids whose cache misses are made to overlap.
const BATCH: usize = 64;

pub(super) struct Bidding<C, T> {
    shortlists: Vec<Shortlist<C, T>>,
    /// The turn of the market for which the shortlists hold.
    turn: Option<u32>,
    /// Whether a vertex's neighbours count up one by one, once that is known.
    has_range: Vec<Option<bool>>,
    level: Level,
    /// The bids of the current run. Drawing up a list from unusually many arcs counts as several.
    effort: usize,
}

impl<C: Int, T: Int> Bidding<C, T> {
    pub fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        let has_range = memory::filled(vertex_count, None)?;
        Ok(Bidding {
            shortlists: Vec::new(),
            turn: None,
            has_range,
            level: Level::new(),
            effort: 0,
        })
    }

    /// Lets the waiting bidders bid in rounds, for some `bids` or until only `left` of them wait.
    pub fn run(
        &mut self,
        market: &mut Market<C, T>,
        bids: usize,
        left: usize,
        control: &mut Control,
    ) -> Result<(), Failure> {
        let mut taken = [Link::FREE; BATCH];
        self.effort = 0;
        while self.effort < bids && market.waiting.len() > left {
            self.follow_turn(market)?;
            self.effort += market.waiting.len();
            let mut kept = 0;
            for start in (0..market.waiting.len()).step_by(BATCH) {
                let batch = start..market.waiting.len().min(start + BATCH);
                for &bidder in &market.waiting[batch.clone()] {
                    self.shortlists[bidder as usize].prefetch();
                }
                for (place, taken) in batch.clone().zip(&mut taken) {
                    let choice = self.choose(market, market.waiting[place], control)?;
                    *taken = Self::bid(market, choice)?;
                }
                for (place, &Link { mate: lot, cost }) in batch.zip(&taken) {
                    if let Some(link) = market.links.get_mut(lot as usize) {
                        let outbid = link.mate;
                        *link = Link { mate: market.waiting[place], cost };
                        market.waiting[kept] = outbid;
                        kept += usize::from(outbid != NONE);
                    }
                }
            }
            market.waiting.truncate(kept);
        }
        Ok(())
    }

    /// Makes those wait who could do better by more than epsilon, which has been lowered.
    pub fn release_dissatisfied(
        &mut self,
        market: &mut Market<C, T>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        self.follow_turn(market)?;
        market.settle(control)?;
        market.waiting.clear();
        for place in 0..market.bidders.vertices.len() {
            let bidder = market.bidders.vertices[place];
            let least_slack =
                self.choose(market, bidder, control)?.charge + market.prices[bidder as usize];
            if least_slack < -market.epsilon || market.must_wait(&market.bidders, bidder) {
                let lot = market.links[bidder as usize].mate;
                if lot != NONE {
                    market.links[lot as usize] = Link::FREE;
                }
                market.waiting.push(bidder);
            }
        }
        Ok(())
    }

    #[inline]
    fn follow_turn(&mut self, market: &Market<C, T>) -> Result<(), OutOfMemory> {
        if self.turn.replace(market.turn) == Some(market.turn) {
            return Ok(());
        }
        let bidders = &market.bidders.vertices;
        let len = bidders.last().map_or(0, |&last| last as usize + 1);
        if self.shortlists.len() < len {
            // Frees the old lists first.
            self.shortlists = Vec::new();
            self.shortlists = memory::filled(len, Shortlist::STALE)?;
        } else {
            bidders.iter().for_each(|&bidder| self.shortlists[bidder as usize] = Shortlist::STALE);
        }
        Ok(())
    }

    #[inline(always)]
    fn choose(
        &mut self,
        market: &Market<C, T>,
        bidder: u32,
        control: &mut Control,
    ) -> Result<Choice<C, T>, Halt> {
        control.go_on(BID_STEPS)?;
        loop {
            match self.shortlists[bidder as usize].choose(market.tariff()) {
                Some(choice) => return Ok(choice),
                None => self.redraw(market, bidder, control)?,
            }
        }
    }

    #[inline(never)]
    fn redraw(
        &mut self,
        market: &Market<C, T>,
        bidder: u32,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let arcs = market.bidders.arcs();
        let (others, costs) = (arcs.of(bidder), arcs.costs_of(bidder));
        let has_range = others.len() >= RANGE_LANES
            && *self.has_range[bidder as usize].get_or_insert_with(|| counts_up(others));
        self.shortlists[bidder as usize] = if has_range {
            Shortlist::of_range(self.level, others[0], costs, market.tariff())
        } else {
            Shortlist::of(self.level, others, costs, market.tariff())
        };
        if others.len() >= RANGE_LANES {
            self.effort +=
                others.len() / (2 * market.arc_count() / market.bidders.vertices.len() + 8);
        }
        control.go_on(others.len())
    }

    /// Raises the price of the chosen lot and returns it, unless the bidder does without.
    #[inline(always)]
    fn bid(market: &mut Market<C, T>, choice: Choice<C, T>) -> Result<Link<C>, Failure> {
        let Choice { other: lot, cost, charge, second } = choice;
        let mut raise = (second - charge).min(market.span).max(market.epsilon);
        if market.bidders.is_optional {
            if charge >= T::ZERO {
                return Ok(Link::FREE);
            }
            raise = raise.min(-charge);
        }
        let price = &mut market.prices[lot as usize];
        *price = guard(*price + raise)?;
        Ok(Link { mate: lot, cost })
    }
}

fn counts_up(others: &[u32]) -> bool {
    others
        .iter()
        .zip(others[0]..u32::MAX)
        .fold(0, |gaps, (other, expected)| gaps | (other ^ expected))
        == 0
}
