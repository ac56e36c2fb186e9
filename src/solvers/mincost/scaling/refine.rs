//! One phase of cost scaling: the push-relabel method that makes a flow epsilon-optimal.
//!
//! A label is the rise of a vertex's potential in this phase, over epsilon. No label exceeds the
//! length of a residual arc plus the label of its head, and an arc is admissible if they are equal.
//! Flow moves along short paths (Goldberg, "The partial augment-relabel algorithm for the
//! maximum flow problem", 2008), and labels get global updates (Goldberg, "An efficient
//! implementation of a scaling minimum-cost flow algorithm", 1997).

use super::residual::{Arc, CLOSED, LONGEST, Residual};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::radix_heap::RadixHeap;
use std::collections::VecDeque;

/// Vertices whose arcs are fetched together.
const GROUP: usize = 32;
const MAX_PATH: usize = 4;
/// Relabellings of the vertices on its paths after which an excess waits for its next turn.
const MAX_RELABELLINGS: usize = 32;
/// A vertex with more arcs than this looks for an admissible one before it scans them all.
const MANY_ARCS: usize = 48;
/// The work of coming to a vertex, in arcs.
const VERTEX_WORK: usize = 8;
const STEPS_PER_ARC: usize = 4;
/// A phase ends once a label reaches this. No single change adds over twice as much, so a label
/// plus `CLOSED` fits in 32 bits, and that sum less another label stays above `UNREACHED`.
const LABEL_LIMIT: i32 = LONGEST;
const UNREACHED: i32 = CLOSED / 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Refined,
    Infeasible,
    /// Epsilon is too small for the distances in the network.
    TooFine,
}

/// Where a global update measures distances from.
const FROM_EXCESSES: bool = true;
const TO_DEFICITS: bool = false;

/// Capacities are `T`, and excesses `W`.
pub(super) struct Refine<'a, T, W> {
    network: &'a mut Residual<T>,
    pub labels: Vec<i32>,
    excess: &'a mut [W],
    /// The arc of each vertex that was admissible last.
    current: Vec<u32>,
    /// The vertices with excess, in turn.
    queue: VecDeque<u32>,
    distances: Vec<i32>,
    heap: RadixHeap<i32>,
    highest_label: i32,
    rounds: usize,
    /// The total excess when deficits were last pulled.
    excess_at_pull: W,
    /// The arcs scanned since `Control` was last told.
    work: usize,
}

impl<'a, T: Int, W: Int> Refine<'a, T, W> {
    pub fn new(network: &'a mut Residual<T>, excess: &'a mut [W]) -> Result<Self, OutOfMemory> {
        let vertex_count = excess.len();
        Ok(Refine {
            network,
            labels: memory::filled(vertex_count, 0)?,
            excess,
            current: memory::filled(vertex_count, 0)?,
            queue: memory::with_capacity(vertex_count)?.into(),
            distances: memory::filled(vertex_count, 0)?,
            heap: RadixHeap::new()?,
            highest_label: 0,
            rounds: 0,
            excess_at_pull: W::MAX,
            work: 0,
        })
    }

    pub fn total_excess(&self) -> W {
        self.excess.iter().map(|&excess| excess.max(W::ZERO)).sum()
    }

    /// A global update, and as much pushing again. `None` if the phase is not over.
    pub fn round(&mut self, control: &mut Control) -> Result<Option<Verdict>, Halt> {
        self.rounds += 1;
        // Between global updates a large excess finds only its nearest deficit. So now and then
        // the deficits are moved towards it. Doing so only after progress keeps the method finite.
        if self.rounds % 3 == 2 && self.total_excess() < self.excess_at_pull {
            self.excess_at_pull = self.total_excess();
            if let Some(verdict) = self.update_labels::<FROM_EXCESSES>(control)? {
                return Ok(Some(verdict));
            }
            self.pull_deficits(control)?;
        }
        match self.update_labels::<TO_DEFICITS>(control)? {
            None => self.push_excesses(control),
            verdict => Ok(verdict),
        }
    }

