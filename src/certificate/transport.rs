//! Finds why a transport problem with forbidden pairs is infeasible: rows that supply more than all
//! the columns that they may serve demand, or the same with rows and columns exchanged.

use crate::base::control::{Control, Halt};
use crate::base::graph::Adjacency;
use crate::base::matrix::Matrix;
use crate::base::memory;
use std::mem;

/// Marks the rows, and after them the columns, that alternating paths reach from `start`. A path
/// leaves the side of `start` by any pair that is not forbidden, and returns by a pair in use.
///
/// If the `shipments` ship as much as possible and `start` has something left, the marked vertices
/// of its side are the proof. Those of the other side are all their possible partners. They have
/// nothing left, or more could be shipped, and they deal with marked vertices only.
pub(crate) fn reached_from(
    start: usize,
    Matrix { rows, columns, values }: Matrix<'_>,
    shipments: &[(usize, usize, f64)],
    control: &mut Control<'_>,
) -> Result<Vec<bool>, Halt> {
    let is_row = start < rows;
    let in_matrix = shipments.iter().filter(|&&(row, column, _)| row < rows && column < columns);
    let ways_back = in_matrix
        .map(|&(row, column, _)| if is_row { (rows + column, row) } else { (row, rows + column) });
    let ways_back = Adjacency::group(rows + columns, ways_back)?;
    let mut is_reached = memory::filled(rows + columns, false)?;
    let mut unreached_partners =
        memory::collect(if is_row { rows..rows + columns } else { 0..rows })?;
    let mut pending = memory::with_capacity(rows + columns)?;
    is_reached[start] = true;
    pending.push(start);
    while let Some(vertex) = pending.pop() {
        control.go_on(4 * unreached_partners.len())?;
        unreached_partners.retain(|&partner| {
            let (row, column) = (vertex.min(partner), vertex.max(partner) - rows);
            if values[row * columns + column].is_infinite() {
                return true;
            }
            is_reached[partner] = true;
            let next = ways_back.of(partner).iter();
            pending.extend(next.filter(|&&next| !mem::replace(&mut is_reached[next], true)));
            false
        });
    }
    Ok(is_reached)
}
