//! Flow, assignment and clique solvers, and a C drop-in for GLPK's graph routines.

#![deny(unsafe_code)]
#![allow(dead_code)]

#[forbid(unsafe_code)]
mod clique;
#[forbid(unsafe_code)]
mod control;
#[forbid(unsafe_code)]
mod generate;
#[forbid(unsafe_code)]
mod graph;
#[forbid(unsafe_code)]
mod integer;
#[forbid(unsafe_code)]
mod matching;
#[forbid(unsafe_code)]
mod maxflow;
#[forbid(unsafe_code)]
mod memory;
#[forbid(unsafe_code)]
mod mincost;

#[cfg(feature = "ffi")]
#[allow(unsafe_code)]
mod ffi;
#[cfg(test)]
mod testing;

pub use control::Engine;
pub use graph::Graph;
