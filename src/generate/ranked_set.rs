//! A set of small numbers that finds its r-th smallest member in logarithmic time.
//!
//! Fenwick, "A new data structure for cumulative frequency tables", 1994.

use crate::base::memory::{self, OutOfMemory};

pub(super) struct RankedSet {
    /// Entry `i` counts the members in `i - lowest_bit(i)..i`.
    counts: Vec<u32>,
}

fn lowest_bit(index: usize) -> usize {
    index & index.wrapping_neg()
}

impl RankedSet {
    /// The set `0..len`.
    pub fn full(len: usize) -> Result<Self, OutOfMemory> {
        let counts = memory::collect((0..len + 1).map(|index| lowest_bit(index) as u32))?;
        Ok(RankedSet { counts })
    }

    /// Removes and returns the member of this rank, the smallest having rank 1.
    pub fn pick(&mut self, rank: i64) -> usize {
        let (mut member, mut rank) = (0, rank as u32);
        for level in (0..=self.counts.len().ilog2()).rev() {
            match self.counts.get_mut(member + (1 << level)) {
                Some(count) if *count < rank => {
                    rank -= *count;
                    member += 1 << level;
                }
                // The entries not stepped over are just those that count the member.
                Some(count) => *count -= 1,
                None => {}
            }
        }
        member
    }

    pub fn remove(&mut self, member: usize) {
        self.adjust(member, -1);
    }

    /// Puts back a number that was picked or removed.
    pub fn restore(&mut self, member: usize) {
        self.adjust(member, 1);
    }

    fn adjust(&mut self, member: usize, change: i32) {
        let mut index = member + 1;
        while let Some(count) = self.counts.get_mut(index) {
            *count = count.wrapping_add_signed(change);
            index += lowest_bit(index);
        }
    }
}
