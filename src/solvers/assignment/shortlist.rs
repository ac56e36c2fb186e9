//! The few best offers of a bidder, so that most bids look at one cache line and not at all arcs.
//!
//! Prices only rise while one side bids, so an offer left off the list stays at least as dear as
//! it was. Goldberg and Kennedy, "An efficient cost scaling algorithm for the assignment
//! problem", 1995, call this the k-th best heuristic.
//!
//! A list is drawn up without branches, in loops that the compiler turns into vector code: the
//! offers are dealt to lanes, each lane keeps its cheapest, and the cheapest of those are listed.

use super::market::{Tariff, far};
use crate::base::integer::Int;
use fearless_simd::{Level, dispatch};
use std::hint::select_unpredictable;

const LEN: usize = 7;
const LANES: usize = 16;
pub(super) const RANGE_LANES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Shortlist<C, T> {
    others: [u32; LEN],
    costs: [C; LEN],
    /// No offer that is not listed has a lower charge.
    floor: T,
}

/// The cheapest offer, and a lower bound on the charge of any other.
#[derive(Debug)]
pub(super) struct Choice<C, T> {
    pub other: u32,
    pub cost: C,
    pub charge: T,
    pub second: T,
}

impl<C: Int, T: Int> Shortlist<C, T> {
    /// A list that must be drawn up before it gives a choice.
    pub const STALE: Self = Shortlist { others: [0; LEN], costs: [C::ZERO; LEN], floor: T::MIN };

    #[inline(always)]
    pub fn prefetch(&self) {
        std::hint::black_box(self.others[0]);
    }

    /// The choice among all offers, unless the list no longer tells.
    #[inline(always)]
    pub fn choose(&self, tariff: Tariff<T>) -> Option<Choice<C, T>> {
        let (mut best, mut charge) = (0, tariff.charge(self.others[0], self.costs[0]));
        let mut second = self.floor;
        for place in 1..LEN {
            let next = tariff.charge(self.others[place], self.costs[place]);
            let is_best = next < charge;
            let loser = select_unpredictable(is_best, charge, next);
            best = select_unpredictable(is_best, place, best);
            charge = select_unpredictable(is_best, next, charge);
            second = select_unpredictable(loser < second, loser, second);
        }
        let (other, cost) = (self.others[best], self.costs[best]);
        (charge <= self.floor).then_some(Choice { other, cost, charge, second })
    }

    /// Draws up the list for any offers.
    pub fn of(level: Level, others: &[u32], costs: &[C], tariff: Tariff<T>) -> Self {
        dispatch!(level, _ => Self::scan(others, costs, tariff))
    }

    /// Draws up the list for offers whose other ends count up from `first`.
    pub fn of_range(level: Level, first: u32, costs: &[C], tariff: Tariff<T>) -> Self {
        dispatch!(level, _ => Self::scan_range(first, costs, tariff))
    }

    #[inline(always)]
    fn scan(others: &[u32], costs: &[C], tariff: Tariff<T>) -> Self {
        let mut lanes = Lanes::<T, LANES>::new();
        for (round, (others, costs)) in others.chunks(LANES).zip(costs.chunks(LANES)).enumerate() {
            let mut charges = [far(); LANES];
            for ((charge, &other), &cost) in charges.iter_mut().zip(others).zip(costs) {
                *charge = tariff.charge(other, cost);
            }
            lanes.deal(round, &charges);
        }
        lanes.shortlist(|place| others[place], costs, tariff)
    }

    #[inline(always)]
    fn scan_range(first: u32, costs: &[C], tariff: Tariff<T>) -> Self {
        let (cost_rounds, last_costs) = costs.as_chunks::<RANGE_LANES>();
        let (price_rounds, last_prices) =
            tariff.prices[first as usize..][..costs.len()].as_chunks::<RANGE_LANES>();
        let mut lanes = Lanes::<T, RANGE_LANES>::new();
        for (round, (costs, prices)) in cost_rounds.iter().zip(price_rounds).enumerate() {
            let mut charges = *prices;
            for lane in 0..RANGE_LANES {
                charges[lane] += tariff.scaled(costs[lane]);
            }
            lanes.deal(round, &charges);
        }
        let mut charges = [far(); RANGE_LANES];
        for ((charge, &price), &cost) in charges.iter_mut().zip(last_prices).zip(last_costs) {
            *charge = price + tariff.scaled(cost);
        }
        lanes.deal(cost_rounds.len(), &charges);
        lanes.shortlist(|place| first + place as u32, costs, tariff)
    }
}

/// For each lane, its two lowest charges and the round that dealt the lowest.
struct Lanes<T, const N: usize> {
    lowest: [T; N],
    second: [T; N],
    rounds: [u64; N],
}

impl<T: Int, const N: usize> Lanes<T, N> {
    #[inline(always)]
    fn new() -> Self {
        Lanes { lowest: [far(); N], second: [far(); N], rounds: [0; N] }
    }

    #[inline(always)]
    fn deal(&mut self, round: usize, charges: &[T; N]) {
        for (lane, &charge) in charges.iter().enumerate() {
            // Without vectors for the type, skipping most charges is the quicker way.
            if size_of::<T>() > 8 && charge >= self.second[lane] {
                continue;
            }
            let lowest = self.lowest[lane];
            self.rounds[lane] =
                select_unpredictable(charge < lowest, round as u64, self.rounds[lane]);
            self.second[lane] = self.second[lane].min(lowest.max(charge));
            self.lowest[lane] = lowest.min(charge);
        }
    }

    #[inline(always)]
    fn shortlist<C: Int>(
        &self,
        other_at: impl Fn(usize) -> u32,
        costs: &[C],
        tariff: Tariff<T>,
    ) -> Shortlist<C, T> {
        // Equal charges rank by lane, so the ranks are all different.
        let mut ranks = [0u64; N];
        for (rival, &charge) in self.lowest.iter().enumerate() {
            for (lane, rank) in ranks.iter_mut().enumerate() {
                *rank += u64::from(charge < self.lowest[lane] + T::from(i32::from(rival < lane)));
            }
        }
        let mut ranked = [0; N];
        for (lane, &rank) in ranks.iter().enumerate() {
            ranked[rank as usize % N] = lane as u8;
        }
        let floor = self.second.into_iter().fold(self.lowest[usize::from(ranked[LEN]) % N], T::min);
        let padding = tariff.prices.len() as u32 - 1;
        let mut list = Shortlist { others: [padding; LEN], costs: [C::ZERO; LEN], floor };
        for (entry, &lane) in ranked.iter().take(LEN.min(costs.len())).enumerate() {
            let lane = usize::from(lane) % N;
            let place = self.rounds[lane] as usize * N + lane;
            (list.others[entry], list.costs[entry]) = (other_at(place), costs[place]);
        }
        list
    }
}
