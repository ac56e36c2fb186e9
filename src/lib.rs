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
mod api;
#[forbid(unsafe_code)]
mod base;
#[forbid(unsafe_code)]
mod certificate;
#[forbid(unsafe_code)]
mod exact;
#[forbid(unsafe_code)]
mod format;
#[forbid(unsafe_code)]
mod generate;
#[forbid(unsafe_code)]
mod results;
#[forbid(unsafe_code)]
mod solvers;

#[cfg(feature = "ffi")]
#[allow(unsafe_code)]
mod ffi;

pub use api::{
    Assignment, Bounds, Goal, MaxClique, MaxFlow, Methods, MinCostFlow, Options, Settings,
    Transport,
};
pub use base::control::Progress;
pub use base::engine::Engine;
pub use base::graph::Graph;
pub use base::matrix::Matrix;
pub use base::plan::MethodInfo;
pub use base::record::Record;
#[cfg(fuzzing)]
pub use ffi::exercise;
pub use format::dot::Drawing;
pub use format::{Problem, ReadError};
pub use generate::{GenerateError, Gridgen, Netgen, Rmfgen};
pub use results::error::{DataError, Error, Unboundedness};
pub use results::infeasibility::Infeasibility;
pub use results::solutions::{
    AssignmentSolution, CliqueSolution, Components, MatrixAssignment, MaxFlowSolution,
    MinCostSolution, Schedule, TransportSolution,
};
