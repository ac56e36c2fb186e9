//! Decides whether what a transport solve leaves over is more than rounding, and if so puts the
//! proof in the user's numbers.

use super::model::Model;
use crate::base::control::Control;
use crate::base::matrix::Matrix;
use crate::base::memory;
use crate::base::slices::members;
use crate::certificate::transport::reached_from;
use crate::exact::sums;
use crate::results::error::Error;
use crate::results::infeasibility::{Infeasibility, Obstacle};

type Shipment = (usize, usize, f64);

/// Fails if the `shipments`, which ship all they can, leave more than `tolerance` on both sides.
pub(super) fn check(
    problem: &Model<'_>,
    shipments: &[Shipment],
    tolerance: f64,
    control: &mut Control<'_>,
) -> Result<(), Error> {
    let Matrix { rows, columns, .. } = problem.cost;
    let unshipped = shipments.iter().filter(|&&(_, column, _)| column == columns);
    let unmet = shipments.iter().filter(|&&(row, ..)| row == rows);
    let (supply, (row, ..)) = total_and_greatest(unshipped);
    let (demand, (_, column, _)) = total_and_greatest(unmet);
    if supply.min(demand) <= tolerance {
        return Ok(());
    }
    let of_rows = proof(problem, shipments, row, control)?;
    let of_columns = proof(problem, shipments, rows + column, control)?;
    let is_shorter = of_columns.vertices.len() < of_rows.vertices.len();
    Err(Error::Infeasible(if is_shorter { of_columns } else { of_rows }))
}

fn total_and_greatest<'a>(shipments: impl Iterator<Item = &'a Shipment>) -> (f64, Shipment) {
    shipments.fold((0.0, (0, 0, 0.0)), |(total, greatest), &shipment| {
        (total + shipment.2, if shipment.2 > greatest.2 { shipment } else { greatest })
    })
}

/// The proof that starts from `first`, a row or column with something left.
fn proof(
    problem: &Model<'_>,
    shipments: &[Shipment],
    first: usize,
    control: &mut Control<'_>,
) -> Result<Infeasibility, Error> {
    let rows = problem.cost.rows;
    let of_rows = first < rows;
    let is_member = reached_from(first, problem.cost, shipments, control)?;
    let total = |amounts: &[f64], are_members: &[bool]| {
        let counted =
            amounts.iter().zip(are_members).map(|(&amount, &is)| if is { amount } else { 0.0 });
        memory::collect(counted).map(|counted| sums::total(&counted))
    };
    let supply = total(problem.supply, &is_member[..rows])?;
    let demand = total(problem.demand, &is_member[rows..])?;
    let (amount, reachable) = if of_rows { (supply, demand) } else { (demand, supply) };
    let on_our_side =
        is_member.iter().enumerate().map(|(vertex, &is)| is && (vertex < rows) == of_rows);
    let obstacle = Obstacle::ForbiddenPairs { first_column: rows, amount, reachable };
    Ok(Infeasibility { vertices: members(on_our_side)?, obstacle })
}
