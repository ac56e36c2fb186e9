//! Matrices in which most pairs have one cost, the worst: distances that are cut off, overlaps of 0,
//! or a stand-in for "too far apart".
//!
//! It does not matter with whom a vertex is paired at that cost. So each vertex of the shorter side
//! gets a partner of its own for it, and what is left is a sparse problem without the ties.

use super::solve::{Optimum, Pairing, Terms};
use crate::base::control::Control;
use crate::base::memory;
use crate::results::error::Error;
use crate::solvers::assignment::{Cover, Layout};

/// At most one pair in so many may have another cost.
const SPARSITY: usize = 6;

/// The optimum, if `whole` is such a matrix.
pub(super) fn solve(
    whole: Pairing<'_>,
    terms: Terms,
    control: &mut Control<'_>,
) -> Result<Option<Optimum>, Error> {
    let Some((rows, columns)) = terms.matrix else { return Ok(None) };
    let Some(ceiling) = usual_cost(whole.cost) else { return Ok(None) };
    let Some(places) = better_pairs(whole.cost, ceiling, terms.sign, control)? else {
        return Ok(None);
    };

    let (count, is_tall) = (rows + columns, rows > columns);
    let (shorter, longer) = if is_tall { (rows..count, 0..rows) } else { (0..rows, rows..count) };
    let mut graph = Layout::Matrix { rows, columns }.graph_of(count + shorter.len(), &places)?;
    let mut cost = memory::collect(places.iter().map(|&place| whole.cost[place]))?;
    for (vertex, own) in shorter.clone().zip(count..) {
        let (tail, head) = if is_tall { (own, vertex) } else { (vertex, own) };
        memory::push(&mut graph.tails, tail as u32)?;
        memory::push(&mut graph.heads, head as u32)?;
        memory::push(&mut cost, ceiling)?;
    }
    let is_left = |vertex: usize| vertex < rows || vertex >= count && is_tall;
    let is_left = &memory::collect((0..graph.vertex_count()).map(is_left))?;
    let cover = if terms.cover == Cover::Both { Cover::Left } else { terms.cover };
    let sparse = Pairing { layout: Layout::Arcs(&graph), is_left, cost: &cost };
    let (mut chosen, mut duals) =
        sparse.optimize(Terms { cover, partial: false, matrix: None, ..terms }, control)?;

    let mut is_taken = memory::filled(graph.vertex_count(), false)?;
    for &arc in &chosen {
        is_taken[if is_tall { graph.tails[arc] } else { graph.heads[arc] } as usize] = true;
    }
    let mut free = longer.filter(|&vertex| !is_taken[vertex]);
    for arc in &mut chosen {
        *arc = places.get(*arc).copied().unwrap_or_else(|| {
            let (vertex, other) =
                (shorter.start + *arc - places.len(), free.next().expect("the longer side"));
            vertex.min(other) * columns + vertex.max(other) - rows
        });
    }
    duals.truncate(count);
    for dual in duals.get_mut(shorter).unwrap_or_default() {
        *dual = dual.min(terms.sign * ceiling);
    }
    Ok(Some((chosen, duals)))
}

/// The finite cost that nearly all of a sample have.
fn usual_cost(cost: &[f64]) -> Option<f64> {
    const SAMPLES: usize = 31;
    // Even strides could stay in one column.
    let place = |index: usize| (index as u64 * 2_654_435_761 % cost.len() as u64) as usize;
    let mut sample: [f64; SAMPLES] =
        (cost.len() > SAMPLES).then(|| std::array::from_fn(|index| cost[place(index)]))?;
    let usual = *sample.select_nth_unstable_by(SAMPLES / 2, f64::total_cmp).1;
    let others = sample.iter().filter(|&&cost| cost != usual).count();
    (usual.is_finite() && others <= SAMPLES / SPARSITY).then_some(usual)
}

/// The places of the costs other than `ceiling`, if they are few, and all finite and better.
fn better_pairs(
    cost: &[f64],
    ceiling: f64,
    sign: f64,
    control: &mut Control<'_>,
) -> Result<Option<Vec<usize>>, Error> {
    let mut places = Vec::new();
    for (chunk, first) in cost.chunks(64).zip((0..).step_by(64)) {
        control.go_on(chunk.len())?;
        let mut others = chunk
            .iter()
            .enumerate()
            .fold(0u64, |others, (at, &cost)| others | u64::from(cost != ceiling) << at);
        while others != 0 {
            let place = first + others.trailing_zeros() as usize;
            let is_better = cost[place].is_finite() && sign * cost[place] < sign * ceiling;
            if !is_better || places.len() > cost.len() / SPARSITY {
                return Ok(None);
            }
            memory::push(&mut places, place)?;
            others &= others - 1;
        }
    }
    Ok(Some(places))
}
