//! All that we ask of the dynamic loader. Elsewhere than on Linux it shows no objects, so
//! the library is always standalone there.
//!
//! We only look. `dlopen`, `dlsym` and `dladdr` are never called: they wait for a lock that
//! is held while constructors run, may run constructors themselves, and clear `dlerror`.

use super::elf::Object;
use crate::base::memory::OutOfMemory;
use crate::ffi::system::lock::Lock;
use std::cell::Cell;
use std::ffi::c_int;
use std::ops::Range;

unsafe extern "C" {
    safe fn glpk_graph_identify(address: usize, identity: &mut Identity) -> c_int;
}

/// Held around the loader's list lock, which `fork` does not reset.
pub(super) static GATE: Lock<()> = Lock::new(());

/// Tells a loaded object from the others, and from one that took its place.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(C)]
pub(super) struct Identity {
    start: usize,
    end: usize,
    marks: [usize; 2],
}

impl Identity {
    /// Of the object that holds `address`, once it is ready to run.
    #[inline]
    pub fn at(address: usize) -> Option<Identity> {
        let mut identity = Identity::default();
        match glpk_graph_identify(address, &mut identity) {
            1 => Some(identity),
            0 => None,
            _ => Identity::from_list(address),
        }
    }

    /// For a C library that cannot tell. The last answers hold until the list changes.
    fn from_list(address: usize) -> Option<Identity> {
        thread_local! {
            static RECENT: Cell<(u64, [Option<Identity>; 4])> = const { Cell::new((0, [None; 4])) };
        }
        let (now, (then, recent)) = (count_of_changes(), RECENT.get());
        let mut recent = if now == then { recent } else { [None; 4] };
        let known = recent.into_iter().flatten().find(|it| (it.start..it.end).contains(&address));
        known.or_else(|| {
            let identity = with_objects(|objects| Identity::among(objects, address)).ok()??;
            recent.rotate_right(1);
            recent[0] = Some(identity);
            RECENT.set((now, recent));
            Some(identity)
        })
    }

    /// The same as `at`, for use within `with_objects`.
    pub fn among(objects: &[Object<'_>], address: usize) -> Option<Identity> {
        let Range { start, end } =
            objects.iter().find(|object| object.span.contains(&address))?.span;
        let mut identity = Identity { start, end, marks: [0; 2] };
        (glpk_graph_identify(address, &mut identity) != 0).then_some(identity)
    }

    #[inline]
    pub fn is_loaded(self) -> bool {
        Identity::at(self.start) == Some(self)
    }
}

#[cfg(target_os = "linux")]
pub(super) use linux::{count_of_changes, with_objects};

#[cfg(not(target_os = "linux"))]
pub(super) fn count_of_changes() -> u64 {
    0
}

#[cfg(not(target_os = "linux"))]
pub(super) fn with_objects<T>(look: impl FnOnce(&[Object<'_>]) -> T) -> Result<T, OutOfMemory> {
    Ok(look(&[]))
}

#[cfg(target_os = "linux")]
mod linux {
    use super::{GATE, Object, OutOfMemory};
    use crate::base::memory;
    use libc::dl_phdr_info;
    use std::ffi::{CStr, c_int, c_void};

    /// Shows `look` the loaded objects, oldest first. None is unloaded meanwhile.
    pub fn with_objects<T>(look: impl FnOnce(&[Object<'_>]) -> T) -> Result<T, OutOfMemory> {
        let (mut look, mut result) = (Some(look), None);
        // The loader holds its list still during a step, and a step may walk the list again.
        GATE.with(|()| {
            each_object(&mut |_| {
                result = list().ok().zip(look.take()).map(|(objects, look)| look(&objects));
                false
            })
        });
        result.ok_or(OutOfMemory)
    }

    /// How often an object has been loaded or unloaded.
    pub fn count_of_changes() -> u64 {
        let mut count = 0;
        GATE.with(|()| {
            each_object(&mut |info| {
                count = info.dlpi_adds + info.dlpi_subs;
                false
            })
        });
        count
    }

    type Visit<'a> = &'a mut dyn FnMut(&dl_phdr_info) -> bool;

    /// Shows `visit` the loaded objects until it returns false.
    fn each_object(mut visit: Visit<'_>) {
        unsafe extern "C" fn step(info: *mut dl_phdr_info, _: usize, visit: *mut c_void) -> c_int {
            // SAFETY: the loader passes a valid record, and the pointer given to it below.
            c_int::from(!unsafe { (*visit.cast::<Visit<'_>>())(&*info) })
        }
        // SAFETY: `visit` outlives the call.
        unsafe { libc::dl_iterate_phdr(Some(step), (&raw mut visit).cast()) };
    }

    /// Call it only within a step of `each_object`, and use the result only there.
    fn list<'a>() -> Result<Vec<Object<'a>>, OutOfMemory> {
        let (mut objects, mut outcome) = (Vec::new(), Ok(()));
        each_object(&mut |info| {
            // SAFETY: the record's headers and name last as long as its object.
            let object = unsafe {
                let headers = std::slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into());
                let bias = info.dlpi_addr as usize;
                let segments = |kind: u32| {
                    headers.iter().filter(move |header| header.p_type == kind).map(move |header| {
                        let start = bias.wrapping_add(header.p_vaddr as usize);
                        (start, start.wrapping_add(header.p_memsz as usize))
                    })
                };
                let (start, end) = segments(libc::PT_LOAD)
                    .fold((usize::MAX, 0), |all, one| (all.0.min(one.0), all.1.max(one.1)));
                let path =
                    if info.dlpi_name.is_null() { c"" } else { CStr::from_ptr(info.dlpi_name) };
                let dynamic = segments(libc::PT_DYNAMIC).next().map(|(start, _)| start);
                Object::new(path, bias, start..end, dynamic)
            };
            outcome = memory::push(&mut objects, object);
            outcome.is_ok()
        });
        outcome.map(|()| objects)
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_list_tells_objects_apart_too() {
        let (ours, theirs) = ((&raw const GATE).addr(), libc::getpid as *const () as usize);
        let heap = Box::new(0);
        for _ in 0..2 {
            let [first, second] =
                [ours, theirs].map(|address| Identity::from_list(address).unwrap());
            assert!(first != second && (second.start..second.end).contains(&theirs));
            assert!(Identity::from_list((&raw const *heap).addr()).is_none());
        }
    }
}
