//! The cheapest among the matchings of the largest size.
//!
//! The left vertices that some largest matching leaves out form, with their neighbours, a *crowded*
//! part. The largest matchings are those that cover its right vertices from within it, and the
//! other left vertices from outside it (Dulmage and Mendelsohn, "Coverings of bipartite graphs",
//! 1958). With the sides of that part swapped, this is an ordinary assignment.

use super::{Assigned, Costs, Cover, Problem, assign};
use crate::base::control::{Control, Halt};
use crate::base::graph::{Graph, NONE};
use crate::base::integer::Column;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::matching::maximum_matching;

/// Solves as `assign` does if the sides to cover can be. If not, the duals' bound on a side that is
/// not covered need not be 0: its unmatched vertices share a value, and no other has a higher one.
pub(crate) fn assign_largest(
    problem: &Problem<Costs>,
    control: &mut Control,
) -> Result<Assigned, Halt> {
    let Problem { graph, is_left, cost, wants_duals, .. } = *problem;
    let matched = maximum_matching(graph, control)?;
    if problem.is_covered_by(matched.len()) {
        return assign(problem, control);
    }
    let is_crowded = crowded_part(problem, &matched, control)?;
    let (mut kept, mut parts) = (Vec::new(), Graph::new(graph.vertex_count()));
    for ((tail, head), arc) in graph.arcs().zip(0u32..) {
        control.go_on(1)?;
        if is_crowded[tail] == is_crowded[head] {
            let (tail, head) = if is_crowded[tail] { (head, tail) } else { (tail, head) };
            memory::push(&mut parts.tails, tail as u32)?;
            memory::push(&mut parts.heads, head as u32)?;
            memory::push(&mut kept, arc)?;
        }
    }
    let is_covered =
        &memory::collect(is_left.iter().zip(&is_crowded).map(|(left, crowded)| left != crowded))?;
    let kept_cost =
        Column::narrowest(kept.iter().map(|&arc| cost.exact(arc as usize)), cost.largest)?;
    let parts = Problem {
        graph: &parts,
        is_left: is_covered,
        cost: Costs::whole(&kept_cost),
        cover: Cover::Left,
        wants_duals,
    };
    let mut assigned = assign(&parts, control)?;
    assigned.arcs.iter_mut().for_each(|arc| *arc = kept[*arc as usize]);
    assigned.duals = assigned.duals.map(|duals| join(problem, &is_crowded, &duals)).transpose()?;
    Ok(assigned)
}

/// What alternating paths reach from the left vertices that a largest matching leaves out.
fn crowded_part(
    problem: &Problem<Costs>,
    matched: &[u32],
    control: &mut Control,
) -> Result<Vec<bool>, Halt> {
    let (graph, successors) = (problem.graph, problem.graph.successors()?);
    let mut mates = memory::filled(graph.vertex_count(), NONE)?;
    let mut is_crowded = memory::collect(problem.is_left.iter().copied())?;
    for &arc in matched {
        let tail = graph.tails[arc as usize];
        (mates[graph.heads[arc as usize] as usize], is_crowded[tail as usize]) = (tail, false);
    }
    let mut pending = memory::with_capacity(graph.vertex_count())?;
    pending.extend((0..graph.vertex_count()).filter(|&vertex| is_crowded[vertex]));
    while let Some(tail) = pending.pop() {
        control.go_on(1 + successors.of(tail).len())?;
        for head in successors.of(tail).iter().map(|&head| head as usize) {
            if !std::mem::replace(&mut is_crowded[head], true) {
                is_crowded[mates[head] as usize] = true;
                pending.push(mates[head] as usize);
            }
        }
    }
    Ok(is_crowded)
}

/// Raises the crowded left duals, and lowers the right ones alike, until the unmatched vertices
/// have the highest of their side and the arcs between the parts have no negative slack.
fn join(
    problem: &Problem<Costs>,
    is_crowded: &[bool],
    duals: &Column,
) -> Result<Column, OutOfMemory> {
    let mut duals = duals.to_vec::<i128>()?;
    let between = problem
        .graph
        .arcs()
        .enumerate()
        .filter(|&(_, (tail, head))| is_crowded[tail] != is_crowded[head]);
    let overshoots =
        between.map(|(arc, (tail, head))| duals[tail] + duals[head] - problem.cost.exact(arc));
    let shift = overshoots.chain(duals.iter().copied()).max().unwrap_or(0);
    for ((dual, &is_crowded), &is_left) in duals.iter_mut().zip(is_crowded).zip(problem.is_left) {
        *dual += i128::from(is_crowded) * if is_left { shift } else { -shift };
    }
    Ok(duals.into())
}
