//! The blocks of our own `glp_alloc`: C's `malloc`, with a header that links each block into
//! its account, so that `glp_free_env` finds it.

use super::ledger::{Account, BLOCK_OVERHEAD, Ledger};
use crate::ffi::failure::Shortage;
use std::ffi::c_void;
use std::ptr;

/// The last word of the header. In a block of GLPK's that place holds part of a pointer, which
/// is never both so large and odd.
const TAG: u32 = 0x6772_6101;

#[repr(C)]
struct Header {
    previous: *mut Header,
    next: *mut Header,
    /// With the header.
    size: usize,
    padding: [u8; BLOCK_OVERHEAD - 3 * size_of::<usize>() - 8],
    ledger: Ledger,
    tag: u32,
}

const _: () = assert!(size_of::<Header>() == BLOCK_OVERHEAD);

/// A live block of ours.
pub(in crate::ffi) struct UserBlock(*mut Header);

/// Makes the neighbours that `header` names point to these two instead.
///
/// # Safety
/// Those neighbours are in the account's list.
#[inline]
unsafe fn relink(account: &mut Account, header: &Header, forward: *mut Header, back: *mut Header) {
    // SAFETY: by the contract.
    unsafe {
        match header.previous.is_null() {
            true => account.first_user_block = forward.cast(),
            false => (*header.previous).next = forward,
        }
        if !header.next.is_null() {
            (*header.next).previous = back;
        }
    }
}

fn with_header(size: usize) -> Result<usize, Shortage> {
    size.checked_add(BLOCK_OVERHEAD).ok_or(Shortage::NoMemory)
}

impl UserBlock {
    #[inline]
    pub fn allocate(size: usize, ledger: Ledger) -> Result<*mut c_void, Shortage> {
        let size = with_header(size)?;
        ledger.with(|account| {
            account.admit(size)?;
            let (previous, next) = (ptr::null_mut(), account.first_user_block.cast());
            let header =
                Header { previous, next, size, padding: Default::default(), ledger, tag: TAG };
            // SAFETY: fresh memory with room for the header, which goes to the front of the list.
            unsafe {
                let start = libc::malloc(size).cast::<Header>();
                if start.is_null() {
                    return Err(Shortage::NoMemory);
                }
                relink(account, &header, start, start);
                start.write(header);
                account.exchange((0, 0), (1, size));
                Ok(start.add(1).cast())
            }
        })
    }

    /// The block, if it is ours.
    ///
    /// # Safety
    /// `block` is NULL, or came from some `glp_alloc` and is used by no other thread.
    #[inline]
    pub unsafe fn find(block: *mut c_void) -> Option<UserBlock> {
        // SAFETY: GLPK's blocks have a header too.
        (!block.is_null() && unsafe { block.cast::<u32>().sub(1).read_unaligned() } == TAG)
            .then(|| UserBlock(block.cast::<Header>().wrapping_sub(1)))
    }

    #[inline]
    fn ledger(&self) -> Ledger {
        // SAFETY: the block is live, and other threads change only its links.
        unsafe { (*self.0).ledger }
    }

    /// On failure the block stays as it is.
    pub fn resize(self, size: usize) -> Result<*mut c_void, Shortage> {
        let size = with_header(size)?;
        // SAFETY: the block came from `malloc`, and takes its own place in the list.
        self.ledger().with(|account| unsafe {
            let old = self.0.read();
            if size > old.size {
                account.admit(size - old.size)?;
            }
            // If the block moves, its old address must not pass for ours.
            (&raw mut (*self.0).tag).write_volatile(0);
            let start = libc::realloc(self.0.cast(), size).cast::<Header>();
            if start.is_null() {
                (*self.0).tag = TAG;
                return Err(Shortage::NoMemory);
            }
            relink(account, &old, start, start);
            account.exchange((1, old.size), (1, size));
            start.write(Header { size, ..old });
            Ok(start.add(1).cast())
        })
    }

    #[inline]
    pub fn free(self) {
        let freed = self.ledger().with(|account| {
            self.leave(account);
            Ok(())
        });
        debug_assert!(freed.is_ok(), "an account with blocks exists");
    }

    #[inline]
    fn leave(self, account: &mut Account) {
        // SAFETY: the block came from `malloc`, and is in this account's list.
        unsafe {
            let header = self.0.read();
            relink(account, &header, header.next, header.previous);
            account.exchange((1, header.size), (0, 0));
            (&raw mut (*self.0).tag).write_volatile(0);
            libc::free(self.0.cast());
        }
    }

    /// Frees all that this thread made.
    pub fn free_all() {
        // If the account cannot be had, it has no blocks.
        let _ = Ledger::of_thread().with(|account| {
            while !account.first_user_block.is_null() {
                UserBlock(account.first_user_block.cast()).leave(account);
            }
            Ok(())
        });
    }
}
