//! Local successive shortest paths: each search stops at the nearest deficit or hub.
//!
//! It wins where most vertices have a cheap way to a hub, as in tracking and in matching with a
//! cost for staying single. Once all other vertices are balanced, the last one is too. So a hub may
//! take or give any amount, and its many arcs are never scanned: searches stay small however large
//! the network is. Several hubs settle among themselves at the end.
//!
//! Ahuja, Magnanti and Orlin, "Network Flows", section 9.7.

use super::outcome::{Outcome, Pseudoflow};
use super::standard_form::{Incidence, ResidualArc, StandardForm, with_sum_widths};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::base::plan::UNLIMITED;
use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The steps of putting a vertex in the heap or of taking it out, beside one for each arc.
const HEAP_STEPS: usize = 6;
const INSTALMENTS: usize = 16;
/// The vertices that a search of the first pass may label.
const SHORT_SEARCH: usize = 32;

/// Whether a search goes from an excess along the residual arcs, or from a deficit against them.
const FROM_EXCESS: bool = true;
const FROM_DEFICIT: bool = false;

pub(super) fn solve(
    problem: &StandardForm,
    hubs: &[u32],
    start: Option<&Pseudoflow>,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    with_sum_widths!(problem, solve_as(problem, hubs, start, steps, control))
}

/// `T` holds capacities and costs, `W` excesses and potentials.
pub(super) fn solve_as<T: Int, W: Int>(
    problem: &StandardForm,
    hubs: &[u32],
    start: Option<&Pseudoflow>,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let mut method = LocalPaths::<T, W>::new(problem, start, control)?;
    hubs.iter().for_each(|&hub| method.vertices[hub as usize].is_hub = true);
    // The budget comes in instalments. If one balances less than its share of the vertices, the
    // searches are not local, and the method hands over at once.
    let (at_first, mut verdict) = (method.count_unbalanced(), None);
    for left in (0..INSTALMENTS).rev() {
        verdict =
            control.within_budget(steps / INSTALMENTS as u64, |control| method.run(control))?;
        // Without hubs, whatever the short searches leave has far to go.
        let is_far =
            hubs.is_empty() && steps != UNLIMITED && 8 * method.left_by_first_pass > at_first;
        if verdict.is_some() || is_far || method.count_unbalanced() * INSTALMENTS > at_first * left
        {
            break;
        }
    }
    let flows =
        memory::collect(method.residuals.as_chunks().0.iter().map(|&[_, flow]| flow))?.into();
    let potentials = memory::collect(method.vertices.iter().map(|vertex| vertex.potential))?.into();
    Ok(Outcome::new(verdict, Pseudoflow { flows, potentials }))
}

#[derive(Clone, Copy)]
struct Vertex<W> {
    potential: W,
    excess: W,
    /// The distance from the origin of a search, or `W::MAX`, and the residual arc by which it came.
    label: W,
    via: ResidualArc,
    is_hub: bool,
}

impl<W: Int> Vertex<W> {
    /// What it has too much of or, for a search from a deficit, too little.
    #[inline(always)]
    fn surplus<const FORWARD: bool>(&self) -> W {
        if FORWARD { self.excess } else { -self.excess }
    }
}

/// No residual arc with residual capacity has a negative reduced cost.
struct LocalPaths<'a, T: Int, W> {
    problem: &'a StandardForm<'a>,
    incidence: &'a Incidence,
    costs: Cow<'a, [T]>,
    /// The residual capacity of each residual arc; that of an arc's second is its flow.
    residuals: Vec<T>,
    vertices: Vec<Vertex<W>>,
    labelled: Vec<u32>,
    path: Vec<ResidualArc>,
    heap: BinaryHeap<Reverse<(W, u32)>>,
    /// A search that labels more vertices than this is put off.
    most_labelled: usize,
    /// The unbalanced vertices that the shortest searches left; 0 until those are done.
    left_by_first_pass: usize,
}

impl<'a, T: Int, W: Int> LocalPaths<'a, T, W> {
    /// Fills the arcs of negative reduced cost, and empties those of positive.
    fn new(
        problem: &'a StandardForm<'a>,
        start: Option<&Pseudoflow>,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let vertex = |vertex| Vertex {
            potential: start.map_or(W::ZERO, |start| start.potentials.get(vertex)),
            excess: problem.supply.get(vertex),
            label: W::MAX,
            via: 0,
            is_hub: false,
        };
        let mut vertices = memory::collect((0..problem.vertex_count()).map(vertex))?;
        let costs = problem.cost.view::<T>()?;
        let residuals = memory::collect(problem.arcs().map(|(arc, tail, head)| {
            let (capacity, mut reduced) = (problem.capacity::<T>(arc), costs[arc].cast::<W>());
            let mut flow = T::ZERO;
            if let Some(start) = start {
                reduced -= vertices[tail].potential - vertices[head].potential;
                flow = if reduced == W::ZERO { start.flows.get(arc) } else { flow };
            }
            flow = if reduced < W::ZERO { capacity } else { flow };
            if flow > T::ZERO {
                vertices[tail].excess -= flow.cast();
                vertices[head].excess += flow.cast();
            }
            [capacity - flow, flow]
        }))?;
        control.go_on(4 * problem.arc_count())?;
        Ok(LocalPaths {
            problem,
            incidence: problem.incidence()?,
            costs,
            residuals: residuals.into_flattened(),
            vertices,
            labelled: memory::with_capacity(problem.vertex_count())?,
            path: memory::with_capacity(problem.vertex_count())?,
            heap: BinaryHeap::new(),
            most_labelled: SHORT_SEARCH,
            left_by_first_pass: 0,
        })
    }

