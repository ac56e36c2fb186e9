//! Finds how far a flow problem is from feasible, by a maximum flow from supplies to demands.
//!
//! Its minimum cut is the set of Gale's and Hoffman's theorems: one whose net supply is
//! more than its arcs let out.

use super::{members, sums, tolerance};
use crate::control::{Control, Halt};
use crate::error::{Infeasibility, Obstacle};
use crate::integer::Column;
use crate::memory::{self, OutOfMemory};
use crate::mincost::Network;
use crate::{Error, Graph, maxflow};

/// The supplies and bounds of a network, which alone decide whether it is feasible.
#[derive(Clone, Copy)]
pub(super) struct Limits<'a> {
    pub graph: &'a Graph,
    pub supply: &'a [i128],
    pub lower: &'a Column,
    pub capacity: &'a Column,
}

pub(super) struct Shortfall {
    /// For each vertex, the supply that stays (positive) or the demand not met (negative).
    pub unmet: Vec<i128>,
    /// The side of the cut on which supply stays.
    pub stranded: Vec<bool>,
}

impl Shortfall {
    pub fn find(limits: Limits<'_>, control: &mut Control<'_>) -> Result<Self, Halt> {
        let Limits { graph, supply, lower, capacity } = limits;
        let (vertex_count, arc_count) = (graph.vertex_count(), graph.arc_count());
        let mut excess = memory::collect(supply.iter().copied())?;
        for (arc, (tail, head)) in graph.arcs().enumerate() {
            excess[tail] -= lower.get::<i128>(arc);
            excess[head] += lower.get::<i128>(arc);
        }
        // Arc `arc_count + v` joins vertex v to the source or the sink.
        let (source, sink) = (vertex_count, vertex_count + 1);
        let ends = |arc: usize| match arc.checked_sub(arc_count) {
            None => (graph.tails[arc], graph.heads[arc]),
            Some(vertex) if excess[vertex] > 0 => (source as u32, vertex as u32),
            Some(vertex) => (vertex as u32, sink as u32),
        };
        let room = |arc: usize| match arc.checked_sub(arc_count) {
            None => capacity.get::<i128>(arc) - lower.get::<i128>(arc),
            Some(vertex) => excess[vertex].abs(),
        };
        let arcs = 0..arc_count + vertex_count;
        let graph = &Graph {
            vertex_count: vertex_count + 2,
            tails: memory::collect(arcs.clone().map(|arc| ends(arc).0))?,
            heads: memory::collect(arcs.clone().map(|arc| ends(arc).1))?,
        };
        control.go_on(arc_count)?;
        let capacity =
            &Column::narrowest(arcs.clone().map(room), arcs.map(room).max().unwrap_or(0))?;
        let flow = maxflow::solve(&maxflow::Network { graph, source, sink, capacity }, control)?;
        for (vertex, excess) in excess.iter_mut().enumerate() {
            *excess -= excess.signum() * flow.flows.get::<i128>(arc_count + vertex);
        }
        let mut stranded = flow.source_side;
        stranded.truncate(vertex_count);
        Ok(Shortfall { unmet: excess, stranded })
    }

    /// The supply that stays.
    pub fn total(&self) -> i128 {
        self.unmet.iter().map(|&unmet| unmet.max(0)).sum()
    }

    /// Either side of the cut is a proof if supplies sum to 0; the smaller is the easier to read.
    pub fn smaller_side(&self) -> Side<'_> {
        let count = self.stranded.iter().filter(|&&is_stranded| is_stranded).count();
        Side { stranded: &self.stranded, is_stranded: 2 * count <= self.stranded.len() }
    }
}

/// The vertices that cannot get their supply out, or else the others, whose demand is not met.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub stranded: &'a [bool],
    pub is_stranded: bool,
}

/// What a side of a cut comes to in the user's numbers.
pub(super) struct Account {
    pub proof: Infeasibility,
    /// By how much the arcs across the cut fall short.
    pub miss: f64,
    /// The slack of their bounds.
    pub slack: f64,
}

impl Side<'_> {
    pub fn account(
        self,
        graph: &Graph,
        supply: impl Fn(usize) -> f64,
        bounds: impl Fn(usize) -> (f64, f64),
    ) -> Result<Account, OutOfMemory> {
        let Side { stranded, is_stranded } = self;
        let vertices = members(stranded.iter().map(|&side| side == is_stranded))?;
        let sign = if is_stranded { 1.0 } else { -1.0 };
        let mut terms = memory::collect(vertices.iter().map(|&vertex| sign * supply(vertex)))?;
        let net = sums::total(&terms);
        let (mut against, mut along, mut by_lower_bounds) = (Vec::new(), Vec::new(), true);
        for (arc, (tail, head)) in graph.arcs().enumerate() {
            let relief = match (stranded[tail], stranded[head]) {
                (true, false) => bounds(arc).1,
                (false, true) => -bounds(arc).0,
                _ => continue,
            };
            by_lower_bounds &= relief >= 0.0 || stranded[head];
            memory::push(if relief < 0.0 { &mut against } else { &mut along }, relief.abs())?;
            memory::push(&mut terms, -relief)?;
        }
        let (forced, room) = (sums::total(&against), sums::total(&along));
        let obstacle = match is_stranded {
            _ if forced > 0.0 => {
                Obstacle::Forced { inwards: is_stranded, net, forced, room, by_lower_bounds }
            }
            true => Obstacle::Stranded { supply: net, room },
            false => Obstacle::Starved { demand: net, room },
        };
        Ok(Account {
            proof: Infeasibility { vertices, obstacle },
            miss: sums::total(&terms),
            slack: against.into_iter().chain(along).map(tolerance::slack).sum(),
        })
    }
}

/// Why `network`, which is infeasible and has whole numbers that doubles hold, is so.
pub(crate) fn explain(network: &Network<'_>, control: &mut Control<'_>) -> Result<Error, Halt> {
    let Network { graph, supply, lower, capacity, .. } = *network;
    let reals = memory::collect((0..supply.len()).map(|vertex| supply.get_f64(vertex)))?;
    if let Err(error) = tolerance::balance(&reals, 0.0) {
        return Ok(error);
    }
    let shortfall =
        Shortfall::find(Limits { graph, supply: &supply.view()?, lower, capacity }, control)?;
    let bounds = |arc| (lower.get_f64(arc), capacity.get_f64(arc));
    let account = shortfall.smaller_side().account(graph, |vertex| reals[vertex], bounds)?;
    Ok(Error::Infeasible(account.proof))
}
