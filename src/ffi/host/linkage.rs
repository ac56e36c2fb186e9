//! What the code at an address was linked with: the GLPK that it would have reached without us,
//! and the routines of ours that it refers to.

use super::glpk::Glpk;
use super::loader::Identity;
use super::routine::{Routine, Routines};
use super::survey::{self, Survey};
use std::cell::Cell;
use std::ops::Range;
use std::sync::OnceLock;

/// What cannot change while we are loaded.
#[derive(Default)]
struct Fixed {
    program: Range<usize>,
    routines_of_program: Routines,
    /// The program's GLPK, or that of a plugin into which we were linked.
    glpk: Option<Glpk>,
}

#[inline]
fn fixed() -> &'static Fixed {
    static FIXED: OnceLock<Fixed> = OnceLock::new();
    FIXED.get_or_init(|| {
        let ask = |survey: &Survey<'_>| Fixed {
            program: survey.span_of_program(),
            routines_of_program: survey.routines_called_at(survey.span_of_program().start),
            glpk: survey.glpk_of_program().or_else(|| survey.glpk_linked_with_us()),
        };
        survey::take(ask).unwrap_or_default()
    })
}

/// The GLPK of every caller, if there is one.
#[inline]
pub(in crate::ffi) fn common() -> Option<&'static Glpk> {
    fixed().glpk.as_ref()
}

/// The GLPK that the code at `address` is, or was linked with.
#[inline]
pub(super) fn glpk_at(address: usize) -> Option<Glpk> {
    let Fixed { program, glpk, .. } = fixed();
    glpk.or_else(|| if program.contains(&address) { None } else { of_library(address)?.glpk })
}

/// Whether a call of `routine` that returns to `address` can be taken to come from there.
#[inline]
pub(super) fn may_call(address: usize, routine: Routine) -> bool {
    let Fixed { program, routines_of_program, glpk } = fixed();
    glpk.is_some()
        || match program.contains(&address) {
            true => routines_of_program.contains(routine),
            false => of_library(address).is_some_and(|it| it.routines.contains(routine)),
        }
}

#[derive(Clone, Copy)]
struct Linkage {
    library: Identity,
    glpk: Option<Glpk>,
    routines: Routines,
}

/// Each thread remembers its latest callers, so that their further calls take no lock.
fn of_library(address: usize) -> Option<Linkage> {
    const REMEMBERED: usize = 6;
    thread_local! {
        static KNOWN: [Cell<Option<Linkage>>; REMEMBERED] =
            const { [const { Cell::new(None) }; REMEMBERED] };
        static NEXT_PLACE: Cell<usize> = const { Cell::new(0) };
    }
    let library = Identity::at(address)?;
    let is_current = |linkage: &Linkage| {
        linkage.glpk.is_none_or(|glpk| glpk.identity == library || glpk.is_loaded())
    };
    KNOWN.with(|known| {
        let entry = known.iter().find(|entry| entry.get().is_some_and(|it| it.library == library));
        entry.and_then(Cell::get).filter(is_current).or_else(|| {
            let ask = |survey: &Survey<'_>| Linkage {
                library,
                glpk: survey.glpk_used_at(address),
                routines: survey.routines_called_at(address),
            };
            let linkage = survey::take(ask).ok()?;
            let vacate = || &known[NEXT_PLACE.replace((NEXT_PLACE.get() + 1) % REMEMBERED)];
            entry.unwrap_or_else(vacate).set(Some(linkage));
            Some(linkage)
        })
    })
}

/// The GLPK that holds `address`.
pub(super) fn glpk_holding(address: usize) -> Option<Glpk> {
    let (identity, used) = (Identity::at(address)?, glpk_at(address)?);
    if used.identity == identity {
        return Some(used);
    }
    survey::take(|survey| survey.glpk_at(address)).ok().flatten()
}
