//! A matrix's costs, rounded to 32 bits and laid out for vector code.
//!
//! The table has the matrix's shorter side as rows. A cell holds how far its cost is above the
//! least of its row, in steps of a power of two, and doubled to leave the lowest bit free.

use super::matrix::CostMatrix;
use crate::base::control::{Control, Halt};
use crate::base::integer::round_to_i32;
use crate::base::memory::{self, OutOfMemory};
use crate::base::plan::Method as _;
use crate::solvers::assignment::costs::{bits_of, power_of_two};
use crate::solvers::assignment::plan::{CELLS_PER_ALLOWED_PAIR, Method};
use crate::solvers::assignment::problem::Cover;
use fearless_simd::{Level, dispatch};
use std::ops::{Deref, DerefMut, Range};

/// A row's length is a multiple of this.
pub(super) const LANES: usize = 16;
/// A cost takes up to 2 to this many steps. That makes `FORBIDDEN` 2^28, and 32 bits just hold the
/// sums of up to 8 times `FORBIDDEN` that the searches form.
pub(super) const BITS: i32 = 26;
/// The cell of a cost that takes more. It understates the cost, so an optimum that uses no such
/// cell is an optimum for the uncut costs too.
pub(super) const CUT_OFF: i32 = 2 << BITS;
/// The cell of a forbidden pair.
pub(super) const FORBIDDEN: i32 = 2 * CUT_OFF;
/// Rows read at once if they are the matrix's columns.
const STRIP: usize = 32;
/// The doubles in a cache line.
const LINE: usize = 8;

/// Integers that start on a cache line, so that no vector straddles two.
pub(super) struct Aligned {
    items: Vec<i32>,
    skipped: usize,
}

impl Aligned {
    fn with_capacity(capacity: usize) -> Result<Self, OutOfMemory> {
        let mut items: Vec<i32> = memory::with_capacity(capacity.saturating_add(LANES))?;
        let skipped = items.as_ptr().align_offset(size_of::<[i32; LANES]>()) % LANES;
        items.resize(skipped, 0);
        Ok(Aligned { items, skipped })
    }

    pub fn filled(len: usize, value: i32) -> Result<Self, OutOfMemory> {
        let mut aligned = Aligned::with_capacity(len)?;
        aligned.items.resize(aligned.skipped + len, value);
        Ok(aligned)
    }

    /// Appends `count` zeros, for which there is room, and returns them.
    fn grow(&mut self, count: usize) -> &mut [i32] {
        let start = self.items.len();
        self.items.resize(start + count, 0);
        &mut self.items[start..]
    }
}

impl Deref for Aligned {
    type Target = [i32];

    #[inline(always)]
    fn deref(&self) -> &[i32] {
        &self.items[self.skipped..]
    }
}

impl DerefMut for Aligned {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [i32] {
        &mut self.items[self.skipped..]
    }
}

/// One more row, of zeros, follows the others. It is the dummy row, which takes the columns that
/// are left over.
pub(super) struct Table {
    pub rows: usize,
    pub columns: usize,
    /// The length of a row with its padding.
    pub stride: usize,
    cells: Aligned,
}

impl Table {
    /// The table in steps of 2 to `exponent`, unless a row is all forbidden.
    pub fn new(
        matrix: &CostMatrix,
        exponent: i32,
        level: Level,
        control: &mut Control,
    ) -> Result<Option<Self>, Halt> {
        let (rows, columns) = matrix.table_size();
        let stride = columns.next_multiple_of(LANES);
        let mut cells = Aligned::with_capacity((rows + 1).saturating_mul(stride))?;
        let strip = if matrix.is_transposed() { STRIP.min(rows) } else { 1 };
        let mut rough = memory::filled(strip * stride, f64::INFINITY)?;
        for first in (0..rows).step_by(strip) {
            let count = strip.min(rows - first);
            read_rows(matrix, first..first + count, &mut rough, level, control)?;
            for costs in rough.chunks(stride).take(count) {
                let row = cells.grow(stride);
                if !dispatch!(level, _ => round_row(costs, power_of_two(-exponent), row)) {
                    return Ok(None);
                }
            }
        }
        cells.grow(stride);
        Ok(Some(Table { rows, columns, stride, cells }))
    }

    #[inline(always)]
    pub fn row(&self, row: u32) -> &[i32] {
        &self.cells[row as usize * self.stride..][..self.stride]
    }
}

