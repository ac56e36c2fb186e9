//! GLPK's environment: terminal, hooks, fatal errors and memory accounts.
//!
//! `host` decides whether these are ours or a real GLPK's.

pub(super) mod choices;
pub(super) mod ledger;
pub(super) mod raise;
pub(super) mod registry;
pub(super) mod settings;
pub(super) mod terminal;
