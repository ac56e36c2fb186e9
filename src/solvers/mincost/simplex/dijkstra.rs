//! Pricing the part of the network that the simplex method has not seen yet.
//!
//! A vertex in the tree gets a distance label: how far its potential lies below the highest.
//! Dijkstra's method extends these labels to all other vertices, whose arcs have no negative costs.
//! An arc that then still has a negative reduced cost enters a tree vertex, and is the last of a
//! path that improves the tree's solution.

use super::rows::Rows;
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::radix_heap::RadixHeap;
use crate::solvers::mincost::standard_form::StandardForm;
use fearless_simd::{Level, dispatch};
use std::hint::black_box;

const LANES: usize = 16;
/// Rows whose first cache lines are fetched together.
const GROUP: usize = 32;

/// An arc, by its tail and its place in the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RowArc {
    pub tail: u32,
    pub place: u32,
}

const NO_ARC: RowArc = RowArc { tail: NONE, place: NONE };

pub(super) struct Dijkstra<'a, C: Int> {
    pub rows: &'a Rows<'a, C>,
    /// The label of each tree vertex; -1 for other vertices.
    tree_labels: Vec<C>,
    /// The least label that a path offers each vertex, or its tree label if that is less.
    pub labels: Vec<C>,
    /// The last arc of that path.
    pub via: Vec<RowArc>,
    heap: RadixHeap<C>,
    /// Labels that differ only in this many low bits are scanned in any order.
    ignored_bits: u32,
}

impl<'a, C: Int> Dijkstra<'a, C> {
    pub fn new(rows: &'a Rows<'a, C>, problem: &StandardForm) -> Result<Self, OutOfMemory> {
        let vertex_count = problem.vertex_count();
        // With one arc this cheap for every two vertices, such arcs seldom form paths, so labels
        // this close seldom improve on each other.
        let short_cost = rows.cost_of_rank(problem.non_isolated / 2).unwrap_or_default();
        Ok(Dijkstra {
            rows,
            tree_labels: memory::filled(vertex_count, C::ZERO)?,
            labels: memory::filled(vertex_count, C::ZERO)?,
            via: memory::filled(vertex_count, NO_ARC)?,
            heap: RadixHeap::new()?,
            ignored_bits: short_cost.into().max(1).ilog2(),
        })
    }

    /// Given the tree's vertices and their labels, none negative, returns arcs of negative
    /// reduced cost that are not `known`: the best into each tree vertex, and about the
    /// `quota` best from each tree vertex to others in the tree.
    pub fn run(
        &mut self,
        tree: impl Iterator<Item = (usize, C)> + Clone,
        known: &[bool],
        quota: &dyn Fn(usize) -> usize,
        control: &mut Control,
    ) -> Result<Vec<RowArc>, Halt> {
        loop {
            // No path can improve on a tree vertex once its label passes the highest tree label.
            self.labels
                .fill(tree.clone().fold(C::ZERO, |max, (_, tree_label)| max.max(tree_label)));
            self.tree_labels.fill(-C::ONE);
            for (vertex, tree_label) in tree.clone() {
                (self.tree_labels[vertex], self.labels[vertex], self.via[vertex]) =
                    (tree_label, tree_label, NO_ARC);
            }
            self.heap.reset(self.ignored_bits);
            let mut found = dispatch!(Level::new(), _ => self.scan_tree(known, quota, control))?;
            if self.scan_others(control)? {
                let mut best_in =
                    tree.map(|(vertex, _)| self.via[vertex]).filter(|&arc| arc != NO_ARC);
                best_in.try_for_each(|arc| memory::push(&mut found, arc))?;
                return Ok(found);
            }
            self.ignored_bits = 0;
        }
    }

    /// Optimal potentials, once `run` has found no arc.
    pub fn into_potentials(mut self) -> Vec<C> {
        self.labels.iter_mut().for_each(|label| *label = -*label);
        self.labels
    }

    #[inline(always)]
    fn offer(&mut self, head: usize, label: C, arc: RowArc) -> Result<(), OutOfMemory> {
        if label < self.labels[head] {
            (self.labels[head], self.via[head]) = (label, arc);
            if self.tree_labels[head] < C::ZERO {
                self.heap.push(label, head as u32)?;
            }
        }
        Ok(())
    }

