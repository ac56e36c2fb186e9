//! The arcs of each spoke, side by side, and the routes through it.
//!
//! An arc between two hubs gets a spoke of its own in its middle.

use super::Hub;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::plain::{Crossing, Plain};

/// From the spoke to the hub, and back.
pub(super) const OUTWARD: usize = 0;
pub(super) const INWARD: usize = 1;

#[derive(Clone, Copy, Default)]
struct Link<T> {
    spoke: u32,
    hub: u32,
    /// These two are for the outward way.
    crossing: Crossing,
    cost: T,
    rooms: [T; 2],
}

/// A way from one hub to another: the link into a spoke, and the link out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Route<T> {
    pub cost: T,
    pub entry: u32,
    pub exit: u32,
}

pub(super) struct Spokes<'a, T> {
    problem: &'a Plain<'a>,
    /// Hubs have none.
    links: Adjacency<Link<T>>,
    /// Where each vertex stands among the hubs, or `NONE`.
    ranks: Vec<u32>,
}

impl<'a, T: Int> Spokes<'a, T> {
    pub fn new(problem: &'a Plain<'a>, hubs: &[u32], control: &mut Control) -> Result<Self, Halt> {
        let mut ranks = memory::filled(problem.vertex_count(), NONE)?;
        hubs.iter().zip(0..).for_each(|(&hub, rank)| ranks[hub as usize] = rank);
        let link = |spoke: usize, hub: usize, crossing: Crossing, cost: T| {
            let mut rooms = [T::ZERO; 2];
            rooms[crossing as usize & 1] = problem.capacity(crossing as usize / 2);
            (spoke, Link { spoke: spoke as u32, hub: ranks[hub], crossing, cost, rooms })
        };
        let joins_hubs =
            |&(_, tail, head): &(usize, usize, usize)| ranks[tail] != NONE && ranks[head] != NONE;
        let own =
            problem.arcs().filter(|arc| !joins_hubs(arc)).map(|(arc, tail, head)| {
                match ranks[tail] {
                    NONE => link(tail, head, 2 * arc as u32, problem.cost.get(arc)),
                    _ => link(head, tail, 2 * arc as u32 + 1, -problem.cost.get::<T>(arc)),
                }
            });
        let from_hubs = hubs.iter().flat_map(|&hub| problem.arcs_from(hub as usize));
        let between = from_hubs
            .map(|arc| (arc, problem.tails[arc] as usize, problem.heads[arc] as usize))
            .filter(joins_hubs);
        let halves = between.clone().zip(ranks.len()..).flat_map(|((arc, tail, head), middle)| {
            [
                link(middle, head, 2 * arc as u32, problem.cost.get(arc)),
                link(middle, tail, 2 * arc as u32 + 1, T::ZERO),
            ]
        });
        let links = Adjacency::group(ranks.len() + between.count(), own.chain(halves))?;
        control.go_on(8 * links.items.len())?;
        Ok(Spokes { problem, links, ranks })
    }

    pub fn link_count(&self) -> u32 {
        self.links.items.len() as u32
    }

    #[inline]
    pub fn room(&self, link: u32, way: usize) -> T {
        self.links.items[link as usize].rooms[way]
    }

    #[inline]
    pub fn route_room(&self, route: Route<T>) -> T {
        self.room(route.entry, INWARD).min(self.room(route.exit, OUTWARD))
    }

    #[inline]
    fn push(&mut self, link: u32, way: usize, amount: T) -> usize {
        let link = &mut self.links.items[link as usize];
        link.rooms[way] -= amount;
        link.rooms[1 - way] += amount;
        link.hub as usize
    }

    #[inline]
    pub fn send(&mut self, route: Route<T>, amount: T) {
        self.push(route.entry, INWARD, amount);
        self.push(route.exit, OUTWARD, amount);
    }

