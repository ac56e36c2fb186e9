//! A list of each bidder's few best arcs, so that most bids read one cache line and not all arcs.
//!
//! Objects' prices only rise while one side bids, so an arc that was left off the list stays at
//! least as dear as it was. Goldberg and Kennedy, "An efficient cost scaling algorithm for the
//! assignment problem", 1995, call this the k-th best heuristic.
//!
//! A list is built without branches, in loops that the compiler turns into vector code: arc `i`
//! goes to lane `i % LANES`, each lane keeps its cheapest arc, and the cheapest of those are
//! listed.

use super::state::NetCosts;
use crate::base::integer::Int;
use crate::solvers::assignment::failure::infinity;
use fearless_simd::{Level, dispatch};
use std::hint::select_unpredictable;

/// With 32-bit costs and 64-bit prices, a list of this length just fills a cache line.
const LEN: usize = 7;
const LANES: usize = 16;
pub(super) const RANGE_LANES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct CandidateList<C, T> {
    others: [u32; LEN],
    costs: [C; LEN],
    /// A lower bound on the net cost of every arc that is not listed.
    floor: T,
}

/// The arc of least net cost. `second` is a lower bound on the net cost of every other arc.
#[derive(Debug)]
pub(super) struct Choice<C, T> {
    pub other: u32,
    pub cost: C,
    pub net_cost: T,
    pub second: T,
}

impl<C: Int, T: Int> CandidateList<C, T> {
    /// A list that gives no choice until it is rebuilt.
    pub const STALE: Self =
        CandidateList { others: [0; LEN], costs: [C::ZERO; LEN], floor: T::MIN };

    #[inline(always)]
    pub fn prefetch(&self) {
        std::hint::black_box(self.others[0]);
    }

    /// The best of all the bidder's arcs, or `None` if that may be one that is not listed.
    #[inline(always)]
    pub fn choose(&self, net_costs: NetCosts<T>) -> Option<Choice<C, T>> {
        let (mut best, mut net_cost) = (0, net_costs.of(self.others[0], self.costs[0]));
        let mut second = self.floor;
        for place in 1..LEN {
            let next = net_costs.of(self.others[place], self.costs[place]);
            let is_best = next < net_cost;
            let loser = select_unpredictable(is_best, net_cost, next);
            best = select_unpredictable(is_best, place, best);
            net_cost = select_unpredictable(is_best, next, net_cost);
            second = select_unpredictable(loser < second, loser, second);
        }
        let (other, cost) = (self.others[best], self.costs[best]);
        (net_cost <= self.floor).then_some(Choice { other, cost, net_cost, second })
    }

    /// Builds the list for any arcs.
    pub fn of(level: Level, others: &[u32], costs: &[C], net_costs: NetCosts<T>) -> Self {
        dispatch!(level, _ => Self::scan(others, costs, net_costs))
    }

    /// Builds the list for arcs whose other ends are numbered consecutively from `first`.
    pub fn of_range(level: Level, first: u32, costs: &[C], net_costs: NetCosts<T>) -> Self {
        dispatch!(level, _ => Self::scan_range(first, costs, net_costs))
    }

    #[inline(always)]
    fn scan(others: &[u32], costs: &[C], net_costs: NetCosts<T>) -> Self {
        let mut lanes = Lanes::<T, LANES>::new();
        for (round, (others, costs)) in others.chunks(LANES).zip(costs.chunks(LANES)).enumerate() {
            let mut values = [infinity(); LANES];
            for ((net_cost, &other), &cost) in values.iter_mut().zip(others).zip(costs) {
                *net_cost = net_costs.of(other, cost);
            }
            lanes.add(round, &values);
        }
        lanes.candidates(|place| others[place], costs, net_costs)
    }

    #[inline(always)]
    fn scan_range(first: u32, costs: &[C], net_costs: NetCosts<T>) -> Self {
        let (cost_rounds, last_costs) = costs.as_chunks::<RANGE_LANES>();
        let (price_rounds, last_prices) =
            net_costs.prices[first as usize..][..costs.len()].as_chunks::<RANGE_LANES>();
        let mut lanes = Lanes::<T, RANGE_LANES>::new();
        for (round, (costs, prices)) in cost_rounds.iter().zip(price_rounds).enumerate() {
            let mut values = *prices;
            for lane in 0..RANGE_LANES {
                values[lane] += net_costs.scaled(costs[lane]);
            }
            lanes.add(round, &values);
        }
        let mut values = [infinity(); RANGE_LANES];
        for ((net_cost, &price), &cost) in values.iter_mut().zip(last_prices).zip(last_costs) {
            *net_cost = price + net_costs.scaled(cost);
        }
        lanes.add(cost_rounds.len(), &values);
        lanes.candidates(|place| first + place as u32, costs, net_costs)
    }
}

/// For each lane, its two lowest net costs and the round in which it got the lowest.
struct Lanes<T, const N: usize> {
    lowest: [T; N],
    second: [T; N],
    rounds: [u64; N],
}

impl<T: Int, const N: usize> Lanes<T, N> {
    #[inline(always)]
    fn new() -> Self {
        Lanes { lowest: [infinity(); N], second: [infinity(); N], rounds: [0; N] }
    }

    #[inline(always)]
    fn add(&mut self, round: usize, values: &[T; N]) {
        for (lane, &net_cost) in values.iter().enumerate() {
            // There are no vectors of 128-bit integers, so for them a branch is quicker.
            if size_of::<T>() > 8 && net_cost >= self.second[lane] {
                continue;
            }
            let lowest = self.lowest[lane];
            self.rounds[lane] =
                select_unpredictable(net_cost < lowest, round as u64, self.rounds[lane]);
            self.second[lane] = self.second[lane].min(lowest.max(net_cost));
            self.lowest[lane] = lowest.min(net_cost);
        }
    }

    #[inline(always)]
    fn candidates<C: Int>(
        &self,
        other_at: impl Fn(usize) -> u32,
        costs: &[C],
        net_costs: NetCosts<T>,
    ) -> CandidateList<C, T> {
        // Equal net costs rank by lane, so the ranks are all different.
        let mut ranks = [0u64; N];
        for (rival, &net_cost) in self.lowest.iter().enumerate() {
            for (lane, rank) in ranks.iter_mut().enumerate() {
                *rank += u64::from(net_cost < self.lowest[lane] + T::from(i32::from(rival < lane)));
            }
        }
        let mut ranked = [0; N];
        for (lane, &rank) in ranks.iter().enumerate() {
            ranked[rank as usize % N] = lane as u8;
        }
        let floor = self.second.into_iter().fold(self.lowest[usize::from(ranked[LEN]) % N], T::min);
        let padding = net_costs.prices.len() as u32 - 1;
        let mut list = CandidateList { others: [padding; LEN], costs: [C::ZERO; LEN], floor };
        for (entry, &lane) in ranked.iter().take(LEN.min(costs.len())).enumerate() {
            let lane = usize::from(lane) % N;
            let place = self.rounds[lane] as usize * N + lane;
            (list.others[entry], list.costs[entry]) = (other_at(place), costs[place]);
        }
        list
    }
}
