//! A maximum-flow problem on integers, and its answer.

use crate::base::graph::Graph;
use crate::base::integer::Column;

/// A maximum-flow problem. The source is not the sink, and no capacity is negative.
pub(crate) struct Network<'a> {
    pub graph: &'a Graph,
    pub source: usize,
    pub sink: usize,
    pub capacity: &'a Column,
}

/// A maximum flow and the minimum cut that proves it.
pub(crate) struct Flow {
    pub value: i128,
    /// By arc; 0 on self-loops.
    pub flows: Column,
    /// The vertices that the source reaches in the residual network.
    pub source_side: Vec<bool>,
}

/// What is left of a `Flow` when the flows are stored elsewhere.
pub(crate) struct Cut {
    pub value: i128,
    pub source_side: Vec<bool>,
}