    fn count_unbalanced(&self) -> usize {
        self.vertices.iter().filter(|vertex| vertex.excess != W::ZERO).count()
    }

    fn clear_labels(&mut self) {
        self.labelled.drain(..).for_each(|vertex| self.vertices[vertex as usize].label = W::MAX);
    }

    /// Returns false if there is no feasible flow. Can be called again after a spent budget.
    fn run(&mut self, control: &mut Control) -> Result<bool, Halt> {
        self.clear_labels();
        // Short searches come first. In the vertices' order, all that is left over would gather at
        // the front, and have to go ever farther.
        loop {
            if !(self.balance::<FROM_EXCESS>(control)? && self.balance::<FROM_DEFICIT>(control)?) {
                return Ok(false);
            }
            if self.most_labelled > self.vertices.len() {
                break;
            }
            if self.most_labelled == SHORT_SEARCH {
                self.left_by_first_pass = self.count_unbalanced();
            }
            self.most_labelled *= 4;
        }
        self.vertices.iter_mut().for_each(|vertex| vertex.is_hub = false);
        self.balance::<FROM_EXCESS>(control)
    }

    /// Removes all surpluses but the hubs'. Returns false if one can go nowhere.
    #[inline(never)]
    fn balance<const FORWARD: bool>(&mut self, control: &mut Control) -> Result<bool, Halt> {
        for origin in 0..self.vertices.len() {
            while self.vertices[origin].surplus::<FORWARD>() > W::ZERO
                && !self.vertices[origin].is_hub
            {
                let Some(target) = self.search::<FORWARD>(origin, control)? else {
                    if self.labelled.len() <= self.most_labelled {
                        return Ok(false);
                    }
                    self.clear_labels();
                    break;
                };
                let end = self.vertices[target];
                let need = if end.is_hub { W::MAX } else { -end.surplus::<FORWARD>() };
                let (mut vertex, mut amount) =
                    (target, self.vertices[origin].surplus::<FORWARD>().min(need));
                while vertex != origin {
                    let via = self.vertices[vertex].via;
                    let residual_arc = via ^ u32::from(!FORWARD);
                    self.path.push(residual_arc);
                    amount = amount.min(self.residuals[residual_arc as usize].cast());
                    vertex = self.problem.head_of(via ^ 1);
                }
                for residual_arc in self.path.drain(..) {
                    self.residuals[residual_arc as usize] -= amount.cast();
                    self.residuals[residual_arc as usize ^ 1] += amount.cast();
                }
                let onwards = |value: W| if FORWARD { value } else { -value };
                self.vertices[origin].excess -= onwards(amount);
                self.vertices[target].excess += onwards(amount);
                for vertex in self.labelled.drain(..) {
                    let vertex = &mut self.vertices[vertex as usize];
                    vertex.potential += onwards(end.label - vertex.label.min(end.label));
                    vertex.label = W::MAX;
                }
            }
        }
        Ok(true)
    }

    /// Dijkstra's method, as far as the nearest hub or opposite imbalance, which it returns.
    /// `None` if there is none, or the search grows too large.
    #[inline]
    fn search<const FORWARD: bool>(
        &mut self,
        origin: usize,
        control: &mut Control,
    ) -> Result<Option<usize>, Halt> {
        let LocalPaths { problem, incidence, vertices, labelled, heap, .. } = self;
        let (costs, residuals) = (&self.costs[..], &self.residuals[..]);
        let (tails, heads) = (&problem.tails[..], &problem.heads[..]);
        let (mut target, mut reach) = (None, W::MAX);
        let mut vertex = origin;
        heap.clear();
        vertices[origin].label = W::ZERO;
        labelled.push(origin as u32);
        loop {
            let (out, back) = (incidence.outgoing.of(vertex), incidence.incoming.of(vertex));
            let (degree, waiting) = (out.len() + back.len(), heap.len());
            heap.try_reserve(degree).map_err(OutOfMemory::from)?;
            let Vertex { potential, label: distance, .. } = vertices[vertex];
            let mut offer = |residual_arc: usize, number: u32, cost: T| {
                let other = &mut vertices[number as usize];
                let reduced = cost.cast::<W>() - potential + other.potential;
                let label = if FORWARD { distance + reduced } else { distance - reduced };
                debug_assert!(label >= distance, "a reduced cost is negative");
                if label < reach.min(other.label) {
                    if std::mem::replace(&mut other.label, label) == W::MAX {
                        labelled.push(number);
                    }
                    other.via = residual_arc as u32;
                    if other.is_hub || other.surplus::<FORWARD>() < W::ZERO {
                        (target, reach) = (Some(number as usize), label);
                    } else {
                        heap.push(Reverse((label, number)));
                    }
                }
            };
            let has_capacity =
                |residual_arc: usize| residuals[residual_arc ^ usize::from(!FORWARD)] > T::ZERO;
            for arc in out.iter().map(|&arc| arc as usize).filter(|arc| has_capacity(2 * arc)) {
                offer(2 * arc, heads[arc], costs[arc]);
            }
            for arc in back.iter().map(|&arc| arc as usize).filter(|arc| has_capacity(2 * arc + 1))
            {
                offer(2 * arc + 1, tails[arc], -costs[arc]);
            }
            control.go_on(degree + HEAP_STEPS * (1 + heap.len() - waiting))?;
            if labelled.len() > self.most_labelled && target.is_none() {
                return Ok(None);
            }
            vertex = loop {
                match heap.pop().filter(|&Reverse((label, _))| label < reach) {
                    Some(Reverse((label, next))) if label == vertices[next as usize].label => {
                        break next as usize;
                    }
                    Some(_) => {}
                    None => return Ok(target),
                }
            };
        }
    }
}
