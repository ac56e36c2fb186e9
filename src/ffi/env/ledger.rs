//! The accounts behind `glp_mem_usage` and `glp_mem_limit`.
//!
//! A graph or block stays on the books of the thread that made it, even on another thread and
//! after its maker has ended. So an account lives on a shelf that threads share, for as long
//! as it has blocks; only the limit and the peaks are kept by the thread itself.

use super::{settings, sharing};
use crate::base::memory::{self, OutOfMemory};
use crate::ffi::failure::Shortage;
use crate::ffi::host::Usage;
use crate::ffi::system::lock::{Latch, Lock};
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;
use std::sync::atomic::{AtomicU32, Ordering};

/// What GLPK adds to the size of each block.
pub(in crate::ffi) const BLOCK_OVERHEAD: usize = 32;

/// Names one thread's account.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) struct Ledger(u32);

const NOBODY: Ledger = Ledger(0);
const NO_LIMIT: usize = usize::MAX;

pub(super) struct Account {
    owner: Ledger,
    blocks: usize,
    bytes: usize,
    limit: usize,
    /// The head of the list that `blocks` keeps.
    pub first_user_block: *mut c_void,
}

// SAFETY: the list is reached only through the account.
unsafe impl Send for Account {}

impl Account {
    const fn new(owner: Ledger) -> Self {
        Account { owner, blocks: 0, bytes: 0, limit: NO_LIMIT, first_user_block: ptr::null_mut() }
    }

    /// Fails unless `bytes` more keep within the limit.
    #[inline]
    pub fn admit(&self, bytes: usize) -> Result<(), Shortage> {
        if self.bytes.saturating_add(bytes) > self.limit {
            Err(Shortage::OverLimit)
        } else {
            Ok(())
        }
    }

    /// Books `new` in place of `old`. Each is a number of blocks and their bytes.
    #[inline]
    pub fn exchange(&mut self, old: (usize, usize), new: (usize, usize)) {
        self.blocks = self.blocks - old.0 + new.0;
        self.bytes = self.bytes - old.1 + new.1;
    }
}

/// Mostly it serves one thread, and then needs no memory and is not contended.
struct Shelf {
    resident: Account,
    guests: Vec<Account>,
}

#[repr(align(128))]
struct Padded(Lock<Shelf>);

/// All are held during a `fork`, and ThreadSanitizer allows a thread 64 locks.
static SHELVES: [Padded; 16] =
    [const { Padded(Lock::new(Shelf { resident: Account::new(NOBODY), guests: Vec::new() })) }; 16];

pub(super) fn locks() -> impl Iterator<Item = &'static dyn Latch> {
    SHELVES.iter().map(|shelf| &shelf.0 as &dyn Latch)
}

impl Shelf {
    #[inline]
    fn with<T>(
        &mut self,
        owner: Ledger,
        work: impl FnOnce(&mut Account) -> T,
    ) -> Result<T, OutOfMemory> {
        let place = if self.resident.owner == owner { None } else { self.seat(owner)? };
        let result = work(place.map_or(&mut self.resident, |place| &mut self.guests[place]));
        if let Some(place) = place.filter(|&place| self.guests[place].blocks == 0) {
            self.guests.swap_remove(place);
            if self.guests.is_empty() {
                self.guests = Vec::new();
            }
        }
        Ok(result)
    }

    /// Finds or makes an account, and gives its place if it is a guest.
    #[cold]
    fn seat(&mut self, owner: Ledger) -> Result<Option<usize>, OutOfMemory> {
        let place = self.guests.iter().position(|account| account.owner == owner);
        if place.is_some() {
            Ok(place)
        } else if self.resident.blocks == 0 {
            self.resident = Account::new(owner);
            Ok(None)
        } else {
            memory::push(&mut self.guests, Account::new(owner))
                .map(|()| Some(self.guests.len() - 1))
        }
    }
}

struct Own {
    ledger: Cell<Ledger>,
    limit: Cell<usize>,
    peaks: Cell<(usize, usize)>,
}

thread_local! {
    static OWN: Own = const {
        Own { ledger: Cell::new(NOBODY), limit: Cell::new(NO_LIMIT), peaks: Cell::new((0, 0)) }
    };
}

impl Own {
    #[inline]
    fn watch(&self, account: &Account) {
        let (blocks, bytes) = self.peaks.get();
        self.peaks.set((blocks.max(account.blocks), bytes.max(account.bytes)));
    }
}

impl Ledger {
    /// For blocks that no thread's `glp_free_env` may free.
    pub const APART: Ledger = Ledger(u32::MAX);

    /// This thread's. Its environment is created if need be.
    #[inline]
    pub fn own() -> Self {
        settings::create();
        Ledger::of_thread()
    }

    #[inline]
    pub fn of_thread() -> Self {
        static LAST: AtomicU32 = AtomicU32::new(0);
        OWN.with(|own| {
            while own.ledger.get() == NOBODY {
                own.ledger.set(Ledger(LAST.fetch_add(1, Ordering::Relaxed).wrapping_add(1)));
            }
            own.ledger.get()
        })
    }

