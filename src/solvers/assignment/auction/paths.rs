//! Dijkstra searches along alternating paths, for the work that bids would do slowly.
//!
//! An arc's length is its reduced cost plus epsilon. That is never negative, and it makes the path
//! of fewest arcs the shortest among equally cheap ones. `augment` is the shortest augmenting path
//! method of Tomizawa, "On some techniques useful for solution of transportation network problems",
//! 1971. `update_prices` is the global price update of Goldberg and Kennedy, "Global price updates
//! help", 1997.

use super::state::{AuctionState, MatchedArc};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::assignment::failure::{Failure, check_width, infinity};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The work of taking a vertex from the heap, in looks at an arc.
const HEAP_STEPS: usize = 16;

/// Tentative distances, and the vertices whose distance is not yet final.
struct Dijkstra<T> {
    /// `T::MAX` if not reached.
    distances: Vec<T>,
    heap: BinaryHeap<Reverse<(T, u32)>>,
}

impl<T: Int> Dijkstra<T> {
    fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        Ok(Dijkstra { distances: memory::filled(vertex_count, T::MAX)?, heap: BinaryHeap::new() })
    }

    #[inline]
    fn set_label(&mut self, vertex: u32, distance: T) -> Result<(), OutOfMemory> {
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
            // Up to here, adding the length of another arc cannot overflow.
            if distance > infinity() {
                return Err(Failure::Overflow);
            }
            if distance == self.distances[vertex as usize] {
                return Ok(Some((vertex, distance)));
            }
        }
        Ok(None)
    }
}

/// Assigns the unassigned bidders by shortest augmenting paths, unless that looks like taking more
/// than `budget` steps. Returns whether it assigned them all.
pub(super) fn augment<C: Int, T: Int>(
    state: &mut AuctionState<C, T>,
    budget: usize,
    control: &mut Control,
) -> Result<bool, Failure> {
    let Some(share) = budget.checked_div(state.unassigned.len()) else { return Ok(true) };
    let count = state.matched.len();
    let mut search = PathSearch {
        dijkstra: Dijkstra::new(count)?,
        via: memory::filled(count, MatchedArc::FREE)?,
        reached: memory::with_capacity(state.objects.vertices.len())?,
        shortest: T::MAX,
        last_object: NONE,
        steps: 0,
    };
    let mut allowance = budget / 4;
    while search.steps <= allowance
        && let Some(root) = state.unassigned.pop()
    {
        search.find_path(state, root, control)?;
        search.raise_prices(state)?;
        search.flip_path(state);
        allowance += share;
    }
    Ok(state.unassigned.is_empty())
}

struct PathSearch<C, T> {
    dijkstra: Dijkstra<T>,
    /// For an object, the bidder that reached it. For a bidder, its own object.
    via: Vec<MatchedArc<C>>,
    reached: Vec<u32>,
    /// The length of the best path so far.
    shortest: T,
    /// Where that path ends: at an unassigned object, or at one whose owner then stays unmatched.
    /// It is `NONE` if the root itself stays unmatched.
    last_object: u32,
    steps: usize,
}

impl<C: Int, T: Int> PathSearch<C, T> {
    fn find_path(
        &mut self,
        state: &AuctionState<C, T>,
        root: u32,
        control: &mut Control,
    ) -> Result<(), Failure> {
        let is_optional = state.bidders.is_optional;
        (self.shortest, self.last_object) = (if is_optional { T::ZERO } else { T::MAX }, NONE);
        self.dijkstra.heap.clear();
        self.via[root as usize].mate = NONE;
        self.scan(state, root, T::ZERO, control)?;
        while let Some((object, distance)) = self.dijkstra.take_nearest(self.shortest)? {
            let MatchedArc { mate: owner, cost } = state.matched[object as usize];
            self.via[owner as usize].mate = object;
            let to_owner = distance - state.net_costs().of(object, cost);
            if is_optional && to_owner < self.shortest {
                (self.shortest, self.last_object) = (to_owner, object);
            }
            self.scan(state, owner, to_owner + state.epsilon, control)?;
        }
        if self.shortest == T::MAX { Err(Failure::Infeasible) } else { Ok(()) }
    }

