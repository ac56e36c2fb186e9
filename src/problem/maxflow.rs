//! Maximum flow with real values.

use super::dyadic::Dyadic;
use super::scale::{Scale, Values};
use super::stages::Stages;
use super::{any, check_range, members, sums};
use crate::control::{Control, Halt};
use crate::error::{Flaw, Leak, Unboundedness};
use crate::graph::Adjacency;
use crate::integer::Column;
use crate::maxflow::{self, Flow};
use crate::support::Support;
use crate::{Error, Graph, Options, memory};

const LOWER: usize = 0;
const CAPACITY: usize = 1;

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
    /// The same without rounding, if the flows out of the source are whole numbers of up to 64 bits.
    pub exact_value: Option<i128>,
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
        let MaxFlow { ref graph, source, sink, ref capacity } = *self;
        Pipes { graph, source, sink, capacity }.solve(options)
    }
}

/// A maximum-flow problem whose capacities are borrowed. The source is not the sink.
#[derive(Clone, Copy)]
pub(crate) struct Pipes<'a> {
    pub graph: &'a Graph,
    pub source: usize,
    pub sink: usize,
    pub capacity: &'a [f64],
}

impl Pipes<'_> {
    pub fn solve(self, options: Options<'_>) -> Result<MaxFlowSolution, Error> {
        let is_bad = |capacity: f64| capacity.is_nan() | (capacity < 0.0);
        if any(self.capacity, is_bad) {
            let arc = self.capacity.iter().take_while(|&&capacity| !is_bad(capacity)).count();
            let place = self.graph.place_of(arc);
            return Err(Error::data(place, "capacity", self.capacity[arc], Flaw::Negative));
        }
        options.run(|control, _| self.solve_in_stages(control))
    }

    fn solve_in_stages(self, control: &mut Control<'_>) -> Result<MaxFlowSolution, Error> {
        let groups = [Values::bounds(&[]), Values::bounds(self.capacity)];
        let scale = Scale::fit(&groups);
        let mut stages = Stages::of_amounts(&groups, scale, self.graph)?;
        let mut unlimited = 0;
        if scale.has_unlimited {
            let behind_a_cut = self.reached_without_limit()?;
            if stages.is_single() {
                let cut = self.leaving(&behind_a_cut).map(|limit| scale.to_integer(limit));
                unlimited = cut.sum::<i128>() + 1;
            }
        }
        let mut sum = Dyadic::default();
        loop {
            control.go_on(self.graph.arc_count())?;
            let capacity = stages.column(CAPACITY, unlimited)?;
            let mut flow = match sum.mantissa {
                0 => self.solve_on(self.graph, &capacity, control)?,
                _ => self.solve_both_ways(&stages.column(LOWER, 0)?, &capacity, control)?,
            };
            if !stages.is_single() {
                // The sum of the stages' flows may have a cycle even if none of them has.
                let least = |arc: usize| stages.carried(LOWER, arc);
                let spare = |arc: usize| flow.flows.get::<i128>(arc) - least(arc);
                let mut support = Support::of_arcs(self.graph, spare)?;
                support.cancel_cycles(control)?;
                let mut flows = memory::collect((0..self.graph.arc_count()).map(least))?;
                support.amounts().for_each(|(arc, amount)| flows[arc] += amount);
                flow.flows = flows.into();
            }
            sum = sum.plus(flow.value, stages.unit().exponent);
            let value = sum.to_real(scale.unit.decimals);
            stages.deduct(LOWER, |arc| flow.flows.get(arc));
            stages.deduct(CAPACITY, |arc| flow.flows.get(arc));
            if !stages.advance(&flow.flows, |_| value)? {
                check_range([&value])?;
                let flows = stages.results(&flow.flows)?;
                let source_side = members(flow.source_side.iter().copied())?;
                let from_source =
                    self.graph.arcs().enumerate().filter(|(_, ends)| ends.0 == self.source);
                let exact_value = sums::exact_total(
                    from_source.map(|(arc, _)| (stages.whole_result(&flow.flows, arc), 1.0)),
                );
                return Ok(MaxFlowSolution { value, exact_value, flows, source_side });
            }
        }
    }

    fn solve_on(
        self,
        graph: &Graph,
        capacity: &Column,
        control: &mut Control<'_>,
    ) -> Result<Flow, Halt> {
        control.go_on(graph.arc_count())?;
        let Pipes { source, sink, .. } = self;
        maxflow::solve(&maxflow::Network { graph, source, sink, capacity }, control)
    }

    /// A later stage may take back flow, down to a negative `lower` bound, by a reverse arc.
    fn solve_both_ways(
        self,
        lower: &Column,
        capacity: &Column,
        control: &mut Control<'_>,
    ) -> Result<Flow, Halt> {
        let Graph { vertex_count, tails, heads } = self.graph;
        let count = tails.len();
        let reversed = members((0..count).map(|arc| lower.get::<i128>(arc) < 0))?;
        let arcs = (0..count + reversed.len()).map(|arc| match arc.checked_sub(count) {
            None => (tails[arc], heads[arc], capacity.get(arc)),
            Some(at) => {
                (heads[reversed[at]], tails[reversed[at]], -lower.get::<i128>(reversed[at]))
            }
        });
        let graph = Graph {
            vertex_count: *vertex_count,
            tails: memory::collect(arcs.clone().map(|arc| arc.0))?,
            heads: memory::collect(arcs.clone().map(|arc| arc.1))?,
        };
        let largest = capacity.max_magnitude().max(lower.max_magnitude());
        let both = Column::narrowest(arcs.map(|arc| arc.2), largest)?;
        let flow = self.solve_on(&graph, &both, control)?;
        let mut net = memory::collect((0..count).map(|arc| flow.flows.get::<i128>(arc)))?;
        (count..).zip(reversed).for_each(|(back, arc)| net[arc] -= flow.flows.get::<i128>(back));
        Ok(Flow { flows: net.into(), ..flow })
    }

    /// The capacities of the arcs that leave a set of vertices.
    fn leaving(self, inside: &[bool]) -> impl Iterator<Item = f64> {
        let arcs = self.graph.arcs().zip(self.capacity);
        arcs.filter(|&((tail, head), _)| inside[tail] && !inside[head])
            .map(|(_, &capacity)| capacity)
    }

    /// The vertices that unlimited arcs lead to from the source. Fails if the sink is one.
    fn reached_without_limit(self) -> Result<Vec<bool>, Error> {
        let arcs = self.graph.arcs().zip(self.capacity);
        let unlimited = arcs.filter(|&(_, &limit)| limit >= f64::MAX);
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
        Ok(reached)
    }
}
