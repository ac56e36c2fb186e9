//! The order of work of push-relabel on a lattice. It sweeps over the active blocks in the order of
//! memory, upwards and downwards in turn.

use super::aligned::Aligned;
use super::block::{BATCH, Batch};
use super::lanes::{LANES, bits_where};
use super::network::Lattice;
use super::places::{MARGIN, WORD};
use super::search::{BreadthFirstSearch, INFINITE};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::maxflow::push_relabel::{GlobalRelabel, PushRelabel};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x16, mask32x16};
use std::hint::select_unpredictable;
use std::marker::PhantomData;

const BLOCKS_PER_WORD: usize = WORD / LANES;
/// A sweep discharges the same region this many times, while its blocks are in the cache.
const TURNS: usize = 6;

pub(crate) struct Sweep<T> {
    labels: Aligned<i32>,
    search: BreadthFirstSearch,
    words: Vec<Word>,
    /// A bit for each block that may have an active vertex. A word of these is a group.
    active: Vec<u64>,
    batch: Box<Batch>,
    is_upward: bool,
    level: Level,
    amounts: PhantomData<T>,
}

#[derive(Clone, Copy)]
struct Word {
    /// The vertices that no global relabelling has found to be cut off from the deficits.
    finite: u64,
    /// Those of them that had an excess at the last global relabelling.
    excesses: u64,
}

impl<T: Int> PushRelabel for Sweep<T> {
    type Network = Lattice<T>;

    fn relabel_globally(
        &mut self,
        lattice: &mut Lattice<T>,
        control: &mut Control,
    ) -> Result<GlobalRelabel, Halt> {
        dispatch!(self.level, simd => self.label(lattice, simd, control))
    }

    fn discharge(
        &mut self,
        lattice: &mut Lattice<T>,
        steps: usize,
        control: &mut Control,
    ) -> Result<bool, Halt> {
        let mut spent = 0;
        while spent <= steps {
            let taken = dispatch!(self.level, simd => self.sweep(lattice, simd, control))?;
            if taken == 0 {
                return Ok(true);
            }
            spent += taken + self.active.len();
        }
        debug_assert!(self.has_valid_labels(lattice));
        Ok(false)
    }
}

impl<T: Int> Sweep<T> {
    pub fn new(lattice: &Lattice<T>) -> Result<Self, OutOfMemory> {
        let places = lattice.excess.len();
        Ok(Sweep {
            labels: Aligned::filled(places, INFINITE)?,
            search: BreadthFirstSearch::new(lattice)?,
            active: memory::filled((places / LANES).div_ceil(64), 0)?,
            words: memory::filled(places / WORD, Word { finite: u64::MAX, excesses: 0 })?,
            amounts: PhantomData,
            batch: Box::default(),
            is_upward: false,
            level: Level::new(),
        })
    }

    /// Whether no residual arc descends by more than one label.
    fn has_valid_labels(&self, lattice: &Lattice<T>) -> bool {
        let labels = &self.labels[MARGIN..];
        (0..lattice.vertex_count).filter(|&tail| labels[tail] != INFINITE).all(|tail| {
            let mut arcs = lattice.arcs_of(tail);
            arcs.all(|(head, [residual, _])| {
                residual == T::ZERO || labels[tail] - 1 <= labels[head]
            })
        })
    }

    /// Searches backwards from the deficits until it has found every excess. The vertices beyond
    /// get the next label, which is a lower bound on their distance.
    #[inline(always)]
    fn label<S: Simd>(
        &mut self,
        lattice: &mut Lattice<T>,
        simd: S,
        control: &mut Control,
    ) -> Result<GlobalRelabel, Halt> {
        let (mut unfound, steps) = self.start_search(lattice, simd, control)?;
        let (mut relabel, mut label) = (GlobalRelabel { active: 0, distance: 0, steps }, 0);
        loop {
            for &(word, bits) in &self.search.level {
                set_labels(simd, &mut self.labels[WORD * word as usize..], bits, label);
                let found = (bits & self.words[word as usize].excesses).count_ones() as usize;
                (relabel.active, unfound) = (relabel.active + found, unfound - found);
                relabel.distance =
                    select_unpredictable(found > 0, label as usize, relabel.distance);
            }
            if unfound == 0 || self.search.level.is_empty() {
                break;
            }
            let taken = self.search.advance::<true>(&lattice.has_residual);
            control.go_on(taken)?;
            (relabel.steps, label) = (relabel.steps + taken, label + 1);
        }
        let beyond = if unfound == 0 { label + 1 } else { INFINITE };
        self.active.fill(0);
        for (index, (word, &unseen)) in self.words.iter_mut().zip(&self.search.unseen).enumerate() {
            if unseen != 0 {
                set_labels(simd, &mut self.labels[WORD * index..], unseen, beyond);
                word.finite &= if beyond == INFINITE { !unseen } else { u64::MAX };
            }
            for part in 0..BLOCKS_PER_WORD {
                let has_excess =
                    (word.excesses & word.finite) >> (LANES * part) << (64 - LANES) != 0;
                let block = BLOCKS_PER_WORD * index + part;
                self.active[block / 64] |= u64::from(has_excess) << (block % 64);
            }
        }
        Ok(relabel)
    }

    /// Starts the search at the deficits. Returns the number of excesses to find, and the steps
    /// taken.
    #[inline(always)]
    fn start_search<S: Simd>(
        &mut self,
        lattice: &mut Lattice<T>,
        simd: S,
        control: &mut Control,
    ) -> Result<(usize, usize), Halt> {
        let (mut excesses, mut steps) = (0, 0);
        self.search.level.clear();
        for (index, word) in self.words.iter_mut().enumerate() {
            self.search.unseen[index] = word.finite;
            if word.finite == 0 {
                continue;
            }
            let excess = &lattice.excess.as_chunks::<WORD>().0[index];
            self.search.start(index, bits_where(simd, excess, |excess| excess < T::ZERO));
            word.excesses = word.finite & bits_where(simd, excess, |excess| excess > T::ZERO);
            excesses += word.excesses.count_ones() as usize;
            steps += 2 * BLOCKS_PER_WORD;
            control.go_on(WORD)?;
        }
        Ok((excesses, steps))
    }

    /// Returns the steps taken, which are 0 only if no vertex is active.
    #[inline(always)]
    fn sweep<S: Simd>(
        &mut self,
        lattice: &mut Lattice<T>,
        simd: S,
        control: &mut Control,
    ) -> Result<usize, Halt> {
        self.is_upward = !self.is_upward;
        let (mut steps, mut passed) = (0, 0);
        while passed < self.active.len() {
            let start = passed;
            for _ in 0..TURNS {
                passed = self.fill_batch(start);
                let active = &mut self.active[..];
                let activate = |place: u32, is_active: bool| {
                    let block = place as usize / LANES;
                    active[block / 64] |= u64::from(is_active) << (block % 64);
                };
                let taken = self.batch.discharge(simd, lattice, &mut self.labels, activate);
                control.go_on(taken + 1)?;
                steps += taken;
            }
        }
        Ok(steps)
    }

    /// Moves active blocks to the batch, skipping the first `passed` groups of this sweep. Returns
    /// the new number of groups passed.
    #[inline(always)]
    fn fill_batch(&mut self, mut passed: usize) -> usize {
        let groups = self.active.len();
        while self.batch.len() < BATCH / 2 && passed < groups {
            let group = if self.is_upward { passed } else { groups - 1 - passed };
            let mut bits = std::mem::take(&mut self.active[group]);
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
