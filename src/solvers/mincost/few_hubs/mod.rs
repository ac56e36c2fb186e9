//! Successive shortest paths among a few hubs, when all other vertices touch only those.
//!
//! This is the network of constrained clustering, or of many customers and a few depots. Each
//! other vertex, a spoke, is balanced at once and from then on is only a route from hub to hub.
//! A heap for each pair of hubs knows the cheapest, so a search never looks at a spoke (Tokuyama
//! and Nakano, "Efficient algorithms for the Hitchcock transportation problem", 1995).

mod spokes;

use super::outcome::{Outcome, Pseudoflow};
use super::standard_form::{StandardForm, with_sum_widths};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use spokes::{Hub, INWARD, OUTWARD, Route, Spokes};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;

/// With more routes than this for each arc, the heaps would take too much memory.
const ROUTES_PER_ARC: usize = 3;

/// `hubs` touch every arc. Of a start, only their potentials matter.
pub(super) fn solve(
    problem: &StandardForm,
    hubs: &[u32],
    start: Option<&Pseudoflow>,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    with_sum_widths!(problem, solve_as(problem, hubs, start, steps, control))
}

/// `T` holds capacities and costs, `W` excesses and potentials.
pub(super) fn solve_as<T: Int, W: Int>(
    problem: &StandardForm,
    hubs: &[u32],
    start: Option<&Pseudoflow>,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let hub = |&vertex: &u32| Hub {
        excess: problem.supply.get(vertex as usize),
        potential: start.map_or(W::ZERO, |start| start.potentials.get(vertex as usize)),
        ..Hub::default()
    };
    let mut method = FewHubs::<T, W> {
        spokes: Spokes::new(problem, hubs, control)?,
        hubs: memory::collect(hubs.iter().map(hub))?,
        heaps: memory::filled(hubs.len().pow(2), BinaryHeap::new())?,
        cheapest: memory::filled(hubs.len().pow(2), T::MAX)?,
        route_count: 0,
        most_routes: ROUTES_PER_ARC * problem.arc_count(),
    };
    let verdict = control.within_budget(steps, |control| {
        Ok(method.spokes.balance(&mut method.hubs, control)? && {
            method.list_routes(control)?;
            method.balance_hubs(control)?
        })
    })?;
    let FewHubs { spokes, hubs: final_hubs, heaps, .. } = method;
    drop(heaps);
    let mut potentials = spokes.potentials(&final_hubs, control)?;
    hubs.iter()
        .zip(&final_hubs)
        .for_each(|(&vertex, hub)| potentials[vertex as usize] = hub.potential);
    Ok(Outcome::new(
        verdict,
        Pseudoflow { flows: spokes.flows()?.into(), potentials: potentials.into() },
    ))
}

struct FewHubs<'a, T, W> {
    spokes: Spokes<'a, T>,
    hubs: Vec<Hub<W>>,
    /// The routes for each pair of hubs. Some may have lost their residual capacity.
    heaps: Vec<BinaryHeap<Reverse<Route<T>>>>,
    /// The cost of each heap's first route, or `T::MAX`.
    cheapest: Vec<T>,
    route_count: usize,
    most_routes: usize,
}

