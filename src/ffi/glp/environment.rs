//! The environment, the terminal, fatal errors and the clock.
//!
//! Beside a real GLPK these forward to it, from frames that own nothing.

use crate::ffi::boundary::entry;
use crate::ffi::env::blocks::UserBlock;
use crate::ffi::env::choices::Dialect;
use crate::ffi::env::settings::{self, Settings};
use crate::ffi::env::terminal::Terminal;
use crate::ffi::env::{ledger, raise, registry, sharing, tee};
use crate::ffi::failure::Fatal;
use crate::ffi::host::{Caller, Routine};
use crate::ffi::text::optional_bytes;
use crate::ffi::types::{GLP_OFF, GLP_ON, glp_errfunc};
use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;
use std::time::{SystemTime, UNIX_EPOCH};

/// Creates this thread's environment. Returns 0, or 1 if there is one. No program needs to call it.
#[unsafe(export_name = "glpk_graph_init_env")]
pub extern "C-unwind" fn glp_init_env() -> c_int {
    // A GLPK calls this itself and insists on 0, so nothing may create its environment first.
    let caller = Caller::of(Routine::InitEnv);
    let Some(glpk) = caller.as_glpk().or_else(|| sharing::memory_host(caller)) else {
        return c_int::from(!settings::create());
    };
    // SAFETY: it has no preconditions.
    let result = unsafe { glpk.glp_init_env()() };
    sharing::meet(glpk);
    result
}

/// Frees all graphs, problems and blocks that this thread made, and forgets its settings.
/// Returns 0, or 1 if it has no environment.
///
/// # Safety
/// None of those objects is used afterwards.
#[unsafe(export_name = "glpk_graph_free_env")]
pub unsafe extern "C-unwind" fn glp_free_env() -> c_int {
    let caller = Caller::of(Routine::FreeEnv);
    // Whatever we freed might be another module's.
    if caller == Caller::Unknown {
        return 0;
    }
    let host = sharing::host_to_free(caller, registry::last_maker());
    registry::release_all(|maker| sharing::spares(caller, host, maker));
    UserBlock::free_all();
    ledger::reset();
    tee::close();
    sharing::part(host);
    let was_ours = settings::discard();
    // SAFETY: by the contract.
    let in_host = host.is_some_and(|host| unsafe { host.glp_free_env()() } == 0);
    c_int::from(!(was_ours || in_host))
}

/// Returns the version of a real GLPK in the process, or else "5.0".
#[unsafe(export_name = "glpk_graph_version")]
pub extern "C-unwind" fn glp_version() -> *const c_char {
    sharing::any_glpk(Caller::of(Routine::Version))
        .map_or(c"5.0".as_ptr(), |glpk| glpk.version().as_ptr())
}

/// Returns the value of a build option, or NULL. "GLPK_GRAPH" gives this library's version.
///
/// # Safety
/// `option` is a string.
#[unsafe(export_name = "glpk_graph_config")]
pub unsafe extern "C-unwind" fn glp_config(option: *const c_char) -> *const c_char {
    type Config = unsafe extern "C-unwind" fn(*const c_char) -> *const c_char;
    // SAFETY: by the contract, and `Config` is GLPK's signature.
    unsafe {
        match optional_bytes(option) {
            None => ptr::null(),
            Some(b"GLPK_GRAPH") => concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast(),
            Some(name) => match sharing::any_glpk(Caller::of(Routine::Config)) {
                Some(glpk) => glpk
                    .routine::<Config>(c"glp_config")
                    .map_or(ptr::null(), |config| config(option)),
                None if name == b"TLS" => c"_Thread_local".as_ptr(),
                None => ptr::null(),
            },
        }
    }
}

/// Writes a string to the terminal, adding no newline.
///
/// # Safety
/// `text` is a string.
#[unsafe(export_name = "glpk_graph_puts")]
pub unsafe extern "C-unwind" fn glp_puts(text: *const c_char) {
    let caller = Caller::with_clue(Routine::Puts, Some(text.addr()));
    // SAFETY: by the contract.
    Terminal::of(caller).write(unsafe { CStr::from_ptr(text) });
}

/// Switches terminal output GLP_ON or GLP_OFF, and returns what it was.
#[unsafe(export_name = "glpk_graph_term_out")]
pub extern "C-unwind" fn glp_term_out(flag: c_int) -> c_int {
    let caller = Caller::of(Routine::TermOut);
    if caller == Caller::Unknown && flag == GLP_OFF {
        return Terminal::of(caller).is_on().into();
    }
    let was = match sharing::host(caller) {
        // SAFETY: it checks its argument.
        Some(host) => unsafe { host.glpk.glp_term_out()(flag) },
        None if flag == GLP_ON || flag == GLP_OFF => settings::get().terminal_on.into(),
        None => entry("glp_term_out", || {
            Err(Fatal::new(format!("flag = {flag}; {}", Dialect::current()?.bad_flag())))
        }),
    };
    sharing::keep(caller, |settings| settings.terminal_on = flag == GLP_ON);
    was
}

