//! Transport between the rows and the columns of a matrix.

use super::options::Options;
use crate::base::matrix::Matrix;
use crate::exact::transport::Model;
use crate::results::error::Error;
use crate::results::solutions::TransportSolution;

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
pub struct Transport<'a>(pub(crate) Model<'a>);

impl<'a> Transport<'a> {
    /// Supplies and demands are not negative. An infinite cost forbids its pair.
    ///
    /// # Panics
    /// Unless there is a supply for each row and a demand for each column.
    pub fn new(supply: &'a [f64], demand: &'a [f64], cost: Matrix<'a>) -> Self {
        assert_eq!(supply.len(), cost.rows, "each row needs a supply");
        assert_eq!(demand.len(), cost.columns, "each column needs a demand");
        Transport(Model { supply, demand, cost })
    }

    /// The supply of each row.
    pub fn supplies(&self) -> &'a [f64] {
        self.0.supply
    }

    /// The demand of each column.
    pub fn demands(&self) -> &'a [f64] {
        self.0.demand
    }

    /// The cost per unit of each pair.
    pub fn costs(&self) -> Matrix<'a> {
        self.0.cost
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
        let partial = options.settings.partial;
        options.run(|control| self.0.solve(shipments, duals, partial, control))
    }
}
