//! By how much amounts may miss each other, because they were rounded before they came here.

use super::scale::{POWERS_OF_TEN, is_short_multiple, is_whole};
use super::sums;
use crate::error::{Infeasibility, Obstacle};
use crate::{Error, memory};

/// A decimal of up to 14 digits may still be a longer number that was printed with 15.
const OF_A_DECIMAL: f64 = 5e-15;
/// Any other fraction probably comes out of a calculation: 2^-40.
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
    let (mut absorber, mut most, mut tolerance) = (0, 0.0, other_slack);
    for (vertex, slack) in supply.iter().map(|&supply| slack(supply)).enumerate() {
        tolerance += slack;
        if slack > most {
            (absorber, most) = (vertex, slack);
        }
    }
    let difference = sums::total(supply).abs();
    if difference <= tolerance {
        return Ok(Balance { absorber, tolerance });
    }
    // Huge supplies that cancel are stand-ins, and exact. Any others were rounded.
    let huge =
        memory::collect(supply.iter().map(|&own| if own.abs() > COARSE { own } else { 0.0 }))?;
    tolerance += huge.iter().map(|own| own.abs() * OF_A_RESULT).sum::<f64>();
    if difference <= tolerance && sums::total(&huge) != 0.0 {
        let largest = (0..huge.len()).max_by(|&a, &b| huge[a].abs().total_cmp(&huge[b].abs()));
        return Ok(Balance { absorber: largest.unwrap_or(absorber), tolerance });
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
