//! Allocation and the memory accounts.
//!
//! Beside a real GLPK, new blocks are its own, while graphs stay on our books; the totals
//! and the limit cover both.

use crate::ffi::boundary::entry;
use crate::ffi::env::ledger::{BLOCK_OVERHEAD, Usage};
use crate::ffi::env::settings;
use crate::ffi::failure::Fatal;
use crate::ffi::failure::Shortage;
use crate::ffi::host::{self, Host};
use crate::ffi::marshal::arguments::{Out, invalid_parameter};
use crate::ffi::storage::UserBlock;
use std::ffi::{c_int, c_void};

fn block_size(n: c_int, size: c_int) -> Result<usize, Fatal> {
    match (n, size) {
        (..1, _) => Err(invalid_parameter("n", n)),
        (_, ..1) => Err(invalid_parameter("size", size)),
        _ => (n as usize).checked_mul(size as usize).ok_or(Shortage::NoMemory.into()),
    }
}

#[track_caller]
fn invalid_pointer(block: *mut c_void) -> Fatal {
    Fatal::new(if block.is_null() {
        "ptr = (nil); invalid pointer".into()
    } else {
        format!("ptr = {block:p}; invalid pointer")
    })
}

/// The host, unless `block` is one that we made before it came.
fn host_of(block: *mut c_void) -> Option<&'static Host> {
    host::find().filter(|_| UserBlock::find(block).is_none())
}

/// Returns an uninitialised block of `n` times `size` bytes; never NULL.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glp_alloc(n: c_int, size: c_int) -> *mut c_void {
    let Some(host) = host::find() else {
        return entry("glp_alloc", || Ok(UserBlock::allocate(block_size(n, size)?)?));
    };
    // The host checks the limit too, but does not know of our graphs.
    entry("glp_alloc", || {
        let ledger = settings::existing_ledger()
            .filter(|ledger| ledger.limit().is_some() && ledger.usage().blocks > 0);
        ledger.map_or(Ok(()), |ledger| Ok(ledger.admit(block_size(n, size)? + BLOCK_OVERHEAD)?))
    });
    // SAFETY: it checks its arguments.
    unsafe { (host.glp_alloc)(n, size) }
}

/// Gives a block the size of `n` times `size` bytes, keeping its content. It may move.
///
/// # Safety
/// `block` came from glp_alloc or glp_realloc, and is not used afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_realloc(
    block: *mut c_void,
    n: c_int,
    size: c_int,
) -> *mut c_void {
    if let Some(host) = host_of(block) {
        // SAFETY: by the contract.
        return unsafe { (host.glp_realloc)(block, n, size) };
    }
    entry("glp_realloc", || {
        let old = UserBlock::find(block).ok_or_else(|| invalid_pointer(block))?;
        // SAFETY: by the contract.
        let resized = unsafe { UserBlock::resize(old, block_size(n, size)?) };
        resized.map_err(|shortage| Fatal::from(shortage).in_routine("glp_realloc"))
    })
}

/// Frees a block.
///
/// # Safety
/// `block` came from glp_alloc or glp_realloc, and is not used afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_free(block: *mut c_void) {
    match host_of(block) {
        // SAFETY: by the contract.
        Some(host) => unsafe { (host.glp_free)(block) },
        None => entry("glp_free", || {
            if UserBlock::free(block) { Ok(()) } else { Err(invalid_pointer(block)) }
        }),
    }
}

/// Limits this thread's graphs, problems and blocks to `limit` MiB in all.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glp_mem_limit(limit: c_int) {
    if let Some(host) = host::find() {
        // SAFETY: it checks its argument.
        unsafe { (host.glp_mem_limit)(limit) };
    }
    entry("glp_mem_limit", || {
        if limit < 1 {
            return Err(invalid_parameter("limit", limit));
        }
        settings::ledger().set_limit((limit as usize).saturating_mul(1 << 20));
        Ok(())
    })
}

/// Stores the number of this thread's blocks and their bytes, now and at their peaks.
///
/// # Safety
/// Each pointer is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_mem_usage(
    count: *mut c_int,
    cpeak: *mut c_int,
    total: *mut usize,
    tpeak: *mut usize,
) {
    let in_host = host::find().map_or(Usage::default(), Host::usage);
    let own = settings::ledger().usage();
    // SAFETY: by the contract.
    unsafe {
        Out::new(count).set((own.blocks + in_host.blocks) as c_int);
        Out::new(cpeak).set((own.peak_blocks + in_host.peak_blocks) as c_int);
        Out::new(total).set(own.bytes + in_host.bytes);
        Out::new(tpeak).set(own.peak_bytes + in_host.peak_bytes);
    }
}
