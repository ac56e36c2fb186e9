//! Transport between the rows and the columns of a matrix, with real values.

mod amounts;
mod blockage;
mod costs;
pub(super) mod network;
#[cfg(test)]
mod tests;

use super::{check_range, sums, tolerance};
use crate::control::Control;
use crate::error::{Flaw, Place, check_finite};
use crate::transport::Start;
use crate::{Error, Matrix, Options, memory};
use amounts::Optimum;
use costs::Costs;

/// Ship the supplies of the rows to the demands of the columns at the least cost. The matrix is
/// read in place.
///
/// ```
/// use glpk_graph::{Matrix, Transport};
///
/// let cost = [1.0, 4.0, f64::INFINITY, 2.0];
/// let best = Transport::new(&[0.7, 0.3], &[0.5, 0.5], Matrix::new(2, 2, &cost)).solve()?;
/// assert_eq!(best.cost, 1.9);
/// assert_eq!(best.shipments, [(0, 0, 0.5), (0, 1, 0.2), (1, 1, 0.3)]);
/// # Ok::<(), glpk_graph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport<'a> {
    supply: &'a [f64],
    demand: &'a [f64],
    cost: Matrix<'a>,
}

/// A cheapest plan, with the dual values that prove it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TransportSolution {
    /// The total cost.
    pub cost: f64,
    /// The same without rounding, if the amounts and their costs are whole numbers of up to 64 bits.
    pub exact_cost: Option<i128>,
    /// The row, the column and the amount of each pair in use, by row and then by column.
    pub shipments: Vec<(usize, usize, f64)>,
    /// The rows' values, then the columns'. Those of a pair sum to its cost if it is in use, and
    /// otherwise to no more. A row or column with something left has its side's greatest value.
    pub duals: Vec<f64>,
    /// The supply that a partial solution does not ship, up to `f64::MAX`; 0 in any other.
    pub unused_supply: f64,
    /// The demand that it does not meet, likewise.
    pub unmet_demand: f64,
}

impl<'a> Transport<'a> {
    /// Supplies and demands are not negative. An infinite cost forbids its pair.
    ///
    /// # Panics
    /// Unless there is a supply for each row and a demand for each column.
    pub fn new(supply: &'a [f64], demand: &'a [f64], cost: Matrix<'a>) -> Self {
        assert_eq!(supply.len(), cost.rows, "each row needs a supply");
        assert_eq!(demand.len(), cost.columns, "each column needs a demand");
        Transport { supply, demand, cost }
    }

    /// Solves with the default options.
    pub fn solve(&self) -> Result<TransportSolution, Error> {
        self.solve_with(Options::new())
    }

    /// Solves with a time limit or progress callback, or partially. There is only one engine.
    pub fn solve_with(&self, options: Options<'_>) -> Result<TransportSolution, Error> {
        self.solve_from(&[], &[], options)
    }

    /// Solves from the shipments and duals of a similar problem, which is quicker the more alike
    /// they are. Any start gives an optimum.
    pub fn solve_from(
        &self,
        shipments: &[(usize, usize, f64)],
        duals: &[f64],
        options: Options<'_>,
    ) -> Result<TransportSolution, Error> {
        let partial = options.partial;
        options.run(|control, _| self.run(shipments, duals, partial, control))
    }

    /// The positive `amounts`, each with the `pair` of its place, to start from; none if they are
    /// too many to be an optimum's.
    pub(crate) fn shipments_among(
        &self,
        amounts: &[f64],
        pair: impl Fn(usize) -> (usize, usize),
    ) -> Result<Vec<(usize, usize, f64)>, Error> {
        const CHUNK: usize = 32;
        let mut shipments = Vec::new();
        for (chunk, start) in amounts.chunks(CHUNK).zip((0..).step_by(CHUNK)) {
            if super::any(chunk, |amount| amount > 0.0) {
                for (&amount, place) in
                    chunk.iter().zip(start..).filter(|(amount, _)| **amount > 0.0)
                {
                    let (row, column) = pair(place);
                    memory::push(&mut shipments, (row, column, amount))?;
                }
                if shipments.len() > 2 * (self.cost.rows + self.cost.columns) {
                    return Ok(Vec::new());
                }
            }
        }
        Ok(shipments)
    }

    fn run(
        &self,
        shipments: &[(usize, usize, f64)],
        duals: &[f64],
        partial: bool,
        control: &mut Control<'_>,
    ) -> Result<TransportSolution, Error> {
        let Matrix { rows, columns, .. } = self.cost;
        check_amounts(self.supply, "supply", Place::Row)?;
        check_amounts(self.demand, "demand", Place::Column)?;
        let costs = Costs::new(self.cost, control)?;
        let mut net = memory::with_capacity(rows + columns)?;
        net.extend(self.supply.iter().copied().chain(self.demand.iter().map(|demand| -demand)));
        let balance = if partial { None } else { Some(tolerance::balance(&net, 0.0)?) };
        let absorber = balance.as_ref().filter(|it| it.tolerance > 0.0).map(|it| it.absorber);

        let mut pairs = memory::with_capacity(shipments.len())?;
        let known = shipments.iter().filter(|&&(row, column, _)| row < rows && column < columns);
        pairs.extend(known.map(|&(row, column, _)| (row as u32, column as u32)));
        let column_duals = memory::collect(duals.iter().copied().skip(rows).take(columns))?;
        let Optimum { mut shipments, duals, exact_cost } =
            amounts::solve(self, absorber, costs, Start { pairs, column_duals }, control)?;
        if let Some(balance) = balance {
            blockage::check(self, &shipments, balance.tolerance, control)?;
        }

        let left_over = |is_left_over: &dyn Fn(usize, usize) -> bool| {
            let amounts =
                shipments.iter().map(|&(row, column, amount)| match is_left_over(row, column) {
                    true if partial => amount,
                    _ => 0.0,
                });
            memory::collect(amounts).map(|amounts| sums::total(&amounts).min(f64::MAX))
        };
        let unused_supply = left_over(&|row, column| row < rows && column == columns)?;
        let unmet_demand = left_over(&|row, column| row == rows && column < columns)?;
        shipments.retain(|&(row, column, _)| row < rows && column < columns);
        let cost = exact_cost.map_or_else(|| self.cost_of(&shipments), |cost| Ok(cost as f64))?;
        check_range(duals.iter().chain([&cost]))?;
        Ok(TransportSolution { cost, exact_cost, shipments, duals, unused_supply, unmet_demand })
    }

    fn cost_of(&self, shipments: &[(usize, usize, f64)]) -> Result<f64, Error> {
        let amounts = memory::collect(shipments.iter().map(|&(.., amount)| amount))?;
        let in_use = shipments.iter().map(|&(row, column, _)| self.cost.row(row)[column]);
        Ok(sums::dot(&amounts, &memory::collect(in_use)?))
    }
}

fn check_amounts(
    amounts: &[f64],
    name: &'static str,
    place: fn(usize) -> Place,
) -> Result<(), Error> {
    check_finite(amounts, name, place)?;
    let negative = amounts.iter().position(|&amount| amount < 0.0);
    negative.map_or(Ok(()), |at| Err(Error::data(place(at), name, amounts[at], Flaw::Negative)))
}