    /// Scans the rows of the tree's vertices, and returns the best arcs of each.
    #[inline(always)]
    fn scan_tree(
        &mut self,
        known: &[bool],
        quota: &dyn Fn(usize) -> usize,
        control: &mut Control,
    ) -> Result<Vec<RowArc>, Halt> {
        let rows = self.rows;
        let mut found = Vec::new();
        let mut best: Vec<(C, u32)> = Vec::new();
        for tail in 0..self.tree_labels.len() {
            let tree_label = self.tree_labels[tail];
            if tree_label < C::ZERO {
                continue;
            }
            let row = rows.of(tail);
            control.go_on(row.len() + 32)?;
            let (quota, mut cutoff) = (quota(tail).min(row.len()), C::ZERO);
            let chunks =
                rows.heads[row.clone()].chunks(LANES).zip(rows.costs[row.clone()].chunks(LANES));
            for ((heads, costs), start) in chunks.zip(row.step_by(LANES)) {
                let mut lanes =
                    promising(heads, costs, tree_label, cutoff, &self.tree_labels, &self.labels);
                while lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize;
                    lanes &= lanes - 1;
                    if known[rows.number(start + lane)] {
                        continue;
                    }
                    let (head, label) = (heads[lane] as usize, tree_label + costs[lane]);
                    let arc = RowArc { tail: tail as u32, place: (start + lane) as u32 };
                    self.offer(head, label, arc)?;
                    let reduced = label - self.tree_labels[head];
                    if reduced < cutoff {
                        memory::push(&mut best, (reduced, arc.place))?;
                        if best.len() == 2 * quota {
                            cutoff = keep_least(&mut best, quota);
                        }
                    }
                }
            }
            if best.len() > quota {
                keep_least(&mut best, quota);
            }
            for (_, place) in best.drain(..) {
                memory::push(&mut found, RowArc { tail: tail as u32, place })?;
            }
        }
        Ok(found)
    }

    /// Scans the other vertices by increasing label. Returns false if the ignored bits made it
    /// scan too many of them again.
    #[inline(never)]
    fn scan_others(&mut self, control: &mut Control) -> Result<bool, Halt> {
        let rows = self.rows;
        let (heads, costs) = (&rows.heads[..], &rows.costs[..]);
        let (mut batch, mut hits) = (Vec::new(), Vec::new());
        let mut scanned = 0;
        while self.heap.pop_batch(&self.labels, &mut batch)? {
            for group in batch.chunks(GROUP) {
                let mut arc_count = 0;
                for &(_, tail) in group {
                    let row = rows.of(tail as usize);
                    arc_count += row.len();
                    black_box((heads.get(row.start).copied(), costs.get(row.start).copied()));
                }
                control.go_on(2 * arc_count + 48 * group.len())?;
                scanned += arc_count;
                if scanned > 3 * heads.len() {
                    return Ok(false);
                }
                if hits.len() < arc_count {
                    hits = memory::filled(arc_count, (C::ZERO, NO_ARC))?;
                }
                // Which arcs improve a label is a coin toss, so they are gathered without a branch.
                let (mut count, labels, hits) = (0, &self.labels[..], &mut hits[..]);
                for &(label, tail) in group {
                    let row = rows.of(tail as usize);
                    let arcs = heads[row.clone()].iter().zip(&costs[row.clone()]);
                    for ((&head, &cost), place) in arcs.zip(row) {
                        hits[count] = (label + cost, RowArc { tail, place: place as u32 });
                        count += usize::from(label + cost < labels[head as usize]);
                    }
                }
                for &(label, arc) in &hits[..count] {
                    self.offer(heads[arc.place as usize] as usize, label, arc)?;
                }
            }
        }
        Ok(true)
    }
}

/// Keeps the `count` arcs of least reduced cost, and returns the greatest among them.
fn keep_least<C: Int>(arcs: &mut Vec<(C, u32)>, count: usize) -> C {
    arcs.sort_unstable();
    arcs.truncate(count);
    arcs[count - 1].0
}

/// A bit for each of up to `LANES` arcs from a vertex of this `tree_label` that lowers its head's
/// label or has a reduced cost below `cutoff`.
#[inline(always)]
pub(super) fn promising<C: Int>(
    heads: &[u32],
    costs: &[C],
    tree_label: C,
    cutoff: C,
    tree_labels: &[C],
    labels: &[C],
) -> u32 {
    let bit = |lane: usize, cost: C, head_tree_label: C, head_label: C| {
        u32::from(tree_label + cost < head_label.max(head_tree_label + cutoff)) << lane
    };
    // Dense networks list their heads in order, and plain vector loads then fetch the labels.
    let first = heads[0];
    if let (Some(heads), Some(costs)) = (heads.first_chunk::<LANES>(), costs.first_chunk::<LANES>())
        && (0..LANES).fold(0, |stray, lane| stray | (heads[lane] ^ (first + lane as u32))) == 0
    {
        let (tree_labels, labels) =
            (&tree_labels[first as usize..][..LANES], &labels[first as usize..][..LANES]);
        return (0..LANES)
            .fold(0, |bits, lane| bits | bit(lane, costs[lane], tree_labels[lane], labels[lane]));
    }
    heads.iter().zip(costs).enumerate().fold(0, |bits, (lane, (&head, &cost))| {
        bits | bit(lane, cost, tree_labels[head as usize], labels[head as usize])
    })
}
