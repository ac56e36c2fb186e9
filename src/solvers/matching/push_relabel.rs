//! Maximum matching by first-in first-out push-relabel with global relabelling.
//!
//! Each head has a label, a lower bound on the number of matched arcs between it and a free head. A
//! free tail takes its head of the lowest label, and that head's mate becomes free. It suits every
//! graph: a push is local and cheap, and where augmenting paths are long, one global relabelling
//! guides all free tails at once.
//!
//! Kaya, Langguth, Manne and Uçar, "Push-relabel based algorithms for the maximum transversal
//! problem", 2013.

use super::neighbours::Neighbours;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Graph, NONE};
use crate::base::memory;
use std::hint::select_unpredictable;

/// The label of a head from which no free head can be reached. It exceeds every true distance,
/// since those are below `MAX_VERTICES`, and adding 1 to it does not overflow.
const UNREACHABLE: u32 = 1 << 30;
/// Vertices are handled in batches of this size, so that their cache misses overlap.
const BATCH: usize = 64;
/// The work of a push apart from its arcs, in looks at an arc.
const PUSH_STEPS: usize = 4;

struct PushRelabel<'a> {
    out_arcs: Neighbours<'a, ()>,
    /// The tail matched with each head. The entries of tails are scratch space.
    mates: Vec<u32>,
    labels: Vec<u32>,
    /// The free tails that are not yet known to stay free.
    active: Vec<u32>,
}

/// The arcs of a maximum matching.
pub(super) fn solve(graph: &Graph, control: &mut Control) -> Result<Vec<u32>, Halt> {
    let count = graph.vertex_count();
    let no_costs = vec![(); graph.arc_count()];
    let out_arcs = Neighbours::new(count, &graph.tails, &graph.heads, &no_costs, control)?;
    let mut active = memory::with_capacity(count)?;
    active.extend((0..count as u32).filter(|&tail| !out_arcs.range(tail).is_empty()));
    let (mates, labels) = (memory::filled(count, NONE)?, memory::filled(count, 0)?);
    let mut method = PushRelabel { out_arcs, mates, labels, active };
    let size = graph.arc_count() + count;
    method.push_while_it_pays(size / 6, control)?;
    if !method.active.is_empty() {
        let in_arcs = Neighbours::new(count, &graph.heads, &graph.tails, &no_costs, control)?;
        while !method.active.is_empty() {
            let depth = method.relabel_globally(&in_arcs, control)?;
            method.push_in_rounds(depth, 2 * size, control)?;
            method.push_while_it_pays(size / 6, control)?;
        }
    }
    method.matched_arcs(graph, control)
}

impl PushRelabel<'_> {
    /// Pushes for as long as each `window` of steps reduces the active tails by a fifth.
    fn push_while_it_pays(&mut self, window: usize, control: &mut Control) -> Result<(), Halt> {
        loop {
            let before = self.active.len();
            self.push_in_rounds(usize::MAX, window, control)?;
            if 5 * self.active.len() >= 4 * before {
                return Ok(());
            }
        }
    }

    /// Runs up to `rounds` rounds of one push per active tail, stopping after some `steps`.
    fn push_in_rounds(
        &mut self,
        rounds: usize,
        steps: usize,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let mut taken = [NONE; BATCH];
        let mut spent = 0;
        for _ in 0..rounds {
            let mut kept = 0;
            for start in (0..self.active.len()).step_by(BATCH) {
                let batch = start..self.active.len().min(start + BATCH);
                self.out_arcs.prefetch(&self.active[batch.clone()]);
                let mut work = 0;
                for (place, head) in batch.clone().zip(&mut taken) {
                    let tail = self.active[place];
                    work += PUSH_STEPS + self.out_arcs.range(tail).len();
                    *head = self.take_lowest_head(tail);
                }
                for (place, &head) in batch.zip(&taken) {
                    if let Some(mate) = self.mates.get_mut(head as usize) {
                        let evicted = std::mem::replace(mate, self.active[place]);
                        self.active[kept] = evicted;
                        kept += usize::from(evicted != NONE);
                    }
                }
                control.go_on(work)?;
                spent += work;
            }
            self.active.truncate(kept);
            if kept == 0 || spent >= steps {
                break;
            }
        }
        Ok(())
    }

    /// Chooses and relabels a head for `tail`; `NONE` if none leads to a free head.
    #[inline]
    fn take_lowest_head(&mut self, tail: u32) -> u32 {
        let (mut best, mut lowest, mut second) = (0, UNREACHABLE, UNREACHABLE);
        for &head in self.out_arcs.of(tail) {
            let label = self.labels[head as usize];
            best = select_unpredictable(label < lowest, head, best);
            second = second.min(lowest.max(label));
            lowest = lowest.min(label);
        }
        if lowest as usize >= self.labels.len() {
            return NONE;
        }
        // From this head, an alternating path now goes on through another head of `tail`.
        self.labels[best as usize] = second + 1;
        best
    }

    /// Makes the labels exact by a breadth-first search back from the free heads.
    /// Returns the depth of the search.
    fn relabel_globally(
        &mut self,
        in_arcs: &Neighbours<()>,
        control: &mut Control,
    ) -> Result<usize, Halt> {
        let count = self.mates.len();
        // One bit for each matched tail that the search has not come by.
        let mut unreached = memory::filled(count.div_ceil(64), 0u64)?;
        let mut queue = memory::filled(count + 1, 0)?;
        let mut queued = 0;
        for head in (0..count as u32).filter(|&head| !in_arcs.range(head).is_empty()) {
            let tail = self.mates[head as usize];
            if tail != NONE {
                debug_assert!(unreached[tail as usize / 64] >> (tail % 64) & 1 == 0, "two mates");
                self.mates[tail as usize] = head;
                unreached[tail as usize / 64] |= 1 << (tail % 64);
            } else {
                queue[queued] = head;
                queued += 1;
            }
        }
        self.labels.fill(UNREACHABLE);
        let (mut level, mut label) = (0..queued, 0);
        while !level.is_empty() {
            for start in level.clone().step_by(BATCH) {
                let batch = start..level.end.min(start + BATCH);
                in_arcs.prefetch(&queue[batch.clone()]);
                let first_new = queued;
                for place in batch {
                    let head = queue[place];
                    self.labels[head as usize] = label;
                    control.go_on(in_arcs.range(head).len())?;
                    for &tail in in_arcs.of(head) {
                        let (word, bit) = (&mut unreached[tail as usize / 64], tail % 64);
                        queue[queued] = tail;
                        queued += (*word >> bit) as usize & 1;
                        *word &= !(1 << bit);
                    }
                }
                queue[first_new..queued]
                    .iter_mut()
                    .for_each(|tail| *tail = self.mates[*tail as usize]);
            }
            (level, label) = (level.end..queued, label + 1);
        }
        Ok(label as usize)
    }

    fn matched_arcs(mut self, graph: &Graph, control: &mut Control) -> Result<Vec<u32>, Halt> {
        let mut arcs = memory::filled(graph.vertex_count() / 2 + 1, 0)?;
        let mut size = 0;
        for ((tail, head), arc) in graph.arcs().zip(0..) {
            control.go_on(1)?;
            let mate = &mut self.mates[head];
            let is_matched = *mate == tail as u32;
            // Of parallel arcs only the first counts.
            *mate = select_unpredictable(is_matched, NONE, *mate);
            arcs[size] = arc;
            size += usize::from(is_matched);
        }
        arcs.truncate(size);
        Ok(arcs)
    }
}
