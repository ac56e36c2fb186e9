//! From supplies and demands of any totals to shipments and dual values.

use super::costs::Costs;
use super::problem::{Optimum, Problem, Shipment, Start};
use super::{coarse, duals, rough, simplex, ties};
use crate::base::control::{Control, Halt};
use crate::base::memory::{self, OutOfMemory};

/// The bits that a cost may have, so that every potential can be `Split`: a path has
/// fewer arcs than there are rows and columns, and a potential is below 16 times its cost.
pub(crate) fn cost_bits(rows: usize, columns: usize) -> u32 {
    97 - (rows + columns + 4).next_power_of_two().ilog2()
}

/// The cheapest of the ways to ship as much as possible.
pub(crate) struct Plan {
    /// The pairs in use. Those with the spare row or column tell what is left over.
    pub shipments: Vec<Shipment>,
    /// The rows' values, then the columns'. Those of a pair sum to its cost if it is in use, and
    /// otherwise to no more. A row or column with something left has its side's greatest value.
    pub duals: Vec<i128>,
    /// Whether forbidden pairs leave both supply and demand over.
    pub is_stuck: bool,
    /// Whether the rounding of the costs may have changed the shipments.
    pub is_in_doubt: bool,
}

/// No amount is negative, and together they are below 2 to the `AMOUNT_BITS`.
pub(crate) fn solve(
    costs: Costs,
    supply: &[i128],
    demand: &[i128],
    start: &Start,
    control: &mut Control,
) -> Result<Plan, Halt> {
    let surplus = supply.iter().sum::<i128>() - demand.iter().sum::<i128>();
    let (supply, demand) = (with_spare(supply, -surplus)?, with_spare(demand, surplus)?);
    let mut problem = Problem { costs, supply, demand };
    let mut optimum = optimise(&problem, start, control)?;
    let stuck = optimum.stuck;
    if stuck > 0 {
        problem.supply[costs.rows] += stuck;
        problem.demand[costs.columns] += stuck;
        optimum = optimise(&problem, start, control)?;
    }
    let is_in_doubt = costs.are_rounded && ties::exist(&problem, &optimum.potentials, control)?;
    let duals = duals::of_optimum(&problem, &mut optimum, control)?;
    Ok(Plan { shipments: optimum.shipments, duals, is_stuck: stuck > 0, is_in_doubt })
}

fn with_spare(amounts: &[i128], spare: i128) -> Result<Vec<i128>, OutOfMemory> {
    let mut all = memory::with_capacity(amounts.len() + 1)?;
    all.extend_from_slice(amounts);
    all.push(spare.max(0));
    Ok(all)
}

fn optimise(problem: &Problem, start: &Start, control: &mut Control) -> Result<Optimum, Halt> {
    match rough::guess(problem, start, control)? {
        Some((duals, pairs)) => simplex::solve(problem, &duals, &pairs, control),
        None => coarse::optimise(problem, start, 1.0, control),
    }
}
