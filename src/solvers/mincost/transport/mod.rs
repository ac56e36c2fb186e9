//! Transport between the rows and the columns of a dense matrix, without a list of its pairs.
//!
//! An optimum uses fewer pairs than there are rows and columns, and good dual values show which
//! those might be. So `coarse` guesses the duals, `pricing` reads the matrix for the pairs that
//! they favour, and the network simplex method of `mincost` pivots on that shortlist, in rounds
//! until the matrix has nothing better (Gottschlich and Schuhmacher, "The shortlist method for
//! fast computation of the earth mover's distance", 2014). That takes three to five pivots for
//! each row and column, and about ten passes over the matrix.

mod coarse;
mod costs;
mod duals;
mod layout;
pub(crate) mod network;
mod opening;
mod pricing;
mod rough;
mod simplex;
#[cfg(test)]
mod tests;
mod ties;

pub(crate) use costs::{Conversion, Costs, Entries};
pub(crate) use layout::Layout;

use crate::base::control::{Control, Halt};
use crate::base::memory::{self, OutOfMemory};
use duals::{Duals, UNKNOWN};
use simplex::Optimum;

/// The bits that a cost may have, so that every price can be `Split`.
pub(crate) fn cost_bits(rows: usize, columns: usize) -> u32 {
    97 - (rows + columns + 4).next_power_of_two().ilog2()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shipment {
    pub row: usize,
    pub column: usize,
    pub amount: i128,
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

/// What an earlier solve suggests. It may be nonsense, but names only pairs of the matrix.
#[derive(Default)]
pub(crate) struct Start {
    pub pairs: Vec<(u32, u32)>,
    /// In units; empty if there are none.
    pub column_duals: Vec<f64>,
}

/// Supplies and demands with the same total, the spare row's and column's last.
struct Problem<'a> {
    costs: Costs<'a>,
    supply: Vec<i128>,
    demand: Vec<i128>,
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
    let mut optimum = problem.optimise(start, control)?;
    let stuck = optimum.stuck;
    if stuck > 0 {
        problem.supply[costs.rows] += stuck;
        problem.demand[costs.columns] += stuck;
        optimum = problem.optimise(start, control)?;
    }
    let is_in_doubt = costs.are_rounded && ties::exist(&problem, &optimum.prices, control)?;
    let duals = duals::of_optimum(&problem, &mut optimum, control)?;
    Ok(Plan { shipments: optimum.shipments, duals, is_stuck: stuck > 0, is_in_doubt })
}

fn with_spare(amounts: &[i128], spare: i128) -> Result<Vec<i128>, OutOfMemory> {
    let mut all = memory::with_capacity(amounts.len() + 1)?;
    all.extend_from_slice(amounts);
    all.push(spare.max(0));
    Ok(all)
}

impl Problem<'_> {
    fn optimise(&self, start: &Start, control: &mut Control) -> Result<Optimum, Halt> {
        match rough::guess(self, start, control)? {
            Some((duals, pairs)) => simplex::solve(self, &duals, &pairs, control),
            None => self.optimise_from_coarse(start, 1.0, control),
        }
    }

    /// Starts from the coarse problem's duals, or the given ones if they are better. One unit of
    /// this problem's costs is `unit` of theirs.
    fn optimise_from_coarse(
        &self,
        start: &Start,
        unit: f64,
        control: &mut Control,
    ) -> Result<Optimum, Halt> {
        let mut guess = coarse::guess(self, control)?;
        if !start.column_duals.is_empty() {
            let mut known = self.costs.line(UNKNOWN)?;
            for (column, dual) in start.column_duals.iter().map(|dual| dual / unit).enumerate() {
                if self.demand[column] > 0 && dual.abs() <= self.path_cost_bound() as f64 {
                    known[column] = dual;
                }
            }
            let given = Duals::complete(self, &known, control)?;
            if given.objective(self) > guess.objective(self) {
                guess = given;
            }
        }
        simplex::solve(self, &guess, &start.pairs, control)
    }

    fn vertex_count(&self) -> usize {
        self.supply.len() + self.demand.len()
    }

    /// A vertex's supply, or the negative of its demand.
    fn excess(&self, vertex: usize) -> i128 {
        self.supply.get(vertex).copied().unwrap_or_else(|| -self.demand[vertex - self.supply.len()])
    }

    /// The row and the column that are these vertices, in either order.
    fn pair(&self, first: usize, second: usize) -> (usize, usize) {
        (first.min(second), first.max(second) - self.supply.len())
    }

    /// More than the cost of any path, in magnitude. A path meets both sides in turn.
    fn path_cost_bound(&self) -> i128 {
        self.supply.len().min(self.demand.len()) as i128 * 2 * (self.costs.largest + 1)
    }

    fn amount_bound(&self) -> i128 {
        self.supply.iter().sum::<i128>() + 1
    }

    /// More than any price, difference of prices, or the root's drift on top of one.
    fn price_bound(&self) -> i128 {
        12 * self.path_cost_bound()
    }

    /// The pairs that a round should have to choose from. In an oblong matrix, few members of
    /// the longer side have their partner in doubt.
    fn shortlist_length(&self) -> usize {
        10 * (self.supply.len() as f64 * self.demand.len() as f64).sqrt() as usize
    }
}
