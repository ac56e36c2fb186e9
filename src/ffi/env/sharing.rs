//! Whose environment a call belongs to: ours, or a real GLPK's, which is then its *host*.
//!
//! A caller that was linked with a GLPK has that one. Any other caller is a *stranger*: a
//! program that loads GLPK later or never, or a foreign function interface. A stranger has our
//! environment until a GLPK gets involved on its thread, by calling us or by a problem object.
//! That one becomes the thread's *partner*, and takes over the settings. A GLPK that never gets
//! involved is left alone.
//!
//! An unknown caller prints to the partner too, as that is most likely its own GLPK. But it must
//! not harm another's, so it can only take a setting back, and has no host's memory.

use super::settings::{self, Settings};
use crate::ffi::host::{Caller, Glpk, linkage, makers};
use std::cell::Cell;
use std::ffi::c_int;
use std::ptr;

/// How a caller stands to its host.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) enum Tie {
    Linked,
    /// The partner was unused until a stranger had it make a problem object.
    Adopted,
    /// The partner's memory may be someone else's, so only its settings are shared.
    Shared,
}

#[derive(Clone, Copy)]
pub(in crate::ffi) struct Host {
    pub glpk: Glpk,
    pub tie: Tie,
}

thread_local! {
    static PARTNER: Cell<Option<Host>> = const { Cell::new(None) };
    /// What likely callers have set in their GLPK. If they were strangers after all, a stranger's
    /// `glp_free_env` must take it back.
    static ON_TRUST: Cell<Option<(Glpk, Settings)>> = const { Cell::new(None) };
}

#[inline]
fn partner() -> Option<Host> {
    PARTNER.get().filter(|partner| partner.glpk.is_loaded())
}

/// The host of the terminal, the hooks and the memory limit.
#[inline]
pub(in crate::ffi) fn host(caller: Caller) -> Option<Host> {
    match caller.glpk() {
        Some(glpk) => Some(Host { glpk: meet(glpk), tie: Tie::Linked }),
        None => partner(),
    }
}

/// The host, if its memory is the caller's too.
#[inline]
pub(in crate::ffi) fn memory_host(caller: Caller) -> Option<Glpk> {
    host(caller)
        .filter(|host| host.tie != Tie::Shared && caller != Caller::Unknown)
        .map(|host| host.glpk)
}

/// The bytes in use in the present caller's `memory_host`.
pub(in crate::ffi) fn bytes_in_host() -> usize {
    let may_have_one = linkage::common().is_some() || PARTNER.get().is_some();
    may_have_one
        .then(|| memory_host(Caller::present()))
        .flatten()
        .map_or(0, |glpk| glpk.usage().bytes)
}

/// The host, or else any GLPK in the process, without getting involved with it.
pub(in crate::ffi) fn any_glpk(caller: Caller) -> Option<Glpk> {
    let known = caller.glpk().or(partner().map(|partner| partner.glpk));
    known.or_else(|| makers::loaded().first().copied())
}

/// The GLPK that made a block or a graph that is not ours.
#[inline]
pub(in crate::ffi) fn maker_of(object: usize, caller: Caller) -> Option<Glpk> {
    makers::find(object, caller, || partner().map(|partner| partner.glpk))
}

/// The GLPK that made a problem object that is not ours.
pub(in crate::ffi) fn maker_of_problem(problem: usize) -> Option<Glpk> {
    // A GLPK that does not call us may have come unnoticed, so the partner proves nothing.
    makers::find(problem, Caller::present(), || None).map(meet)
}

/// The GLPK that is to make a new problem object, and whether the caller chose it by linking.
pub(in crate::ffi) fn host_for_new_problem(caller: Caller) -> Option<Host> {
    let known = host(caller);
    if known.is_some_and(|host| host.tie != Tie::Shared) {
        return known;
    }
    let glpk = known.map(|host| host.glpk).or_else(|| makers::loaded().first().copied())?;
    let tie = if makers::is_unclaimed(&glpk) { Tie::Adopted } else { Tie::Shared };
    PARTNER.set(Some(Host { glpk: meet(glpk), tie }));
    Some(Host { glpk, tie })
}

/// Notes that a GLPK is involved on this thread. The first becomes the partner. A later one
/// takes its place, since the next tail call will be its, unless strangers rely on the first.
#[inline]
pub(in crate::ffi) fn meet(glpk: Glpk) -> Glpk {
    if linkage::common().is_none() && PARTNER.get().is_none_or(|partner| partner.glpk != glpk) {
        change_partner(glpk);
    }
    glpk
}

