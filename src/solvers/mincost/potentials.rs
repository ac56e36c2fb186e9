//! Finding prices to begin with, and keeping potentials small.

use super::plain::Plain;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

/// Moves the potentials into `0..len * (max_cost + 1)`, keeping the sign of every reduced cost.
///
/// An arc across a gap wider than any cost takes its sign from the gap alone, so each such
/// gap can shrink to `max_cost + 1`.
pub(crate) fn close_gaps<T: Int>(potentials: &mut [T], max_cost: T) -> Result<(), OutOfMemory> {
    let mut order = memory::collect(0..potentials.len() as u32)?;
    order.sort_unstable_by_key(|&vertex| potentials[vertex as usize]);
    let Some(&lowest) = order.first() else { return Ok(()) };
    let (mut old, mut new) = (potentials[lowest as usize], T::ZERO);
    for vertex in order {
        let potential = &mut potentials[vertex as usize];
        new += (*potential - old).min(max_cost + T::ONE);
        old = std::mem::replace(potential, new);
    }
    Ok(())
}

/// Does as `close_gaps`, but sorts only if a shift is not enough.
pub(crate) fn normalise<T: Int>(potentials: &mut [T], max_cost: T) -> Result<(), OutOfMemory> {
    let lowest = potentials.iter().copied().min().unwrap_or_default();
    potentials.iter_mut().for_each(|potential| *potential -= lowest);
    let highest = potentials.iter().copied().max().unwrap_or_default();
    if highest.into() > potentials.len() as i128 * max_cost.into() {
        close_gaps(potentials, max_cost)?;
    }
    Ok(())
}

/// Prices from 0 to the cost of a path under which no reduced cost is negative, if a few passes of
/// Bellman and Ford's method find them. Each pass follows the negative arcs.
pub(super) fn feasible<T: Int>(
    problem: &Plain,
    control: &mut Control,
) -> Result<Option<Vec<T>>, Halt> {
    const PASSES: usize = 6;
    let count = problem.vertex_count();
    let is_negative = |arc: &usize| problem.cost.get::<T>(*arc) < T::ZERO;
    let mut waiting = memory::filled(count, 0u32)?;
    (0..problem.arc_count())
        .filter(is_negative)
        .for_each(|arc| waiting[problem.heads[arc] as usize] += 1);
    let mut order = memory::with_capacity(count)?;
    order.extend((0..count as u32).filter(|&vertex| waiting[vertex as usize] == 0));
    for place in 0..count {
        let Some(&tail) = order.get(place) else { return Ok(None) };
        control.go_on(2 * problem.arcs_from(tail as usize).len())?;
        for head in
            problem.arcs_from(tail as usize).filter(is_negative).map(|arc| problem.heads[arc])
        {
            waiting[head as usize] -= 1;
            order.extend((waiting[head as usize] == 0).then_some(head));
        }
    }

    let mut prices = memory::filled(count, T::narrow(problem.path_cost_bound()))?;
    let mut has_fallen = memory::filled(count, true)?;
    for _ in 0..PASSES {
        for tail in order.iter().map(|&vertex| vertex as usize) {
            if !std::mem::take(&mut has_fallen[tail]) {
                continue;
            }
            if prices[tail] < T::ZERO {
                return Ok(None);
            }
            control.go_on(2 * problem.arcs_from(tail).len())?;
            for arc in problem.arcs_from(tail) {
                let (head, offer) =
                    (problem.heads[arc] as usize, prices[tail] + problem.cost.get(arc));
                has_fallen[head] |= offer < prices[head];
                prices[head] = prices[head].min(offer);
            }
        }
        if !has_fallen.contains(&true) {
            return Ok(Some(prices));
        }
    }
    Ok(None)
}
