//! Relabelling and pushing for a block of consecutive vertices at once.
//!
//! Each step is a short loop over the lanes, which the compiler makes a few vector instructions.

use super::levels::DEAD;
use super::{Lattice, WORD, bits_where};
use crate::integer::Int;
use std::hint::select_unpredictable as select;

pub(super) const LANES: usize = 16;

#[inline(always)]
fn at<T>(values: &mut [T], first: usize) -> &mut [T; LANES] {
    values[first..].first_chunk_mut().expect("the margin holds a block")
}

#[inline(always)]
fn lanes<T: Int>(value: impl Fn(usize) -> T) -> [T; LANES] {
    let mut values = [T::ZERO; LANES];
    for (lane, slot) in values.iter_mut().enumerate() {
        *slot = value(lane);
    }
    values
}

#[inline(always)]
fn any<T: Int>(values: [T; LANES]) -> bool {
    let mut any = false;
    for value in values {
        any |= value != T::ZERO;
    }
    any
}

#[inline(always)]
fn add<T: Int>(values: &mut [T; LANES], amounts: [T; LANES]) {
    *values = lanes(|lane| values[lane] + amounts[lane]);
}

/// Works on the block that starts at the place `first`, and says whether it had a live excess.
/// `wake` gets a place in each block that may have one afterwards.
#[inline(always)]
pub(super) fn discharge<T: Int>(
    lattice: &mut Lattice<T>,
    labels: &mut [i32],
    first: usize,
    mut wake: impl FnMut(usize),
) -> bool {
    let (rooms, excess) = (&mut lattice.rooms[..], &mut lattice.excess[..]);
    let (held, old) = (*at(excess, first), *at(labels, first));
    let movable = lanes(|lane| select(old[lane] < DEAD, held[lane].max(T::ZERO), T::ZERO));
    if !any(movable) {
        return false;
    }
    let (stride, last) = (lattice.stencil.stride, labels.len() - LANES);
    let neighbours =
        lattice.stencil.offsets.iter().map(|&offset| first.wrapping_add_signed(offset));
    let neighbours = neighbours.enumerate().filter(|&(_, other)| other <= last);

    let (open, directions) = (&mut lattice.open[..], lattice.stencil.offsets.len());
    let word_of = |place: usize, direction: usize| place / WORD * directions + direction;
    let beyond = |open: &[u64], labels: &mut [i32], direction: usize, other: usize| {
        let (bits, theirs) =
            (open[word_of(first, direction)] >> (first % WORD), *at(labels, other));
        lanes(|lane| select(bits as u32 & 1 << lane != 0, theirs[lane], DEAD))
    };

    // The lanes without an excess are relabelled too, which costs nothing.
    let mut lowest = [DEAD - 1; LANES];
    for (direction, other) in neighbours.clone() {
        let theirs = beyond(open, labels, direction, other);
        lowest = lanes(|lane| lowest[lane].min(theirs[lane]));
    }
    let own = lanes(|lane| select(held[lane] < T::ZERO, 0, old[lane].max(lowest[lane] + 1)));
    *at(labels, first) = own;

    let mut left = movable;
    for (direction, other) in neighbours {
        let theirs = beyond(open, labels, direction, other);
        let offered = lanes(|lane| select(theirs[lane] < own[lane], left[lane], T::ZERO));
        if any(offered) {
            let room = at(rooms, direction * stride + first);
            let sent = lanes(|lane| offered[lane].min(room[lane]));
            left = lanes(|lane| left[lane] - sent[lane]);
            *room = lanes(|lane| room[lane] - sent[lane]);
            let full = bits_where(room, |room| room == T::ZERO);
            add(at(rooms, (direction ^ 1) * stride + other), sent);
            add(at(excess, other), sent);
            open[word_of(first, direction)] &= !(full << (first % WORD));
            let opened =
                u128::from(bits_where(&offered, |amount| amount != T::ZERO)) << (other % WORD);
            open[word_of(other, direction ^ 1)] |= opened as u64;
            open[word_of(other + LANES - 1, direction ^ 1)] |= (opened >> WORD) as u64;
            wake(other);
            wake(other + LANES - 1);
        }
    }
    add(at(excess, first), lanes(|lane| left[lane] - movable[lane]));
    if any(left) {
        wake(first);
    }
    true
}
