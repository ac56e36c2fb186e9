//! Raw memory that frees itself.

use crate::ffi::env::ledger::Charge;
use crate::ffi::env::registry;
use crate::ffi::failure::Shortage;
use crate::ffi::system::pages::{self, HUGE_PAGE};
use crate::memory::OutOfMemory;
use std::alloc::{self, Layout};
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Uninitialised bytes, aligned to 16.
pub(super) struct Block {
    start: NonNull<u8>,
    layout: Layout,
}

impl Block {
    pub fn new(size: usize) -> Result<Self, OutOfMemory> {
        let alignment = if size >= HUGE_PAGE { HUGE_PAGE } else { 16 };
        let layout = Layout::from_size_align(size.max(1), alignment).map_err(|_| OutOfMemory)?;
        // SAFETY: the layout is not empty.
        let start = NonNull::new(unsafe { alloc::alloc(layout) }).ok_or(OutOfMemory)?;
        // SAFETY: these are the bytes just allocated.
        pages::prefer_huge(unsafe {
            std::slice::from_raw_parts_mut(start.as_ptr().cast::<MaybeUninit<u8>>(), size)
        });
        Ok(Block { start, layout })
    }

    pub fn start(&self) -> *mut u8 {
        self.start.as_ptr()
    }

    pub fn size(&self) -> usize {
        self.layout.size()
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: it was allocated with this layout.
        unsafe { alloc::dealloc(self.start.as_ptr(), self.layout) };
    }
}

/// How many blocks of `glp_alloc` are ours. Beside a host that is nearly always 0, which
/// spares each of its `glp_free` calls a look at the registry.
static USER_BLOCKS: AtomicUsize = AtomicUsize::new(0);

/// A block of our own `glp_alloc`.
pub(in crate::ffi) struct UserBlock {
    block: Block,
    charge: Charge,
}

impl UserBlock {
    pub fn allocate(size: usize) -> Result<*mut c_void, Shortage> {
        let mut charge = Charge::new();
        let block = charge.add_block(size, || Block::new(size))?;
        Self::hand_out(block, charge)
    }

    fn hand_out(block: Block, charge: Charge) -> Result<*mut c_void, Shortage> {
        let start = block.start();
        USER_BLOCKS.fetch_add(1, Ordering::Relaxed);
        registry::register_holder(start.addr(), UserBlock { block, charge })?;
        Ok(start.cast())
    }

    pub fn find(address: *mut c_void) -> Option<NonNull<UserBlock>> {
        (USER_BLOCKS.load(Ordering::Relaxed) > 0).then(|| registry::find(address.addr())).flatten()
    }

    /// Moves the content to a block of another size. On failure the old block stays.
    ///
    /// # Safety
    /// `old` came from `find`, and no other thread uses it.
    pub unsafe fn resize(
        mut old: NonNull<UserBlock>,
        size: usize,
    ) -> Result<*mut c_void, Shortage> {
        // SAFETY: by the contract.
        let old = unsafe { old.as_mut() };
        let (old_start, kept) = (old.block.start(), size.min(old.block.size()));
        if size > kept {
            old.charge.ledger().admit(size - kept)?;
        }
        let start = Self::hand_out(Block::new(size)?, old.charge.sibling())?;
        let mut new = Self::find(start).expect("it was just registered");
        // SAFETY: two distinct blocks of at least `kept` bytes; nobody else has the new one yet.
        let new = unsafe {
            old_start.copy_to_nonoverlapping(start.cast(), kept);
            new.as_mut()
        };
        std::mem::swap(&mut old.charge, &mut new.charge);
        new.charge.rebook(size);
        Self::free(old_start.cast());
        Ok(start)
    }

    /// False if the block is not ours.
    pub fn free(address: *mut c_void) -> bool {
        USER_BLOCKS.load(Ordering::Relaxed) > 0 && registry::release::<UserBlock>(address.addr())
    }
}

impl Drop for UserBlock {
    fn drop(&mut self) {
        USER_BLOCKS.fetch_sub(1, Ordering::Relaxed);
    }
}
