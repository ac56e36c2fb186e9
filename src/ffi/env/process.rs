//! What is done when the library is loaded, and around a `fork`.

use super::{ledger, registry};
use crate::ffi::host::{self, linkage};
use crate::ffi::system::lock::{self, Latch};

/// Every lock, in the order in which they may be taken.
fn locks() -> impl Iterator<Item = &'static dyn Latch> {
    [registry::lock()].into_iter().chain(ledger::locks()).chain(host::locks())
}

/// The child has only the thread that forks, so no other may hold a lock then.
extern "C" fn before_fork() {
    locks().for_each(Latch::acquire);
    lock::set_forking(true);
}

extern "C" fn after_fork() {
    lock::set_forking(false);
    // SAFETY: `before_fork` has acquired them on this thread.
    locks().for_each(|lock| unsafe { lock.release() });
}

/// The library's constructor. Other constructors may have called us before.
#[unsafe(no_mangle)]
extern "C" fn glpk_graph_start() {
    // A child could not finish a first search that another thread had begun.
    linkage::common();
    // SAFETY: the C library forgets the handlers if we are unloaded.
    unsafe { libc::pthread_atfork(Some(before_fork), Some(after_fork), Some(after_fork)) };
}
