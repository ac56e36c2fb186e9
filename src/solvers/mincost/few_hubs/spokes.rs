//! The arcs of each spoke, side by side, and the routes through it.
//!
//! An arc between two hubs gets a spoke of its own in its middle.

use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::standard_form::{ResidualArc, StandardForm};

/// From the spoke to the hub, and back.
pub(super) const OUTWARD: usize = 0;
pub(super) const INWARD: usize = 1;

#[derive(Clone, Copy, Default)]
pub(super) struct Hub<W> {
    pub excess: W,
    pub potential: W,
    /// What the last search found.
    pub distance: W,
    pub previous: usize,
    pub is_scanned: bool,
}

#[derive(Clone, Copy, Default)]
struct Link<T> {
    spoke: u32,
    hub: u32,
    /// These two are for the outward way.
    residual_arc: ResidualArc,
    cost: T,
    residuals: [T; 2],
}

/// A way from one hub to another: the link into a spoke, and the link out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Route<T> {
    pub cost: T,
    pub entry: u32,
    pub exit: u32,
}

pub(super) struct Spokes<'a, T> {
    problem: &'a StandardForm<'a>,
    /// Hubs have none.
    links: Adjacency<Link<T>>,
    /// Where each vertex stands among the hubs, or `NONE`.
    ranks: Vec<u32>,
}

impl<'a, T: Int> Spokes<'a, T> {
    pub fn new(
        problem: &'a StandardForm<'a>,
        hubs: &[u32],
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let mut ranks = memory::filled(problem.vertex_count(), NONE)?;
        hubs.iter().zip(0..).for_each(|(&hub, rank)| ranks[hub as usize] = rank);
        let link = |spoke: usize, hub: usize, residual_arc: ResidualArc, cost: T| {
            let mut residuals = [T::ZERO; 2];
            residuals[residual_arc as usize & 1] = problem.capacity(residual_arc as usize / 2);
            (spoke, Link { spoke: spoke as u32, hub: ranks[hub], residual_arc, cost, residuals })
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
        let between = problem.arcs().filter(joins_hubs);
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
    pub fn residual(&self, link: u32, way: usize) -> T {
        self.links.items[link as usize].residuals[way]
    }

    #[inline]
    pub fn route_capacity(&self, route: Route<T>) -> T {
        self.residual(route.entry, INWARD).min(self.residual(route.exit, OUTWARD))
    }

    #[inline]
    fn push(&mut self, link: u32, way: usize, amount: T) -> usize {
        let link = &mut self.links.items[link as usize];
        link.residuals[way] -= amount;
        link.residuals[1 - way] += amount;
        link.hub as usize
    }

    #[inline]
    pub fn send(&mut self, route: Route<T>, amount: T) {
        self.push(route.entry, INWARD, amount);
        self.push(route.exit, OUTWARD, amount);
    }

    /// Shows `visit` the routes that take a link this way and another with residual capacity, each with its two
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
            if other.hub != link.hub && other.residuals[1 - WAY] > T::ZERO {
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

    /// The least potential of a spoke at which a way out is tight, and the greatest at which a way
    /// in is, each with its link or `NONE`. The flow is optimal if the first is not the lower.
    #[inline]
    fn best_offers<W: Int>(&self, spoke: usize, hubs: &[Hub<W>]) -> [(W, u32); 2] {
        let mut best = [(W::MAX, NONE), (W::MIN, NONE)];
        for (link, place) in self.links.of(spoke).iter().zip(self.links.starts[spoke]..) {
            let offer = hubs[link.hub as usize].potential + link.cost.cast();
            let is_better = [offer < best[OUTWARD].0, offer > best[INWARD].0];
            for way in [OUTWARD, INWARD] {
                best[way] = std::hint::select_unpredictable(
                    is_better[way] & (link.residuals[way] > T::ZERO),
                    (offer, place),
                    best[way],
                );
            }
        }
        best
    }

    /// Gives each spoke its best flow at the hubs' potentials. Returns false if one has none.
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
                    _ if best[OUTWARD].0 >= best[INWARD].0 => break,
                    _ => (INWARD, self.residual(best[OUTWARD].1, OUTWARD).cast()),
                };
                if best[way].1 == NONE {
                    return Ok(false);
                }
                let amount = wanted.min(self.residual(best[way].1, way).cast());
                let hub = self.push(best[way].1, way, amount.cast());
                let sent = if way == OUTWARD { amount } else { -amount };
                hubs[hub].excess += sent;
                excess -= sent;
            }
        }
        Ok(true)
    }

    /// A potential for each vertex that suits its flow, if it is a spoke.
    pub fn potentials<W: Int>(
        &self,
        hubs: &[Hub<W>],
        control: &mut Control,
    ) -> Result<Vec<W>, Halt> {
        let mut potentials = memory::with_capacity(self.ranks.len())?;
        for spoke in 0..self.ranks.len() {
            control.go_on(self.links.range(spoke).len())?;
            let offer = self.best_offers(spoke, hubs).into_iter().find(|&(_, link)| link != NONE);
            potentials.push(offer.map_or(W::ZERO, |(potential, _)| potential));
        }
        Ok(potentials)
    }

    pub fn flows(&self) -> Result<Vec<T>, OutOfMemory> {
        let mut flows = memory::filled(self.problem.arc_count(), T::ZERO)?;
        for link in &self.links.items {
            let flow = link.residuals[1 - (link.residual_arc as usize & 1)];
            if flow > T::ZERO {
                flows[link.residual_arc as usize / 2] = flow;
            }
        }
        Ok(flows)
    }
}
