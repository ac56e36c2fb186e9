//! Assignment and transport in stages, for costs that are too wide for one solve.

use super::scale::Values;
use super::stages::Stages;
use crate::base::control::Control;
use crate::base::integer::Column;
use crate::base::memory;
use crate::results::error::Error;

/// A stage's cost is a sum of three integers of so many bits, which a double holds exactly.
const BITS: u32 = 51;
const PAIRS: usize = 0;
/// Leaving a vertex unmatched is a choice too, which at first costs nothing.
const IDLING: usize = 1;

/// The costs of pairs of vertices. An infinite one forbids the pair.
pub(crate) struct Pairs<'a> {
    pub cost: &'a [f64],
    pub vertex_count: usize,
    pub ends: &'a dyn Fn(usize) -> (usize, usize),
    pub is_left: &'a dyn Fn(usize) -> bool,
    /// Whether the costs decide how much is matched. If not, every solution matches as much.
    pub any_size: bool,
}

/// A cheapest solution, with its proof.
pub(crate) struct Priced<T> {
    pub solution: T,
    /// The pairs that it uses.
    pub used: Vec<usize>,
    /// Those of a pair sum to no more than its cost, and to just that if it is used. A vertex
    /// that is not fully matched has the greatest dual of its side: with `any_size`, 0.
    pub duals: Column,
}

/// The cheapest solution and its duals, from a few calls of `solve` on whole-number costs.
pub(crate) fn in_stages<T>(
    pairs: &Pairs<'_>,
    control: &mut Control<'_>,
    mut solve: impl FnMut(&[f64], &mut Control<'_>) -> Result<Priced<T>, Error>,
) -> Result<(T, Vec<f64>), Error> {
    let Pairs { cost, vertex_count, ends, is_left, any_size } = *pairs;
    let zeros = memory::filled(vertex_count, 0.0)?;
    let groups = [Values::finite(cost), Values::finite(&zeros)];
    let mut stages = Stages::of_costs(&groups, vertex_count, BITS)?;
    let mut has_leapt = stages.leap();
    loop {
        control.go_on(cost.len())?;
        let (pairing, idling) = (stages.column(PAIRS, 0)?, stages.column(IDLING, 0)?);
        let idling = idling.to_vec::<i64>()?;
        let gain = |(pair, &cost): (usize, &f64)| {
            let (first, second) = ends(pair);
            let net = pairing.get::<i64>(pair) - idling[first] - idling[second];
            if cost.is_finite() { net as f64 } else { cost }
        };
        let stage_cost = memory::collect(cost.iter().enumerate().map(gain))?;
        control.go_on(cost.len())?;
        let Priced { solution, used, duals } = solve(&stage_cost, control)?;
        let is_reward = |pair: usize| pairing.get::<i128>(pair) == -stages.limit();
        if std::mem::take(&mut has_leapt)
            && (used.iter().any(|&pair| pairing.get::<i128>(pair) == stages.limit())
                || (0..cost.len()).any(|pair| is_reward(pair) && cost[pair].is_finite()))
        {
            stages = Stages::of_costs(&groups, vertex_count, BITS)?;
            continue;
        }

        let greatest = [false, true].map(|side| {
            let vertices = (0..vertex_count).filter(|&vertex| !any_size && is_left(vertex) == side);
            vertices.map(|vertex| duals.get::<i128>(vertex)).max().unwrap_or(0)
        });
        let whole = |(vertex, &idle)| duals.get::<i128>(vertex) + i128::from(idle);
        let duals = memory::collect(idling.iter().enumerate().map(whole))?;
        stages.deduct(PAIRS, |pair| {
            let (first, second) = ends(pair);
            duals[first] + duals[second]
        });
        stages.deduct(IDLING, |vertex| duals[vertex] - greatest[usize::from(is_left(vertex))]);
        let duals = duals.into();
        let largest_in_use = used.iter().fold(0.0, |most, &pair| cost[pair].abs().max(most));
        if !stages.advance(&duals, |_| largest_in_use)? {
            return Ok((solution, stages.results(&duals)?));
        }
    }
}
