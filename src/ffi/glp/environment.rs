//! The environment, the terminal, fatal errors and the clock.
//!
//! Beside a real GLPK these forward to it, from frames that own nothing.

use crate::ffi::boundary::entry;
use crate::ffi::env::choices::Dialect;
use crate::ffi::env::{raise, registry, settings, terminal};
use crate::ffi::failure::Fatal;
use crate::ffi::host;
use crate::ffi::text::optional_bytes;
use crate::ffi::types::{GLP_OFF, GLP_ON, glp_errfunc};
use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;
use std::time::{SystemTime, UNIX_EPOCH};

/// Creates this thread's environment. Returns 0, or 1 if there is one. No program needs to call it.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glp_init_env() -> c_int {
    // The host calls this itself and insists on 0, so nothing may create its environment first.
    let Some(host) = host::locate() else { return c_int::from(!settings::create()) };
    // SAFETY: it has no preconditions.
    let result = unsafe { (host.glp_init_env)() };
    host::find();
    result
}

/// Frees all graphs, problems and blocks that this thread made, and forgets its settings.
/// Returns 0, or 1 if it has no environment.
///
/// # Safety
/// None of those objects is used afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_free_env() -> c_int {
    let was_ours = settings::discard().inspect(registry::release_all).is_some();
    // SAFETY: by the contract.
    let in_host = host::find().is_some_and(|host| unsafe { (host.glp_free_env)() } == 0);
    c_int::from(!(was_ours || in_host))
}

/// Returns the version of a real GLPK in the process, or else "5.0".
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glp_version() -> *const c_char {
    host::locate().map_or(c"5.0", host::Host::version).as_ptr()
}

/// Returns the value of a build option, or NULL. "GLPK_GRAPH" gives this library's version.
///
/// # Safety
/// `option` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_config(option: *const c_char) -> *const c_char {
    // SAFETY: by the contract.
    match (unsafe { optional_bytes(option) }, host::locate()) {
        (Some(b"GLPK_GRAPH"), _) => concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast(),
        (Some(_), Some(host)) => {
            // SAFETY: by the contract.
            host.glp_config.map_or(ptr::null(), |config| unsafe { config(option) })
        }
        (Some(b"TLS"), None) => c"_Thread_local".as_ptr(),
        _ => ptr::null(),
    }
}

/// Writes a string to the terminal, adding no newline.
///
/// # Safety
/// `text` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_puts(text: *const c_char) {
    // SAFETY: by the contract.
    terminal::write(unsafe { CStr::from_ptr(text) });
}

/// Switches terminal output GLP_ON or GLP_OFF, and returns what it was.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glp_term_out(flag: c_int) -> c_int {
    if let Some(host) = host::find() {
        // SAFETY: it checks its argument.
        return unsafe { (host.glp_term_out)(flag) };
    }
    entry("glp_term_out", || match flag {
        GLP_ON | GLP_OFF => Ok(settings::update(|settings| {
            std::mem::replace(&mut settings.terminal_on, flag == GLP_ON)
        })
        .into()),
        _ => Err(Fatal::new(format!("flag = {flag}; {}", Dialect::current()?.bad_flag()))),
    })
}

/// Shows all terminal output to `hook` first, which keeps it by returning non-zero. NULL
/// removes the hook.
///
/// # Safety
/// `hook` can be called with `info`. It returns, except during a fatal error.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_term_hook(
    hook: Option<unsafe extern "C-unwind" fn(info: *mut c_void, text: *const c_char) -> c_int>,
    info: *mut c_void,
) {
    match host::find() {
        // SAFETY: by the contract.
        Some(host) => unsafe { (host.glp_term_hook)(hook, info) },
        None => settings::update(|settings| settings.terminal_hook = hook.map(|hook| (hook, info))),
    }
}

/// Starts copying terminal output to a file. Returns 0; 1 if one is open; 2 if it cannot be created.
///
/// # Safety
/// `fname` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_open_tee(fname: *const c_char) -> c_int {
    if !settings::get().tee.is_null() {
        return 1;
    }
    if let Some(host) = host::find() {
        // SAFETY: by the contract.
        return unsafe { (host.glp_open_tee)(fname) };
    }
    // SAFETY: by the contract.
    let file = unsafe { libc::fopen(fname, c"w".as_ptr()) };
    settings::update(|settings| settings.tee = file);
    if file.is_null() { 2 } else { 0 }
}

/// Stops copying terminal output. Returns 0, or 1 if no file is open.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glp_close_tee() -> c_int {
    if settings::close_tee() {
        return 0;
    }
    // SAFETY: it has no preconditions.
    host::find().map_or(1, |host| unsafe { (host.glp_close_tee)() })
}

/// Serves the macro glp_error.
///
/// # Safety
/// `file` is a string that lasts until the returned function is called.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_error_(file: *const c_char, line: c_int) -> glp_errfunc {
    // SAFETY: by the contract.
    unsafe { raise::at(file, line) }
}

/// Serves the macro glp_assert.
///
/// # Safety
/// `expression` and `file` are strings.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_assert_(
    expression: *const c_char,
    file: *const c_char,
    line: c_int,
) {
    // SAFETY: by the contract, and the format matches its argument.
    unsafe { raise::at(file, line)(c"Assertion failed: %s\n".as_ptr(), expression) }
}

/// Returns 1 from the start of a fatal error until glp_free_env, else 0.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glp_at_error() -> c_int {
    // SAFETY: it has no preconditions.
    let in_host = host::find().is_some_and(|host| unsafe { (host.glp_at_error)() } != 0);
    c_int::from(in_host || settings::get().at_error)
}

/// Calls `hook` after the message of a fatal error and before abort. It may leave by longjmp
/// or a C++ exception. NULL removes the hook.
///
/// # Safety
/// `hook` can be called with `info`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_error_hook(
    hook: Option<unsafe extern "C-unwind" fn(info: *mut c_void)>,
    info: *mut c_void,
) {
    match host::find() {
        // SAFETY: by the contract.
        Some(host) => unsafe { (host.glp_error_hook)(hook, info) },
        None => settings::update(|settings| settings.error_hook = hook.map(|hook| (hook, info))),
    }
}

/// Returns the milliseconds since 1970 began, in UTC.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glp_time() -> f64 {
    SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .map_or(0.0, |time| time.as_micros() as f64 / 1000.0)
}

/// Returns the seconds from `t0` to `t1`, two results of glp_time.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glp_difftime(t1: f64, t0: f64) -> f64 {
    (t1 - t0) / 1000.0
}
