//! Maximum-weight clique.

use super::options::Options;
use crate::base::graph::Graph;
use crate::exact::clique::Model;
use crate::results::error::Error;
use crate::results::solutions::CliqueSolution;

/// Find the heaviest set of vertices that are all joined to each other.
///
/// ```
/// use glpk_graph::MaxClique;
///
/// let mut problem = MaxClique::new(4);
/// for (first, second) in [(0, 1), (1, 2), (0, 2), (2, 3)] {
///     problem.add_edge(first, second);
/// }
/// assert_eq!(problem.solve()?.members, [0, 1, 2]);
///
/// problem.set_weight(3, 2.5);
/// assert_eq!(problem.solve()?.weight, 3.5);
/// # Ok::<(), glpk_graph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MaxClique {
    pub(crate) graph: Graph,
    pub(crate) weights: Vec<f64>,
}

impl MaxClique {
    /// A graph without edges, in which every vertex weighs 1. Panics as [`Graph::new`] does.
    pub fn new(vertex_count: usize) -> Self {
        MaxClique { graph: Graph::new(vertex_count), weights: vec![1.0; vertex_count] }
    }

    /// Adds a vertex of weight 1, and returns its number. Panics as [`Graph::add_vertex`] does.
    pub fn add_vertex(&mut self) -> usize {
        let vertex = self.graph.add_vertex();
        self.weights.push(1.0);
        vertex
    }

    /// Sets a weight. A vertex of negative weight is never chosen. Panics if there is no such vertex.
    pub fn set_weight(&mut self, vertex: usize, weight: f64) {
        self.weights[vertex] = weight;
    }

    /// Joins two vertices. Panics as [`Graph::add_arc`] does.
    pub fn add_edge(&mut self, first: usize, second: usize) {
        self.graph.add_arc(first, second);
    }

    /// The weight of a vertex. Panics if there is no such vertex.
    pub fn weight(&self, vertex: usize) -> f64 {
        self.weights[vertex]
    }

    /// The vertices, and the edges as arcs.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Solves with the default options. The time can grow exponentially with the graph.
    pub fn solve(&self) -> Result<CliqueSolution, Error> {
        self.solve_with(Options::new())
    }

    /// Solves with a chosen engine, time limit or progress callback. A search that ends
    /// early is no error: it gives its best clique so far.
    pub fn solve_with(&self, options: Options<'_>) -> Result<CliqueSolution, Error> {
        options.run(|control| Model { graph: &self.graph, weights: &self.weights }.solve(control))
    }
}
