//! By how much amounts may miss each other, because they were rounded before they came here.

use super::scale::{POWERS_OF_TEN, is_short_multiple, is_whole};
use super::sums;
use crate::base::memory;
use crate::results::error::Error;
use crate::results::infeasibility::{Infeasibility, Obstacle};

/// The relative slack of a decimal of up to 14 digits, which may be a longer number that was
/// printed with 15.
const OF_A_DECIMAL: f64 = 5e-15;
/// The relative slack of any other fraction, 2^-40. It probably comes out of a calculation, and
/// this allows for some thousands of roundings.
const OF_A_RESULT: f64 = 1.0 / (1u64 << 40) as f64;

/// From here on, doubles cannot hold every whole number.
const COARSE: f64 = (1u64 << 53) as f64;

/// How far an amount may be from the one that was meant.
pub(crate) fn slack(value: f64) -> f64 {
    if is_whole(value) {
        return 0.0;
    }
    let magnitude = value.abs();
    let fitting = POWERS_OF_TEN.partition_point(|power| magnitude * power < 1e14);
    let is_decimal = fitting > 0 && is_short_multiple(magnitude, POWERS_OF_TEN[fitting - 1]);
    magnitude * if is_decimal { OF_A_DECIMAL } else { OF_A_RESULT }
}

/// Supplies that sum to 0 within their tolerance.
pub(crate) struct Balance {
    /// The vertex that best takes up the difference.
    pub absorber: usize,
    /// The slack of all supplies, and the `other_slack`.
    pub tolerance: f64,
}

/// Fails if the finite `supply`, with demands negative, is further from summing to 0 than its
/// slack and `other_slack` explain.
pub(crate) fn balance(supply: &[f64], other_slack: f64) -> Result<Balance, Error> {
    let mut tolerance = other_slack + supply.iter().map(|&own| slack(own)).sum::<f64>();
    let surplus = sums::total(supply);
    let difference = surplus.abs();
    if difference > tolerance {
        // Huge supplies that cancel are stand-ins, and exact. Any others were rounded.
        let huge = supply.iter().map(|&own| if own.abs() > COARSE { own } else { 0.0 });
        if sums::total(&memory::collect(huge.clone())?) != 0.0 {
            tolerance += huge.map(|own| own.abs() * OF_A_RESULT).sum::<f64>();
        }
    }
    if difference <= tolerance {
        return Ok(Balance { absorber: absorber(supply, surplus, tolerance), tolerance });
    }
    let side = |sign: f64| {
        memory::collect(supply.iter().map(|supply| (sign * supply).max(0.0)))
            .map(|side| sums::total(&side))
    };
    Err(Error::Infeasible(Infeasibility {
        vertices: memory::collect(0..supply.len())?,
        obstacle: Obstacle::Unbalanced { supply: side(1.0)?, demand: side(-1.0)?, difference },
    }))
}

/// The unused supply and the unmet demand of a partial solution, with 0 for an amount that the
/// slack of the `supply` and the `other_slack` explain.
pub(crate) fn without_noise(
    left_over: [f64; 2],
    supply: &[f64],
    other_slack: f64,
) -> Result<[f64; 2], Error> {
    let tolerance = match balance(supply, other_slack) {
        Ok(balance) => balance.tolerance,
        Err(Error::Infeasible(_)) => {
            other_slack + supply.iter().map(|&own| slack(own)).sum::<f64>()
        }
        Err(error) => return Err(error),
    };
    // Only what is shipped can leave noise, and that is at most the smaller side's total. So the
    // slack of a huge supply that mostly stays does not hide a demand that is really unmet.
    let total = |sign: f64| supply.iter().map(|own| (sign * own).max(0.0)).sum::<f64>();
    let noise = tolerance.min(4.0 * OF_A_RESULT * total(1.0).min(total(-1.0)));
    Ok(left_over.map(|amount| if amount <= noise { 0.0 } else { amount }))
}

/// The vertex that takes up the `surplus`: the largest amount on the side that has too much, since
/// shipping less overfills no arc. Amounts that are far larger than those which the `tolerance`
/// comes from are passed over. They are exact stand-ins, and did not cause the imbalance.
fn absorber(supply: &[f64], surplus: f64, tolerance: f64) -> usize {
    if surplus == 0.0 {
        return 0;
    }
    let sizes = 2.0 * surplus.abs()..=4.0 * tolerance / OF_A_DECIMAL;
    let fitness = |vertex: usize| match supply[vertex] {
        own if sizes.contains(&own.abs()) => own * surplus.signum(),
        _ => f64::MIN,
    };
    (0..supply.len()).max_by(|&a, &b| fitness(a).total_cmp(&fitness(b))).unwrap_or(0)
}
