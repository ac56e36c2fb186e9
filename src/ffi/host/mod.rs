//! Finds the real GLPKs in the process.
//!
//! Our exported symbols may capture the calls that a GLPK makes to itself, and those of modules
//! that were linked with it. Two rules govern this room. Code that never meant to call us
//! behaves as it does without us, so each such call must get back to its own copy of GLPK. And
//! the dynamic loader is not disturbed.

mod caller;
mod elf;
mod glpk;
pub(super) mod linkage;
mod loader;
pub(super) mod makers;
mod routine;
mod survey;

pub(super) use caller::Caller;
pub(super) use glpk::{Glpk, Usage, symbol};
pub(super) use routine::Routine;

use super::system::lock::Latch;

/// This room's locks. None is taken while another is held.
pub(super) fn locks() -> [&'static dyn Latch; 2] {
    [&makers::MAKERS, &loader::GATE]
}
