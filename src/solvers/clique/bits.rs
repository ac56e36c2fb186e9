//! Sets of vertices as bits, and the compression of a bit matrix to some of its columns.

use std::array;
use std::hint::select_unpredictable;
use std::ops::{BitAnd, BitOr, Sub};

/// A set of numbers below `64 * N`, small enough to stay in registers.
#[derive(Clone, Copy)]
pub(super) struct Set<const N: usize>(pub [u64; N]);

impl<const N: usize> Set<N> {
    pub const EMPTY: Self = Set([0; N]);

    #[inline(always)]
    pub fn only(member: usize) -> Self {
        Set(array::from_fn(|word| u64::from(N == 1 || member / 64 == word) << (member % 64)))
    }

    /// This set if `condition` holds, else the empty one, without a branch.
    #[inline(always)]
    pub fn when(self, condition: bool) -> Self {
        self & Set([u64::from(condition).wrapping_neg(); N])
    }

    #[inline(always)]
    pub fn select(condition: bool, yes: Self, no: Self) -> Self {
        Set(array::from_fn(|word| select_unpredictable(condition, yes.0[word], no.0[word])))
    }

    /// All numbers below `count`.
    #[inline(always)]
    pub fn below(count: usize) -> Self {
        Set(array::from_fn(|word| !u64::MAX.unbounded_shl(count.saturating_sub(64 * word) as u32)))
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// The least member of a set that has one.
    #[inline(always)]
    pub fn first(self) -> usize {
        let (mut word, mut base) = (self.0[N - 1], 64 * (N - 1));
        for index in (0..N - 1).rev() {
            word = select_unpredictable(self.0[index] != 0, self.0[index], word);
            base = select_unpredictable(self.0[index] != 0, 64 * index, base);
        }
        base + word.trailing_zeros() as usize
    }

    #[inline(always)]
    pub fn without_first(self) -> Self {
        let mut borrow = true;
        Set(self.0.map(|word| {
            let rest = word & word.wrapping_sub(u64::from(borrow));
            borrow &= word == 0;
            rest
        }))
    }

    /// In increasing order.
    #[inline(always)]
    pub fn members(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let first = (!self.is_empty()).then(|| self.first());
            self = self.without_first();
            first
        })
    }
}

macro_rules! implement_operator {
    ($trait:ident, $method:ident, $a:ident, $b:ident => $word:expr) => {
        impl<const N: usize> $trait for Set<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Set(array::from_fn(|index| {
                    let ($a, $b) = (self.0[index], other.0[index]);
                    $word
                }))
            }
        }
    };
}
implement_operator!(BitAnd, bitand, a, b => a & b);
implement_operator!(BitOr, bitor, a, b => a | b);
implement_operator!(Sub, sub, a, b => a & !b);

#[inline(always)]
pub(super) fn count(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

/// In increasing order.
#[inline(always)]
pub(super) fn members(words: &[u64]) -> impl Iterator<Item = usize> {
    let of_word = |(index, &word)| Set([word]).members().map(move |bit| 64 * index + bit);
    words.iter().enumerate().flat_map(of_word)
}

#[inline(always)]
pub(super) fn contains(words: &[u64], member: usize) -> bool {
    words[member / 64] >> (member % 64) & 1 != 0
}

#[inline(always)]
pub(super) fn insert(words: &mut [u64], member: usize) {
    words[member / 64] |= 1 << (member % 64);
}

#[inline(always)]
pub(super) fn remove(words: &mut [u64], member: usize) {
    words[member / 64] &= !(1 << (member % 64));
}

/// Moves the bits that `mask` selects to the low end of each word, keeping their order.
///
/// This is the "compress" of H. S. Warren, "Hacker's Delight", section 7-4. As many words share
/// a mask it vectorises well, and it needs no `pext`, which some CPUs lack and some run slowly.
#[inline(always)]
pub(super) fn compress(mask: u64, words: &mut [[u64; 8]]) {
    let (mut left, mut gaps) = (mask, !mask << 1);
    let mut moves = [0; 6];
    for (round, moving) in moves.iter_mut().enumerate() {
        let mut odd = gaps;
        for step in 0..6 {
            odd ^= odd << (1 << step);
        }
        *moving = odd & left;
        left = (left ^ *moving) | *moving >> (1 << round);
        gaps &= !odd;
    }
    for word in words.as_flattened_mut() {
        *word &= mask;
        for (round, moving) in moves.iter().enumerate() {
            *word = (*word & !moving) | (*word & moving) >> (1 << round);
        }
    }
}
