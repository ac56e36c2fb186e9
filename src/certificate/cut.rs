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

pub(crate) struct Shortfall {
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
}
