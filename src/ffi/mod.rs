//! The C interface, and all of the crate's unsafe code.
//!
//! An entry point (`glp`, `glpx`) passes the `boundary`, checks its arguments, gathers
//! `field`s from the C structs (`storage`) into flat arrays, calls the safe core, and
//! scatters the results. `env` is GLPK's environment: ours, or a real GLPK's (`host`).
//! `docs/development.md` shows the rooms, whose imports run downwards only.

mod boundary;
mod env;
#[cfg(any(test, fuzzing))]
pub mod exercise;
mod failure;
mod glp;
mod glpx;
mod host;
mod io;
mod marshal;
mod storage;
mod system;
mod text;
mod types;
