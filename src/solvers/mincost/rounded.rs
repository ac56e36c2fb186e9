//! Costs too wide for a machine word, such as doubles with all their digits.
//!
//! Their leading bits decide nearly everything. So those are solved first, at full speed, and the
//! simplex method finishes exactly from there, in few pivots or none.

use super::plain::{HEADROOM, Outcome, Plain, State};
use super::potentials::normalise;
use crate::base::control::{Control, Halt};
use crate::base::integer::{Column, Int, with_values};
use crate::base::memory;

/// A typical cost keeps this many bits, if a word has room for them.
const KEPT_BITS: u32 = 24;

/// The number of low bits to leave out at first, if the costs call for that.
pub(super) fn surplus_bits(problem: &Plain) -> Option<u32> {
    let needed = (HEADROOM * 2 * problem.path_cost_bound()).ilog2().checked_sub(i64::BITS - 2)?;
    let typical = problem.typical_cost().ilog2();
    // Beside a few huge costs, the others would be rounded away.
    (needed > 0 && typical >= needed + KEPT_BITS / 4)
        .then(|| needed.max(typical.saturating_sub(KEPT_BITS)))
}

/// Returns an unfinished state, whose reduced costs are wrong only in their low `bits`.
pub(super) fn solve(
    problem: &Plain,
    bits: u32,
    start: Option<State>,
    solve_narrow: impl FnOnce(&Plain, Option<State>, &mut Control) -> Result<Outcome, Halt>,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let shorten = |column: &Column, largest: i128| with_values!(column, values => Column::narrowest(values.iter().map(|value| value.cast::<i128>() >> bits), (largest >> bits) + 1));
    let narrow = problem.with_cost(shorten(&problem.cost, problem.max_cost)?);
    let start = match start {
        Some(State { flows, prices }) => {
            let mut prices = memory::collect(
                (0..prices.len()).map(|vertex| prices.get::<i128>(vertex) >> bits),
            )?;
            normalise(&mut prices, narrow.max_cost)?;
            Some(State { flows, prices: prices.into() })
        }
        None => None,
    };
    let Outcome::Optimal(State { flows, prices }) = solve_narrow(&narrow, start, control)? else {
        return Ok(Outcome::Infeasible);
    };
    drop(narrow);
    let mut prices = prices.to_vec::<i128>()?;
    prices.iter_mut().for_each(|price| *price <<= bits);
    normalise(&mut prices, problem.max_cost)?;
    Ok(Outcome::Unfinished(State { flows, prices: prices.into() }))
}
