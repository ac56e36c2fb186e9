//! Turns doubles into integers and back, so that every solve is exact and ends.
//!
//! Short decimals are scaled by a power of ten, which makes 0.1 + 0.2 equal 0.3. Anything
//! else is scaled by a power of two. No value is rounded: if the integers come out too wide,
//! `stages` takes them a part at a time.

use super::dyadic::{Dyadic, times_two_to};
use crate::base::integer::{Column, Int, round, round_to_i32, with_values};
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::{Level, dispatch};

/// 10^22 is the greatest power of ten that a double holds exactly, since 5^22 < 2^53 < 5^23.
pub(super) const MAX_DECIMALS: u32 = 22;
/// A decimal is short if its digits, as an integer, are below this. Its double times the power of
/// ten is then off by less than 10^15 / 2^52, about 0.22, so rounding gives those digits exactly.
const SHORT: f64 = 1e15;
/// Integers of so many bits are below `SHORT`.
const SHORT_BITS: u32 = 49;
pub(super) const POWERS_OF_TEN: [f64; MAX_DECIMALS as usize + 1] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// What the integer 1 stands for: 2 to the `exponent` over 10 to the `decimals`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unit {
    pub decimals: u32,
    pub exponent: i32,
}

/// A unit of which some values are all multiples, and what was seen on the way to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub unit: Unit,
    /// The greatest magnitude of any limited value.
    pub largest: f64,
    /// The bits that `largest` takes, in units.
    pub width: u32,
    pub has_unlimited: bool,
    pub has_nan: bool,
}

/// Values to be scaled alike. From the magnitude `unlimited_from` on they are no numbers, but
/// say "no limit" or "forbidden".
#[derive(Clone, Copy)]
pub(crate) struct Values<'a> {
    pub values: &'a [f64],
    pub unlimited_from: f64,
}

impl<'a> Values<'a> {
    /// All but the infinities are numbers.
    pub fn finite(values: &'a [f64]) -> Self {
        Values { values, unlimited_from: f64::INFINITY }
    }

    /// `f64::MAX`, too, is no limit.
    pub fn bounds(values: &'a [f64]) -> Self {
        Values { values, unlimited_from: f64::MAX }
    }

    #[inline]
    pub fn is_limited(self, value: f64) -> bool {
        value.abs() < self.unlimited_from
    }

    pub fn limited(self) -> impl Iterator<Item = f64> {
        self.values.iter().copied().filter(move |&value| self.is_limited(value))
    }
}

/// Doubles from 2^52 on have no fraction, so adding 2^52 and taking it away rounds to a whole number.
#[inline]
pub(super) fn is_whole(value: f64) -> bool {
    const ALL_WHOLE: f64 = (1u64 << 52) as f64;
    (value.abs() >= ALL_WHOLE) | ((value.abs() + ALL_WHOLE) - ALL_WHOLE == value.abs())
}

#[inline]
pub(super) fn is_short_multiple(value: f64, power: f64) -> bool {
    let scaled = value * power;
    (scaled.abs() < SHORT) & (round(scaled) / power == value)
}

/// The number of decimals of a short decimal; 0 for a whole number of any size.
fn decimals_of(value: f64) -> Option<u32> {
    if is_whole(value) {
        return Some(0);
    }
    POWERS_OF_TEN.iter().position(|&power| is_short_multiple(value, power)).map(|at| at as u32)
}

