//! A dense graph as a matrix.

use super::{Grid, draft};
use crate::control::{Control, Halt};
use crate::graph::NONE;
use crate::matching::finish::{self, Draft, Subject};
use crate::matching::pricing::Layout;
use crate::matching::{Costs, Problem};
use crate::memory;
use fearless_simd::Level;

/// The most cells that the matrix may have for each arc.
const CELLS_PER_ARC: usize = 4;

/// An optimum, unless the graph is sparse or the missing arcs are too much in the way.
pub(in crate::matching) fn solve(
    problem: &Problem<Costs>,
    control: &mut Control,
) -> Result<Option<Draft>, Halt> {
    let Problem { graph, is_left, cost, cover, .. } = *problem;
    let (rows, columns) = problem.side_counts();
    if rows.saturating_mul(columns) / CELLS_PER_ARC > graph.arc_count()
        || !problem.is_covered_by(rows.min(columns))
    {
        return Ok(None);
    }
    let grid = Grid { rows, columns, cost, cover };
    if is_in_matrix_order(problem, &grid, control)? {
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
        step,
    };
    finish::finish(&Subject { layout: Layout::Arcs(graph), is_left, cost, cover }, draft, control)
        .map(Some)
}

/// Whether the vertices and arcs are numbered as those of the matrix.
fn is_in_matrix_order(
    problem: &Problem<Costs>,
    grid: &Grid,
    control: &mut Control,
) -> Result<bool, Halt> {
    let graph = problem.graph;
    if graph.arc_count() != grid.rows * grid.columns
        || problem.is_left[..grid.rows].contains(&false)
    {
        return Ok(false);
    }
    let width = grid.columns.max(1);
    for ((tails, heads), row) in graph.tails.chunks(width).zip(graph.heads.chunks(width)).zip(0..) {
        control.go_on(tails.len())?;
        let ends = tails.iter().zip(heads).zip(grid.rows as u32..u32::MAX);
        if ends.fold(0, |misses, ((tail, head), column)| misses | (tail ^ row) | (head ^ column))
            != 0
        {
            return Ok(false);
        }
    }
    Ok(true)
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
