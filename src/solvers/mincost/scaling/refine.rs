//! One phase of cost scaling: the push-relabel method that makes a flow epsilon-optimal.
//!
//! Flow moves along short paths (Goldberg, "The partial augment-relabel algorithm for the
//! maximum flow problem", 2008), and prices get global updates (Goldberg, "An efficient
//! implementation of a scaling minimum-cost flow algorithm", 1997).

use super::residual::{Edge, Residual};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::radix_heap::RadixHeap;
use std::collections::VecDeque;
use std::hint::select_unpredictable;

/// Vertices whose edges are fetched together.
const GROUP: usize = 16;
const MAX_PATH: usize = 4;
/// Relabellings of the vertices on its paths after which an excess waits for its next turn.
const MAX_RELABELLINGS: usize = 32;
/// The work of coming to a vertex, in edges.
const VERTEX_WORK: usize = 8;
const STEPS_PER_EDGE: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Refined,
    Infeasible,
    /// Prices sank too far for their type.
    OutOfRange,
}

/// Where a global update measures distances from.
const FROM_EXCESSES: bool = true;
const TO_DEFICITS: bool = false;

/// Amounts and costs of edges are `T`; excesses and prices are `W`.
pub(super) struct Refine<'a, T, W> {
    network: &'a mut Residual<T>,
    /// Prices count `unit` for each unit of cost. They start at or below 0, and only sink.
    prices: &'a mut [W],
    unit: W,
    /// Epsilon is 2 to this power.
    bits: u32,
    excess: Vec<W>,
    /// No edge of a vertex before its current one is admissible.
    current: Vec<u32>,
    /// The vertices with excess, in turn.
    queue: VecDeque<u32>,
    distances: Vec<i32>,
    heap: RadixHeap<i32>,
    lowest_price: W,
    /// The edges scanned so far, and those of them that `Control` has been told of.
    work: u64,
    reported: u64,
}

/// A phase ends once a price is below the negative of this. No single change is greater.
fn price_limit<W: Int>() -> W {
    W::MAX >> 2
}

impl<'a, T: Int, W: Int> Refine<'a, T, W> {
    pub fn new(
        network: &'a mut Residual<T>,
        excess: Vec<W>,
        prices: &'a mut [W],
        unit: W,
        bits: u32,
    ) -> Result<Self, OutOfMemory> {
        let vertex_count = prices.len();
        Ok(Refine {
            network,
            prices,
            unit,
            bits,
            excess,
            current: memory::filled(vertex_count, 0)?,
            queue: memory::with_capacity(vertex_count)?.into(),
            distances: memory::filled(vertex_count, 0)?,
            heap: RadixHeap::new()?,
            lowest_price: W::ZERO,
            work: 0,
            reported: 0,
        })
    }

    /// Also returns the steps that it took.
    pub fn run(mut self, control: &mut Control) -> Result<(Verdict, u64), Halt> {
        self.saturate(control)?;
        let (mut round, mut excess_at_pull) = (0, W::MAX);
        let verdict = loop {
            // A large excess feeds only its nearest deficit between updates, so now and then
            // the deficits come to it. Doing so only after progress keeps the method finite.
            let total_excess = self.excess.iter().map(|&excess| excess.max(W::ZERO)).sum();
            if round % 3 == 1 && total_excess < excess_at_pull {
                excess_at_pull = total_excess;
                if let Some(verdict) = self.update_prices::<FROM_EXCESSES>(control)? {
                    break verdict;
                }
                self.pull_deficits(control)?;
            }
            if let Some(verdict) = self.update_prices::<TO_DEFICITS>(control)? {
                break verdict;
            }
            if let Some(verdict) = self.push_excesses(control)? {
                break verdict;
            }
            round += 1;
        };
        Ok((verdict, STEPS_PER_EDGE as u64 * self.work))
    }

    #[inline]
    fn report(&mut self, edges: usize, control: &mut Control) -> Result<(), Halt> {
        self.work += edges as u64;
        let unreported = self.work - std::mem::replace(&mut self.reported, self.work);
        control.go_on(STEPS_PER_EDGE * unreported as usize)
    }

    /// The price of an edge's tail at which its reduced cost is 0.
    #[inline(always)]
    fn offer(&self, edge: &Edge<T>) -> W {
        self.prices[edge.head as usize] - edge.cost.cast::<W>() * self.unit
    }

    #[inline(always)]
    fn push(&mut self, tail: usize, place: usize, amount: W) {
        self.network.push(place, amount.cast());
        self.excess[tail] -= amount;
        self.excess[self.network.edges[place].head as usize] += amount;
    }

    /// Fills every admissible edge. From then on such edges form no cycle.
    fn saturate(&mut self, control: &mut Control) -> Result<(), Halt> {
        for vertex in 0..self.prices.len() {
            self.report(self.network.range(vertex).len() + 1, control)?;
            for place in self.network.range(vertex) {
                let edge = self.network.edges[place];
                if (edge.room > T::ZERO) & (self.offer(&edge) > self.prices[vertex]) {
                    self.push(vertex, place, edge.room.cast());
                }
            }
        }
        Ok(())
    }

