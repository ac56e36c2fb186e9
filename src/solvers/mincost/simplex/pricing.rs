//! The arcs outside the tree, and the choice of the one to enter it.
//!
//! This is block search (Grigoriadis, "An efficient implementation of the network simplex
//! method", 1986) in sixteen vector lanes. Each lane remembers its best arc, and those sixteen
//! compete again at the next pivot: a candidate list that costs no branches. The lanes are the
//! same on every CPU, so the choice is too.

use super::tree::{NonTreeArc, ROOT};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::standard_form::ResidualArc;
use fearless_simd::{Level, dispatch};
use std::num::NonZero;
use std::ops::Range;

pub(super) const LANES: usize = 16;
/// After this many blocks cut short, one is priced in full.
const MOST_GLANCES: usize = 32;

/// `extend` reads the list at this many places in turn, whose cache lines all stay loaded.
const STREAMS: usize = 1000;

/// What pricing reads of one arc in each lane. A vacant slot is a free loop at the root.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Chunk<C> {
    from: [u32; LANES],
    to: [u32; LANES],
    cost: [C; LANES],
}

pub(crate) struct Pricing<F, C> {
    chunks: Vec<Chunk<C>>,
    /// The capacity and residual arc of the arc in each slot.
    details: Vec<(F, ResidualArc)>,
    /// The chunk with which the next block begins.
    cursor: usize,
    /// The chunk that holds each lane's best arc.
    leaders: [u32; LANES],
    /// The reduced cost of each leader when it was last priced, or 0 if that is less.
    reduced: [C; LANES],
    /// The best reduced cost of the last whole block, and the blocks cut short since.
    standard: C,
    pub(super) glances: usize,
    level: Level,
    /// The steps that pricing has taken.
    pub work: usize,
}

impl<F: Int, C: Int> Pricing<F, C> {
    pub fn new(level: Level) -> Self {
        let (chunks, details) = (Vec::new(), Vec::new());
        Pricing {
            chunks,
            details,
            cursor: 0,
            leaders: [0; LANES],
            reduced: [C::ZERO; LANES],
            standard: C::ZERO,
            glances: 0,
            level,
            work: 0,
        }
    }

    /// The number of slots, vacant ones included.
    pub fn len(&self) -> usize {
        self.details.len()
    }

    pub fn arcs(&self) -> impl Iterator<Item = NonTreeArc<F, C>> {
        (0..self.len()).map(|slot| self.get(slot)).filter(|arc| arc.from != ROOT)
    }

    pub fn reserve(&mut self, count: usize) -> Result<(), OutOfMemory> {
        self.chunks.try_reserve_exact((self.len() + count).div_ceil(LANES) - self.chunks.len())?;
        Ok(self.details.try_reserve_exact(count)?)
    }

