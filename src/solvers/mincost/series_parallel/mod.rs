//! Removing the vertices that have one or two neighbours, in nearly linear time.
//!
//! Whatever lies between two vertices acts as one edge whose cost is convex in its flow. A vertex
//! with one edge fixes that edge's flow, a vertex with two makes them one, and so do two edges
//! side by side (Booth and Tarjan, "Finding the minimum-cost maximum flow in a series-parallel
//! network", 1993). Nothing is left of paths, rings, ladders, trees and time lines fed from one
//! place, on which general methods take quadratic time, and little of trees with a few chords.

mod curve;
mod elimination;

use super::network::{Flow, Network, PartSolver};
use super::outcome::{Optimum, Pseudoflow};
use super::standard_form::{ResidualArc, StandardForm};
use crate::base::control::{Control, Halt};
use crate::base::graph::{Graph, NONE};
use crate::base::integer::{Column, Int};
use crate::base::memory::{self, OutOfMemory};
use curve::{Axis, Curve, Curves, FLOW, GAP, Stairs};
pub(super) use elimination::{Elimination, find};
use elimination::{Merger, Removal, Step};

pub(super) fn solve(
    problem: &StandardForm,
    elimination: &Elimination,
    solve_core: PartSolver,
    control: &mut Control,
) -> Result<Option<Optimum>, Halt> {
    // An arc of the core may cost as much as a path, and a path of the core has up to that many
    // arcs. The factor 8 covers the few such values that a step adds up.
    let potential = problem.path_cost_bound() * (problem.vertex_count() as i128 + 2);
    if i64::holds(problem.excess_bound().max(potential).saturating_mul(8)) {
        solve_as::<i64>(problem, elimination, solve_core, control)
    } else {
        solve_as::<i128>(problem, elimination, solve_core, control)
    }
}

pub(super) fn solve_as<T: Int>(
    problem: &StandardForm,
    elimination: &Elimination,
    solve_core: PartSolver,
    control: &mut Control,
) -> Result<Option<Optimum>, Halt> {
    let mut reduction = Reduction::<T>::new(problem, elimination)?;
    for &step in &elimination.steps {
        if !reduction.take(step)? {
            return Ok(None);
        }
        control.go_on(64 * (reduction.stairs.treads.len() + 1))?;
    }
    let core = reduction.core(control)?;
    let lower = &Column::I32(Vec::new());
    let Core { graph, supply, capacity, cost, .. } = &core;
    match solve_core(&Network { graph, supply, lower, capacity, cost }, control)? {
        Some(optimum) => reduction.expand(&core, &optimum, control).map(|flow| Some(Optimum(flow))),
        None => Ok(None),
    }
}

/// A stretch of a merged edge's curve across the axis that it shares with the kept edge.
#[derive(Clone, Copy)]
struct Stretch<T> {
    position: T,
    /// Where it ends. It begins where the one before it ends; the first has no beginning.
    end: T,
    /// A point of the kept edge's curve at this position.
    anchor: T,
}

struct Reduction<'a, T> {
    problem: &'a StandardForm<'a>,
    elimination: &'a Elimination,
    /// A removed vertex keeps the supply that it had then.
    supply: Vec<T>,
    curves: Curves<T>,
    /// The curve of each edge that is more than its own bundle of arcs.
    grown: Vec<Option<Curve<T>>>,
    /// The flow and the potential gap of each edge, once known.
    points: Vec<[T; 2]>,
    /// The stretches of each merged edge, and where each edge's begin.
    stretches: Vec<Stretch<T>>,
    first_stretches: Vec<usize>,
    stairs: Stairs<T>,
    bundle: Vec<ResidualArc>,
}

/// What is left, with an arc for each tread of each edge.
struct Core {
    graph: Graph,
    supply: Column,
    capacity: Column,
    cost: Column,
    /// The residual arc of an edge that each arc stands for.
    edges: Vec<ResidualArc>,
    /// The core's number for each vertex, or `NONE`.
    numbers: Vec<u32>,
}

impl<'a, T: Int> Reduction<'a, T> {
    fn new(
        problem: &'a StandardForm<'a>,
        elimination: &'a Elimination,
    ) -> Result<Self, OutOfMemory> {
        Ok(Reduction {
            problem,
            elimination,
            supply: problem.supply.to_vec()?,
            curves: Curves::new()?,
            grown: memory::filled(elimination.ends.len(), None)?,
            points: memory::filled(elimination.ends.len(), [T::ZERO; 2])?,
            stretches: Vec::new(),
            first_stretches: Vec::new(),
            stairs: Stairs::default(),
            bundle: Vec::new(),
        })
    }

