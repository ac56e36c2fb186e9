//! Maximum flow.

use super::options::Options;
use crate::base::graph::Graph;
use crate::exact::maxflow::Model;
use crate::results::error::Error;
use crate::results::solutions::MaxFlowSolution;

/// Send as much as possible from a source to a sink.
///
/// ```
/// use glpk_graph::MaxFlow;
///
/// let mut problem = MaxFlow::new(3, 0, 2);
/// problem.add_arc(0, 1, f64::INFINITY);
/// problem.add_arc(1, 2, 1.25);
/// problem.add_arc(0, 2, 3.0);
///
/// let best = problem.solve()?;
/// assert_eq!(best.value, 4.25);
/// assert_eq!(best.source_side, [0, 1]);
/// # Ok::<(), glpk_graph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MaxFlow {
    pub(crate) graph: Graph,
    pub(crate) source: usize,
    pub(crate) sink: usize,
    pub(crate) capacity: Vec<f64>,
}

impl MaxFlow {
    /// A network without arcs. Panics unless `source` and `sink` are two different
    /// vertices, and as [`Graph::new`] does.
    pub fn new(vertex_count: usize, source: usize, sink: usize) -> Self {
        let mut problem =
            MaxFlow { graph: Graph::new(vertex_count), source, sink, capacity: Vec::new() };
        problem.set_terminals(source, sink);
        problem
    }

    /// Changes the source and the sink. Panics unless they are two different vertices.
    pub fn set_terminals(&mut self, source: usize, sink: usize) {
        let vertex_count = self.graph.vertex_count();
        assert!(
            source != sink && source.max(sink) < vertex_count,
            "source {source} and sink {sink} in a graph of {vertex_count} vertices"
        );
        (self.source, self.sink) = (source, sink);
    }

    /// Adds a vertex and returns its number. Panics as [`Graph::add_vertex`] does.
    pub fn add_vertex(&mut self) -> usize {
        self.graph.add_vertex()
    }

    /// Adds an arc and returns its number. A capacity of `f64::MAX` or infinity is no limit.
    /// Panics as [`Graph::add_arc`] does.
    pub fn add_arc(&mut self, tail: usize, head: usize, capacity: f64) -> usize {
        let arc = self.graph.add_arc(tail, head);
        self.capacity.push(capacity);
        arc
    }

    /// Changes the capacity of an arc. Panics if there is no such arc.
    pub fn set_capacity(&mut self, arc: usize, capacity: f64) {
        self.capacity[arc] = capacity;
    }

    /// The vertex that the flow leaves.
    pub fn source(&self) -> usize {
        self.source
    }

    /// The vertex that the flow enters.
    pub fn sink(&self) -> usize {
        self.sink
    }

    /// The capacity of an arc. Panics if there is no such arc.
    pub fn capacity(&self, arc: usize) -> f64 {
        self.capacity[arc]
    }

    /// The vertices and arcs.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Solves with the default options.
    pub fn solve(&self) -> Result<MaxFlowSolution, Error> {
        self.solve_with(Options::new())
    }

    /// Solves with a chosen engine, time limit or progress callback.
    pub fn solve_with(&self, options: Options<'_>) -> Result<MaxFlowSolution, Error> {
        let MaxFlow { ref graph, source, sink, ref capacity } = *self;
        options.run(|control| Model { graph, source, sink, capacity }.solve(control))
    }
}
