//! Relabelling and pushing for a batch of blocks.
//!
//! One block after another would wait for each load and mispredict most branches. So every step
//! is taken for the whole batch, and lists without a branch what the next step has to do.

use super::lanes::{LANES, add, at, lanes, mask, only};
use super::levels::DEAD;
use super::list::List;
use super::{Lattice, WORD};
use crate::base::integer::Int;
use crate::base::memory::prefetch;
use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16};

/// The most blocks in a batch.
pub(super) const BATCH: usize = 256;

#[derive(Default)]
pub(super) struct Batch {
    /// The first place of each block.
    firsts: List<u32, BATCH>,
    /// In two opposite directions.
    moves: [List<Move, BATCH>; 2],
}

/// The lanes of a block that lead down a label in some direction.
#[derive(Clone, Copy, Default)]
struct Move {
    first: u32,
    downhill: u32,
}

/// The parts of a lattice as plain slices, which stay in registers.
struct Planes<'a, S, T> {
    simd: S,
    offsets: &'a [isize],
    open: &'a mut [u64],
    excess: &'a mut [T],
    labels: &'a mut [i32],
}

impl Batch {
    pub fn len(&self) -> usize {
        self.firsts.len()
    }

    #[inline(always)]
    pub fn add(&mut self, block: usize) {
        self.firsts.push_if(true, (LANES * block) as u32);
    }

    /// Empties the batch, and returns the steps taken: none if it had no live excess. `wake` gets
    /// a place, and whether its block may have one afterwards.
    #[inline(always)]
    pub fn discharge<S: Simd, T: Int>(
        &mut self,
        simd: S,
        lattice: &mut Lattice<T>,
        labels: &mut [i32],
        mut wake: impl FnMut(u32, bool),
    ) -> usize {
        let Lattice { stencil, rooms, open, excess, .. } = lattice;
        let (offsets, Batch { firsts, moves }) = (&stencil.offsets[..], self);
        let mut planes = Planes { simd, offsets, open, excess, labels };
        firsts.retain(
            #[inline(always)]
            |first| (planes.held(first) & planes.labels_at(first).simd_lt(DEAD)).any_true(),
        );
        let steps = firsts.len() * (offsets.len() + 2);
        for &first in firsts.items() {
            planes.relabel(first);
        }
        for (pair, rooms) in rooms.chunks_exact_mut(2 * stencil.stride).enumerate() {
            planes.find_moves(2 * pair, firsts, moves);
            let (even, odd) = rooms.split_at_mut(stencil.stride);
            planes.prefetch(&moves[0], 2 * pair, even, odd);
            planes.prefetch(&moves[1], 2 * pair + 1, odd, even);
            let (mut along, mut against) = (even, odd);
            for (direction, moves) in (2 * pair..).zip(&*moves) {
                for &chosen in moves.items() {
                    planes.push(chosen, direction, along, against, &mut wake);
                }
                (along, against) = (against, along);
            }
        }
        for &first in firsts.items() {
            wake(first, planes.held(first).any_true());
        }
        firsts.clear();
        steps
    }
}

/// Where the bit of a place lies in its word.
#[inline(always)]
fn shift(place: u32) -> u32 {
    place % WORD as u32
}

