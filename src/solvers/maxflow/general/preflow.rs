//! Push-relabel in general form, first in, first out. It wins wherever most vertices have a
//! terminal nearby, as in scheduling, selection, meshes and social networks.
//!
//! A push must visit the edge, its twin and the head, and each may miss the cache. So vertices
//! are taken in batches, and every stage starts loading what the next will need.

use super::levels::{DEAD, LOOK_AHEAD, Search};
use super::{Residual, Sent};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory, prefetch};
use crate::solvers::maxflow::rounds::{PushRelabel, Survey};
use std::hint::select_unpredictable;
use std::ops::Range;

const BATCH: usize = 64;
/// What a push costs beside the scan before it, in looks at an edge.
const STEPS_PER_PUSH: usize = 12;

pub(in crate::solvers::maxflow) struct Preflow<'a, T> {
    residual: &'a mut Residual<T>,
    labels: Vec<u32>,
    /// Between searches, its queue holds the vertices of the current pass.
    search: Search,
    /// The first `waiting` are the vertices with an excess that the next pass will take.
    next: Vec<u32>,
    waiting: usize,
    /// No push of a batch needs another to have arrived.
    sent: Vec<Sent<T>>,
}

impl<T: Int> PushRelabel for Preflow<'_, T> {
    fn relabel_globally(&mut self, control: &mut Control) -> Result<Survey, Halt> {
        let steps = self.search.label(self.residual, &mut self.labels, control)?;
        let mut excesses = 0;
        for (vertex, (&excess, &label)) in self.residual.excess.iter().zip(&self.labels).enumerate()
        {
            self.next[excesses] = vertex as u32;
            excesses += usize::from((excess > T::ZERO) & (label != DEAD));
        }
        self.waiting = excesses;
        let labels = self.next[..excesses].iter().map(|&vertex| self.labels[vertex as usize]);
        Ok(Survey { excesses, distance: labels.fold(0, u32::max) as usize, steps })
    }

    fn discharge(&mut self, steps: usize, control: &mut Control) -> Result<bool, Halt> {
        let mut spent = 0;
        while self.waiting > 0 && spent <= steps {
            std::mem::swap(&mut self.search.queue, &mut self.next);
            let count = std::mem::take(&mut self.waiting);
            for start in (0..count).step_by(BATCH) {
                let taken = self.discharge_batch(start..count.min(start + BATCH))?;
                control.go_on(taken)?;
                spent += taken;
            }
        }
        Ok(self.waiting == 0)
    }
}

impl<'a, T: Int> Preflow<'a, T> {
    pub fn new(residual: &'a mut Residual<T>) -> Result<Self, OutOfMemory> {
        let search = Search::new(residual.vertex_count())?;
        let labels = memory::filled(residual.vertex_count(), 0)?;
        let next = memory::filled(search.queue.len(), 0)?;
        Ok(Preflow { residual, labels, search, next, waiting: 0, sent: Vec::new() })
    }

    /// Relabels and then pushes from the vertices at these `places`. Returns the steps taken.
    fn discharge_batch(&mut self, places: Range<usize>) -> Result<usize, OutOfMemory> {
        let (mut lowest_edges, mut steps) = ([NONE; BATCH], 0);
        for (place, edge) in places.clone().zip(&mut lowest_edges) {
            let later = self.search.queue[place + LOOK_AHEAD] as usize;
            prefetch(&self.residual.starts, later);
            prefetch(&self.residual.excess, later);
            prefetch(&self.labels, later);
            self.residual.prefetch_links(self.search.queue[place + LOOK_AHEAD / 2] as usize);
            let vertex = self.search.queue[place] as usize;
            steps += self.residual.range(vertex).len() + STEPS_PER_PUSH;
            *edge = self.relabel(vertex);
            prefetch(&self.residual.edges, *edge as usize);
        }
        for (place, &edge) in places.zip(&lowest_edges).filter(|&(_, &edge)| edge != NONE) {
            self.push(self.search.queue[place] as usize, edge as usize)?;
        }
        self.deliver();
        Ok(steps)
    }

    /// Returns the first edge that now leads down a label, or `NONE` if the vertex is dead.
    #[inline(always)]
    fn relabel(&mut self, vertex: usize) -> u32 {
        let (range, labels) = (self.residual.range(vertex), &mut self.labels[..]);
        let (least, mut below, mut edge) = (labels[vertex].wrapping_sub(1), DEAD, 0);
        for (place, link) in (range.start as u32..).zip(&self.residual.links[range]) {
            let label = link.label_beyond(labels);
            edge = select_unpredictable(label < below, place, edge);
            below = below.min(label);
            if label == least {
                break;
            }
        }
        let is_alive = (below as usize) < labels.len();
        labels[vertex] = if is_alive { below + 1 } else { DEAD };
        if is_alive { edge } else { NONE }
    }

    /// Pushes along the edges from `first` on that lead down a label.
    #[inline(always)]
    fn push(&mut self, vertex: usize, first: usize) -> Result<(), OutOfMemory> {
        let end = self.residual.range(vertex).end;
        let Residual { links, edges, excess, .. } = self.residual;
        let (links, edges, excess) = (&mut links[..], &mut edges[..], &mut excess[..]);
        let labels = &self.labels[..];
        let (below, mut left) = (labels[vertex] - 1, excess[vertex]);
        for edge in first..end {
            if links[edge].label_beyond(labels) != below {
                continue;
            }
            let amount = left.min(edges[edge].room);
            let sent = Sent::new(links, edges, vertex, edge, amount);
            prefetch(excess, sent.head as usize);
            memory::push(&mut self.sent, sent)?;
            left -= amount;
            if left == T::ZERO {
                break;
            }
        }
        excess[vertex] = left;
        self.next[self.waiting] = vertex as u32;
        self.waiting += usize::from(left > T::ZERO);
        Ok(())
    }

    #[inline(always)]
    fn deliver(&mut self) {
        let Residual { links, edges, excess, .. } = self.residual;
        let (links, edges, excess) = (&mut links[..], &mut edges[..], &mut excess[..]);
        let (next, mut waiting) = (&mut self.next[..], self.waiting);
        for &sent @ Sent { amount, head, .. } in &self.sent {
            sent.tell_twin(links, edges);
            let held = excess[head as usize];
            excess[head as usize] += amount;
            next[waiting] = head;
            waiting += usize::from((held <= T::ZERO) & (held + amount > T::ZERO));
        }
        self.sent.clear();
        self.waiting = waiting;
    }
}
