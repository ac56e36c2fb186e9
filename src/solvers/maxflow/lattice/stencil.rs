//! The directions of a lattice.

use super::{MARGIN, places};
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::maxflow::stream::{Outline, Stream};

/// Beyond either of these, the planes would cost more time or memory than lists.
const MOST_DIRECTIONS: usize = 100;
const MOST_ROOMS_PER_ARC: usize = 8;
/// So many arcs are looked at before the first pass. A direction they miss costs a second.
const SAMPLE: u64 = 1024;
const UNKNOWN: u8 = u8::MAX;

pub(super) struct Stencil {
    /// Opposite directions are numbered `2 * k` and `2 * k + 1`.
    pub offsets: Vec<isize>,
    /// By offset plus the number of vertices.
    direction_of: Vec<u8>,
    /// From one plane to the next.
    pub stride: usize,
    most: usize,
}

impl Stencil {
    /// The directions of some arcs. `None` if these show that the network is no lattice.
    pub fn sample<T>(stream: &impl Stream<T>) -> Result<Option<Self>, OutOfMemory> {
        /// Multiples of the golden ratio spread evenly, and keep step with no pattern.
        const GOLDEN: u64 = 0x9e37_79b9;
        let outline @ Outline { vertex_count, arc_count, .. } = stream.outline();
        // An odd number of cache lines spreads the planes over the cache's sets.
        let stride = places(vertex_count) + 16;
        let most = MOST_DIRECTIONS.min(arc_count.saturating_mul(MOST_ROOMS_PER_ARC) / stride);
        let direction_of = memory::filled(2 * vertex_count, UNKNOWN)?;
        let offsets = memory::with_capacity(most + 2)?;
        let mut stencil = Stencil { offsets, direction_of, stride, most };
        for index in 0..SAMPLE.min(arc_count as u64) {
            let place = (index * GOLDEN % (1 << 32) * arc_count as u64) >> 32;
            match stream.peek(place as usize) {
                Some([tail, head]) if outline.is_inner(tail, head) => stencil.learn(tail, head),
                _ => {}
            }
            if stencil.is_too_large() {
                return Ok(None);
            }
        }
        Ok(Some(stencil))
    }

    pub fn is_too_large(&self) -> bool {
        self.offsets.len() > self.most
    }

    #[cold]
    pub fn learn(&mut self, tail: usize, head: usize) {
        let middle = self.direction_of.len() / 2;
        if self.direction_of[middle + head - tail] == UNKNOWN && !self.is_too_large() {
            for (from, to) in [(tail, head), (head, tail)] {
                self.direction_of[middle + to - from] = self.offsets.len() as u8;
                self.offsets.push(to as isize - from as isize);
            }
        }
    }

    /// Where the room from one vertex to another lies: beyond the planes, for a new direction.
    #[inline(always)]
    pub fn slot(&self, tail: usize, head: usize) -> usize {
        let direction = self.direction_of[self.direction_of.len() / 2 + head - tail];
        usize::from(direction).saturating_mul(self.stride).saturating_add(MARGIN + tail)
    }
}