    /// Discharges vertices until that has cost as much as a global update.
    #[inline(never)]
    fn push_excesses(&mut self, control: &mut Control) -> Result<Option<Verdict>, Halt> {
        self.queue.retain(|&vertex| self.excess[vertex as usize] > W::ZERO);
        let end = self.work + (self.network.edges.len() + VERTEX_WORK * self.prices.len()) as u64;
        while self.work <= end {
            if self.queue.is_empty() {
                return Ok(Some(Verdict::Refined));
            }
            self.queue.iter().take(GROUP).for_each(|&vertex| self.network.touch(vertex as usize));
            for _ in 0..GROUP {
                let Some(vertex) = self.queue.pop_front() else { break };
                self.discharge(vertex as usize);
                self.report(0, control)?;
                if self.lowest_price < -price_limit::<W>() {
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
                if let Some(place) = self.admissible_edge(tip) {
                    path[length] = (tip, place);
                    (tip, length) = (self.network.edges[place].head as usize, length + 1);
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
                    self.excess[tail].min(self.network.edges[place].room.cast()),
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

    /// The place of an edge with room and a negative reduced cost.
    #[inline(always)]
    fn admissible_edge(&mut self, vertex: usize) -> Option<usize> {
        let (start, price) = (self.current[vertex] as usize, self.prices[vertex]);
        let edges = &self.network.edges[start..self.network.range(vertex).end];
        let is_admissible = |edge: &Edge<T>| (edge.room > T::ZERO) & (self.offer(edge) > price);
        let place = start + edges.iter().position(is_admissible)?;
        self.current[vertex] = place as u32;
        Some(place)
    }

    /// Lowers a vertex's price as far as epsilon allows.
    #[inline(always)]
    fn relabel(&mut self, vertex: usize) {
        let range = self.network.range(vertex);
        let best = self.network.of(vertex).iter().fold(W::MIN, |best, edge| {
            best.max(select_unpredictable(edge.room > T::ZERO, self.offer(edge), W::MIN))
        });
        let price = if best == W::MIN { self.prices[vertex] } else { best } - (W::ONE << self.bits);
        self.prices[vertex] = price;
        self.lowest_price = self.lowest_price.min(price);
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
                let edge = self.network.edges[place];
                if edge.opposite_has_room() && self.offer(&edge) < self.prices[vertex] {
                    let room = self.network.edges[edge.opposite()].room.cast();
                    self.push(
                        edge.head as usize,
                        edge.opposite(),
                        (-self.excess[vertex]).min(room),
                    );
                }
                self.report(2, control)?;
            }
        }
        Ok(())
    }

    /// Changes prices by distances, in steps of epsilon, so that an admissible path leads from
    /// every excess to a deficit or, if `FORWARD`, to every deficit from an excess. Queues the
    /// vertices that it reached, farthest first.
    #[inline(never)]
    fn update_prices<const FORWARD: bool>(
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
        for (vertex, price) in self.prices.iter_mut().enumerate() {
            let distance = self.distances[vertex].min(level);
            *price -= W::from(if FORWARD { level - distance } else { distance }) << self.bits;
            self.lowest_price = self.lowest_price.min(*price);
            self.current[vertex] = self.network.range(vertex).start as u32;
        }
        self.report(self.prices.len(), control)?;
        Ok((self.lowest_price < -price_limit::<W>()).then_some(Verdict::OutOfRange))
    }

    /// Offers distances to the neighbours of a group of vertices.
    #[inline]
    fn scan<const FORWARD: bool>(
        &mut self,
        group: &[(i32, u32)],
        hits: &mut Vec<(i32, u32)>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let mut edge_count = 0;
        for &(_, vertex) in group {
            edge_count += self.network.range(vertex as usize).len();
            self.network.touch(vertex as usize);
        }
        self.report(edge_count + VERTEX_WORK * group.len(), control)?;
        if hits.len() < edge_count {
            *hits = memory::filled(edge_count, (0, 0))?;
        }
        // Cutting distances short does no harm, and keeps them and the prices in range.
        let farthest = (price_limit::<W>() >> self.bits).min(W::from(1 << 30));
        // Which edges lower a distance is a coin toss, so they are gathered without a branch.
        let mut count = 0;
        for &(distance, vertex) in group {
            let price = self.prices[vertex as usize];
            for edge in self.network.of(vertex as usize) {
                let (reduced, has_room) = match FORWARD {
                    true => (price - self.offer(edge), edge.room > T::ZERO),
                    false => (self.offer(edge) - price, edge.opposite_has_room()),
                };
                let length = ((reduced >> self.bits) + W::ONE).max(W::ZERO);
                let through = (W::from(distance) + length).min(farthest).cast();
                hits[count] = (through, edge.head);
                count += usize::from(has_room & (through < self.distances[edge.head as usize]));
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