impl<S: Simd, T: Int> Planes<'_, S, T> {
    /// Where the words of a place begin in `open`.
    #[inline(always)]
    fn words_of(&self, place: u32) -> usize {
        place as usize / WORD * self.offsets.len()
    }

    /// The lanes with an excess.
    #[inline(always)]
    fn held(&mut self, first: u32) -> mask32x16<S> {
        mask(self.simd, at(self.excess, first), |held| held > T::ZERO)
    }

    #[inline(always)]
    fn labels_at(&mut self, first: u32) -> i32x16<S> {
        i32x16::load_array_ref(self.simd, at(self.labels, first))
    }

    /// Where the step leaves the lattice no edge is open, and any labels will do.
    #[inline(always)]
    fn labels_beyond(&mut self, first: u32, offset: isize) -> i32x16<S> {
        let last = (self.labels.len() - LANES) as u32;
        self.labels_at(first.wrapping_add(offset as u32).min(last))
    }

    /// The lanes without an excess are relabelled too, which costs nothing.
    #[inline(always)]
    fn relabel(&mut self, first: u32) {
        let (simd, mut lowest) = (self.simd, i32x16::splat(self.simd, DEAD - 1));
        for (word, &offset) in (self.words_of(first)..).zip(self.offsets) {
            let is_open = mask32x16::from_bitmask(simd, self.open[word] >> shift(first));
            lowest = is_open.select(lowest.min(self.labels_beyond(first, offset)), lowest);
        }
        let own = self.labels_at(first).max(lowest + 1);
        let is_deficit = mask(simd, at(self.excess, first), |held| held < T::ZERO);
        is_deficit.select(i32x16::splat(simd, 0), own).store_array(at(self.labels, first));
    }

    /// Lists the moves in an even `direction` and in its opposite, and drops the blocks that have
    /// nothing left to move.
    #[inline(always)]
    fn find_moves(
        &mut self,
        direction: usize,
        firsts: &mut List<u32, BATCH>,
        moves: &mut [List<Move, BATCH>; 2],
    ) {
        let offset = self.offsets[direction];
        moves.iter_mut().for_each(List::clear);
        firsts.retain(
            #[inline(always)]
            |first| {
                let (held, own) = (self.held(first).to_bitmask(), self.labels_at(first));
                for (side, offset) in [offset, -offset].into_iter().enumerate() {
                    let open = self.open[self.words_of(first) + direction + side] >> shift(first);
                    let bits = self.labels_beyond(first, offset).simd_lt(own).to_bitmask() & open;
                    moves[side].push_if(bits & held != 0, Move { first, downhill: bits as u32 });
                }
                held != 0
            },
        );
    }

    #[inline(always)]
    fn prefetch(&self, moves: &List<Move, BATCH>, direction: usize, along: &[T], against: &[T]) {
        for chosen in moves.items() {
            let other = (chosen.first as usize).wrapping_add_signed(self.offsets[direction]);
            prefetch(along, chosen.first as usize);
            for place in [other, other + LANES - 1] {
                prefetch(against, place);
                prefetch(self.excess, place);
            }
        }
    }

    /// `along` has the rooms in `direction`, and `against` those in its opposite.
    #[inline(always)]
    fn push(
        &mut self,
        Move { first, downhill }: Move,
        direction: usize,
        along: &mut [T],
        against: &mut [T],
        wake: &mut impl FnMut(u32, bool),
    ) {
        let (simd, other) = (self.simd, first.wrapping_add(self.offsets[direction] as u32));
        let (held, room) = (*at(self.excess, first), *at(along, first));
        let most = lanes(|lane| held[lane].max(T::ZERO).min(room[lane]));
        let sent = only(simd, downhill.into(), most);
        let left = lanes(|lane| room[lane] - sent[lane]);
        *at(self.excess, first) = lanes(|lane| held[lane] - sent[lane]);
        *at(along, first) = left;
        add(at(against, other), sent);
        add(at(self.excess, other), sent);

        let full = mask(simd, &left, |room| room == T::ZERO).to_bitmask();
        self.open[self.words_of(first) + direction] &= !(full << shift(first));
        let moved = mask(simd, &sent, |amount| amount != T::ZERO).to_bitmask();
        let (opened, end) = (u128::from(moved) << shift(other), other + LANES as u32 - 1);
        self.open[self.words_of(other) + (direction ^ 1)] |= opened as u64;
        self.open[self.words_of(end) + (direction ^ 1)] |= (opened >> WORD) as u64;
        let arrived = moved << (other % LANES as u32);
        wake(other, arrived as u16 != 0);
        wake(end, arrived >> LANES != 0);
    }
}
