//! Maximum flow with real values.

use super::dyadic::Dyadic;
use super::scale::{Scale, Values};
use super::stages::Stages;
use super::sums;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, Graph};
use crate::base::integer::Column;
use crate::base::memory;
use crate::base::slices::{any, members};
use crate::results::error::Place;
use crate::results::error::{Error, Flaw, Unboundedness, UnlimitedRoute, check_range};
use crate::results::solutions::MaxFlowSolution;
use crate::solvers::maxflow::{self, Flow};
use crate::solvers::support::Support;

const LOWER: usize = 0;
const CAPACITY: usize = 1;

/// A maximum-flow problem whose capacities are borrowed. The source is not the sink.
#[derive(Clone, Copy)]
pub(crate) struct Model<'a> {
    pub graph: &'a Graph,
    pub source: usize,
    pub sink: usize,
    pub capacity: &'a [f64],
}

impl Model<'_> {
    pub fn solve(self, control: &mut Control<'_>) -> Result<MaxFlowSolution, Error> {
        let is_bad = |capacity: f64| capacity.is_nan() | (capacity < 0.0);
        if any(self.capacity, is_bad) {
            let arc = self.capacity.iter().take_while(|&&capacity| !is_bad(capacity)).count();
            let place = Place::of_arc(self.graph, arc);
            return Err(Error::data(place, "capacity", self.capacity[arc], Flaw::Negative));
        }
        self.solve_in_stages(control)
    }

    fn solve_in_stages(self, control: &mut Control<'_>) -> Result<MaxFlowSolution, Error> {
        let groups = [Values::bounds(&[]), Values::bounds(self.capacity)];
        let scale = Scale::fit(&groups);
        let mut stages = Stages::of_amounts(&groups, scale, self.graph)?;
        let mut unlimited = 0;
        if scale.has_unlimited {
            // The arcs that leave this set are all limited. They form a cut, so no arc of an
            // acyclic flow carries more than their total capacity, and one more can stand for "no
            // limit".
            let reached = self.reached_without_limit()?;
            if stages.is_single() {
                let cut = self.leaving(&reached).map(|limit| scale.to_integer(limit));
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
        let Model { source, sink, .. } = self;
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
            return Err(Error::Unbounded(Unboundedness(UnlimitedRoute::Path {
                source: self.source,
                sink: self.sink,
            })));
        }
        Ok(reached)
    }
}
