//! The thread's floating-point modes and its cancellation: ours while we work, and the
//! program's again whenever we return, call a hook or wait for a file.
//!
//! Rust assumes rounding to nearest, subnormal numbers and no traps; and it can be unwound
//! only from calls that it knows may unwind.

use std::cell::Cell;
use std::ffi::c_int;

/// Room for C's `struct modes`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Modes {
    is_cancellable: c_int,
    floating_point: [u64; 8],
}

// Allowing cancellation acts on a pending one at once, if the thread's type is asynchronous.
unsafe extern "C-unwind" {
    safe fn glpk_graph_take_modes(previous: &mut Modes);
    safe fn glpk_graph_restore_modes(modes: &Modes);
}

thread_local! {
    /// While ours are in force, the modes for `as_program`.
    static PROGRAM: Cell<Option<Modes>> = const { Cell::new(None) };
}

/// Whether the frames up to the entry point let a thread's cancellation through.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) enum Cancellation {
    WhileWaiting,
    Deferred,
}

/// Our modes are in force until this is dropped.
pub(in crate::ffi) struct OwnModes {
    program: Modes,
    /// Set if a progress callback has called us.
    outer: Option<Modes>,
}

fn take() -> Modes {
    let mut previous = Modes { is_cancellable: 0, floating_point: [0; 8] };
    glpk_graph_take_modes(&mut previous);
    previous
}

impl OwnModes {
    pub fn begin(cancellation: Cancellation) -> Self {
        let program = take();
        let mut lent = program;
        if cancellation == Cancellation::Deferred {
            lent.is_cancellable = 0;
        }
        OwnModes { program, outer: PROGRAM.replace(Some(lent)) }
    }
}

impl Drop for OwnModes {
    fn drop(&mut self) {
        PROGRAM.set(self.outer);
        glpk_graph_restore_modes(&self.program);
    }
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
