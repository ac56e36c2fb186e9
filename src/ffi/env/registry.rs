//! Every object that we handed to C, by its address.
//!
//! It tells our pointers from a host's and from stray ones without reading through them,
//! and lets `glp_free_env` free what its environment made.

use super::ledger::{Charge, Ledger};
use crate::ffi::failure::Shortage;
use crate::memory::OutOfMemory;
use hashbrown::HashMap;
use std::alloc::{self, Layout};
use std::any::{Any, TypeId};
use std::ptr::NonNull;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

/// Owns a boxed object.
struct Entry {
    object: NonNull<dyn Any>,
    kind: TypeId,
    /// The object's own box, on the books of the environment that made it.
    charge: Charge,
}

// SAFETY: a registered object has no tie to a thread, and the program uses it from one at a time.
unsafe impl Send for Entry {}

impl Drop for Entry {
    fn drop(&mut self) {
        // SAFETY: `register` allocated it as a box would, and only this entry owns it.
        drop(unsafe { Box::from_raw(self.object.as_ptr()) });
    }
}

fn entries() -> MutexGuard<'static, HashMap<usize, Entry>> {
    static ENTRIES: LazyLock<Mutex<HashMap<usize, Entry>>> = LazyLock::new(Mutex::default);
    ENTRIES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Moves `value` to the heap and registers it there.
pub(in crate::ffi) fn register<T: Any>(value: T) -> Result<NonNull<T>, Shortage> {
    let mut charge = Charge::new();
    let object = charge.add_block(size_of::<T>(), || boxed(value))?;
    insert(object.addr().get(), Entry { object, kind: TypeId::of::<T>(), charge })?;
    Ok(object)
}

/// Registers `holder`, which does its own booking, for the memory it holds at `address`.
pub(in crate::ffi) fn register_holder<T: Any>(address: usize, holder: T) -> Result<(), Shortage> {
    insert(
        address,
        Entry { object: boxed(holder)?, kind: TypeId::of::<T>(), charge: Charge::new() },
    )
}

fn boxed<T>(value: T) -> Result<NonNull<T>, OutOfMemory> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty.
    let object =
        NonNull::new(unsafe { alloc::alloc(Layout::new::<T>()) }.cast::<T>()).ok_or(OutOfMemory)?;
    // SAFETY: fresh memory of the right layout.
    unsafe { object.write(value) };
    Ok(object)
}

fn insert(address: usize, entry: Entry) -> Result<(), Shortage> {
    let mut entries = entries();
    entries.try_reserve(1).map_err(|_| Shortage::NoMemory)?;
    entries.insert(address, entry);
    Ok(())
}

/// The object of type `T` that is registered at `address`.
pub(in crate::ffi) fn find<T: Any>(address: usize) -> Option<NonNull<T>> {
    entries()
        .get(&address)
        .filter(|entry| entry.kind == TypeId::of::<T>())
        .map(|entry| entry.object.cast())
}

/// Frees the object of type `T` at `address`; false if there is none.
pub(in crate::ffi) fn release<T: Any>(address: usize) -> bool {
    let mut entries = entries();
    let is_there = entries.get(&address).is_some_and(|entry| entry.kind == TypeId::of::<T>());
    let entry = is_there.then(|| entries.remove(&address));
    unlock_tidily(entries);
    entry.is_some()
}

/// Frees all that was made in the environment of `ledger`.
pub(in crate::ffi) fn release_all(ledger: &Arc<Ledger>) {
    let mut entries = entries();
    entries.retain(|_, entry| !Arc::ptr_eq(entry.charge.ledger(), ledger));
    unlock_tidily(entries);
}

/// An empty table keeps no memory, so that a leak checker sees nothing of ours.
fn unlock_tidily(mut entries: MutexGuard<'_, HashMap<usize, Entry>>) {
    if entries.is_empty() {
        entries.shrink_to_fit();
    }
}
