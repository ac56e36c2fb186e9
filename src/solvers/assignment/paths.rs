//! Dijkstra searches along alternating paths, for the work that bids would do slowly.
//!
//! An arc's length is its slack plus epsilon, so among equally cheap paths the one of fewest arcs
//! is the shortest. `augment` is the shortest augmenting path method of Tomizawa, "On some
//! techniques useful for solution of transportation network problems", 1971. `update_prices` is
//! the global price update of Goldberg and Kennedy, "Global price updates help", 1997.

use super::market::{Failure, Link, Market, far, guard};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The work of taking a vertex from the heap, in looks at an arc.
const HEAP_STEPS: usize = 16;

/// Tentative distances, and the vertices whose distance is not yet final.
struct Frontier<T> {
    /// `T::MAX` if not reached.
    distances: Vec<T>,
    heap: BinaryHeap<Reverse<(T, u32)>>,
}

impl<T: Int> Frontier<T> {
    fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        Ok(Frontier { distances: memory::filled(vertex_count, T::MAX)?, heap: BinaryHeap::new() })
    }

    #[inline]
    fn reach(&mut self, vertex: u32, distance: T) -> Result<(), OutOfMemory> {
        self.distances[vertex as usize] = distance;
        self.heap.try_reserve(1)?;
        self.heap.push(Reverse((distance, vertex)));
        Ok(())
    }

    /// Takes the nearest vertex, if it is nearer than `bound`.
    fn take_nearest(&mut self, bound: T) -> Result<Option<(u32, T)>, Failure> {
        while let Some(Reverse((distance, vertex))) = self.heap.pop()
            && distance < bound
        {
            if distance > far() {
                return Err(Failure::Overflow);
            }
            if distance == self.distances[vertex as usize] {
                return Ok(Some((vertex, distance)));
            }
        }
        Ok(None)
    }
}

/// Serves the waiting bidders by shortest augmenting paths, unless that looks like taking more
/// than `budget` steps. Returns whether all were served.
pub(super) fn augment<C: Int, T: Int>(
    market: &mut Market<C, T>,
    budget: usize,
    control: &mut Control,
) -> Result<bool, Failure> {
    let Some(share) = budget.checked_div(market.waiting.len()) else { return Ok(true) };
    let count = market.links.len();
    let mut search = PathSearch {
        frontier: Frontier::new(count)?,
        via: memory::filled(count, Link::FREE)?,
        reached: memory::with_capacity(market.lots.vertices.len())?,
        shortest: T::MAX,
        last_lot: NONE,
        steps: 0,
    };
    let mut allowance = budget / 4;
    while search.steps <= allowance
        && let Some(root) = market.waiting.pop()
    {
        search.find_path(market, root, control)?;
        search.raise_prices(market)?;
        search.flip_path(market);
        allowance += share;
    }
    Ok(market.waiting.is_empty())
}

struct PathSearch<C, T> {
    frontier: Frontier<T>,
    /// For a lot, the bidder that reached it. For a bidder, its own lot.
    via: Vec<Link<C>>,
    reached: Vec<u32>,
    /// The length of the best path so far.
    shortest: T,
    /// Where that path ends: at a free lot, at one whose holder does without, or `NONE` if the
    /// root does without.
    last_lot: u32,
    steps: usize,
}

impl<C: Int, T: Int> PathSearch<C, T> {
    fn find_path(
        &mut self,
        market: &Market<C, T>,
        root: u32,
        control: &mut Control,
    ) -> Result<(), Failure> {
        let is_optional = market.bidders.is_optional;
        (self.shortest, self.last_lot) = (if is_optional { T::ZERO } else { T::MAX }, NONE);
        self.frontier.heap.clear();
        self.via[root as usize].mate = NONE;
        self.scan(market, root, T::ZERO, control)?;
        while let Some((lot, distance)) = self.frontier.take_nearest(self.shortest)? {
            let Link { mate: holder, cost } = market.links[lot as usize];
            self.via[holder as usize].mate = lot;
            let without = distance - market.tariff().charge(lot, cost);
            if is_optional && without < self.shortest {
                (self.shortest, self.last_lot) = (without, lot);
            }
            self.scan(market, holder, without + market.epsilon, control)?;
        }
        if self.shortest == T::MAX { Err(Failure::Infeasible) } else { Ok(()) }
    }

