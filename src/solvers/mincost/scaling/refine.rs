//! One phase of cost scaling: the push-relabel method that makes a flow epsilon-optimal.
//!
//! Flow moves along short paths (Goldberg, "The partial augment-relabel algorithm for the
//! maximum flow problem", 2008), and potentials get global updates (Goldberg, "An efficient
//! implementation of a scaling minimum-cost flow algorithm", 1997).

use super::residual::{Arc, Residual};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::radix_heap::RadixHeap;
use std::collections::VecDeque;
use std::hint::select_unpredictable;

/// Vertices whose arcs are fetched together.
const GROUP: usize = 16;
const MAX_PATH: usize = 4;
/// Relabellings of the vertices on its paths after which an excess waits for its next turn.
const MAX_RELABELLINGS: usize = 32;
/// The work of coming to a vertex, in arcs.
const VERTEX_WORK: usize = 8;
const STEPS_PER_ARC: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Refined,
    Infeasible,
    /// Potentials rose too far for their type.
    OutOfRange,
}

/// Where a global update measures distances from.
const FROM_EXCESSES: bool = true;
const TO_DEFICITS: bool = false;

/// Amounts and costs of arcs are `T`; excesses and potentials are `W`.
pub(super) struct Refine<'a, T, W> {
    network: &'a mut Residual<T>,
    /// Potentials count `unit` for each unit of cost. They start at or above 0, and only rise.
    potentials: &'a mut [W],
    unit: W,
    /// Epsilon is 2 to this power.
    bits: u32,
    excess: Vec<W>,
    /// No arc of a vertex before its current one is admissible.
    current: Vec<u32>,
    /// The vertices with excess, in turn.
    queue: VecDeque<u32>,
    distances: Vec<i32>,
    heap: RadixHeap<i32>,
    highest_potential: W,
    /// The arcs scanned so far, and those of them that `Control` has been told of.
    work: u64,
    reported: u64,
}

/// A phase ends once a potential is above this. No single change is greater, so none overflows.
fn potential_limit<W: Int>() -> W {
    W::MAX >> 2
}

impl<'a, T: Int, W: Int> Refine<'a, T, W> {
    pub fn new(
        network: &'a mut Residual<T>,
        excess: Vec<W>,
        potentials: &'a mut [W],
        unit: W,
        bits: u32,
    ) -> Result<Self, OutOfMemory> {
        let vertex_count = potentials.len();
        Ok(Refine {
            network,
            potentials,
            unit,
            bits,
            excess,
            current: memory::filled(vertex_count, 0)?,
            queue: memory::with_capacity(vertex_count)?.into(),
            distances: memory::filled(vertex_count, 0)?,
            heap: RadixHeap::new()?,
            highest_potential: W::ZERO,
            work: 0,
            reported: 0,
        })
    }

    /// Also returns the steps that it took.
    pub fn run(mut self, control: &mut Control) -> Result<(Verdict, u64), Halt> {
        self.saturate(control)?;
        let (mut round, mut excess_at_pull) = (0, W::MAX);
        let verdict = loop {
            // Between global updates a large excess finds only its nearest deficit. So now and then
            // the deficits are moved towards it. Doing so only after progress keeps the method finite.
            let total_excess = self.excess.iter().map(|&excess| excess.max(W::ZERO)).sum();
            if round % 3 == 1 && total_excess < excess_at_pull {
                excess_at_pull = total_excess;
                if let Some(verdict) = self.update_potentials::<FROM_EXCESSES>(control)? {
                    break verdict;
                }
                self.pull_deficits(control)?;
            }
            if let Some(verdict) = self.update_potentials::<TO_DEFICITS>(control)? {
                break verdict;
            }
            if let Some(verdict) = self.push_excesses(control)? {
                break verdict;
            }
            round += 1;
        };
        Ok((verdict, STEPS_PER_ARC as u64 * self.work))
    }

    #[inline]
    fn report(&mut self, arcs: usize, control: &mut Control) -> Result<(), Halt> {
        self.work += arcs as u64;
        let unreported = self.work - std::mem::replace(&mut self.reported, self.work);
        control.go_on(STEPS_PER_ARC * unreported as usize)
    }

