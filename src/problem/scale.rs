//! Turns doubles into integers and back, so that every solve is exact and ends.
//!
//! Short decimals are scaled by a power of ten, which makes 0.1 + 0.2 equal 0.3. Anything
//! else is scaled by a power of two, and rounded only if the values span too many bits.

use crate::Graph;
use crate::integer::{AMOUNT_BITS, COST_BITS, Column, Int, round, round_to_i32, with_values};
use crate::memory::{self, OutOfMemory};
use fearless_simd::{Level, dispatch};

/// The greatest power of ten that is a double.
const MAX_DECIMALS: u32 = 22;
/// A decimal is short if its digits, as an integer, are below this.
const SHORT: f64 = 1e15;

/// What the integer 1 stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// 10 to the minus this.
    Decimal(u32),
    /// 2 to this.
    Binary(i32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub unit: Unit,
    /// Whether some value is no multiple of the unit.
    pub rounds: bool,
    largest: f64,
}

/// Values to be scaled alike. Those from `unlimited_from` up are not numbers but "no limit".
#[derive(Clone, Copy)]
pub(super) struct Values<'a> {
    pub values: &'a [f64],
    pub unlimited_from: f64,
}

impl<'a> Values<'a> {
    pub fn finite(values: &'a [f64]) -> Self {
        Values { values, unlimited_from: f64::INFINITY }
    }

    #[inline]
    fn limited(self, value: f64) -> f64 {
        if value < self.unlimited_from { value } else { 0.0 }
    }

    fn iter(self) -> impl Iterator<Item = f64> {
        self.values.iter().map(move |&value| self.limited(value))
    }
}

/// The bits that a value may take. Sums over all arcs of sums over all arcs then keep to
/// what the engines assume. It is at least 54 for any graph.
fn available_bits(graph: &Graph) -> u32 {
    let size = graph.vertex_count() + 2 * graph.arc_count() + 2;
    AMOUNT_BITS.min(COST_BITS) - 2 - 2 * size.next_power_of_two().ilog2()
}

#[inline]
fn power_of_ten(exponent: u32) -> f64 {
    const POWERS: [f64; MAX_DECIMALS as usize + 1] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
        1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];
    POWERS[exponent as usize]
}

#[inline]
fn is_short_multiple(value: f64, power: f64) -> bool {
    let scaled = value * power;
    (scaled.abs() < SHORT) & (round(scaled) / power == value)
}

/// The number of decimals of a short decimal; 0 for a whole number of any size.
fn decimals_of(value: f64) -> Option<u32> {
    if value.trunc() == value {
        return Some(0);
    }
    (1..=MAX_DECIMALS).find(|&decimals| is_short_multiple(value, power_of_ten(decimals)))
}

/// A finite, non-zero value as an odd integer times a power of two.
fn decompose(value: f64) -> (i128, i32) {
    let (fraction, biased) =
        (value.to_bits() & ((1 << 52) - 1), (value.to_bits() >> 52 & 0x7FF) as i32);
    let mantissa = if biased == 0 { fraction } else { fraction | 1 << 52 };
    let zeros = mantissa.trailing_zeros();
    let odd = i128::from(mantissa >> zeros);
    (if value < 0.0 { -odd } else { odd }, biased.max(1) - 1075 + zeros as i32)
}

