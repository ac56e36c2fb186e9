//! First-in, first-out push-relabel on adjacency lists. It wins where most vertices have an excess
//! or a deficit nearby, as in scheduling, selection, meshes and social networks, because a few
//! global relabellings then suffice. `push_relabel` has the papers.
//!
//! A push touches the arc, its reverse and the head, and each may miss the cache. So vertices are
//! discharged in batches, and each stage prefetches what the next will need.

use super::network::{INFINITE, PendingPush, ResidualLists};
use super::search::{BreadthFirstSearch, LOOK_AHEAD};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory, prefetch};
use crate::solvers::maxflow::push_relabel::{GlobalRelabel, PushRelabel};
use std::hint::select_unpredictable;
use std::ops::Range;

const BATCH: usize = 64;
/// The steps that a push counts for, besides the scan of the arcs before it.
const STEPS_PER_PUSH: usize = 12;

pub(crate) struct Fifo<T> {
    labels: Vec<u32>,
    /// Between searches, its queue holds the vertices of the current pass.
    search: BreadthFirstSearch,
    /// The first `active` entries are the active vertices that the next pass will discharge.
    next: Vec<u32>,
    active: usize,
    /// The pushes of the current batch. None depends on another, so all are completed at its end.
    pending: Vec<PendingPush<T>>,
}

impl<T: Int> PushRelabel for Fifo<T> {
    type Network = ResidualLists<T>;

    fn relabel_globally(
        &mut self,
        network: &mut ResidualLists<T>,
        control: &mut Control,
    ) -> Result<GlobalRelabel, Halt> {
        let steps = self.search.label(network, &mut self.labels, control)?;
        let mut excesses = 0;
        for (vertex, (&excess, &label)) in network.excess.iter().zip(&self.labels).enumerate() {
            self.next[excesses] = vertex as u32;
            excesses += usize::from((excess > T::ZERO) & (label != INFINITE));
        }
        self.active = excesses;
        let labels = self.next[..excesses].iter().map(|&vertex| self.labels[vertex as usize]);
        Ok(GlobalRelabel { active: excesses, distance: labels.fold(0, u32::max) as usize, steps })
    }

    fn discharge(
        &mut self,
        network: &mut ResidualLists<T>,
        steps: usize,
        control: &mut Control,
    ) -> Result<bool, Halt> {
        let mut spent = 0;
        while self.active > 0 && spent <= steps {
            std::mem::swap(&mut self.search.queue, &mut self.next);
            let count = std::mem::take(&mut self.active);
            for start in (0..count).step_by(BATCH) {
                let taken = self.discharge_batch(network, start..count.min(start + BATCH))?;
                control.go_on(taken)?;
                spent += taken;
            }
        }
        debug_assert!(network.are_valid(&self.labels));
        Ok(self.active == 0)
    }
}

impl<T: Int> Fifo<T> {
    pub fn new(network: &ResidualLists<T>) -> Result<Self, OutOfMemory> {
        let search = BreadthFirstSearch::new(network.vertex_count())?;
        let labels = memory::filled(network.vertex_count(), 0)?;
        let next = memory::filled(search.queue.len(), 0)?;
        Ok(Fifo { labels, search, next, active: 0, pending: Vec::new() })
    }

    /// Relabels and then pushes from the vertices at these `places`. Returns the steps taken.
    fn discharge_batch(
        &mut self,
        network: &mut ResidualLists<T>,
        places: Range<usize>,
    ) -> Result<usize, OutOfMemory> {
        let (mut admissible, mut steps) = ([NONE; BATCH], 0);
        for (place, arc) in places.clone().zip(&mut admissible) {
            let later = self.search.queue[place + LOOK_AHEAD] as usize;
            prefetch(&network.starts, later);
            prefetch(&network.excess, later);
            prefetch(&self.labels, later);
            network.prefetch_heads(self.search.queue[place + LOOK_AHEAD / 2] as usize);
            let vertex = self.search.queue[place] as usize;
            steps += network.range(vertex).len() + STEPS_PER_PUSH;
            *arc = self.relabel(network, vertex);
            prefetch(&network.arcs, *arc as usize);
        }
        for (place, &arc) in places.zip(&admissible).filter(|&(_, &arc)| arc != NONE) {
            self.push(network, self.search.queue[place] as usize, arc as usize)?;
        }
        self.complete_pushes(network);
        Ok(steps)
    }

    /// Returns the first arc that is now admissible, or `NONE` if the vertex can reach no deficit.
    #[inline(always)]
    fn relabel(&mut self, network: &ResidualLists<T>, vertex: usize) -> u32 {
        let (range, labels) = (network.range(vertex), &mut self.labels[..]);
        let (least, mut below, mut arc) = (labels[vertex].wrapping_sub(1), INFINITE, 0);
        for (place, flagged) in (range.start as u32..).zip(&network.heads[range]) {
            let label = flagged.head_label(labels);
            arc = select_unpredictable(label < below, place, arc);
            below = below.min(label);
            if label == least {
                break;
            }
        }
        let is_finite = (below as usize) < labels.len();
        labels[vertex] = if is_finite { below + 1 } else { INFINITE };
        if is_finite { arc } else { NONE }
    }

    /// Pushes along the admissible arcs from `first` on.
    #[inline(always)]
    fn push(
        &mut self,
        network: &mut ResidualLists<T>,
        vertex: usize,
        first: usize,
    ) -> Result<(), OutOfMemory> {
        let end = network.range(vertex).end;
        let ResidualLists { heads, arcs, excess, .. } = network;
        let (heads, arcs, excess) = (&mut heads[..], &mut arcs[..], &mut excess[..]);
        let labels = &self.labels[..];
        let (below, mut left) = (labels[vertex] - 1, excess[vertex]);
        for arc in first..end {
            if heads[arc].head_label(labels) != below {
                continue;
            }
            let amount = left.min(arcs[arc].residual);
            let pending = PendingPush::new(heads, arcs, vertex, arc, amount);
            prefetch(excess, pending.head as usize);
            memory::push(&mut self.pending, pending)?;
            left -= amount;
            if left == T::ZERO {
                break;
            }
        }
        excess[vertex] = left;
        self.next[self.active] = vertex as u32;
        self.active += usize::from(left > T::ZERO);
        Ok(())
    }

    #[inline(always)]
    fn complete_pushes(&mut self, network: &mut ResidualLists<T>) {
        let ResidualLists { heads, arcs, excess, .. } = network;
        let (heads, arcs, excess) = (&mut heads[..], &mut arcs[..], &mut excess[..]);
        let (next, mut active) = (&mut self.next[..], self.active);
        for &pending @ PendingPush { amount, head, .. } in &self.pending {
            pending.complete(heads, arcs);
            let head_excess = excess[head as usize];
            excess[head as usize] += amount;
            next[active] = head;
            active += usize::from((head_excess <= T::ZERO) & (head_excess + amount > T::ZERO));
        }
        self.pending.clear();
        self.active = active;
    }
}
