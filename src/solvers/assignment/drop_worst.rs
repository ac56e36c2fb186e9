//! Solves a matrix without the pairs that have its worst cost.
//!
//! It wins where most pairs have that cost: distances that are cut off, overlaps of 0, or a
//! stand-in for "too far apart". So many ties make every search of the matrix long. But it does
//! not matter with whom a vertex is paired at the worst cost. So each vertex of the shorter side
//! gets a dummy partner of its own at that cost, and what remains is a sparse problem without the
//! ties. The vertices that choose their dummies are then given any partners that are left over.

use super::layout::Layout;
use super::plan::Method;
use super::problem::{ArcProblem, Assigned, Cover, Problem};
use crate::base::control::{Control, Halt};
use crate::base::memory;
use crate::base::plan::Method as _;

/// The optimum, if the problem is such a matrix. `solve_sparse` solves what remains of it.
pub(super) fn solve(
    problem: &Problem,
    solve_sparse: fn(&Problem, &mut Control) -> Result<Assigned, Halt>,
    control: &mut Control,
) -> Result<Option<Assigned>, Halt> {
    let Problem { layout, is_left, cost, cover, wants_duals, .. } = *problem;
    let Some((rows, columns)) = layout.as_matrix(is_left) else { return Ok(None) };
    if !cover.is_met_by(rows.min(columns), (rows, columns)) {
        return Ok(None);
    }
    let Some(ceiling) = cost.ceiling(Method::DropWorst.is_forced(control), control)? else {
        return Ok(None);
    };

    let (count, is_tall) = (rows + columns, rows > columns || cover == Cover::Right);
    let (shorter, longer) = if is_tall { (rows..count, 0..rows) } else { (0..rows, rows..count) };
    let better = &ceiling.better;
    let mut graph = Layout::Matrix { rows, columns }.graph_of(count + shorter.len(), better)?;
    for (vertex, dummy) in shorter.clone().zip(count..) {
        let (tail, head) = if is_tall { (dummy, vertex) } else { (vertex, dummy) };
        memory::push(&mut graph.tails, tail as u32)?;
        memory::push(&mut graph.heads, head as u32)?;
    }
    let place_of = |arc: usize| better.get(arc).copied().unwrap_or(ceiling.worst);
    let selection = cost.select((0..graph.arc_count()).map(place_of))?;
    let is_left = |vertex: usize| vertex < rows || vertex >= count && is_tall;
    let sparse = ArcProblem {
        graph: &graph,
        is_left: &memory::collect((0..graph.vertex_count()).map(is_left))?,
        cost: cost.of_selection(&selection),
        cover: if cover == Cover::Both { Cover::Left } else { cover },
        wants_duals,
    };
    let Assigned { feasible, mut arcs, duals, .. } = solve_sparse(&sparse.into(), control)?;
    debug_assert!(feasible, "the dummies alone cover the shorter side");

    let mut is_taken = memory::filled(graph.vertex_count(), false)?;
    for &arc in &arcs {
        is_taken[if is_tall { graph.tails[arc] } else { graph.heads[arc] } as usize] = true;
    }
    let mut free = longer.filter(|&vertex| !is_taken[vertex]);
    for arc in &mut arcs {
        *arc = better.get(*arc).copied().unwrap_or_else(|| {
            let vertex = shorter.start + *arc - better.len();
            let other = free.next().expect("the longer side has enough vertices");
            vertex.min(other) * columns + vertex.max(other) - rows
        });
    }
    let mut duals = duals.map(|duals| duals.to_vec::<i128>()).transpose()?;
    if let Some(duals) = &mut duals {
        // The longer side's duals are at most 0, and 0 at the vertices that were left over. So
        // this gives the dropped pairs reduced costs of at least 0, and the chosen ones just 0.
        let worst = cost.exact(ceiling.worst);
        duals.truncate(count);
        duals[shorter].iter_mut().for_each(|dual| *dual = worst.min(*dual));
    }
    Ok(Some(Assigned::optimal(arcs, duals.map(Into::into))))
}
