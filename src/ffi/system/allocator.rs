//! The allocator of the C libraries. `packaging/archive` includes this file, and the crate does
//! not: a Rust program chooses its own.
//!
//! `malloc` starts a large block anywhere, and what lies before its first huge page takes small
//! ones, which cost five times as much to touch.

use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;

/// The system's, but a block that can fill a huge page starts on one.
struct HugeAligned;

#[global_allocator]
static ALLOCATOR: HugeAligned = HugeAligned;

// SAFETY: every block comes from `System`, at least as aligned as was asked. On Unix that frees
// and resizes with `free` and `realloc`, which need not know the alignment.
unsafe impl GlobalAlloc for HugeAligned {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= HUGE_PAGE
            && let Ok(aligned) = layout.align_to(HUGE_PAGE)
        {
            // SAFETY: the size is not zero.
            let block = unsafe { System.alloc(aligned) };
            if !block.is_null() {
                return block;
            }
        }
        // SAFETY: by the contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: by the contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: by the contract, and as above.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: by the contract, and as above.
        unsafe { System.dealloc(block, layout) }
    }
}
