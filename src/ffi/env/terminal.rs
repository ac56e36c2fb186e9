//! Terminal output: through the host's, or through our switch, hook and tee.

use super::settings;
use crate::ffi::host;
use crate::ffi::io::stream::Standard;
use std::ffi::{CStr, c_char};

/// One terminal write.
pub(in crate::ffi) fn write(text: &CStr) {
    if let Some(host) = host::find() {
        // SAFETY: `text` is a C string.
        unsafe { (host.glp_puts)(text.as_ptr()) };
        // A tee that was opened before the host came stays ours: reopening would empty it.
        let tee = settings::get().tee;
        // SAFETY: the switch is read by setting it, and is then put back.
        let is_on = || unsafe {
            let was = (host.glp_term_out)(1);
            (host.glp_term_out)(was);
            was != 0
        };
        if !tee.is_null() && is_on() {
            put(text, tee);
        }
        return;
    }
    settings::create();
    let settings = settings::get();
    let hook_takes_it = || {
        // SAFETY: the program gave this hook to be called with this `info`.
        settings.terminal_hook.is_some_and(|(hook, info)| unsafe { hook(info, text.as_ptr()) } != 0)
    };
    if settings.terminal_on && !hook_takes_it() {
        put(text, Standard::Output.file());
        put(text, settings::get().tee);
    }
}

/// One terminal write of several parts, none of which is a format or holds a NUL.
pub(in crate::ffi) fn say(parts: &[&[u8]]) {
    let mut text = parts.concat();
    text.push(0);
    write(CStr::from_bytes_until_nul(&text).unwrap_or_default());
}

fn put(text: &CStr, file: *mut libc::FILE) {
    if !file.is_null() {
        // SAFETY: the file is C's `stdout` or our open tee.
        unsafe {
            libc::fputs(text.as_ptr(), file);
            libc::fflush(file);
        }
    }
}

/// Takes the text of `glp_printf` and `glp_vprintf`.
///
/// # Safety
/// `text` is a C string.
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn glpk_graph_write(text: *const c_char) {
    // SAFETY: by the contract.
    write(unsafe { CStr::from_ptr(text) });
}
