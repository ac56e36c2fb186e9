//! Advice to the kernel about large blocks.

use std::mem::MaybeUninit;

pub(crate) const HUGE_PAGE: usize = 2 << 20;

/// Asks for huge pages under `block`: one fault and one TLB entry then serve 2 MiB.
#[inline]
pub(crate) fn prefer_huge<T>(block: &mut [MaybeUninit<T>]) {
    if size_of_val(block) < HUGE_PAGE {
        return;
    }
    let start = block.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let whole = size_of_val(block).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if whole > 0 {
        // SAFETY: the range lies inside `block`, and this advice changes no content.
        unsafe { libc::madvise(start.add(skipped).cast(), whole, libc::MADV_HUGEPAGE) };
    }
}