    /// Sorts an edge's own arcs in the order in which a growing flow takes them, and returns the
    /// least flow, at which those that run against the edge are full.
    fn sort_bundle(&mut self, edge: u32) -> Result<T, OutOfMemory> {
        let (problem, residual_arcs) = (self.problem, self.elimination.bundles.of(edge as usize));
        self.bundle.clear();
        self.bundle.try_reserve(residual_arcs.len())?;
        self.bundle.extend(residual_arcs);
        self.bundle.sort_unstable_by_key(|&c| (problem.residual_cost::<T>(c), c & 1 == 0, c));
        let opposing = residual_arcs.iter().filter(|&&residual_arc| residual_arc & 1 == 1);
        Ok(-opposing
            .map(|&residual_arc| problem.capacity::<T>(residual_arc as usize / 2))
            .sum::<T>())
    }

    /// Puts an edge's curve in `stairs`.
    fn write(&mut self, edge: u32) -> Result<(), OutOfMemory> {
        if let Some(curve) = self.grown[edge as usize].take() {
            return self.curves.write(curve, &mut self.stairs);
        }
        let (problem, least_flow) = (self.problem, self.sort_bundle(edge)?);
        self.stairs.clear(least_flow);
        let mut treads = self.bundle.iter();
        treads.try_for_each(|&c| {
            self.stairs.push(problem.residual_cost(c), problem.capacity(c as usize / 2))
        })
    }

    /// The curve of the kept edge, with that of the merged edge in `stairs`.
    fn prepare(&mut self, merger: Merger) -> Result<Curve<T>, OutOfMemory> {
        let mut curve = self.grown[merger.kept as usize].unwrap_or_default();
        if self.grown[merger.kept as usize].is_none() {
            self.write(merger.kept)?;
            self.curves.add_beside(&mut curve, &self.stairs)?;
        }
        self.write(merger.merged)?;
        if merger.is_turned {
            self.stairs.turn();
        }
        memory::push(&mut self.first_stretches, self.stretches.len())?;
        self.stretches.try_reserve(self.stairs.treads.len() + 2)?;
        Ok(curve)
    }

    /// The flow that a removed vertex's supply adds on the way between it and its heir.
    fn surplus(&self, removal: Removal) -> T {
        let supply = self.supply[removal.vertex as usize];
        if removal.is_towards_heir { supply } else { -supply }
    }

    /// Returns false if the step shows that there is no feasible flow.
    fn take(&mut self, step: Step) -> Result<bool, OutOfMemory> {
        if let Step::Leaf(removal, _) | Step::Series(removal, _) = step {
            let supply = self.supply[removal.vertex as usize];
            self.supply[removal.heir as usize] += supply;
        }
        match step {
            Step::Leaf(removal, edge) => {
                self.write(edge)?;
                let flow = self.surplus(removal);
                let (mut reached, mut gap) = (self.stairs.least_flow, T::ZERO);
                for (index, &(cost, length)) in self.stairs.treads.iter().enumerate() {
                    gap = if index == 0 || reached < flow { cost } else { gap };
                    reached += length;
                }
                self.points[edge as usize] = [flow, gap];
                Ok((self.stairs.least_flow..=reached).contains(&flow))
            }
            Step::Series(removal, merger) => {
                let mut curve = self.prepare(merger)?;
                self.stairs.least_flow -= self.surplus(removal);
                let (_, greatest_flow) = self.curves.span(&curve, FLOW);
                let mut position = self.stairs.least_flow;
                for &(end, length) in self.stairs.treads.iter().chain(&[(T::MAX, T::ZERO)]) {
                    if position > greatest_flow {
                        break;
                    }
                    let anchor = self.curves.across(&curve, FLOW, position);
                    self.stretches.push(Stretch { position, end, anchor });
                    position += length;
                }
                let is_feasible = self.curves.add_in_series(&mut curve, &self.stairs)?;
                self.grown[merger.kept as usize] = Some(curve);
                Ok(is_feasible)
            }
            Step::Parallel(merger) => {
                let mut curve = self.prepare(merger)?;
                let mut end = self.stairs.least_flow;
                self.stretches.push(Stretch { position: T::MIN, end, anchor: T::ZERO });
                for &(position, length) in &self.stairs.treads {
                    end += length;
                    let anchor = self.curves.across(&curve, GAP, position);
                    self.stretches.push(Stretch { position, end, anchor });
                }
                self.curves.add_beside(&mut curve, &self.stairs)?;
                self.grown[merger.kept as usize] = Some(curve);
                Ok(true)
            }
        }
    }

