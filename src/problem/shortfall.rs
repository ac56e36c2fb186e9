//! Finds why a flow problem is infeasible, by a maximum flow from supplies to demands.
//!
//! Its minimum cut is the set of Gale's and Hoffman's theorems: one whose net supply is
//! more than its arcs let out.

use super::members;
use super::scale::Unit;
use crate::control::{Control, Halt};
use crate::error::{Infeasibility, Obstacle};
use crate::integer::Column;
use crate::memory::{self, OutOfMemory};
use crate::mincost::Network;
use crate::{Graph, maxflow};

pub(crate) struct Shortfall {
    /// For each vertex, the supply that stays (positive) or the demand not met (negative).
    unmet: Vec<i128>,
    stranded: Vec<bool>,
}

/// The proof for supplies that do not sum to 0, which is all vertices.
pub(crate) fn imbalance(
    network: &Network<'_>,
    unit: Unit,
) -> Result<Option<Infeasibility>, OutOfMemory> {
    let (supply, demand) = supply_and_demand(network);
    if supply == demand {
        return Ok(None);
    }
    let obstacle =
        Obstacle::Unbalanced { supply: unit.to_real(supply), demand: unit.to_real(demand) };
    Ok(Some(Infeasibility {
        vertices: memory::collect(0..network.graph.vertex_count())?,
        obstacle,
    }))
}

fn supply_and_demand(network: &Network<'_>) -> (i128, i128) {
    let supplies = (0..network.supply.len()).map(|vertex| network.supply.get::<i128>(vertex));
    supplies.fold((0, 0), |(supply, demand), net| (supply + net.max(0), demand - net.min(0)))
}

/// The proof that `network`, known to be infeasible, is so.
pub(crate) fn explain(
    network: &Network<'_>,
    unit: Unit,
    control: &mut Control<'_>,
) -> Result<Infeasibility, Halt> {
    match imbalance(network, unit)? {
        Some(proof) => Ok(proof),
        None => Ok(Shortfall::find(network, control)?.proof(network, unit)?),
    }
}

impl Shortfall {
    pub fn find(network: &Network<'_>, control: &mut Control<'_>) -> Result<Self, Halt> {
        let (vertex_count, arc_count) = (network.graph.vertex_count(), network.graph.arc_count());
        let mut excess = network.supply.to_vec::<i128>()?;
        for (arc, (tail, head)) in network.graph.arcs().enumerate() {
            excess[tail] -= network.lower.get::<i128>(arc);
            excess[head] += network.lower.get::<i128>(arc);
        }
        // Arc `arc_count + v` joins vertex v to the source or the sink.
        let (source, sink) = (vertex_count, vertex_count + 1);
        let ends = |arc: usize| match arc.checked_sub(arc_count) {
            None => (network.graph.tails[arc], network.graph.heads[arc]),
            Some(vertex) if excess[vertex] > 0 => (source as u32, vertex as u32),
            Some(vertex) => (vertex as u32, sink as u32),
        };
        let room = |arc: usize| match arc.checked_sub(arc_count) {
            None => network.capacity.get::<i128>(arc) - network.lower.get::<i128>(arc),
            Some(vertex) => excess[vertex].abs(),
        };
        let arcs = 0..arc_count + vertex_count;
        let graph = Graph {
            vertex_count: vertex_count + 2,
            tails: memory::collect(arcs.clone().map(|arc| ends(arc).0))?,
            heads: memory::collect(arcs.clone().map(|arc| ends(arc).1))?,
        };
        let capacity =
            Column::narrowest(arcs.clone().map(room), arcs.map(room).max().unwrap_or(0))?;
        let flow = maxflow::solve(
            &maxflow::Network { graph: &graph, source, sink, capacity: &capacity },
            control,
        )?;
        for (vertex, excess) in excess.iter_mut().enumerate() {
            *excess -= excess.signum() * flow.flows.get::<i128>(arc_count + vertex);
        }
        let mut stranded = flow.source_side;
        stranded.truncate(vertex_count);
        Ok(Shortfall { unmet: excess, stranded })
    }

    pub fn total(&self) -> i128 {
        self.unmet.iter().map(|unmet| unmet.abs()).sum()
    }

    /// Supplies and demands, cut down to what the network can carry.
    pub fn feasible_supply(&self, supply: &Column) -> Result<Column, OutOfMemory> {
        let met =
            self.unmet.iter().enumerate().map(|(vertex, unmet)| supply.get::<i128>(vertex) - unmet);
        Column::narrowest(met, supply.max_magnitude() + self.total())
    }

    /// Either side of the cut is a proof if supplies sum to 0; the smaller is the easier to read.
    pub fn proof(&self, network: &Network<'_>, unit: Unit) -> Result<Infeasibility, OutOfMemory> {
        let inside = &self.stranded;
        let stranded = members(inside.iter().copied())?;
        let supply: i128 = stranded.iter().map(|&vertex| network.supply.get::<i128>(vertex)).sum();
        let crossing = network.graph.arcs().enumerate().map(|(arc, (tail, head))| {
            match (inside[tail], inside[head]) {
                (true, false) => network.capacity.get::<i128>(arc),
                (false, true) => -network.lower.get::<i128>(arc),
                _ => 0,
            }
        });
        let room = unit.to_real(crossing.sum());
        let (total_supply, total_demand) = supply_and_demand(network);
        let demand = supply + total_demand - total_supply;
        let supply_stays = total_supply > total_demand;
        let is_smaller = total_supply == total_demand && 2 * stranded.len() <= inside.len();
        Ok(if supply_stays || is_smaller {
            Infeasibility {
                vertices: stranded,
                obstacle: Obstacle::Stranded { supply: unit.to_real(supply), room },
            }
        } else {
            let vertices = members(inside.iter().map(|inside| !inside))?;
            Infeasibility {
                vertices,
                obstacle: Obstacle::Starved { demand: unit.to_real(demand), room },
            }
        })
    }
}
