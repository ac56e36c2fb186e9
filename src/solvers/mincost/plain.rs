//! A network in the form that the methods take, and bounds on the numbers that they meet.
//!
//! Arcs are sorted by tail and have no lower bound. None is a self-loop or without capacity.

use super::potentials::normalise;
use super::{Flow, Network, sample};
use crate::base::graph::Adjacency;
use crate::base::integer::{Column, Int, with_values};
use crate::base::memory::{self, OutOfMemory};
use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

/// Twice the number of an arc, plus 1 if it is crossed from head to tail.
pub(crate) type Crossing = u32;

pub(super) struct Plain<'a> {
    pub tails: Cow<'a, [u32]>,
    pub heads: Cow<'a, [u32]>,
    /// The first arc of each vertex, and then the number of arcs.
    pub starts: Cow<'a, [u32]>,
    pub supply: Cow<'a, Column>,
    pub cost: Cow<'a, Column>,
    room: Cow<'a, Column>,
    incoming: OnceCell<Adjacency<u32>>,
    /// The network's number for each arc, unless that is its own.
    numbers: Option<Vec<u32>>,
    pub total_supply: i128,
    /// Capacities are cut down to this. Some optimal flow stays below any that is cut, so
    /// optimal prices of the cut network are optimal for the whole.
    pub max_capacity: i128,
    pub max_cost: i128,
    pub has_negative_costs: bool,
    /// About how many vertices have arcs: the measure by which methods are chosen.
    pub busy_count: usize,
}

/// What methods hand each other: flows within their bounds that need not meet the supplies, and
/// prices. Reduced costs are `cost + prices[tail] - prices[head]`.
pub(super) struct State {
    pub flows: Column,
    pub prices: Column,
}

/// How a method with a budget ends.
pub(super) enum Outcome {
    Optimal(State),
    Infeasible,
    Unfinished(State),
}

impl Outcome {
    /// From whether a method found a feasible flow, if it came to an end.
    pub fn new(is_feasible: Option<bool>, state: State) -> Self {
        match is_feasible {
            Some(true) => Outcome::Optimal(state),
            Some(false) => Outcome::Infeasible,
            None => Outcome::Unfinished(state),
        }
    }
}

/// Calls a function with the narrowest two types that suit a problem: one for what an arc has,
/// or the cost of two, and one for excesses and for prices that sink by many paths' costs.
macro_rules! with_sum_widths {
    ($problem:expr, $function:ident($($argument:expr),*)) => {
        if !i64::holds($problem.excess_bound().max($crate::solvers::mincost::plain::HEADROOM * $problem.path_cost_bound())) {
            $function::<i128, i128>($($argument),*)
        } else if i32::holds($problem.max_capacity.max(2 * $problem.max_cost + 1)) {
            $function::<i32, i64>($($argument),*)
        } else {
            $function::<i64, i64>($($argument),*)
        }
    };
}
pub(super) use with_sum_widths;

/// Prices may sink by this many times the cost of a path before they leave their type.
pub(super) const HEADROOM: i128 = 64;

