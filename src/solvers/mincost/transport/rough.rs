//! The same problem with its last bits cut off.
//!
//! Doubles with all their digits need 128 bits, where a pivot takes nearly twice as long as in 64.
//! The optimum in 64 bits is the exact one, or leaves few pivots to it.

use super::coarse;
use super::costs::{Costs, Entries};
use super::duals::{Duals, UNKNOWN};
use super::problem::{Problem, Start};
use crate::base::control::{Control, Halt};
use crate::base::memory;

/// Duals to start from, and the pairs that are likely to be in use.
type Guess = (Duals, Vec<(u32, u32)>);

/// `None` if the problem has no bits to spare.
pub(super) fn guess(
    problem: &Problem,
    start: &Start,
    control: &mut Control,
) -> Result<Option<Guess>, Halt> {
    let Entries::Reals(values, mut conversion) = problem.costs.entries else { return Ok(None) };
    let shift_for = |bound: i128| if bound <= i64::MAX.into() { 0 } else { bound.ilog2() - 61 };
    let [amount_shift, cost_shift] =
        [problem.amount_bound(), problem.potential_bound()].map(shift_for);
    if amount_shift + cost_shift == 0 {
        return Ok(None);
    }
    let cut =
        |amounts: &[i128]| memory::collect(amounts.iter().map(|amount| amount >> amount_shift));
    let (mut supply, mut demand) = (cut(&problem.supply)?, cut(&problem.demand)?);
    let surplus = supply.iter().sum::<i128>() - demand.iter().sum::<i128>();
    let lesser = if surplus < 0 { &mut supply } else { &mut demand };
    lesser.iter_mut().max().into_iter().for_each(|greatest| *greatest += surplus.abs());
    let unit = (1i128 << cost_shift) as f64;
    conversion.factors[1] /= unit;
    let (entries, largest) =
        (Entries::Reals(values, conversion), (problem.costs.largest >> cost_shift) + 1);
    let rough = Problem { costs: Costs { entries, largest, ..problem.costs }, supply, demand };
    let optimum = coarse::optimise(&rough, start, unit, control)?;

    let mut known = problem.costs.line(UNKNOWN)?;
    for column in (0..rough.demand.len()).filter(|&column| rough.demand[column] > 0) {
        known[column] = -optimum.potentials[rough.supply.len() + column] as f64 * unit;
    }
    let pairs = optimum.shipments.iter().map(|one| (one.row as u32, one.column as u32));
    Ok(Some((Duals::complete(problem, &known, control)?, memory::collect(pairs)?)))
}