    /// Each edge starts with the flow nearest to 0 that it can carry.
    fn core(&mut self, control: &mut Control) -> Result<Core, Halt> {
        let mut numbers = memory::filled(self.supply.len(), 0)?;
        for step in &self.elimination.steps {
            if let Step::Leaf(removal, _) | Step::Series(removal, _) = step {
                numbers[removal.vertex as usize] = NONE;
            }
        }
        let mut supply: Vec<T> =
            memory::with_capacity(numbers.len() - self.elimination.removed_count)?;
        for (number, &amount) in
            numbers.iter_mut().zip(&self.supply).filter(|(number, _)| **number != NONE)
        {
            *number = supply.len() as u32;
            supply.push(amount);
        }
        let mut graph = Graph::new(supply.len());
        let (mut edges, mut capacity, mut cost) = (Vec::new(), Vec::new(), Vec::new());
        for (ends, edge) in
            self.elimination.ends.iter().zip(0..).filter(|(ends, _)| ends[0] != NONE)
        {
            self.write(edge)?;
            control.go_on(32 * (self.stairs.treads.len() + 1))?;
            let ends = ends.map(|end| numbers[end as usize]);
            let base = T::ZERO.clamp(self.stairs.least_flow, self.stairs.greatest_flow());
            self.points[edge as usize][FLOW] = base;
            supply[ends[0] as usize] -= base;
            supply[ends[1] as usize] += base;
            let mut reached = self.stairs.least_flow;
            for &(slope, length) in &self.stairs.treads {
                let behind = (base - reached).clamp(T::ZERO, length);
                reached += length;
                for (side, residual, slope) in [(0, length - behind, slope), (1, behind, -slope)] {
                    if residual > T::ZERO {
                        memory::push(&mut graph.tails, ends[side])?;
                        memory::push(&mut graph.heads, ends[1 - side])?;
                        memory::push(&mut edges, 2 * edge + side as u32)?;
                        memory::push(&mut capacity, residual)?;
                        memory::push(&mut cost, slope)?;
                    }
                }
            }
        }
        (self.curves, self.grown) = (Curves::new()?, Vec::new());
        let narrow = |values: Vec<T>| {
            let largest =
                values.iter().fold(T::ZERO, |largest, &value| largest.max(value).max(-value));
            Column::narrowest(values.into_iter().map(T::into), largest.into())
        };
        Ok(Core {
            graph,
            supply: narrow(supply)?,
            capacity: narrow(capacity)?,
            cost: narrow(cost)?,
            edges,
            numbers,
        })
    }

    /// Shares the kept edge's point between it and the merged edge, which have the same
    /// coordinate on the `shared` axis. Returns the merged edge's point.
    fn part(&mut self, merger: Merger, shared: Axis) -> [T; 2] {
        let first = self.first_stretches.pop().expect("the merger was made");
        let whole = &mut self.points[merger.kept as usize];
        let mut point = *whole;
        let share = &mut point[1 - shared];
        *share = T::MIN;
        for Stretch { position, end, anchor } in self.stretches.drain(first..) {
            if position < whole[shared] {
                *share = end;
            } else if position == whole[shared] {
                *share = (whole[1 - shared] - anchor).clamp(*share, end);
            }
        }
        whole[1 - shared] -= *share;
        point
    }

    fn expand(
        mut self,
        core: &Core,
        optimum: &Flow,
        control: &mut Control,
    ) -> Result<Pseudoflow, Halt> {
        let potential = |&number: &u32| {
            if number == NONE { T::ZERO } else { optimum.potentials.get::<T>(number as usize) }
        };
        let mut potentials = memory::collect(core.numbers.iter().map(potential))?;
        for (arc, &residual_arc) in core.edges.iter().enumerate() {
            let flow = optimum.flows.get::<T>(arc);
            self.points[residual_arc as usize / 2][FLOW] +=
                if residual_arc & 1 == 0 { flow } else { -flow };
        }
        for (&[tail, head], point) in self.elimination.ends.iter().zip(&mut self.points) {
            if tail != NONE {
                point[GAP] = potentials[tail as usize] - potentials[head as usize];
            }
        }
        let mut set_potential = |Removal { vertex, heir, is_towards_heir }, gap: T| {
            potentials[vertex as usize] =
                potentials[heir as usize] + if is_towards_heir { gap } else { -gap };
        };
        for &step in self.elimination.steps.iter().rev() {
            control.go_on(16)?;
            let (merger, point) = match step {
                Step::Leaf(removal, edge) => {
                    set_potential(removal, self.points[edge as usize][GAP]);
                    continue;
                }
                Step::Series(removal, merger) => {
                    let [flow, gap] = self.part(merger, FLOW);
                    set_potential(removal, gap);
                    (merger, [flow + self.surplus(removal), gap])
                }
                Step::Parallel(merger) => (merger, self.part(merger, GAP)),
            };
            self.points[merger.merged as usize] =
                if merger.is_turned { point.map(T::neg) } else { point };
        }

        let mut flows = self.problem.no_flows()?;
        for edge in 0..self.points.len() {
            let mut left = self.points[edge][FLOW] - self.sort_bundle(edge as u32)?;
            control.go_on(16 * self.bundle.len())?;
            for &residual_arc in &self.bundle {
                let capacity = self.problem.capacity::<T>(residual_arc as usize / 2);
                let sent = left.min(capacity);
                left -= sent;
                let flow = if residual_arc & 1 == 0 { sent } else { capacity - sent };
                flows.set(residual_arc as usize / 2, flow.into());
            }
        }
        Ok(Pseudoflow { flows, potentials: potentials.into() })
    }
}
