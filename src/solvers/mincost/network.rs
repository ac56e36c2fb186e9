//! A problem on integers, and its answer.

use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::integer::{Column, Int};
use crate::base::memory::OutOfMemory;

/// A flow problem. Every arc has `lower <= capacity`.
#[derive(Clone, Copy)]
pub(crate) struct Network<'a> {
    pub graph: &'a Graph,
    pub supply: &'a Column,
    /// May be empty if all are 0, which saves a solve of an easy network a tenth of its time.
    pub lower: &'a Column,
    pub capacity: &'a Column,
    pub cost: &'a Column,
}

impl Network<'_> {
    #[inline]
    pub fn lower_bound<T: Int>(&self, arc: usize) -> T {
        if self.lower.len() == 0 { T::ZERO } else { self.lower.get(arc) }
    }

    /// The lower bound of every arc, in a column that holds values up to `greatest`.
    pub fn lower_bounds(&self, greatest: i128) -> Result<Column, OutOfMemory> {
        let bounds = (0..self.graph.arc_count()).map(|arc| self.lower_bound(arc));
        Column::narrowest(bounds, greatest.max(self.lower.max_magnitude()))
    }
}

/// A cheapest flow, or if there is none, flows and potentials that prove nothing.
///
/// The reduced cost is `cost - (potentials[tail] - potentials[head])`, here and in every
/// method. It is at least 0 on arcs below their capacity, and at most 0 on arcs above their lower
/// bound. The fast engine's potentials lie in `0..=vertices * (max |cost| + 1)`.
pub(crate) struct Flow {
    pub feasible: bool,
    pub flows: Column,
    pub potentials: Column,
}

/// Flows and potentials to start from, in the units of a `Flow`. Flows may lie outside
/// their bounds, and potentials may be anything below 2^120 in magnitude.
pub(crate) struct Start {
    pub flows: Column,
    pub potentials: Column,
}

/// Solves a network made from a part of another; `None` if it has no feasible flow.
pub(super) type PartSolver = fn(&Network, &mut Control) -> Result<Option<Flow>, Halt>;
