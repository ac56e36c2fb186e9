//! The GLPK that a caller would have reached without us.

use super::glpk::Glpk;
use super::loader::{self, Identity};
use super::survey::{self, Survey};
use std::cell::Cell;
use std::ffi::CStr;
use std::ops::Range;
use std::sync::OnceLock;

/// The return address of a call into the library.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(in crate::ffi) struct Caller(usize);

impl Caller {
    /// Stands for the present call's, which takes a microsecond or two to find.
    pub const ON_STACK: Caller = Caller(0);

    #[inline]
    fn address(self) -> usize {
        if self == Caller::ON_STACK { loader::return_address_outside(&fixed().own) } else { self.0 }
    }
}

/// What cannot change while we are loaded.
#[derive(Default)]
struct Fixed {
    program: Range<usize>,
    own: Range<usize>,
    /// The program's GLPK, or that of a plugin into which we were linked.
    glpk: Option<Glpk>,
}

#[inline]
fn fixed() -> &'static Fixed {
    static FIXED: OnceLock<Fixed> = OnceLock::new();
    FIXED.get_or_init(|| {
        let ask = |survey: &Survey<'_>| Fixed {
            program: survey.span_of_program(),
            own: survey.span_at(survey::own_address()),
            glpk: survey.glpk_of_program().or_else(|| survey.glpk_used_at(survey::own_address())),
        };
        survey::take(ask).unwrap_or_default()
    })
}

/// The GLPK of every caller, if there is one.
#[inline]
pub(in crate::ffi) fn common() -> Option<&'static Glpk> {
    fixed().glpk.as_ref()
}

/// The GLPK that the caller is, or was linked with.
#[inline]
pub(in crate::ffi) fn linked(caller: Caller) -> Option<Glpk> {
    let Fixed { program, glpk, .. } = fixed();
    glpk.or_else(|| {
        let address = caller.address();
        if program.contains(&address) { None } else { linked_at(address) }
    })
}

/// Each thread remembers its latest callers, so that their further calls take no lock.
fn linked_at(address: usize) -> Option<Glpk> {
    const REMEMBERED: usize = 6;
    type Entry = Cell<Option<(Identity, Option<Glpk>)>>;
    thread_local! {
        static KNOWN: [Entry; REMEMBERED] = const { [const { Cell::new(None) }; REMEMBERED] };
        static NEXT_PLACE: Cell<usize> = const { Cell::new(0) };
    }
    let identity = Identity::at(address)?;
    KNOWN.with(|known| {
        let entry = known.iter().find(|entry| entry.get().is_some_and(|(key, _)| key == identity));
        match entry.and_then(Cell::get) {
            Some((_, None)) => return None,
            Some((_, Some(glpk))) if glpk.identity == identity || glpk.is_loaded() => {
                return Some(glpk);
            }
            _ => {}
        }
        let glpk = survey::take(|survey| survey.glpk_used_at(address)).ok()?;
        let vacate = || &known[NEXT_PLACE.replace((NEXT_PLACE.get() + 1) % REMEMBERED)];
        entry.unwrap_or_else(vacate).set(Some((identity, glpk)));
        glpk
    })
}

/// The GLPK that the present call comes out of.
pub(in crate::ffi) fn calling() -> Option<Glpk> {
    let address = Caller::ON_STACK.address();
    let identity = Identity::at(address)?;
    let linked = linked(Caller(address))?;
    if linked.identity == identity {
        return Some(linked);
    }
    survey::take(|survey| survey.glpk_at(address)).ok().flatten()
}

/// A function that ends with a call of `routine` may jump there, which leaves us its own
/// caller's address. If `caller` has no reference to `routine`, this gives the GLPKs of those
/// who have: `preferred` if it is among them, or else the first.
pub(in crate::ffi) fn behind_tail_call(
    caller: Caller,
    routine: &CStr,
    preferred: Option<Glpk>,
) -> Option<Glpk> {
    let address = caller.address();
    let ask = |survey: &Survey<'_>| {
        if survey.glpks().len() == 0
            || survey.callers_of(routine).any(|span| span.contains(&address))
        {
            return None;
        }
        let glpks = survey.callers_of(routine).filter_map(|span| survey.glpk_used_at(span.start));
        glpks.min_by_key(|&glpk| Some(glpk) != preferred)
    };
    survey::take(ask).ok().flatten()
}
