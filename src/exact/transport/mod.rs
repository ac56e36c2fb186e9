//! Transport between the rows and the columns of a matrix, with real values.

mod amounts;
mod costs;
mod infeasibility;
mod model;

pub(crate) use model::Model;

use super::{sums, tolerance};
use crate::base::control::Control;
use crate::base::matrix::Matrix;
use crate::base::memory;
use crate::results::error::{Error, Flaw, Place, check_finite, check_range};
use crate::results::solutions::TransportSolution;
use crate::solvers::mincost::transport::Start;
use amounts::Optimum;
use costs::Costs;

impl Model<'_> {
    /// Solves, starting from these `shipments` and `duals`. They need not be feasible or even finite.
    pub fn solve(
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
            infeasibility::check(self, &shipments, balance.tolerance, control)?;
        }

        let total = |is_counted: &dyn Fn(usize, usize) -> bool| {
            let amounts = shipments
                .iter()
                .map(|&(row, column, amount)| if is_counted(row, column) { amount } else { 0.0 });
            memory::collect(amounts).map(|amounts| sums::total(&amounts).min(f64::MAX))
        };
        let [unused_supply, unmet_demand] = if partial {
            let unused = total(&|row, column| row < rows && column == columns)?;
            let unmet = total(&|row, column| row == rows && column < columns)?;
            tolerance::without_noise([unused, unmet], &net, 0.0)?
        } else {
            [0.0; 2]
        };
        shipments.retain(|&(row, column, _)| row < rows && column < columns);
        let cost = exact_cost.map_or_else(|| self.cost_of(&shipments), |cost| Ok(cost as f64))?;
        check_range(duals.iter().chain([&cost]))?;
        Ok(TransportSolution { cost, exact_cost, shipments, duals, unused_supply, unmet_demand })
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
