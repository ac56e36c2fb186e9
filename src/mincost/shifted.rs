//! A network without its lower bounds, and bounds on the numbers that solving it involves.

use super::potentials::normalise;
use super::{Flow, Network};
use crate::graph::Adjacency;
use crate::integer::{Column, Int, with_values};
use crate::memory::{self, OutOfMemory};

/// Twice the number of an arc, plus 1 if it is crossed from head to tail.
pub(super) type Crossing = u32;

/// What is left of a network when every arc carries its lower bound.
pub(super) struct Shifted<'a> {
    pub network: Network<'a>,
    /// `None` if all lower bounds are 0.
    shifted_supply: Option<Column>,
    pub total_supply: i128,
    /// Capacities are cut down to this. Some optimal flow stays below any that is cut, so
    /// optimal prices of the cut network are optimal for the whole.
    pub max_capacity: i128,
    pub max_cost: i128,
    pub has_negative_costs: bool,
    /// About how many vertices have free arcs: the measure by which methods are chosen.
    pub busy_count: usize,
}

/// An optimal flow above the lower bounds, by arc number, in which self-loops are left empty.
/// Reduced costs are `cost + prices[tail] - prices[head]`.
pub(super) struct Optimum {
    pub flows: Column,
    pub prices: Column,
}

impl<'a> Shifted<'a> {
    pub fn new(network: &Network<'a>) -> Result<Self, OutOfMemory> {
        let Network { graph, supply, lower, capacity, cost } = *network;
        let max_lower = lower.max_magnitude();
        let mut shifted_supply = None;
        if max_lower > 0 {
            let mut supply = supply.to_vec::<i128>()?;
            for (arc, (tail, head)) in graph.arcs().enumerate() {
                supply[tail] -= lower.get::<i128>(arc);
                supply[head] += lower.get::<i128>(arc);
            }
            shifted_supply = Some(supply.into());
        }
        let total_supply = shifted_supply.as_ref().unwrap_or(supply).total_magnitude() / 2;
        let (least_cost, greatest_cost) = cost.span();
        // Some optimal flow consists of paths from supplies and cycles through negative arcs.
        let mut on_cycles = 0;
        if least_cost < 0 {
            let negative = (0..graph.arc_count()).filter(|&arc| cost.get::<i128>(arc) < 0);
            let room = |arc| capacity.get::<i128>(arc) - lower.get::<i128>(arc);
            on_cycles = negative.map(room).sum();
        }
        let least_lower = if max_lower > 0 { lower.span().0 } else { 0 };
        let max_room = capacity.max_magnitude() - least_lower;
        let mut shifted = Shifted {
            network: *network,
            shifted_supply,
            total_supply,
            max_capacity: max_room.min(total_supply + on_cycles + 1),
            max_cost: greatest_cost.max(-least_cost),
            has_negative_costs: least_cost < 0,
            busy_count: graph.vertex_count,
        };
        // With many arcs for each vertex, idle vertices cost too little to be worth counting.
        if graph.arc_count() < 6 * graph.vertex_count {
            let mut is_busy = memory::filled(graph.vertex_count, false)?;
            for (_, tail, head) in shifted.free_arcs() {
                (is_busy[tail], is_busy[head]) = (true, true);
            }
            shifted.busy_count = is_busy.iter().filter(|&&is_busy| is_busy).count();
        }
        Ok(shifted)
    }

    pub fn supply(&self) -> &Column {
        self.shifted_supply.as_ref().unwrap_or(self.network.supply)
    }

    /// More than the cost of any path, in magnitude.
    pub fn path_cost_bound(&self) -> i128 {
        (self.network.graph.vertex_count as i128 + 1) * (self.max_cost + 1)
    }

    #[inline(always)]
    pub fn capacity<T: Int>(&self, arc: usize) -> T {
        let Network { lower, capacity, .. } = self.network;
        let lower = if self.shifted_supply.is_some() { lower.get::<i128>(arc) } else { 0 };
        T::narrow((capacity.get::<i128>(arc) - lower).min(self.max_capacity))
    }

    /// The number, tail and head of each arc that is neither a self-loop nor fixed by its bounds.
    pub fn free_arcs(&self) -> impl Iterator<Item = (usize, usize, usize)> + Clone {
        let arcs = self.network.graph.arcs().enumerate();
        arcs.map(|(arc, (tail, head))| (arc, tail, head))
            .filter(|&(arc, tail, head)| tail != head && self.capacity::<i128>(arc) > 0)
    }

    pub fn all_arcs_are_free(&self) -> bool {
        // Folding, unlike stopping at the first exception, compiles to vector code.
        fn all(checks: impl Iterator<Item = bool>) -> bool {
            checks.fold(true, |all, check| all & check)
        }
        let Network { graph, capacity, .. } = self.network;
        if self.shifted_supply.is_some() {
            return self.free_arcs().count() == graph.arc_count();
        }
        all(graph.tails.iter().zip(&graph.heads).map(|(tail, head)| tail != head))
            && with_values!(capacity, values => all(values.iter().map(|&value| value > 0)))
    }

    /// The crossings of the chosen free arcs, by the vertex that they leave.
    pub fn crossings(
        &self,
        is_chosen: impl Fn(usize) -> bool + Clone,
    ) -> Result<Adjacency<Crossing>, OutOfMemory> {
        let chosen = self.free_arcs().filter(move |&(arc, ..)| is_chosen(arc));
        let both = |(arc, tail, head)| [(tail, 2 * arc as u32), (head, 2 * arc as u32 + 1)];
        Adjacency::group(self.network.graph.vertex_count, chosen.flat_map(both))
    }

    #[inline]
    pub fn destination(&self, crossing: Crossing) -> usize {
        let (graph, arc) = (self.network.graph, crossing as usize / 2);
        (if crossing & 1 == 0 { graph.heads[arc] } else { graph.tails[arc] }) as usize
    }

    #[inline]
    pub fn crossing_cost<T: Int>(&self, crossing: Crossing) -> T {
        let cost: T = self.network.cost.get(crossing as usize / 2);
        if crossing & 1 == 0 { cost } else { -cost }
    }

    /// The answer for the network itself.
    pub fn restore(&self, optimum: Optimum) -> Result<Flow, OutOfMemory> {
        let Optimum { mut flows, prices: mut potentials } = optimum;
        let Network { graph, lower, capacity, cost, .. } = self.network;
        let is_full_loop = |(arc, (tail, head))| tail == head && cost.get::<i128>(arc) < 0;
        if self.shifted_supply.is_some()
            || (self.has_negative_costs && graph.arcs().enumerate().any(is_full_loop))
        {
            let whole = graph.arcs().enumerate().map(|(arc, ends)| {
                if is_full_loop((arc, ends)) {
                    capacity.get(arc)
                } else {
                    lower.get::<i128>(arc) + flows.get::<i128>(arc)
                }
            });
            let greatest = capacity.max_magnitude().max(lower.max_magnitude());
            flows = Column::narrowest(whole, greatest)?;
        }
        with_values!(&mut potentials, prices => {
            prices.iter_mut().for_each(|price| *price = -*price);
            normalise(prices, self.max_cost.cast())?;
        });
        Ok(Flow { feasible: true, flows, potentials })
    }
}
