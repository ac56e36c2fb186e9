//! Whether an optimum for rounded costs is the optimum for the true ones.
//!
//! Any other solution differs from it by cycles. If the pairs whose reduced costs are less than
//! the rounding of a whole cycle form a forest, each cycle has a pair that makes it dearer.

use super::costs::LANES;
use super::problem::Problem;
use crate::base::control::{Control, Halt};
use crate::base::memory;
use fearless_simd::{Level, dispatch};

/// Whether the pairs that are nearly tight at these optimal `potentials` close a cycle.
pub(super) fn exist(
    problem: &Problem,
    potentials: &[i128],
    control: &mut Control,
) -> Result<bool, Halt> {
    let Problem { costs, supply, demand } = problem;
    // Plain doubles will do, with a margin for their own rounding.
    let largest = potentials.iter().map(|potential| potential.abs()).max().unwrap_or(0);
    let margin = (potentials.len() as i128 + (largest >> 48)) as f64;
    let (mut limits, mut line) = (costs.line(f64::NEG_INFINITY)?, costs.line(f64::INFINITY)?);
    for column in (0..demand.len()).filter(|&column| demand[column] > 0) {
        limits[column] = margin - potentials[supply.len() + column] as f64;
    }
    let mut leaders = memory::collect(0..potentials.len())?;
    for row in (0..supply.len()).filter(|&row| supply[row] > 0) {
        control.go_on(line.len())?;
        let potential = potentials[row] as f64;
        let closes_cycle = dispatch!(Level::new(), _ => {
            costs.read(row, &mut line);
            join_tight(row, potential, &line, &limits, supply.len(), &mut leaders)
        });
        if closes_cycle {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Joins a row's set with those of its nearly tight columns; true if one was the same.
#[inline(always)]
fn join_tight(
    row: usize,
    potential: f64,
    line: &[f64],
    limits: &[f64],
    first_column: usize,
    leaders: &mut [usize],
) -> bool {
    let chunks = line.as_chunks::<LANES>().0.iter().zip(limits.as_chunks::<LANES>().0);
    for ((costs, limits), first) in chunks.zip((first_column..).step_by(LANES)) {
        let is_tight = |lane: &usize| costs[*lane] - potential <= limits[*lane];
        if (0..LANES).fold(false, |any, lane| any | is_tight(&lane)) {
            for lane in (0..LANES).filter(is_tight) {
                let (ours, theirs) = (leader(leaders, row), leader(leaders, first + lane));
                if ours == theirs {
                    return true;
                }
                leaders[ours] = theirs;
            }
        }
    }
    false
}

fn leader(leaders: &mut [usize], mut vertex: usize) -> usize {
    while leaders[vertex] != vertex {
        leaders[vertex] = leaders[leaders[vertex]];
        vertex = leaders[vertex];
    }
    vertex
}