/// The exponents of two steps to try in turn, unless nearly all pairs are forbidden.
///
/// The first cuts off costs far above those that rows choose between, such as a stand-in for
/// "avoid this pair", which would leave the others no digits. The second cuts off none.
pub(super) fn exponents(
    matrix: &CostMatrix,
    level: Level,
    control: &mut Control,
) -> Result<Option<[i32; 2]>, Halt> {
    const SAMPLES: usize = 7;
    /// Costs count as far above the others if this many powers of two between them have no cost.
    const GAP: u32 = 8;
    /// The fewest bits that the difference between a row's two best costs should get.
    const DETAIL: i32 = 4;
    let (rows, columns) = matrix.table_size();
    let mut rough = memory::filled(columns.next_multiple_of(LANES), f64::INFINITY)?;
    // Bit `b` of `sizes` is set if some cost exceeds the least of its row by a number of `b` bits.
    // A row's margin is its lowest such bit, which is the size of the gap between its two best
    // costs.
    let (mut sizes, mut margins, mut allowed) = (0u128, [0; SAMPLES], 0);
    let samples = SAMPLES.min(rows.div_ceil(16));
    for (sample, margin) in margins[..samples].iter_mut().enumerate() {
        let row = (2 * sample + 1) * rows / (2 * samples);
        read_rows(matrix, row..row + 1, &mut rough, level, control)?;
        let least = least(&rough);
        let mut own_sizes = 0u128;
        for &cost in rough.iter().filter(|cost| cost.is_finite()) {
            own_sizes |= u128::from(cost - least >= 0.5) << bits_of(cost - least).max(0);
            allowed += 1;
        }
        (*margin, sizes) = (own_sizes.trailing_zeros(), sizes | own_sizes);
    }
    if allowed * CELLS_PER_ALLOWED_PAIR < samples * columns
        && !Method::DensePaths.is_forced(control)
    {
        return Ok(None);
    }
    margins[..samples].sort_unstable();
    let margin = margins[samples / 2];
    let top = (margin..).find(|&bits| sizes.unbounded_shr(bits + 1) % (1 << GAP) == 0);
    let fine = (top.unwrap_or(margin) as i32 + 2 - BITS).min(margin as i32 - DETAIL);
    let coarse = bits_of(matrix.cost.largest.max(1) as f64) + 1 - BITS;
    // A few more bits are not worth the risk of solving twice.
    Ok(Some([if fine + 3 < coarse { fine } else { coarse }, coarse]))
}

/// Reads the table's `rows` roughly, each to the start of a padded row of `rough`.
fn read_rows(
    matrix: &CostMatrix,
    rows: Range<usize>,
    rough: &mut [f64],
    level: Level,
    control: &mut Control,
) -> Result<(), Halt> {
    let columns = matrix.table_size().1;
    let stride = columns.next_multiple_of(LANES);
    if matrix.is_transposed() {
        // Whole cache lines are read, and whole ones written.
        let mut tile = [[0.0; STRIP]; LINE];
        for first in (0..columns).step_by(LINE) {
            control.go_on(LINE * rows.len())?;
            for (across, column) in tile.iter_mut().zip(first..first + LINE) {
                match &mut across[..rows.len()] {
                    across if column < columns => {
                        matrix.cost.read_many(level, column * matrix.columns + rows.start, across)
                    }
                    padding => padding.fill(f64::INFINITY),
                }
            }
            for (row, costs) in rough.chunks_mut(stride).take(rows.len()).enumerate() {
                costs[first..][..LINE].copy_from_slice(&tile.each_ref().map(|across| across[row]));
            }
        }
    } else {
        control.go_on(columns)?;
        matrix.cost.read_many(level, rows.start * columns, &mut rough[..columns]);
    }
    if matrix.cover == Cover::Neither {
        // A pair whose cost is not negative stands for leaving both its ends unmatched, at cost 0.
        for row in rough.chunks_mut(stride) {
            row[..columns].iter_mut().for_each(|cost| *cost = lesser(*cost, 0.0));
        }
    }
    Ok(())
}

/// Unlike `f64::min`, this is one vector instruction.
#[inline(always)]
fn lesser(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}

#[inline(always)]
fn least(costs: &[f64]) -> f64 {
    let mut lanes = [f64::INFINITY; LANES];
    for block in costs.as_chunks::<LANES>().0 {
        for (lane, &cost) in lanes.iter_mut().zip(block) {
            *lane = lesser(*lane, cost);
        }
    }
    lanes.into_iter().fold(f64::INFINITY, lesser)
}

/// Returns whether any pair is allowed.
#[inline(always)]
fn round_row(costs: &[f64], steps_per_unit: f64, cells: &mut [i32]) -> bool {
    let least = least(costs);
    for (cell, &cost) in cells.iter_mut().zip(costs) {
        let steps = lesser((cost - least) * steps_per_unit, f64::from(CUT_OFF / 2));
        *cell = if cost < f64::INFINITY { 2 * round_to_i32(steps) } else { FORBIDDEN };
    }
    least < f64::INFINITY
}
