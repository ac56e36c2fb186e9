//! Turning a start into a basis.
//!
//! The arcs strictly between their bounds give a forest, and tight arcs join its trees. Each
//! unbalanced vertex is the top of a tree, and each top hangs from the root at its old price.

use super::subnetwork::Subnetwork;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory;
use crate::solvers::mincost::plain::{Crossing, State};
use crate::solvers::mincost::sample;

/// Fills an empty subnetwork with all vertices, and the arcs that have flow or are nearly tight.
/// Returns a reduced cost that is small, yet takes an excess somewhere.
pub(super) fn plant<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    start: &State,
    error: i128,
    control: &mut Control,
) -> Result<i128, Halt> {
    let problem = subnetwork.problem;
    let (flows, prices) = (start.flows.view::<F>()?, start.prices.view::<C>()?);
    let reduced = |arc: usize| {
        let (tail, head) = (problem.tails[arc] as usize, problem.heads[arc] as usize);
        problem.cost.get::<C>(arc) + (prices[tail] - prices[head])
    };
    let error = C::narrow(error);
    let near = sample::of_rank(problem.arc_count(), 3 * problem.busy_count / 2, reduced)
        .unwrap_or(C::MAX)
        .max(error);

    // The crossings that can hold a vertex in the tree, and the other arcs to include.
    let (mut holds, mut others) = (Vec::new(), Vec::new());
    let mut is_held = memory::filled(problem.vertex_count(), false)?;
    for (arc, tail, head) in problem.arcs() {
        let (flow, reduced) = (flows[arc], reduced(arc));
        if flow == F::ZERO && reduced > near {
            continue;
        }
        control.go_on(32)?;
        memory::push(&mut others, arc as u32)?;
        let has_room = flow < problem.capacity(arc);
        let is_inside = has_room && flow > F::ZERO;
        if is_inside || reduced.max(-reduced) <= error {
            for (can_hold, crossing, to) in
                [(has_room, 2 * arc, head), (flow > F::ZERO, 2 * arc + 1, tail)]
            {
                if can_hold {
                    memory::push(&mut holds, crossing as Crossing)?;
                    is_held[to] = true;
                }
            }
        }
    }
    let by_origin = holds.iter().map(|&crossing| (problem.destination(crossing ^ 1), crossing));
    let holds = Adjacency::group(problem.vertex_count(), by_origin)?;

    let excesses = problem.excesses::<i128>(&start.flows)?;
    for (vertex, &excess) in excesses.iter().enumerate().filter(|&(_, &excess)| excess != 0) {
        subnetwork.basis.hang_from_root(vertex, F::narrow(excess), prices[vertex]);
    }
    drop(excesses);
    let vertices = 0..problem.vertex_count();
    let lowest = vertices.clone().min_by_key(|&vertex| prices[vertex]);
    let mut tops = lowest
        .into_iter()
        .chain(vertices.clone().filter(|&vertex| !is_held[vertex]))
        .chain(vertices);
    // Breadth-first trees are shallow, so errors add up along short paths only. An arc between its
    // bounds goes before one that is only tight, since outside the tree it would have to be split.
    let (mut inside_done, mut tight_done, mut next_tight) = (1, 1, 0);
    let is_inside = |crossing: Crossing| {
        let arc = crossing as usize / 2;
        flows[arc] > F::ZERO && flows[arc] < problem.capacity(arc)
    };
    let try_hang = |subnetwork: &mut Subnetwork<F, C>, node: usize, crossing: Crossing| {
        let to = problem.destination(crossing);
        if subnetwork.basis.nodes[to] == NONE {
            subnetwork.hang(to, node as u32, crossing, flows[crossing as usize / 2]);
        }
    };
    loop {
        control.go_on(32)?;
        if inside_done < subnetwork.basis.tree.len() {
            for &crossing in holds
                .of(subnetwork.vertex_of(inside_done))
                .iter()
                .filter(|&&crossing| is_inside(crossing))
            {
                try_hang(subnetwork, inside_done, crossing);
            }
            inside_done += 1;
        } else if tight_done < inside_done {
            match holds.of(subnetwork.vertex_of(tight_done)).get(next_tight) {
                Some(&crossing) => {
                    try_hang(subnetwork, tight_done, crossing);
                    next_tight += 1;
                }
                None => (tight_done, next_tight) = (tight_done + 1, 0),
            }
        } else if let Some(top) = tops.find(|&vertex| subnetwork.basis.nodes[vertex] == NONE) {
            subnetwork.basis.hang_from_root(top, F::ZERO, prices[top]);
        } else {
            break;
        }
    }
    drop(holds);

    subnetwork.basis.pricing.reserve(others.len().saturating_sub(problem.busy_count / 2))?;
    for arc in others {
        control.go_on(16)?;
        subnetwork.include(arc as usize, flows[arc as usize])?;
    }
    subnetwork.basis.renumber(|_| true)?;
    let step = sample::typical(problem.arc_count(), reduced).unwrap_or(C::ONE);
    Ok(step.into())
}
