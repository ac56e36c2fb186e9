//! The state of an auction: a price for every vertex, and a matching.
//!
//! The reduced cost of an arc is its scaled cost plus the prices of its ends. The state satisfies
//! epsilon-complementary slackness: reduced costs are 0 on matched arcs, and at least `-epsilon` on
//! all others. A vertex that may stay unmatched has a price of at least 0, and must bid only while
//! its price is above 0.
//!
//! Once no vertex must bid, a matching of `k` pairs is within `k * epsilon` of the optimum. Costs
//! are multiplied by a scale that exceeds every such `k`, so at `epsilon` = 1 the matching is
//! optimal.
//!
//! The two sides take turns as bidders and as objects, in forward and reverse auctions. Only the
//! objects' prices and matched arcs are kept up to date; `update_bidders` derives the bidders' from
//! them.

use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::{Column, Int};
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::assignment::breadth_first;
use crate::solvers::assignment::failure::{Failure, check_width, infinity};
use crate::solvers::assignment::problem::{ArcProblem, Assigned};
use crate::solvers::matching::neighbours::Neighbours;

/// The net cost of an arc to one of its ends is its scaled cost plus the price of the other end.
#[derive(Clone, Copy)]
pub(super) struct NetCosts<'a, T> {
    /// The last price is `infinity()` and belongs to no vertex: it pads short lists.
    pub prices: &'a [T],
    pub scale_bits: u32,
}

impl<T: Int> NetCosts<'_, T> {
    #[inline(always)]
    pub fn scaled<C: Int>(&self, cost: C) -> T {
        // `scale_bits` is below 64. Telling the compiler so saves a branch in a 128-bit shift.
        cost.cast::<T>() << (self.scale_bits % 64)
    }

    #[inline(always)]
    pub fn of<C: Int>(&self, other: u32, cost: C) -> T {
        self.scaled(cost) + self.prices[other as usize]
    }
}

/// A vertex's mate, and the cost of the arc between them.
#[derive(Clone, Copy)]
pub(super) struct MatchedArc<C> {
    pub mate: u32,
    pub cost: C,
}

impl<C: Int> MatchedArc<C> {
    pub const FREE: Self = MatchedArc { mate: NONE, cost: C::ZERO };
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
    fn new(problem: &ArcProblem, is_left: bool) -> Result<Self, OutOfMemory> {
        let all = (0..).zip(problem.is_left).filter(|&(_, &left)| left == is_left);
        let mut vertices = memory::with_capacity(all.clone().count())?;
        vertices.extend(all.map(|(vertex, _)| vertex));
        Ok(Side { vertices, is_optional: !problem.cover.includes(is_left), is_left, arcs: None })
    }

