//! Integer costs that are cheap to read roughly, and need be read exactly only here and there.

use crate::base::control::{Control, Halt};
use crate::base::integer::{Column, Int, round_to_i32, with_values};
use crate::base::memory;
use fearless_simd::{Level, dispatch};
use std::borrow::Cow;

/// Costs read at a time.
const PIECE: usize = 512;

/// One cost for each arc, or for each cell of a matrix.
#[derive(Clone, Copy)]
pub(crate) struct Costs<'a> {
    source: Source<'a>,
    /// The greatest magnitude.
    pub(super) largest: i128,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Whole(&'a Column),
    Real { values: &'a [f64], factor: f64, exact: &'a dyn Fn(f64) -> i128 },
}

impl<'a> Costs<'a> {
    pub fn whole(column: &'a Column) -> Self {
        Costs { source: Source::Whole(column), largest: column.max_magnitude() }
    }

    /// The integers that `exact` makes of `values`, and that are `factor` times those to within
    /// 2^-52. In a matrix, an infinite value forbids its pair.
    pub fn real(
        values: &'a [f64],
        factor: f64,
        exact: &'a dyn Fn(f64) -> i128,
        largest: i128,
    ) -> Self {
        Costs { source: Source::Real { values, factor, exact }, largest }
    }

    pub(super) fn len(self) -> usize {
        match self.source {
            Source::Whole(column) => column.len(),
            Source::Real { values, .. } => values.len(),
        }
    }

    /// Whether `read` makes no error.
    pub(super) fn reads_exactly(self) -> bool {
        match self.source {
            Source::Whole(_) => self.largest <= 1 << f64::MANTISSA_DIGITS,
            Source::Real { factor, .. } => factor.abs() == power_of_two(bits_of(factor) - 1),
        }
    }

    #[inline]
    pub(super) fn exact(self, place: usize) -> i128 {
        match self.source {
            Source::Whole(column) => column.get(place),
            Source::Real { values, exact, .. } => exact(values[place]),
        }
    }

    /// All costs, exactly.
    pub(super) fn column(self, control: &mut Control) -> Result<Cow<'a, Column>, Halt> {
        Ok(match self.source {
            Source::Whole(column) => Cow::Borrowed(column),
            _ if i32::holds(self.largest) => Cow::Owned(self.rounded(0, control)?),
            _ => Cow::Owned(Column::narrowest(
                (0..self.len()).map(|place| self.exact(place)),
                self.largest,
            )?),
        })
    }

    /// All costs in steps of 2 to `exponent`, cut off where 32 bits end.
    pub(super) fn rounded(self, exponent: i32, control: &mut Control) -> Result<Column, Halt> {
        let (mut steps, most) = (memory::with_capacity(self.len())?, f64::from(i32::MAX));
        let round = |cost: &f64| round_to_i32((cost * power_of_two(-exponent)).clamp(-most, most));
        self.read_all(control, |_, rough| {
            steps.extend(rough.iter().map(round));
            Ok(())
        })?;
        Ok(steps.into())
    }

    /// Reads all costs roughly, in pieces, and gives each to `take` with its start.
    pub(super) fn read_all(
        self,
        control: &mut Control,
        mut take: impl FnMut(usize, &mut [f64]) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let (mut room, level) = ([0.0; PIECE], Level::new());
        for start in (0..self.len()).step_by(PIECE) {
            let piece = &mut room[..PIECE.min(self.len() - start)];
            control.go_on(piece.len())?;
            self.read_many(level, start, piece);
            take(start, piece)?;
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn read_many(self, level: Level, start: usize, rough: &mut [f64]) {
        dispatch!(level, _ => self.read(start, rough));
    }

    /// Fills `rough` with the costs from `start` on, nearly. A forbidden pair gets +infinity.
    #[inline(always)]
    pub(super) fn read(self, start: usize, rough: &mut [f64]) {
        match self.source {
            Source::Whole(column) => with_values!(column, costs => {
                rough.iter_mut().zip(&costs[start..]).for_each(|(rough, cost)| *rough = cost.to_f64());
            }),
            Source::Real { values, factor, .. } => {
                for (rough, &value) in rough.iter_mut().zip(&values[start..]) {
                    let cost = value * factor;
                    *rough = if cost > f64::NEG_INFINITY { cost } else { f64::INFINITY };
                }
            }
        }
    }
}

/// 2 to an `exponent` of modest size.
pub(super) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The least exponent whose power of two is above the magnitude of `value`.
pub(super) fn bits_of(value: f64) -> i32 {
    (value.abs().to_bits() >> 52) as i32 - 1022
}
