//! Breadth-first search of a lattice, a word of vertices at a time: a step in one direction is
//! a shift. Only the words that hold some of the current level are visited.

use super::{Lattice, MARGIN, WORD};
use crate::control::{Control, Halt};
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use fearless_simd::{Level, dispatch};

/// The label of a vertex that is known to reach no deficit.
pub(super) const DEAD: i32 = i32::MAX;

/// A bit for each of the first 64 `values` that passes `test`.
#[inline(always)]
pub(super) fn bits_where<T: Copy>(values: &[T], test: impl Fn(T) -> bool) -> u64 {
    /// Multiplying by this gathers the lowest bits of a word's bytes in its highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut flags = [0u8; WORD];
    for (flag, &value) in flags.iter_mut().zip(&values[..WORD]) {
        *flag = test(value).into();
    }
    let mut bits = 0;
    for (index, &bytes) in flags.as_chunks().0.iter().enumerate() {
        bits |= u64::from_le_bytes(bytes).wrapping_mul(GATHER) >> 56 << (8 * index);
    }
    bits
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    WithRoom,
    AgainstRoom,
}

pub(super) struct Search {
    /// The whole words and the further bits that a step in each direction moves by.
    shifts: Vec<(isize, u32)>,
    /// For each word and direction, the vertices from which the search may step.
    gates: Vec<u64>,
    pub unseen: Vec<u64>,
    /// The words of the current level, each with its bits.
    pub level: Vec<(u32, u64)>,
    /// The next level as it is found, and its words.
    next: Vec<u64>,
    next_words: Vec<u32>,
}

impl Search {
    pub fn new<T>(lattice: &Lattice<T>) -> Result<Self, OutOfMemory> {
        let (words, offsets) = (lattice.excess.len() / WORD, &lattice.stencil.offsets);
        let split = |offset: &isize| (offset.div_euclid(64), offset.rem_euclid(64) as u32);
        Ok(Search {
            shifts: memory::collect(offsets.iter().map(split))?,
            gates: memory::filled(words * offsets.len(), 0)?,
            unseen: memory::filled(words, u64::MAX)?,
            level: memory::with_capacity(words)?,
            next: memory::filled(words, 0)?,
            next_words: memory::filled(words + 1, 0)?,
        })
    }

    #[inline(always)]
    pub fn read_gates<T: Int>(&mut self, lattice: &Lattice<T>, word: usize, way: Way) {
        let gates = &mut self.gates[word * self.shifts.len()..];
        for (direction, (gate, &offset)) in
            gates.iter_mut().zip(&lattice.stencil.offsets).enumerate()
        {
            let (plane, place) = match way {
                Way::WithRoom => (direction, WORD * word),
                Way::AgainstRoom => (direction ^ 1, (WORD * word).wrapping_add_signed(offset)),
            };
            if place <= lattice.excess.len() - WORD {
                let rooms = &lattice.rooms[plane * lattice.stencil.stride + place..];
                *gate = bits_where(rooms, |room| room > T::ZERO);
            }
        }
    }

    /// Adds to the first level.
    #[inline(always)]
    pub fn start(&mut self, word: usize, bits: u64) {
        if bits != 0 {
            self.unseen[word] &= !bits;
            self.level.push((word as u32, bits));
        }
    }

    /// Replaces the level by the next, and returns the steps taken.
    #[inline(always)]
    pub fn advance(&mut self) -> usize {
        let Search { shifts, gates, unseen, level, next, next_words } = self;
        let (shifts, gates, next_words) = (&shifts[..], &gates[..], &mut next_words[..]);
        let (unseen, next) = (&mut unseen[..next.len()], &mut next[..]);
        let mut count = 0;
        let mut reach = |word: usize, bits: u64| {
            if let Some(found) = next.get_mut(word) {
                let new = bits & unseen[word];
                next_words[count] = word as u32;
                count += usize::from((*found == 0) & (new != 0));
                *found |= new;
            }
        };
        for &(word, bits) in &*level {
            for (&(words, shift), &gate) in
                shifts.iter().zip(&gates[word as usize * shifts.len()..])
            {
                let moved = u128::from(bits & gate) << (shift % 64);
                let target = (word as usize).wrapping_add_signed(words);
                reach(target, moved as u64);
                if moved >> 64 != 0 {
                    reach(target.wrapping_add(1), (moved >> 64) as u64);
                }
            }
        }
        let steps = level.len() * (shifts.len() + 2);
        level.clear();
        for &word in &next_words[..count] {
            let bits = std::mem::take(&mut next[word as usize]);
            unseen[word as usize] &= !bits;
            level.push((word, bits));
        }
        steps
    }
}

impl<T: Int> Lattice<T> {
    pub fn reached_by_excess(&self, control: &mut Control) -> Result<Vec<bool>, Halt> {
        let mut search = Search::new(self)?;
        dispatch!(Level::new(), _ => self.start_at_excesses(&mut search, control))?;
        while !search.level.is_empty() {
            control.go_on(search.advance())?;
        }
        let is_reached = |place: usize| search.unseen[place / WORD] >> (place % WORD) & 1 == 0;
        Ok(memory::collect((MARGIN..MARGIN + self.vertex_count).map(is_reached))?)
    }

    #[inline(always)]
    fn start_at_excesses(&self, search: &mut Search, control: &mut Control) -> Result<(), Halt> {
        for (word, excess) in self.excess.chunks(WORD).enumerate() {
            control.go_on(WORD)?;
            search.read_gates(self, word, Way::WithRoom);
            search.start(word, bits_where(excess, |excess| excess > T::ZERO));
        }
        Ok(())
    }
}
