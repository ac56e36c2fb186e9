//! The crate and all it needs as one static library, from which `make` links the C libraries.
//!
//! As a package of its own it shares one compilation of the crate with the command, and costs
//! Rust users nothing.

extern crate glpk_graph;
