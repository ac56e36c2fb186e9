//! The accounts behind `glp_mem_usage` and `glp_mem_limit`.

use super::settings;
use crate::ffi::failure::Shortage;
use crate::ffi::host;
use crate::memory::OutOfMemory;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What GLPK adds to the size of each block.
pub(in crate::ffi) const BLOCK_OVERHEAD: usize = 32;

#[derive(Clone, Copy, Default)]
pub(in crate::ffi) struct Usage {
    pub blocks: usize,
    pub peak_blocks: usize,
    pub bytes: usize,
    pub peak_bytes: usize,
}

#[derive(Default)]
struct Accounts {
    usage: Usage,
    limit: Option<usize>,
}

/// One environment's accounts. A graph that goes to another thread still counts here.
#[derive(Default)]
pub(in crate::ffi) struct Ledger(Mutex<Accounts>);

impl Ledger {
    fn accounts(&self) -> MutexGuard<'_, Accounts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn usage(&self) -> Usage {
        self.accounts().usage
    }

    pub fn limit(&self) -> Option<usize> {
        self.accounts().limit
    }

    pub fn set_limit(&self, bytes: usize) {
        self.accounts().limit = Some(bytes);
    }

    /// Fails unless `bytes` more keep within the limit, a host's own memory counted too.
    pub fn admit(&self, bytes: usize) -> Result<(), Shortage> {
        let Some(limit) = self.limit() else { return Ok(()) };
        let in_host = host::find().map_or(0, |host| host.usage().bytes);
        let total = (self.usage().bytes + in_host).saturating_add(bytes);
        if total > limit { Err(Shortage::OverLimit) } else { Ok(()) }
    }
}

/// What one object has on the books; dropping it takes all that off.
pub(in crate::ffi) struct Charge {
    ledger: Arc<Ledger>,
    blocks: usize,
    bytes: usize,
}

impl Charge {
    /// Nothing yet, on this thread's accounts.
    pub fn new() -> Self {
        Charge { ledger: settings::ledger(), blocks: 0, bytes: 0 }
    }

    /// Nothing yet, on the same accounts as this.
    pub fn sibling(&self) -> Self {
        Charge { ledger: Arc::clone(&self.ledger), blocks: 0, bytes: 0 }
    }

    pub fn ledger(&self) -> &Arc<Ledger> {
        &self.ledger
    }

    /// Runs `allocate` if the limit allows one more block of `size` bytes, and books it.
    pub fn add_block<T>(
        &mut self,
        size: usize,
        allocate: impl FnOnce() -> Result<T, OutOfMemory>,
    ) -> Result<T, Shortage> {
        self.ledger.admit(size + BLOCK_OVERHEAD)?;
        let block = allocate()?;
        self.set(self.blocks + 1, self.bytes + size + BLOCK_OVERHEAD);
        Ok(block)
    }

    /// Like `add_block`, for a block that takes the place of all those booked so far.
    pub fn replace_by_block<T>(
        &mut self,
        size: usize,
        allocate: impl FnOnce() -> Result<T, OutOfMemory>,
    ) -> Result<T, Shortage> {
        if size + BLOCK_OVERHEAD > self.bytes {
            self.ledger.admit(size + BLOCK_OVERHEAD - self.bytes)?;
        }
        let block = allocate()?;
        self.rebook(size);
        Ok(block)
    }

    /// Books one block of `size` bytes in place of all so far, whatever the limit.
    pub fn rebook(&mut self, size: usize) {
        self.set(1, size + BLOCK_OVERHEAD);
    }

    pub fn remove_block(&mut self, size: usize) {
        self.set(self.blocks - 1, self.bytes - size - BLOCK_OVERHEAD);
    }

    pub fn clear(&mut self) {
        if self.blocks > 0 {
            self.set(0, 0);
        }
    }

    fn set(&mut self, blocks: usize, bytes: usize) {
        let usage = &mut self.ledger.accounts().usage;
        usage.blocks = usage.blocks - self.blocks + blocks;
        usage.bytes = usage.bytes - self.bytes + bytes;
        usage.peak_blocks = usage.peak_blocks.max(usage.blocks);
        usage.peak_bytes = usage.peak_bytes.max(usage.bytes);
        (self.blocks, self.bytes) = (blocks, bytes);
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.clear();
    }
}
