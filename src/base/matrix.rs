//! The dense costs that the matrix solvers read in place.

use super::graph::MAX_VERTICES;

/// A borrowed matrix of costs, stored row after row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix<'a> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) values: &'a [f64],
}

impl<'a> Matrix<'a> {
    /// The matrix with `values[i * columns + j]` in row `i` and column `j`.
    ///
    /// # Panics
    /// Unless there are `rows * columns` values, and at most 100,000,000 rows and columns in all.
    pub fn new(rows: usize, columns: usize, values: &'a [f64]) -> Self {
        assert!(
            rows.saturating_add(columns) <= MAX_VERTICES,
            "{rows} rows and {columns} columns are too many"
        );
        assert!(
            rows.checked_mul(columns) == Some(values.len()),
            "{} values for {rows} rows and {columns} columns",
            values.len()
        );
        Matrix { rows, columns, values }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The values of one row. Panics if there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> &'a [f64] {
        assert!(row < self.rows, "row {row} in a matrix of {} rows", self.rows);
        &self.values[row * self.columns..][..self.columns]
    }
}
