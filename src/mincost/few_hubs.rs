//! Successive shortest paths among a few hubs, when all other vertices touch only those.
//!
//! This is the network of constrained clustering, or of many customers and a few depots. Each
//! other vertex, a spoke, is balanced at once and from then on is only a route from hub to hub.
//! A heap for each pair of hubs knows the cheapest, so a search never looks at a spoke (Tokuyama
//! and Nakano, "Efficient algorithms for the Hitchcock transportation problem", 1995).

use super::plain::{Crossing, Outcome, Plain, State, with_sum_widths};
use super::pseudoflow::Pseudoflow;
use crate::control::{Control, Halt};
use crate::graph::{Adjacency, NONE};
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// With more routes than this for each arc, the heaps would take too much memory.
const ROUTES_PER_ARC: usize = 3;

/// The cost of the way from one hub to another, its crossing into a spoke and its crossing out.
/// An arc between hubs is both.
type Route<T> = Reverse<(T, Crossing, Crossing)>;

/// `hubs` touch every arc. Of a start, only their prices matter.
pub(super) fn solve(
    problem: &Plain,
    hubs: &[u32],
    start: Option<&State>,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    with_sum_widths!(problem, solve_as(problem, hubs, start, steps, control))
}

pub(super) fn solve_as<T: Int, W: Int>(
    problem: &Plain,
    hubs: &[u32],
    start: Option<&State>,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let mut ranks = memory::filled(problem.vertex_count(), NONE)?;
    hubs.iter().zip(0..).for_each(|(&hub, rank)| ranks[hub as usize] = rank);
    let into_spokes = problem.arcs().filter(|&(_, _, head)| ranks[head] == NONE);
    let mut flow = Pseudoflow::<T, W>::new(problem, None)?;
    if let Some(start) = start {
        flow.prices = start.prices.to_vec()?;
    }
    let mut method = FewHubs {
        incoming: Adjacency::group(
            ranks.len(),
            into_spokes.map(|(arc, _, head)| (head, arc as u32)),
        )?,
        flow,
        hubs,
        ranks,
        heaps: memory::filled(hubs.len().pow(2), BinaryHeap::new())?,
        cheapest: memory::filled(hubs.len().pow(2), T::MAX)?,
        route_count: 0,
    };
    if !method.balance_spokes(control)? {
        return Ok(Outcome::Infeasible);
    }
    let run = |control: &mut Control| {
        method.list_routes(control)?;
        method.balance_hubs(control)
    };
    if control.within_budget(steps, run)? == Some(false) {
        return Ok(Outcome::Infeasible);
    }
    method.price_spokes(control)?;
    Ok(method.flow.into_outcome()?)
}

struct FewHubs<'a, T: Int, W> {
    flow: Pseudoflow<'a, T, W>,
    /// The arcs into each spoke.
    incoming: Adjacency<u32>,
    hubs: &'a [u32],
    /// Where each vertex stands in `hubs`, or `NONE`.
    ranks: Vec<u32>,
    /// The routes for each pair of hubs. Some may have lost their room.
    heaps: Vec<BinaryHeap<Route<T>>>,
    /// The cost of each heap's first route, or `T::MAX`.
    cheapest: Vec<T>,
    route_count: usize,
}

