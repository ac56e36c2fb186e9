//! Arithmetic on a block: a run of consecutive places.
//!
//! Amounts may be of three integer types, so they use short loops that the compiler vectorises. It
//! is poor at turning comparisons into bit masks, so those use explicit vectors.

use super::places::WORD;
use crate::base::integer::Int;
use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16};
use std::hint::select_unpredictable;

pub(super) const LANES: usize = 16;

/// The block that starts at the place `first`.
#[inline(always)]
pub(super) fn at<T>(values: &mut [T], first: u32) -> &mut [T; LANES] {
    let first = first as usize;
    (&mut values[first..first + LANES]).try_into().expect("the lengths are equal")
}

#[inline(always)]
pub(super) fn lanes<T: Int>(value: impl Fn(usize) -> T) -> [T; LANES] {
    let mut values = [T::ZERO; LANES];
    for (lane, slot) in values.iter_mut().enumerate() {
        *slot = value(lane);
    }
    values
}

#[inline(always)]
pub(super) fn add<T: Int>(values: &mut [T; LANES], amounts: [T; LANES]) {
    *values = lanes(|lane| values[lane] + amounts[lane]);
}

/// The `values` in the lanes that have a bit, and 0 in the others.
#[inline(always)]
pub(super) fn only<S: Simd, T: Int>(simd: S, bits: u64, values: [T; LANES]) -> [T; LANES] {
    let mut flags = [0; LANES];
    let (yes, no) = (i32x16::splat(simd, -1), i32x16::splat(simd, 0));
    mask32x16::from_bitmask(simd, bits).select(yes, no).store_array(&mut flags);
    lanes(|lane| select_unpredictable(flags[lane] < 0, values[lane], T::ZERO))
}

/// The lanes that pass `test`.
#[inline(always)]
pub(super) fn mask<S: Simd, T: Int>(
    simd: S,
    values: &[T; LANES],
    test: impl Fn(T) -> bool,
) -> mask32x16<S> {
    let flags: [i32; LANES] = lanes(|lane| -i32::from(test(values[lane])));
    i32x16::load_array_ref(simd, &flags).simd_lt(0)
}

/// A bit for each place of a word that passes `test`.
#[inline(always)]
pub(super) fn bits_where<S: Simd, T: Int>(
    simd: S,
    values: &[T; WORD],
    test: impl Fn(T) -> bool + Copy,
) -> u64 {
    let mut bits = 0;
    for (index, block) in values.as_chunks().0.iter().enumerate() {
        bits |= mask(simd, block, test).to_bitmask() << (LANES * index);
    }
    bits
}
