//! Maximum-weight clique.
//!
//! `fast` chooses the method. Most graphs it splits into neighbourhoods: `subgraph` makes a bit
//! matrix of each, and `wide` and `narrow` search it, pruned by `bound` and by the records of
//! `greedy` and `tabu`. `sparse` and `partition` take the whole of the graphs that suit them.

mod bits;
mod bound;
mod classic;
mod fast;
mod greedy;
mod matrix;
mod narrow;
mod neighbours;
mod partition;
mod plan;
mod progress;
mod random;
mod sparse;
mod subgraph;
mod tabu;
#[cfg(test)]
mod tests;
mod wide;

pub(crate) use plan::Method;

use crate::base::control::{Control, Halt};
use crate::base::engine::{Engine, Size};
use crate::base::graph::Graph;
use crate::base::integer::{Column, Int};
use crate::base::memory::{self, OutOfMemory};
use crate::base::plan::run_engine;
use std::cell::RefCell;

/// With up to this many arcs, the greedy clique is found before the first chance to stop.
const ARCS_BEFORE_STOPPING: usize = 1 << 19;
/// With more, it is that of a sample.
const SAMPLE: usize = 1 << 17;

/// The heaviest clique found.
pub(crate) struct Clique {
    pub weight: i128,
    /// In increasing order.
    pub members: Vec<u32>,
    /// `TimeLimit` or `Stopped` if the search ended before it proved this clique the best.
    pub halted: Option<Halt>,
}

impl Clique {
    /// Becomes the given clique if that is heavier.
    fn improve(
        &mut self,
        weight: i128,
        members: impl Iterator<Item = u32>,
        control: &mut Control,
    ) -> Result<(), OutOfMemory> {
        if weight > self.weight {
            self.replace(weight, members, control)?;
        }
        Ok(())
    }

    fn replace(
        &mut self,
        weight: i128,
        mut members: impl Iterator<Item = u32>,
        control: &mut Control,
    ) -> Result<(), OutOfMemory> {
        self.weight = weight;
        control.best = Some(weight);
        self.members.clear();
        members.try_for_each(|member| memory::push(&mut self.members, member))
    }
}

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

/// `W` holds twice the sum of all weights.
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
            if weights.contains(&W::ZERO) {
                neighbours::isolate(neighbours, |vertex| weights[vertex] == W::ZERO, control)?;
            }
            fast::search(neighbours, weights, best, control)
        },
    )
}
