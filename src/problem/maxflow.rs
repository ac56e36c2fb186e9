//! Maximum flow with real values.

use super::scale::{Scale, Values};
use super::{check_range, members};
use crate::control::Control;
use crate::error::{Flaw, Leak, Unboundedness};
use crate::graph::Adjacency;
use crate::maxflow::{self, Network};
use crate::{Error, Graph, Options, memory};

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

/// A maximum flow, with the cut that proves it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MaxFlowSolution {
    /// The net flow out of the source.
    pub value: f64,
    /// The flow on each arc.
    pub flows: Vec<f64>,
    /// The smallest source side of a minimum cut, in increasing order.
    pub source_side: Vec<usize>,
}

impl MaxFlow {
    /// A network without arcs. Panics unless `source` and `sink` are two different
    /// vertices, and as [`Graph::new`] does.
    pub fn new(vertex_count: usize, source: usize, sink: usize) -> Self {
        assert!(
            source != sink && source.max(sink) < vertex_count,
            "source {source} and sink {sink} in a graph of {vertex_count} vertices"
        );
        MaxFlow { graph: Graph::new(vertex_count), source, sink, capacity: Vec::new() }
    }

    /// Adds an arc and returns its number. A capacity of `f64::MAX` or infinity is no limit.
    /// Panics as [`Graph::add_arc`] does.
    pub fn add_arc(&mut self, tail: usize, head: usize, capacity: f64) -> usize {
        let arc = self.graph.add_arc(tail, head);
        self.capacity.push(capacity);
        arc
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
        if let Some(arc) =
            self.capacity.iter().position(|&capacity| capacity < 0.0 || capacity.is_nan())
        {
            return Err(Error::data(
                self.graph.place_of(arc),
                "capacity",
                self.capacity[arc],
                Flaw::Negative,
            ));
        }
        options.run(|control, _| self.solve_finely(control))
    }

    /// A capacity above that of some cut limits nothing. If such ones forced rounding, they
    /// are taken as unlimited, and the rest get a finer scale.
    fn solve_finely(&self, control: &mut Control<'_>) -> Result<MaxFlowSolution, Error> {
        let mut capacity = Values { values: &self.capacity, unlimited_from: f64::MAX };
        loop {
            control.go_on(self.graph.arc_count())?;
            let scale = Scale::fit(&[capacity], &self.graph);
            let column = scale.column(capacity, self.stand_in_for_no_limit(capacity, scale)?)?;
            let network = Network {
                graph: &self.graph,
                source: self.source,
                sink: self.sink,
                capacity: &column,
            };
            control.go_on(self.graph.arc_count())?;
            let flow = maxflow::solve(&network, control)?;
            if scale.rounds {
                let cut: f64 = self.leaving(&flow.source_side).sum();
                let ceiling = (2.0 * cut).next_up();
                if self
                    .capacity
                    .iter()
                    .any(|&limit| 256.0 * ceiling <= limit && limit < capacity.unlimited_from)
                {
                    capacity.unlimited_from = ceiling;
                    continue;
                }
            }
            let mut flows = scale.unit.to_reals(&flow.flows)?;
            if scale.rounds {
                flows
                    .iter_mut()
                    .zip(&self.capacity)
                    .for_each(|(flow, &limit)| *flow = flow.min(limit));
            }
            let value = scale.unit.to_real(flow.value);
            check_range([&value])?;
            return Ok(MaxFlowSolution {
                value,
                flows,
                source_side: members(flow.source_side.iter().copied())?,
            });
        }
    }

    /// The capacities of the arcs that leave a set of vertices.
    fn leaving(&self, inside: &[bool]) -> impl Iterator<Item = f64> {
        let arcs = self.graph.arcs().zip(&self.capacity);
        arcs.filter(|&((tail, head), _)| inside[tail] && !inside[head])
            .map(|(_, &capacity)| capacity)
    }

    /// More than the capacity of the cut behind what unlimited arcs reach; 0 if there are none.
    fn stand_in_for_no_limit(&self, capacity: Values<'_>, scale: Scale) -> Result<i128, Error> {
        let arcs = self.graph.arcs().zip(capacity.values);
        let unlimited = arcs.filter(|&(_, &limit)| limit >= capacity.unlimited_from);
        if unlimited.clone().next().is_none() {
            return Ok(0);
        }
        let vertex_count = self.graph.vertex_count();
        let successors =
            Adjacency::group(vertex_count, unlimited.map(|((tail, head), _)| (tail, head as u32)))?;
        let mut reached = memory::filled(vertex_count, false)?;
        let mut pending = memory::with_capacity(vertex_count)?;
        reached[self.source] = true;
        pending.push(self.source as u32);
        while let Some(vertex) = pending.pop() {
            let heads = successors.of(vertex as usize).iter();
            pending.extend(
                heads.filter(|&&head| !std::mem::replace(&mut reached[head as usize], true)),
            );
        }
        if reached[self.sink] {
            return Err(Error::Unbounded(Unboundedness(Leak::Path {
                source: self.source,
                sink: self.sink,
            })));
        }
        Ok(self.leaving(&reached).map(|limit| scale.total(Values::finite(&[limit]))).sum::<i128>()
            + 1)
    }
}