impl<'a> Plain<'a> {
    /// Copies nothing if the network has this form already.
    pub fn new(network: &Network<'a>) -> Result<Self, OutOfMemory> {
        let Network { graph, supply, lower, capacity, cost } = *network;
        let (mut tails, mut heads) = (Cow::from(&graph.tails[..]), Cow::from(&graph.heads[..]));
        let [mut supply, mut room, mut cost] = [supply, capacity, cost].map(Cow::Borrowed);
        if lower.max_magnitude() > 0 {
            let mut left = supply.to_vec::<i128>()?;
            for (arc, (tail, head)) in graph.arcs().enumerate() {
                left[tail] -= lower.get::<i128>(arc);
                left[head] += lower.get::<i128>(arc);
            }
            supply = Cow::Owned(left.into());
            let above = |arc| capacity.get::<i128>(arc) - lower.get::<i128>(arc);
            let greatest = capacity.max_magnitude() - lower.span().0;
            room = Cow::Owned(Column::narrowest((0..graph.arc_count()).map(above), greatest)?);
        }

        let mut numbers = None;
        let are_free = all(tails.iter().zip(&heads[..]).map(|(tail, head)| tail != head))
            && with_values!(&*room, values => all(values.iter().map(|&value| value > 0)));
        if !(are_free
            && all(tails.iter().zip(tails.iter().skip(1)).map(|(tail, next)| tail <= next)))
        {
            let is_free = |&(arc, (tail, head)): &(usize, (usize, usize))| {
                are_free || (tail != head && room.get::<i128>(arc) > 0)
            };
            let by_tail =
                graph.arcs().enumerate().filter(is_free).map(|(arc, (tail, _))| (tail, arc as u32));
            let order = Adjacency::group(graph.vertex_count, by_tail)?.items;
            (tails, heads) = (pick(&tails, &order)?.into(), pick(&heads, &order)?.into());
            for column in [&mut room, &mut cost] {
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
            if least_cost < 0 { negative.map(|arc| room.get::<i128>(arc)).sum() } else { 0 };
        Ok(Plain {
            busy_count: count_busy(&starts, &heads)?,
            max_capacity: room.max_magnitude().min(total_supply + on_cycles + 1),
            max_cost: greatest_cost.max(-least_cost),
            has_negative_costs: least_cost < 0,
            incoming: OnceCell::new(),
            tails,
            heads,
            starts: starts.into(),
            supply,
            cost,
            room,
            numbers,
            total_supply,
        })
    }

    /// The same arcs at other costs, which are negative only where these are.
    pub fn with_cost(&self, cost: Column) -> Plain<'_> {
        Plain {
            tails: Cow::Borrowed(&self.tails),
            heads: Cow::Borrowed(&self.heads),
            starts: Cow::Borrowed(&self.starts),
            supply: Cow::Borrowed(&self.supply),
            room: Cow::Borrowed(&self.room),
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

    /// The crossings that leave a vertex, each with the vertex where it ends.
    #[inline(always)]
    pub fn crossings<'b>(
        &'b self,
        incoming: &'b Adjacency<u32>,
        vertex: usize,
    ) -> impl Iterator<Item = (Crossing, usize)> + Clone + 'b {
        let (tails, heads) = (&self.tails[..], &self.heads[..]);
        let forward = self.arcs_from(vertex).map(|arc| (2 * arc as u32, heads[arc] as usize));
        forward.chain(
            incoming.of(vertex).iter().map(|&arc| (2 * arc + 1, tails[arc as usize] as usize)),
        )
    }

    #[inline(always)]
    pub fn destination(&self, crossing: Crossing) -> usize {
        let arc = crossing as usize / 2;
        (if crossing & 1 == 0 { self.heads[arc] } else { self.tails[arc] }) as usize
    }

    #[inline(always)]
    pub fn crossing_cost<T: Int>(&self, crossing: Crossing) -> T {
        let cost: T = self.cost.get(crossing as usize / 2);
        if crossing & 1 == 0 { cost } else { -cost }
    }

    #[inline(always)]
    pub fn capacity<T: Int>(&self, arc: usize) -> T {
        T::narrow(self.room.get::<i128>(arc).min(self.max_capacity))
    }

    pub fn typical_capacity(&self) -> i128 {
        sample::typical(self.arc_count(), |arc| self.capacity(arc)).unwrap_or(1)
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

    /// The answer for the network that this was made from, if the outcome is an optimum.
    pub fn restore(
        &self,
        network: &Network,
        outcome: Outcome,
    ) -> Result<Option<Flow>, OutOfMemory> {
        let Outcome::Optimal(State { mut flows, prices: mut potentials }) = outcome else {
            return Ok(None);
        };
        let Network { graph, lower, capacity, cost, .. } = *network;
        if self.numbers.is_some() || matches!(self.room, Cow::Owned(_)) {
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
        with_values!(&mut potentials, prices => {
            prices.iter_mut().for_each(|price| *price = -*price);
            normalise(prices, self.max_cost.cast())?;
        });
        Ok(Some(Flow { feasible: true, flows, potentials }))
    }
}

/// Folding, unlike stopping at the first exception, compiles to vector code.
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

fn count_busy(starts: &[u32], heads: &[u32]) -> Result<usize, OutOfMemory> {
    // With many arcs for each vertex, idle vertices cost too little to be worth counting.
    if heads.len() >= 6 * starts.len() {
        return Ok(starts.len() - 1);
    }
    let mut is_busy = memory::collect(starts.windows(2).map(|row| row[0] < row[1]))?;
    heads.iter().for_each(|&head| is_busy[head as usize] = true);
    Ok(is_busy.iter().filter(|&&is_busy| is_busy).count())
}