    fn scan(
        &mut self,
        market: &Market<C, T>,
        bidder: u32,
        base: T,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let (arcs, tariff) = (market.bidders.arcs(), market.tariff());
        for (lot, cost) in arcs.offers(bidder) {
            let distance = base + tariff.charge(lot, cost);
            if distance >= self.shortest || distance >= self.frontier.distances[lot as usize] {
                continue;
            }
            self.via[lot as usize] = Link { mate: bidder, cost };
            if market.links[lot as usize].mate == NONE {
                (self.shortest, self.last_lot) = (distance, lot);
            } else {
                if self.frontier.distances[lot as usize] == T::MAX {
                    self.reached.push(lot);
                }
                self.frontier.reach(lot, distance)?;
            }
        }
        let steps = HEAP_STEPS + arcs.range(bidder).len();
        self.steps += steps;
        control.go_on(steps)
    }

    fn raise_prices(&mut self, market: &mut Market<C, T>) -> Result<(), Failure> {
        for lot in self.reached.drain(..) {
            let distance = std::mem::replace(&mut self.frontier.distances[lot as usize], T::MAX);
            let price = &mut market.prices[lot as usize];
            *price = guard(*price + (self.shortest - distance).max(T::ZERO))?;
        }
        Ok(())
    }

    fn flip_path(&self, market: &mut Market<C, T>) {
        let mut lot = self.last_lot;
        while lot != NONE {
            let link = self.via[lot as usize];
            market.links[lot as usize] = link;
            lot = self.via[link.mate as usize].mate;
        }
    }
}

/// Raises every price by its distance from the free lots, so that bids head straight for them.
pub(super) fn update_prices<C: Int, T: Int>(
    market: &mut Market<C, T>,
    control: &mut Control,
) -> Result<(), Failure> {
    market.group_arcs_of_lots(control)?;
    market.settle(control)?;
    let mut frontier = Frontier::new(market.links.len())?;
    if market.bidders.is_optional {
        // A path may also end at a bidder that gives up what its lot is worth.
        for &bidder in &market.bidders.vertices {
            control.go_on(1)?;
            frontier.reach(bidder, market.prices[bidder as usize])?;
        }
    }
    for &lot in &market.lots.vertices {
        if market.links[lot as usize].mate == NONE {
            scan_backward(market, lot, T::ZERO, &mut frontier, control)?;
        }
    }
    let is_free = |bidder: &&u32| market.links[**bidder as usize].mate == NONE;
    let (mut unreached, mut radius) =
        (market.bidders.vertices.iter().filter(is_free).count(), T::ZERO);
    while unreached > 0 {
        let (bidder, distance) = frontier.take_nearest(T::MAX)?.ok_or(Failure::Infeasible)?;
        radius = distance;
        match market.links[bidder as usize].mate {
            NONE => unreached -= 1,
            lot => scan_backward(market, lot, distance, &mut frontier, control)?,
        }
    }
    for &lot in &market.lots.vertices {
        if let Some(&distance) = frontier.distances.get(market.links[lot as usize].mate as usize) {
            let price = &mut market.prices[lot as usize];
            *price = guard(*price + distance.min(radius))?;
        }
    }
    Ok(())
}

fn scan_backward<C: Int, T: Int>(
    market: &Market<C, T>,
    lot: u32,
    distance: T,
    frontier: &mut Frontier<T>,
    control: &mut Control,
) -> Result<(), Halt> {
    let (arcs, tariff) = (market.lots.arcs(), market.tariff());
    let base = distance + market.prices[lot as usize] + market.epsilon;
    for (bidder, cost) in arcs.offers(lot) {
        let distance = base + tariff.charge(bidder, cost);
        if distance < frontier.distances[bidder as usize] {
            frontier.reach(bidder, distance)?;
        }
    }
    control.go_on(HEAP_STEPS + arcs.range(lot).len())
}