    /// Discharges vertices until that has cost as much as a global update.
    #[inline(never)]
    fn push_excesses(&mut self, control: &mut Control) -> Result<Option<Verdict>, Halt> {
        self.queue.retain(|&vertex| self.excess[vertex as usize] > W::ZERO);
        let mut allowance = self.network.arcs.len() + VERTEX_WORK * self.labels.len();
        while let Some(vertex) = self.queue.pop_front() {
            if let Some(&later) = self.queue.get(3) {
                self.network.prefetch(later as usize);
            }
            self.discharge(vertex as usize);
            let work = std::mem::take(&mut self.work);
            control.go_on(STEPS_PER_ARC * work)?;
            if self.highest_label >= LABEL_LIMIT {
                return Ok(Some(Verdict::TooFine));
            }
            let Some(left) = allowance.checked_sub(work) else { return Ok(None) };
            allowance = left;
        }
        Ok(Some(Verdict::Refined))
    }

    /// Sends a vertex's excess along short admissible paths, relabelling their dead ends.
    #[inline(always)]
    fn discharge(&mut self, start: usize) {
        let mut path = [0; MAX_PATH];
        let mut relabellings = 0;
        while self.excess[start] > W::ZERO {
            if relabellings > MAX_RELABELLINGS || self.highest_label >= LABEL_LIMIT {
                return self.queue.push_back(start as u32);
            }
            let (mut tip, mut length) = (start, 0);
            // A path ends at another excess, so that the two travel on as one.
            while length < MAX_PATH && (length == 0 || self.excess[tip] == W::ZERO) {
                if self.advance(tip) {
                    path[length] = tip;
                    length += 1;
                    tip = self.network.arcs[self.current[tip] as usize].head as usize;
                    continue;
                }
                relabellings += 1;
                if length > 0 {
                    length -= 1;
                    tip = path[length];
                }
                if relabellings > MAX_RELABELLINGS || self.highest_label >= LABEL_LIMIT {
                    break;
                }
            }
            let mut arriving = W::ZERO;
            for &tail in &path[..length] {
                let (place, excess) = (self.current[tail] as usize, self.excess[tail] + arriving);
                arriving = excess.min(self.network.arcs[place].capacity.cast());
                self.network.push(place, arriving.cast());
                self.excess[tail] = excess - arriving;
                if tail != start && excess > arriving {
                    self.queue.push_back(tail as u32);
                }
            }
            let before = self.excess[tip];
            self.excess[tip] += arriving;
            if before <= W::ZERO && self.excess[tip] > W::ZERO {
                self.queue.push_back(tip as u32);
            }
            self.work += 4 * length;
        }
    }

    /// Makes an admissible arc the vertex's current one, or else relabels it and returns false.
    #[inline(always)]
    fn advance(&mut self, vertex: usize) -> bool {
        let (range, current) = (self.network.range(vertex), self.current[vertex] as usize);
        let (labels, label) = (&self.labels[..], self.labels[vertex]);
        let tight_label = |arc: &Arc<T>| arc.length + labels[arc.head as usize];
        let untried = &self.network.arcs[current..range.end];
        if untried.first().is_some_and(|arc| tight_label(arc) == label) {
            return true;
        }
        if range.len() > MANY_ARCS
            && let Some(skipped) = untried.iter().position(|arc| tight_label(arc) == label)
        {
            self.current[vertex] += skipped as u32;
            self.work += skipped;
            return true;
        }
        // With its place in the low bits, the least label comes without a branch.
        let closed = i64::from(CLOSED) << 32 | range.start as i64;
        let best = (self.network.arcs[range.clone()].iter().zip(range.start..))
            .fold(closed, |best, (arc, place)| {
                best.min(i64::from(tight_label(arc)) << 32 | place as i64)
            });
        let least = (best >> 32) as i32;
        debug_assert!(least >= label, "a label is too high");
        self.work += range.len() + VERTEX_WORK;
        self.current[vertex] = best as u32;
        self.labels[vertex] = if least >= UNREACHED { label + 1 } else { least };
        self.highest_label = self.highest_label.max(self.labels[vertex]);
        least == label
    }

