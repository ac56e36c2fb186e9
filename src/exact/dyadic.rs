//! An integer times a power of two: a double taken apart, or a result put together.

use std::ops::Range;

/// `mantissa` times 2 to the `exponent`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dyadic {
    pub mantissa: i128,
    pub exponent: i32,
}

impl Dyadic {
    /// A finite double, exactly.
    #[inline]
    pub fn of(value: f64) -> Self {
        let (fraction, biased) = (value.to_bits() & ((1 << 52) - 1), value.to_bits() >> 52 & 0x7FF);
        let magnitude = (fraction | u64::from(biased != 0) << 52) as i64;
        let mantissa = if value < 0.0 { -magnitude } else { magnitude };
        Dyadic { mantissa: mantissa.into(), exponent: biased.max(1) as i32 - 1075 }
    }

    /// This times 10 to the `power`. A double's 53 bits times 5^22, which has 52, fit the mantissa.
    #[inline]
    pub fn times_ten_to(self, power: u32) -> Self {
        let mantissa = self.mantissa * i128::from(5i64.pow(power));
        Dyadic { mantissa, exponent: self.exponent + power as i32 }
    }

    /// The places from the lowest set bit to the highest, unless this is 0.
    #[inline]
    pub fn places(self) -> Option<Range<i32>> {
        let highest = self.mantissa.unsigned_abs().checked_ilog2()? as i32;
        Some(self.exponent + self.mantissa.trailing_zeros() as i32..self.exponent + highest + 1)
    }

    /// The bits in at most 126 `places`, as an integer with this number's sign.
    #[inline]
    pub fn digits(self, places: &Range<i32>) -> i128 {
        let magnitude = self.mantissa.unsigned_abs();
        let aligned = match self.exponent - places.start {
            shift @ 0.. => magnitude.unbounded_shl(shift as u32),
            shift => magnitude.unbounded_shr(shift.unsigned_abs()),
        };
        (aligned & ((1 << places.len()) - 1)) as i128 * self.mantissa.signum()
    }

    /// Adds `count`, below 2^124, at a lower place. The sum is exact to 124 bits.
    pub fn plus(self, count: i128, exponent: i32) -> Self {
        if self.mantissa == 0 {
            return Dyadic { mantissa: count, exponent };
        }
        let distance = (self.exponent - exponent) as u32;
        let shift = distance.min(self.mantissa.unsigned_abs().leading_zeros().saturating_sub(2));
        let dropped = (distance - shift).min(127);
        // The last bit is a sticky bit: it is set if any dropped bit was, so that `to_real` rounds
        // as if it had them all.
        let inexact = count != 0 && count.trailing_zeros() < dropped;
        let mantissa = ((self.mantissa << shift) + (count >> dropped)) | i128::from(inexact);
        Dyadic { mantissa, exponent: self.exponent - shift as i32 }
    }

    /// This over 10 to the `decimals`, if that is a whole number below 2^120. A sum that `plus`
    /// had to shorten is larger, or has a fraction.
    pub fn to_whole(self, decimals: u32) -> Option<i128> {
        let Some(places) = self.places() else { return Some(0) };
        let scaled = (places.start >= 0 && places.end <= 120).then(|| self.digits(&(0..120)))?;
        if decimals == 0 {
            return Some(scaled);
        }
        (scaled % 10i128.pow(decimals) == 0).then(|| scaled / 10i128.pow(decimals))
    }

    /// The double nearest to this over 10 to the `decimals`, of which there are at most 22.
    pub fn to_real(self, decimals: u32) -> f64 {
        if decimals == 0 || self.mantissa == 0 {
            return times_two_to(self.mantissa as f64, self.exponent);
        }
        let shift = self.mantissa.unsigned_abs().leading_zeros();
        let (dividend, divisor) = (self.mantissa.unsigned_abs() << shift, 5u128.pow(decimals));
        // The dividend has 128 bits and the divisor at most 52. So the quotient has far more than a
        // double's 53, and its last bit can be a sticky bit for the remainder.
        let quotient = (dividend / divisor) | u128::from(dividend % divisor != 0);
        times_two_to(quotient as f64, self.exponent - (shift + decimals) as i32)
            .copysign(self.mantissa as f64)
    }
}

/// In two steps, as 2 to the whole exponent need not be a double.
#[inline]
pub(super) fn times_two_to(value: f64, exponent: i32) -> f64 {
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    value * power(exponent / 2) * power(exponent - exponent / 2)
}
