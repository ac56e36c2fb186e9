//! Maximum-weight clique.
//!
//! `classic` finds GLPK's clique. `fast` runs the methods that `plan` chooses: `tabu`, `sparse`,
//! `partition`, and the general `branch_and_bound`. For that, `subgraph` makes a bit matrix of each
//! neighbourhood, which `wide` and `narrow` search with the colouring bounds of `bound`.

mod bits;
mod bound;
mod branch_and_bound;
mod classic;
mod degeneracy;
mod fast;
mod features;
mod greedy;
mod matrix;
mod narrow;
mod neighbours;
mod partition;
mod plan;
mod random;
mod solution;
mod sparse;
mod state;
mod subgraph;
mod tabu;
#[cfg(test)]
mod tests;
mod wide;

pub(crate) use plan::Method;
pub(crate) use solution::Clique;

use crate::base::control::{Control, Halt};
use crate::base::engine::{Engine, Size};
use crate::base::graph::Graph;
use crate::base::integer::{Column, Int};
use crate::base::memory::OutOfMemory;
use crate::base::plan::run_engine;
use std::cell::RefCell;

/// With up to this many arcs, the greedy clique is found before a time limit is first checked.
const ARCS_BEFORE_STOPPING: usize = 1 << 19;
/// With more, the greedy clique of this many arcs is found first.
const SAMPLE: usize = 1 << 17;

/// No weight is negative. Directions, self-loops and repeated edges are ignored.
pub(crate) fn solve(
    graph: &Graph,
    weights: &Column,
    control: &mut Control,
) -> Result<Clique, OutOfMemory> {
    let mut best = Clique { weight: 0, members: Vec::new(), halted: None };
    control.best = Some(0);
    let total = weights.total_magnitude();
    let outcome = if total == 0 {
        Ok(())
    } else if i64::holds(2 * total) {
        search::<i64>(graph, &weights.view()?, &mut best, control)
    } else {
        search::<i128>(graph, &weights.view()?, &mut best, control)
    };
    best.members.sort_unstable();
    match outcome.err() {
        Some(Halt::OutOfMemory) => Err(OutOfMemory),
        halted => Ok(Clique { halted, ..best }),
    }
}

/// `W` holds twice the sum of all weights. No clique or colouring bound exceeds that sum, and the
/// searches add at most two such values.
fn search<W: Int>(
    graph: &Graph,
    weights: &[W],
    best: &mut Clique,
    control: &mut Control,
) -> Result<(), Halt> {
    if let Some((vertex, &weight)) = weights.iter().enumerate().max_by_key(|&(_, weight)| weight) {
        best.improve(weight.into(), [vertex as u32].into_iter(), control)?;
    }
    let count = graph.vertex_count;
    let unwatched = &mut Control::new(Engine::Fast);
    let is_large = graph.arc_count() > ARCS_BEFORE_STOPPING;
    let first_arcs = graph.arcs().take(if is_large { SAMPLE } else { usize::MAX });
    let mut neighbours = neighbours::of(count, first_arcs, unwatched)?;
    greedy::search(&neighbours, weights, best, unwatched)?;
    control.best = Some(best.weight);
    if is_large {
        neighbours = neighbours::of(count, graph.arcs(), control)?;
        greedy::search(&neighbours, weights, best, control)?;
    }
    // The fast engine starts from whatever the classic one found within its budget.
    let shared = RefCell::new((neighbours, best));
    run_engine::<Method, _>(
        Size::CliqueVertices(count),
        control,
        |control| {
            let (neighbours, best) = &mut *shared.borrow_mut();
            classic::search(neighbours, weights, best, control)
        },
        |control| {
            let (neighbours, best) = &mut *shared.borrow_mut();
            fast::search(neighbours, weights, best, control)
        },
    )
}
