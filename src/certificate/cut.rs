//! Finds how far a flow problem is from feasible, by a maximum flow from supplies to demands.
//!
//! Its minimum cut is the set of Gale's and Hoffman's theorems: one whose net supply is
//! more than its arcs let out.

use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::integer::Column;
use crate::base::memory;
use crate::solvers::maxflow;

/// The supplies and bounds of a network, which alone decide whether it is feasible.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    pub graph: &'a Graph,
    pub supply: &'a [i128],
    pub lower: &'a Column,
    pub capacity: &'a Column,
}

/// What a maximum flow from the supplies to the demands leaves. The network is feasible if that is
/// nothing.
pub(crate) struct InfeasibilityCut {
    /// For each vertex, the supply that is not shipped (positive) or the demand that is not met
    /// (negative).
    pub excess: Vec<i128>,
    /// Which vertices lie on the side of the minimum cut that has the unshipped supply.
    pub source_side: Vec<bool>,
}

impl InfeasibilityCut {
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
        let residual_capacity = |arc: usize| match arc.checked_sub(arc_count) {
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
        let capacity = &Column::narrowest(
            arcs.clone().map(residual_capacity),
            arcs.map(residual_capacity).max().unwrap_or(0),
        )?;
        let flow = maxflow::solve(&maxflow::Network { graph, source, sink, capacity }, control)?;
        for (vertex, excess) in excess.iter_mut().enumerate() {
            *excess -= excess.signum() * flow.flows.get::<i128>(arc_count + vertex);
        }
        let mut source_side = flow.source_side;
        source_side.truncate(vertex_count);
        Ok(InfeasibilityCut { excess, source_side })
    }

    /// The supply that is not shipped. It is the most by which any set's net supply exceeds what
    /// its arcs let out.
    pub fn total_excess(&self) -> i128 {
        self.excess.iter().map(|&excess| excess.max(0)).sum()
    }
}
