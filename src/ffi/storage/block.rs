//! Raw memory that frees itself.

use crate::base::memory::OutOfMemory;
use glpk_graph_hints::HUGE_PAGE;
use std::alloc::{self, Layout};
use std::mem::MaybeUninit;
use std::ptr::NonNull;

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
        glpk_graph_hints::prefer_huge(unsafe {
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
