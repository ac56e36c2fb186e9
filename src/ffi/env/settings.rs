//! Each thread's settings.
//!
//! They are plain values, copied in and out, so that no borrow is held while a hook runs.

use crate::base::engine::Engine;
use crate::ffi::types::{ErrorHook, TerminalHook};
use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};
use std::ptr;

#[derive(Clone, Copy)]
pub(in crate::ffi) struct Settings {
    pub terminal_on: bool,
    pub terminal_hook: Option<(TerminalHook, *mut c_void)>,
    pub error_hook: Option<(ErrorHook, *mut c_void)>,
    /// The limit in MiB for a host that comes later.
    pub host_limit: Option<c_int>,
    pub at_error: bool,
    /// The arguments of the last `glp_error_`.
    pub error_place: (*const c_char, c_int),
    pub engine: Option<Engine>,
}

pub(super) const INITIAL: Settings = Settings {
    terminal_on: true,
    terminal_hook: None,
    error_hook: None,
    host_limit: None,
    at_error: false,
    error_place: (ptr::null(), 0),
    engine: None,
};

thread_local! {
    static SETTINGS: Cell<Settings> = const { Cell::new(INITIAL) };
    static EXISTS: Cell<bool> = const { Cell::new(false) };
}

pub(in crate::ffi) fn get() -> Settings {
    SETTINGS.get()
}

/// Changes the settings, creating the environment if there is none.
pub(in crate::ffi) fn update<T>(change: impl FnOnce(&mut Settings) -> T) -> T {
    create();
    let mut settings = get();
    let result = change(&mut settings);
    SETTINGS.set(settings);
    result
}

/// Creates the environment; false if there is one.
#[inline]
pub(in crate::ffi) fn create() -> bool {
    !EXISTS.replace(true)
}

/// Forgets all settings; false if there was no environment.
pub(in crate::ffi) fn discard() -> bool {
    SETTINGS.set(INITIAL);
    EXISTS.replace(false)
}
