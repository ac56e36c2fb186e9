//! A lock that race detectors can see, and that can be held across `fork`.
//!
//! Rust's own is made of atomics, which ThreadSanitizer does not see in a library that was
//! built without it: correct programs would get reports.

use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicUsize, Ordering};

/// For statics only: a pthread mutex must not move.
pub(in crate::ffi) struct Lock<T> {
    mutex: UnsafeCell<libc::pthread_mutex_t>,
    value: UnsafeCell<T>,
}

// SAFETY: the mutex lets one thread at a time at the value.
unsafe impl<T: Send> Sync for Lock<T> {}

/// The thread that holds every lock for a `fork`, or 0. The program's own fork handlers may
/// run meanwhile, and call us.
static FORKING_THREAD: AtomicUsize = AtomicUsize::new(0);

fn this_thread() -> usize {
    // SAFETY: it has no preconditions.
    unsafe { libc::pthread_self() as usize }
}

/// Says whether this thread holds every lock.
pub(in crate::ffi) fn set_forking(is_forking: bool) {
    FORKING_THREAD.store(if is_forking { this_thread() } else { 0 }, Ordering::Relaxed);
}

/// A lock, whatever it guards.
pub(in crate::ffi) trait Latch {
    fn acquire(&'static self);

    /// # Safety
    /// This thread has acquired it.
    unsafe fn release(&'static self);
}

impl<T> Latch for Lock<T> {
    #[inline]
    fn acquire(&'static self) {
        // SAFETY: the mutex is initialised, and never moves.
        unsafe { libc::pthread_mutex_lock(self.mutex.get()) };
    }

    #[inline]
    unsafe fn release(&'static self) {
        // SAFETY: by the contract.
        unsafe { libc::pthread_mutex_unlock(self.mutex.get()) };
    }
}

impl<T> Lock<T> {
    pub const fn new(value: T) -> Self {
        Lock {
            mutex: UnsafeCell::new(libc::PTHREAD_MUTEX_INITIALIZER),
            value: UnsafeCell::new(value),
        }
    }

    /// `work` calls no code of the program's, and does not come back to this lock.
    #[inline]
    pub fn with<R>(&'static self, work: impl FnOnce(&mut T) -> R) -> R {
        struct Held<T: 'static>(&'static Lock<T>);
        impl<T> Drop for Held<T> {
            #[inline]
            fn drop(&mut self) {
                // SAFETY: it is made only after `acquire`.
                unsafe { self.0.release() };
            }
        }
        let forking = FORKING_THREAD.load(Ordering::Relaxed);
        let _held = (forking == 0 || forking != this_thread()).then(|| {
            self.acquire();
            Held(self)
        });
        // SAFETY: this thread holds the mutex, and `work` does not come back for it.
        work(unsafe { &mut *self.value.get() })
    }
}
