//! Solves a matrix for its costs as the table rounds them.

use super::matrix::CostMatrix;
use super::solver::ShortestPaths;
use super::table::{self, CUT_OFF, FORBIDDEN, Table};
use crate::base::control::{Control, Halt};
use crate::base::memory;
use crate::solvers::assignment::costs::Costs;
use crate::solvers::assignment::problem::Cover;
use crate::solvers::assignment::reoptimize::Solution;
use fearless_simd::Level;

/// The optimum for the rounded costs, or `None` if most pairs are forbidden or that optimum uses a
/// forbidden pair. The latter does not prove the problem infeasible, since the table gives such a
/// pair a finite cost.
pub(super) fn solve(
    matrix: &CostMatrix,
    level: Level,
    control: &mut Control,
) -> Result<Option<Solution>, Halt> {
    if matrix.rows.min(matrix.columns) == 0 {
        let duals = memory::filled(matrix.rows + matrix.columns, 0)?;
        return Ok(Some(Solution { chosen: Vec::new(), duals, step: 0 }));
    }
    let Some([mut exponent, coarse]) = table::exponents(matrix, level, control)? else {
        return Ok(None);
    };
    loop {
        let Some(table) = Table::new(matrix, exponent, level, control)? else { return Ok(None) };
        let mut solver = ShortestPaths::new(&table, level)?;
        solver.solve(control)?;
        match solver.pairs().map(|(row, column)| table.row(row)[column]).max() {
            Some(CUT_OFF..) if exponent < coarse => exponent = coarse,
            Some(FORBIDDEN) => return Ok(None),
            _ => return Ok(Some(read_solution(matrix, &solver, exponent)?)),
        }
    }
}

/// Whether a table whose step is at most 1 holds these costs exactly. Below 2^26, `Costs::read` is
/// off by less than 2^-26, which rounding to the table's step removes.
pub(super) fn is_read_well(cost: Costs) -> bool {
    cost.reads_exactly() || cost.largest < 1 << table::BITS
}

/// Translates the answer for the table into pairs and duals of the matrix.
fn read_solution(
    matrix: &CostMatrix,
    solver: &ShortestPaths,
    exponent: i32,
) -> Result<Solution, Halt> {
    let (first_row, first_column) =
        if matrix.is_transposed() { (matrix.rows, 0) } else { (0, matrix.rows) };
    let mut duals = memory::filled(matrix.rows + matrix.columns, 0)?;
    for (dual, price) in duals[first_column..].iter_mut().zip(solver.prices()) {
        // A step below 1 gives fractional prices. Optimality bounds the differences of prices by
        // differences of costs, which are integers, so it still holds when all prices are rounded
        // down.
        *dual = -(i128::from(price) << exponent.max(0) >> (-exponent).max(0));
    }
    let mut chosen = memory::with_capacity(matrix.table_size().0)?;
    for (row, column) in solver.pairs() {
        let (row, column) = (first_row + row as usize, first_column + column);
        let place = row.min(column) * matrix.columns + (row.max(column) - matrix.rows);
        let mut rough = [0.0];
        matrix.cost.read(place, &mut rough);
        if matrix.cover == Cover::Neither && rough[0] >= 0.0 {
            duals[column] = 0;
        } else {
            duals[row] = matrix.cost.exact(place) - duals[column];
            chosen.push(place);
        }
    }
    let is_exact = exponent <= 0 && is_read_well(matrix.cost);
    Ok(Solution { chosen, duals, step: if is_exact { 0 } else { 1 << exponent.max(0) } })
}
