//! Finds why forbidden pairs leave supply and demand over: rows that supply more than all the
//! columns that they may serve demand, or the same the other way round.

use super::model::Model;
use crate::base::control::Control;
use crate::base::graph::Adjacency;
use crate::base::matrix::Matrix;
use crate::base::memory;
use crate::base::slices::members;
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

/// The set that grows from a vertex with something left by its possible partners, and by those
/// that they are busy with.
fn proof(
    problem: &Model<'_>,
    shipments: &[Shipment],
    first: usize,
    control: &mut Control<'_>,
) -> Result<Infeasibility, Error> {
    let Matrix { rows, columns, values } = problem.cost;
    let of_rows = first < rows;
    let stored = shipments.iter().filter(|&&(row, column, _)| row < rows && column < columns);
    let rivals = Adjacency::group(
        rows + columns,
        stored.map(
            |&(row, column, _)| if of_rows { (rows + column, row) } else { (row, rows + column) },
        ),
    )?;
    let (mut is_member, mut pending) = (memory::filled(rows + columns, false)?, vec![first]);
    let mut strangers = memory::collect(if of_rows { rows..rows + columns } else { 0..rows })?;
    is_member[first] = true;
    pending.try_reserve(rows + columns).map_err(memory::OutOfMemory::from)?;
    while let Some(vertex) = pending.pop() {
        control.go_on(4 * strangers.len())?;
        strangers.retain(|&partner| {
            let (row, column) = (vertex.min(partner), vertex.max(partner) - rows);
            if values[row * columns + column].is_infinite() {
                return true;
            }
            is_member[partner] = true;
            let busy_with = rivals.of(partner).iter();
            pending.extend(
                busy_with.filter(|&&rival| !std::mem::replace(&mut is_member[rival], true)),
            );
            false
        });
    }
    let total = |amounts: &[f64], are_members: &[bool]| {
        let counted =
            amounts.iter().zip(are_members).map(|(&amount, &is)| if is { amount } else { 0.0 });
        memory::collect(counted).map(|counted| sums::total(&counted))
    };
    let supply = total(problem.supply, &is_member[..rows])?;
    let demand = total(problem.demand, &is_member[rows..])?;
    let (amount, reach) = if of_rows { (supply, demand) } else { (demand, supply) };
    let on_our_side =
        is_member.iter().enumerate().map(|(vertex, &is)| is && (vertex < rows) == of_rows);
    let obstacle = Obstacle::Confined { first_column: rows, amount, reach };
    Ok(Infeasibility { vertices: members(on_our_side)?, obstacle })
}
