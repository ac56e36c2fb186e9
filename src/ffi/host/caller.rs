//! Who makes the present call.
//!
//! The return address mostly tells. But a compiler turns the last call of a function into a jump,
//! and the return address of such a *tail call* lies in whoever called that function. We notice
//! this if the object there has no reference to the routine, and then look for those that have.

use super::glpk::Glpk;
use super::routine::Routine;
use super::survey::{self, Survey};
use super::{linkage, loader};
use std::cell::Cell;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) enum Caller {
    /// The object at this address.
    At(usize),
    /// The object at this address or another with the same GLPK, by a tail call; or else someone
    /// who took the routine from a `dlopen` handle, which looks the same.
    Likely(usize),
    /// Someone who was linked with no GLPK.
    Stranger,
    /// One of several objects that do not have the same GLPK.
    Unknown,
}

thread_local! {
    static PRESENT: Cell<Caller> = const { Cell::new(Caller::Stranger) };
}

/// Takes the return address of each routine in `glp/entries.c`.
#[unsafe(no_mangle)]
extern "C" fn glpk_graph_note_caller(address: usize) {
    PRESENT.set(Caller::At(address));
}

impl Caller {
    /// For a routine that takes a graph, its maker. For one in `glp/entries.c`, whom it returns
    /// to, or the result of `of`. For any other, the thread's last caller.
    #[inline]
    pub fn present() -> Caller {
        PRESENT.get()
    }

    /// Lets a graph's maker stand for the present caller.
    #[inline]
    pub fn make_present(self) {
        // Until then all callers are alike, and graph edits are spared the thread-local store.
        if survey::saw_any() && linkage::common().is_none() {
            PRESENT.set(self);
        }
    }

    /// The caller of `routine`, which has just been entered.
    #[inline]
    pub fn of(routine: Routine) -> Caller {
        Caller::with_clue(routine, None)
    }

    /// Like `of`, given the address of a hook or a string that is likely to be the caller's own.
    #[inline]
    pub fn with_clue(routine: Routine, clue: Option<usize>) -> Caller {
        let present = PRESENT.get();
        let calls_it = |address: usize| linkage::may_call(address, routine);
        if !matches!(present, Caller::At(address) if !calls_it(address)) {
            return present;
        }
        let by_clue = clue.filter(|&address| calls_it(address)).map(Caller::At);
        let caller = by_clue.or_else(|| tail_caller(routine)).unwrap_or(present);
        PRESENT.set(caller);
        caller
    }

    /// The caller itself, if it is a GLPK.
    pub fn as_glpk(self) -> Option<Glpk> {
        let Caller::At(address) = self else { return None };
        linkage::glpk_holding(address)
    }

    /// The GLPK that it is, or was linked with.
    #[inline]
    pub fn glpk(self) -> Option<Glpk> {
        match self {
            Caller::At(address) | Caller::Likely(address) => linkage::glpk_at(address),
            Caller::Stranger | Caller::Unknown => linkage::common().copied(),
        }
    }
}

/// Who can have jumped to `routine`, if anyone. Finding out reads every object's relocations,
/// so the answer is kept until an object is loaded or unloaded.
fn tail_caller(routine: Routine) -> Option<Caller> {
    type Answer = Cell<Option<(u64, Option<Caller>)>>;
    thread_local! {
        static ANSWERS: [Answer; Routine::COUNT] =
            const { [const { Cell::new(None) }; Routine::COUNT] };
    }
    let now = loader::count_of_changes();
    ANSWERS.with(|answers| {
        let answer = &answers[routine as usize];
        if let Some((_, caller)) = answer.get().filter(|&(then, _)| then == now) {
            return caller;
        }
        // A reference that is bound lazily adds a caller, though no object is loaded then.
        let ask = |survey: &Survey<'_>| (only_caller(survey, routine), survey.is_bound(routine));
        let (caller, lasts) = survey::take(ask).unwrap_or((Some(Caller::Unknown), false));
        answer.set(lasts.then_some((now, caller)));
        caller
    })
}

fn only_caller(survey: &Survey<'_>, routine: Routine) -> Option<Caller> {
    let mut callers = survey.callers_of(routine);
    let first = callers.next()?;
    let glpk = survey.glpk_used_at(first);
    Some(match callers.all(|other| survey.glpk_used_at(other) == glpk) {
        true if glpk.is_some() => Caller::Likely(first),
        true => Caller::Stranger,
        false => Caller::Unknown,
    })
}