    /// The potential of an arc's tail at which its reduced cost is 0.
    #[inline(always)]
    fn tight_potential(&self, arc: &Arc<T>) -> W {
        self.potentials[arc.head as usize] + arc.cost.cast::<W>() * self.unit
    }

    #[inline(always)]
    fn push(&mut self, tail: usize, place: usize, amount: W) {
        debug_assert!(amount > W::ZERO && amount <= self.network.arcs[place].capacity.cast());
        self.network.push(place, amount.cast());
        self.excess[tail] -= amount;
        self.excess[self.network.arcs[place].head as usize] += amount;
    }

    /// Fills every admissible arc. From then on such arcs form no cycle.
    fn saturate(&mut self, control: &mut Control) -> Result<(), Halt> {
        for vertex in 0..self.potentials.len() {
            self.report(self.network.range(vertex).len() + 1, control)?;
            for place in self.network.range(vertex) {
                let arc = self.network.arcs[place];
                if (arc.capacity > T::ZERO) & (self.tight_potential(&arc) < self.potentials[vertex])
                {
                    self.push(vertex, place, arc.capacity.cast());
                }
            }
        }
        Ok(())
    }

    /// Discharges vertices until that has cost as much as a global update.
    #[inline(never)]
    fn push_excesses(&mut self, control: &mut Control) -> Result<Option<Verdict>, Halt> {
        self.queue.retain(|&vertex| self.excess[vertex as usize] > W::ZERO);
        let end =
            self.work + (self.network.arcs.len() + VERTEX_WORK * self.potentials.len()) as u64;
        while self.work <= end {
            if self.queue.is_empty() {
                return Ok(Some(Verdict::Refined));
            }
            self.queue.iter().take(GROUP).for_each(|&vertex| self.network.touch(vertex as usize));
            for _ in 0..GROUP {
                let Some(vertex) = self.queue.pop_front() else { break };
                self.discharge(vertex as usize);
                self.report(0, control)?;
                if self.highest_potential > potential_limit::<W>() {
                    return Ok(Some(Verdict::OutOfRange));
                }
            }
        }
        Ok(None)
    }

    /// Sends a vertex's excess along short admissible paths, relabelling their dead ends.
    #[inline(always)]
    fn discharge(&mut self, start: usize) {
        let mut path = [(0, 0); MAX_PATH];
        let mut relabellings = 0;
        while self.excess[start] > W::ZERO {
            if relabellings > MAX_RELABELLINGS {
                return self.queue.push_back(start as u32);
            }
            let (mut tip, mut length) = (start, 0);
            // A path ends at another excess, so that the two travel on as one.
            while length < MAX_PATH && (length == 0 || self.excess[tip] == W::ZERO) {
                if let Some(place) = self.admissible_arc(tip) {
                    path[length] = (tip, place);
                    (tip, length) = (self.network.arcs[place].head as usize, length + 1);
                    continue;
                }
                self.relabel(tip);
                relabellings += 1;
                if length == 0 {
                    break;
                }
                length -= 1;
                tip = path[length].0;
                if relabellings > MAX_RELABELLINGS {
                    break;
                }
            }
            let tip_was_queued = self.excess[tip] > W::ZERO;
            for &(tail, place) in &path[..length] {
                self.push(
                    tail,
                    place,
                    self.excess[tail].min(self.network.arcs[place].capacity.cast()),
                );
                if tail != start && self.excess[tail] > W::ZERO {
                    self.queue.push_back(tail as u32);
                }
            }
            if !tip_was_queued && self.excess[tip] > W::ZERO {
                self.queue.push_back(tip as u32);
            }
            self.work += 2 * length as u64;
        }
    }

    /// The place of an arc with residual capacity and a negative reduced cost.
    #[inline(always)]
    fn admissible_arc(&mut self, vertex: usize) -> Option<usize> {
        let (start, potential) = (self.current[vertex] as usize, self.potentials[vertex]);
        let arcs = &self.network.arcs[start..self.network.range(vertex).end];
        let is_admissible =
            |arc: &Arc<T>| (arc.capacity > T::ZERO) & (self.tight_potential(arc) < potential);
        let place = start + arcs.iter().position(is_admissible)?;
        self.current[vertex] = place as u32;
        Some(place)
    }

