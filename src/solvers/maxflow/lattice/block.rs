//! Relabelling and pushing for a batch of blocks.
//!
//! Discharging one block at a time would wait for each load and mispredict most branches. So each
//! stage runs over the whole batch, and lists the work of the next stage without branching.

use super::lanes::{LANES, add, at, lanes, mask, only};
use super::list::List;
use super::network::Lattice;
use super::places::WORD;
use super::search::INFINITE;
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
    /// The pushes in one direction, and those in its opposite.
    pushes: [List<Push, BATCH>; 2],
}

/// A block, and the lanes whose arc in the direction at hand is admissible.
#[derive(Clone, Copy, Default)]
struct Push {
    first: u32,
    admissible: u32,
}

/// The parts of a lattice as plain slices, which stay in registers.
struct Planes<'a, S, T> {
    simd: S,
    offsets: &'a [isize],
    has_residual: &'a mut [u64],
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

    /// Empties the batch, and returns the steps taken, which are 0 if it had no active vertex.
    /// Calls `activate` with places, and whether their blocks may now have an active vertex.
    #[inline(always)]
    pub fn discharge<S: Simd, T: Int>(
        &mut self,
        simd: S,
        lattice: &mut Lattice<T>,
        labels: &mut [i32],
        mut activate: impl FnMut(u32, bool),
    ) -> usize {
        let Lattice { stencil, residuals, has_residual, excess, .. } = lattice;
        let (offsets, Batch { firsts, pushes }) = (&stencil.offsets[..], self);
        let mut planes = Planes { simd, offsets, has_residual, excess, labels };
        firsts.retain(
            #[inline(always)]
            |first| {
                (planes.with_excess(first) & planes.labels_at(first).simd_lt(INFINITE)).any_true()
            },
        );
        let steps = firsts.len() * (offsets.len() + 2);
        for &first in firsts.items() {
            planes.relabel(first);
        }
        for (pair, residuals) in residuals.chunks_exact_mut(2 * stencil.stride).enumerate() {
            planes.find_pushes(2 * pair, firsts, pushes);
            let (even, odd) = residuals.split_at_mut(stencil.stride);
            planes.prefetch(&pushes[0], 2 * pair, even, odd);
            planes.prefetch(&pushes[1], 2 * pair + 1, odd, even);
            let (mut along, mut against) = (even, odd);
            for (direction, pushes) in (2 * pair..).zip(&*pushes) {
                for &chosen in pushes.items() {
                    planes.push(chosen, direction, along, against, &mut activate);
                }
                (along, against) = (against, along);
            }
        }
        for &first in firsts.items() {
            activate(first, planes.with_excess(first).any_true());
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
    /// Where the words of a place begin in `has_residual`.
    #[inline(always)]
    fn words_of(&self, place: u32) -> usize {
        place as usize / WORD * self.offsets.len()
    }

    /// The lanes with an excess.
    #[inline(always)]
    fn with_excess(&mut self, first: u32) -> mask32x16<S> {
        mask(self.simd, at(self.excess, first), |excess| excess > T::ZERO)
    }

    #[inline(always)]
    fn labels_at(&mut self, first: u32) -> i32x16<S> {
        i32x16::load_array_ref(self.simd, at(self.labels, first))
    }

    /// The labels at `offset` from a block. Where that is outside the lattice there is no residual
    /// arc, so any labels will do.
    #[inline(always)]
    fn head_labels(&mut self, first: u32, offset: isize) -> i32x16<S> {
        let last = (self.labels.len() - LANES) as u32;
        self.labels_at(first.wrapping_add(offset as u32).min(last))
    }

    /// The lanes without an excess are relabelled too, which costs nothing.
    #[inline(always)]
    fn relabel(&mut self, first: u32) {
        let (simd, mut lowest) = (self.simd, i32x16::splat(self.simd, INFINITE - 1));
        for (word, &offset) in (self.words_of(first)..).zip(self.offsets) {
            let is_residual =
                mask32x16::from_bitmask(simd, self.has_residual[word] >> shift(first));
            lowest = is_residual.select(lowest.min(self.head_labels(first, offset)), lowest);
        }
        let own = self.labels_at(first).max(lowest + 1);
        let is_deficit = mask(simd, at(self.excess, first), |excess| excess < T::ZERO);
        is_deficit.select(i32x16::splat(simd, 0), own).store_array(at(self.labels, first));
    }

    /// Lists the pushes in an even `direction` and in its opposite, and drops the blocks that have
    /// no excess left.
    #[inline(always)]
    fn find_pushes(
        &mut self,
        direction: usize,
        firsts: &mut List<u32, BATCH>,
        pushes: &mut [List<Push, BATCH>; 2],
    ) {
        let offset = self.offsets[direction];
        pushes.iter_mut().for_each(List::clear);
        firsts.retain(
            #[inline(always)]
            |first| {
                let (excess, own) = (self.with_excess(first).to_bitmask(), self.labels_at(first));
                for (side, offset) in [offset, -offset].into_iter().enumerate() {
                    let has_residual =
                        self.has_residual[self.words_of(first) + direction + side] >> shift(first);
                    let bits =
                        self.head_labels(first, offset).simd_lt(own).to_bitmask() & has_residual;
                    pushes[side]
                        .push_if(bits & excess != 0, Push { first, admissible: bits as u32 });
                }
                excess != 0
            },
        );
    }

    #[inline(always)]
    fn prefetch(&self, pushes: &List<Push, BATCH>, direction: usize, along: &[T], against: &[T]) {
        for chosen in pushes.items() {
            let other = (chosen.first as usize).wrapping_add_signed(self.offsets[direction]);
            prefetch(along, chosen.first as usize);
            for place in [other, other + LANES - 1] {
                prefetch(against, place);
                prefetch(self.excess, place);
            }
        }
    }

    /// `along` has the residual capacities in `direction`, and `against` those in its opposite.
    #[inline(always)]
    fn push(
        &mut self,
        Push { first, admissible }: Push,
        direction: usize,
        along: &mut [T],
        against: &mut [T],
        activate: &mut impl FnMut(u32, bool),
    ) {
        let (simd, other) = (self.simd, first.wrapping_add(self.offsets[direction] as u32));
        let (excess, residual) = (*at(self.excess, first), *at(along, first));
        let most = lanes(|lane| excess[lane].max(T::ZERO).min(residual[lane]));
        let sent = only(simd, admissible.into(), most);
        let left = lanes(|lane| residual[lane] - sent[lane]);
        *at(self.excess, first) = lanes(|lane| excess[lane] - sent[lane]);
        *at(along, first) = left;
        add(at(against, other), sent);
        add(at(self.excess, other), sent);

        let full = mask(simd, &left, |residual| residual == T::ZERO).to_bitmask();
        self.has_residual[self.words_of(first) + direction] &= !(full << shift(first));
        let moved = mask(simd, &sent, |amount| amount != T::ZERO).to_bitmask();
        let (now_residual, end) = (u128::from(moved) << shift(other), other + LANES as u32 - 1);
        self.has_residual[self.words_of(other) + (direction ^ 1)] |= now_residual as u64;
        self.has_residual[self.words_of(end) + (direction ^ 1)] |= (now_residual >> WORD) as u64;
        let arrived = moved << (other % LANES as u32);
        activate(other, arrived as u16 != 0);
        activate(end, arrived >> LANES != 0);
    }
}