/// Shows all terminal output to `hook` first, which keeps it by returning non-zero. It may
/// leave by a C++ exception. NULL removes the hook.
///
/// # Safety
/// `hook` can be called with `info`.
#[unsafe(export_name = "glpk_graph_term_hook")]
pub unsafe extern "C-unwind" fn glp_term_hook(
    hook: Option<unsafe extern "C-unwind" fn(info: *mut c_void, text: *const c_char) -> c_int>,
    info: *mut c_void,
) {
    let caller = Caller::with_clue(Routine::TermHook, hook.map(|hook| hook as usize));
    if caller == Caller::Unknown && hook.is_some() {
        return;
    }
    let change = |settings: &mut Settings| settings.terminal_hook = hook.map(|hook| (hook, info));
    if let Some(host) = sharing::keep(caller, change) {
        // SAFETY: by the contract.
        unsafe { host.glp_term_hook()(hook, info) };
    }
}

/// Starts copying terminal output to a file. Returns 0; 1 if one is open; 2 if it cannot be created.
///
/// # Safety
/// `fname` is a string.
#[unsafe(export_name = "glpk_graph_open_tee")]
pub unsafe extern "C-unwind" fn glp_open_tee(fname: *const c_char) -> c_int {
    if tee::stream().is_some() {
        return 1;
    }
    if let Some(host) = sharing::memory_host(Caller::of(Routine::OpenTee)) {
        // SAFETY: by the contract.
        return unsafe { host.glp_open_tee()(fname) };
    }
    settings::create();
    // SAFETY: by the contract.
    if !fname.is_null() && tee::open(unsafe { CStr::from_ptr(fname) }) { 0 } else { 2 }
}

/// Stops copying terminal output. Returns 0, or 1 if no file is open.
#[unsafe(export_name = "glpk_graph_close_tee")]
pub extern "C-unwind" fn glp_close_tee() -> c_int {
    if tee::close() {
        return 0;
    }
    let host = match Caller::of(Routine::CloseTee) {
        Caller::Unknown => sharing::host(Caller::Unknown).map(|host| host.glpk),
        caller => sharing::memory_host(caller),
    };
    // SAFETY: it has no preconditions.
    host.map_or(1, |host| unsafe { host.glp_close_tee()() })
}

/// Serves the macro glp_error.
///
/// # Safety
/// `file` is a string that lasts until the returned function is called.
#[unsafe(export_name = "glpk_graph_error_")]
pub unsafe extern "C-unwind" fn glp_error_(file: *const c_char, line: c_int) -> glp_errfunc {
    // SAFETY: by the contract.
    unsafe { raise::at(Caller::present(), file, line) }
}

/// Serves the macro glp_assert.
///
/// # Safety
/// `expression` and `file` are strings.
#[unsafe(export_name = "glpk_graph_assert_")]
pub unsafe extern "C-unwind" fn glp_assert_(
    expression: *const c_char,
    file: *const c_char,
    line: c_int,
) {
    let caller = Caller::with_clue(Routine::Assert, Some(file.addr()));
    // SAFETY: by the contract, and the format matches its argument.
    unsafe { raise::at(caller, file, line)(c"Assertion failed: %s\n".as_ptr(), expression) }
}

/// Returns 1 from the start of a fatal error until glp_free_env, else 0.
#[unsafe(export_name = "glpk_graph_at_error")]
pub extern "C-unwind" fn glp_at_error() -> c_int {
    type AtError = unsafe extern "C-unwind" fn() -> c_int;
    // SAFETY: this is GLPK's signature, and the routine has no preconditions.
    let in_host = sharing::host(Caller::of(Routine::AtError)).is_some_and(|host| unsafe {
        host.glpk.routine::<AtError>(c"glp_at_error").is_some_and(|at_error| at_error() != 0)
    });
    c_int::from(in_host || settings::get().at_error)
}

/// Calls `hook` after the message of a fatal error and before abort. It may leave by longjmp
/// or a C++ exception. NULL removes the hook.
///
/// # Safety
/// `hook` can be called with `info`.
#[unsafe(export_name = "glpk_graph_error_hook")]
pub unsafe extern "C-unwind" fn glp_error_hook(
    hook: Option<unsafe extern "C-unwind" fn(info: *mut c_void)>,
    info: *mut c_void,
) {
    let caller = Caller::with_clue(Routine::ErrorHook, hook.map(|hook| hook as usize));
    if caller == Caller::Unknown && hook.is_some() {
        return;
    }
    let change = |settings: &mut Settings| settings.error_hook = hook.map(|hook| (hook, info));
    if let Some(host) = sharing::keep(caller, change) {
        // SAFETY: by the contract.
        unsafe { host.glp_error_hook()(hook, info) };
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
