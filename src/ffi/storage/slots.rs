//! Slots of one size, cut from slabs in order and reused after release.

use super::block::Block;
use crate::base::memory::OutOfMemory;
use crate::ffi::env::ledger::Charge;
use crate::ffi::failure::Shortage;
use glpk_graph_hints::prefetch_beyond;
use std::ptr;

/// Slabs grow quickly up to this size, and then keep to a small share of the whole, so that a
/// graph never holds much more memory than it uses.
const SMALL_SLAB: usize = 4096;
const SLAB_SHARE: usize = 128;

struct Slab {
    block: Block,
    /// How many slots the earlier slabs have.
    first: usize,
    count: usize,
}

pub(super) struct Slots {
    /// A multiple of 8.
    size: usize,
    slabs: Vec<Slab>,
    capacity: usize,
    /// The part of the last slab that was never handed out.
    fresh: *mut u8,
    fresh_count: usize,
    /// Released slots. The last word of each links to the next; any other first word is NULL.
    released: *mut u8,
    released_count: usize,
    /// Whether memory order is no longer the order of taking.
    pub reused: bool,
    /// The capacity that a file or a generator has announced.
    expected: usize,
}

impl Slots {
    pub fn new(size: usize) -> Self {
        let none = ptr::null_mut();
        Slots {
            size: size.next_multiple_of(8),
            slabs: Vec::new(),
            capacity: 0,
            fresh: none,
            fresh_count: 0,
            released: none,
            released_count: 0,
            reused: false,
            expected: 0,
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The slots in use or released.
    pub fn touched(&self) -> usize {
        self.capacity - self.fresh_count
    }

    /// Lets slabs double on the way to `count` slots. It reserves nothing: the count may be a lie.
    pub fn expect(&mut self, count: usize) {
        self.expected = count;
    }

    /// An uninitialised slot.
    #[inline]
    pub fn take(&mut self, charge: &mut Charge) -> Result<*mut u8, Shortage> {
        if !self.released.is_null() {
            let slot = self.released;
            // SAFETY: a released slot is ours, and holds the link.
            self.released = unsafe { self.link_in(slot).read() };
            self.released_count -= 1;
            self.reused = true;
            return Ok(slot);
        }
        if self.fresh_count == 0 {
            self.grow(1, charge)?;
        }
        let slot = self.fresh;
        prefetch_beyond(slot, true);
        self.fresh = slot.wrapping_add(self.size);
        self.fresh_count -= 1;
        Ok(slot)
    }

    /// Makes sure that `count` slots can be taken.
    #[inline]
    pub fn reserve(&mut self, count: usize, charge: &mut Charge) -> Result<(), Shortage> {
        let lacking = count.saturating_sub(self.released_count + self.fresh_count);
        if lacking == 0 { Ok(()) } else { self.grow(lacking, charge) }
    }

    #[cold]
    fn grow(&mut self, least: usize, charge: &mut Charge) -> Result<(), Shortage> {
        let modest =
            (3 * self.capacity).clamp(10, SMALL_SLAB / self.size).max(self.capacity / SLAB_SHARE);
        let announced = self.expected.saturating_sub(self.capacity).min(self.capacity.max(64));
        let size = self.size;
        self.slabs.try_reserve(1).map_err(OutOfMemory::from)?;
        let mut allocate = |count: usize| {
            let bytes = count.max(least).checked_mul(size).ok_or(Shortage::NoMemory)?;
            charge.add_block(bytes, || Block::new(bytes))
        };
        let block = if announced > 0 {
            allocate(announced).or_else(|_| allocate(modest))
        } else {
            allocate(modest)
        }?;
        for place in (0..self.fresh_count).rev() {
            // SAFETY: a slot of the last slab that was never handed out.
            unsafe { self.release(self.fresh.add(place * size)) };
        }
        let (first, count) = (self.capacity, block.size() / size);
        (self.fresh, self.fresh_count, self.capacity) = (block.start(), count, first + count);
        self.slabs.push(Slab { block, first, count });
        Ok(())
    }

    /// # Safety
    /// `slot` is one of these slots, is not released, and is not used again.
    #[inline]
    pub unsafe fn release(&mut self, slot: *mut u8) {
        // SAFETY: the slot has room for a word at each end, and is aligned for them.
        unsafe {
            slot.cast::<*mut u8>().write(ptr::null_mut());
            self.link_in(slot).write(self.released);
        }
        self.released = slot;
        self.released_count += 1;
    }

    fn link_in(&self, slot: *mut u8) -> *mut *mut u8 {
        slot.wrapping_add(self.size - size_of::<*mut u8>()).cast()
    }

    /// The first slot and the number of touched slots of each slab.
    pub fn runs(&self) -> impl DoubleEndedIterator<Item = (*mut u8, usize)> {
        let touched = self.touched();
        let count = move |slab: &Slab| slab.count.min(touched - slab.first);
        self.slabs.iter().map(move |slab| (slab.block.start(), count(slab)))
    }

    /// The slot at this place in memory order, which is below `touched`.
    pub fn at(&self, place: usize) -> *mut u8 {
        let slab = &self.slabs[self.slabs.partition_point(|slab| slab.first <= place) - 1];
        slab.block.start().wrapping_add((place - slab.first) * self.size)
    }
}
