//! How much to price for each pivot, from what the recent pivots were like.
//!
//! A larger block finds better entering arcs, and so saves pivots. That is worth more where pivots
//! are dear, and where few are degenerate, as flow sent wrongly has to come back.

use super::pricing::LANES;

const PIVOTS_PER_REVIEW: usize = 64;
/// Pivots of fewer steps than this move small subtrees, so one seldom spoils the next.
const CHEAP_PIVOT: usize = 400;
/// A block has at most this many arcs for each step of a pivot beyond `LEAST_PIVOT`.
const ARCS_PER_STEP: usize = 8;
const LEAST_PIVOT: usize = 48;

pub(super) struct Pace {
    /// The chunks to price at a time.
    pub block: usize,
    /// Whether to pivot on several arcs of a block.
    pub takes_batches: bool,
    arc_count: usize,
    recent: Tally,
}

#[derive(Default)]
struct Tally {
    blocks: usize,
    pivots: usize,
    nondegenerate: usize,
    steps: usize,
}

impl Pace {
    pub fn new(arc_count: usize) -> Self {
        let block = chunks(arc_count.isqrt(), arc_count);
        Pace { block, takes_batches: false, arc_count, recent: Tally::default() }
    }

    /// Takes note of the pivots that one block led to.
    #[inline]
    pub fn note(&mut self, pivots: usize, nondegenerate: usize, steps: usize) {
        self.recent.blocks += 1;
        self.recent.pivots += pivots;
        self.recent.nondegenerate += nondegenerate;
        self.recent.steps += steps;
        if self.recent.pivots >= PIVOTS_PER_REVIEW {
            self.review();
        }
    }

    fn review(&mut self) {
        let Tally { blocks, pivots, nondegenerate, steps } = std::mem::take(&mut self.recent);
        let (root, steps) = (self.arc_count.isqrt(), steps / pivots);
        let worth = root / 4 + 3 * root * nondegenerate / (4 * pivots) + steps / 2;
        let per_pivot = worth.min(ARCS_PER_STEP * steps.saturating_sub(LEAST_PIVOT));
        self.takes_batches = steps < CHEAP_PIVOT;
        let batch = if self.takes_batches { pivots / blocks } else { 1 };
        self.block = chunks(per_pivot * batch, self.arc_count);
    }
}

fn chunks(arcs: usize, arc_count: usize) -> usize {
    (arcs.min(arc_count / 8) / LANES).max(2)
}
