//! A network in the standard form that the methods take, and bounds on the numbers that they meet.
//!
//! Arcs are sorted by tail and have no lower bound. None is a self-loop or without capacity.

use super::network::{Flow, Network};
use super::outcome::{Optimum, Pseudoflow};
use super::potentials::normalise;
use super::sample;
use crate::base::graph::Adjacency;
use crate::base::integer::{Column, Int, with_values};
use crate::base::memory::{self, OutOfMemory};
use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

/// An arc of the residual network: twice the number of an arc, plus 1 if it is the reverse.
pub(crate) type ResidualArc = u32;

pub(super) struct StandardForm<'a> {
    pub tails: Cow<'a, [u32]>,
    pub heads: Cow<'a, [u32]>,
    /// The first arc of each vertex, and then the number of arcs.
    pub starts: Cow<'a, [u32]>,
    pub supply: Cow<'a, Column>,
    pub cost: Cow<'a, Column>,
    /// Read them by `capacity`, which cuts them down to `max_capacity`.
    pub capacities: Cow<'a, Column>,
    incoming: OnceCell<Adjacency<u32>>,
    /// The network's number for each arc, unless that is its own.
    numbers: Option<Vec<u32>>,
    pub total_supply: i128,
    /// Capacities are cut down to this. Some optimal flow stays below any that is cut, so
    /// optimal potentials of the cut network are optimal for the whole.
    pub max_capacity: i128,
    pub max_cost: i128,
    pub has_negative_costs: bool,
    /// About how many vertices have arcs: the measure by which methods are chosen.
    pub non_isolated: usize,
}

/// Calls a function with the narrowest two types that suit a problem. The first holds a capacity,
/// and the sum of two costs. The second holds any excess, and potentials within the `HEADROOM`.
macro_rules! with_sum_widths {
    ($problem:expr, $function:ident($($argument:expr),*)) => {
        if !i64::holds($problem.excess_bound().max($crate::solvers::mincost::standard_form::HEADROOM * $problem.path_cost_bound())) {
            $function::<i128, i128>($($argument),*)
        } else if i32::holds($problem.max_capacity.max(2 * $problem.max_cost + 1)) {
            $function::<i32, i64>($($argument),*)
        } else {
            $function::<i64, i64>($($argument),*)
        }
    };
}
pub(super) use with_sum_widths;

/// A type for potentials holds this many times the cost of a path. Shortest-path methods need only
/// a few times that cost: they leave a terminal's potential alone until its last search, and keep
/// every other within one path of such a one. Cost scaling checks for itself.
pub(super) const HEADROOM: i128 = 64;

impl<'a> StandardForm<'a> {
    /// Copies nothing if the network has this form already.
    pub fn new(network: &Network<'a>) -> Result<Self, OutOfMemory> {
        let Network { graph, supply, lower, capacity, cost } = *network;
        let (mut tails, mut heads) = (Cow::from(&graph.tails[..]), Cow::from(&graph.heads[..]));
        let [mut supply, mut capacities, mut cost] = [supply, capacity, cost].map(Cow::Borrowed);
        if lower.max_magnitude() > 0 {
            let mut left = supply.to_vec::<i128>()?;
            for (arc, (tail, head)) in graph.arcs().enumerate() {
                left[tail] -= lower.get::<i128>(arc);
                left[head] += lower.get::<i128>(arc);
            }
            supply = Cow::Owned(left.into());
            let above = |arc| capacity.get::<i128>(arc) - lower.get::<i128>(arc);
            let greatest = capacity.max_magnitude() - lower.span().0;
            capacities =
                Cow::Owned(Column::narrowest((0..graph.arc_count()).map(above), greatest)?);
        }

        let mut numbers = None;
        let are_kept = all(tails.iter().zip(&heads[..]).map(|(tail, head)| tail != head))
            && with_values!(&*capacities, values => all(values.iter().map(|&value| value > 0)));
        if !(are_kept
            && all(tails.iter().zip(tails.iter().skip(1)).map(|(tail, next)| tail <= next)))
        {
            let is_kept = |&(arc, (tail, head)): &(usize, (usize, usize))| {
                are_kept || (tail != head && capacities.get::<i128>(arc) > 0)
            };
            let by_tail =
                graph.arcs().enumerate().filter(is_kept).map(|(arc, (tail, _))| (tail, arc as u32));
            let order = Adjacency::group(graph.vertex_count, by_tail)?.items;
            (tails, heads) = (pick(&tails, &order)?.into(), pick(&heads, &order)?.into());
            for column in [&mut capacities, &mut cost] {
                *column =
                    Cow::Owned(with_values!(&**column, values => pick(values, &order)?.into()));
            }
            numbers = Some(order);
        }
        let mut start = 0;
        let starts = memory::collect((0..graph.vertex_count as u32 + 1).map(|vertex| {
            start += count_below(&tails[start..], vertex);
            start as u32
        }))?;

        let total_supply = supply.total_magnitude() / 2;
        let (least_cost, greatest_cost) = cost.span();
        // Some optimal flow consists of paths from supplies and cycles through negative arcs.
        let negative = (0..tails.len()).filter(|&arc| cost.get::<i128>(arc) < 0);
        let on_cycles =
            if least_cost < 0 { negative.map(|arc| capacities.get::<i128>(arc)).sum() } else { 0 };
        Ok(StandardForm {
            non_isolated: count_non_isolated(&starts, &heads)?,
            max_capacity: capacities.max_magnitude().min(total_supply + on_cycles + 1),
            max_cost: greatest_cost.max(-least_cost),
            has_negative_costs: least_cost < 0,
            incoming: OnceCell::new(),
            tails,
            heads,
            starts: starts.into(),
            supply,
            cost,
            capacities,
            numbers,
            total_supply,
        })
    }

