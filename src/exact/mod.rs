//! From doubles to the solvers' integers and back, without rounding.
//!
//! Each problem's `Model` borrows its real-valued data. It checks them, scales them to integers,
//! runs the solver and scales the answer back. `scale` finds the unit, and `stages` deals with
//! values that are too wide for one integer, such as 1e38 beside 0.29.

pub(crate) mod assignment;
mod bipartite;
pub(crate) mod clique;
mod dyadic;
pub(crate) mod infeasibility;
pub(crate) mod maxflow;
pub(crate) mod mincost;
mod narrowed;
pub(crate) mod scale;
mod stages;
pub(crate) mod sums;
mod tiers;
mod tolerance;
pub(crate) mod transport;
