//! The one way into the library and out of it: panics, fatal errors, failure codes, and the
//! thread's floating-point modes and cancellation.
//!
//! A program may leave its error hook by `longjmp` or by a C++ exception. So the work is
//! done in a closure that returns a `Result`, and the hook is called after everything is
//! dropped, outside `catch_unwind`, from frames that hold only plain bytes.

use super::env::raise;
use super::failure::{Failure, Fatal, Sentence};
use super::system::modes::OwnModes;
use super::text::StackText;
use super::types::GLP_EFAIL;
use std::any::Any;
use std::cell::Cell;
use std::ffi::{c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{mem, thread};

thread_local! {
    /// Not a `RefCell`, which a jump out of a signal handler could leave borrowed.
    static LAST_ERROR: Cell<Sentence> = const { Cell::new(Sentence::EMPTY) };
}

/// The sentence of `glpx_last_error`, which stays in place for the life of the thread.
pub(super) fn last_error() -> *const c_char {
    // SAFETY: the cell is this thread's, and is not set while the reference lives.
    LAST_ERROR.with(|sentence| unsafe { (*sentence.as_ptr()).as_ptr() })
}

/// Runs the work of an entry point. A panic is a fatal error.
#[inline]
pub(super) fn entry<T: Copy>(routine: &'static str, work: impl FnOnce() -> Result<T, Fatal>) -> T {
    // A cancellation may strike as the modes are restored, and must not meet `catch_unwind`.
    let outcome = {
        let _modes = OwnModes::begin();
        catch_unwind(AssertUnwindSafe(work))
    };
    value_or_die(routine, outcome)
}

/// Like `entry`, for work that does no floating-point arithmetic and calls nothing of the
/// program's, and so can leave the thread's modes alone.
#[inline]
pub(super) fn quick_entry<T: Copy>(
    routine: &'static str,
    work: impl FnOnce() -> Result<T, Fatal>,
) -> T {
    value_or_die(routine, catch_unwind(AssertUnwindSafe(work)))
}

#[inline]
fn value_or_die<T>(routine: &'static str, outcome: thread::Result<Result<T, Fatal>>) -> T {
    let fatal = match outcome {
        Ok(Ok(value)) => return value,
        Ok(Err(fatal)) => fatal,
        Err(panic) => Fatal::new(describe_panic(panic)),
    };
    die(routine, fatal)
}

/// Runs the work of an entry point that has failure codes, and keeps the reason for one.
pub(super) fn entry_with_code(
    routine: &'static str,
    work: impl FnOnce() -> Result<c_int, Failure>,
) -> c_int {
    entry(routine, || keep_reason(work()))
}

/// Like `entry_with_code`, for work that prints or waits for a file. It lets through what
/// `catch_unwind` would answer by aborting: an exception from the terminal hook, and the
/// cancellation of the thread.
pub(super) fn io_entry(
    routine: &'static str,
    work: impl FnOnce() -> Result<c_int, Failure>,
) -> c_int {
    /// Is dropped only by unwinding, and stops a panic from going on into C.
    struct Barrier(&'static str);
    impl Drop for Barrier {
        fn drop(&mut self) {
            if thread::panicking() {
                die(self.0, Fatal::new("internal error"));
            }
        }
    }
    let barrier = Barrier(routine);
    let outcome = {
        let _modes = OwnModes::begin();
        keep_reason(work())
    };
    mem::forget(barrier);
    outcome.unwrap_or_else(|fatal| die(routine, fatal))
}

fn keep_reason(outcome: Result<c_int, Failure>) -> Result<c_int, Fatal> {
    let (code, reason) = outcome.map(|value| (value, String::new())).or_else(Failure::into_code)?;
    LAST_ERROR.set(Sentence::from_bytes(reason.as_bytes()));
    Ok(code)
}

/// Runs the work of a solver, which returns 0 or a failure code. A panic is `GLP_EFAIL`.
pub(super) fn solver_entry(
    routine: &'static str,
    work: impl FnOnce() -> Result<(), Failure>,
) -> c_int {
    entry_with_code(routine, || match catch_unwind(AssertUnwindSafe(work)) {
        Ok(outcome) => outcome.map(|()| 0),
        Err(panic) => Err(Failure::Code { code: GLP_EFAIL, reason: describe_panic(panic) }),
    })
}

/// Like `solver_entry`, for callers that have no error hook: nothing is a fatal error.
pub(super) fn array_entry(
    routine: &'static str,
    work: impl FnOnce() -> Result<(), Failure>,
) -> c_int {
    solver_entry(routine, || work().map_err(Failure::for_arrays))
}

#[cold]
fn describe_panic(panic: Box<dyn Any + Send>) -> String {
    let text = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    format!("internal error: {}", text.unwrap_or("unknown"))
}

#[cold]
fn die(routine: &str, fatal: Fatal) -> ! {
    let (mut message, place) = fatal.render(routine);
    LAST_ERROR.set(message);
    message.append(b"\n");
    let file = StackText::<256>::from_bytes(place.file().as_bytes());
    raise::fatal_error(message.as_c_str(), file.as_c_str(), place.line() as c_int)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_solver_becomes_a_code_and_a_reason() {
        assert_eq!(solver_entry("glp_test", || panic!("tree is broken")), GLP_EFAIL);
        assert_eq!(LAST_ERROR.get().as_bytes(), b"internal error: tree is broken");
        assert_eq!(solver_entry("glp_test", || Ok(())), 0);
        assert!(LAST_ERROR.get().as_bytes().is_empty());
    }

    #[test]
    fn an_array_routine_returns_what_would_be_fatal() {
        let reason = || LAST_ERROR.get().as_bytes().to_vec();
        assert_eq!(array_entry("glpx_test", || Err(crate::Error::OutOfMemory.into())), GLP_EFAIL);
        assert_eq!(reason(), b"no memory available");
        let code = array_entry("glpx_test", || Err(Fatal::new("n = -1").into()));
        assert_eq!((code, reason()), (crate::ffi::types::GLP_EDATA, b"n = -1".to_vec()));
    }
}