impl Scale {
    /// The coarsest scale on which the limited values of all `groups` are integers.
    pub fn fit(groups: &[Values<'_>]) -> Scale {
        let (mut decimals, mut all, level) = (Some(0), Survey::EMPTY, Level::new());
        for group in groups {
            for chunk in group.values.chunks(1024) {
                let chunk = Values { values: chunk, ..*group };
                let all_fit = dispatch!(level, _ => match decimals {
                    None => all.extend(chunk, |_| true),
                    Some(0) => all.extend(chunk, is_whole),
                    Some(decimals) => {
                        let power = POWERS_OF_TEN[decimals as usize];
                        all.extend(chunk, |value| is_whole(value) | is_short_multiple(value, power))
                    }
                });
                if let (Some(so_far), false) = (decimals, all_fit) {
                    let widen = |most: u32, value| Some(most.max(decimals_of(value)?));
                    decimals = chunk.limited().try_fold(so_far, widen);
                }
            }
        }
        let unit = match decimals {
            Some(decimals) => Unit { decimals, exponent: 0 },
            None => {
                let finest = Dyadic::of(f64::from_bits(all.below_finest as u64 + 1)).places();
                Unit { decimals: 0, exponent: finest.expect("some value is not whole").start }
            }
        };
        let largest = f64::from_bits(all.largest as u64);
        let width = unit.take_apart(largest).places().map_or(0, |top| top.end - unit.exponent);
        let (has_unlimited, has_nan) = (all.unlimited != 0, all.nan != 0);
        Scale { unit, largest, width: width as u32, has_unlimited, has_nan }
    }

    /// One of the limited values, in units. The width must be at most 126.
    #[inline]
    pub fn to_integer(self, value: f64) -> i128 {
        debug_assert!(self.width <= 126);
        if self.unit.decimals == 0 {
            // Both halves are exact in doubles, and convert without a branch.
            const HALF: f64 = (1u64 << 63) as f64;
            let count = times_two_to(value, -self.unit.exponent);
            let high = (count / HALF) as i64;
            return (i128::from(high) << 63) + i128::from((count - high as f64 * HALF) as i64);
        }
        if self.width <= SHORT_BITS {
            return (round(value * self.unit.power_of_ten()) as i64).into();
        }
        self.unit.take_decimal_apart(value).digits(&(0..126))
    }

    /// The values as integers of the narrowest type, with `unlimited`, signed, for "no limit".
    pub fn column(self, group: Values<'_>, unlimited: i128) -> Result<Column, OutOfMemory> {
        let largest = self.to_integer(self.largest).max(unlimited);
        if self.unit.exponent == 0 && i32::holds(largest) {
            let (power, unlimited) = (self.unit.power_of_ten(), unlimited as f64);
            let scaled = |&value: &f64| {
                let limited = group.is_limited(value);
                round_to_i32(if limited { value * power } else { unlimited.copysign(value) })
            };
            return Ok(memory::collect(group.values.iter().map(scaled))?.into());
        }
        if self.unit.decimals == 0 && i64::holds(largest) {
            let scaled = |&value: &f64| match group.is_limited(value) {
                true => times_two_to(value, -self.unit.exponent) as i64,
                false => unlimited as i64 * value.signum() as i64,
            };
            return Ok(memory::collect(group.values.iter().map(scaled))?.into());
        }
        let scaled = |&value: &f64| match group.is_limited(value) {
            true => self.to_integer(value),
            false if value < 0.0 => -unlimited,
            false => unlimited,
        };
        Column::narrowest(group.values.iter().map(scaled), largest)
    }
}

/// What one pass over the values has seen. Magnitudes are kept as their bit patterns, which are
/// ordered as the magnitudes are, and which the compiler can compare with vector instructions.
#[derive(Clone, Copy)]
struct Survey {
    largest: i64,
    /// The bits of the lowest set bit of any value, less 1, so that a zero wraps round to the
    /// greatest and is ignored by the minimum.
    below_finest: i64,
    unlimited: u64,
    nan: u64,
}

impl Survey {
    const EMPTY: Survey = Survey { largest: 0, below_finest: i64::MAX, unlimited: 0, nan: 0 };

    /// Takes in `chunk`, and tells whether `fits` holds for all its limited values.
    #[inline(always)]
    fn extend(&mut self, chunk: Values<'_>, fits: impl Fn(f64) -> bool) -> bool {
        let (mut seen, mut misfits) = (*self, 0);
        for &value in chunk.values {
            seen.nan |= u64::from(value.is_nan());
            seen.unlimited |= u64::from(value.abs() >= chunk.unlimited_from);
            let magnitude = if chunk.is_limited(value) { value.abs() } else { 0.0 };
            let bits = magnitude.to_bits();
            let but_last_bit = if bits << 12 == 0 { 0 } else { bits & bits.wrapping_sub(1) };
            let last_bit = (magnitude - f64::from_bits(but_last_bit)).to_bits() as i64;
            seen.below_finest = seen.below_finest.min((last_bit - 1) & i64::MAX);
            seen.largest = seen.largest.max(bits as i64);
            misfits |= u64::from(!fits(magnitude));
        }
        *self = seen;
        misfits == 0
    }
}

impl Unit {
    pub const ONE: Unit = Unit { decimals: 0, exponent: 0 };

    #[inline]
    fn power_of_ten(self) -> f64 {
        POWERS_OF_TEN[self.decimals as usize]
    }

    /// A value that the unit was fitted to, times 10 to the `decimals`, exactly.
    #[inline]
    pub fn take_apart(self, value: f64) -> Dyadic {
        if self.decimals == 0 { Dyadic::of(value) } else { self.take_decimal_apart(value) }
    }

    fn take_decimal_apart(self, value: f64) -> Dyadic {
        let digits = |power: f64| Dyadic::of(round(value * power));
        if (value * self.power_of_ten()).abs() < SHORT {
            return digits(self.power_of_ten());
        }
        match decimals_of(value).expect("a short decimal") {
            0 => Dyadic::of(value).times_ten_to(self.decimals),
            own => digits(POWERS_OF_TEN[own as usize]).times_ten_to(self.decimals - own),
        }
    }

    /// About how many units make `value`.
    #[inline]
    pub(super) fn measure(self, value: f64) -> f64 {
        times_two_to(value, -self.exponent) * self.power_of_ten()
    }

    /// The double nearest to so many units.
    #[inline]
    pub fn to_real(self, count: i128) -> f64 {
        match i64::try_from(count) {
            Ok(count) if self.decimals == 0 => times_two_to(count as f64, self.exponent),
            Ok(count) if self.exponent == 0 && count.unsigned_abs() <= 1 << 53 => {
                count as f64 / self.power_of_ten()
            }
            _ => Dyadic { mantissa: count, exponent: self.exponent }.to_real(self.decimals),
        }
    }

    pub fn to_reals(self, column: &Column) -> Result<Vec<f64>, OutOfMemory> {
        if let (0, Column::I32(counts)) = (self.exponent, column) {
            let power = self.power_of_ten();
            return memory::collect(counts.iter().map(|&count| f64::from(count) / power));
        }
        with_values!(column, counts => {
            memory::collect(counts.iter().map(|&count| self.to_real(count.cast())))
        })
    }
}
