//! Bids. An unassigned bidder takes the object of least net cost, and raises its price until the
//! second-best object is as cheap, but by at least epsilon. The object's last owner becomes
//! unassigned.

use super::candidates::{CandidateList, Choice, RANGE_LANES};
use super::state::{AuctionState, MatchedArc};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::assignment::failure::{Failure, check_width};
use fearless_simd::Level;

/// The work of one bid, in looks at an arc.
pub(super) const BID_STEPS: usize = 8;
/// Bids are made in batches of this size, so that their cache misses overlap.
const BATCH: usize = 64;

pub(super) struct Bidding<C, T> {
    candidates: Vec<CandidateList<C, T>>,
    /// The state's count of reversals when the candidate lists were built. A reversal voids them.
    reversals: Option<u32>,
    /// Whether a vertex's neighbours have consecutive numbers, once that is known.
    has_range: Vec<Option<bool>>,
    level: Level,
    /// The bids of the current run. Building a list from unusually many arcs counts as several.
    effort: usize,
}

impl<C: Int, T: Int> Bidding<C, T> {
    pub fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        let has_range = memory::filled(vertex_count, None)?;
        Ok(Bidding {
            candidates: Vec::new(),
            reversals: None,
            has_range,
            level: Level::new(),
            effort: 0,
        })
    }

    /// Lets the unassigned bidders bid in rounds, until they have made about `bids` bids or only
    /// `left` of them remain.
    pub fn run(
        &mut self,
        state: &mut AuctionState<C, T>,
        bids: usize,
        left: usize,
        control: &mut Control,
    ) -> Result<(), Failure> {
        let mut taken = [MatchedArc::FREE; BATCH];
        self.effort = 0;
        while self.effort < bids && state.unassigned.len() > left {
            self.follow_reversal(state)?;
            self.effort += state.unassigned.len();
            let mut kept = 0;
            for start in (0..state.unassigned.len()).step_by(BATCH) {
                let batch = start..state.unassigned.len().min(start + BATCH);
                for &bidder in &state.unassigned[batch.clone()] {
                    self.candidates[bidder as usize].prefetch();
                }
                for (place, taken) in batch.clone().zip(&mut taken) {
                    let choice = self.choose(state, state.unassigned[place], control)?;
                    *taken = Self::bid(state, choice)?;
                }
                for (place, &MatchedArc { mate: object, cost }) in batch.zip(&taken) {
                    if let Some(pair) = state.matched.get_mut(object as usize) {
                        let outbid = pair.mate;
                        *pair = MatchedArc { mate: state.unassigned[place], cost };
                        state.unassigned[kept] = outbid;
                        kept += usize::from(outbid != NONE);
                    }
                }
            }
            state.unassigned.truncate(kept);
        }
        Ok(())
    }

    /// Restores epsilon-complementary slackness after epsilon has been lowered, by unassigning the
    /// bidders that could do better by more than epsilon.
    pub fn unassign_violators(
        &mut self,
        state: &mut AuctionState<C, T>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        self.follow_reversal(state)?;
        state.update_bidders(control)?;
        state.unassigned.clear();
        for place in 0..state.bidders.vertices.len() {
            let bidder = state.bidders.vertices[place];
            let least_reduced_cost =
                self.choose(state, bidder, control)?.net_cost + state.prices[bidder as usize];
            if least_reduced_cost < -state.epsilon || state.must_bid(&state.bidders, bidder) {
                let object = state.matched[bidder as usize].mate;
                if object != NONE {
                    state.matched[object as usize] = MatchedArc::FREE;
                }
                state.unassigned.push(bidder);
            }
        }
        Ok(())
    }

    #[inline]
    fn follow_reversal(&mut self, state: &AuctionState<C, T>) -> Result<(), OutOfMemory> {
        if self.reversals.replace(state.reversals) == Some(state.reversals) {
            return Ok(());
        }
        let bidders = &state.bidders.vertices;
        let len = bidders.last().map_or(0, |&last| last as usize + 1);
        if self.candidates.len() < len {
            // Frees the old lists first.
            self.candidates = Vec::new();
            self.candidates = memory::filled(len, CandidateList::STALE)?;
        } else {
            bidders
                .iter()
                .for_each(|&bidder| self.candidates[bidder as usize] = CandidateList::STALE);
        }
        Ok(())
    }

    #[inline(always)]
    fn choose(
        &mut self,
        state: &AuctionState<C, T>,
        bidder: u32,
        control: &mut Control,
    ) -> Result<Choice<C, T>, Halt> {
        control.go_on(BID_STEPS)?;
        loop {
            match self.candidates[bidder as usize].choose(state.net_costs()) {
                Some(choice) => return Ok(choice),
                None => self.rebuild_list(state, bidder, control)?,
            }
        }
    }

    #[inline(never)]
    fn rebuild_list(
        &mut self,
        state: &AuctionState<C, T>,
        bidder: u32,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let arcs = state.bidders.arcs();
        let (others, costs) = (arcs.of(bidder), arcs.costs_of(bidder));
        let has_range = others.len() >= RANGE_LANES
            && *self.has_range[bidder as usize].get_or_insert_with(|| counts_up(others));
        self.candidates[bidder as usize] = if has_range {
            CandidateList::of_range(self.level, others[0], costs, state.net_costs())
        } else {
            CandidateList::of(self.level, others, costs, state.net_costs())
        };
        if others.len() >= RANGE_LANES {
            self.effort +=
                others.len() / (2 * state.arc_count() / state.bidders.vertices.len() + 8);
        }
        control.go_on(others.len())
    }

    /// Raises the price of the chosen object and returns the arc to it, or `FREE` if the bidder
    /// prefers to stay unmatched.
    #[inline(always)]
    fn bid(state: &mut AuctionState<C, T>, choice: Choice<C, T>) -> Result<MatchedArc<C>, Failure> {
        let Choice { other: object, cost, net_cost, second } = choice;
        let mut increment = (second - net_cost).min(state.max_scaled_cost).max(state.epsilon);
        if state.bidders.is_optional {
            if net_cost >= T::ZERO {
                return Ok(MatchedArc::FREE);
            }
            increment = increment.min(-net_cost);
        }
        debug_assert!(increment > T::ZERO, "the candidate lists rely on rising prices");
        let price = &mut state.prices[object as usize];
        *price = check_width(*price + increment)?;
        Ok(MatchedArc { mate: object, cost })
    }
}

fn counts_up(others: &[u32]) -> bool {
    others
        .iter()
        .zip(others[0]..u32::MAX)
        .fold(0, |gaps, (other, expected)| gaps | (other ^ expected))
        == 0
}
