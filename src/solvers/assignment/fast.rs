//! The fast engine for assignment on a graph, whole.
//!
//! The auction solves most graphs. If it finds one hard, a dense one is solved as a matrix and a
//! long, thin one by insertion. A dense graph of wide costs is a matrix at once. Wide costs are
//! rounded for the auction and the matrix, and the answer is then made exact.

use super::costs::{Costs, bits_of};
use super::finish::{self, Draft, Subject};
use super::insertion::{self, Task};
use super::market::Failure;
use super::{Assigned, Layout, Problem, auction, dense};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::matching::push_relabel;

/// The steps for each arc in which the auction solves a dense graph of unrelated or geometric
/// costs. It needs no table, so only harder ones are worth a matrix.
const EASY_STEPS: u64 = 40;
/// The steps for each arc and vertex in which an auction on 128 bits would be half done.
const FINISH_STEPS: u64 = 40;

pub(super) fn solve(problem: &Problem<Costs>, control: &mut Control) -> Result<Assigned, Halt> {
    if dense::arcs::is_dense(problem) {
        let budget = EASY_STEPS * problem.graph.arc_count() as u64;
        if i32::holds(problem.cost.largest)
            && let Some(assigned) =
                control.within_budget(budget, |control| as_list(problem, control))?
        {
            return Ok(assigned);
        }
        if let Some(optimum) = dense::arcs::solve(problem, control)? {
            return Ok(conclude(problem, optimum)?);
        }
    }
    as_list(problem, control)
}

fn as_list(problem: &Problem<Costs>, control: &mut Control) -> Result<Assigned, Halt> {
    match by_auction(problem, control) {
        Ok(assigned) => Ok(assigned),
        Err(Failure::Halted(halt)) => Err(halt),
        Err(Failure::Infeasible) => Ok(Assigned::INFEASIBLE),
        // Bids for too few lots drive prices beyond any bound. No feasible problem is known to.
        Err(Failure::Thin | Failure::Overflow) => {
            by_insertion(&problem.with_cost(&*problem.cost.column(control)?), control)
        }
    }
}

/// Runs on 64-bit prices if they turn out to suffice, else on 128-bit ones.
fn by_auction(problem: &Problem<Costs>, control: &mut Control) -> Result<Assigned, Failure> {
    let largest = problem.cost.largest;
    // Prices are in fractions of a cost, one for each pair, and need room to rise.
    let is_narrow = i32::holds(largest)
        || i64::holds(largest.saturating_mul(256 * problem.is_left.len() as i128));
    if !is_narrow && let Some(assigned) = by_rounded_auction(problem, control)? {
        return Ok(assigned);
    }
    let cost = problem.cost.column(control)?;
    let problem = &problem.with_cost(&*cost);
    let outcome = match is_narrow {
        true if i32::holds(largest) => auction::solve::<i32, i64>(problem, largest, control),
        true => auction::solve::<i64, i64>(problem, largest, control),
        false => Err(Failure::Overflow),
    };
    match outcome {
        Err(Failure::Overflow) => auction::solve::<i128, i128>(problem, largest, control),
        outcome => outcome,
    }
}

/// Gives up if rounding loses too much of what the optimum depends on.
fn by_rounded_auction(
    problem: &Problem<Costs>,
    control: &mut Control,
) -> Result<Option<Assigned>, Failure> {
    let Problem { graph, is_left, cost, cover, .. } = *problem;
    let exponent = rounding_exponent(cost);
    let rounded = &cost.rounded(exponent, control)?;
    let rough = Problem { wants_duals: true, ..problem.with_cost(rounded) };
    let (arcs, duals) = match auction::solve::<i32, i64>(&rough, rounded.max_magnitude(), control) {
        Err(Failure::Overflow) => return Ok(None),
        outcome => outcome.map(|rough| (rough.arcs, rough.duals.expect("they were wanted")))?,
    };
    if arcs.iter().any(|&arc| rounded.get::<i32>(arc as usize).abs() == i32::MAX) {
        return Ok(None);
    }
    let draft = Draft {
        chosen: memory::collect(arcs.iter().map(|&arc| arc as usize))?,
        duals: memory::collect(
            (0..duals.len()).map(|vertex| duals.get::<i128>(vertex) << exponent),
        )?,
        step: 1 << exponent,
    };
    let subject = Subject { layout: Layout::Arcs(graph), is_left, cost, cover };
    let budget = FINISH_STEPS * (graph.arc_count() + 8 * graph.vertex_count()) as u64;
    let optimum =
        control.within_budget(budget, |control| finish::finish(&subject, draft, control))?;
    Ok(optimum.map(|optimum| conclude(problem, optimum)).transpose()?)
}

/// A step that leaves the largest cost 30 bits, or cuts it off if a low one would get too few.
fn rounding_exponent(cost: Costs) -> i32 {
    const SAMPLES: usize = 63;
    const FEWEST_BITS: i32 = 14;
    let bits = |value: i128| bits_of(if value == 0 { cost.largest } else { value } as f64);
    let mut sizes: [i32; SAMPLES] =
        std::array::from_fn(|index| bits(cost.exact(index * cost.len() / SAMPLES)));
    sizes.sort_unstable();
    (bits(cost.largest) - 30).min(sizes[SAMPLES / 4] - FEWEST_BITS).max(0)
}

fn conclude(problem: &Problem<Costs>, optimum: Draft) -> Result<Assigned, OutOfMemory> {
    let arcs = memory::collect(optimum.chosen.iter().map(|&arc| arc as u32))?;
    Ok(Assigned { feasible: true, arcs, duals: problem.wants_duals.then(|| optimum.duals.into()) })
}

pub(super) fn by_insertion(problem: &Problem, control: &mut Control) -> Result<Assigned, Halt> {
    let Problem { graph, is_left, cost, cover, wants_duals } = *problem;
    let start = &push_relabel::solve(graph, control)?;
    if !problem.is_covered_by(start.len()) {
        return Ok(Assigned::INFEASIBLE);
    }
    let penalty = &|vertex: usize| (!cover.includes(is_left[vertex])).then_some(0);
    let (arcs, duals) = insertion::solve(&Task { graph, is_left, cost, penalty, start }, control)?;
    Ok(Assigned { feasible: true, arcs, duals: wants_duals.then_some(duals) })
}
