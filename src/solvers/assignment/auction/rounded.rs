//! An auction on costs rounded to 32 bits, whose answer `reoptimize` then makes exact.
//!
//! It wins on sparse graphs whose costs are doubles of full precision. An exact auction would need
//! 128-bit prices for them, for which there is no vector code, and many more scaling phases.

use super::scaling::solve_as;
use crate::base::control::Control;
use crate::base::memory;
use crate::solvers::assignment::costs::{Costs, bits_of};
use crate::solvers::assignment::failure::Failure;
use crate::solvers::assignment::plan::reoptimizing_budget;
use crate::solvers::assignment::problem::{ArcProblem, Assigned};
use crate::solvers::assignment::reoptimize::{Solution, reoptimize};

pub(in crate::solvers::assignment) fn solve_rounded(
    problem: &ArcProblem<Costs>,
    stops_if_thin: bool,
    control: &mut Control,
) -> Result<Assigned, Failure> {
    let ArcProblem { graph, cost, .. } = *problem;
    let exponent = rounding_exponent(cost);
    let rounded = &cost.rounded(exponent, control)?;
    let rough = ArcProblem { wants_duals: true, ..problem.with_cost(rounded) };
    let Assigned { arcs, duals, .. } =
        solve_as::<i32, i64>(&rough, rounded.max_magnitude(), stops_if_thin, control)?;
    // A cost that was cut off may be much greater than the auction took it to be.
    if arcs.iter().any(|&arc| rounded.get::<i32>(arc).abs() == i32::MAX) {
        return Err(Failure::TooCoarse);
    }
    let duals = duals.expect("they were wanted");
    let duals = (0..duals.len()).map(|vertex| duals.get::<i128>(vertex) << exponent);
    let solution = Solution { chosen: arcs, duals: memory::collect(duals)?, step: 1 << exponent };
    let budget = reoptimizing_budget(graph.vertex_count(), graph.arc_count());
    control
        .within_budget(budget, |control| reoptimize(&(*problem).into(), solution, control))?
        .ok_or(Failure::TooCoarse)
}

/// How many low bits to round away. As a rule the largest cost keeps 30 bits. If that would leave
/// the lower quartile of a sample fewer than `FEWEST_BITS`, the largest costs are cut off instead.
fn rounding_exponent(cost: Costs) -> i32 {
    const SAMPLES: usize = 63;
    const FEWEST_BITS: i32 = 14;
    if cost.len() == 0 {
        return 0;
    }
    let bits = |value: i128| bits_of(if value == 0 { cost.largest } else { value } as f64);
    let mut sizes: [i32; SAMPLES] =
        std::array::from_fn(|index| bits(cost.exact(index * cost.len() / SAMPLES)));
    sizes.sort_unstable();
    (bits(cost.largest) - 30).min(sizes[SAMPLES / 4] - FEWEST_BITS).max(0)
}
