//! The directions of a lattice.

use super::places::{MARGIN, places};
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::maxflow::stream::{Header, Stream};

/// This many arcs are sampled before the first pass. If they miss a direction, a second pass is
/// needed.
const SAMPLE: u64 = 1024;
const UNKNOWN: u8 = u8::MAX;

/// How large a lattice may be.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub directions: usize,
    /// The entries of all planes, for each arc of the network.
    pub slots_per_arc: usize,
}

pub(super) struct Stencil {
    /// Opposite directions are numbered `2 * k` and `2 * k + 1`.
    pub offsets: Vec<isize>,
    /// The direction of each offset, at the index of that offset plus the number of vertices.
    direction_of: Vec<u8>,
    /// The distance from the start of one plane to that of the next.
    pub stride: usize,
    most: usize,
}

impl Stencil {
    /// The directions of a sample of the arcs, or `None` if these already exceed the `limits`.
    pub fn sample<T>(stream: &impl Stream<T>, limits: Limits) -> Result<Option<Self>, OutOfMemory> {
        /// Multiples of the golden ratio spread evenly, and follow no period in the order of the
        /// arcs.
        const GOLDEN: u64 = 0x9e37_79b9;
        let header @ Header { vertex_count, arc_count, .. } = stream.header();
        // An odd number of cache lines spreads the planes over the cache's sets.
        let stride = places(vertex_count) + 16;
        // Directions are stored in a byte, and one pair beyond the limit may be learnt.
        debug_assert!(limits.directions + 2 < UNKNOWN.into());
        let most = limits.directions.min(arc_count.saturating_mul(limits.slots_per_arc) / stride);
        let direction_of = memory::filled(2 * vertex_count, UNKNOWN)?;
        let offsets = memory::with_capacity(most + 2)?;
        let mut stencil = Stencil { offsets, direction_of, stride, most };
        for index in 0..SAMPLE.min(arc_count as u64) {
            let place = (index * GOLDEN % (1 << 32) * arc_count as u64) >> 32;
            match stream.peek(place as usize) {
                Some([tail, head]) if header.is_inner(tail, head) => stencil.learn(tail, head),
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

    /// The index of the residual capacity from `tail` to `head`. For an unknown direction it is
    /// beyond the planes.
    #[inline(always)]
    pub fn slot(&self, tail: usize, head: usize) -> usize {
        let direction = self.direction_of[self.direction_of.len() / 2 + head - tail];
        usize::from(direction).saturating_mul(self.stride).saturating_add(MARGIN + tail)
    }
}
