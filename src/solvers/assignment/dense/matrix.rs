//! A problem whose costs are a matrix.

use crate::solvers::assignment::costs::Costs;
use crate::solvers::assignment::problem::Cover;

/// A problem whose costs are a matrix, row after row. Its vertices are the rows, which are on the
/// left, and then the columns. A side that must be covered is not the longer one.
pub(super) struct CostMatrix<'a> {
    pub rows: usize,
    pub columns: usize,
    pub cost: Costs<'a>,
    pub cover: Cover,
}

impl CostMatrix<'_> {
    /// Whether the table's rows are the matrix's columns. Every row of a table gets assigned.
    pub fn is_transposed(&self) -> bool {
        self.cover == Cover::Right || self.rows > self.columns
    }

    /// The rows and columns of the table.
    pub fn table_size(&self) -> (usize, usize) {
        (self.rows.min(self.columns), self.rows.max(self.columns))
    }
}
