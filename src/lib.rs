//! Fast, exact solvers for minimum-cost flow, maximum flow, assignment and maximum clique.
//!
//! Build a problem or read it from a DIMACS file, then solve it:
//!
//! ```
//! use glpk_graph::{Error, MinCostFlow};
//!
//! let mut problem = MinCostFlow::new(3);
//! problem.set_supply(0, 4.0);
//! problem.set_supply(2, -4.0);
//! problem.add_arc(0, 1, 0.0..=3.0, 1.0);
//! problem.add_arc(1, 2, 0.0..=3.0, 1.0);
//!
//! let error = problem.solve().unwrap_err();
//! assert_eq!(error.describe(0), "node 0 has a net supply of 4, but the arcs let at most 3 out");
//!
//! problem.add_arc(0, 2, 0.0..=9.0, 5.5);
//! assert_eq!(problem.solve()?.cost, 11.5);
//! # Ok::<(), Error>(())
//! ```
//!
//! Values are `f64`, and are solved exactly: short decimals as decimals, others as they are;
//! `docs/accuracy.md` has the details. [`Graph`] also finds components,
//! topological orders and critical paths.
//!
//! [`Problem`] reads and writes DIMACS files of any kind, and [`Netgen`], [`Gridgen`] and
//! [`Rmfgen`] make networks to test with.
//!
//! The default feature `ffi` exports GLPK's graph routines (`glp_*`) to C, and `cli` builds the
//! command `glpk-graph`. A Rust program needs neither: depend on this crate with
//! `default-features = false`.

#![deny(unsafe_code)]
#![warn(missing_docs)]
// The plain format, the LP model and the integer entry points are reached only from C.
#![cfg_attr(not(feature = "ffi"), allow(dead_code, unused_imports))]

#[forbid(unsafe_code)]
mod analysis;
#[forbid(unsafe_code)]
mod clique;
#[forbid(unsafe_code)]
mod control;
#[forbid(unsafe_code)]
mod error;
#[forbid(unsafe_code)]
mod format;
#[forbid(unsafe_code)]
mod generate;
#[forbid(unsafe_code)]
mod graph;
#[forbid(unsafe_code)]
mod integer;
#[forbid(unsafe_code)]
mod lp;
#[forbid(unsafe_code)]
mod matching;
#[forbid(unsafe_code)]
mod matrix;
#[forbid(unsafe_code)]
mod maxflow;
#[forbid(unsafe_code)]
mod memory;
#[forbid(unsafe_code)]
mod mincost;
#[forbid(unsafe_code)]
mod options;
#[forbid(unsafe_code)]
mod problem;
#[forbid(unsafe_code)]
mod support;
#[forbid(unsafe_code)]
mod transport;

#[cfg(feature = "ffi")]
#[allow(unsafe_code)]
mod ffi;
#[cfg(test)]
mod testing;

pub use analysis::{Components, Schedule};
pub use control::Engine;
pub use error::{DataError, Error, Infeasibility, Unboundedness};
#[cfg(fuzzing)]
pub use ffi::exercise;
pub use format::dot::Drawing;
pub use format::{Problem, ReadError};
pub use generate::{GenerateError, Gridgen, Netgen, Rmfgen};
pub use graph::Graph;
pub use matrix::Matrix;
pub use options::{Options, Progress};
pub use problem::{
    Assignment, AssignmentSolution, CliqueSolution, Goal, MatrixAssignment, MaxClique, MaxFlow,
    MaxFlowSolution, MinCostFlow, MinCostSolution, Transport, TransportSolution,
};
