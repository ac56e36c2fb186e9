//! An initial basis from another method's flows and potentials.
//!
//! The arcs strictly between their bounds give a forest, and arcs of reduced cost 0 join its trees.
//! Each vertex with an excess or a deficit is the top of a tree. An artificial arc joins each top
//! to the root, at a cost that keeps the top's potential.

use super::subnetwork::Subnetwork;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory;
use crate::solvers::mincost::outcome::Pseudoflow;
use crate::solvers::mincost::sample;
use crate::solvers::mincost::standard_form::ResidualArc;

/// Fills an empty subnetwork with all vertices, and the arcs that have flow or are nearly tight.
/// Returns a first penalty: a typical reduced cost, which is enough to move an excess a little.
pub(super) fn build<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    start: &Pseudoflow,
    error: i128,
    control: &mut Control,
) -> Result<i128, Halt> {
    let problem = subnetwork.problem;
    let (flows, potentials) = (start.flows.view::<F>()?, start.potentials.view::<C>()?);
    let reduced = |arc: usize| {
        let (tail, head) = (problem.tails[arc] as usize, problem.heads[arc] as usize);
        problem.cost.get::<C>(arc) - (potentials[tail] - potentials[head])
    };
    let error = C::narrow(error);
    let near = sample::of_rank(problem.arc_count(), 3 * problem.non_isolated / 2, reduced)
        .unwrap_or(C::MAX)
        .max(error);

    // The residual arcs that can hold a vertex in the tree, and the other arcs to include.
    let (mut holds, mut others) = (Vec::new(), Vec::new());
    let mut is_held = memory::filled(problem.vertex_count(), false)?;
    for (arc, tail, head) in problem.arcs() {
        let (flow, reduced) = (flows[arc], reduced(arc));
        if flow == F::ZERO && reduced > near {
            continue;
        }
        control.go_on(32)?;
        memory::push(&mut others, arc as u32)?;
        let has_capacity = flow < problem.capacity(arc);
        let is_inside = has_capacity && flow > F::ZERO;
        if is_inside || reduced.max(-reduced) <= error {
            for (can_hold, residual_arc, to) in
                [(has_capacity, 2 * arc, head), (flow > F::ZERO, 2 * arc + 1, tail)]
            {
                if can_hold {
                    memory::push(&mut holds, residual_arc as ResidualArc)?;
                    is_held[to] = true;
                }
            }
        }
    }
    let by_origin =
        holds.iter().map(|&residual_arc| (problem.head_of(residual_arc ^ 1), residual_arc));
    let holds = Adjacency::group(problem.vertex_count(), by_origin)?;

    // Counted from the highest, the potentials lie below the root's, as `raise_penalty` needs.
    let highest = potentials.iter().copied().max().unwrap_or_default();
    let excesses = problem.excesses(&start.flows)?;
    let unbalanced = (0..excesses.len()).map(|vertex| (vertex, excesses.get::<i128>(vertex)));
    for (vertex, excess) in unbalanced.filter(|&(_, excess)| excess != 0) {
        subnetwork.basis.hang_from_root(vertex, F::narrow(excess), potentials[vertex] - highest);
    }
    drop(excesses);
    let vertices = 0..problem.vertex_count();
    let first_top = vertices.clone().find(|&vertex| potentials[vertex] == highest);
    let mut tops = first_top
        .into_iter()
        .chain(vertices.clone().filter(|&vertex| !is_held[vertex]))
        .chain(vertices);
    // Breadth-first trees are shallow, so errors add up along short paths only. An arc between its
    // bounds goes before one that is only tight, since outside the tree it would have to be split.
    let (mut inside_done, mut tight_done, mut next_tight) = (1, 1, 0);
    let is_inside = |residual_arc: ResidualArc| {
        let arc = residual_arc as usize / 2;
        flows[arc] > F::ZERO && flows[arc] < problem.capacity(arc)
    };
    let try_hang = |subnetwork: &mut Subnetwork<F, C>, node: usize, residual_arc: ResidualArc| {
        let to = problem.head_of(residual_arc);
        if subnetwork.basis.nodes[to] == NONE {
            subnetwork.hang(to, node as u32, residual_arc, flows[residual_arc as usize / 2]);
        }
    };
    loop {
        control.go_on(32)?;
        if inside_done < subnetwork.basis.tree.len() {
            for &residual_arc in holds
                .of(subnetwork.vertex_of(inside_done))
                .iter()
                .filter(|&&residual_arc| is_inside(residual_arc))
            {
                try_hang(subnetwork, inside_done, residual_arc);
            }
            inside_done += 1;
        } else if tight_done < inside_done {
            match holds.of(subnetwork.vertex_of(tight_done)).get(next_tight) {
                Some(&residual_arc) => {
                    try_hang(subnetwork, tight_done, residual_arc);
                    next_tight += 1;
                }
                None => (tight_done, next_tight) = (tight_done + 1, 0),
            }
        } else if let Some(top) = tops.find(|&vertex| subnetwork.basis.nodes[vertex] == NONE) {
            subnetwork.basis.hang_from_root(top, F::ZERO, potentials[top] - highest);
        } else {
            break;
        }
    }
    drop(holds);

    subnetwork.basis.pricing.reserve(others.len().saturating_sub(problem.non_isolated / 2))?;
    for arc in others {
        control.go_on(16)?;
        subnetwork.include(arc as usize, flows[arc as usize])?;
    }
    subnetwork.basis.renumber(|_| true)?;
    let step = sample::typical(problem.arc_count(), reduced).unwrap_or(C::ONE);
    Ok(step.into())
}
