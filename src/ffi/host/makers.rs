//! Which GLPK made a block, a graph or a problem object. All three are blocks of `glp_alloc`,
//! and giving one to another copy corrupts both copies' accounts.
//!
//! The caller does not always tell: a routine of GLPK's that ends with `glp_free` jumps there.
//! So we note every problem object that we have a GLPK make and, once several GLPKs have been
//! seen, every block that passes through us.

use super::caller::Caller;
use super::glpk::Glpk;
use super::{linkage, survey};
use crate::base::memory;
use crate::ffi::system::lock::Lock;
use crate::ffi::system::tables::AddressMap;
use std::cell::Cell;

pub(super) static MAKERS: Lock<AddressMap<Glpk>> = Lock::new(AddressMap::new());

thread_local! {
    /// The problem object that this thread is having a GLPK delete.
    static DELETING: Cell<Option<(usize, Glpk)>> = const { Cell::new(None) };
}

pub(in crate::ffi) fn note(object: usize, maker: &Glpk) {
    if linkage::common().is_none() {
        // Without memory for the note, `find` goes by the caller.
        let _ = MAKERS.with(|makers| makers.insert(object, *maker));
    }
}

fn forget(object: usize) {
    if linkage::common().is_none() {
        MAKERS.with(|makers| makers.remove(object));
    }
}

/// Runs `delete`, which may bring the object to our `glp_free` by a tail call. The shared note goes
/// first, since another thread may get the address once it is free. This thread keeps its own.
pub(in crate::ffi) fn while_deleting(object: usize, maker: &Glpk, delete: impl FnOnce()) {
    forget(object);
    DELETING.set(Some((object, *maker)));
    delete();
    DELETING.set(None);
}

#[inline]
pub(in crate::ffi) fn note_block(block: usize, maker: &Glpk) {
    if survey::saw_several() {
        note(block, maker);
    }
}

#[inline]
pub(in crate::ffi) fn forget_block(block: usize) {
    if survey::saw_several() {
        forget(block);
    }
}

/// The maker of an object that is not ours. `recent` is the GLPK that the thread last dealt with.
#[inline]
pub(in crate::ffi) fn find(
    object: usize,
    caller: Caller,
    recent: impl FnOnce() -> Option<Glpk>,
) -> Option<Glpk> {
    let only = || if survey::saw_several() { None } else { recent() };
    linkage::common().copied().or_else(only).or_else(|| search(object, caller))
}

fn search(object: usize, caller: Caller) -> Option<Glpk> {
    let noted = MAKERS.with(|makers| makers.get(object).copied());
    let being_deleted = || DELETING.get().filter(|it| it.0 == object).map(|(_, maker)| maker);
    let noted = noted.or_else(being_deleted).filter(Glpk::is_loaded);
    noted.or_else(|| caller.glpk()).or_else(|| match loaded()[..] {
        [only] => Some(only),
        ref several => several.iter().find(|glpk| !glpk.is_idle()).copied(),
    })
}

/// Every GLPK in the process, oldest first.
pub(in crate::ffi) fn loaded() -> Vec<Glpk> {
    survey::take(|survey| memory::collect(survey.glpks())).flatten().unwrap_or_default()
}

/// Whether nobody else can be using this GLPK on this thread: no object was linked with it,
/// and it holds no memory.
pub(in crate::ffi) fn is_unclaimed(glpk: &Glpk) -> bool {
    survey::take(|survey| !survey.is_needed(glpk)) == Ok(true) && glpk.is_idle()
}
