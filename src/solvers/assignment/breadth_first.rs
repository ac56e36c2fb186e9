//! Breadth-first order, and from it whether a graph is long and thin.

use super::plan::THIN_LEVELS;
use crate::base::control::{Control, Halt};
use crate::base::memory;

/// The `count` vertices in breadth-first order. Each one's neighbours come in two lists.
pub(super) fn order<'a>(
    count: usize,
    neighbours: impl Fn(u32) -> [&'a [u32]; 2],
    control: &mut Control,
) -> Result<Vec<u32>, Halt> {
    search(count, neighbours, |_, _| true, control)
}

/// Whether the search has many levels, and the level of an average vertex has at most `sqrt(count)`
/// vertices, as in a square grid. That is so if the squares of the levels' widths sum to at most
/// `count * sqrt(count)`.
pub(super) fn is_thin<'a>(
    count: usize,
    neighbours: impl Fn(u32) -> [&'a [u32]; 2],
    control: &mut Control,
) -> Result<bool, Halt> {
    let (mut allowance, mut is_long) = (Some(count as u64 * count.isqrt() as u64), false);
    let is_narrow = |depth: usize, width: usize| {
        is_long |= depth >= THIN_LEVELS;
        allowance = allowance.and_then(|left| left.checked_sub((width as u64).pow(2)));
        allowance.is_some()
    };
    search(count, neighbours, is_narrow, control)?;
    Ok(is_long && allowance.is_some())
}

/// Ends early if `goes_on` refuses the depth and the width of a level.
fn search<'a>(
    count: usize,
    neighbours: impl Fn(u32) -> [&'a [u32]; 2],
    mut goes_on: impl FnMut(usize, usize) -> bool,
    control: &mut Control,
) -> Result<Vec<u32>, Halt> {
    let (mut order, mut is_seen) = (memory::with_capacity(count)?, memory::filled(count, false)?);
    for root in 0..count {
        if std::mem::replace(&mut is_seen[root], true) {
            continue;
        }
        let (mut level, mut depth) = (order.len()..order.len() + 1, 0);
        order.push(root as u32);
        while !level.is_empty() {
            if !goes_on(depth, level.len()) {
                return Ok(order);
            }
            for place in level.clone() {
                for others in neighbours(order[place]) {
                    control.go_on(1 + others.len())?;
                    let is_new =
                        |other: &&u32| !std::mem::replace(&mut is_seen[**other as usize], true);
                    order.extend(others.iter().filter(is_new));
                }
            }
            (level, depth) = (level.end..order.len(), depth + 1);
        }
    }
    Ok(order)
}
