//! Integer costs that may be stored as doubles.
//!
//! Turning a double into a wide integer is slow. So the methods read all costs approximately, as
//! doubles in vector code, and only a few of them exactly.

use super::ceiling::{Ceiling, usual_place};
use crate::base::control::{Control, Halt};
use crate::base::integer::{Column, Int, round_to_i32, with_values};
use crate::base::memory::{self, OutOfMemory};
use crate::base::slices::members;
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
    Real(RealCosts<'a>),
}

/// Doubles, and how they stand for integers.
#[derive(Clone, Copy)]
pub(crate) struct RealCosts<'a> {
    /// An infinite value, of either sign, forbids its pair.
    pub values: &'a [f64],
    pub has_forbidden: bool,
    /// The integer for a finite value.
    pub exact: &'a dyn Fn(f64) -> i128,
    /// A value times this is its integer, to within a relative error of 2^-52.
    pub factor: f64,
    /// What `Ceiling::of_reals` found in the values.
    pub ceiling: Option<&'a Ceiling>,
}

/// A copy of some costs, stored as the originals are.
pub(super) enum Selection {
    Whole(Column),
    Real(Vec<f64>),
}

impl<'a> Costs<'a> {
    pub fn whole(column: &'a Column) -> Self {
        Costs { source: Source::Whole(column), largest: column.max_magnitude() }
    }

    /// `largest` is the greatest magnitude among the integers.
    pub fn real(costs: RealCosts<'a>, largest: i128) -> Self {
        Costs { source: Source::Real(costs), largest }
    }

    pub(super) fn has_forbidden(self) -> bool {
        matches!(self.source, Source::Real(costs) if costs.has_forbidden)
    }

    pub(super) fn allowed_places(self) -> Result<Vec<usize>, OutOfMemory> {
        match self.source {
            Source::Whole(column) => memory::collect(0..column.len()),
            Source::Real(costs) => members(costs.values.iter().map(|value| value.is_finite())),
        }
    }

    /// Copies the costs at `places`, none of which is forbidden.
    pub(super) fn select(
        self,
        places: impl ExactSizeIterator<Item = usize>,
    ) -> Result<Selection, OutOfMemory> {
        Ok(match self.source {
            Source::Whole(column) => {
                let costs = places.map(|place| column.get(place));
                Selection::Whole(Column::narrowest(costs, self.largest)?)
            }
            Source::Real(costs) => {
                Selection::Real(memory::collect(places.map(|place| costs.values[place]))?)
            }
        })
    }

    /// The costs that `select` copied from these.
    pub(super) fn of_selection(self, selection: &'a Selection) -> Self {
        let source = match (selection, self.source) {
            (Selection::Whole(column), _) => Source::Whole(column),
            (Selection::Real(values), Source::Real(costs)) => {
                Source::Real(RealCosts { values, has_forbidden: false, ceiling: None, ..costs })
            }
            (Selection::Real(_), Source::Whole(_)) => unreachable!("it is from other costs"),
        };
        Costs { source, ..self }
    }

    /// Whether no pair is forbidden, and nearly all of a sample of the costs are equal.
    pub(super) fn has_usual_cost(self) -> bool {
        match self.source {
            Source::Whole(column) => with_values!(column, costs => usual_place(costs).is_some()),
            Source::Real(costs) => !costs.has_forbidden && usual_place(costs.values).is_some(),
        }
    }

