//! Push-relabel on a lattice. It sweeps over the blocks that have an excess, in the order of
//! memory, upwards and downwards in turn.

use super::aligned::Aligned;
use super::block::{self, LANES};
use super::levels::{DEAD, Search};
use super::{Lattice, MARGIN, WORD, bits_where};
use crate::control::{Control, Halt};
use crate::integer::Int;
use crate::maxflow::rounds::{PushRelabel, Survey};
use crate::memory::{self, OutOfMemory};
use fearless_simd::{Level, dispatch};
use std::hint::select_unpredictable;

const BLOCKS_PER_WORD: usize = WORD / LANES;
/// A sweep goes over so many groups of 64 blocks, and back over them while they are in the cache.
const GROUPS_PER_TILE: usize = 4;

pub(in crate::maxflow) struct Sweep<'a, T> {
    lattice: &'a mut Lattice<T>,
    labels: Aligned<i32>,
    search: Search,
    words: Vec<Word>,
    /// For each group of 64 blocks, those that may have a live excess.
    awake: Vec<u64>,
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
        dispatch!(self.level, _ => self.label(control))
    }

    fn discharge(&mut self, steps: usize, control: &mut Control) -> Result<bool, Halt> {
        let mut spent = 0;
        while spent <= steps {
            let taken = dispatch!(self.level, _ => self.sweep(control))?;
            if taken == 0 {
                return Ok(true);
            }
            spent += taken + self.awake.len();
        }
        Ok(false)
    }
}

impl<'a, T: Int> Sweep<'a, T> {
    pub fn new(lattice: &'a mut Lattice<T>, region: Option<&[bool]>) -> Result<Self, OutOfMemory> {
        let places = lattice.excess.len();
        let live = if region.is_some() { 0 } else { u64::MAX };
        let mut words = memory::filled(places / WORD, Word { live, excesses: 0 })?;
        for (word, flags) in
            words[MARGIN / WORD..].iter_mut().zip(region.unwrap_or(&[]).chunks(WORD))
        {
            word.live = flags.iter().rfold(0, |bits, &flag| 2 * bits + u64::from(flag));
        }
        Ok(Sweep {
            labels: Aligned::filled(places, DEAD)?,
            search: Search::new(lattice)?,
            awake: memory::filled((places / LANES).div_ceil(64), 0)?,
            words,
            lattice,
            is_upward: false,
            level: Level::new(),
        })
    }

    /// Searches from the deficits, but no further than to the last excess.
    #[inline(always)]
    fn label(&mut self, control: &mut Control) -> Result<Survey, Halt> {
        let (mut unfound, steps) = self.start_search(control)?;
        let (mut survey, mut label) = (Survey { excesses: 0, distance: 0, steps }, 0);
        loop {
            for &(word, bits) in &self.search.level {
                set_labels(&mut self.labels[WORD * word as usize..], bits, label);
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
                set_labels(&mut self.labels[WORD * index..], unseen, beyond);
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
    fn start_search(&mut self, control: &mut Control) -> Result<(usize, usize), Halt> {
        let (mut excesses, mut steps) = (0, 0);
        self.search.level.clear();
        for (index, word) in self.words.iter_mut().enumerate() {
            self.search.unseen[index] = word.live;
            if word.live == 0 {
                continue;
            }
            let excess = &self.lattice.excess.as_chunks::<WORD>().0[index];
            self.search.start(index, bits_where(excess, |excess| excess < T::ZERO));
            word.excesses = word.live & bits_where(excess, |excess| excess > T::ZERO);
            excesses += word.excesses.count_ones() as usize;
            steps += 2 * BLOCKS_PER_WORD;
            control.go_on(WORD)?;
        }
        Ok((excesses, steps))
    }

    /// Returns the steps taken, which are none only if no live excess is left.
    #[inline(always)]
    fn sweep(&mut self, control: &mut Control) -> Result<usize, Halt> {
        self.is_upward = !self.is_upward;
        let (groups, mut steps) = (self.awake.len(), 0);
        let tiles = groups.div_ceil(GROUPS_PER_TILE);
        for tile in 0..tiles {
            let first = GROUPS_PER_TILE * if self.is_upward { tile } else { tiles - 1 - tile };
            let count = GROUPS_PER_TILE.min(groups - first);
            if self.awake[first..first + count].iter().all(|&blocks| blocks == 0) {
                continue;
            }
            for turn in 0..2 * count {
                let is_upward = self.is_upward == (turn < count);
                let step = if turn < count { turn } else { turn - count };
                let group = first + if is_upward { step } else { count - 1 - step };
                let taken = self.sweep_group(group, is_upward);
                control.go_on(taken + 1)?;
                steps += taken;
            }
        }
        Ok(steps)
    }

    #[inline(always)]
    fn sweep_group(&mut self, group: usize, is_upward: bool) -> usize {
        let (awake, labels) = (&mut self.awake[..], &mut self.labels[..]);
        let (mut ahead, mut discharged) = (u64::MAX, 0);
        while awake[group] & ahead != 0 {
            let blocks = awake[group] & ahead;
            let bit = if is_upward { blocks.trailing_zeros() } else { blocks.ilog2() };
            ahead = if is_upward { !1 << bit } else { (1 << bit) - 1 };
            awake[group] &= !(1 << bit);
            let first = LANES * (64 * group + bit as usize);
            let wake = |place: usize| awake[place / LANES / 64] |= 1 << (place / LANES % 64);
            discharged += usize::from(block::discharge(self.lattice, labels, first, wake));
        }
        discharged * (self.lattice.stencil.offsets.len() + 2)
    }
}

/// Gives `label` to those of the first 64 places that are in `bits`, which is not empty.
#[inline(always)]
fn set_labels(labels: &mut [i32], bits: u64, label: i32) {
    let labels = &mut labels[..WORD];
    if bits.count_ones() <= 2 {
        labels[bits.trailing_zeros() as usize] = label;
        labels[bits.ilog2() as usize] = label;
        return;
    }
    let halves = [bits as u32, (bits >> 32) as u32];
    for (labels, bits) in labels.as_chunks_mut::<32>().0.iter_mut().zip(halves) {
        for (lane, old) in labels.iter_mut().enumerate() {
            *old = select_unpredictable(bits & 1 << lane != 0, label, *old);
        }
    }
}
