//! Keeping potentials small.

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
