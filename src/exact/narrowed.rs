//! Weights with the gaps between their tiers narrowed. A clique search has no duals to carry from
//! one stage to the next, and so must see all tiers at once.
//!
//! Any sum of a lower tier's values is less than one unit of the tier above, so sums of weights
//! compare tier by tier, from the top. That order is kept if each tier gets a field of bits that is
//! wide enough for its sum, with the fields side by side in one integer.

use super::scale::{Scale, Unit, Values};
use super::tiers::{self, carry_bits};
use crate::base::integer::{AMOUNT_BITS, Column};
use crate::base::memory::{self, OutOfMemory};

/// Integers whose sums compare as those of some weights do.
pub(super) struct Narrowed {
    pub weights: Column,
    pub decoder: Decoder,
    /// If the lowest bits did not fit: more than they add to any sum.
    pub error_bound: Option<f64>,
}

/// Turns a sum of narrowed weights back into a real weight, for the progress callback.
#[derive(Default)]
pub(crate) struct Decoder {
    /// From the lowest tier up.
    tiers: Vec<Tier>,
    /// The weight of the vertices that were chosen before the search.
    pub(super) chosen_weight: f64,
    /// The weight of the best clique of earlier searches.
    pub(super) incumbent_weight: f64,
}

struct Tier {
    /// The bits that its sums take.
    bits: u32,
    divisor: i128,
    unit: Unit,
}

impl Decoder {
    pub fn weight_of(&self, mut sum: i128) -> f64 {
        let mut real = self.chosen_weight;
        for tier in &self.tiers {
            real += tier.unit.to_real(sum % (1 << tier.bits) * tier.divisor);
            sum >>= tier.bits;
        }
        real.max(self.incumbent_weight)
    }
}

impl Narrowed {
    /// The `weights` are finite and not negative.
    pub fn new(weights: &[f64]) -> Result<Self, OutOfMemory> {
        let (group, carry) = (Values::finite(weights), carry_bits(weights.len().max(2)));
        let scale = Scale::fit(&[group]);
        // The fields together take fewer than `AMOUNT_BITS`, and each holds its tier's sum, so the
        // sum of all weights is within what the solvers allow.
        let (mut decoder, mut free_bits, mut error_bound) =
            (Decoder::default(), AMOUNT_BITS - 1, None);
        if scale.width + carry <= free_bits {
            decoder.tiers.push(Tier { bits: free_bits, divisor: 1, unit: scale.unit });
            return Ok(Narrowed { weights: scale.column(group, 0)?, decoder, error_bound });
        }
        let mut narrowed = memory::filled(weights.len(), 0i128)?;
        for window in tiers::windows(&[group], scale.unit, free_bits - carry, carry) {
            let digits = |&weight: &f64| scale.unit.take_apart(weight).digits(&window.places);
            let divisor =
                if window.ends_tier { weights.iter().map(digits).fold(0, gcd) } else { 1 };
            let width = (weights.iter().map(digits).fold(1, i128::max) / divisor).ilog2() + 1;
            let dropped = (width + carry).saturating_sub(free_bits).min(width);
            let unit = Unit { exponent: window.places.start + dropped as i32, ..scale.unit };
            if dropped < width {
                let bits = width + carry - dropped;
                for (narrowed, weight) in narrowed.iter_mut().zip(weights) {
                    *narrowed = (*narrowed << bits) + ((digits(weight) / divisor) >> dropped);
                }
                free_bits -= bits;
                decoder.tiers.insert(0, Tier { bits, divisor, unit });
            }
            if dropped > 0 || !window.ends_tier {
                // Each weight has lost less than one unit. The factor 2 covers this product's
                // rounding.
                error_bound = Some(2.0 * unit.to_real(divisor) * weights.len() as f64);
                break;
            }
        }
        Ok(Narrowed { weights: narrowed.into(), decoder, error_bound })
    }
}

fn gcd(mut first: i128, mut second: i128) -> i128 {
    while second != 0 {
        (first, second) = (second, first % second);
    }
    first
}