    /// The same arcs at other costs, which are negative only where these are.
    pub fn with_cost(&self, cost: Column) -> StandardForm<'_> {
        StandardForm {
            tails: Cow::Borrowed(&self.tails),
            heads: Cow::Borrowed(&self.heads),
            starts: Cow::Borrowed(&self.starts),
            supply: Cow::Borrowed(&self.supply),
            capacities: Cow::Borrowed(&self.capacities),
            max_cost: cost.max_magnitude(),
            cost: Cow::Owned(cost),
            incoming: OnceCell::new(),
            numbers: None,
            ..*self
        }
    }

    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.tails.len()
    }

    /// The number, tail and head of each arc.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = (usize, usize, usize)> + Clone {
        let ends = self.tails.iter().zip(&self.heads[..]).enumerate();
        ends.map(|(arc, (&tail, &head))| (arc, tail as usize, head as usize))
    }

    #[inline(always)]
    pub fn arcs_from(&self, tail: usize) -> Range<usize> {
        self.starts[tail] as usize..self.starts[tail + 1] as usize
    }

    /// The arcs into each vertex.
    pub fn incoming(&self) -> Result<&Adjacency<u32>, OutOfMemory> {
        if let Some(incoming) = self.incoming.get() {
            return Ok(incoming);
        }
        let by_head = self.arcs().map(|(arc, _, head)| (head, arc as u32));
        let incoming = Adjacency::group(self.vertex_count(), by_head)?;
        Ok(self.incoming.get_or_init(|| incoming))
    }

    /// The residual arcs that leave a vertex, with or without capacity, each with its head.
    #[inline(always)]
    pub fn residual_arcs<'b>(
        &'b self,
        incoming: &'b Adjacency<u32>,
        vertex: usize,
    ) -> impl Iterator<Item = (ResidualArc, usize)> + Clone + 'b {
        let (tails, heads) = (&self.tails[..], &self.heads[..]);
        let forward = self.arcs_from(vertex).map(|arc| (2 * arc as u32, heads[arc] as usize));
        forward.chain(
            incoming.of(vertex).iter().map(|&arc| (2 * arc + 1, tails[arc as usize] as usize)),
        )
    }

    #[inline(always)]
    pub fn head_of(&self, residual_arc: ResidualArc) -> usize {
        let arc = residual_arc as usize / 2;
        (if residual_arc & 1 == 0 { self.heads[arc] } else { self.tails[arc] }) as usize
    }

    #[inline(always)]
    pub fn residual_cost<T: Int>(&self, residual_arc: ResidualArc) -> T {
        let cost: T = self.cost.get(residual_arc as usize / 2);
        if residual_arc & 1 == 0 { cost } else { -cost }
    }

    #[inline(always)]
    pub fn capacity<T: Int>(&self, arc: usize) -> T {
        T::narrow(self.capacities.get::<i128>(arc).min(self.max_capacity))
    }

    pub fn typical_capacity(&self) -> i128 {
        sample::typical(self.arc_count(), |arc| self.capacity(arc)).unwrap_or(1)
    }

    /// About how many paths and cycles an optimal flow consists of: one for each supply, demand and
    /// negative arc, or more if the supplies fill more typical arcs than that.
    pub fn path_count(&self) -> usize {
        let terminals = with_values!(&*self.supply, values => values.iter().filter(|&&supply| supply != 0).count());
        let negative = match self.has_negative_costs {
            true => {
                with_values!(&*self.cost, values => values.iter().filter(|&&cost| cost < 0).count())
            }
            false => 0,
        };
        let full_arcs = self.total_supply / self.typical_capacity();
        (terminals + negative).max(full_arcs.min(u32::MAX.into()) as usize)
    }

    /// A typical magnitude among the costs that are not 0.
    pub fn typical_cost(&self) -> i128 {
        let magnitude = |arc| self.cost.get::<i128>(arc).abs();
        sample::typical(self.arc_count(), magnitude).unwrap_or(self.max_cost + 1)
    }

    /// More than the cost of any path, in magnitude.
    pub fn path_cost_bound(&self) -> i128 {
        (self.vertex_count() as i128 + 1) * (self.max_cost + 1)
    }

    /// As much as any flow can gather at a vertex.
    pub fn excess_bound(&self) -> i128 {
        let on_arcs = self.max_capacity.saturating_mul(self.arc_count() as i128);
        on_arcs.saturating_add(self.total_supply + 1)
    }

    /// The zero flow, in a column that can hold any other.
    pub fn no_flows(&self) -> Result<Column, OutOfMemory> {
        Column::narrowest((0..self.arc_count()).map(|_| 0), self.max_capacity)
    }

    /// The supply that `flows` leave at each vertex.
    pub fn excesses<W: Int>(&self, flows: &Column) -> Result<Vec<W>, OutOfMemory> {
        let mut excesses = self.supply.to_vec::<W>()?;
        with_values!(flows, flows => {
            for ((_, tail, head), &flow) in self.arcs().zip(flows).filter(|&(_, &flow)| flow != 0) {
                excesses[tail] -= flow.cast();
                excesses[head] += flow.cast();
            }
        });
        Ok(excesses)
    }

    /// All the supply that `flows` do not ship.
    pub fn total_excess(&self, flows: &Column) -> Result<i128, OutOfMemory> {
        let excesses: Column = match i64::holds(self.excess_bound()) {
            true => self.excesses::<i64>(flows)?.into(),
            false => self.excesses::<i128>(flows)?.into(),
        };
        Ok(excesses.total_magnitude() / 2)
    }

    /// The network's number for an arc.
    #[inline]
    pub fn number(&self, arc: usize) -> usize {
        self.numbers.as_ref().map_or(arc, |numbers| numbers[arc] as usize)
    }

    /// The answer for the network that this was made from.
    pub fn restore(&self, network: &Network, optimum: Optimum) -> Result<Flow, OutOfMemory> {
        let Optimum(Pseudoflow { mut flows, mut potentials }) = optimum;
        let Network { graph, lower, capacity, cost, .. } = *network;
        if self.numbers.is_some() || matches!(self.capacities, Cow::Owned(_)) {
            let greatest = capacity.max_magnitude().max(lower.max_magnitude());
            let mut whole = with_values!(lower, lower => Column::narrowest(lower.iter().map(|bound| bound.cast()), greatest)?);
            if self.arc_count() < graph.arc_count() {
                let loops = graph
                    .arcs()
                    .enumerate()
                    .filter(|&(arc, (tail, head))| tail == head && cost.get::<i128>(arc) < 0);
                loops.for_each(|(arc, _)| whole.set(arc, capacity.get(arc)));
            }
            with_values!(&flows, flows => for (arc, &flow) in flows.iter().enumerate().filter(|&(_, &flow)| flow > 0) {
                let number = self.number(arc);
                whole.set(number, whole.get::<i128>(number) + flow.cast::<i128>());
            });
            flows = whole;
        }
        self.normalise(&mut potentials)?;
        Ok(Flow { feasible: true, flows, potentials })
    }

    /// Brings potentials into `0..path_cost_bound()`, keeping the sign of every reduced cost.
    pub fn normalise(&self, potentials: &mut Column) -> Result<(), OutOfMemory> {
        with_values!(potentials, values => normalise(values, self.max_cost.cast()))
    }
}

/// This does not stop at the first exception, and so compiles to vector code.
fn all(checks: impl Iterator<Item = bool>) -> bool {
    checks.fold(true, |all, check| all & check)
}

fn pick<T: Copy>(values: &[T], places: &[u32]) -> Result<Vec<T>, OutOfMemory> {
    memory::collect(places.iter().map(|&place| values[place as usize]))
}

/// How many of the sorted `tails` are below `vertex`.
fn count_below(tails: &[u32], vertex: u32) -> usize {
    let skipped = tails.chunks_exact(16).take_while(|chunk| chunk[15] < vertex).count() * 16;
    skipped + tails[skipped..].iter().take(16).filter(|&&tail| tail < vertex).count()
}

fn count_non_isolated(starts: &[u32], heads: &[u32]) -> Result<usize, OutOfMemory> {
    // With many arcs for each vertex, isolated vertices cost too little to be worth counting.
    if heads.len() >= 6 * starts.len() {
        return Ok(starts.len() - 1);
    }
    let mut has_arc = memory::collect(starts.windows(2).map(|row| row[0] < row[1]))?;
    heads.iter().for_each(|&head| has_arc[head as usize] = true);
    Ok(has_arc.iter().filter(|&&has_arc| has_arc).count())
}