    fn group_arcs(
        &mut self,
        problem: &ArcProblem<'a>,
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
pub(super) struct AuctionState<'a, C: Int, T> {
    problem: &'a ArcProblem<'a>,
    costs: &'a [C],
    pub bidders: Side<'a, C>,
    pub objects: Side<'a, C>,
    pub scale_bits: u32,
    /// The greatest scaled cost in absolute value, and at least the scale.
    pub max_scaled_cost: T,
    pub epsilon: T,
    pub prices: Vec<T>,
    pub matched: Vec<MatchedArc<C>>,
    /// The bidders that have neither got an object nor chosen to stay unmatched.
    pub unassigned: Vec<u32>,
    /// How often the sides have changed roles. Between two reversals, objects' prices only rise.
    pub reversals: u32,
}

impl<'a, C: Int, T: Int> AuctionState<'a, C, T> {
    /// The state with all prices 0 and all bidders unassigned. If only one side must be covered,
    /// that side bids.
    pub fn new(
        problem: &'a ArcProblem<'a>,
        costs: &'a [C],
        max_cost: i128,
        control: &mut Control,
    ) -> Result<Self, Failure> {
        let (mut bidders, mut objects) = (Side::new(problem, true)?, Side::new(problem, false)?);
        if bidders.is_optional && !objects.is_optional {
            std::mem::swap(&mut bidders, &mut objects);
        }
        let (bidder_count, object_count) = (bidders.vertices.len(), objects.vertices.len());
        if !bidders.is_optional && bidder_count > object_count
            || !objects.is_optional && object_count > bidder_count
        {
            return Err(Failure::Infeasible);
        }
        // The scale exceeds the size of any matching by at least 2, which `duals` needs.
        let scale_bits = (bidder_count.min(object_count) + 1).ilog2() + 1;
        // The shift cannot overflow: the scale is at most the number of vertices plus 2, and
        // `COST_BITS` bounds the cost times the square of that.
        let max_scaled_cost =
            check_width(T::narrow((max_cost.max(1) << scale_bits).min(T::MAX.into())))?;
        bidders.group_arcs(problem, costs, control)?;
        let count = problem.is_left.len();
        let mut prices = memory::filled(count + 1, T::ZERO)?;
        prices[count] = infinity();
        let mut unassigned = memory::with_capacity(bidder_count.max(object_count))?;
        unassigned.extend(&bidders.vertices);
        let matched = memory::filled(count, MatchedArc::FREE)?;
        let epsilon = T::ONE;
        Ok(AuctionState {
            problem,
            costs,
            bidders,
            objects,
            scale_bits,
            max_scaled_cost,
            epsilon,
            prices,
            matched,
            unassigned,
            reversals: 0,
        })
    }

    pub fn arc_count(&self) -> usize {
        self.costs.len()
    }

    #[inline(always)]
    pub fn net_costs(&self) -> NetCosts<'_, T> {
        NetCosts { prices: &self.prices, scale_bits: self.scale_bits }
    }

    /// The least net cost among the arcs of `bidder`. Staying unmatched, if allowed, costs 0.
    fn least_net_cost(&self, bidder: u32) -> T {
        let arcs = self.bidders.arcs().arcs_at(bidder);
        let dearest = if self.bidders.is_optional { T::ZERO } else { infinity() };
        arcs.map(|(object, cost)| self.net_costs().of(object, cost)).fold(dearest, T::min)
    }

    /// Whether a vertex of `side` is unmatched and may not stay so at its price.
    #[inline]
    pub fn must_bid(&self, side: &Side<C>, vertex: u32) -> bool {
        self.matched[vertex as usize].mate == NONE
            && (!side.is_optional || self.prices[vertex as usize] > T::ZERO)
    }

    /// The number of objects that would have to bid in a reverse auction.
    pub fn unassigned_objects(&self) -> usize {
        self.objects.vertices.iter().filter(|&&object| self.must_bid(&self.objects, object)).count()
    }

    pub fn group_arcs_of_objects(&mut self, control: &mut Control) -> Result<(), Failure> {
        self.objects.group_arcs(self.problem, self.costs, control)
    }

    pub fn is_thin(&mut self, control: &mut Control) -> Result<bool, Failure> {
        self.group_arcs_of_objects(control)?;
        let neighbours = |vertex| [&self.bidders, &self.objects].map(|side| side.arcs().of(vertex));
        Ok(breadth_first::is_thin(self.matched.len(), neighbours, control)?)
    }

    /// Derives the bidders' matched arcs and prices from the objects'.
    pub fn update_bidders(&mut self, control: &mut Control) -> Result<(), Halt> {
        for &bidder in &self.bidders.vertices {
            (self.matched[bidder as usize], self.prices[bidder as usize]) =
                (MatchedArc::FREE, T::ZERO);
        }
        for &bidder in &self.unassigned {
            control.go_on(self.bidders.arcs().range(bidder).len())?;
            self.prices[bidder as usize] = -self.least_net_cost(bidder);
        }
        for &object in &self.objects.vertices {
            control.go_on(1)?;
            let MatchedArc { mate, cost } = self.matched[object as usize];
            if mate != NONE {
                self.matched[mate as usize] = MatchedArc { mate: object, cost };
                self.prices[mate as usize] = -self.net_costs().of(object, cost);
            }
        }
        Ok(())
    }

