//! What the steps of the auction share: a price for every vertex, and a matching.
//!
//! Costs are multiplied by a scale that exceeds the size of any matching. An arc's *slack* is its
//! scaled cost plus the prices of its ends. It is 0 on matched arcs and at least `-epsilon` on
//! all others, so at `epsilon` = 1 a matching that leaves no vertex waiting is optimal. A vertex
//! that may stay unmatched has a price of at least 0, and waits only while it is above 0.
//!
//! The two sides are alike, and take turns as bidders and as lots. Only the lots' prices and
//! links are kept up to date; the bidders' follow from them by `settle`.

use super::{Assigned, Problem, sweep};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::{Column, Int};
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::matching::neighbours::Neighbours;

/// Why an auction ended without an optimum.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Failure {
    Infeasible,
    /// A price outgrew its type.
    Overflow,
    /// Prices have far to travel through a long, thin graph.
    Thin,
    Halted(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Failure::Halted(halt)
    }
}

impl From<OutOfMemory> for Failure {
    fn from(_: OutOfMemory) -> Self {
        Failure::Halted(Halt::OutOfMemory)
    }
}

/// Beyond every charge, with room to add a few charges to it.
pub(super) fn far<T: Int>() -> T {
    T::MAX >> 2
}

/// Guards the greatest scaled cost and every raised price. Prices may reach `n` times that cost
/// but seldom pass it, so a narrow type is tried first and left only if it must be.
#[inline(always)]
pub(super) fn guard<T: Int>(price: T) -> Result<T, Failure> {
    if price < far::<T>() >> 2 { Ok(price) } else { Err(Failure::Overflow) }
}

/// What an arc comes to for one end: its scaled cost and the price of the other end.
#[derive(Clone, Copy)]
pub(super) struct Tariff<'a, T> {
    /// The last price is `far()` and belongs to no vertex: it pads short lists.
    pub prices: &'a [T],
    pub scale_bits: u32,
}

impl<T: Int> Tariff<'_, T> {
    #[inline(always)]
    pub fn scaled<C: Int>(&self, cost: C) -> T {
        // The remainder changes nothing, but spares 128-bit shifts a case.
        cost.cast::<T>() << (self.scale_bits % 64)
    }

    #[inline(always)]
    pub fn charge<C: Int>(&self, other: u32, cost: C) -> T {
        self.scaled(cost) + self.prices[other as usize]
    }
}

/// A vertex's mate, and the cost of the arc between them.
#[derive(Clone, Copy)]
pub(super) struct Link<C> {
    pub mate: u32,
    pub cost: C,
}

impl<C: Int> Link<C> {
    pub const FREE: Self = Link { mate: NONE, cost: C::ZERO };
}

/// The vertices of one side and their arcs.
pub(super) struct Side<'a, C: Int> {
    pub vertices: Vec<u32>,
    /// Whether its vertices may stay unmatched.
    pub is_optional: bool,
    is_left: bool,
    /// Grouped when first needed, which for one side is often never.
    arcs: Option<Neighbours<'a, C>>,
}

impl<'a, C: Int> Side<'a, C> {
    fn new(problem: &Problem, is_left: bool) -> Result<Self, OutOfMemory> {
        let all = (0..).zip(problem.is_left).filter(|&(_, &left)| left == is_left);
        let mut vertices = memory::with_capacity(all.clone().count())?;
        vertices.extend(all.map(|(vertex, _)| vertex));
        Ok(Side { vertices, is_optional: !problem.cover.includes(is_left), is_left, arcs: None })
    }

    fn group_arcs(
        &mut self,
        problem: &Problem<'a>,
        costs: &'a [C],
        control: &mut Control,
    ) -> Result<(), Failure> {
        if self.arcs.is_some() {
            return Ok(());
        }
        let (tails, heads) = (&problem.graph.tails, &problem.graph.heads);
        let (ends, others) = if self.is_left { (tails, heads) } else { (heads, tails) };
        let arcs = Neighbours::new(problem.is_left.len(), ends, others, costs, control)?;
        if !self.is_optional && self.vertices.iter().any(|&vertex| arcs.range(vertex).is_empty()) {
            return Err(Failure::Infeasible);
        }
        self.arcs = Some(arcs);
        Ok(())
    }