impl Scale {
    /// The coarsest scale on which all of `groups` are integers that a solve on `graph` can take.
    pub fn fit(groups: &[Values<'_>], graph: &Graph) -> Scale {
        let bits = available_bits(graph);
        let (decimals, largest) = survey(groups);
        if let Some(decimals) = decimals
            && largest * power_of_ten(decimals) < (1u128 << bits) as f64
        {
            return Scale { unit: Unit::Decimal(decimals), rounds: false, largest };
        }
        let values = groups.iter().flat_map(|group| group.iter()).filter(|&value| value != 0.0);
        let exact = values.map(|value| decompose(value).1).min().unwrap_or(0);
        let (odd, exponent) = decompose(largest);
        let finest = exponent + odd.ilog2() as i32 + 1 - bits as i32;
        Scale { unit: Unit::Binary(exact.max(finest)), rounds: exact < finest, largest }
    }

    /// The values as integers of the narrowest type, with `unlimited` for "no limit".
    pub fn column(&self, group: Values<'_>, unlimited: i128) -> Result<Column, OutOfMemory> {
        let largest = self.largest_integer().max(unlimited);
        if let (Unit::Decimal(decimals), true) = (self.unit, i32::holds(largest)) {
            let power = power_of_ten(decimals);
            let scaled = |&value: &f64| {
                if value < group.unlimited_from {
                    round_to_i32(value * power)
                } else {
                    unlimited as i32
                }
            };
            return Ok(memory::collect(group.values.iter().map(scaled))?.into());
        }
        let scaled = |&value: &f64| {
            if value < group.unlimited_from { self.unit.to_integer(value) } else { unlimited }
        };
        Column::narrowest(group.values.iter().map(scaled), largest)
    }

    /// The greatest magnitude of any limited value, in units.
    pub fn largest_integer(&self) -> i128 {
        self.unit.to_integer(self.largest)
    }

    /// The sum of the magnitudes of the limited values, in units.
    pub fn total(&self, group: Values<'_>) -> i128 {
        group
            .iter()
            .filter(|&value| value != 0.0)
            .map(|value| self.unit.to_integer(value).abs())
            .sum()
    }
}

/// The most decimals of any value, if all are short decimals, and the greatest magnitude.
fn survey(groups: &[Values<'_>]) -> (Option<u32>, f64) {
    let (mut decimals, mut largest, level) = (Some(0), 0.0, Level::new());
    for group in groups {
        for chunk in group.values.chunks(1024) {
            let (values, power) =
                (Values { values: chunk, ..*group }, power_of_ten(decimals.unwrap_or(0)));
            let (all_fit, magnitude) = dispatch!(level, _ => survey_chunk(values, power));
            largest = magnitude.max(largest);
            if let (Some(so_far), false) = (decimals, all_fit) {
                decimals = values
                    .iter()
                    .try_fold(so_far, |most, value| Some(most.max(decimals_of(value)?)));
            }
        }
    }
    (decimals, largest)
}

/// Whether all values are short multiples of 1 / `power`, and the greatest magnitude.
#[inline(always)]
fn survey_chunk(chunk: Values<'_>, power: f64) -> (bool, f64) {
    // The bits of magnitudes order as they do, and integers make vector code.
    let (mut misfits, mut largest) = (0, 0);
    for &value in chunk.values {
        let value = chunk.limited(value);
        misfits |= u64::from(!is_short_multiple(value, power));
        largest = value.abs().to_bits().max(largest);
    }
    (misfits == 0, f64::from_bits(largest))
}

impl Unit {
    pub const ONE: Unit = Unit::Decimal(0);

    /// The nearest number of units, for one of the values that the scale was fitted to.
    #[inline]
    fn to_integer(self, value: f64) -> i128 {
        match self {
            _ if value == 0.0 => 0,
            Unit::Decimal(decimals) if (value * power_of_ten(decimals)).abs() < SHORT => {
                (round(value * power_of_ten(decimals)) as i64).into()
            }
            Unit::Decimal(decimals) => match decimals_of(value).expect("a short decimal") {
                0 => value as i128 * 10i128.pow(decimals),
                own => {
                    i128::from(round(value * power_of_ten(own)) as i64) * 10i128.pow(decimals - own)
                }
            },
            Unit::Binary(unit) => {
                let (odd, exponent) = decompose(value);
                match exponent - unit {
                    shift @ 0.. => odd << shift,
                    shift @ -60..0 => (odd + (1 << (-shift - 1))) >> -shift,
                    _ => 0,
                }
            }
        }
    }

    /// The double nearest to so many units.
    pub fn to_real(self, count: i128) -> f64 {
        match self {
            Unit::Decimal(0) => count as f64,
            Unit::Decimal(decimals @ ..=MAX_DECIMALS) if count.abs() <= 1 << 53 => {
                count as i64 as f64 / power_of_ten(decimals)
            }
            Unit::Decimal(decimals) => format!("{count}e-{decimals}").parse().expect("a number"),
            // In two steps, as 2 to the whole exponent need not be a normal double.
            Unit::Binary(exponent) => {
                let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
                count as f64 * power(exponent / 2) * power(exponent - exponent / 2)
            }
        }
    }

    pub fn to_reals(self, column: &Column) -> Result<Vec<f64>, OutOfMemory> {
        match (self, column) {
            (Unit::Decimal(decimals), Column::I32(counts)) => {
                let power = power_of_ten(decimals);
                memory::collect(counts.iter().map(|&count| f64::from(count) / power))
            }
            _ => with_values!(column, counts => {
                memory::collect(counts.iter().map(|&count| if count == 0 { 0.0 } else { self.to_real(count.cast()) }))
            }),
        }
    }
}

/// The sum of products, if 128 bits hold it.
pub(crate) fn exact_dot_product(left: &Column, right: &Column) -> Option<i128> {
    with_values!(left, counts => {
        let mut in_use = counts.iter().enumerate().filter(|(_, count)| **count != 0);
        in_use.try_fold(0i128, |sum, (index, count)| sum.checked_add(count.cast::<i128>().checked_mul(right.get(index))?))
    })
}
