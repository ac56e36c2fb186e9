//! A network in the standard form that the methods take, and bounds on the numbers that they meet.
//!
//! No arc has a lower bound, is a self-loop, or lacks capacity.

use super::network::{Flow, Network};
use super::outcome::{Optimum, Pseudoflow};
use super::potentials::normalise;
use super::sample;
use crate::base::graph::Adjacency;
use crate::base::integer::{Column, Int, with_values};
use crate::base::memory::{self, OutOfMemory};
use std::borrow::Cow;
use std::cell::OnceCell;

/// An arc of the residual network: twice the number of an arc, plus 1 if it is the reverse.
pub(crate) type ResidualArc = u32;

pub(super) struct StandardForm<'a> {
    pub tails: Cow<'a, [u32]>,
    pub heads: Cow<'a, [u32]>,
    pub supply: Cow<'a, Column>,
    pub cost: Cow<'a, Column>,
    /// Read them by `capacity`, which cuts them down to `max_capacity`.
    pub capacities: Cow<'a, Column>,
    incidence: OnceCell<Incidence>,
    /// The network's number for each arc, unless that is its own.
    numbers: Option<Vec<u32>>,
    pub total_supply: i128,
    /// Capacities are cut down to this; it is no more than the greatest of them. Some optimal flow
    /// stays below any that is cut, so optimal potentials of the cut network are optimal for the whole.
    pub max_capacity: i128,
    pub max_cost: i128,
    pub has_negative_costs: bool,
    /// About how many vertices have arcs: the measure by which methods are chosen.
    pub non_isolated: usize,
}

/// The arcs out of each vertex, and into it.
pub(super) struct Incidence {
    pub outgoing: Adjacency<u32>,
    pub incoming: Adjacency<u32>,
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
        if !are_kept {
            let is_kept = |&arc: &u32| {
                let arc = arc as usize;
                tails[arc] != heads[arc] && capacities.get::<i128>(arc) > 0
            };
            let mut order = memory::with_capacity(tails.len())?;
            order.extend((0..tails.len() as u32).filter(is_kept));
            (tails, heads) = (pick(&tails, &order)?.into(), pick(&heads, &order)?.into());
            for column in [&mut capacities, &mut cost] {
                *column =
                    Cow::Owned(with_values!(&**column, values => pick(values, &order)?.into()));
            }
            numbers = Some(order);
        }

        let total_supply = supply.total_magnitude() / 2;
        let (least_cost, greatest_cost) = cost.span();
        // Some optimal flow consists of paths from supplies and cycles through negative arcs.
        let on_cycles = match least_cost < 0 {
            true => with_values!(&*cost, costs => {
                let negative = costs.iter().enumerate().filter(|&(_, &cost)| cost < 0);
                negative.map(|(arc, _)| capacities.get::<i128>(arc)).sum()
            }),
            false => 0,
        };
        Ok(StandardForm {
            non_isolated: count_non_isolated(graph.vertex_count, [&tails, &heads])?,
            max_capacity: capacities.max_magnitude().min(total_supply + on_cycles + 1),
            max_cost: greatest_cost.max(-least_cost),
            has_negative_costs: least_cost < 0,
            incidence: OnceCell::new(),
            tails,
            heads,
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
            supply: Cow::Borrowed(&self.supply),
            capacities: Cow::Borrowed(&self.capacities),
            max_cost: cost.max_magnitude(),
            cost: Cow::Owned(cost),
            incidence: OnceCell::new(),
            numbers: None,
            ..*self
        }
    }

    pub fn vertex_count(&self) -> usize {
        self.supply.len()
    }

    pub fn arc_count(&self) -> usize {
        self.tails.len()
    }

