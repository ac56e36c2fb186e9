//! Assignment on a full matrix, which is read by rows and never becomes a list of arcs.
//!
//! It wins unless most pairs are forbidden: vector code goes through a whole row in the
//! time that a list takes for a few dozen arcs. Costs are rounded to 26 bits for it, and unless
//! that changes nothing, `finish` makes the answer exact.

pub(super) mod arcs;
mod scan;
mod solver;
mod table;
#[cfg(test)]
mod tests;

use super::costs::Costs;
use super::finish::{self, Draft, Subject};
use super::{Cover, Layout};
use crate::base::control::{Control, Halt};
use crate::base::memory;
use fearless_simd::Level;
use solver::Solver;
use table::{CUT_OFF, FORBIDDEN, Table};

/// A problem whose costs are a matrix, row after row. Its vertices are the rows, which are on the
/// left, and then the columns. A side that must be covered is not the longer one.
pub(crate) struct Grid<'a> {
    pub rows: usize,
    pub columns: usize,
    pub cost: Costs<'a>,
    pub cover: Cover,
}

impl Grid<'_> {
    fn is_transposed(&self) -> bool {
        self.cover == Cover::Right || self.rows > self.columns
    }

    /// The rows and columns of the table.
    fn table_size(&self) -> (usize, usize) {
        (self.rows.min(self.columns), self.rows.max(self.columns))
    }
}

/// An optimum, unless forbidden pairs are too many or too much in the way.
pub(crate) fn solve(grid: &Grid, control: &mut Control) -> Result<Option<Draft>, Halt> {
    let Some(draft) = draft(grid, Level::new(), control)? else { return Ok(None) };
    let is_left = &memory::collect((0..grid.rows + grid.columns).map(|vertex| vertex < grid.rows))?;
    let layout = Layout::Matrix { rows: grid.rows, columns: grid.columns };
    let subject = Subject { layout, is_left, cost: grid.cost, cover: grid.cover };
    finish::finish(&subject, draft, control).map(Some)
}

/// The optimum of the rounded costs.
fn draft(grid: &Grid, level: Level, control: &mut Control) -> Result<Option<Draft>, Halt> {
    if grid.rows.min(grid.columns) == 0 {
        let duals = memory::filled(grid.rows + grid.columns, 0)?;
        return Ok(Some(Draft { chosen: Vec::new(), duals, step: 0 }));
    }
    let Some([mut exponent, coarse]) = table::exponents(grid, level, control)? else {
        return Ok(None);
    };
    loop {
        let Some(table) = Table::new(grid, exponent, level, control)? else { return Ok(None) };
        let mut solver = Solver::new(&table, level)?;
        solver.solve(control)?;
        match solver.pairs().map(|(row, column)| table.row(row)[column]).max() {
            Some(CUT_OFF..) if exponent < coarse => exponent = coarse,
            Some(FORBIDDEN) => return Ok(None),
            _ => return Ok(Some(untable(grid, &solver, exponent)?)),
        }
    }
}

/// Whether errors of reading the costs roughly are too small for the finest step to show them.
fn is_read_well(cost: Costs) -> bool {
    cost.reads_exactly() || cost.largest < 1 << table::BITS
}

/// The solver's answer in the terms of the matrix.
fn untable(grid: &Grid, solver: &Solver, exponent: i32) -> Result<Draft, Halt> {
    let (first_row, first_column) =
        if grid.is_transposed() { (grid.rows, 0) } else { (0, grid.rows) };
    let mut duals = memory::filled(grid.rows + grid.columns, 0)?;
    for (dual, price) in duals[first_column..].iter_mut().zip(solver.prices()) {
        // Between whole costs, prices that are all rounded down are still right.
        *dual = -(i128::from(price) << exponent.max(0) >> (-exponent).max(0));
    }
    let mut chosen = memory::with_capacity(grid.table_size().0)?;
    for (row, column) in solver.pairs() {
        let (row, column) = (first_row + row as usize, first_column + column);
        let place = row.min(column) * grid.columns + (row.max(column) - grid.rows);
        let mut rough = [0.0];
        grid.cost.read(place, &mut rough);
        if grid.cover == Cover::Neither && rough[0] >= 0.0 {
            duals[column] = 0;
        } else {
            duals[row] = grid.cost.exact(place) - duals[column];
            chosen.push(place);
        }
    }
    let is_exact = exponent <= 0 && is_read_well(grid.cost);
    Ok(Draft { chosen, duals, step: if is_exact { 0 } else { 1 << exponent.max(0) } })
}
