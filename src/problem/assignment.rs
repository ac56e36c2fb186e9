//! Assignment with real costs, forbidden pairs and unequal sides.

use super::bipartite::{self, Pairs, Priced};
use super::scale::{Scale, Values};
use super::stages::cost_bits;
use super::{check_range, crowding, members, sums};
use crate::control::Control;
use crate::error::Flaw;
use crate::matching::{self, Cover, Problem};
use crate::{Error, Graph, Options, memory};
use std::borrow::Cow;
use std::cmp::Ordering;

/// Which matching is best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The cheapest that matches all of the smaller side.
    Minimize,
    /// The dearest that matches all of the smaller side.
    Maximize,
    /// The dearest of any size.
    MaximizeAnySize,
}

/// Pair left vertices with right vertices, each at most once.
///
/// ```
/// use glpk_graph::{Assignment, Goal};
///
/// // Workers 0 and 1, jobs 2 to 4.
/// let mut problem = Assignment::new(2, 3);
/// problem.add_arc(0, 2, 1.5);
/// problem.add_arc(0, 3, 2.0);
/// problem.add_arc(1, 2, 1.0);
/// problem.add_arc(1, 4, f64::INFINITY);
///
/// let best = problem.solve(Goal::Minimize)?;
/// assert_eq!(best.cost, 3.0);
/// assert_eq!(best.arcs, [1, 2]);
/// # Ok::<(), glpk_graph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub(crate) graph: Graph,
    pub(crate) is_left: Vec<bool>,
    pub(crate) cost: Vec<f64>,
}

/// A best matching, with the duals that prove it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AssignmentSolution {
    /// The total cost.
    pub cost: f64,
    /// The chosen arcs, in increasing order.
    pub arcs: Vec<usize>,
    /// One for each vertex; they sum to `cost`. The duals of an arc's ends sum to its cost
    /// if it is chosen, and else to no more (when maximising, no less).
    pub duals: Vec<f64>,
}

impl Assignment {
    /// A problem without arcs. The left vertices come first, so the right ones are numbered
    /// from `left_count`. Panics as [`Graph::new`] does.
    pub fn new(left_count: usize, right_count: usize) -> Self {
        let graph = Graph::new(left_count.saturating_add(right_count));
        let is_left = (0..graph.vertex_count()).map(|vertex| vertex < left_count).collect();
        Assignment { graph, is_left, cost: Vec::new() }
    }

    /// Allows a pair and returns its arc's number. An infinite cost forbids it all the same.
    /// Panics if an end is not on its side, and as [`Graph::add_arc`] does.
    pub fn add_arc(&mut self, left: usize, right: usize, cost: f64) -> usize {
        let sides = (self.is_left.get(left), self.is_left.get(right));
        assert!(
            sides == (Some(&true), Some(&false)),
            "arc {left}->{right} does not lead from left to right"
        );
        let arc = self.graph.add_arc(left, right);
        self.cost.push(cost);
        arc
    }

    /// The vertices and arcs.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The arcs of a matching with the most pairs, whatever they cost, in increasing order.
    pub fn maximum_matching(&self) -> Result<Vec<usize>, Error> {
        let allowed = self.allowed()?;
        let arcs =
            Options::new().run(|control, _| matching::maximum_matching(&allowed.graph, control))?;
        allowed.original_numbers(&arcs)
    }

    /// Solves with the default options.
    pub fn solve(&self, goal: Goal) -> Result<AssignmentSolution, Error> {
        self.solve_with(goal, Options::new())
    }

    /// Solves with a chosen engine, time limit or progress callback.
    pub fn solve_with(
        &self,
        goal: Goal,
        options: Options<'_>,
    ) -> Result<AssignmentSolution, Error> {
        self.solve_for(goal, true, options)
    }

    /// Exact duals take extra work in some engines; unless wanted they are left empty.
    pub(crate) fn solve_for(
        &self,
        goal: Goal,
        wants_duals: bool,
        options: Options<'_>,
    ) -> Result<AssignmentSolution, Error> {
        let mut allowed = self.allowed()?;
        if goal != Goal::Minimize {
            allowed.cost = Cow::Owned(memory::collect(allowed.cost.iter().map(|cost| -cost))?);
        }
        let left_count = self.is_left.iter().filter(|&&is_left| is_left).count();
        let cover = match (2 * left_count).cmp(&self.is_left.len()) {
            _ if goal == Goal::MaximizeAnySize => Cover::Neither,
            Ordering::Less => Cover::Left,
            Ordering::Equal => Cover::Both,
            Ordering::Greater => Cover::Right,
        };
        let mut best =
            options.run(|control, _| self.minimize(&allowed, cover, wants_duals, control))?;
        if goal != Goal::Minimize {
            best.duals.iter_mut().chain([&mut best.cost]).for_each(|value| *value = 0.0 - *value);
        }
        check_range(best.duals.iter().chain([&best.cost]))?;
        Ok(best)
    }