    #[inline]
    pub fn arcs(&self) -> &Neighbours<'a, C> {
        self.arcs.as_ref().expect("the arcs have been grouped")
    }
}

/// Costs are stored as `C`; prices are of type `T`.
pub(super) struct Market<'a, C: Int, T> {
    problem: &'a Problem<'a>,
    costs: &'a [C],
    pub bidders: Side<'a, C>,
    pub lots: Side<'a, C>,
    pub scale_bits: u32,
    /// The greatest scaled cost in absolute value, and at least the scale.
    pub span: T,
    pub epsilon: T,
    pub prices: Vec<T>,
    pub links: Vec<Link<C>>,
    /// The bidders that have yet to get a lot or to do without.
    pub waiting: Vec<u32>,
    /// How often the sides have changed. While it stays the same, prices of lots only rise.
    pub turn: u32,
}

impl<'a, C: Int, T: Int> Market<'a, C, T> {
    /// A market with all prices 0, in which a side that must be covered waits to bid.
    pub fn new(
        problem: &'a Problem<'a>,
        costs: &'a [C],
        max_cost: i128,
        control: &mut Control,
    ) -> Result<Self, Failure> {
        let (mut bidders, mut lots) = (Side::new(problem, true)?, Side::new(problem, false)?);
        if bidders.is_optional && !lots.is_optional {
            std::mem::swap(&mut bidders, &mut lots);
        }
        let (bidder_count, lot_count) = (bidders.vertices.len(), lots.vertices.len());
        if !bidders.is_optional && bidder_count > lot_count
            || !lots.is_optional && lot_count > bidder_count
        {
            return Err(Failure::Infeasible);
        }
        let scale_bits = (bidder_count.min(lot_count) + 1).ilog2() + 1;
        let span = guard(T::narrow((max_cost.max(1) << scale_bits).min(T::MAX.into())))?;
        bidders.group_arcs(problem, costs, control)?;
        let count = problem.is_left.len();
        let mut prices = memory::filled(count + 1, T::ZERO)?;
        prices[count] = far();
        let mut waiting = memory::with_capacity(bidder_count.max(lot_count))?;
        waiting.extend(&bidders.vertices);
        let links = memory::filled(count, Link::FREE)?;
        let epsilon = T::ONE;
        Ok(Market {
            problem,
            costs,
            bidders,
            lots,
            scale_bits,
            span,
            epsilon,
            prices,
            links,
            waiting,
            turn: 0,
        })
    }

    pub fn arc_count(&self) -> usize {
        self.costs.len()
    }