    /// Raises a vertex's potential as far as epsilon allows.
    #[inline(always)]
    fn relabel(&mut self, vertex: usize) {
        let range = self.network.range(vertex);
        let best = self.network.of(vertex).iter().fold(W::MAX, |best, arc| {
            best.min(select_unpredictable(
                arc.capacity > T::ZERO,
                self.tight_potential(arc),
                W::MAX,
            ))
        });
        let potential =
            if best == W::MAX { self.potentials[vertex] } else { best } + (W::ONE << self.bits);
        debug_assert!(potential > self.potentials[vertex], "an admissible arc was missed");
        self.potentials[vertex] = potential;
        self.highest_potential = self.highest_potential.max(potential);
        self.current[vertex] = range.start as u32;
        self.work += (range.len() + VERTEX_WORK) as u64;
    }

    /// Moves the deficits up the admissible paths that lead to them, farthest first.
    fn pull_deficits(&mut self, control: &mut Control) -> Result<(), Halt> {
        while let Some(vertex) = self.queue.pop_front() {
            let vertex = vertex as usize;
            for place in self.network.range(vertex) {
                if self.excess[vertex] >= W::ZERO {
                    break;
                }
                let arc = self.network.arcs[place];
                if arc.reverse_has_capacity()
                    && self.tight_potential(&arc) > self.potentials[vertex]
                {
                    let residual = self.network.arcs[arc.reverse()].capacity.cast();
                    self.push(
                        arc.head as usize,
                        arc.reverse(),
                        (-self.excess[vertex]).min(residual),
                    );
                }
                self.report(2, control)?;
            }
        }
        Ok(())
    }

    /// Changes potentials by distances, in steps of epsilon, so that an admissible path leads from
    /// every excess to a deficit or, if `FORWARD`, to every deficit from an excess. Queues the
    /// vertices that it reached, farthest first.
    #[inline(never)]
    fn update_potentials<const FORWARD: bool>(
        &mut self,
        control: &mut Control,
    ) -> Result<Option<Verdict>, Halt> {
        let is_origin = |excess: W| if FORWARD { excess > W::ZERO } else { excess < W::ZERO };
        self.queue.clear();
        self.heap.reset(0);
        let mut unreached = 0;
        for (vertex, &excess) in self.excess.iter().enumerate() {
            self.distances[vertex] = if is_origin(excess) { 0 } else { i32::MAX };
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
                for group in batch.chunks(2 * GROUP) {
                    self.scan::<FORWARD>(group, &mut hits, control)?;
                }
            }
        }
        for (vertex, potential) in self.potentials.iter_mut().enumerate() {
            let distance = self.distances[vertex].min(level);
            *potential += W::from(if FORWARD { level - distance } else { distance }) << self.bits;
            self.highest_potential = self.highest_potential.max(*potential);
            self.current[vertex] = self.network.range(vertex).start as u32;
        }
        self.report(self.potentials.len(), control)?;
        Ok((self.highest_potential > potential_limit::<W>()).then_some(Verdict::OutOfRange))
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
            self.network.touch(vertex as usize);
        }
        self.report(arc_count + VERTEX_WORK * group.len(), control)?;
        if hits.len() < arc_count {
            *hits = memory::filled(arc_count, (0, 0))?;
        }
        // Cutting distances short does no harm, and keeps them and the potentials in range.
        let farthest = (potential_limit::<W>() >> self.bits).min(W::from(1 << 30));
        // Which arcs lower a distance is a coin toss, so they are gathered without a branch.
        let mut count = 0;
        for &(distance, vertex) in group {
            let potential = self.potentials[vertex as usize];
            for arc in self.network.of(vertex as usize) {
                let (reduced, has_capacity) = match FORWARD {
                    true => (self.tight_potential(arc) - potential, arc.capacity > T::ZERO),
                    false => (potential - self.tight_potential(arc), arc.reverse_has_capacity()),
                };
                let length = ((reduced >> self.bits) + W::ONE).max(W::ZERO);
                let through = (W::from(distance) + length).min(farthest).cast();
                hits[count] = (through, arc.head);
                count += usize::from(has_capacity & (through < self.distances[arc.head as usize]));
            }
        }
        for &(through, vertex) in &hits[..count] {
            if through < self.distances[vertex as usize] {
                self.distances[vertex as usize] = through;
                self.heap.push(through, vertex)?;
            }
        }
        Ok(())
    }
}
