//! Assignment straight from a matrix of costs.

use super::Goal;
use super::solve::Pairing;
use crate::matching::Layout;
use crate::{Error, Matrix, Options, memory};

/// A best matching of a matrix's rows with its columns, and the duals that prove it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MatrixAssignment {
    /// The total cost.
    pub cost: f64,
    /// The same without rounding, if the chosen costs are whole numbers of up to 64 bits.
    pub exact_cost: Option<i128>,
    /// Each row's column.
    pub partners: Vec<Option<usize>>,
    /// The rows' duals, then the columns', as in [`AssignmentSolution`](super::AssignmentSolution).
    pub duals: Vec<f64>,
}

impl Matrix<'_> {
    /// Pairs rows with columns, each at most once. An infinite cost forbids its pair.
    ///
    /// ```
    /// use glpk_graph::{Goal, Matrix};
    ///
    /// let cost = [1.5, 2.0, 9.0, 1.0, 7.0, f64::INFINITY];
    /// let best = Matrix::new(2, 3, &cost).assign(Goal::Minimize)?;
    /// assert_eq!((best.cost, best.partners), (3.0, vec![Some(1), Some(0)]));
    /// # Ok::<(), glpk_graph::Error>(())
    /// ```
    pub fn assign(self, goal: Goal) -> Result<MatrixAssignment, Error> {
        self.assign_with(goal, Options::new())
    }

    /// The same with options, as [`Assignment::solve_with`](super::Assignment::solve_with) takes them.
    pub fn assign_with(self, goal: Goal, options: Options<'_>) -> Result<MatrixAssignment, Error> {
        self.assign_for(goal, true, options)
    }

    /// Unless wanted, the duals may be left empty.
    pub(crate) fn assign_for(
        self,
        goal: Goal,
        wants_duals: bool,
        options: Options<'_>,
    ) -> Result<MatrixAssignment, Error> {
        let Matrix { rows, columns, values: cost } = self;
        let is_left = &memory::collect((0..rows + columns).map(|vertex| vertex < rows))?;
        let pairing = Pairing { layout: Layout::Matrix { rows, columns }, is_left, cost };
        let best = pairing.solve(goal, wants_duals, options)?;
        let mut partners = memory::filled(rows, None)?;
        best.arcs.iter().for_each(|cell| partners[cell / columns] = Some(cell % columns));
        Ok(MatrixAssignment {
            cost: best.cost,
            exact_cost: best.exact_cost,
            partners,
            duals: best.duals,
        })
    }
}