    fn scan(
        &mut self,
        state: &AuctionState<C, T>,
        bidder: u32,
        base: T,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let (arcs, net_costs) = (state.bidders.arcs(), state.net_costs());
        for (object, cost) in arcs.arcs_at(bidder) {
            let distance = base + net_costs.of(object, cost);
            if distance >= self.shortest || distance >= self.dijkstra.distances[object as usize] {
                continue;
            }
            self.via[object as usize] = MatchedArc { mate: bidder, cost };
            if state.matched[object as usize].mate == NONE {
                (self.shortest, self.last_object) = (distance, object);
            } else {
                if self.dijkstra.distances[object as usize] == T::MAX {
                    self.reached.push(object);
                }
                self.dijkstra.set_label(object, distance)?;
            }
        }
        let steps = HEAP_STEPS + arcs.range(bidder).len();
        self.steps += steps;
        control.go_on(steps)
    }

    fn raise_prices(&mut self, state: &mut AuctionState<C, T>) -> Result<(), Failure> {
        for object in self.reached.drain(..) {
            let distance = std::mem::replace(&mut self.dijkstra.distances[object as usize], T::MAX);
            let price = &mut state.prices[object as usize];
            *price = check_width(*price + (self.shortest - distance).max(T::ZERO))?;
        }
        Ok(())
    }

    fn flip_path(&self, state: &mut AuctionState<C, T>) {
        let mut object = self.last_object;
        while object != NONE {
            let pair = self.via[object as usize];
            state.matched[object as usize] = pair;
            object = self.via[pair.mate as usize].mate;
        }
    }
}

/// Raises every price by its distance from the free objects, so that bids head straight for them.
pub(super) fn update_prices<C: Int, T: Int>(
    state: &mut AuctionState<C, T>,
    control: &mut Control,
) -> Result<(), Failure> {
    state.group_arcs_of_objects(control)?;
    state.update_bidders(control)?;
    let mut dijkstra = Dijkstra::new(state.matched.len())?;
    if state.bidders.is_optional {
        // A path may also end at a bidder that gives up its object, and so loses its own price.
        for &bidder in &state.bidders.vertices {
            control.go_on(1)?;
            dijkstra.set_label(bidder, state.prices[bidder as usize])?;
        }
    }
    for &object in &state.objects.vertices {
        if state.matched[object as usize].mate == NONE {
            scan_backward(state, object, T::ZERO, &mut dijkstra, control)?;
        }
    }
    let is_free = |bidder: &&u32| state.matched[**bidder as usize].mate == NONE;
    let (mut unreached, mut radius) =
        (state.bidders.vertices.iter().filter(is_free).count(), T::ZERO);
    while unreached > 0 {
        let (bidder, distance) = dijkstra.take_nearest(T::MAX)?.ok_or(Failure::Infeasible)?;
        radius = distance;
        match state.matched[bidder as usize].mate {
            NONE => unreached -= 1,
            object => scan_backward(state, object, distance, &mut dijkstra, control)?,
        }
    }
    for &object in &state.objects.vertices {
        if let Some(&distance) =
            dijkstra.distances.get(state.matched[object as usize].mate as usize)
        {
            let price = &mut state.prices[object as usize];
            *price = check_width(*price + distance.min(radius))?;
        }
    }
    Ok(())
}

fn scan_backward<C: Int, T: Int>(
    state: &AuctionState<C, T>,
    object: u32,
    distance: T,
    dijkstra: &mut Dijkstra<T>,
    control: &mut Control,
) -> Result<(), Halt> {
    let (arcs, net_costs) = (state.objects.arcs(), state.net_costs());
    let base = distance + state.prices[object as usize] + state.epsilon;
    for (bidder, cost) in arcs.arcs_at(object) {
        let distance = base + net_costs.of(bidder, cost);
        if distance < dijkstra.distances[bidder as usize] {
            dijkstra.set_label(bidder, distance)?;
        }
    }
    control.go_on(HEAP_STEPS + arcs.range(object).len())
}