    /// Moves the deficits up the admissible paths that lead to them, farthest first.
    fn pull_deficits(&mut self, control: &mut Control) -> Result<(), Halt> {
        while let Some(vertex) = self.queue.pop_front() {
            let vertex = vertex as usize;
            for place in self.network.range(vertex) {
                if self.excess[vertex] >= W::ZERO {
                    break;
                }
                let Arc { head, back, reverse, .. } = self.network.arcs[place];
                if back + self.labels[vertex] == self.labels[head as usize] {
                    let capacity = self.network.arcs[reverse as usize].capacity;
                    let amount = (-self.excess[vertex]).min(capacity.cast());
                    self.network.push(reverse as usize, amount.cast());
                    self.excess[vertex] += amount;
                    self.excess[head as usize] -= amount;
                }
                control.go_on(STEPS_PER_ARC)?;
            }
        }
        Ok(())
    }

    /// Changes labels by distances, so that an admissible path leads from every excess to a deficit
    /// or, if `FORWARD`, to every deficit from an excess. Queues the vertices that it reached,
    /// farthest first.
    #[inline(never)]
    fn update_labels<const FORWARD: bool>(
        &mut self,
        control: &mut Control,
    ) -> Result<Option<Verdict>, Halt> {
        let is_origin = |excess: W| if FORWARD { excess > W::ZERO } else { excess < W::ZERO };
        self.queue.clear();
        self.heap.reset(0);
        let mut unreached = 0;
        for (vertex, &excess) in self.excess.iter().enumerate() {
            self.distances[vertex] = if is_origin(excess) { 0 } else { UNREACHED };
            if is_origin(excess) {
                self.heap.push(0, vertex as u32)?;
            }
            unreached += usize::from(is_origin(-excess));
        }
        let (mut batch, mut hits) = (Vec::new(), Vec::new());
        let mut level = 0;
        while unreached > 0 {
            if !self.heap.pop_batch(&self.distances, &mut batch)? {
                return Ok(Some(Verdict::Infeasible));
            }
            for &(distance, vertex) in &batch {
                level = distance;
                self.queue.push_front(vertex);
                unreached -= usize::from(is_origin(-self.excess[vertex as usize]));
            }
            if unreached > 0 {
                for group in batch.chunks(GROUP) {
                    self.scan::<FORWARD>(group, &mut hits, control)?;
                }
            }
        }
        for (vertex, label) in self.labels.iter_mut().enumerate() {
            let distance = self.distances[vertex].min(level);
            *label += if FORWARD { level - distance } else { distance };
            self.highest_label = self.highest_label.max(*label);
            self.current[vertex] = self.network.range(vertex).start as u32;
        }
        control.go_on(STEPS_PER_ARC * self.labels.len())?;
        Ok((self.highest_label >= LABEL_LIMIT).then_some(Verdict::TooFine))
    }

    /// Offers distances to the neighbours of a group of vertices.
    #[inline]
    fn scan<const FORWARD: bool>(
        &mut self,
        group: &[(i32, u32)],
        hits: &mut Vec<(i32, u32)>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let mut arc_count = 0;
        for &(_, vertex) in group {
            arc_count += self.network.range(vertex as usize).len();
            self.network.prefetch(vertex as usize);
        }
        control.go_on(STEPS_PER_ARC * (arc_count + VERTEX_WORK * group.len()))?;
        if hits.len() < arc_count {
            *hits = memory::filled(arc_count, (0, 0))?;
        }
        // Which arcs lower a distance is a coin toss, so they are gathered without a branch.
        let (labels, hits) = (&self.labels[..], &mut hits[..]);
        let (distances, mut count) = (&mut self.distances[..labels.len()], 0);
        for &(distance, vertex) in group {
            let label = labels[vertex as usize];
            for arc in &self.network.arcs[self.network.range(vertex as usize)] {
                let rise = labels[arc.head as usize] - label;
                let through = distance + if FORWARD { arc.length + rise } else { arc.back - rise };
                hits[count] = (through, arc.head);
                count += usize::from(through < distances[arc.head as usize]);
            }
        }
        for &(through, vertex) in &hits[..count] {
            // Cutting distances short leaves the labels valid, and keeps them in range.
            let through = through.min(LABEL_LIMIT);
            if through < distances[vertex as usize] {
                distances[vertex as usize] = through;
                self.heap.push(through, vertex)?;
            }
        }
        Ok(())
    }
}
