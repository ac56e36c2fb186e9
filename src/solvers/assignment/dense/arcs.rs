//! Copies a graph into a matrix, for arcs that are not just all pairs in order.

use super::matrix::CostMatrix;
use super::rounded::{self, is_read_well};
use crate::base::control::{Control, Halt};
use crate::base::graph::{Graph, NONE};
use crate::base::memory;
use crate::solvers::assignment::costs::{Costs, RealCosts};
use crate::solvers::assignment::problem::Problem;
use crate::solvers::assignment::reoptimize::Solution;
use fearless_simd::Level;

/// As `rounded::solve`, for the problem of `graph`. A pair without an arc is forbidden, and of
/// parallel arcs the cheapest counts.
pub(super) fn solve(
    graph: &Graph,
    problem: &Problem,
    (rows, columns): (usize, usize),
    control: &mut Control,
) -> Result<Option<Solution>, Halt> {
    let Problem { is_left, cost, cover, .. } = *problem;
    let mut counts = [rows, 0];
    let places = memory::collect(is_left.iter().map(|&is_left| {
        counts[usize::from(is_left)] += 1;
        counts[usize::from(is_left)] - 1
    }))?;
    let mut cells = memory::filled(rows * columns, f64::INFINITY)?;
    cost.read_all(control, |start, rough| {
        for ((&cost, &tail), &head) in
            rough.iter().zip(&graph.tails[start..]).zip(&graph.heads[start..])
        {
            let cell = &mut cells[places[tail as usize] * columns + places[head as usize] - rows];
            *cell = if cost < *cell { cost } else { *cell };
        }
        Ok(())
    })?;
    let exact = &|cost: f64| cost.round() as i128;
    let cells =
        RealCosts { values: &cells, has_forbidden: true, exact, factor: 1.0, ceiling: None };
    let matrix = CostMatrix { rows, columns, cost: Costs::real(cells, cost.largest), cover };
    let Some(Solution { chosen, duals, step }) = rounded::solve(&matrix, Level::new(), control)?
    else {
        return Ok(None);
    };
    Ok(Some(Solution {
        chosen: cheapest_arcs(graph, cost, &matrix, &places, &chosen, control)?,
        duals: memory::collect(places.iter().map(|&place| duals[place]))?,
        step: if is_read_well(cost) { step } else { step.max(1) },
    }))
}

/// The cheapest arc of each of the `cells`. `places` gives each vertex's number in the matrix.
fn cheapest_arcs(
    graph: &Graph,
    cost: Costs,
    matrix: &CostMatrix,
    places: &[usize],
    cells: &[usize],
    control: &mut Control,
) -> Result<Vec<usize>, Halt> {
    // For each row, its column and its place among the cells.
    let mut pairs = memory::filled(matrix.rows, (usize::MAX, 0))?;
    for (index, cell) in cells.iter().enumerate() {
        pairs[cell / matrix.columns] = (matrix.rows + cell % matrix.columns, index);
    }
    let mut arcs = memory::filled(cells.len(), NONE as usize)?;
    for (arc, (tail, head)) in graph.arcs().enumerate() {
        control.go_on(1)?;
        let (column, index) = pairs[places[tail]];
        if column == places[head]
            && (arcs[index] == NONE as usize || cost.exact(arc) < cost.exact(arcs[index]))
        {
            arcs[index] = arc;
        }
    }
    Ok(arcs)
}
