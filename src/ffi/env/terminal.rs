//! Terminal output: through the host's, or through our switch, hook and tee.
//!
//! The hook may jump away or throw, so no lock or borrow is held here.

use super::{settings, sharing, tee};
use crate::ffi::host::{Caller, Glpk, Routine};
use crate::ffi::system::files::Stream;
use crate::ffi::system::modes::{as_program, in_present_modes};
use crate::ffi::types::TerminalHook;
use std::ffi::{CStr, c_char};
use std::io::Write;

/// One caller's terminal, for the length of its call.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Terminal(Option<Glpk>);

impl Terminal {
    pub const OWN: Terminal = Terminal(None);

    pub fn of(caller: Caller) -> Self {
        Terminal(sharing::host(caller).map(|host| host.glpk))
    }

    pub fn is_on(&self) -> bool {
        // SAFETY: a host's switch is read by setting it, and is then put back.
        self.0.map_or(settings::get().terminal_on, |host| unsafe {
            let was = host.glp_term_out()(1);
            host.glp_term_out()(was);
            was != 0
        })
    }

    /// One terminal write, for an entry point that leaves the thread's modes alone.
    pub fn write(&self, text: &CStr) {
        in_present_modes(|| self.send(text));
    }

    fn send(&self, text: &CStr) {
        match &self.0 {
            Some(host) => write_hosted(host, text),
            None => write_alone(text),
        }
    }

    /// One terminal write within `io_entry`. No part is a format or holds a NUL.
    pub fn say(&self, parts: &[&[u8]]) {
        let mut text = parts.concat();
        text.push(0);
        self.send(CStr::from_bytes_until_nul(&text).unwrap_or_default());
    }
}

/// `Terminal::say`, for the present caller.
pub(in crate::ffi) fn say(parts: &[&[u8]]) {
    Terminal::of(Caller::present()).say(parts);
}

fn write_hosted(host: &Glpk, text: &CStr) {
    // SAFETY: `text` is a C string.
    as_program(|| unsafe { host.glp_puts()(text.as_ptr()) });
    // A tee that was opened before the host came stays ours: reopening would empty it.
    put(text, tee::stream().filter(|_| Terminal(Some(*host)).is_on()));
}

fn write_alone(text: &CStr) {
    settings::create();
    let settings = settings::get();
    // SAFETY: the program gave this hook to be called with this `info`.
    let takes_it =
        |(hook, info): (TerminalHook, _)| as_program(|| unsafe { hook(info, text.as_ptr()) }) != 0;
    if settings.terminal_on && !settings.terminal_hook.is_some_and(takes_it) {
        put(text, Some(Stream::standard(libc::STDOUT_FILENO)));
        put(text, tee::stream());
    }
}

fn put(text: &CStr, stream: Option<Stream>) {
    if let Some(mut stream) = stream {
        // There is nobody to tell of a failure, but the stream's error flag shows it.
        let _ = stream.write_all(text.to_bytes());
    }
}

/// Takes the text of `glp_printf` and `glp_vprintf`.
///
/// # Safety
/// `text` is a C string.
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn glpk_graph_print(text: *const c_char, format: *const c_char) {
    let caller = Caller::with_clue(Routine::Printf, Some(format.addr()));
    // SAFETY: by the contract.
    Terminal::of(caller).write(unsafe { CStr::from_ptr(text) });
}
