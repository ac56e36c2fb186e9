//! Allocation and the memory accounts.
//!
//! Beside a real GLPK, new blocks are its own, while graphs stay on our books; the totals
//! and the limit cover both.

use crate::ffi::boundary::quick_entry;
use crate::ffi::env::blocks::UserBlock;
use crate::ffi::env::ledger::{self, BLOCK_OVERHEAD, Ledger};
use crate::ffi::env::{settings, sharing};
use crate::ffi::failure::{Fatal, Shortage};
use crate::ffi::host::{Caller, Glpk, Routine, Usage, makers};
use crate::ffi::marshal::arguments::{Out, invalid_parameter};
use std::ffi::{c_int, c_void};

fn block_size(n: c_int, size: c_int) -> Result<usize, Fatal> {
    match (n, size) {
        (..1, _) => Err(invalid_parameter("n", n)),
        (_, ..1) => Err(invalid_parameter("size", size)),
        _ => (n as usize).checked_mul(size as usize).ok_or(Shortage::NoMemory.into()),
    }
}

/// The GLPK that made a block that is not ours. From here on it is no longer on record.
#[inline]
fn maker_of(block: *mut c_void, routine: &'static str) -> Glpk {
    let maker =
        if block.is_null() { None } else { sharing::maker_of(block.addr(), Caller::present()) };
    makers::forget_block(block.addr());
    quick_entry(routine, || {
        maker.ok_or_else(|| match block.is_null() {
            true => Fatal::new("ptr = (nil); invalid pointer"),
            false => Fatal::new(format!("ptr = {block:p}; invalid pointer")),
        })
    })
}

/// Returns an uninitialised block of `n` times `size` bytes; never NULL.
#[unsafe(export_name = "glpk_graph_alloc")]
pub extern "C-unwind" fn glp_alloc(n: c_int, size: c_int) -> *mut c_void {
    let caller = Caller::of(Routine::Alloc);
    let Some(host) = sharing::memory_host(caller) else {
        let ledger = if caller == Caller::Unknown { Ledger::APART } else { Ledger::own() };
        return quick_entry("glp_alloc", || Ok(UserBlock::allocate(block_size(n, size)?, ledger)?));
    };
    // The host checks the limit too, but does not know of our graphs.
    if ledger::has_limit() && ledger::usage().blocks > 0 {
        let in_host = host.usage().bytes + BLOCK_OVERHEAD;
        quick_entry("glp_alloc", || {
            Ok(ledger::admit(block_size(n, size)?.saturating_add(in_host))?)
        });
    }
    // SAFETY: it checks its arguments.
    let block = unsafe { (host.glp_alloc)(n, size) };
    makers::note_block(block.addr(), &host);
    block
}

/// Gives a block the size of `n` times `size` bytes, keeping its content. It may move.
///
/// # Safety
/// `block` came from glp_alloc or glp_realloc, and is not used afterwards.
#[unsafe(export_name = "glpk_graph_realloc")]
pub unsafe extern "C-unwind" fn glp_realloc(
    block: *mut c_void,
    n: c_int,
    size: c_int,
) -> *mut c_void {
    // SAFETY: by the contract.
    if let Some(own) = unsafe { UserBlock::find(block) } {
        return quick_entry("glp_realloc", || {
            let resized = own.resize(block_size(n, size)?);
            resized.map_err(|shortage| Fatal::from(shortage).in_routine("glp_realloc"))
        });
    }
    let maker = maker_of(block, "glp_realloc");
    // SAFETY: by the contract.
    let block = unsafe { maker.glp_realloc()(block, n, size) };
    makers::note_block(block.addr(), &maker);
    block
}

/// Frees a block.
///
/// # Safety
/// `block` came from glp_alloc or glp_realloc, and is not used afterwards.
#[unsafe(export_name = "glpk_graph_free")]
pub unsafe extern "C-unwind" fn glp_free(block: *mut c_void) {
    // SAFETY: by the contract.
    unsafe {
        match UserBlock::find(block) {
            Some(own) => own.free(),
            None => (maker_of(block, "glp_free").glp_free)(block),
        }
    }
}

/// Limits this thread's graphs, problems and blocks to `limit` MiB in all.
#[unsafe(export_name = "glpk_graph_mem_limit")]
pub extern "C-unwind" fn glp_mem_limit(limit: c_int) {
    let caller = Caller::of(Routine::MemLimit);
    if caller == Caller::Unknown && limit >= 1 {
        return;
    }
    match sharing::host(caller) {
        // SAFETY: it checks its argument.
        Some(host) => unsafe { host.glpk.glp_mem_limit()(limit) },
        None if limit < 1 => {
            quick_entry("glp_mem_limit", || Err(invalid_parameter("limit", limit)))
        }
        None => {}
    }
    sharing::keep(caller, |settings| settings.host_limit = Some(limit));
    ledger::set_limit((limit as usize).saturating_mul(1 << 20));
}

/// Stores the number of this thread's blocks and their bytes, now and at their peaks.
///
/// # Safety
/// Each pointer is NULL or valid to write.
#[unsafe(export_name = "glpk_graph_mem_usage")]
pub unsafe extern "C-unwind" fn glp_mem_usage(
    count: *mut c_int,
    cpeak: *mut c_int,
    total: *mut usize,
    tpeak: *mut usize,
) {
    let in_host = sharing::memory_host(Caller::of(Routine::MemUsage))
        .map_or(Usage::default(), |host| host.usage());
    let own = ledger::usage();
    settings::create();
    // SAFETY: by the contract.
    unsafe {
        Out::new(count).set((own.blocks + in_host.blocks) as c_int);
        Out::new(cpeak).set((own.peak_blocks + in_host.peak_blocks) as c_int);
        Out::new(total).set(own.bytes + in_host.bytes);
        Out::new(tpeak).set(own.peak_bytes + in_host.peak_bytes);
    }
}
