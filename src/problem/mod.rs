//! The typed problems of the public API, with real values.
//!
//! Each checks its data, scales them to integers, runs the integer engines and scales
//! the answer back.

pub(crate) mod assignment;
mod clique;
pub(crate) mod crowding;
mod idle_cycles;
mod maxflow;
mod mincost;
pub(crate) mod scale;
pub(crate) mod shortfall;
#[cfg(test)]
mod tests;

pub use assignment::{Assignment, AssignmentSolution, Goal};
pub use clique::{CliqueSolution, MaxClique};
pub use maxflow::{MaxFlow, MaxFlowSolution};
pub use mincost::{MinCostFlow, MinCostSolution};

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

fn check_range<'a>(results: impl IntoIterator<Item = &'a f64>) -> Result<(), Error> {
    if results.into_iter().all(|result| result.is_finite()) { Ok(()) } else { Err(Error::Overflow) }
}

/// The sum of products, as if in twice the precision (Ogita, Rump and Oishi, 2005).
fn dot_product(pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (mut sum, mut lost) = (0.0, 0.0);
    for (left, right) in pairs.filter(|&(left, right)| left != 0.0 && right != 0.0) {
        let product = left * right;
        let total = sum + product;
        let taken = total - sum;
        lost += (sum - (total - taken)) + (product - taken) + left.mul_add(right, -product);
        sum = total;
    }
    sum + lost
}

/// One solve with costs on one scale.
struct CostAttempt<T> {
    solution: T,
    /// If costs were rounded: the greatest magnitude among those of the arcs in use.
    largest_in_use: Option<f64>,
}

/// Keeps a huge cost that stands for "avoid this arc" from drowning the others.
///
/// A cycle that improves a solution has at most `vertex_count` arcs, and gains on each no
/// more than a cost in use or a negative one. So dearer arcs stay unused, their costs can
/// be cut down, and the rest get a finer scale.
fn with_fine_costs<T>(
    cost: &[f64],
    vertex_count: usize,
    mut solve: impl FnMut(&[f64]) -> Result<CostAttempt<T>, Error>,
) -> Result<T, Error> {
    let mut attempt = solve(cost)?;
    let mut dearest = None;
    while let Some(largest_in_use) = attempt.largest_in_use {
        let greatest_gain = cost.iter().fold(largest_in_use, |gain, &cost| gain.max(-cost));
        let cheapest = cost.iter().copied().filter(|&cost| cost > 0.0).fold(f64::MAX, f64::min);
        let ceiling = power_of_two_above(cheapest.max(2.0 * vertex_count as f64 * greatest_gain));
        if ceiling * 256.0 >= dearest.unwrap_or_else(|| cost.iter().copied().fold(0.0, f64::max)) {
            break;
        }
        dearest = Some(ceiling);
        attempt = solve(&memory::collect(cost.iter().map(|cost| cost.min(ceiling)))?)?;
    }
    Ok(attempt.solution)
}

/// A round number, which leaves short decimals beside it exact.
fn power_of_two_above(value: f64) -> f64 {
    const FRACTION: u64 = (1 << 52) - 1;
    f64::from_bits((value.min(f64::MAX).to_bits() | FRACTION) + 1)
}
