//! The name index: a hash table from each name to the lowest vertex that has it.
//!
//! Vertices that share a name form a binary heap by number. Deleting vertices keeps the
//! order of the rest, so renumbering never disturbs it.

use super::parts::VertexHandle;
use crate::base::graph::NONE;
use crate::base::memory::{self, OutOfMemory};
use crate::ffi::env::ledger::Charge;
use crate::ffi::failure::Shortage;
use crate::ffi::system::tables::{HashTable, hash_table};
use hashbrown::DefaultHashBuilder;
use std::hash::BuildHasher;

struct Entry {
    lowest: VertexHandle,
    /// Kept so that growing the table need not visit the names.
    hash: u32,
    /// The heap of all that have the name, or `NONE` if there never was a second.
    heap: u32,
}

pub(super) struct NameIndex {
    table: HashTable<Entry>,
    hasher: DefaultHashBuilder,
    heaps: Vec<Vec<VertexHandle>>,
    /// Heaps that are empty. It has room for all, so that removing a name cannot fail.
    spare_heaps: Vec<u32>,
    charge: Charge,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn rehash(entry: &Entry) -> u64 {
    spread(entry.hash)
}

impl NameIndex {
    pub fn new(charge: Charge) -> Self {
        let (table, hasher) = (hash_table(), DefaultHashBuilder::default());
        NameIndex { table, hasher, heaps: Vec::new(), spare_heaps: Vec::new(), charge }
    }

    fn hash(&self, name: &[u8]) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    pub fn find(&self, name: &[u8]) -> Option<VertexHandle> {
        let hash = self.hash(name);
        self.table.find(spread(hash), |entry| entry.is(hash, name)).map(|entry| entry.lowest)
    }

    /// Makes room for `count` more names.
    pub fn reserve(&mut self, count: usize) -> Result<(), Shortage> {
        if self.table.capacity() - self.table.len() >= count {
            return Ok(());
        }
        let buckets = ((self.table.len() + count) * 8 / 7 + 1).next_power_of_two();
        let grow = || self.table.try_reserve(count, rehash).map_err(|_| OutOfMemory);
        self.charge.replace_by_block(buckets * (size_of::<Entry>() + 1), grow)
    }

    /// Does all the allocation that inserting a vertex of this name needs.
    pub fn prepare(&mut self, name: &[u8]) -> Result<(), Shortage> {
        self.reserve(1)?;
        let hash = self.hash(name);
        let Some(entry) = self.table.find_mut(spread(hash), |entry| entry.is(hash, name)) else {
            return Ok(());
        };
        if entry.heap == NONE {
            if self.spare_heaps.is_empty() {
                self.spare_heaps.try_reserve(self.heaps.len() + 1).map_err(OutOfMemory::from)?;
                memory::push(&mut self.heaps, memory::with_capacity(2)?)?;
                self.spare_heaps.push(self.heaps.len() as u32 - 1);
            }
            entry.heap = self.spare_heaps.pop().expect("one was just made");
            self.heaps[entry.heap as usize].push(entry.lowest);
        }
        Ok(self.heaps[entry.heap as usize].try_reserve(1).map_err(OutOfMemory::from)?)
    }

    /// Enters a vertex under its name, if it has one, after `prepare` for that name.
    pub fn insert(&mut self, vertex: VertexHandle) {
        let Some(name) = vertex.name() else { return };
        let hash = self.hash(name);
        vertex.set_index_place(Some(0));
        match self.table.find_mut(spread(hash), |entry| entry.is(hash, name)) {
            Some(entry) => {
                let heap = &mut self.heaps[entry.heap as usize];
                heap.push(vertex);
                let last = heap.len() - 1;
                settle(heap, last);
                entry.lowest = heap[0];
            }
            None => {
                _ = self.table.insert_unique(
                    spread(hash),
                    Entry { lowest: vertex, hash, heap: NONE },
                    rehash,
                )
            }
        }
    }

    /// Takes out a vertex, if it is in.
    pub fn remove(&mut self, vertex: VertexHandle) {
        let (Some(name), Some(place)) = (vertex.name(), vertex.index_place()) else { return };
        vertex.set_index_place(None);
        let hash = self.hash(name);
        let Ok(mut found) = self.table.find_entry(spread(hash), |entry| entry.is(hash, name))
        else {
            return;
        };
        let entry = found.get_mut();
        if let Some(heap) = self.heaps.get_mut(entry.heap as usize) {
            heap.swap_remove(place);
            if place < heap.len() {
                settle(heap, place);
            }
            if let Some(&lowest) = heap.first() {
                entry.lowest = lowest;
                return;
            }
            self.spare_heaps.push(entry.heap);
        }
        found.remove();
    }
}

impl Entry {
    fn is(&self, hash: u32, name: &[u8]) -> bool {
        self.hash == hash && self.lowest.name() == Some(name)
    }
}

/// Moves the vertex at `place` up or down to where it belongs.
fn settle(heap: &mut [VertexHandle], mut place: usize) {
    let vertex = heap[place];
    loop {
        let parent = place.checked_sub(1).map(|before| before / 2);
        let child =
            (2 * place + 1..heap.len().min(2 * place + 3)).min_by_key(|&child| heap[child].index());
        let next = parent
            .filter(|&parent| heap[parent].index() > vertex.index())
            .or(child.filter(|&child| heap[child].index() < vertex.index()));
        let Some(next) = next else { break };
        heap[place] = heap[next];
        heap[place].set_index_place(Some(place));
        heap[next] = vertex;
        place = next;
    }
    vertex.set_index_place(Some(place));
}