    /// Adds an arc at a scattered place: blocks then sample the whole network, which gives
    /// better pivots than arcs that share their ends.
    pub fn insert(&mut self, arc: NonTreeArc<F, C>) -> Result<(), OutOfMemory> {
        let last = self.len();
        if last == self.details.capacity() {
            self.reserve(last / 4 + 4 * LANES)?;
        }
        if last.is_multiple_of(LANES) {
            memory::push(&mut self.chunks, Chunk::default())?;
        }
        self.details.push((F::ZERO, 0));
        let hash = (last as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let fraction = (hash ^ (hash >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32;
        let slot = ((fraction * (last as u64 + 1)) >> 32) as usize;
        self.set(last, Some(self.get(slot)));
        self.set(slot, Some(arc));
        Ok(())
    }

    /// Adds `count` arcs at once. Neighbouring slots get arcs from far apart in the list, which
    /// scatters them nearly as well as `insert` does, without its cache misses.
    pub fn extend(
        &mut self,
        count: usize,
        arc: impl Fn(usize) -> NonTreeArc<F, C>,
    ) -> Result<(), OutOfMemory> {
        self.reserve(count)?;
        let stride = (count / STREAMS).max(count.isqrt()) | 1;
        for first in 0..stride {
            for index in (first..count).step_by(stride) {
                let slot = self.len();
                if slot.is_multiple_of(LANES) {
                    self.chunks.push(Chunk::default());
                }
                self.details.push((F::ZERO, 0));
                self.set(slot, Some(arc(index)));
            }
        }
        Ok(())
    }

    /// The capacity and residual arc in each slot; both are 0 in a vacant one.
    pub fn details(&self) -> &[(F, ResidualArc)] {
        &self.details
    }

    #[inline]
    pub fn get(&self, slot: usize) -> NonTreeArc<F, C> {
        let (Chunk { from, to, cost }, lane) = (&self.chunks[slot / LANES], slot % LANES);
        let (capacity, residual_arc) = self.details[slot];
        NonTreeArc { from: from[lane], to: to[lane], cost: cost[lane], capacity, residual_arc }
    }

    #[inline]
    pub fn set(&mut self, slot: usize, arc: Option<NonTreeArc<F, C>>) {
        let NonTreeArc { from, to, cost, capacity, residual_arc } = arc.unwrap_or_default();
        let (chunk, lane) = (&mut self.chunks[slot / LANES], slot % LANES);
        (chunk.from[lane], chunk.to[lane], chunk.cost[lane]) = (from, to, cost);
        self.details[slot] = (capacity, residual_arc);
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&NonTreeArc<F, C>) -> bool) {
        let mut kept = 0;
        for slot in 0..self.len() {
            let arc = self.get(slot);
            self.set(slot, None);
            if arc.from != ROOT && keep(&arc) {
                self.set(kept, Some(arc));
                kept += 1;
            }
        }
        self.chunks.truncate(kept.div_ceil(LANES));
        self.details.truncate(kept);
        (self.cursor, self.leaders) = (0, [0; LANES]);
    }

    /// Follows a renumbering of the nodes.
    pub fn renumber(&mut self, numbers: &[u32]) {
        for Chunk { from, to, .. } in &mut self.chunks {
            from.iter_mut().for_each(|node| *node = numbers[*node as usize]);
            to.iter_mut().for_each(|node| *node = numbers[*node as usize]);
        }
    }

    /// The slots of the leaders that had a reduced cost of at most `limit`, which is negative.
    #[inline]
    pub fn leaders_within(&self, limit: C) -> impl Iterator<Item = usize> + Clone + use<F, C> {
        let is_within = |lane: usize| u32::from(self.reduced[lane] <= limit);
        let mut lanes = (0..LANES).fold(0, |lanes, lane| lanes | is_within(lane) << lane);
        let leaders = self.leaders;
        std::iter::from_fn(move || {
            let lane = NonZero::new(lanes)?.trailing_zeros() as usize % LANES;
            lanes &= lanes - 1;
            Some(leaders[lane] as usize * LANES + lane)
        })
    }

    /// Starts to fetch what pricing has not read of an arc, and returns its ends.
    #[inline]
    pub fn prefetch(&self, slot: usize) -> [u32; 2] {
        memory::prefetch(&self.details, slot);
        let chunk = &self.chunks[slot / LANES];
        [chunk.from[slot % LANES], chunk.to[slot % LANES]]
    }

    /// The reduced cost of a leader when it was last priced.
    #[inline]
    pub fn reduced_cost(&self, slot: usize) -> C {
        self.reduced[slot % LANES]
    }

    /// Prices blocks of `block` chunks until it knows an arc of negative reduced cost, and
    /// returns the slot of the best. Where many arcs tie, a block is cut short at one that is
    /// as good as the last whole block's best.
    #[inline]
    pub fn find_entering(&mut self, potentials: &[C], block: usize) -> Option<usize> {
        let glance = if self.glances < MOST_GLANCES { (block / 8).max(2) } else { block };
        let (count, mut seen) = (self.chunks.len(), 0);
        while seen < count {
            let length = if seen == 0 {
                glance
            } else if seen < block {
                block - seen
            } else {
                block
            };
            let (start, end) = (self.cursor, (self.cursor + length).min(count));
            self.cursor = if end == count { 0 } else { end };
            self.work += (end - start + 2) * LANES;
            seen += end - start;
            let (chunks, leaders) = (&self.chunks[..], (&mut self.leaders, &mut self.reduced));
            let best =
                dispatch!(self.level, _ => best_lane(chunks, start..end, potentials, leaders));
            let Some((lane, reduced)) = best else { continue };
            if seen >= block.min(count) {
                (self.standard, self.glances) = (reduced, 0);
            } else if glance < block && reduced <= self.standard {
                self.glances += 1;
            } else {
                continue;
            }
            return Some(self.leaders[lane] as usize * LANES + lane);
        }
        None
    }
}

/// Lets the arcs of `block` challenge the leaders, and returns the first lane whose leader has
/// the least reduced cost, if that is negative.
#[inline(always)]
fn best_lane<C: Int>(
    chunks: &[Chunk<C>],
    block: Range<usize>,
    potentials: &[C],
    (leaders, reduced_costs): (&mut [u32; LANES], &mut [C; LANES]),
) -> Option<(usize, C)> {
    const BATCH: usize = 8;
    const AHEAD: usize = 24;
    let rise = |chunk: &Chunk<C>, lane: usize| {
        potentials[chunk.to[lane] as usize] - potentials[chunk.from[lane] as usize]
    };
    let mut places = *leaders;
    let mut best = [C::ZERO; LANES];
    for lane in 0..LANES {
        let chunk = &chunks[places[lane] as usize];
        best[lane] = (chunk.cost[lane] + rise(chunk, lane)).min(C::ZERO);
    }
    // Scalar loads fetch potentials as fast as a gather does. Fetching for several chunks first
    // lets the stores land before the vector loads want them.
    let mut rises = [[C::ZERO; LANES]; BATCH];
    let mut place = block.start as u32;
    for batch in chunks[block].chunks(BATCH) {
        for (ahead, (chunk, rises)) in (place as usize + AHEAD..).zip(batch.iter().zip(&mut rises))
        {
            memory::prefetch(chunks, ahead);
            for (lane, slot) in rises.iter_mut().enumerate() {
                *slot = rise(chunk, lane);
            }
        }
        for (chunk, rises) in batch.iter().zip(&rises) {
            for lane in 0..LANES {
                let reduced = chunk.cost[lane] + rises[lane];
                places[lane] = if reduced < best[lane] { place } else { places[lane] };
                best[lane] = best[lane].min(reduced);
            }
            place += 1;
        }
    }
    (*leaders, *reduced_costs) = (places, best);
    let least = best.iter().fold(C::ZERO, |least, &reduced| least.min(reduced));
    let ties = (0..LANES).fold(0, |ties, lane| ties | u32::from(best[lane] == least) << lane);
    (least < C::ZERO).then_some((ties.trailing_zeros() as usize, least))
}
