//! First potentials for a network with negative costs but no negative cycle.

use super::standard_form::StandardForm;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory;

const PASSES: usize = 6;

/// Potentials under which no reduced cost is negative, if there are negative costs and a few passes
/// of Bellman and Ford's method find such. Each pass takes the vertices in a topological order of
/// the negative arcs. The potentials are at most 0, and within the cost of a path.
pub(super) fn feasible_potentials<T: Int>(
    problem: &StandardForm,
    control: &mut Control,
) -> Result<Option<Vec<T>>, Halt> {
    // Whoever asks for a circulation expects a negative cycle.
    if !problem.has_negative_costs || problem.total_supply == 0 {
        return Ok(None);
    }
    let (count, outgoing) = (problem.vertex_count(), &problem.incidence()?.outgoing);
    let arcs_from = |tail: usize| outgoing.of(tail).iter().map(|&arc| arc as usize);
    let is_negative = |arc: &usize| problem.cost.get::<T>(*arc) < T::ZERO;
    let mut waiting = memory::filled(count, 0u32)?;
    (0..problem.arc_count())
        .filter(is_negative)
        .for_each(|arc| waiting[problem.heads[arc] as usize] += 1);
    let mut order = memory::with_capacity(count)?;
    order.extend((0..count as u32).filter(|&vertex| waiting[vertex as usize] == 0));
    for place in 0..count {
        let Some(&tail) = order.get(place) else { return Ok(None) };
        control.go_on(2 * arcs_from(tail as usize).len())?;
        for head in arcs_from(tail as usize).filter(is_negative).map(|arc| problem.heads[arc]) {
            waiting[head as usize] -= 1;
            order.extend((waiting[head as usize] == 0).then_some(head));
        }
    }

    let mut labels = memory::filled(count, T::narrow(problem.path_cost_bound()))?;
    let mut has_fallen = memory::filled(count, true)?;
    for _ in 0..PASSES {
        for tail in order.iter().map(|&vertex| vertex as usize) {
            if !std::mem::take(&mut has_fallen[tail]) {
                continue;
            }
            if labels[tail] < T::ZERO {
                return Ok(None);
            }
            control.go_on(2 * arcs_from(tail).len())?;
            for arc in arcs_from(tail) {
                let (head, offer) =
                    (problem.heads[arc] as usize, labels[tail] + problem.cost.get(arc));
                has_fallen[head] |= offer < labels[head];
                labels[head] = labels[head].min(offer);
            }
        }
        if !has_fallen.contains(&true) {
            labels.iter_mut().for_each(|label| *label = -*label);
            return Ok(Some(labels));
        }
    }
    Ok(None)
}