impl<T: Int, W: Int> FewHubs<'_, T, W> {
    /// The greatest price that a way out offers a spoke, and the least that a way in does.
    #[inline]
    fn best_offers(&self, spoke: usize) -> [(W, Crossing); 2] {
        let (mut out, mut back) = ((W::MIN, NONE), (W::MAX, NONE));
        self.flow.problem.crossings(&self.incoming, spoke).for_each(|(crossing, hub)| {
            let offer = self.flow.prices[hub] - self.flow.cost(crossing).cast();
            if (offer > out.0) & (self.flow.room(crossing) > T::ZERO) {
                out = (offer, crossing);
            }
            if (offer < back.0) & (self.flow.room(crossing ^ 1) > T::ZERO) {
                back = (offer, crossing ^ 1);
            }
        });
        [out, back]
    }

    /// Gives each spoke its best flow at the hubs' prices. Returns false if one has none.
    fn balance_spokes(&mut self, control: &mut Control) -> Result<bool, Halt> {
        let problem = self.flow.problem;
        for vertex in 0..self.ranks.len() {
            let degree = problem.arcs_from(vertex).len() + self.incoming.range(vertex).len();
            if self.ranks[vertex] != NONE {
                let to_hubs = problem
                    .arcs_from(vertex)
                    .filter(|&arc| self.ranks[problem.heads[arc] as usize] != NONE);
                to_hubs.for_each(|arc| self.flow.make_optimal(arc));
                continue;
            }
            loop {
                control.go_on(2 * degree + 1)?;
                let ([out, back], excess) = (self.best_offers(vertex), self.flow.excess[vertex]);
                let crossing = match excess {
                    _ if excess < W::ZERO => back.1,
                    _ if excess > W::ZERO => out.1,
                    _ if out.0 <= back.0 => break,
                    _ => {
                        let amount = self.flow.room(out.1).min(self.flow.room(back.1));
                        [back.1, out.1]
                            .into_iter()
                            .for_each(|crossing| self.flow.push(crossing, amount));
                        continue;
                    }
                };
                if crossing == NONE {
                    return Ok(false);
                }
                let amount = excess.max(-excess).min(self.flow.room(crossing).cast());
                self.flow.push(crossing, amount.cast());
            }
        }
        Ok(true)
    }

    fn price_spokes(&mut self, control: &mut Control) -> Result<(), Halt> {
        for spoke in (0..self.ranks.len()).filter(|&vertex| self.ranks[vertex] == NONE) {
            control.go_on(
                self.flow.problem.arcs_from(spoke).len() + self.incoming.range(spoke).len(),
            )?;
            let offer = self.best_offers(spoke).into_iter().find(|&(_, crossing)| crossing != NONE);
            self.flow.prices[spoke] = offer.map_or(W::ZERO, |(price, _)| price);
        }
        Ok(())
    }

    /// Puts in `routes` those that take this crossing and one with room, each with its pair of hubs.
    #[inline]
    fn routes_over(
        &self,
        crossing: Crossing,
        routes: &mut Vec<(usize, Route<T>)>,
    ) -> Result<(), OutOfMemory> {
        let (flow, problem) = (&self.flow, self.flow.problem);
        let (from, to) = (problem.destination(crossing ^ 1), problem.destination(crossing));
        let (cost, rank) = (flow.cost(crossing), |vertex: usize| self.ranks[vertex] as usize);
        let pair = |from: usize, to: usize| rank(from) * self.hubs.len() + rank(to);
        routes.clear();
        if self.ranks[to] == NONE {
            let mut exits = problem
                .crossings(&self.incoming, to)
                .filter(|&(out, hub)| hub != from && flow.room(out) > T::ZERO);
            exits.try_for_each(|(out, hub)| {
                memory::push(
                    routes,
                    (pair(from, hub), Reverse((cost + flow.cost(out), crossing, out))),
                )
            })
        } else if self.ranks[from] == NONE {
            let mut entries = problem
                .crossings(&self.incoming, from)
                .filter(|&(out, hub)| hub != to && flow.room(out ^ 1) > T::ZERO);
            entries.try_for_each(|(out, hub)| {
                memory::push(
                    routes,
                    (pair(hub, to), Reverse((cost - flow.cost(out), out ^ 1, crossing))),
                )
            })
        } else {
            memory::push(routes, (pair(from, to), Reverse((cost, crossing, crossing))))
        }
    }

    /// Ends the attempt, as a spent budget does, if there are too many routes.
    fn count_routes(&mut self, more: usize, control: &mut Control) -> Result<(), Halt> {
        self.route_count += more;
        if self.route_count > ROUTES_PER_ARC * self.flow.problem.arc_count() + self.heaps.len() {
            return Err(Halt::BudgetSpent);
        }
        control.go_on(8 * more + 1)
    }

    fn list_routes(&mut self, control: &mut Control) -> Result<(), Halt> {
        let (mut lists, mut routes) = (memory::filled(self.heaps.len(), Vec::new())?, Vec::new());
        for (arc, tail, head) in self.flow.problem.arcs() {
            for (crossing, from) in [(2 * arc as u32, tail), (2 * arc as u32 + 1, head)] {
                if self.ranks[from] != NONE && self.flow.room(crossing) > T::ZERO {
                    self.routes_over(crossing, &mut routes)?;
                    self.count_routes(routes.len(), control)?;
                    routes
                        .iter()
                        .try_for_each(|&(pair, route)| memory::push(&mut lists[pair], route))?;
                }
            }
        }
        for (pair, list) in lists.into_iter().enumerate() {
            control.go_on(4 * list.len())?;
            self.heaps[pair] = list.into();
            self.confirm(pair);
        }
        Ok(())
    }

    /// Drops the routes without room from the top of a heap. Returns the first that is left, if it
    /// is as cheap as `cheapest` said.
    fn confirm(&mut self, pair: usize) -> Option<[Crossing; 2]> {
        let (heap, promised) =
            (&mut self.heaps[pair], std::mem::replace(&mut self.cheapest[pair], T::MAX));
        loop {
            let Reverse((cost, first, second)) = *heap.peek()?;
            if self.flow.room(first) > T::ZERO && self.flow.room(second) > T::ZERO {
                self.cheapest[pair] = cost;
                return (cost == promised).then_some([first, second]);
            }
            heap.pop();
            self.route_count -= 1;
        }
    }

    /// Returns false if some excess can reach no deficit.
    fn balance_hubs(&mut self, control: &mut Control) -> Result<bool, Halt> {
        let count = self.hubs.len();
        let mut labels = memory::filled(count, Label::default())?;
        let (mut path, mut opened) = (memory::with_capacity(2 * count)?, Vec::new());
        for origin in 0..count {
            while self.flow.excess[self.hubs[origin] as usize] > W::ZERO {
                let Some(target) = self.search(origin, &mut labels, control)? else {
                    return Ok(false);
                };
                path.clear();
                let mut hub = target;
                while hub != origin {
                    let pair = labels[hub].previous * count + hub;
                    let Some([first, second]) = self.confirm(pair) else { break };
                    path.push(second);
                    path.extend((first != second).then_some(first));
                    hub = labels[hub].previous;
                }
                if hub != origin {
                    continue;
                }
                let [surplus, need] =
                    [origin, target].map(|hub| self.flow.excess[self.hubs[hub] as usize]);
                let amount = self.flow.augment(&path, surplus.min(-need));
                for back in path.iter().map(|crossing| crossing ^ 1) {
                    if self.flow.room(back) == amount {
                        self.routes_over(back, &mut opened)?;
                        self.count_routes(opened.len(), control)?;
                        for &(pair, route) in &opened {
                            self.heaps[pair].try_reserve(1).map_err(OutOfMemory::from)?;
                            self.heaps[pair].push(route);
                            self.cheapest[pair] = self.cheapest[pair].min(route.0.0);
                        }
                    }
                }
            }
        }
        Ok(true)
    }

    /// Dijkstra's method on the hubs, as far as the nearest deficit, which it returns. It lowers
    /// prices so that the path is tight.
    fn search(
        &mut self,
        origin: usize,
        labels: &mut [Label<W>],
        control: &mut Control,
    ) -> Result<Option<usize>, Halt> {
        let Pseudoflow { prices, excess, .. } = &mut self.flow;
        for (label, &hub) in labels.iter_mut().zip(self.hubs) {
            *label = Label {
                distance: W::MAX,
                price: prices[hub as usize],
                previous: origin,
                is_done: false,
            };
        }
        labels[origin].distance = W::ZERO;
        let mut nearest = origin;
        while excess[self.hubs[nearest] as usize] >= W::ZERO {
            control.go_on(labels.len())?;
            labels[nearest].is_done = true;
            let (from, base) = (nearest, labels[nearest].distance + labels[nearest].price);
            let row = &self.cheapest[from * labels.len()..][..labels.len()];
            let mut least = W::MAX;
            for (hub, (label, &cost)) in labels.iter_mut().zip(row).enumerate() {
                if cost != T::MAX && base + cost.cast() - label.price < label.distance {
                    (label.distance, label.previous) = (base + cost.cast() - label.price, from);
                }
                if !label.is_done && label.distance < least {
                    (least, nearest) = (label.distance, hub);
                }
            }
            if least == W::MAX {
                return Ok(None);
            }
        }
        for (label, &hub) in labels.iter().zip(self.hubs).filter(|(label, _)| label.is_done) {
            prices[hub as usize] -= labels[nearest].distance - label.distance;
        }
        Ok(Some(nearest))
    }
}

#[derive(Clone, Copy, Default)]
struct Label<W> {
    distance: W,
    price: W,
    previous: usize,
    is_done: bool,
}