    #[inline(always)]
    pub fn tariff(&self) -> Tariff<'_, T> {
        Tariff { prices: &self.prices, scale_bits: self.scale_bits }
    }

    /// The least that `bidder` can be served for; doing without, if it may, is free of charge.
    fn cheapest_charge(&self, bidder: u32) -> T {
        let offers = self.bidders.arcs().offers(bidder);
        let dearest = if self.bidders.is_optional { T::ZERO } else { far() };
        offers.map(|(lot, cost)| self.tariff().charge(lot, cost)).fold(dearest, T::min)
    }

    /// Whether a vertex of `side` cannot stay as it is.
    #[inline]
    pub fn must_wait(&self, side: &Side<C>, vertex: u32) -> bool {
        self.links[vertex as usize].mate == NONE
            && (!side.is_optional || self.prices[vertex as usize] > T::ZERO)
    }

    /// The number of lots that would wait if the sides changed.
    pub fn unsold_lots(&self) -> usize {
        self.lots.vertices.iter().filter(|&&lot| self.must_wait(&self.lots, lot)).count()
    }

    pub fn group_arcs_of_lots(&mut self, control: &mut Control) -> Result<(), Failure> {
        self.lots.group_arcs(self.problem, self.costs, control)
    }

    pub fn is_thin(&mut self, control: &mut Control) -> Result<bool, Failure> {
        self.group_arcs_of_lots(control)?;
        let neighbours = |vertex| [&self.bidders, &self.lots].map(|side| side.arcs().of(vertex));
        Ok(sweep::is_thin(self.links.len(), neighbours, control)?)
    }

    /// Brings the bidders' links and prices up to date.
    pub fn settle(&mut self, control: &mut Control) -> Result<(), Halt> {
        for &bidder in &self.bidders.vertices {
            (self.links[bidder as usize], self.prices[bidder as usize]) = (Link::FREE, T::ZERO);
        }
        for &bidder in &self.waiting {
            control.go_on(self.bidders.arcs().range(bidder).len())?;
            self.prices[bidder as usize] = -self.cheapest_charge(bidder);
        }
        for &lot in &self.lots.vertices {
            control.go_on(1)?;
            let Link { mate, cost } = self.links[lot as usize];
            if mate != NONE {
                self.links[mate as usize] = Link { mate: lot, cost };
                self.prices[mate as usize] = -self.tariff().charge(lot, cost);
            }
        }
        Ok(())
    }

    pub fn change_sides(&mut self, control: &mut Control) -> Result<(), Failure> {
        self.settle(control)?;
        self.group_arcs_of_lots(control)?;
        std::mem::swap(&mut self.bidders, &mut self.lots);
        self.turn += 1;
        self.waiting.clear();
        for &bidder in &self.bidders.vertices {
            if self.must_wait(&self.bidders, bidder) {
                self.waiting.push(bidder);
            }
        }
        Ok(())
    }

    /// The answer, once `epsilon` is 1 and no vertex of either side must wait.
    pub fn close(mut self, control: &mut Control) -> Result<Assigned, Halt> {
        self.settle(control)?;
        let duals = self.problem.wants_duals.then(|| self.duals()).transpose()?;
        let mut arcs = memory::with_capacity(self.links.len() / 2)?;
        let mut sides = [&self.bidders, &self.lots].into_iter();
        if let Some(side) =
            sides.find(|side| side.arcs.as_ref().is_some_and(Neighbours::keeps_numbers))
        {
            let links = side.vertices.iter().map(|&vertex| (vertex, self.links[vertex as usize]));
            let matched = links.filter(|(_, link)| link.mate != NONE);
            arcs.extend(
                matched.map(|(vertex, link)| side.arcs().place_of(vertex, link.mate, link.cost)),
            );
        } else {
            for (arc, (tail, head)) in self.problem.graph.arcs().enumerate() {
                control.go_on(1)?;
                let link = &mut self.links[tail];
                if link.mate == head as u32 && link.cost == self.costs[arc] {
                    *link = Link::FREE;
                    arcs.push(arc as u32);
                }
            }
        }
        Ok(Assigned { feasible: true, arcs, duals })
    }

    /// Divides the prices by the scale, rounding up from a remainder that no lot's price has.
    /// A slack of -1 then never straddles the point of rounding, and so becomes 0.
    fn duals(&self) -> Result<Column, OutOfMemory> {
        let scale = 1 << self.scale_bits;
        let mut is_taken = memory::filled(scale, false)?;
        is_taken[0] = true;
        for &lot in &self.lots.vertices {
            is_taken[self.prices[lot as usize].into() as usize % scale] = true;
        }
        let gap = is_taken.iter().position(|&taken| !taken).expect("the scale is large enough");
        let offset = T::narrow((scale - 1 - gap) as i128);
        let mut duals = memory::filled(self.links.len(), T::ZERO)?;
        for &lot in &self.lots.vertices {
            let Link { mate, cost } = self.links[lot as usize];
            if mate != NONE {
                duals[lot as usize] = -((self.prices[lot as usize] + offset) >> self.scale_bits);
                duals[mate as usize] = cost.cast::<T>() - duals[lot as usize];
            }
        }
        Ok(duals.into())
    }
}
