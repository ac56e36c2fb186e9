//! Doubles in tiers of magnitude, and the numbers that they are taken for.

use super::reference::Exact;
use fastrand::Rng;
use num_traits::Zero;

/// Draws from up to three tiers.
pub struct Tiers(Vec<Vec<f64>>);

impl Tiers {
    pub fn any(rng: &mut Rng) -> Self {
        let mut sizes = [1e-40, 1e12, 1e18, 1e20, 1e30, f32::MAX.into(), 1e100];
        rng.shuffle(&mut sizes);
        let sizes = [1.0].into_iter().chain(sizes).take(rng.usize(1..=3));
        Tiers(sizes.map(|size| Tiers::tier(rng, size)).collect())
    }

    /// So few values that there are ties.
    fn tier(rng: &mut Rng, size: f64) -> Vec<f64> {
        let kind = rng.u8(..4);
        let value = |_| match kind {
            0 if size != 1.0 => size,
            0 | 1 => size * f64::from(rng.u8(..4)),
            2 => size * (f64::from(rng.u16(..3000)) / 1000.0),
            _ => size * (0.1 + rng.f64()),
        };
        (0..6).map(value).collect()
    }

    pub fn positive(&self, rng: &mut Rng) -> f64 {
        let tier = if rng.bool() { 0 } else { rng.usize(..self.0.len()) };
        self.0[tier][rng.usize(..6)]
    }

    pub fn signed(&self, rng: &mut Rng) -> f64 {
        if rng.u8(..4) == 0 { -self.positive(rng) } else { self.positive(rng) }
    }
}

/// Reads the values of a group as decimals if all are short or whole, and else as doubles.
/// `None` is no limit.
pub fn reading<'a, I: IntoIterator<Item = &'a f64>>(
    group: I,
) -> impl Fn(f64) -> Option<Exact> + use<I> {
    let decimal = |value: f64| {
        let text = value.to_string();
        let (whole, fraction) = text.split_once('.')?;
        let digits = format!("{whole}{fraction}").parse::<i64>().ok()?;
        (digits.abs() < 10i64.pow(15) && fraction.len() <= 22)
            .then(|| Exact::new(digits.into(), 10i128.pow(fraction.len() as u32).into()))
    };
    let is_short = |&value: &f64| value.trunc() == value || decimal(value).is_some();
    let all_short = group.into_iter().all(is_short);
    move |value| match decimal(value) {
        _ if value.abs() >= f64::MAX => None,
        _ if value == 0.0 => Some(Exact::zero()),
        Some(decimal) if all_short => Some(decimal),
        _ => Exact::from_float(value),
    }
}
