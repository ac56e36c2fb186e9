//! A transport problem as it was given.

use crate::base::matrix::Matrix;
use crate::base::memory;
use crate::base::slices::any;
use crate::exact::sums;
use crate::results::error::Error;

/// There is a supply for each row and a demand for each column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Model<'a> {
    pub supply: &'a [f64],
    pub demand: &'a [f64],
    pub cost: Matrix<'a>,
}

impl Model<'_> {
    /// The positive `amounts` as shipments to start from; `pair` gives the row and column of a
    /// place. A basic solution has at most one for each row and column, so a start with over twice
    /// as many is of no use, and gives none.
    pub fn shipments_among(
        &self,
        amounts: &[f64],
        pair: impl Fn(usize) -> (usize, usize),
    ) -> Result<Vec<(usize, usize, f64)>, Error> {
        const CHUNK: usize = 32;
        let mut shipments = Vec::new();
        for (chunk, start) in amounts.chunks(CHUNK).zip((0..).step_by(CHUNK)) {
            if any(chunk, |amount| amount > 0.0) {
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

    pub fn cost_of(&self, shipments: &[(usize, usize, f64)]) -> Result<f64, Error> {
        let amounts = memory::collect(shipments.iter().map(|&(.., amount)| amount))?;
        let in_use = shipments.iter().map(|&(row, column, _)| self.cost.row(row)[column]);
        Ok(sums::dot(&amounts, &memory::collect(in_use)?))
    }
}
