//! Each thread's settings.
//!
//! They are plain values, copied in and out, so that no borrow is held while a hook runs.
//! They have no Rust destructor either, which would run before the program's `atexit` code.

use super::ledger::Ledger;
use crate::Engine;
use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};
use std::mem::ManuallyDrop;
use std::ptr;
use std::sync::{Arc, OnceLock};

pub(in crate::ffi) type TerminalHook =
    unsafe extern "C-unwind" fn(*mut c_void, *const c_char) -> c_int;
pub(in crate::ffi) type ErrorHook = unsafe extern "C-unwind" fn(*mut c_void);

#[derive(Clone, Copy)]
pub(in crate::ffi) struct Settings {
    /// From `Arc::into_raw`; NULL while the thread has no environment.
    ledger: *const Ledger,
    pub terminal_on: bool,
    pub terminal_hook: Option<(TerminalHook, *mut c_void)>,
    pub error_hook: Option<(ErrorHook, *mut c_void)>,
    pub tee: *mut libc::FILE,
    pub at_error: bool,
    /// The arguments of the last `glp_error_`.
    pub error_place: (*const c_char, c_int),
    pub engine: Option<Engine>,
}

const INITIAL: Settings = Settings {
    ledger: ptr::null(),
    terminal_on: true,
    terminal_hook: None,
    error_hook: None,
    tee: ptr::null_mut(),
    at_error: false,
    error_place: (ptr::null(), 0),
    engine: None,
};

thread_local! {
    static SETTINGS: Cell<Settings> = const { Cell::new(INITIAL) };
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
pub(in crate::ffi) fn create() -> bool {
    let settings = get();
    if settings.ledger.is_null() {
        SETTINGS.set(Settings { ledger: Arc::into_raw(Arc::default()), ..settings });
        discard_at_thread_exit();
    }
    settings.ledger.is_null()
}

/// The accounts of this thread's environment, which is created if need be.
pub(in crate::ffi) fn ledger() -> Arc<Ledger> {
    create();
    existing_ledger().expect("the environment was just created")
}

pub(in crate::ffi) fn existing_ledger() -> Option<Arc<Ledger>> {
    let ledger = get().ledger;
    // SAFETY: the settings hold a reference from `Arc::into_raw`, which is only borrowed here.
    (!ledger.is_null()).then(|| Arc::clone(&ManuallyDrop::new(unsafe { Arc::from_raw(ledger) })))
}

/// Closes our tee file; false if none is open.
pub(in crate::ffi) fn close_tee() -> bool {
    let settings = get();
    if !settings.tee.is_null() {
        SETTINGS.set(Settings { tee: ptr::null_mut(), ..settings });
        // SAFETY: the file came from `fopen`, and the settings no longer refer to it.
        unsafe { libc::fclose(settings.tee) };
    }
    !settings.tee.is_null()
}

/// Forgets all settings, and gives the accounts if there was an environment.
pub(in crate::ffi) fn discard() -> Option<Arc<Ledger>> {
    close_tee();
    let ledger = SETTINGS.replace(INITIAL).ledger;
    // SAFETY: this takes over the settings' reference, which came from `Arc::into_raw`.
    (!ledger.is_null()).then(|| unsafe { Arc::from_raw(ledger) })
}

/// The thread's graphs outlive it, as they may have been handed on; its settings do not.
fn discard_at_thread_exit() {
    static KEY: OnceLock<Option<libc::pthread_key_t>> = OnceLock::new();
    extern "C" fn at_exit(_: *mut c_void) {
        discard();
    }
    let key = KEY.get_or_init(|| {
        let mut key = 0;
        // SAFETY: `key` is valid to write, and the library is linked never to be unloaded.
        (unsafe { libc::pthread_key_create(&mut key, Some(at_exit)) } == 0).then_some(key)
    });
    if let Some(key) = *key {
        // SAFETY: the key exists. Its value is never read; it only must not be NULL.
        unsafe { libc::pthread_setspecific(key, ptr::dangling::<u8>().cast()) };
    }
}
