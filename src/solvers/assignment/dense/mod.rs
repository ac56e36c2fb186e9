//! Assignment on a matrix, by shortest augmenting paths in vector code.
//!
//! It wins on matrices unless most pairs are forbidden, and on dense graphs that the auction finds
//! hard: vector code goes through a whole row in the time that a list takes for a few dozen arcs.
//! Costs are rounded to 26 bits for it. Unless that changes nothing, `reoptimize` then makes the
//! answer exact.
//!
//! Jonker and Volgenant, "A shortest augmenting path algorithm for dense and sparse linear
//! assignment problems", 1987.

mod arcs;
mod matrix;
mod rounded;
mod scan;
mod solver;
mod table;
#[cfg(test)]
mod tests;

use super::layout::{Layout, side_counts};
use super::problem::{Assigned, Problem};
use super::reoptimize::reoptimize;
use crate::base::control::{Control, Halt};
use fearless_simd::Level;
use matrix::CostMatrix;

/// The optimum, or `None` if the problem is infeasible or too many of its pairs are forbidden.
pub(super) fn solve(problem: &Problem, control: &mut Control) -> Result<Option<Assigned>, Halt> {
    let Problem { layout, is_left, cost, cover, .. } = *problem;
    let (rows, columns) = side_counts(is_left);
    if !cover.is_met_by(rows.min(columns), (rows, columns)) {
        return Ok(None);
    }
    let matrix = &CostMatrix { rows, columns, cost, cover };
    let (layout, solution) = match (layout, layout.as_matrix(is_left)) {
        (Layout::Arcs(graph), None) => {
            (layout, arcs::solve(graph, problem, (rows, columns), control)?)
        }
        _ => (Layout::Matrix { rows, columns }, rounded::solve(matrix, Level::new(), control)?),
    };
    let problem = &Problem { layout, ..*problem };
    solution.map(|solution| reoptimize(problem, solution, control)).transpose()
}
