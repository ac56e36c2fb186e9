//! Assignment and transport in stages, for costs that are too wide for one solve.

use super::scale::Values;
use super::stages::Stages;
use crate::base::control::Control;
use crate::base::integer::Column;
use crate::base::memory;
use crate::results::error::Error;

/// A stage's cost is a pair's carried cost less those of leaving its two ends unmatched. Each of
/// the three is at most 2 to this power, so the sum is below 2^53 and a double holds it exactly.
const BITS: u32 = 51;
const PAIRS: usize = 0;
/// The costs of leaving each vertex unmatched. They start at 0, and are reduced by the duals as
/// those of the pairs are.
const UNMATCHED: usize = 1;

/// The costs of pairs of vertices. An infinite one forbids the pair.
pub(crate) struct BipartiteCosts<'a> {
    pub cost: &'a [f64],
    pub vertex_count: usize,
    pub ends: &'a dyn Fn(usize) -> (usize, usize),
    pub is_left: &'a dyn Fn(usize) -> bool,
    /// Whether the costs decide how much is matched. If not, every solution matches as much.
    pub any_size: bool,
}

/// A cheapest solution, with its proof.
pub(crate) struct StageOptimum<T> {
    pub solution: T,
    /// The pairs that it uses.
    pub used: Vec<usize>,
    /// The duals of a pair's ends sum to no more than its cost, and to exactly that if it is used.
    /// A vertex that is not fully matched has the greatest dual of its side, which with `any_size`
    /// is 0.
    pub duals: Column,
}

/// The cheapest solution and its duals, from a few calls of `solve` on whole-number costs.
pub(crate) fn in_stages<T>(
    pairs: &BipartiteCosts<'_>,
    control: &mut Control<'_>,
    mut solve: impl FnMut(&[f64], &mut Control<'_>) -> Result<StageOptimum<T>, Error>,
) -> Result<(T, Vec<f64>), Error> {
    let BipartiteCosts { cost, vertex_count, ends, is_left, any_size } = *pairs;
    let zeros = memory::filled(vertex_count, 0.0)?;
    let groups = [Values::finite(cost), Values::finite(&zeros)];
    let mut stages = Stages::of_costs(&groups, vertex_count, BITS)?;
    let mut has_skipped = stages.skip_stand_ins();
    loop {
        control.go_on(cost.len())?;
        let (pair_cost, unmatched_cost) = (stages.column(PAIRS, 0)?, stages.column(UNMATCHED, 0)?);
        let unmatched_cost = unmatched_cost.to_vec::<i64>()?;
        let net_cost = |(pair, &cost): (usize, &f64)| {
            let (first, second) = ends(pair);
            let net = pair_cost.get::<i64>(pair) - unmatched_cost[first] - unmatched_cost[second];
            if cost.is_finite() { net as f64 } else { cost }
        };
        let stage_cost = memory::collect(cost.iter().enumerate().map(net_cost))?;
        control.go_on(cost.len())?;
        let StageOptimum { solution, used, duals } = solve(&stage_cost, control)?;
        // Skipping the stand-ins was wrong if one of them is used, or if one is negative and so may
        // be worth using.
        let is_reward = |pair: usize| pair_cost.get::<i128>(pair) == -stages.limit();
        if std::mem::take(&mut has_skipped)
            && (used.iter().any(|&pair| pair_cost.get::<i128>(pair) == stages.limit())
                || (0..cost.len()).any(|pair| is_reward(pair) && cost[pair].is_finite()))
        {
            stages = Stages::of_costs(&groups, vertex_count, BITS)?;
            continue;
        }

        let greatest = [false, true].map(|side| {
            let vertices = (0..vertex_count).filter(|&vertex| !any_size && is_left(vertex) == side);
            vertices.map(|vertex| duals.get::<i128>(vertex)).max().unwrap_or(0)
        });
        let whole = |(vertex, &own)| duals.get::<i128>(vertex) + i128::from(own);
        let duals = memory::collect(unmatched_cost.iter().enumerate().map(whole))?;
        stages.deduct(PAIRS, |pair| {
            let (first, second) = ends(pair);
            duals[first] + duals[second]
        });
        stages.deduct(UNMATCHED, |vertex| duals[vertex] - greatest[usize::from(is_left(vertex))]);
        let duals = duals.into();
        let largest_in_use = used.iter().fold(0.0, |most, &pair| cost[pair].abs().max(most));
        if !stages.advance(&duals, |_| largest_in_use)? {
            return Ok((solution, stages.results(&duals)?));
        }
    }
}
