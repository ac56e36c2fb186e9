//! A dense graph as a matrix.

use super::{Grid, draft, is_read_well};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::memory;
use crate::solvers::assignment::finish::{self, Draft, Subject};
use crate::solvers::assignment::{Costs, Layout, Problem};
use fearless_simd::Level;

/// Whether three quarters of the pairs have an arc, and the sides' sizes allow a solution.
pub(in crate::solvers::assignment) fn is_dense(problem: &Problem<Costs>) -> bool {
    let (rows, columns) = problem.side_counts();
    rows.saturating_mul(columns) / 4 * 3 <= problem.graph.arc_count()
        && problem.is_covered_by(rows.min(columns))
}

/// An optimum of a dense graph, unless the missing arcs are too much in the way.
pub(in crate::solvers::assignment) fn solve(
    problem: &Problem<Costs>,
    control: &mut Control,
) -> Result<Option<Draft>, Halt> {
    let Problem { graph, is_left, cost, cover, .. } = *problem;
    let (rows, columns) = problem.side_counts();
    let grid = Grid { rows, columns, cost, cover };
    if Layout::Arcs(graph).as_matrix(is_left).is_some() {
        return super::solve(&grid, control);
    }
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
    let grid =
        Grid { cost: Costs::real(&cells, 1.0, &|cost| cost.round() as i128, cost.largest), ..grid };
    let Some(Draft { chosen, duals, step }) = draft(&grid, Level::new(), control)? else {
        return Ok(None);
    };
    let draft = Draft {
        chosen: cheapest_arcs(problem, &grid, &places, &chosen, control)?,
        duals: memory::collect(places.iter().map(|&place| duals[place]))?,
        step: if is_read_well(cost) { step } else { step.max(1) },
    };
    finish::finish(&Subject { layout: Layout::Arcs(graph), is_left, cost, cover }, draft, control)
        .map(Some)
}

/// The cheapest arc of each of the `cells`. `places` gives each vertex's number in the matrix.
fn cheapest_arcs(
    problem: &Problem<Costs>,
    grid: &Grid,
    places: &[usize],
    cells: &[usize],
    control: &mut Control,
) -> Result<Vec<usize>, Halt> {
    // For each row, its column and its place among the cells.
    let mut pairs = memory::filled(grid.rows, (usize::MAX, 0))?;
    for (index, cell) in cells.iter().enumerate() {
        pairs[cell / grid.columns] = (grid.rows + cell % grid.columns, index);
    }
    let mut arcs = memory::filled(cells.len(), NONE as usize)?;
    for (arc, (tail, head)) in problem.graph.arcs().enumerate() {
        control.go_on(1)?;
        let (column, index) = pairs[places[tail]];
        if column == places[head]
            && (arcs[index] == NONE as usize
                || problem.cost.exact(arc) < problem.cost.exact(arcs[index]))
        {
            arcs[index] = arc;
        }
    }
    Ok(arcs)
}
