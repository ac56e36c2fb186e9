//! What the three generators share: the network that they fill, and the way that they print it.

use crate::base::graph::{Graph, MAX_ARCS};
use crate::base::memory::{self, OutOfMemory};
use std::fmt::Arguments;

/// 2^31 - 1, on which all three random streams rest.
pub(super) const MODULUS: i64 = i32::MAX as i64;

/// A generated network, with its arcs in the order of adding.
#[derive(Debug)]
pub(crate) struct Network {
    pub graph: Graph,
    /// Negative for a demand; NETGEN gives a sink without demand -0.0. Empty for RMFGEN.
    pub supply: Vec<f64>,
    pub capacity: Vec<i64>,
    /// Empty for RMFGEN.
    pub cost: Vec<i64>,
}

impl Network {
    /// The tail, head and capacity of each arc, with vertices numbered from 1.
    pub(super) fn printed_arcs(&self) -> impl Iterator<Item = (usize, usize, i64)> {
        let arcs = self.graph.arcs().zip(&self.capacity);
        arcs.map(|((tail, head), &capacity)| (tail + 1, head + 1, capacity))
    }
}

/// Prints one line, given without its newline.
pub(super) type Printer<'a> = &'a mut dyn FnMut(Arguments);

/// Isolated vertices, with room for `arc_count` arcs.
pub(super) fn reserve_graph(vertex_count: usize, arc_count: usize) -> Result<Graph, OutOfMemory> {
    debug_assert!(arc_count <= MAX_ARCS);
    let (tails, heads) = (memory::with_capacity(arc_count)?, memory::with_capacity(arc_count)?);
    Ok(Graph { vertex_count, tails, heads })
}
