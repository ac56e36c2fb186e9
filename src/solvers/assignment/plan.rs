//! Which methods an assignment problem gets, and every threshold of that choice.

use crate::base::integer::Int;
use crate::base::plan::{self, Plan, UNLIMITED};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Auction,
    RoundedAuction,
    DensePaths,
    DropWorst,
    DropForbidden,
    Insertion,
}

impl plan::Method for Method {
    const PROBLEM: &'static str = "asn";
    const CLASSIC: &'static str = "out-of-kilter";
    const ALL: &'static [(Self, &'static str, &'static str)] = &[
        (
            Method::Auction,
            "auction",
            "auction with epsilon-scaling; for sparse graphs, and dense ones with easy costs",
        ),
        (
            Method::RoundedAuction,
            "rounded-auction",
            "auction on costs rounded to 32 bits, then made exact; for sparse graphs of wide costs",
        ),
        (
            Method::DensePaths,
            "dense-paths",
            "shortest augmenting paths in vector code; for matrices and hard dense graphs",
        ),
        (
            Method::DropWorst,
            "drop-worst",
            "solves a matrix without the pairs of its worst cost; for those in which most have it",
        ),
        (
            Method::DropForbidden,
            "drop-forbidden",
            "plans again for the allowed pairs of a matrix; for those in which most are forbidden",
        ),
        (
            Method::Insertion,
            "insertion",
            "adds pair after pair by bidirectional shortest paths; for long, thin graphs",
        ),
    ];
    // The auction is not general: it gives up if its prices outgrow 128 bits.
    const GENERAL: &'static [Self] = &[Method::Insertion];
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Features {
    pub left: usize,
    pub right: usize,
    /// The arcs, or all cells of a matrix.
    pub pairs: usize,
    pub is_matrix: bool,
    /// The greatest magnitude of a cost.
    pub largest_cost: i128,
    /// Whether nearly all of a sample of the costs are equal. Measured only if `is_full`.
    pub has_usual_cost: Option<bool>,
}

/// A graph is dense if it has arcs for this many quarters of its pairs. Its matrix then takes
/// little more memory than its arcs.
const DENSE_QUARTERS: usize = 3;
/// The steps for each arc in which the auction solves a dense graph of unrelated or geometric
/// costs. It needs no table, so only harder graphs are worth turning into a matrix.
const EASY_STEPS_PER_ARC: u64 = 40;
/// The auction multiplies costs by about the number of vertices, and keeps prices below a
/// sixteenth of their type's range. This factor leaves prices another 16 times the largest cost.
const PRICE_HEADROOM: i128 = 256;

/// `drop-worst` is for matrices in which at most one pair in so many is better than the worst.
/// With more, listing them costs more than the ties cost `dense-paths`.
pub(super) const PAIRS_PER_BETTER_PAIR: usize = 6;
/// The costs that are sampled to tell that.
pub(super) const COST_SAMPLES: usize = 31;
/// `dense-paths` declines if less than one cell in so many is allowed, in a sample of rows.
pub(super) const CELLS_PER_ALLOWED_PAIR: usize = 8;
/// The auction hands a hard graph to `insertion` if it is thin: its breadth-first search has at
/// least this many levels, and they are on average narrower than those of a square grid.
pub(super) const THIN_LEVELS: usize = 32;

pub(super) fn plan(features: &Features) -> Plan<Method> {
    let Features { pairs, is_matrix, largest_cost, has_usual_cost, .. } = *features;
    let is_dense = is_matrix || features.cells() / 4 * DENSE_QUARTERS <= pairs;
    let may_be_easy = is_dense && !is_matrix && i32::holds(largest_cost);
    let is_wide = !fits_64_bit_auction(largest_cost, features.left + features.right);
    Plan::new()
        .then_if(may_be_easy, Method::Auction, EASY_STEPS_PER_ARC * pairs as u64)
        .then_if(has_usual_cost == Some(true), Method::DropWorst, UNLIMITED)
        .then_if(is_dense, Method::DensePaths, UNLIMITED)
        .then_if(is_matrix, Method::DropForbidden, UNLIMITED)
        .then_if(is_wide, Method::RoundedAuction, UNLIMITED)
        .then(Method::Auction, UNLIMITED)
        .then(Method::Insertion, UNLIMITED)
}

impl Features {
    fn cells(&self) -> usize {
        self.left.saturating_mul(self.right)
    }

    /// Whether there are just as many pairs as a matrix has, which `drop-worst` needs.
    pub fn is_full(&self) -> bool {
        self.cells() == self.pairs
    }

    /// Whether even a forced `dense-paths` may build the matrix. That of a large sparse graph
    /// would exhaust the memory, so it may have 16 cells for each pair, or else take 200 MB.
    pub fn matrix_fits_memory(&self) -> bool {
        self.cells() <= self.pairs.saturating_mul(16).max(1 << 24)
    }
}

/// Whether 64 bits are likely to hold the auction's prices. If they turn out not to, it notices
/// and starts again on 128 bits.
pub(super) fn fits_64_bit_auction(largest_cost: i128, vertices: usize) -> bool {
    i32::holds(largest_cost)
        || i64::holds(largest_cost.saturating_mul(PRICE_HEADROOM * vertices as i128))
}

/// The steps that `rounded-auction` may spend on making its answer exact. In as many, an auction
/// on 128 bits would be half done.
pub(super) fn reoptimizing_budget(vertices: usize, arcs: usize) -> u64 {
    40 * (arcs as u64 + 8 * vertices as u64)
}
