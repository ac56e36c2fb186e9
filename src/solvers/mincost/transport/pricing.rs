//! Pricing the whole matrix: the best few pairs of each row and each column.
//!
//! Potentials of up to 101 bits are split into two doubles, so vector code gets the sign of every
//! reduced cost exactly. The low bits of a reduced cost are then replaced by its row and column,
//! combined by exclusive or. One minimum thus finds both the value and its place, and where costs
//! tie, each row prefers other columns: if all chose the first, a round would gain a pivot or two.

use super::costs::{LANES, Split};
use super::problem::Problem;
use crate::base::control::{Control, Halt};
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::{Level, dispatch, f64x8, prelude::*, u64x8};
use std::cmp::Ordering;

/// The bits of a key that hold its place.
const PLACE: u64 = (1 << 28) - 1;
/// A bit above any row or column. It turns an infinite key into a NaN, which is never less.
const MARK: u64 = 1 << 27;
/// Added to reduced costs, so that no key is 0 but for its place.
const NUDGE: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub row: u32,
    pub column: u32,
    pub cost: f64,
    /// About the reduced cost, and negative exactly if that is.
    pub key: f64,
}

impl Pair {
    pub fn compare(&self, other: &Pair) -> Ordering {
        self.key.total_cmp(&other.key)
    }

    /// Keeps the `count` pairs with the least keys.
    pub fn keep_best(pairs: &mut Vec<Pair>, count: usize) {
        if pairs.len() > count {
            pairs.select_nth_unstable_by(count, Pair::compare);
            pairs.truncate(count);
        }
    }
}

pub(super) struct Pricing<'a> {
    problem: &'a Problem<'a>,
    /// The parts of the columns' dual values, as lines.
    high: Vec<f64>,
    low: Vec<f64>,
    line: Vec<f64>,
    /// The rows fall into classes, each with a line for its least key in every column.
    leaders: Vec<Vec<f64>>,
    per_row: usize,
}

impl<'a> Pricing<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Result<Self, OutOfMemory> {
        let costs = &problem.costs;
        // The members of a much longer side mostly have a single partner.
        let quota = |count: usize, others: usize| if count > 4 * others { 3 } else { 8 };
        let classes = 0..quota(costs.columns, costs.rows);
        Ok(Pricing {
            problem,
            high: costs.line(f64::NEG_INFINITY)?,
            low: costs.line(0.0)?,
            line: costs.line(f64::INFINITY)?,
            leaders: classes.map(|_| costs.line(0.0)).collect::<Result<_, _>>()?,
            per_row: quota(costs.rows, costs.columns),
        })
    }

    /// Adds the best pairs with keys below `cutoff` to `found`: none only if there is none.
    /// `potentials` has those of the rows, then those of the columns.
    pub fn scan(
        &mut self,
        potentials: &[i128],
        cutoff: f64,
        found: &mut Vec<Pair>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let Problem { costs, supply, demand } = self.problem;
        for column in (0..demand.len()).filter(|&column| demand[column] > 0) {
            let Split { high, low } = Split::new(-potentials[supply.len() + column]);
            (self.high[column], self.low[column]) = (high, low - NUDGE);
        }
        self.leaders.iter_mut().for_each(|leaders| leaders.fill(cutoff));
        let mut starts = memory::with_capacity(supply.len() + 1)?;
        let level = Level::new();
        for (row, &supply) in supply.iter().enumerate() {
            starts.push(found.len());
            if supply > 0 {
                control.go_on(self.line.len())?;
                found.try_reserve(LANES).map_err(OutOfMemory::from)?;
                let dual = Split::new(potentials[row]);
                dispatch!(level, simd => self.scan_row(simd, row, dual, cutoff, found));
            }
        }
        starts.push(found.len());
        for leaders in &self.leaders {
            control.go_on(8 * leaders.len())?;
            for (&key, column) in leaders.iter().zip(0..).filter(|&(&key, _)| key < cutoff) {
                let row = partner(key, column);
                let of_row = &found[starts[row as usize]..starts[row as usize + 1]];
                if of_row.iter().all(|pair| pair.column != column) {
                    let cost = costs.get(row as usize, column as usize);
                    memory::push(found, Pair { row, column, cost, key })?;
                }
            }
        }
        Ok(())
    }

    /// Lets a row challenge the columns' leaders, and adds the best of its lanes' least keys.
    #[inline(always)]
    fn scan_row<S: Simd>(
        &mut self,
        simd: S,
        row: usize,
        dual: Split,
        cutoff: f64,
        found: &mut Vec<Pair>,
    ) {
        self.problem.costs.read(row, &mut self.line);
        let row = row as u32;
        let class = (u64::from(row.wrapping_mul(0x9e37_79b9)) * self.leaders.len() as u64) >> 32;
        let leaders = self.leaders[class as usize].as_chunks_mut::<LANES>().0;
        let duals = self.high.as_chunks::<LANES>().0.iter().zip(self.low.as_chunks::<LANES>().0);
        let chunks = self.line.as_chunks::<LANES>().0.iter().zip(duals).zip(leaders);
        let mut best = [f64x8::splat(simd, cutoff); 2];
        let mut columns = u64x8::from_fn(simd, |lane| lane as u64 | MARK);
        for ((costs, (high, low)), leaders) in chunks {
            for (half, best) in best.iter_mut().enumerate() {
                let lanes = 8 * half..8 * half + 8;
                let costs = f64x8::from_slice(simd, &costs[lanes.clone()]);
                let high = f64x8::from_slice(simd, &high[lanes.clone()]) + dual.high;
                let low = f64x8::from_slice(simd, &low[lanes.clone()]) + dual.low;
                let value = ((costs - high) - low).to_bits() & !PLACE;
                let keys = f64x8::from_bits(value | (columns ^ u64::from(row)));
                *best = keys.simd_lt(*best).select(keys, *best);
                let old = f64x8::from_slice(simd, &leaders[lanes.clone()]);
                keys.simd_lt(old).select(keys, old).store_slice(&mut leaders[lanes]);
                columns += 8;
            }
        }

        let keys = [best[0].to_array(), best[1].to_array()];
        let keys = keys.as_flattened();
        let mut lanes =
            best[0].simd_lt(cutoff).to_bitmask() | best[1].simd_lt(cutoff).to_bitmask() << 8;
        if lanes.count_ones() as usize > self.per_row {
            let mut ranks = [u64x8::splat(simd, 0); 2];
            for &key in keys {
                for (rank, best) in ranks.iter_mut().zip(best) {
                    *rank = best.simd_gt(key).select(*rank + 1, *rank);
                }
            }
            let quota = self.per_row as u64;
            lanes &=
                ranks[0].simd_lt(quota).to_bitmask() | ranks[1].simd_lt(quota).to_bitmask() << 8;
        }
        while lanes != 0 {
            let key = keys[lanes.trailing_zeros() as usize];
            lanes &= lanes - 1;
            let column = partner(key, row);
            found.push(Pair { row, column, cost: self.line[column as usize], key });
        }
    }
}

/// The column of a key from this row, or the row of a key from this column.
#[inline(always)]
fn partner(key: f64, known: u32) -> u32 {
    (key.to_bits() & (MARK - 1)) as u32 ^ known
}
