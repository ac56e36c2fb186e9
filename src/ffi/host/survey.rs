//! Works out from the loaded objects which GLPK each of them uses.

use super::elf::Object;
use super::glpk::Glpk;
use super::loader::{self, Identity};
use crate::memory::{self, OutOfMemory};
use std::ffi::CStr;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

static SAW_SEVERAL: AtomicBool = AtomicBool::new(false);

/// Whether any survey has found more than one GLPK.
#[inline]
pub(super) fn saw_several() -> bool {
    SAW_SEVERAL.load(Ordering::Relaxed)
}

pub(super) struct Survey<'a> {
    objects: &'a [Object<'a>],
    /// Each with its place among the objects.
    glpks: Vec<(usize, Glpk)>,
}

/// An address in the object that we are part of.
pub(super) fn own_address() -> usize {
    (&raw const SAW_SEVERAL).addr()
}

/// `ask` must call no GLPK, as that may call us.
pub(super) fn take<T>(ask: impl FnOnce(&Survey<'_>) -> T) -> Result<T, OutOfMemory> {
    loader::with_objects(|objects| {
        let mut glpks = Vec::new();
        for (place, object) in objects.iter().enumerate() {
            // A static GLPK beside a static copy of us has lost its routines to ours.
            let symbols = object.symbols().filter(|_| !object.span.contains(&own_address()));
            let identity = || Identity::among(objects, object.span.start);
            // SAFETY: the object is loaded.
            if let Some(glpk) = symbols.and_then(|symbols| unsafe { Glpk::new(symbols, identity) })
            {
                memory::push(&mut glpks, (place, glpk))?;
            }
        }
        if glpks.len() > 1 {
            SAW_SEVERAL.store(true, Ordering::Relaxed);
        }
        Ok(ask(&Survey { objects, glpks }))
    })?
}

impl Survey<'_> {
    /// Oldest first.
    pub fn glpks(&self) -> impl ExactSizeIterator<Item = Glpk> {
        self.glpks.iter().map(|&(_, glpk)| glpk)
    }

    fn object_at(&self, address: usize) -> Option<&Object<'_>> {
        self.objects.iter().find(|object| object.span.contains(&address))
    }

    pub fn span_at(&self, address: usize) -> Range<usize> {
        self.object_at(address).map_or(0..0, |object| object.span.clone())
    }

    pub fn span_of_program(&self) -> Range<usize> {
        self.objects.first().map_or(0..0, |program| program.span.clone())
    }

    /// The GLPK that holds `address`.
    pub fn glpk_at(&self, address: usize) -> Option<Glpk> {
        let holds_it = |&&(place, _): &&(usize, Glpk)| self.objects[place].span.contains(&address);
        self.glpks.iter().find(holds_it).map(|&(_, glpk)| glpk)
    }

    /// The places of the objects that this one was linked with.
    fn needs(&self, object: &Object<'_>) -> impl Iterator<Item = usize> {
        object
            .needs()
            .filter_map(|name| self.objects.iter().position(|other| other.answers_to(name)))
    }

    /// The first GLPK that was loaded with the program. It comes first in every object's search
    /// for a symbol, and is never unloaded.
    pub fn glpk_of_program(&self) -> Option<Glpk> {
        let &(first, glpk) = self.glpks.first()?;
        // Preloaded objects stand between the program and those that it needs.
        let (mut place, mut last) = (0, 0);
        while place <= last && last < first {
            last = self.needs(&self.objects[place]).fold(last, usize::max);
            place += 1;
        }
        (first <= last).then_some(glpk)
    }

    /// The GLPK that the code at `address` reaches by the routines that we do not have.
    pub fn glpk_used_at(&self, address: usize) -> Option<Glpk> {
        let object = self.object_at(address).filter(|_| !self.glpks.is_empty())?;
        // Its bindings show a GLPK that was loaded with RTLD_GLOBAL, which beats its own.
        let bound = object
            .bindings(b"glp_")
            .filter(|(_, target)| !object.span.contains(target))
            .find_map(|(_, target)| self.glpk_at(target));
        bound.or_else(|| self.glpk_at(address)).or_else(|| {
            self.needs(object).find_map(|place| self.glpk_at(self.objects[place].span.start))
        })
    }

    /// Whether some object was linked with this GLPK.
    pub fn is_needed(&self, glpk: &Glpk) -> bool {
        let is_it = |place: usize| self.glpks.contains(&(place, *glpk));
        self.objects.iter().any(|object| self.needs(object).any(is_it))
    }

    /// The span of each object whose calls of `routine` come to us.
    pub fn callers_of(&self, routine: &CStr) -> impl Iterator<Item = Range<usize>> {
        let own = self.span_at(own_address());
        let calls_us = move |object: &&Object<'_>| {
            let mut bindings = object.bindings(routine.to_bytes());
            bindings.any(|(name, target)| name == routine && own.contains(&target))
        };
        self.objects.iter().filter(calls_us).map(|object| object.span.clone())
    }
}