    /// Runs `work` on the account, under its lock. For want of memory it cannot run if the
    /// account has no blocks yet.
    #[inline]
    pub(super) fn with<T>(
        self,
        work: impl FnOnce(&mut Account) -> Result<T, Shortage>,
    ) -> Result<T, Shortage> {
        let as_owner = |own: &Own, account: &mut Account| {
            if own.ledger.get() != self {
                return work(account);
            }
            account.limit = own.limit.get();
            own.watch(account);
            let result = work(account);
            own.watch(account);
            result
        };
        let shelf = &SHELVES[self.0 as usize % SHELVES.len()].0;
        OWN.with(|own| shelf.with(|shelf| shelf.with(self, |account| as_owner(own, account))))?
    }
}

/// This thread's figures.
pub(in crate::ffi) fn usage() -> Usage {
    let now = Ledger::of_thread().with(|account| Ok((account.blocks, account.bytes)));
    let ((blocks, bytes), (peak_blocks, peak_bytes)) =
        (now.unwrap_or_default(), OWN.with(|own| own.peaks.get()));
    Usage { blocks, peak_blocks, bytes, peak_bytes }
}

#[inline]
pub(in crate::ffi) fn has_limit() -> bool {
    OWN.with(|own| own.limit.get()) != NO_LIMIT
}

pub(in crate::ffi) fn set_limit(bytes: usize) {
    OWN.with(|own| own.limit.set(bytes));
    // Any access copies the limit to the account, where other threads find it.
    usage();
}

/// Forgets this thread's limit and peaks.
pub(in crate::ffi) fn reset() {
    OWN.with(|own| own.peaks.set((0, 0)));
    set_limit(NO_LIMIT);
}

/// A host's memory counts towards the limit too.
fn bytes_elsewhere() -> usize {
    if has_limit() { sharing::bytes_in_host() } else { 0 }
}

/// Fails unless `bytes` beside our own keep within this thread's limit.
pub(in crate::ffi) fn admit(bytes: usize) -> Result<(), Shortage> {
    Ledger::of_thread().with(|account| account.admit(bytes))
}

/// What one object has on the books; dropping it takes all that off.
pub(in crate::ffi) struct Charge {
    ledger: Ledger,
    blocks: usize,
    bytes: usize,
}

impl Charge {
    /// Nothing yet, on this thread's account.
    pub fn new() -> Self {
        Charge { ledger: Ledger::own(), blocks: 0, bytes: 0 }
    }

    /// Nothing yet, on the same account as this.
    pub fn sibling(&self) -> Self {
        Charge { ledger: self.ledger, blocks: 0, bytes: 0 }
    }

    pub fn ledger(&self) -> Ledger {
        self.ledger
    }

    /// Fails unless `bytes` in place of this charge keep within the limit.
    pub fn admit_instead(&self, bytes: usize) -> Result<(), Shortage> {
        let growth = bytes.saturating_sub(self.bytes).saturating_add(bytes_elsewhere());
        self.ledger.with(|account| account.admit(growth))
    }

    /// Runs `allocate` if the limit allows one more block of `size` bytes, and books it.
    pub fn add_block<T>(
        &mut self,
        size: usize,
        allocate: impl FnOnce() -> Result<T, OutOfMemory>,
    ) -> Result<T, Shortage> {
        self.change_to(self.blocks + 1, self.bytes.saturating_add(size + BLOCK_OVERHEAD), allocate)
    }

    /// Like `add_block`, for a block that takes the place of all those booked so far.
    pub fn replace_by_block<T>(
        &mut self,
        size: usize,
        allocate: impl FnOnce() -> Result<T, OutOfMemory>,
    ) -> Result<T, Shortage> {
        self.change_to(1, size + BLOCK_OVERHEAD, allocate)
    }

    pub fn remove_block(&mut self, size: usize) {
        self.shrink_to(self.blocks - 1, self.bytes - size - BLOCK_OVERHEAD);
    }

    pub fn clear(&mut self) {
        if self.blocks > 0 {
            self.shrink_to(0, 0);
        }
    }

    fn shrink_to(&mut self, blocks: usize, bytes: usize) {
        self.change_to(blocks, bytes, || Ok(())).expect("an account with blocks exists");
    }

    fn change_to<T>(
        &mut self,
        blocks: usize,
        bytes: usize,
        allocate: impl FnOnce() -> Result<T, OutOfMemory>,
    ) -> Result<T, Shortage> {
        let growth =
            (bytes > self.bytes).then(|| (bytes - self.bytes).saturating_add(bytes_elsewhere()));
        let result = self.ledger.with(|account| {
            growth.map_or(Ok(()), |growth| account.admit(growth))?;
            let result = allocate()?;
            account.exchange((self.blocks, self.bytes), (blocks, bytes));
            Ok(result)
        })?;
        (self.blocks, self.bytes) = (blocks, bytes);
        Ok(result)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.clear();
    }
}
