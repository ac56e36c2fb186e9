//! A matrix of costs in whole units, converted a row at a time.

use crate::base::memory::{self, OutOfMemory};

/// Rows are padded to a multiple of this, and read in so many lanes on every CPU.
pub(super) const LANES: usize = 16;

pub(super) const FORBIDDEN: i32 = i32::MIN;

/// The stored costs, row after row.
#[derive(Clone, Copy)]
pub(crate) enum Entries<'a> {
    Reals(&'a [f64], Conversion),
    /// `FORBIDDEN` forbids its pair.
    Integers(&'a [i32]),
}

/// How real values become costs.
#[derive(Clone, Copy)]
pub(crate) struct Conversion {
    /// Times both and rounded, a value is in units. Their product need not be a double.
    pub factors: [f64; 2],
    /// A value of this magnitude or more forbids its pair.
    pub forbidden_from: f64,
}

impl Conversion {
    pub const NONE: Self = Conversion { factors: [1.0; 2], forbidden_from: f64::INFINITY };

    #[inline(always)]
    pub fn apply(self, value: f64) -> f64 {
        let cost = (value * self.factors[0] * self.factors[1]).round_ties_even();
        if value.abs() < self.forbidden_from { cost } else { f64::INFINITY }
    }
}

/// After the stored rows comes a spare row, which covers unmet demand at no cost, and after the
/// stored columns a spare column, which takes unshipped supply. The two cannot be paired.
#[derive(Clone, Copy)]
pub(crate) struct Costs<'a> {
    pub rows: usize,
    pub columns: usize,
    pub entries: Entries<'a>,
    /// No cost is greater in magnitude.
    pub largest: i128,
    /// Whether the true costs may be up to half a unit away.
    pub are_rounded: bool,
}

impl Costs<'_> {
    /// One cost; infinite if the pair is forbidden.
    #[inline]
    pub(super) fn get(&self, row: usize, column: usize) -> f64 {
        match (row == self.rows, column == self.columns, self.entries) {
            (true, true, _) => f64::INFINITY,
            (true, ..) | (_, true, _) => 0.0,
            (.., Entries::Integers(values)) => widen(values[row * self.columns + column]),
            (.., Entries::Reals(values, conversion)) => {
                conversion.apply(values[row * self.columns + column])
            }
        }
    }

    /// A `value` for each column, the spare one and the padding.
    pub(super) fn line(&self, value: f64) -> Result<Vec<f64>, OutOfMemory> {
        memory::filled((self.columns + 1).next_multiple_of(LANES), value)
    }

    /// Copies a row into a `line`, leaving its padding alone.
    #[inline(always)]
    pub(super) fn read(&self, row: usize, line: &mut [f64]) {
        line[self.columns] = self.get(row, self.columns);
        let (line, start) = (&mut line[..self.columns], row * self.columns);
        match self.entries {
            _ if row == self.rows => line.fill(0.0),
            Entries::Reals(values, conversion) => {
                for (cost, &value) in line.iter_mut().zip(&values[start..]) {
                    *cost = conversion.apply(value);
                }
            }
            Entries::Integers(values) => {
                for (cost, &value) in line.iter_mut().zip(&values[start..]) {
                    *cost = widen(value);
                }
            }
        }
    }
}

#[inline(always)]
fn widen(value: i32) -> f64 {
    if value == FORBIDDEN { f64::INFINITY } else { value.into() }
}

/// An integer below 2^101 as two doubles, in which differences of such integers are exact.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub high: f64,
    pub low: f64,
}

const LOW_BITS: u32 = 49;
const HIGH_UNIT: f64 = (1u64 << LOW_BITS) as f64;

impl Split {
    #[inline]
    pub fn new(value: i128) -> Self {
        let high = value >> LOW_BITS;
        let low = value - (high << LOW_BITS);
        Split { high: high as i64 as f64 * HIGH_UNIT, low: low as i64 as f64 }
    }
}

/// `value as i128` for a value below 2^101, without the library call.
#[inline]
pub(super) fn whole(value: f64) -> i128 {
    let high = (value / HIGH_UNIT) as i64;
    (i128::from(high) << LOW_BITS) + i128::from((value - high as f64 * HIGH_UNIT) as i64)
}
