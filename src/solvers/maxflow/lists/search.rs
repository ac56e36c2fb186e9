//! Breadth-first search of the adjacency lists.

use super::network::{FlaggedHead, INFINITE, ResidualLists};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory, prefetch};
use std::hint::select_unpredictable;

/// A scan of a queue prefetches the data of the vertex that is this many places ahead.
pub(super) const LOOK_AHEAD: usize = 16;

impl FlaggedHead {
    /// The label of the head, or `INFINITE` if the arc is saturated.
    #[inline(always)]
    pub fn head_label(self, labels: &[u32]) -> u32 {
        select_unpredictable(
            self.is_residual(FlaggedHead::FORWARD),
            labels[self.vertex()],
            INFINITE,
        )
    }
}

pub(super) struct BreadthFirstSearch {
    /// A search starts from the first `found` entries. The others are arbitrary vertices, so that
    /// prefetching may read past the end.
    pub queue: Vec<u32>,
    found: usize,
    unseen: Vec<bool>,
}

impl BreadthFirstSearch {
    pub fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        let queue = memory::filled(vertex_count + LOOK_AHEAD + 1, 0)?;
        Ok(BreadthFirstSearch { queue, found: 0, unseen: memory::filled(vertex_count, true)? })
    }

    /// Searches from the queued vertices, along residual arcs or against them as `direction` says.
    /// Calls `visit` with each vertex and its distance until that returns `false`. Returns the
    /// steps taken.
    #[inline(always)]
    fn run<T: Int>(
        &mut self,
        network: &ResidualLists<T>,
        direction: u32,
        control: &mut Control,
        mut visit: impl FnMut(usize, u32) -> bool,
    ) -> Result<usize, Halt> {
        let (queue, unseen) = (&mut self.queue[..], &mut self.unseen[..]);
        let (mut scanned, mut found, mut distance, mut steps) = (0, self.found, 0, 0);
        while scanned < found {
            let level = scanned..found;
            scanned = found;
            for place in level {
                prefetch(&network.starts, queue[place + LOOK_AHEAD] as usize);
                network.prefetch_heads(queue[place + LOOK_AHEAD / 2] as usize);
                let vertex = queue[place] as usize;
                if !visit(vertex, distance) {
                    return Ok(steps);
                }
                let heads = &network.heads[network.range(vertex)];
                control.go_on(heads.len() + 4)?;
                steps += heads.len() + 4;
                // Every head is written to the queue, and kept only if new: that needs no branch.
                for flagged in heads {
                    let (head, is_residual) = (flagged.vertex(), flagged.is_residual(direction));
                    let is_new = is_residual & unseen[head];
                    unseen[head] ^= is_new;
                    queue[found] = head as u32;
                    found += usize::from(is_new);
                }
            }
            distance += 1;
        }
        Ok(steps)
    }

    /// Global relabelling: replaces each finite label by the distance to a deficit. Returns the
    /// steps taken.
    pub fn label<T: Int>(
        &mut self,
        network: &ResidualLists<T>,
        labels: &mut [u32],
        control: &mut Control,
    ) -> Result<usize, Halt> {
        self.found = 0;
        for (vertex, &excess) in network.excess.iter().enumerate() {
            self.queue[self.found] = vertex as u32;
            self.found += usize::from(excess < T::ZERO);
        }
        for ((unseen, label), &excess) in
            self.unseen.iter_mut().zip(&mut *labels).zip(&network.excess)
        {
            *unseen = (std::mem::replace(label, INFINITE) != INFINITE) & (excess >= T::ZERO);
        }
        let steps = self.run(network, FlaggedHead::REVERSE, control, |vertex, distance| {
            labels[vertex] = distance;
            true
        })?;
        control.go_on(labels.len() / 2)?;
        Ok(steps + labels.len() / 2)
    }
}

impl<T: Int> ResidualLists<T> {
    fn search_from_excess(
        &self,
        control: &mut Control,
        visit: impl FnMut(usize, u32) -> bool,
    ) -> Result<BreadthFirstSearch, Halt> {
        let mut search = BreadthFirstSearch::new(self.vertex_count())?;
        for (vertex, &excess) in self.excess.iter().enumerate() {
            search.queue[search.found] = vertex as u32;
            search.found += usize::from(excess > T::ZERO);
            search.unseen[vertex] = excess <= T::ZERO;
        }
        search.run(self, FlaggedHead::FORWARD, control, visit)?;
        Ok(search)
    }

    pub fn reached_by_excess(&self, control: &mut Control) -> Result<Vec<bool>, Halt> {
        let mut flags = self.search_from_excess(control, |_, _| true)?.unseen;
        flags.iter_mut().for_each(|flag| *flag = !*flag);
        Ok(flags)
    }

    /// Whether a residual path of fewer than `limit` arcs leads from an excess to a deficit.
    pub fn has_path_shorter_than(&self, limit: usize, control: &mut Control) -> Result<bool, Halt> {
        let mut is_found = false;
        self.search_from_excess(control, |vertex, distance| {
            let is_near = (distance as usize) < limit;
            is_found = is_near && self.excess[vertex] < T::ZERO;
            is_near && !is_found
        })?;
        Ok(is_found)
    }
}