    /// Shows `visit` the routes that take a link this way and another with room, each with its two
    /// hubs. Returns their number.
    #[inline]
    pub fn routes_over<const WAY: usize>(
        &self,
        place: u32,
        mut visit: impl FnMut([usize; 2], Route<T>) -> Result<(), OutOfMemory>,
    ) -> Result<usize, OutOfMemory> {
        let (link, mut count) = (&self.links.items[place as usize], 0);
        let spoke = link.spoke as usize;
        for (other, other_place) in self.links.of(spoke).iter().zip(self.links.starts[spoke]..) {
            if other.hub != link.hub && other.rooms[1 - WAY] > T::ZERO {
                let [(into, entry), (out, exit)] = match WAY {
                    INWARD => [(link, place), (other, other_place)],
                    _ => [(other, other_place), (link, place)],
                };
                visit(
                    [into.hub as usize, out.hub as usize],
                    Route { cost: out.cost - into.cost, entry, exit },
                )?;
                count += 1;
            }
        }
        Ok(count)
    }

    /// The greatest price that a way out offers a spoke, and the least that a way in does, each
    /// with its link or `NONE`.
    #[inline]
    fn best_offers<W: Int>(&self, spoke: usize, hubs: &[Hub<W>]) -> [(W, u32); 2] {
        let mut best = [(W::MIN, NONE), (W::MAX, NONE)];
        for (link, place) in self.links.of(spoke).iter().zip(self.links.starts[spoke]..) {
            let offer = hubs[link.hub as usize].price - link.cost.cast();
            let is_better = [offer > best[OUTWARD].0, offer < best[INWARD].0];
            for way in [OUTWARD, INWARD] {
                best[way] = std::hint::select_unpredictable(
                    is_better[way] & (link.rooms[way] > T::ZERO),
                    (offer, place),
                    best[way],
                );
            }
        }
        best
    }

    /// Gives each spoke its best flow at the hubs' prices. Returns false if one has none.
    pub fn balance<W: Int>(
        &mut self,
        hubs: &mut [Hub<W>],
        control: &mut Control,
    ) -> Result<bool, Halt> {
        for spoke in 0..self.links.vertex_count() {
            let has_supply = self.ranks.get(spoke) == Some(&NONE);
            let mut excess = if has_supply { self.problem.supply.get(spoke) } else { W::ZERO };
            loop {
                control.go_on(2 * self.links.range(spoke).len() + 1)?;
                let best = self.best_offers(spoke, hubs);
                let (way, wanted) = match excess.cmp(&W::ZERO) {
                    std::cmp::Ordering::Greater => (OUTWARD, excess),
                    std::cmp::Ordering::Less => (INWARD, -excess),
                    _ if best[OUTWARD].0 <= best[INWARD].0 => break,
                    _ => (INWARD, self.room(best[OUTWARD].1, OUTWARD).cast()),
                };
                if best[way].1 == NONE {
                    return Ok(false);
                }
                let amount = wanted.min(self.room(best[way].1, way).cast());
                let hub = self.push(best[way].1, way, amount.cast());
                let sent = if way == OUTWARD { amount } else { -amount };
                hubs[hub].excess += sent;
                excess -= sent;
            }
        }
        Ok(true)
    }

    /// A price for each vertex that suits its flow, if it is a spoke.
    pub fn prices<W: Int>(&self, hubs: &[Hub<W>], control: &mut Control) -> Result<Vec<W>, Halt> {
        let mut prices = memory::with_capacity(self.ranks.len())?;
        for spoke in 0..self.ranks.len() {
            control.go_on(self.links.range(spoke).len())?;
            let offer = self.best_offers(spoke, hubs).into_iter().find(|&(_, link)| link != NONE);
            prices.push(offer.map_or(W::ZERO, |(price, _)| price));
        }
        Ok(prices)
    }

    pub fn flows(&self) -> Result<Vec<T>, OutOfMemory> {
        let mut flows = memory::filled(self.problem.arc_count(), T::ZERO)?;
        for link in &self.links.items {
            let flow = link.rooms[1 - (link.crossing as usize & 1)];
            if flow > T::ZERO {
                flows[link.crossing as usize / 2] = flow;
            }
        }
        Ok(flows)
    }
}