impl<T: Int, W: Int> FewHubs<'_, T, W> {
    /// Ends the attempt, as a spent budget does, if there are too many routes.
    fn count_routes(&mut self, more: usize, control: &mut Control) -> Result<(), Halt> {
        self.route_count += more;
        if self.route_count > self.most_routes {
            return Err(Halt::BudgetSpent);
        }
        control.go_on(8 * more + 1)
    }

    fn list_routes(&mut self, control: &mut Control) -> Result<(), Halt> {
        let (count, mut lists) = (self.hubs.len(), memory::filled(self.heaps.len(), Vec::new())?);
        for link in 0..self.spokes.link_count() {
            if self.spokes.residual(link, INWARD) > T::ZERO {
                let list = |[from, to]: [usize; 2], route| {
                    memory::push(&mut lists[from * count + to], Reverse(route))
                };
                let more = self.spokes.routes_over::<INWARD>(link, list)?;
                self.count_routes(more, control)?;
            }
        }
        for (pair, list) in lists.into_iter().enumerate() {
            control.go_on(4 * list.len())?;
            self.heaps[pair] = list.into();
            self.confirm(pair);
        }
        Ok(())
    }

    /// Adds the routes over a link that has just got residual capacity in this direction.
    fn open<const WAY: usize>(&mut self, link: u32, control: &mut Control) -> Result<(), Halt> {
        let more = self.spokes.routes_over::<WAY>(link, |[from, to], route| {
            let pair = from * self.hubs.len() + to;
            self.heaps[pair].try_reserve(1)?;
            self.heaps[pair].push(Reverse(route));
            self.cheapest[pair] = self.cheapest[pair].min(route.cost);
            Ok::<_, OutOfMemory>(())
        })?;
        self.count_routes(more, control)
    }

    /// Drops the routes without residual capacity from the top of a heap. Returns the first that is left, if it
    /// is as cheap as `cheapest` said.
    fn confirm(&mut self, pair: usize) -> Option<Route<T>> {
        let (heap, promised) =
            (&mut self.heaps[pair], std::mem::replace(&mut self.cheapest[pair], T::MAX));
        loop {
            let Reverse(route) = *heap.peek()?;
            if self.spokes.route_capacity(route) > T::ZERO {
                self.cheapest[pair] = route.cost;
                return (route.cost == promised).then_some(route);
            }
            heap.pop();
            self.route_count -= 1;
        }
    }

    /// Returns false if some excess can reach no deficit.
    fn balance_hubs(&mut self, control: &mut Control) -> Result<bool, Halt> {
        let count = self.hubs.len();
        let mut path = memory::with_capacity(count)?;
        for origin in 0..count {
            'search: while self.hubs[origin].excess > W::ZERO {
                let Some(target) = self.search(origin, control)? else { return Ok(false) };
                let (mut hub, mut amount) =
                    (target, self.hubs[origin].excess.min(-self.hubs[target].excess));
                path.clear();
                while hub != origin {
                    let previous = self.hubs[hub].previous;
                    let Some(route) = self.confirm(previous * count + hub) else {
                        continue 'search;
                    };
                    path.push(route);
                    (hub, amount) =
                        (previous, amount.min(self.spokes.route_capacity(route).cast()));
                }
                self.hubs[origin].excess -= amount;
                self.hubs[target].excess += amount;
                let amount = amount.cast();
                path.iter().for_each(|&route| self.spokes.send(route, amount));
                for route in &path {
                    if self.spokes.residual(route.entry, OUTWARD) == amount {
                        self.open::<OUTWARD>(route.entry, control)?;
                    }
                    if self.spokes.residual(route.exit, INWARD) == amount {
                        self.open::<INWARD>(route.exit, control)?;
                    }
                }
            }
        }
        Ok(true)
    }

    /// Dijkstra's method on the hubs, as far as the nearest deficit, which it returns. It raises
    /// potentials so that the path is tight.
    fn search(&mut self, origin: usize, control: &mut Control) -> Result<Option<usize>, Halt> {
        let hubs = &mut self.hubs[..];
        hubs.iter_mut().for_each(|hub| (hub.distance, hub.is_scanned) = (W::MAX, false));
        hubs[origin].distance = W::ZERO;
        let mut nearest = origin;
        while hubs[nearest].excess >= W::ZERO {
            control.go_on(hubs.len())?;
            hubs[nearest].is_scanned = true;
            let (from, distance) = (nearest, hubs[nearest].distance);
            let base = distance - hubs[from].potential;
            let row = &self.cheapest[from * hubs.len()..][..hubs.len()];
            let mut least = W::MAX;
            for (index, (hub, &cost)) in hubs.iter_mut().zip(row).enumerate() {
                let through =
                    if cost == T::MAX { W::MAX } else { base + cost.cast() + hub.potential };
                debug_assert!(through >= distance, "a reduced cost is negative");
                (hub.distance, hub.previous) = select_unpredictable(
                    through < hub.distance,
                    (through, from),
                    (hub.distance, hub.previous),
                );
                (least, nearest) = select_unpredictable(
                    !hub.is_scanned & (hub.distance < least),
                    (hub.distance, index),
                    (least, nearest),
                );
            }
            if least == W::MAX {
                return Ok(None);
            }
        }
        let reach = hubs[nearest].distance;
        hubs.iter_mut()
            .filter(|hub| hub.is_scanned)
            .for_each(|hub| hub.potential += reach - hub.distance);
        Ok(Some(nearest))
    }
}
