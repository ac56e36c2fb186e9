//! Successive shortest paths, each found by a search that stops at the nearest place of need.
//!
//! It wins where most vertices have a cheap way to a hub, as in tracking and in matching with a
//! cost for staying single. One vertex's balance follows from all the others', so a hub can take
//! or give any amount and is never scanned: searches stay small however large the network is.
//! Several hubs settle among themselves at the end.

use super::plain::{Crossing, Outcome, Plain, State, with_sum_widths};
use super::pseudoflow::Pseudoflow;
use crate::control::{Control, Halt};
use crate::graph::Adjacency;
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The steps of putting a vertex in the heap and of taking it out, beside one for each arc.
const VERTEX_STEPS: usize = 12;
const INSTALMENTS: usize = 16;

/// Whether a search goes from an excess along the residual arcs, or from a deficit against them.
const FROM_EXCESS: bool = true;
const FROM_DEFICIT: bool = false;

pub(super) fn solve(
    problem: &Plain,
    hubs: &[u32],
    start: Option<&State>,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    with_sum_widths!(problem, solve_as(problem, hubs, start, steps, control))
}

pub(super) fn solve_as<T: Int, W: Int>(
    problem: &Plain,
    hubs: &[u32],
    start: Option<&State>,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let mut method = Nearby {
        flow: Pseudoflow::<T, W>::new(problem, start)?,
        incoming: problem.incoming()?,
        is_hub: memory::filled(problem.vertex_count(), false)?,
        labels: memory::filled(problem.vertex_count(), W::MAX)?,
        via: memory::filled(problem.vertex_count(), 0)?,
        labelled: memory::with_capacity(problem.vertex_count())?,
        path: memory::with_capacity(problem.vertex_count())?,
        heap: BinaryHeap::new(),
    };
    control.go_on(4 * problem.arc_count())?;
    if start.is_some() || problem.has_negative_costs {
        (0..problem.arc_count()).for_each(|arc| method.flow.make_optimal(arc));
    }
    hubs.iter().for_each(|&hub| method.is_hub[hub as usize] = true);
    // The budget comes in instalments, the next only if the last has balanced its share.
    let at_first = method.count_unbalanced();
    for instalment in 1..=INSTALMENTS {
        match control.within_budget(steps / INSTALMENTS as u64, |control| method.run(control))? {
            Some(false) => return Ok(Outcome::Infeasible),
            None if method.count_unbalanced() * INSTALMENTS
                <= at_first * (INSTALMENTS - instalment) => {}
            _ => break,
        }
    }
    Ok(method.flow.into_outcome()?)
}

struct Nearby<'a, T: Int, W> {
    flow: Pseudoflow<'a, T, W>,
    incoming: &'a Adjacency<u32>,
    is_hub: Vec<bool>,
    /// The distance of each vertex from the origin of a search, or `W::MAX`.
    labels: Vec<W>,
    /// The crossing by which the search came to each vertex.
    via: Vec<Crossing>,
    labelled: Vec<u32>,
    path: Vec<Crossing>,
    heap: BinaryHeap<Reverse<(W, u32)>>,
}

