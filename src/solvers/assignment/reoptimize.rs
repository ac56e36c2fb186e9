//! Turns the optimum for rounded costs into the optimum for the exact costs, by column generation.
//!
//! The exact duals are near those for the rounded costs, so only pairs of small reduced cost can
//! matter. Those few are read exactly and solved by `insertion`; where many are tied, a sample of
//! them will do. Then all pairs are priced out, and those of negative reduced cost are added, until
//! there are none. The first round is mostly the last.

use super::insertion::{self, Instance};
use super::pricing::price_out;
use super::problem::{Assigned, Problem};
use crate::base::control::{Control, Halt};
use crate::base::integer::Column;
use crate::base::memory::{self, OutOfMemory};

/// Pairs are added at first if their reduced cost is below so many steps of rounding, which is as
/// much as a dual is expected to be off by.
const FIRST_THRESHOLD: i128 = 1 << 6;
/// How many pairs at a vertex are added at first.
const FIRST_QUOTA: u32 = 12;
/// What the quota is multiplied by whenever the threshold is raised.
const GROWTH: u32 = 4;
/// Once in so many rounds, pairs of positive reduced cost are added too.
const ROUNDS_PER_WIDENING: u32 = 8;

/// A matching that covers what it must, and a dual for each vertex.
pub(super) struct Solution {
    /// The places of the pairs among the costs.
    pub chosen: Vec<usize>,
    pub duals: Vec<i128>,
    /// The step to which the costs were rounded. If 0, the duals prove the matching optimal.
    pub step: i128,
}

/// The optimum. Any `solution` leads to it, but a poor one slowly.
pub(super) fn reoptimize(
    problem: &Problem,
    mut solution: Solution,
    control: &mut Control,
) -> Result<Assigned, Halt> {
    if solution.step > 0 {
        generate_columns(problem, &mut solution, control)?;
    }
    Ok(Assigned::optimal(solution.chosen, problem.wants_duals.then(|| solution.duals.into())))
}

fn generate_columns(
    problem: &Problem,
    solution: &mut Solution,
    control: &mut Control,
) -> Result<(), Halt> {
    let (mut threshold, mut quota) = (solution.step.saturating_mul(FIRST_THRESHOLD), FIRST_QUOTA);
    solution.chosen.sort_unstable();
    let mut places = memory::collect(solution.chosen.iter().copied())?;
    for round in 0u32.. {
        // Adding only the pairs of negative reduced cost mostly ends in a few rounds, but need not.
        let widens = round % ROUNDS_PER_WIDENING == 0;
        let bound = if widens { threshold } else { 0 };
        let candidates =
            price_out(problem.layout, problem.cost, &solution.duals, bound, quota, control)?;
        // Only after the first round are the chosen pairs known to have reduced costs of 0.
        if round > 0 && !candidates.has_violation {
            break;
        }
        places = union(&places, &candidates.places)?;
        // If all pairs below `bound` were added and no reduced cost fell by more than that, then
        // none is negative now, and there is no need to price out again.
        if solve_among(problem, &places, solution, control)? <= bound && !candidates.is_sample {
            break;
        }
        if widens {
            (threshold, quota) =
                (threshold.saturating_mul(FIRST_THRESHOLD), quota.saturating_mul(GROWTH));
        }
    }
    Ok(())
}

/// Merges two increasing lists into one.
fn union(first: &[usize], second: &[usize]) -> Result<Vec<usize>, OutOfMemory> {
    let (mut all, mut rest) = (memory::with_capacity(first.len() + second.len())?, second);
    for &place in first {
        while let Some(&other) = rest.first().filter(|&&other| other <= place) {
            all.extend((other < place).then_some(other));
            rest = &rest[1..];
        }
        all.push(place);
    }
    all.extend(rest);
    Ok(all)
}

/// Solves the problem restricted to the pairs at `places`, which are in increasing order and
/// include those chosen. Returns the most by which any pair's reduced cost can have fallen.
///
/// It solves for the reduced costs, which are small, so that `insertion` can use narrow
/// integers.
fn solve_among(
    problem: &Problem,
    places: &[usize],
    solution: &mut Solution,
    control: &mut Control,
) -> Result<i128, Halt> {
    let duals = &solution.duals;
    let graph = &problem.layout.graph_of(duals.len(), places)?;
    let (mut reduced_costs, mut largest) = (memory::with_capacity(places.len())?, 0);
    for (&place, (tail, head)) in places.iter().zip(graph.arcs()) {
        control.go_on(4)?;
        let reduced_cost = problem.cost.exact(place) - duals[tail] - duals[head];
        reduced_costs.push(reduced_cost);
        largest = reduced_cost.abs().max(largest);
    }
    let cost = &Column::narrowest(reduced_costs.into_iter(), largest)?;
    let mut arcs = places.iter().zip(0..);
    let arc_at = |chosen| arcs.find(|&(place, _)| place == chosen).expect("it is listed").1;
    let start = &memory::collect(solution.chosen.iter().map(arc_at))?;
    let penalty =
        &|vertex: usize| (!problem.cover.includes(problem.is_left[vertex])).then(|| -duals[vertex]);
    let instance = Instance { graph, is_left: problem.is_left, cost, penalty, start };
    let (arcs, rises) = insertion::improve(&instance, control)?;

    solution.chosen = memory::collect(arcs.iter().map(|&arc| places[arc]))?;
    let mut greatest_rises = [0; 2];
    for (vertex, (dual, &is_left)) in solution.duals.iter_mut().zip(problem.is_left).enumerate() {
        let (rise, greatest) =
            (rises.get::<i128>(vertex), &mut greatest_rises[usize::from(is_left)]);
        (*dual, *greatest) = (*dual + rise, rise.max(*greatest));
    }
    Ok(greatest_rises.iter().sum())
}