#[cold]
fn change_partner(glpk: Glpk) {
    let settings = settings::get();
    let Settings { terminal_on, terminal_hook, error_hook, host_limit, .. } = settings;
    let has_settings =
        !terminal_on || terminal_hook.is_some() || error_hook.is_some() || host_limit.is_some();
    if partner().is_none_or(|old| old.tie == Tie::Shared && !has_settings) {
        PARTNER.set(Some(Host { glpk, tie: Tie::Shared }));
        pass_on(&settings, &glpk, true);
    }
}

/// Gives a GLPK the settings that a stranger has changed, or else their defaults.
fn pass_on(settings: &Settings, glpk: &Glpk, as_changed: bool) {
    let given = |info| if as_changed { info } else { ptr::null_mut() };
    // SAFETY: these take what the program gave to our routines of the same names.
    unsafe {
        if !settings.terminal_on {
            glpk.glp_term_out()(c_int::from(!as_changed));
        }
        if let Some((hook, info)) = settings.terminal_hook {
            glpk.glp_term_hook()(as_changed.then_some(hook), given(info));
        }
        if let Some((hook, info)) = settings.error_hook {
            glpk.glp_error_hook()(as_changed.then_some(hook), given(info));
        }
        if let Some(limit) = settings.host_limit {
            glpk.glp_mem_limit()(if as_changed { limit } else { NO_LIMIT });
        }
    }
}

/// The greatest limit in MiB that GLPK takes.
const NO_LIMIT: c_int = if usize::BITS > 32 { c_int::MAX } else { (usize::MAX >> 20) as c_int };

/// Keeps a stranger's change of a setting for whichever partner comes; a linked caller's is
/// its host's alone. Gives the host, to which the change must go too.
pub(in crate::ffi) fn keep(caller: Caller, change: impl FnOnce(&mut Settings)) -> Option<Glpk> {
    let host = host(caller);
    match (host, caller) {
        (Some(Host { glpk, tie: Tie::Linked }), Caller::Likely(_)) => {
            let earlier = ON_TRUST.get().filter(|(other, _)| *other == glpk);
            let mut settings = earlier.map_or(settings::INITIAL, |(_, settings)| settings);
            change(&mut settings);
            ON_TRUST.set(Some((glpk, settings)));
        }
        (Some(Host { tie: Tie::Linked, .. }), _) => {}
        _ => settings::update(change),
    }
    host.map(|host| host.glpk)
}

/// The GLPK whose environment a call of `glp_free_env` is meant for. `last_maker` is the caller
/// that last had us make a graph on this thread: if that may have been a stranger, so may a
/// likely caller, and its GLPK is spared.
pub(in crate::ffi) fn host_to_free(caller: Caller, last_maker: Option<Caller>) -> Option<Glpk> {
    let is_linked = |maker: Caller| matches!(maker, Caller::At(_)) && maker.glpk().is_some();
    match caller {
        Caller::Likely(_) if !last_maker.is_none_or(is_linked) => memory_host(Caller::Stranger),
        _ => memory_host(caller),
    }
}

/// Whether `glp_free_env` must leave a graph of `maker` alone. Without us, it would be in the
/// environment of the maker's own GLPK.
pub(in crate::ffi) fn spares(caller: Caller, host: Option<Glpk>, maker: Caller) -> bool {
    let is_other_than = |glpk: Option<Glpk>| maker.glpk().is_some_and(|own| Some(own) != glpk);
    match maker {
        Caller::Unknown => true,
        Caller::Likely(_) => is_other_than(caller.glpk()),
        Caller::At(_) | Caller::Stranger => is_other_than(host),
    }
}

/// Takes the strangers' settings back from the partner, which then is none. `freed` is the GLPK
/// whose environment is about to be freed.
pub(in crate::ffi) fn part(freed: Option<Glpk>) {
    if let Some(partner) = partner() {
        pass_on(&settings::get(), &partner.glpk, false);
    }
    let may_be_meant = |(glpk, _): &(Glpk, Settings)| freed.is_none_or(|freed| freed == *glpk);
    if let Some((glpk, settings)) = ON_TRUST.get().filter(may_be_meant) {
        ON_TRUST.set(None);
        if glpk.is_loaded() {
            pass_on(&settings, &glpk, false);
        }
    }
    PARTNER.set(None);
}
