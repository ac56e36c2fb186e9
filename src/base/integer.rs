//! The integer types that engines are written over, and columns of any of them.

use super::memory::{self, OutOfMemory};
use std::borrow::Cow;
use std::fmt::Debug;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Shl, Shr, Sub, SubAssign};

/// `i32`, `i64` or `i128`. An engine runs on the narrowest that a bound proves safe.
pub(crate) trait Int:
    Copy
    + Ord
    + Default
    + Debug
    + From<i32>
    + Into<i128>
    + Sum
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + AddAssign
    + SubAssign
    + 'static
{
    const ZERO: Self;
    const ONE: Self;
    const MIN: Self;
    const MAX: Self;

    /// `value`, which the caller knows to fit.
    fn narrow(value: i128) -> Self;
    fn to_f64(self) -> f64;
    fn into_column(values: Vec<Self>) -> Column;
    /// The values of `column`, if they have this very type.
    fn slice_of(column: &Column) -> Option<&[Self]>;

    /// This value in another type, in which the caller knows it to fit.
    #[inline(always)]
    fn cast<T: Int>(self) -> T {
        T::narrow(self.into())
    }

    /// Whether every value up to `magnitude`, of either sign, fits.
    fn holds(magnitude: i128) -> bool {
        magnitude <= Self::MAX.into()
    }
}

macro_rules! implement_int {
    ($($type:ty => $variant:ident),*) => {$(
        impl Int for $type {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MIN: Self = <$type>::MIN;
            const MAX: Self = <$type>::MAX;

            #[inline(always)]
            fn narrow(value: i128) -> Self {
                debug_assert!(Self::try_from(value).is_ok(), "{value} does not fit");
                value as Self
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }

            fn into_column(values: Vec<Self>) -> Column {
                Column::$variant(values)
            }

            fn slice_of(column: &Column) -> Option<&[Self]> {
                match column {
                    Column::$variant(values) => Some(values),
                    _ => None,
                }
            }
        }
    )*};
}
implement_int!(i32 => I32, i64 => I64, i128 => I128);

/// One integer for each vertex or arc. The width is only how they are stored: it says
/// nothing of their size, nor of the width that sums of them need.
#[derive(Clone, Debug)]
pub(crate) enum Column {
    I32(Vec<i32>),
    I64(Vec<i64>),
    I128(Vec<i128>),
}

/// Evaluates `$body` with `$values` bound to the column's vector, whatever its type.
macro_rules! with_values {
    ($column:expr, $values:ident => $body:expr) => {
        match $column {
            $crate::base::integer::Column::I32($values) => $body,
            $crate::base::integer::Column::I64($values) => $body,
            $crate::base::integer::Column::I128($values) => $body,
        }
    };
}
pub(crate) use with_values;

impl<T: Int> From<Vec<T>> for Column {
    fn from(values: Vec<T>) -> Self {
        T::into_column(values)
    }
}

impl Column {
    /// Stores `values`, none above `largest` in magnitude, in the narrowest type.
    pub fn narrowest(
        values: impl ExactSizeIterator<Item = i128>,
        largest: i128,
    ) -> Result<Self, OutOfMemory> {
        Ok(if i32::holds(largest) {
            memory::collect(values.map(i32::narrow))?.into()
        } else if i64::holds(largest) {
            memory::collect(values.map(i64::narrow))?.into()
        } else {
            memory::collect(values)?.into()
        })
    }

    pub fn len(&self) -> usize {
        with_values!(self, values => values.len())
    }

    /// One value, which the caller knows to fit `T`.
    #[inline(always)]
    pub fn get<T: Int>(&self, index: usize) -> T {
        with_values!(self, values => values[index].cast())
    }

    /// Stores a value, which the caller knows to fit the column.
    #[inline]
    pub fn set(&mut self, index: usize, value: i128) {
        with_values!(self, values => values[index] = value.cast())
    }

    #[inline(always)]
    pub fn get_f64(&self, index: usize) -> f64 {
        with_values!(self, values => values[index].to_f64())
    }

    /// All values, which the caller knows to fit `T`; copied only if stored otherwise.
    pub fn view<T: Int>(&self) -> Result<Cow<'_, [T]>, OutOfMemory> {
        match T::slice_of(self) {
            Some(values) => Ok(Cow::Borrowed(values)),
            None => self.to_vec().map(Cow::Owned),
        }
    }

    /// A copy of all values, which the caller knows to fit `T`.
    pub fn to_vec<T: Int>(&self) -> Result<Vec<T>, OutOfMemory> {
        with_values!(self, values => memory::collect(values.iter().map(|value| value.cast())))
    }

    /// The least and the greatest of the values and 0.
    pub fn span(&self) -> (i128, i128) {
        fn of<T: Int>(values: &[T]) -> (i128, i128) {
            let widen = |(low, high): (T, T), &value: &T| (low.min(value), high.max(value));
            let (low, high) = values.iter().fold((T::ZERO, T::ZERO), widen);
            (low.into(), high.into())
        }
        with_values!(self, values => of(values))
    }

    /// The greatest absolute value; 0 if there is none.
    pub fn max_magnitude(&self) -> i128 {
        let (low, high) = self.span();
        high.max(-low)
    }

    /// The sum of the absolute values.
    pub fn total_magnitude(&self) -> i128 {
        with_values!(self, values => values.iter().map(|value| value.cast::<i128>().abs()).sum())
    }
}

/// Added to a double below 2^51, this pushes its fraction out, and leaves the nearest integer
/// in the low bits. Unlike `round` and `as`, that is one vector instruction on any CPU.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The whole number nearest to a `value` below 2^51.
#[inline]
pub(crate) fn round(value: f64) -> f64 {
    (value + ROUNDER) - ROUNDER
}

/// The nearest integer if that fits, and otherwise some other.
#[inline]
pub(crate) fn round_to_i32(value: f64) -> i32 {
    (value + ROUNDER).to_bits() as i32
}

/// Engines may assume that supplies, bounds and capacities together, or all weights
/// together, sum to less than 2 to this power in absolute value.
pub(crate) const AMOUNT_BITS: u32 = 120;

/// Engines may assume that |cost| * (vertices + 2)^2 is at most 2 to this power.
pub(crate) const COST_BITS: u32 = 118;
