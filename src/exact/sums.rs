//! Sums that take short decimals as decimals, and round once.

use super::dyadic::Dyadic;
use super::scale::{MAX_DECIMALS, Scale, Unit, Values};
use super::tiers::{self, carry_bits};
use crate::base::integer::{Column, Int, with_values};
use crate::base::memory::{self, OutOfMemory};
use crate::base::number::LARGEST_EXACT;

/// The double nearest to the sum of finite values.
pub(crate) fn total(values: &[f64]) -> f64 {
    // A window's digits sum to less than 2^123, which `Dyadic::plus` can take.
    let (group, bits) = ([Values::finite(values)], 123 - carry_bits(values.len()));
    let scale = Scale::fit(&group);
    if scale.width <= bits {
        return scale.unit.to_real(values.iter().map(|&value| scale.to_integer(value)).sum());
    }
    let mut sum = Dyadic::default();
    for window in tiers::windows(&group, scale.unit, bits, bits) {
        let digits = |&value: &f64| scale.unit.take_apart(value).digits(&window.places);
        sum = sum.plus(values.iter().map(digits).sum(), window.places.start);
    }
    sum.to_real(scale.unit.decimals)
}

/// The sum of the products of finite values: the nearest double if they are integers or short
/// decimals, and else as if summed in twice the precision (Ogita, Rump and Oishi, 2005).
pub(crate) fn dot(left: &[f64], right: &[f64]) -> f64 {
    let pairs = left.iter().copied().zip(right.iter().copied());
    let [first, second] = [left, right].map(|values| Scale::fit(&[Values::finite(values)]));
    let unit = Unit { decimals: first.unit.decimals + second.unit.decimals, exponent: 0 };
    if (first.unit.exponent, second.unit.exponent) == (0, 0)
        && unit.decimals <= MAX_DECIMALS
        && first.width + second.width + carry_bits(left.len()) <= 126
    {
        let product = |(left, right)| first.to_integer(left) * second.to_integer(right);
        return unit.to_real(pairs.map(product).sum());
    }
    let (mut sum, mut lost) = (0.0, 0.0);
    for (left, right) in pairs {
        let product = left * right;
        let total = sum + product;
        let taken = total - sum;
        lost += (sum - (total - taken)) + (product - taken) + left.mul_add(right, -product);
        sum = total;
    }
    sum + lost
}

/// `dot` over the places where there is an `amount`: the other costs may be of any kind.
pub(super) fn dot_of_nonzero(amounts: &[f64], costs: &[f64]) -> Result<f64, OutOfMemory> {
    let count = amounts.iter().filter(|&&amount| amount != 0.0).count();
    let (mut left, mut right) = (memory::filled(count + 1, 0.0)?, memory::filled(count + 1, 0.0)?);
    // Each pair is stored, but kept only if its amount is not 0. That avoids an unpredictable
    // branch.
    let mut kept = 0;
    for (&amount, &cost) in amounts.iter().zip(costs) {
        (left[kept], right[kept]) = (amount, cost);
        kept += usize::from(amount != 0.0);
    }
    Ok(dot(&left[..count], &right[..count]))
}

/// A larger term of an exact total is a stand-in such as 1e30, whose last digits nobody meant.
const LARGEST_EXACT_TERM: u128 = LARGEST_EXACT as u128;

/// The total of `amount * cost` without rounding, if the amounts and the costs of those that
/// are not 0 are whole numbers of up to 64 bits, and 128 bits hold the total.
pub(super) fn exact_total(terms: impl Iterator<Item = (Option<i128>, f64)>) -> Option<i128> {
    let is_exact = |term: &i128| term.unsigned_abs() <= LARGEST_EXACT_TERM;
    terms.filter(|&(amount, _)| amount != Some(0)).try_fold(0i128, |sum, (amount, cost)| {
        let cost = Dyadic::of(cost).to_whole(0);
        sum.checked_add(amount.filter(is_exact)?.checked_mul(cost.filter(is_exact)?)?)
    })
}

/// The sum of products, if 128 bits hold it.
pub(crate) fn exact_dot_product(left: &Column, right: &Column) -> Option<i128> {
    with_values!(left, counts => {
        let mut in_use = counts.iter().enumerate().filter(|(_, count)| **count != 0);
        in_use.try_fold(0i128, |sum, (index, count)| sum.checked_add(count.cast::<i128>().checked_mul(right.get(index))?))
    })
}
