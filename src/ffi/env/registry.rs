//! Every graph, problem and set of options that we handed to C, by its address.
//!
//! It tells our pointers from a host's and from stray ones without reading through them,
//! and lets `glp_free_env` free what its thread made.

use super::ledger::{Charge, Ledger};
use crate::base::memory::OutOfMemory;
use crate::ffi::failure::Shortage;
use crate::ffi::host::Caller;
use crate::ffi::system::lock::{Latch, Lock};
use crate::ffi::system::tables::AddressMap;
use std::alloc::{self, Layout};
use std::any::{Any, TypeId};
use std::cell::Cell;
use std::ptr::NonNull;

/// Owns a boxed object.
struct Entry {
    object: NonNull<dyn Any>,
    kind: TypeId,
    /// The object's own box, on the books of the thread that made it.
    charge: Charge,
    maker: Option<Caller>,
}

// SAFETY: a registered object has no tie to a thread, and the program uses it from one at a time.
unsafe impl Send for Entry {}

impl Drop for Entry {
    fn drop(&mut self) {
        // SAFETY: `register` allocated it as a box would, and only this entry owns it.
        drop(unsafe { Box::from_raw(self.object.as_ptr()) });
    }
}

static ENTRIES: Lock<AddressMap<Entry>> = Lock::new(AddressMap::new());

thread_local! {
    static LAST_MAKER: Cell<Option<Caller>> = const { Cell::new(None) };
}

pub(super) fn lock() -> &'static dyn Latch {
    &ENTRIES
}

/// Moves `value` to the heap and registers it there.
pub(in crate::ffi) fn register<T: Any>(value: T) -> Result<NonNull<T>, Shortage> {
    register_for(None, value)
}

/// Like `register`, for an object that `maker` may have meant its own GLPK to make.
pub(in crate::ffi) fn register_for<T: Any>(
    maker: Option<Caller>,
    value: T,
) -> Result<NonNull<T>, Shortage> {
    LAST_MAKER.set(maker.or(LAST_MAKER.get()));
    let mut charge = Charge::new();
    let object = charge.add_block(size_of::<T>(), room_for::<T>)?;
    // SAFETY: fresh memory of the right layout.
    unsafe { object.write(value) };
    let entry = Entry { object, kind: TypeId::of::<T>(), charge, maker };
    ENTRIES.with(|entries| entries.insert(object.addr().get(), entry))?;
    Ok(object)
}

fn room_for<T>() -> Result<NonNull<T>, OutOfMemory> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty.
    NonNull::new(unsafe { alloc::alloc(Layout::new::<T>()) }.cast()).ok_or(OutOfMemory)
}

/// The last `maker` on this thread.
pub(in crate::ffi) fn last_maker() -> Option<Caller> {
    LAST_MAKER.get()
}

fn find_among<T: Any>(entries: &AddressMap<Entry>, address: usize) -> Option<NonNull<T>> {
    let entry = entries.get(address).filter(|entry| entry.kind == TypeId::of::<T>());
    entry.map(|entry| entry.object.cast())
}

/// The object of type `T` that is registered at `address`.
pub(in crate::ffi) fn find<T: Any>(address: usize) -> Option<NonNull<T>> {
    ENTRIES.with(|entries| find_among(entries, address))
}

/// Frees the object of type `T` at `address`; false if there is none.
pub(in crate::ffi) fn release<T: Any>(address: usize) -> bool {
    ENTRIES
        .with(|entries| find_among::<T>(entries, address).and_then(|_| entries.remove(address)))
        .is_some()
}

/// Frees all that this thread made, but for the objects of the makers that are `spared`.
pub(in crate::ffi) fn release_all(spared: impl Fn(Caller) -> bool) {
    let own = Ledger::of_thread();
    ENTRIES.with(|entries| {
        entries.retain(|entry| entry.charge.ledger() != own || entry.maker.is_some_and(&spared))
    });
}