    fn minimize(
        &self,
        allowed: &Allowed<'_>,
        cover: Cover,
        wants_duals: bool,
        control: &mut Control<'_>,
    ) -> Result<AssignmentSolution, Error> {
        let (graph, is_left, cost) = (&*allowed.graph, &self.is_left[..], &*allowed.cost);
        let assign = |cost: &[f64], scale: Scale, wants_duals, control: &mut Control<'_>| {
            control.go_on(graph.arc_count())?;
            let cost = &scale.column(Values::finite(cost), 0)?;
            let assigned =
                matching::assign(&Problem { graph, is_left, cost, cover, wants_duals }, control)?;
            if !assigned.feasible {
                let must_match = |vertex: usize| is_left[vertex] == (cover != Cover::Right);
                return Err(Error::Infeasible(crowding::explain(graph, must_match, control)?));
            }
            Ok((assigned.arcs, assigned.duals.unwrap_or(Vec::<i32>::new().into())))
        };
        let scale = Scale::fit(&[Values::finite(cost)]);
        let (arcs, duals) = if scale.width <= cost_bits(is_left.len()) {
            let (arcs, duals) = assign(cost, scale, wants_duals, control)?;
            (arcs, scale.unit.to_reals(&duals)?)
        } else {
            let pairs = Pairs {
                cost,
                vertex_count: is_left.len(),
                ends: &|arc| (graph.tails[arc] as usize, graph.heads[arc] as usize),
                is_left: &|vertex| is_left[vertex],
                any_size: cover == Cover::Neither,
            };
            bipartite::in_stages(&pairs, control, |cost, control| {
                let (arcs, duals) =
                    assign(cost, Scale::fit(&[Values::finite(cost)]), true, control)?;
                let used = memory::collect(arcs.iter().map(|&arc| arc as usize))?;
                Ok(Priced { solution: arcs, used, duals })
            })?
        };
        let cost = sums::total(&memory::collect(arcs.iter().map(|&arc| cost[arc as usize]))?);
        Ok(AssignmentSolution { cost, arcs: allowed.original_numbers(&arcs)?, duals })
    }

    fn allowed(&self) -> Result<Allowed<'_>, Error> {
        if self.cost.iter().fold(true, |all, cost| all & cost.is_finite()) {
            return Ok(Allowed {
                graph: Cow::Borrowed(&self.graph),
                cost: Cow::Borrowed(&self.cost),
                kept: None,
            });
        }
        if let Some(arc) = self.cost.iter().position(|cost| cost.is_nan()) {
            return Err(Error::data(
                self.graph.place_of(arc),
                "cost",
                self.cost[arc],
                Flaw::NotFinite,
            ));
        }
        let kept = members(self.cost.iter().map(|cost| cost.is_finite()))?;
        let graph = Graph {
            vertex_count: self.graph.vertex_count,
            tails: memory::collect(kept.iter().map(|&arc| self.graph.tails[arc]))?,
            heads: memory::collect(kept.iter().map(|&arc| self.graph.heads[arc]))?,
        };
        let cost = memory::collect(kept.iter().map(|&arc| self.cost[arc]))?;
        Ok(Allowed { graph: Cow::Owned(graph), cost: Cow::Owned(cost), kept: Some(kept) })
    }
}

/// The problem without its forbidden pairs.
struct Allowed<'a> {
    graph: Cow<'a, Graph>,
    cost: Cow<'a, [f64]>,
    /// The original number of each arc, if any were left out.
    kept: Option<Vec<usize>>,
}

impl Allowed<'_> {
    fn original_numbers(&self, arcs: &[u32]) -> Result<Vec<usize>, Error> {
        let original =
            |&arc: &u32| self.kept.as_ref().map_or(arc as usize, |kept| kept[arc as usize]);
        let mut numbers = memory::collect(arcs.iter().map(original))?;
        numbers.sort_unstable();
        Ok(numbers)
    }
}