impl<T: Int, W: Int> Nearby<'_, T, W> {
    fn count_unbalanced(&self) -> usize {
        self.flow.excess.iter().filter(|&&excess| excess != W::ZERO).count()
    }

    /// Returns false if there is no feasible flow. Can be called again after a spent budget.
    fn run(&mut self, control: &mut Control) -> Result<bool, Halt> {
        self.labelled.drain(..).for_each(|vertex| self.labels[vertex as usize] = W::MAX);
        if !(self.balance::<FROM_EXCESS>(control)? && self.balance::<FROM_DEFICIT>(control)?) {
            return Ok(false);
        }
        self.is_hub.fill(false);
        self.balance::<FROM_EXCESS>(control)
    }

    /// What a vertex has too much of or, for a search from a deficit, too little.
    #[inline(always)]
    fn surplus<const FORWARD: bool>(&self, vertex: usize) -> W {
        if FORWARD { self.flow.excess[vertex] } else { -self.flow.excess[vertex] }
    }

    /// Removes all surpluses but the hubs'. Returns false if one can go nowhere.
    #[inline(never)]
    fn balance<const FORWARD: bool>(&mut self, control: &mut Control) -> Result<bool, Halt> {
        for origin in 0..self.labels.len() {
            while self.surplus::<FORWARD>(origin) > W::ZERO && !self.is_hub[origin] {
                let Some(target) = self.search::<FORWARD>(origin, control)? else {
                    return Ok(false);
                };
                let (mut vertex, reach) = (target, self.labels[target]);
                self.path.clear();
                while vertex != origin {
                    self.path.push(self.via[vertex] ^ u32::from(!FORWARD));
                    vertex = self.flow.problem.destination(self.via[vertex] ^ 1);
                }
                let need =
                    if self.is_hub[target] { W::MAX } else { -self.surplus::<FORWARD>(target) };
                self.flow.augment(&self.path, self.surplus::<FORWARD>(origin).min(need));
                for vertex in self.labelled.drain(..) {
                    let label = std::mem::replace(&mut self.labels[vertex as usize], W::MAX);
                    let slack = reach - label.min(reach);
                    self.flow.prices[vertex as usize] += if FORWARD { -slack } else { slack };
                }
            }
        }
        Ok(true)
    }

    /// Dijkstra's method, as far as the nearest hub or opposite imbalance, which it returns.
    #[inline]
    fn search<const FORWARD: bool>(
        &mut self,
        origin: usize,
        control: &mut Control,
    ) -> Result<Option<usize>, Halt> {
        let Nearby { flow, incoming, is_hub, labels, via, labelled, heap, .. } = self;
        let (problem, costs, rooms, prices) =
            (flow.problem, &flow.costs[..], &flow.rooms[..], &flow.prices[..]);
        let (tails, heads) = (&problem.tails[..], &problem.heads[..]);
        let (mut target, mut reach) = (None, W::MAX);
        let (mut vertex, mut distance) = (origin, W::ZERO);
        heap.clear();
        labels[origin] = W::ZERO;
        labelled.push(origin as u32);
        loop {
            let (out, back) = (problem.arcs_from(vertex), incoming.of(vertex));
            let (degree, waiting) = (out.len() + back.len(), heap.len());
            heap.try_reserve(degree).map_err(OutOfMemory::from)?;
            let price = prices[vertex];
            let mut offer = |crossing: usize, other: usize, cost: T| {
                let reduced = cost.cast::<W>() + price - prices[other];
                let label = if FORWARD { distance + reduced } else { distance - reduced };
                if label < reach && label < labels[other] {
                    if std::mem::replace(&mut labels[other], label) == W::MAX {
                        labelled.push(other as u32);
                    }
                    via[other] = crossing as u32;
                    let excess = flow.excess[other];
                    if is_hub[other] || if FORWARD { excess < W::ZERO } else { excess > W::ZERO } {
                        (target, reach) = (Some(other), label);
                    } else {
                        heap.push(Reverse((label, other as u32)));
                    }
                }
            };
            let has_room = |crossing: usize| rooms[crossing ^ usize::from(!FORWARD)] > T::ZERO;
            for arc in out.filter(|arc| has_room(2 * arc)) {
                offer(2 * arc, heads[arc] as usize, costs[arc]);
            }
            for arc in back.iter().map(|&arc| arc as usize).filter(|arc| has_room(2 * arc + 1)) {
                offer(2 * arc + 1, tails[arc] as usize, -costs[arc]);
            }
            control.go_on(degree + VERTEX_STEPS * (1 + heap.len() - waiting) / 2)?;
            (distance, vertex) = loop {
                match heap.pop() {
                    Some(Reverse((label, _))) if label >= reach => return Ok(target),
                    Some(Reverse((label, next))) if label == labels[next as usize] => {
                        break (label, next as usize);
                    }
                    Some(_) => {}
                    None => return Ok(target),
                }
            };
        }
    }
}
