//! Breadth-first search of the general form.

use super::{Link, Residual};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory, prefetch};
use std::hint::select_unpredictable;

/// The label of a vertex that is known to reach no deficit.
pub(super) const DEAD: u32 = u32::MAX - 1;

/// How many places further on a queue is read, to load what those vertices will need.
pub(super) const LOOK_AHEAD: usize = 16;

impl Link {
    /// The label of the head, or `DEAD` if the edge has no room.
    #[inline(always)]
    pub fn label_beyond(self, labels: &[u32]) -> u32 {
        select_unpredictable(self.is_open(Link::OUT), labels[self.head()], DEAD)
    }
}

pub(super) struct Search {
    /// A search starts from the first `found`. The rest are any vertices.
    pub queue: Vec<u32>,
    found: usize,
    unseen: Vec<bool>,
}

impl Search {
    pub fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        let queue = memory::filled(vertex_count + LOOK_AHEAD + 1, 0)?;
        Ok(Search { queue, found: 0, unseen: memory::filled(vertex_count, true)? })
    }

    /// Searches along the edges that are open that `way`, from the vertices queued, and shows
    /// `visit` each with its distance, until that gives `false`. Returns the steps taken.
    #[inline(always)]
    fn run<T: Int>(
        &mut self,
        residual: &Residual<T>,
        way: u32,
        control: &mut Control,
        mut visit: impl FnMut(usize, u32) -> bool,
    ) -> Result<usize, Halt> {
        let (queue, unseen) = (&mut self.queue[..], &mut self.unseen[..]);
        let (mut scanned, mut found, mut distance, mut steps) = (0, self.found, 0, 0);
        while scanned < found {
            let level = scanned..found;
            scanned = found;
            for place in level {
                prefetch(&residual.starts, queue[place + LOOK_AHEAD] as usize);
                residual.prefetch_links(queue[place + LOOK_AHEAD / 2] as usize);
                let vertex = queue[place] as usize;
                if !visit(vertex, distance) {
                    return Ok(steps);
                }
                let links = &residual.links[residual.range(vertex)];
                control.go_on(links.len() + 4)?;
                steps += links.len() + 4;
                // Every head is written to the queue, and kept only if new: that needs no branch.
                for link in links {
                    let (head, is_open) = (link.head(), link.is_open(way));
                    let is_new = is_open & unseen[head];
                    unseen[head] ^= is_new;
                    queue[found] = head as u32;
                    found += usize::from(is_new);
                }
            }
            distance += 1;
        }
        Ok(steps)
    }

    /// Gives each vertex that is not dead its distance to a deficit. Returns the steps taken.
    pub fn label<T: Int>(
        &mut self,
        residual: &Residual<T>,
        labels: &mut [u32],
        control: &mut Control,
    ) -> Result<usize, Halt> {
        self.found = 0;
        for (vertex, &excess) in residual.excess.iter().enumerate() {
            self.queue[self.found] = vertex as u32;
            self.found += usize::from(excess < T::ZERO);
        }
        for ((unseen, label), &excess) in
            self.unseen.iter_mut().zip(&mut *labels).zip(&residual.excess)
        {
            *unseen = (std::mem::replace(label, DEAD) != DEAD) & (excess >= T::ZERO);
        }
        let steps = self.run(residual, Link::IN, control, |vertex, distance| {
            labels[vertex] = distance;
            true
        })?;
        Ok(steps + labels.len() / 2)
    }
}

impl<T: Int> Residual<T> {
    fn search_from_excess(
        &self,
        control: &mut Control,
        visit: impl FnMut(usize, u32) -> bool,
    ) -> Result<Search, Halt> {
        let mut search = Search::new(self.vertex_count())?;
        for (vertex, &excess) in self.excess.iter().enumerate() {
            search.queue[search.found] = vertex as u32;
            search.found += usize::from(excess > T::ZERO);
            search.unseen[vertex] = excess <= T::ZERO;
        }
        search.run(self, Link::OUT, control, visit)?;
        Ok(search)
    }

    pub fn reached_by_excess(&self, control: &mut Control) -> Result<Vec<bool>, Halt> {
        let mut flags = self.search_from_excess(control, |_, _| true)?.unseen;
        flags.iter_mut().for_each(|flag| *flag = !*flag);
        Ok(flags)
    }

    /// Whether some excess has a way of fewer than `limit` edges to a deficit.
    pub fn has_way_below(&self, limit: usize, control: &mut Control) -> Result<bool, Halt> {
        let mut is_found = false;
        self.search_from_excess(control, |vertex, distance| {
            let is_near = (distance as usize) < limit;
            is_found = is_near && self.excess[vertex] < T::ZERO;
            is_near && !is_found
        })?;
        Ok(is_found)
    }
}
