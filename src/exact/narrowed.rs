//! Weights with the gaps between their tiers narrowed, for a search that has no duals to carry
//! from one stage to the next and so must see all tiers at once.

use super::scale::{Scale, Unit, Values};
use super::tiers::{self, carry_bits};
use crate::base::integer::{AMOUNT_BITS, Column};
use crate::base::memory::{self, OutOfMemory};

/// Integers whose sums compare as those of some weights do.
pub(super) struct Narrowed {
    pub weights: Column,
    pub worth: Worth,
    /// If the lowest bits found no room: more than they add to any sum.
    pub doubt: Option<f64>,
}

/// What a sum of narrowed weights stands for.
#[derive(Default)]
pub(crate) struct Worth {
    /// From the lowest tier up.
    tiers: Vec<Tier>,
    /// A weight that comes on top.
    pub(super) base: f64,
    /// A weight that was reached before.
    pub(super) record: f64,
}

struct Tier {
    /// The bits that its sums take.
    bits: u32,
    divisor: i128,
    unit: Unit,
}

impl Worth {
    pub fn of(&self, mut sum: i128) -> f64 {
        let mut real = self.base;
        for tier in &self.tiers {
            real += tier.unit.to_real(sum % (1 << tier.bits) * tier.divisor);
            sum >>= tier.bits;
        }
        real.max(self.record)
    }
}

impl Narrowed {
    /// The `weights` are finite and not negative.
    pub fn new(weights: &[f64]) -> Result<Self, OutOfMemory> {
        let (group, carry) = (Values::finite(weights), carry_bits(weights.len().max(2)));
        let scale = Scale::fit(&[group]);
        let (mut worth, mut room, mut doubt) = (Worth::default(), AMOUNT_BITS - 1, None);
        if scale.width + carry <= room {
            worth.tiers.push(Tier { bits: room, divisor: 1, unit: scale.unit });
            return Ok(Narrowed { weights: scale.column(group, 0)?, worth, doubt });
        }
        let mut narrowed = memory::filled(weights.len(), 0i128)?;
        for window in tiers::windows(&[group], scale.unit, room - carry, carry) {
            let digits = |&weight: &f64| scale.unit.take_apart(weight).digits(&window.places);
            let divisor =
                if window.ends_tier { weights.iter().map(digits).fold(0, gcd) } else { 1 };
            let width = (weights.iter().map(digits).fold(1, i128::max) / divisor).ilog2() + 1;
            let dropped = (width + carry).saturating_sub(room).min(width);
            let unit = Unit { exponent: window.places.start + dropped as i32, ..scale.unit };
            if dropped < width {
                let bits = width + carry - dropped;
                for (narrowed, weight) in narrowed.iter_mut().zip(weights) {
                    *narrowed = (*narrowed << bits) + ((digits(weight) / divisor) >> dropped);
                }
                room -= bits;
                worth.tiers.insert(0, Tier { bits, divisor, unit });
            }
            if dropped > 0 || !window.ends_tier {
                doubt = Some(2.0 * unit.to_real(divisor) * weights.len() as f64);
                break;
            }
        }
        Ok(Narrowed { weights: narrowed.into(), worth, doubt })
    }
}

fn gcd(mut first: i128, mut second: i128) -> i128 {
    while second != 0 {
        (first, second) = (second, first % second);
    }
    first
}
