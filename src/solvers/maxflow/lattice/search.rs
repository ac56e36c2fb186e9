//! Breadth-first search of a lattice, a word of vertices at a time: a step in one direction is
//! a shift. Only the words that hold some of the current level are visited.

use super::lanes::bits_where;
use super::network::Lattice;
use super::places::{MARGIN, WORD};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::{Level, dispatch};

/// The distance label of a vertex that is known to reach no deficit.
pub(super) const INFINITE: i32 = i32::MAX;

pub(super) struct BreadthFirstSearch {
    /// The offset of each direction, as whole words and remaining bits.
    shifts: Vec<(isize, u32)>,
    pub unseen: Vec<u64>,
    /// The words of the current level, each with its bits.
    pub level: Vec<(u32, u64)>,
    /// The next level as it is found, and its words.
    next: Vec<u64>,
    next_words: Vec<u32>,
}

impl BreadthFirstSearch {
    pub fn new<T>(lattice: &Lattice<T>) -> Result<Self, OutOfMemory> {
        let (words, offsets) = (lattice.excess.len() / WORD, &lattice.stencil.offsets);
        let split = |offset: &isize| (offset.div_euclid(64), offset.rem_euclid(64) as u32);
        Ok(BreadthFirstSearch {
            shifts: memory::collect(offsets.iter().map(split))?,
            unseen: memory::filled(words, u64::MAX)?,
            level: memory::with_capacity(words)?,
            next: memory::filled(words, 0)?,
            next_words: memory::filled(words + 1, 0)?,
        })
    }

    /// Adds to the first level.
    #[inline(always)]
    pub fn start(&mut self, word: usize, bits: u64) {
        if bits != 0 {
            self.unseen[word] &= !bits;
            self.level.push((word as u32, bits));
        }
    }

    /// Replaces the level by the next, and returns the steps taken. It follows residual arcs,
    /// backwards if `BACK`.
    #[inline(always)]
    pub fn advance<const BACK: bool>(&mut self, has_residual: &[u64]) -> usize {
        let BreadthFirstSearch { shifts, unseen, level, next, next_words } = self;
        let (shifts, next_words) = (&shifts[..], &mut next_words[..]);
        let (unseen, next) = (&mut unseen[..next.len()], &mut next[..]);
        let mut count = 0;
        let mut reach = |word: usize, direction: usize, bits: u64| {
            if let Some(found) = next.get_mut(word) {
                let passable =
                    if BACK { has_residual[word * shifts.len() + (direction ^ 1)] } else { !0 };
                let new = bits & passable & unseen[word];
                next_words[count] = word as u32;
                count += usize::from((*found == 0) & (new != 0));
                *found |= new;
            }
        };
        for &(word, bits) in &*level {
            for (direction, &(words, shift)) in shifts.iter().enumerate() {
                let passable =
                    if BACK { !0 } else { has_residual[word as usize * shifts.len() + direction] };
                let moved = u128::from(bits & passable) << (shift % 64);
                let target = (word as usize).wrapping_add_signed(words);
                reach(target, direction, moved as u64);
                if moved >> 64 != 0 {
                    reach(target.wrapping_add(1), direction, (moved >> 64) as u64);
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
        let mut search = BreadthFirstSearch::new(self)?;
        let words = self.excess.as_chunks().0.iter().enumerate();
        dispatch!(Level::new(), simd => for (word, excess) in words {
            search.start(word, bits_where(simd, excess, |excess| excess > T::ZERO));
        });
        while !search.level.is_empty() {
            control.go_on(search.advance::<false>(&self.has_residual))?;
        }
        let is_reached = |place: usize| search.unseen[place / WORD] >> (place % WORD) & 1 == 0;
        Ok(memory::collect((MARGIN..MARGIN + self.vertex_count).map(is_reached))?)
    }
}
