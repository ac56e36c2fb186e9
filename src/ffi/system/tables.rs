//! Hash tables that a leak checker can find.
//!
//! hashbrown points into the middle of its memory, which Valgrind reports as "possibly lost"
//! if a program ends with a graph alive. These tables keep a pointer to the start too.

use crate::base::memory::OutOfMemory;
use allocator_api2::alloc::{AllocError, Allocator, Global, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};

/// The global allocator, which remembers its last block.
pub(in crate::ffi) struct Anchored(Cell<*mut u8>);

// SAFETY: the pointer is never used.
unsafe impl Send for Anchored {}

// SAFETY: every call goes to the global allocator as it is.
unsafe impl Allocator for Anchored {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        Global.allocate(layout).inspect(|block| self.0.set(block.as_ptr().cast()))
    }

    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        // SAFETY: by the contract.
        unsafe { Global.deallocate(block, layout) }
    }
}

pub(in crate::ffi) type HashTable<T> = hashbrown::HashTable<T, Anchored>;

pub(in crate::ffi) const fn hash_table<T>() -> HashTable<T> {
    HashTable::new_in(Anchored(Cell::new(ptr::null_mut())))
}

/// A map from addresses. While it is empty it holds no memory.
pub(in crate::ffi) struct AddressMap<T>(HashTable<(usize, T)>);

fn hash(address: usize) -> u64 {
    let product = u128::from(address as u64) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

impl<T> AddressMap<T> {
    pub const fn new() -> Self {
        AddressMap(hash_table())
    }

    pub fn get(&self, address: usize) -> Option<&T> {
        self.0.find(hash(address), |entry| entry.0 == address).map(|entry| &entry.1)
    }

    /// Replaces any earlier value.
    pub fn insert(&mut self, address: usize, value: T) -> Result<(), OutOfMemory> {
        let rehash = |entry: &(usize, T)| hash(entry.0);
        self.0.try_reserve(1, rehash).map_err(|_| OutOfMemory)?;
        self.0.entry(hash(address), |entry| entry.0 == address, rehash).insert((address, value));
        Ok(())
    }

    pub fn remove(&mut self, address: usize) -> Option<T> {
        let entry = self.0.find_entry(hash(address), |entry| entry.0 == address).ok()?.remove().0;
        self.tidy();
        Some(entry.1)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        self.0.retain(|entry| keep(&entry.1));
        self.tidy();
    }

    fn tidy(&mut self) {
        if self.0.is_empty() {
            self.0 = hash_table();
        }
    }
}
