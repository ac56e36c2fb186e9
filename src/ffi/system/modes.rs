//! The thread's floating-point modes and its cancellation: ours while we work, and the
//! program's again whenever we return, call a hook or wait for a file.
//!
//! Rust assumes rounding to nearest, subnormal numbers and no traps; and it can be unwound
//! only from calls that it knows may unwind.
//!
//! A timer's handler may leave us by `siglongjmp` at any moment, and nothing is restored then.
//! So we do not switch cancellation off while we work. We only make it deferred, and avoid the
//! C library's cancellation points, or else reach them `without_cancellation`.

use std::cell::Cell;
use std::ffi::c_int;
use std::hash::RandomState;

/// Room for C's `struct modes`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Modes {
    cancel_type: c_int,
    floating_point: [u64; 8],
}

// Restoring acts on a pending cancellation at once, if the thread's type is asynchronous.
unsafe extern "C-unwind" {
    safe fn glpk_graph_take_modes(previous: &mut Modes);
    safe fn glpk_graph_restore_modes(modes: &Modes);
    safe fn glpk_graph_disable_cancellation() -> c_int;
    safe fn glpk_graph_restore_cancellation(state: c_int);
}

thread_local! {
    /// While ours are in force, the modes for `as_program`. A jump leaves stale ones here, so
    /// every call that can reach `as_program` starts with `OwnModes` or `in_present_modes`.
    static PROGRAM: Cell<Option<Modes>> = const { Cell::new(None) };
    static HAS_HASH_KEYS: Cell<bool> = const { Cell::new(false) };
}

/// Our modes are in force until this is dropped.
pub(in crate::ffi) struct OwnModes {
    program: Modes,
    /// Set if a progress callback has called us.
    outer: Option<Modes>,
}

fn take() -> Modes {
    let mut previous = Modes { cancel_type: 0, floating_point: [0; 8] };
    glpk_graph_take_modes(&mut previous);
    previous
}

impl OwnModes {
    pub fn begin() -> Self {
        let program = take();
        // A thread's first `HashMap` would get its keys from `getrandom`, a cancellation point.
        if !HAS_HASH_KEYS.get() {
            without_cancellation(RandomState::new);
            HAS_HASH_KEYS.set(true);
        }
        OwnModes { program, outer: PROGRAM.replace(Some(program)) }
    }
}

impl Drop for OwnModes {
    fn drop(&mut self) {
        PROGRAM.set(self.outer);
        glpk_graph_restore_modes(&self.program);
    }
}

/// Runs `work` for an entry point that leaves the modes alone: they are the program's.
pub(in crate::ffi) fn in_present_modes(work: impl FnOnce()) {
    let outer = PROGRAM.take();
    work();
    PROGRAM.set(outer);
}

/// Runs `call` in the program's modes, which stay if it leaves by `longjmp`.
pub(in crate::ffi) fn as_program<T>(call: impl FnOnce() -> T) -> T {
    let Some(program) = PROGRAM.take() else { return call() };
    glpk_graph_restore_modes(&program);
    let result = call();
    take();
    PROGRAM.set(Some(program));
    result
}

/// Runs `call`, which may reach a cancellation point but cannot be unwound.
pub(in crate::ffi) fn without_cancellation<T>(call: impl FnOnce() -> T) -> T {
    let state = glpk_graph_disable_cancellation();
    let result = call();
    glpk_graph_restore_cancellation(state);
    result
}
