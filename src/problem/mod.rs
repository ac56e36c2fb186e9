//! The typed problems of the public API, with real values.
//!
//! Each checks its data, scales them to integers, runs the integer engines and scales
//! the answer back. `scale` finds the unit, and `stages` deals with values that are too wide for
//! one integer, such as 1e38 beside 0.29.

pub(crate) mod assignment;
pub(crate) mod bipartite;
mod clique;
pub(crate) mod crowding;
mod dyadic;
pub(crate) mod maxflow;
pub(crate) mod mincost;
pub(crate) mod narrowed;
pub(crate) mod scale;
pub(crate) mod shortfall;
pub(crate) mod stages;
pub(crate) mod sums;
#[cfg(test)]
mod tests;
mod tiers;
pub(crate) mod tolerance;
mod transport;

pub use assignment::{Assignment, AssignmentSolution, Goal, MatrixAssignment};
pub use clique::{CliqueSolution, MaxClique};
pub use maxflow::{MaxFlow, MaxFlowSolution};
pub use mincost::{MinCostFlow, MinCostSolution};
pub use transport::{Transport, TransportSolution};

use crate::Error;
use crate::memory::{self, OutOfMemory};

/// The places at which `flags` is true.
pub(crate) fn members(
    flags: impl Iterator<Item = bool> + Clone,
) -> Result<Vec<usize>, OutOfMemory> {
    let mut members = memory::with_capacity(flags.clone().filter(|&flag| flag).count())?;
    members.extend(flags.enumerate().filter(|&(_, flag)| flag).map(|(place, _)| place));
    Ok(members)
}

/// Folding, unlike stopping at the first, compiles to vector code.
#[inline]
fn any(values: &[f64], holds: impl Fn(f64) -> bool) -> bool {
    values.iter().fold(false, |any, &value| any | holds(value))
}

fn check_range<'a>(results: impl IntoIterator<Item = &'a f64>) -> Result<(), Error> {
    let all_finite = results.into_iter().fold(true, |all, result| all & result.is_finite());
    if all_finite { Ok(()) } else { Err(Error::Overflow) }
}
