//! Quantiles estimated from a few evenly spread values, the same on every run.

use crate::base::integer::Int;

const SAMPLES: usize = 512;

/// The value that about `rank` of `value(0..len)` are below, or `None` if `rank >= len`.
pub(super) fn of_rank<T: Int>(len: usize, rank: usize, value: impl Fn(usize) -> T) -> Option<T> {
    if rank >= len {
        return None;
    }
    let mut buffer = [T::ZERO; SAMPLES];
    let sample = fill(&mut buffer, places(len).map(value));
    let index = sample.len() as u64 * rank as u64 / len as u64;
    Some(*sample.select_nth_unstable(index as usize).1)
}

/// About the median of those of `value(0..len)` that are positive, if many are.
pub(super) fn typical<T: Int>(len: usize, value: impl Fn(usize) -> T) -> Option<T> {
    let mut buffer = [T::ZERO; SAMPLES];
    let sample = fill(&mut buffer, places(len).map(value).filter(|&value| value > T::ZERO));
    (!sample.is_empty()).then(|| *sample.select_nth_unstable(sample.len() / 2).1)
}

/// Multiples of the golden ratio, which fall in step with no pattern in the arcs' order.
fn places(len: usize) -> impl Iterator<Item = usize> {
    (0..len.min(SAMPLES) as u32).map(move |index| {
        let fraction = u64::from(index.wrapping_mul(0x9e37_79b9));
        ((fraction * len as u64) >> 32) as usize
    })
}

fn fill<T>(buffer: &mut [T], values: impl Iterator<Item = T>) -> &mut [T] {
    let count = buffer.iter_mut().zip(values).map(|(slot, value)| *slot = value).count();
    &mut buffer[..count]
}
