//! The course of a fatal error: two messages, the hook, `abort`.
//!
//! The hook may jump away, so no frame here owns anything.

use super::terminal::Terminal;
use super::{settings, sharing};
use crate::ffi::host::Caller;
use crate::ffi::text::{StackText, optional_bytes};
use crate::ffi::types::glp_errfunc;
use std::ffi::{CStr, c_char, c_int};

unsafe extern "C-unwind" {
    fn glpk_graph_raise(format: *const c_char, ...);
}

/// The `printf`-like function that raises a fatal error at this place.
///
/// # Safety
/// `file` is a C string that lasts until that function is called.
pub(in crate::ffi) unsafe fn at(caller: Caller, file: *const c_char, line: c_int) -> glp_errfunc {
    match sharing::host(caller) {
        // SAFETY: by the contract.
        Some(host) => unsafe { host.glpk.glp_error_()(file, line) },
        None => {
            settings::update(|settings| settings.error_place = (file, line));
            glpk_graph_raise
        }
    }
}

pub(in crate::ffi) fn fatal_error(message: &CStr, file: &CStr, line: c_int) -> ! {
    // SAFETY: `file` outlives the call, and the format matches its argument.
    unsafe { at(Caller::present(), file.as_ptr(), line)(c"%s".as_ptr(), message.as_ptr()) };
    std::process::abort()
}

/// # Safety
/// `message` is a C string.
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn glpk_graph_begin_error(message: *const c_char, _format: *const c_char) {
    settings::update(|settings| (settings.at_error, settings.terminal_on) = (true, true));
    // SAFETY: by the contract.
    Terminal::OWN.write(unsafe { CStr::from_ptr(message) });
}

#[unsafe(no_mangle)]
extern "C-unwind" fn glpk_graph_end_error() {
    let (file, line) = settings::get().error_place;
    let mut text = StackText::<4096>::from_bytes(b"Error detected in file ");
    // SAFETY: it came from `at`, whose caller keeps it until now.
    text.append(unsafe { optional_bytes(file) }.unwrap_or_default());
    text.append(StackText::<32>::format(format_args!(" at line {line}\n")).as_bytes());
    Terminal::OWN.write(text.as_c_str());
    if let Some((hook, info)) = settings::get().error_hook {
        // SAFETY: the program gave this hook to be called with this `info`.
        unsafe { hook(info) };
    }
    std::process::abort()
}
