//! Push-relabel on a lattice. It sweeps over the blocks that have an excess, in the order of
//! memory, upwards and downwards in turn.

use super::aligned::Aligned;
use super::block::{BATCH, Batch};
use super::lanes::{LANES, bits_where};
use super::levels::{DEAD, Search};
use super::{Lattice, WORD};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::maxflow::rounds::{PushRelabel, Survey};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x16, mask32x16};
use std::hint::select_unpredictable;

const BLOCKS_PER_WORD: usize = WORD / LANES;
/// A sweep stays in one place for so many batches, while their blocks are in the cache.
const TURNS: usize = 6;

pub(in crate::solvers::maxflow) struct Sweep<'a, T> {
    lattice: &'a mut Lattice<T>,
    labels: Aligned<i32>,
    search: Search,
    words: Vec<Word>,
    /// For each group of 64 blocks, those that may have a live excess.
    awake: Vec<u64>,
    batch: Box<Batch>,
    is_upward: bool,
    level: Level,
}

#[derive(Clone, Copy)]
struct Word {
    /// The vertices that may reach a deficit.
    live: u64,
    /// Those of them that had an excess at the last global relabelling.
    excesses: u64,
}

impl<T: Int> PushRelabel for Sweep<'_, T> {
    fn relabel_globally(&mut self, control: &mut Control) -> Result<Survey, Halt> {
        dispatch!(self.level, simd => self.label(simd, control))
    }

    fn discharge(&mut self, steps: usize, control: &mut Control) -> Result<bool, Halt> {
        let mut spent = 0;
        while spent <= steps {
            let taken = dispatch!(self.level, simd => self.sweep(simd, control))?;
            if taken == 0 {
                return Ok(true);
            }
            spent += taken + self.awake.len();
        }
        Ok(false)
    }
}

impl<'a, T: Int> Sweep<'a, T> {
    pub fn new(lattice: &'a mut Lattice<T>) -> Result<Self, OutOfMemory> {
        let places = lattice.excess.len();
        Ok(Sweep {
            labels: Aligned::filled(places, DEAD)?,
            search: Search::new(lattice)?,
            awake: memory::filled((places / LANES).div_ceil(64), 0)?,
            words: memory::filled(places / WORD, Word { live: u64::MAX, excesses: 0 })?,
            lattice,
            batch: Box::default(),
            is_upward: false,
            level: Level::new(),
        })
    }

    /// Searches from the deficits, but no further than to the last excess.
    #[inline(always)]
    fn label<S: Simd>(&mut self, simd: S, control: &mut Control) -> Result<Survey, Halt> {
        let (mut unfound, steps) = self.start_search(simd, control)?;
        let (mut survey, mut label) = (Survey { excesses: 0, distance: 0, steps }, 0);
        loop {
            for &(word, bits) in &self.search.level {
                set_labels(simd, &mut self.labels[WORD * word as usize..], bits, label);
                let found = (bits & self.words[word as usize].excesses).count_ones() as usize;
                (survey.excesses, unfound) = (survey.excesses + found, unfound - found);
                survey.distance = select_unpredictable(found > 0, label as usize, survey.distance);
            }
            if unfound == 0 || self.search.level.is_empty() {
                break;
            }
            let taken = self.search.advance::<true>(&self.lattice.open);
            control.go_on(taken)?;
            (survey.steps, label) = (survey.steps + taken, label + 1);
        }
        let beyond = if unfound == 0 { label + 1 } else { DEAD };
        self.awake.fill(0);
        for (index, (word, &unseen)) in self.words.iter_mut().zip(&self.search.unseen).enumerate() {
            if unseen != 0 {
                set_labels(simd, &mut self.labels[WORD * index..], unseen, beyond);
                word.live &= if beyond == DEAD { !unseen } else { u64::MAX };
            }
            for part in 0..BLOCKS_PER_WORD {
                let has_excess = (word.excesses & word.live) >> (LANES * part) << (64 - LANES) != 0;
                let block = BLOCKS_PER_WORD * index + part;
                self.awake[block / 64] |= u64::from(has_excess) << (block % 64);
            }
        }
        Ok(survey)
    }

    /// Returns the number of live excesses and the steps taken.
    #[inline(always)]
    fn start_search<S: Simd>(
        &mut self,
        simd: S,
        control: &mut Control,
    ) -> Result<(usize, usize), Halt> {
        let (mut excesses, mut steps) = (0, 0);
        self.search.level.clear();
        for (index, word) in self.words.iter_mut().enumerate() {
            self.search.unseen[index] = word.live;
            if word.live == 0 {
                continue;
            }
            let excess = &self.lattice.excess.as_chunks::<WORD>().0[index];
            self.search.start(index, bits_where(simd, excess, |excess| excess < T::ZERO));
            word.excesses = word.live & bits_where(simd, excess, |excess| excess > T::ZERO);
            excesses += word.excesses.count_ones() as usize;
            steps += 2 * BLOCKS_PER_WORD;
            control.go_on(WORD)?;
        }
        Ok((excesses, steps))
    }

    /// Returns the steps taken, which are none only if no live excess is left.
    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, control: &mut Control) -> Result<usize, Halt> {
        self.is_upward = !self.is_upward;
        let (mut steps, mut passed) = (0, 0);
        while passed < self.awake.len() {
            let start = passed;
            for _ in 0..TURNS {
                passed = self.fill_batch(start);
                let awake = &mut self.awake[..];
                let wake = |place: u32, is_awake: bool| {
                    let block = place as usize / LANES;
                    awake[block / 64] |= u64::from(is_awake) << (block % 64);
                };
                let taken = self.batch.discharge(simd, self.lattice, &mut self.labels, wake);
                control.go_on(taken + 1)?;
                steps += taken;
            }
        }
        Ok(steps)
    }

    /// Takes the blocks that are awake in the groups after those `passed`, and returns how many
    /// groups have been passed then.
    #[inline(always)]
    fn fill_batch(&mut self, mut passed: usize) -> usize {
        let groups = self.awake.len();
        while self.batch.len() < BATCH / 2 && passed < groups {
            let group = if self.is_upward { passed } else { groups - 1 - passed };
            let mut bits = std::mem::take(&mut self.awake[group]);
            while bits != 0 {
                self.batch.add(64 * group + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
            passed += 1;
        }
        passed
    }
}

/// Gives `label` to those of the first 64 places that are in `bits`, which is not empty.
#[inline(always)]
fn set_labels<S: Simd>(simd: S, labels: &mut [i32], bits: u64, label: i32) {
    let labels = &mut labels[..WORD];
    if bits.count_ones() <= 2 {
        labels[bits.trailing_zeros() as usize] = label;
        labels[bits.ilog2() as usize] = label;
        return;
    }
    for (index, block) in labels.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let is_set = mask32x16::from_bitmask(simd, bits >> (LANES * index));
        is_set
            .select(i32x16::splat(simd, label), i32x16::load_array_ref(simd, block))
            .store_array(block);
    }
}