    /// The number, tail and head of each arc.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = (usize, usize, usize)> + Clone {
        let ends = self.tails.iter().zip(&self.heads[..]).enumerate();
        ends.map(|(arc, (&tail, &head))| (arc, tail as usize, head as usize))
    }

    pub fn incidence(&self) -> Result<&Incidence, OutOfMemory> {
        if let Some(incidence) = self.incidence.get() {
            return Ok(incidence);
        }
        let by = |ends: &[u32]| {
            let arcs = ends.iter().zip(0..).map(|(&end, arc)| (end as usize, arc));
            Adjacency::group(self.vertex_count(), arcs)
        };
        let incidence = Incidence { outgoing: by(&self.tails)?, incoming: by(&self.heads)? };
        Ok(self.incidence.get_or_init(|| incidence))
    }

    /// The residual arcs that leave a vertex, with or without capacity, each with its head.
    #[inline(always)]
    pub fn residual_arcs<'b>(
        &'b self,
        incidence: &'b Incidence,
        vertex: usize,
    ) -> impl Iterator<Item = (ResidualArc, usize)> + Clone + 'b {
        let side = |arcs: &'b Adjacency<u32>, ends: &'b [u32], direction: u32| {
            arcs.of(vertex)
                .iter()
                .map(move |&arc| (2 * arc + direction, ends[arc as usize] as usize))
        };
        side(&incidence.outgoing, &self.heads, 0).chain(side(&incidence.incoming, &self.tails, 1))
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
        with_values!(&*self.capacities, values => values[arc].min(self.max_capacity.cast()).cast())
    }

    pub fn typical_capacity(&self) -> i128 {
        sample::typical(self.arc_count(), |arc| self.capacity(arc)).unwrap_or(1)
    }

    /// The supplies, demands and negative arcs.
    pub fn terminal_count(&self) -> usize {
        let ends =
            with_values!(&*self.supply, values => values.iter().filter(|&&it| it != 0).count());
        let negative =
            || with_values!(&*self.cost, values => values.iter().filter(|&&it| it < 0).count());
        ends + if self.has_negative_costs { negative() } else { 0 }
    }

    /// How many typical arcs the total supply would fill.
    pub fn full_arc_count(&self) -> usize {
        (self.total_supply / self.typical_capacity()).min(i32::MAX.into()) as usize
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
    pub fn excesses(&self, flows: &Column) -> Result<Column, OutOfMemory> {
        fn of<W: Int>(problem: &StandardForm, flows: &Column) -> Result<Column, OutOfMemory> {
            let mut excesses = problem.supply.to_vec::<W>()?;
            with_values!(flows, flows => for ((_, tail, head), &flow) in problem.arcs().zip(flows) {
                if flow != 0 {
                    excesses[tail] -= flow.cast();
                    excesses[head] += flow.cast();
                }
            });
            Ok(excesses.into())
        }
        if i64::holds(self.excess_bound()) {
            of::<i64>(self, flows)
        } else {
            of::<i128>(self, flows)
        }
    }

    /// The network's number for an arc.
    #[inline]
    pub fn number(&self, arc: usize) -> usize {
        self.numbers.as_ref().map_or(arc, |numbers| numbers[arc] as usize)
    }

    /// The answer for the network that this was made from.
    pub fn restore(&self, network: &Network, optimum: Optimum) -> Result<Flow, OutOfMemory> {
        let Optimum(Pseudoflow { mut flows, mut potentials }) = optimum;
        let Network { graph, capacity, cost, .. } = *network;
        if self.numbers.is_some() || matches!(self.capacities, Cow::Owned(_)) {
            let mut whole = network.lower_bounds(capacity.max_magnitude())?;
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

pub(super) fn pick<T: Copy>(values: &[T], places: &[u32]) -> Result<Vec<T>, OutOfMemory> {
    memory::collect(places.iter().map(|&place| values[place as usize]))
}

fn count_non_isolated(vertex_count: usize, ends: [&[u32]; 2]) -> Result<usize, OutOfMemory> {
    // With many arcs for each vertex, isolated vertices cost too little to be worth counting.
    if ends[0].len() >= 6 * vertex_count {
        return Ok(vertex_count);
    }
    let mut has_arc = memory::filled(vertex_count, false)?;
    ends.into_iter().flatten().for_each(|&end| has_arc[end as usize] = true);
    Ok(has_arc.iter().filter(|&&has_arc| has_arc).count())
}
