//! GLPK's entry points. `include/glpk.h` is generated from this module.
//!
//! # Safety
//! In every routine, `graph` is a live graph that no other thread is changing, a string is
//! NUL-terminated, and a pointer for a result is NULL or valid to write. A routine's own
//! `# Safety` section says what it needs beyond that.

pub(super) mod analysis;
pub(super) mod assignment;
pub(super) mod clique;
pub(super) mod environment;
pub(super) mod files;
mod foreign;
pub(super) mod generators;
pub(super) mod graph;
pub(super) mod lp;
pub(super) mod maxflow;
pub(super) mod memory;
pub(super) mod mincost;
