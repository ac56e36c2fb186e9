//! Works out from the loaded objects which GLPK each of them uses.

use super::elf::Object;
use super::glpk::Glpk;
use super::loader::{self, Identity};
use super::routine::{Routine, Routines};
use crate::base::memory::{self, OutOfMemory};
use std::iter;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The most GLPKs that a survey has found.
static MOST_SEEN: AtomicUsize = AtomicUsize::new(0);

#[inline]
pub(super) fn saw_any() -> bool {
    MOST_SEEN.load(Ordering::Relaxed) > 0
}

#[inline]
pub(super) fn saw_several() -> bool {
    MOST_SEEN.load(Ordering::Relaxed) > 1
}

pub(super) struct Survey<'a> {
    objects: &'a [Object<'a>],
    /// Each with its place among the objects.
    glpks: Vec<(usize, Glpk)>,
}

/// An address in the object that we are part of.
fn own_address() -> usize {
    (&raw const MOST_SEEN).addr()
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
        MOST_SEEN.fetch_max(glpks.len(), Ordering::Relaxed);
        Ok(ask(&Survey { objects, glpks }))
    })?
}

impl Survey<'_> {
    /// Oldest first.
    pub fn glpks(&self) -> impl ExactSizeIterator<Item = Glpk> {
        self.glpks.iter().map(|&(_, glpk)| glpk)
    }

    fn place_of(&self, address: usize) -> Option<usize> {
        self.objects.iter().position(|object| object.span.contains(&address))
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

    /// An object and all that it needs, directly or not, in the order in which the loader
    /// searches them: breadth first.
    fn with_dependencies(&self, place: usize) -> Vec<usize> {
        let (mut places, mut done) = (Vec::new(), 0);
        // Without memory, the search ends early.
        let _ = memory::push(&mut places, place);
        while let Some(&place) = places.get(done) {
            for needed in self.needs(&self.objects[place]) {
                if !places.contains(&needed) {
                    let _ = memory::push(&mut places, needed);
                }
            }
            done += 1;
        }
        places
    }

    /// The module with which an object was loaded, which may be the object itself.
    fn module_of(&self, place: usize) -> usize {
        let loaded_by = |&place: &usize| {
            let (older, object) = (&self.objects[..place], &self.objects[place]);
            older.iter().position(|other| other.needs().any(|name| object.answers_to(name)))
        };
        iter::successors(Some(place), loaded_by).last().unwrap_or(place)
    }

    /// The other GLPK to which an object's references are bound. That shows one that was loaded
    /// with RTLD_GLOBAL, which beats those that it was linked with.
    fn glpk_bound_by(&self, place: usize) -> Option<Glpk> {
        let object = &self.objects[place];
        let targets = object.bindings(b"glp_").map(|(_, target)| target);
        targets.filter(|target| !object.span.contains(target)).find_map(|it| self.glpk_at(it))
    }

    /// The GLPK that an object reaches if it looks up its symbols in `module` and its dependencies.
    fn glpk_reached(&self, place: usize, module: usize) -> Option<Glpk> {
        let as_glpk = |place: usize| {
            let &(_, glpk) = self.glpks.iter().find(|(other, _)| *other == place)?;
            Some(self.glpk_bound_by(place).unwrap_or(glpk))
        };
        as_glpk(place)
            .or_else(|| self.glpk_bound_by(place))
            .or_else(|| self.with_dependencies(module).into_iter().find_map(as_glpk))
    }

    /// The GLPK that the code at `address` reaches by the routines that we do not have.
    pub fn glpk_used_at(&self, address: usize) -> Option<Glpk> {
        let place = self.place_of(address).filter(|_| !self.glpks.is_empty())?;
        self.glpk_reached(place, self.module_of(place))
    }

    /// The GLPK of the object that we are part of. That of the module which loaded it does not
    /// count, as other modules may call us too, and may outlive it.
    pub fn glpk_linked_with_us(&self) -> Option<Glpk> {
        let place = self.place_of(own_address()).filter(|_| !self.glpks.is_empty())?;
        self.glpk_reached(place, place)
    }

    /// Whether some object was linked with this GLPK.
    pub fn is_needed(&self, glpk: &Glpk) -> bool {
        let is_it = |place: usize| self.glpks.contains(&(place, *glpk));
        self.objects.iter().any(|object| self.needs(object).any(is_it))
    }

    fn is_ours(&self, address: usize) -> bool {
        self.place_of(own_address()).is_some_and(|own| self.objects[own].span.contains(&address))
    }

    /// The routines to which an object's references are bound to us, or may yet be.
    fn routines_of(&self, place: usize) -> Routines {
        let object = &self.objects[place];
        references(object)
            .filter(|(_, target)| object.span.contains(target) || self.is_ours(*target))
            .fold(Routines::NONE, |all, (routine, _)| all.union(Routines::of(routine)))
    }

    /// The routines that the code at `address` may call. They include those of its dependencies
    /// that have the same GLPK, since their tail calls return to it.
    pub fn routines_called_at(&self, address: usize) -> Routines {
        // Whoever has our static library calls us without the loader.
        if self.is_ours(address) {
            return Routines::ALL;
        }
        let Some(place) = self.place_of(address) else { return Routines::NONE };
        let Some(glpk) = self.glpk_used_at(address) else { return self.routines_of(place) };
        let has_it = |place: usize| self.glpk_used_at(self.objects[place].span.start) == Some(glpk);
        self.with_dependencies(place)
            .into_iter()
            .map(|place| (place, self.routines_of(place)))
            .filter(|&(place, routines)| routines != Routines::NONE && has_it(place))
            .fold(Routines::NONE, |all, (_, routines)| all.union(routines))
    }

    /// The references to `routine` that matter in telling one GLPK's users from another's: each
    /// object's, with the address to which it is bound. A GLPK's own are left out, or a call
    /// through a handle would involve a GLPK that is merely loaded.
    fn references_to(&self, routine: Routine) -> impl Iterator<Item = (&Object<'_>, usize)> {
        let objects = if self.glpks.is_empty() { &[] } else { self.objects };
        objects
            .iter()
            .filter(|it| !self.is_ours(it.span.start) && self.glpk_at(it.span.start).is_none())
            .flat_map(move |object| {
                let to_it = references(object).filter(move |&(other, _)| other == routine);
                to_it.map(move |(_, target)| (object, target))
            })
    }

    /// An address in each object whose calls of `routine` come to us.
    pub fn callers_of(&self, routine: Routine) -> impl Iterator<Item = usize> {
        let to_us = self.references_to(routine).filter(|&(_, target)| self.is_ours(target));
        to_us.map(|(object, _)| object.span.start)
    }

    /// Whether no reference to `routine` waits to be bound at its first use.
    pub fn is_bound(&self, routine: Routine) -> bool {
        self.references_to(routine).all(|(object, target)| !object.span.contains(&target))
    }
}

/// The routines that an object refers to, each with the address to which it is bound.
fn references(object: &Object<'_>) -> impl Iterator<Item = (Routine, usize)> {
    let bindings = object.bindings(b"glp_");
    bindings.filter_map(|(name, target)| Some((Routine::named(name.to_bytes())?, target)))
}
