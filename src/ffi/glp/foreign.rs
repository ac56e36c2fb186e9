//! Graphs that a real GLPK made go back to it.
//!
//! A program that calls GLPK through a `dlopen` handle gets GLPK's graphs. If we are preloaded,
//! GLPK's calls of its own graph routines then bring them to us.

/// Starts a graph routine: if `graph` is GLPK's, it returns what GLPK's routine of the same name
/// makes of the same arguments.
macro_rules! return_if_foreign {
    ($graph:ident, $name:ident($($argument:ident),*)) => {{
        use $crate::ffi::{env::sharing, host::{Caller, symbol}, storage::GraphHandle};
        let ours = $name as unsafe extern "C-unwind" fn($($crate::ffi::glp::foreign::inferred!($argument)),*) -> _;
        // SAFETY: by the routine's contract, which is GLPK's too.
        unsafe {
            if GraphHandle::is_foreign($graph)
                && let Some(maker) = sharing::maker_of($graph.addr(), Caller::Stranger)
                && let Some(theirs) = maker.counterpart(symbol!($name), ours)
            {
                return theirs($($argument),*);
            }
        }
    }};
}

macro_rules! inferred {
    ($argument:ident) => {
        _
    };
}

pub(super) use {inferred, return_if_foreign};
