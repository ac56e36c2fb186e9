//! Advice about memory, to the kernel and to the CPU. None of it changes what a program computes.
//!
//! The solvers need this with or without the C interface, and it needs `unsafe`. As a crate of
//! its own it lies below both.

use std::mem::MaybeUninit;

/// The size of a huge page on x86-64, and on aarch64 with small pages of 4 KiB.
pub const HUGE_PAGE: usize = 2 << 20;

/// Asks for huge pages under `block`: one fault and one TLB entry then serve 2 MiB.
#[inline]
pub fn prefer_huge<T>(block: &mut [MaybeUninit<T>]) {
    if size_of_val(block) < HUGE_PAGE {
        return;
    }
    let start = block.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let whole = size_of_val(block).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if whole > 0 {
        #[cfg(target_os = "linux")]
        // SAFETY: the range lies inside `block`, and this advice changes no content.
        unsafe {
            libc::madvise(start.add(skipped).cast(), whole, libc::MADV_HUGEPAGE)
        };
    }
}

/// Starts loading the cache line at `address`, which need not be valid.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has the instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    let _ = address;
}

/// Starts loading what a scan of slots will reach some way beyond `slot`.
#[inline(always)]
pub fn prefetch_beyond(slot: *const u8, forward: bool) {
    const DISTANCE: isize = 4096;
    let ahead = slot.wrapping_offset(if forward { DISTANCE } else { -DISTANCE });
    prefetch(ahead);
    prefetch(ahead.wrapping_add(64));
}
