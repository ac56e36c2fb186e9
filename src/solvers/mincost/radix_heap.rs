//! A priority queue for Dijkstra's method that hands out vertices in batches.
//!
//! An entry waits in the bucket of the highest digit in which its key differs from the last key
//! taken (Denardo and Fox, "Shortest-route methods: 1. Reaching, pruning, and buckets", 1979).
//! The vertices of a batch are known at once, so their cache misses can overlap.

use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

const DIGIT_BITS: u32 = 6;
const RADIX: usize = 1 << DIGIT_BITS;
const MAX_LEVELS: usize = i128::BITS.div_ceil(DIGIT_BITS) as usize;

/// Keys are not negative, and none is pushed that is below those of the last batch.
pub(super) struct RadixHeap<K> {
    buckets: Vec<Vec<(K, u32)>>,
    /// For each level, a bit for each bucket that has entries.
    occupied: [u64; MAX_LEVELS],
    /// The last key taken, without its ignored bits.
    floor: K,
    /// Keys that differ only in this many low bits count as equal.
    ignored_bits: u32,
}

impl<K: Int> RadixHeap<K> {
    pub fn new() -> Result<Self, OutOfMemory> {
        let levels = (8 * size_of::<K>()).div_ceil(DIGIT_BITS as usize);
        let buckets = memory::filled(levels * RADIX, Vec::new())?;
        Ok(RadixHeap { buckets, occupied: [0; MAX_LEVELS], floor: K::ZERO, ignored_bits: 0 })
    }

    /// Empties the heap for a new search.
    pub fn reset(&mut self, ignored_bits: u32) {
        self.buckets.fill(Vec::new());
        (self.occupied, self.floor, self.ignored_bits) = ([0; MAX_LEVELS], K::ZERO, ignored_bits);
    }

    #[inline(always)]
    pub fn push(&mut self, key: K, vertex: u32) -> Result<(), OutOfMemory> {
        let rank = key >> self.ignored_bits;
        let differing = (rank.into() ^ self.floor.into()) | 1;
        let bit = if size_of::<K>() <= 8 { (differing as u64).ilog2() } else { differing.ilog2() };
        let level = bit / DIGIT_BITS;
        let digit = (rank >> (level * DIGIT_BITS)).into() as usize % RADIX;
        self.occupied[level as usize] |= 1 << digit;
        memory::push(&mut self.buckets[level as usize * RADIX + digit], (key, vertex))
    }

    /// Replaces `batch` with the entries of least key, leaving out those whose key is no longer
    /// the vertex's in `keys`. Returns false if the heap was empty.
    #[inline]
    pub fn pop_batch(
        &mut self,
        keys: &[K],
        batch: &mut Vec<(K, u32)>,
    ) -> Result<bool, OutOfMemory> {
        loop {
            let Some(level) = self.occupied.iter().position(|&bits| bits != 0) else {
                return Ok(false);
            };
            let digit = self.occupied[level].trailing_zeros() as usize;
            self.occupied[level] &= !(1 << digit);
            batch.clear();
            std::mem::swap(batch, &mut self.buckets[level * RADIX + digit]);
            let low_bits = level as u32 * DIGIT_BITS;
            self.floor = batch[0].0 >> self.ignored_bits >> low_bits << low_bits;

            let mut current = 0;
            for index in 0..batch.len() {
                let (key, vertex) = batch[index];
                batch[current] = (key, vertex);
                current += usize::from(keys[vertex as usize] == key);
            }
            batch.truncate(current);
            if level == 0 || current <= 1 {
                return Ok(true);
            }
            batch.iter().try_for_each(|&(key, vertex)| self.push(key, vertex))?;
        }
    }
}