    /// Makes the bidders the objects, and the objects the bidders.
    pub fn reverse(&mut self, control: &mut Control) -> Result<(), Failure> {
        self.update_bidders(control)?;
        self.group_arcs_of_objects(control)?;
        std::mem::swap(&mut self.bidders, &mut self.objects);
        self.reversals += 1;
        self.unassigned.clear();
        for &bidder in &self.bidders.vertices {
            if self.must_bid(&self.bidders, bidder) {
                self.unassigned.push(bidder);
            }
        }
        Ok(())
    }

    /// The answer, once `epsilon` is 1 and no vertex of either side must bid.
    pub fn into_answer(mut self, control: &mut Control) -> Result<Assigned, Halt> {
        self.update_bidders(control)?;
        debug_assert!(self.proves_optimality());
        let duals = self.problem.wants_duals.then(|| self.duals()).transpose()?;
        let mut arcs = memory::with_capacity(self.matched.len() / 2)?;
        let mut sides = [&self.bidders, &self.objects].into_iter();
        if let Some(side) =
            sides.find(|side| side.arcs.as_ref().is_some_and(Neighbours::keeps_numbers))
        {
            let ends = side.vertices.iter().map(|&vertex| (vertex, self.matched[vertex as usize]));
            let matched = ends.filter(|(_, pair)| pair.mate != NONE);
            arcs.extend(
                matched.map(|(vertex, pair)| side.arcs().place_of(vertex, pair.mate, pair.cost)),
            );
        } else {
            for (arc, (tail, head)) in self.problem.graph.arcs().enumerate() {
                control.go_on(1)?;
                let pair = &mut self.matched[tail];
                if pair.mate == head as u32 && pair.cost == self.costs[arc] {
                    *pair = MatchedArc::FREE;
                    arcs.push(arc);
                }
            }
        }
        Ok(Assigned::optimal(arcs, duals))
    }

    /// Whether no vertex must bid, and complementary slackness holds to within 1.
    fn proves_optimality(&self) -> bool {
        let is_done =
            |side: &Side<C>| side.vertices.iter().all(|&vertex| !self.must_bid(side, vertex));
        let mut arcs = self.problem.graph.arcs().zip(self.costs);
        is_done(&self.bidders)
            && is_done(&self.objects)
            && arcs.all(|((tail, head), &cost)| {
                self.net_costs().of(head as u32, cost) + self.prices[tail] >= -T::ONE
            })
    }

    /// Exact duals for the unscaled costs: the objects' prices, divided by the scale and rounded.
    ///
    /// Scaled costs are multiples of the scale, so a reduced cost of -1 means that the prices of
    /// two objects have consecutive remainders. The prices have fewer distinct remainders than the
    /// scale, so there is a `gap` that none has. Rounding down below it and up above it treats
    /// consecutive remainders alike, and turns the -1 into 0.
    fn duals(&self) -> Result<Column, OutOfMemory> {
        let scale = 1 << self.scale_bits;
        let mut is_taken = memory::filled(scale, false)?;
        is_taken[0] = true;
        for &object in &self.objects.vertices {
            is_taken[self.prices[object as usize].into() as usize % scale] = true;
        }
        let gap = is_taken.iter().position(|&taken| !taken).expect("the scale is large enough");
        let offset = T::narrow((scale - 1 - gap) as i128);
        let mut duals = memory::filled(self.matched.len(), T::ZERO)?;
        for &object in &self.objects.vertices {
            let MatchedArc { mate, cost } = self.matched[object as usize];
            if mate != NONE {
                duals[object as usize] =
                    -((self.prices[object as usize] + offset) >> self.scale_bits);
                duals[mate as usize] = cost.cast::<T>() - duals[object as usize];
            }
        }
        Ok(duals.into())
    }
}
