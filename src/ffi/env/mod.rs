//! GLPK's environment: terminal, hooks, fatal errors and memory accounts.
//!
//! `sharing` decides whether these are ours or a real GLPK's. Nothing here has to be done when
//! a thread ends, so the program's own destructors may call us in any order, and the library
//! may be unloaded before its threads end.

pub(super) mod blocks;
pub(super) mod choices;
pub(super) mod ledger;
mod process;
pub(super) mod raise;
pub(super) mod registry;
pub(super) mod settings;
pub(super) mod sharing;
pub(super) mod tee;
pub(super) mod terminal;