    /// The costs that are better than the worst, if no pair is forbidden and if they are few or
    /// `may_be_many`.
    pub(super) fn ceiling(
        self,
        may_be_many: bool,
        control: &mut Control,
    ) -> Result<Option<Cow<'a, Ceiling>>, Halt> {
        let found = match self.source {
            Source::Real(RealCosts { ceiling: Some(found), .. }) => {
                return Ok(Some(Cow::Borrowed(found)));
            }
            _ if may_be_many && !self.has_forbidden() => {
                control.go_on(self.len())?;
                let costs = (0..self.len()).map(|place| self.exact(place));
                let Some((ceiling, worst)) = costs.clone().zip(0..).max() else { return Ok(None) };
                Some(Ceiling { worst, better: members(costs.map(|cost| cost < ceiling))? })
            }
            Source::Real(_) => None,
            Source::Whole(column) => with_values!(column, costs => match usual_place(costs) {
                Some(usual) => Ceiling::at(usual, costs, |cost, worst| cost < worst, control)?,
                None => None,
            }),
        };
        Ok(found.map(Cow::Owned))
    }

    pub(super) fn len(self) -> usize {
        match self.source {
            Source::Whole(column) => column.len(),
            Source::Real(RealCosts { values, .. }) => values.len(),
        }
    }

    /// Whether `read` makes no error. A double holds every integer up to 2^53, and multiplying it
    /// by a power of two changes only its exponent.
    pub(super) fn reads_exactly(self) -> bool {
        match self.source {
            Source::Whole(_) => self.largest <= 1 << f64::MANTISSA_DIGITS,
            Source::Real(RealCosts { factor, .. }) => {
                factor.abs() == power_of_two(bits_of(factor) - 1)
            }
        }
    }

    #[inline]
    pub(super) fn exact(self, place: usize) -> i128 {
        match self.source {
            Source::Whole(column) => column.get(place),
            Source::Real(RealCosts { values, exact, .. }) => exact(values[place]),
        }
    }

    /// All costs, exactly. No pair may be forbidden.
    pub(super) fn column(self, control: &mut Control) -> Result<Cow<'a, Column>, Halt> {
        Ok(match self.source {
            Source::Whole(column) => Cow::Borrowed(column),
            // `read` is off by less than 2^-21 on such costs, so rounding restores them.
            _ if i32::holds(self.largest) => Cow::Owned(self.rounded(0, control)?),
            _ => Cow::Owned(Column::narrowest(
                (0..self.len()).map(|place| self.exact(place)),
                self.largest,
            )?),
        })
    }

    /// All costs, rounded to multiples of 2 to `exponent` and divided by that. Those that 32 bits
    /// do not hold become `i32::MAX` or its negative.
    pub(super) fn rounded(self, exponent: i32, control: &mut Control) -> Result<Column, Halt> {
        let (mut steps, most) = (memory::with_capacity(self.len())?, f64::from(i32::MAX));
        let round = |cost: &f64| round_to_i32((cost * power_of_two(-exponent)).clamp(-most, most));
        self.read_all(control, |_, rough| {
            steps.extend(rough.iter().map(round));
            Ok(())
        })?;
        Ok(steps.into())
    }

    /// Reads all costs as `read` does, in pieces, and gives each piece to `take` with its start.
    pub(super) fn read_all(
        self,
        control: &mut Control,
        mut take: impl FnMut(usize, &mut [f64]) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let (mut buffer, level) = ([0.0; PIECE], Level::new());
        for start in (0..self.len()).step_by(PIECE) {
            let piece = &mut buffer[..PIECE.min(self.len() - start)];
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

    /// Fills `rough` with the costs from `start` on, to within a relative error of 2^-52. A
    /// forbidden pair gets +infinity.
    #[inline(always)]
    pub(super) fn read(self, start: usize, rough: &mut [f64]) {
        match self.source {
            Source::Whole(column) => with_values!(column, costs => {
                rough.iter_mut().zip(&costs[start..]).for_each(|(rough, cost)| *rough = cost.to_f64());
            }),
            Source::Real(RealCosts { values, factor, .. }) => {
                for (rough, &value) in rough.iter_mut().zip(&values[start..]) {
                    let cost = value * factor;
                    *rough = if cost > f64::NEG_INFINITY { cost } else { f64::INFINITY };
                }
            }
        }
    }
}

/// 2 to an `exponent` between -1022 and 1023.
pub(super) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The least exponent whose power of two is above the magnitude of `value`.
pub(super) fn bits_of(value: f64) -> i32 {
    (value.abs().to_bits() >> 52) as i32 - 1022
}
