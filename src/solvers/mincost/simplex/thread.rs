//! The nodes of a tree, threaded in preorder, so that a subtree is a stretch of the thread (Barr,
//! Glover and Klingman, "Enhancements of spanning tree labelling procedures for network
//! optimization", 1979).
//!
//! Nodes are numbered along the thread from time to time, and pivots break it in few places. So
//! a large subtree is a few runs of consecutive nodes, and vector code can change their potentials.

use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

const LANES: usize = 16;
/// Zeros, ones and zeros. Windows into this select the lanes from one on, or up to one.
static EDGES: [i32; 3 * LANES] = {
    let (mut edges, mut lane) = ([0; 3 * LANES], LANES);
    while lane < 2 * LANES {
        (edges[lane], lane) = (1, lane + 1);
    }
    edges
};

pub(super) struct Thread {
    /// The thread is a ring.
    next: Vec<u32>,
    previous: Vec<u32>,
    /// A bit for each node whose successor does not have the next number.
    breaks: Vec<u64>,
}

impl Thread {
    /// A lone node, with room for `capacity`.
    pub fn new(capacity: usize) -> Result<Self, OutOfMemory> {
        let mut thread = Thread {
            next: memory::with_capacity(capacity)?,
            previous: memory::with_capacity(capacity)?,
            breaks: memory::with_capacity(capacity.div_ceil(64))?,
        };
        thread.straighten(1);
        Ok(thread)
    }

    pub fn len(&self) -> usize {
        self.next.len()
    }

    #[inline]
    pub fn prefetch(&self, node: usize) {
        memory::prefetch(&self.next, node);
        memory::prefetch(&self.previous, node);
    }

    /// Threads `count` nodes in the order of their numbers.
    pub fn straighten(&mut self, count: u32) {
        self.next.clear();
        self.next.extend((1..count).chain([0]));
        self.previous.clear();
        self.previous.extend([count - 1].into_iter().chain(0..count - 1));
        self.breaks.clear();
        self.breaks.resize(self.len().div_ceil(64), 0);
        self.connect(count - 1, 0);
    }

    #[inline(always)]
    pub fn after(&self, node: u32) -> u32 {
        self.next[node as usize]
    }

    #[inline(always)]
    pub fn before(&self, node: u32) -> u32 {
        self.previous[node as usize]
    }

    #[inline(always)]
    pub fn connect(&mut self, first: u32, second: u32) {
        self.next[first as usize] = second;
        self.previous[second as usize] = first;
        let (word, bit) = (&mut self.breaks[first as usize / 64], first % 64);
        *word = *word & !(1 << bit) | u64::from(second != first + 1) << bit;
    }

    /// Raises the potentials from `first` to `last`, a node at a time. Returns the number of nodes.
    #[inline]
    pub fn shift_nodes<C: Int>(
        &self,
        mut first: u32,
        mut last: u32,
        potentials: &mut [C],
        shift: C,
    ) -> usize {
        let (next, previous) = (&self.next[..potentials.len()], &self.previous[..potentials.len()]);
        // Each step waits for a load, so walking in from both ends takes half the time.
        let mut nodes = 0;
        while first != last {
            potentials[first as usize] += shift;
            potentials[last as usize] += shift;
            (nodes, first) = (nodes + 2, next[first as usize]);
            if first == last {
                return nodes;
            }
            last = previous[last as usize];
        }
        potentials[first as usize] += shift;
        nodes + 1
    }

    /// Does the same a run at a time. Returns the number of nodes and of runs.
    #[inline(always)]
    pub fn shift_runs<C: Int>(
        &self,
        first: u32,
        last: u32,
        potentials: &mut [C],
        shift: C,
    ) -> (usize, usize) {
        let (chunks, rest) = potentials.as_chunks_mut::<LANES>();
        let (mut start, mut nodes, mut runs) = (first, 0, 0);
        loop {
            let mut word = start as usize / 64;
            let mut bits = self.breaks[word] & u64::MAX << (start % 64);
            while bits == 0 && word != last as usize / 64 {
                word += 1;
                bits = self.breaks[word];
            }
            let span =
                (64 * word as u32 + bits.trailing_zeros() - start).min(last.wrapping_sub(start));
            let end = start + span;
            let (mut index, mut first_lane) = (start as usize / LANES, start as usize % LANES);
            loop {
                let is_last = index == end as usize / LANES;
                let last_lane = if is_last { end as usize % LANES } else { LANES - 1 };
                let (from, to) = (
                    &EDGES[LANES - first_lane..][..LANES],
                    &EDGES[2 * LANES - 1 - last_lane..][..LANES],
                );
                let raise = |potentials: &mut [C]| {
                    for ((potential, from), to) in potentials.iter_mut().zip(from).zip(to) {
                        *potential += if from & to != 0 { shift } else { C::ZERO };
                    }
                };
                match chunks.get_mut(index) {
                    Some(chunk) => raise(chunk),
                    None => raise(rest),
                }
                if is_last {
                    break;
                }
                (index, first_lane) = (index + 1, 0);
            }
            (nodes, runs) = (nodes + span as usize + 1, runs + 1);
            if end == last {
                return (nodes, runs);
            }
            start = self.after(end);
        }
    }
}
