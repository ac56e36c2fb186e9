//! Costs too wide for a machine word, such as doubles with all their digits.
//!
//! Their leading bits decide nearly everything. So those are solved first, at full speed, and the
//! simplex method finishes exactly from there, in few pivots or none.

use super::outcome::{Optimum, Outcome, Pseudoflow};
use super::plan::LEAST_ROUNDED_BITS;
use super::potentials::normalise;
use super::standard_form::{HEADROOM, StandardForm};
use crate::base::control::{Control, Halt};
use crate::base::integer::{Column, Int, with_values};
use crate::base::memory;

/// A typical cost keeps this many bits, if a word has room for them.
const KEPT_BITS: u32 = 24;

/// The number of low bits to leave out at first, if the costs call for that.
pub(super) fn surplus_bits(problem: &StandardForm) -> Option<u32> {
    let needed = (HEADROOM * 2 * problem.path_cost_bound()).ilog2().checked_sub(i64::BITS - 2)?;
    let typical = problem.typical_cost().ilog2();
    (needed > 0 && typical >= needed + LEAST_ROUNDED_BITS)
        .then(|| needed.max(typical.saturating_sub(KEPT_BITS)))
}

/// Unless there is no feasible flow, returns an unfinished one whose reduced costs are wrong only in their low `bits`.
pub(super) fn solve(
    problem: &StandardForm,
    bits: u32,
    start: Option<Pseudoflow>,
    solve_narrow: impl FnOnce(
        &StandardForm,
        Option<Pseudoflow>,
        &mut Control,
    ) -> Result<Option<Optimum>, Halt>,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let shorten = |column: &Column, largest: i128| with_values!(column, values => Column::narrowest(values.iter().map(|value| value.cast::<i128>() >> bits), (largest >> bits) + 1));
    let narrow = problem.with_cost(shorten(&problem.cost, problem.max_cost)?);
    let start = match start {
        Some(Pseudoflow { flows, potentials }) => {
            let mut potentials = memory::collect(
                (0..potentials.len()).map(|vertex| potentials.get::<i128>(vertex) >> bits),
            )?;
            normalise(&mut potentials, narrow.max_cost)?;
            Some(Pseudoflow { flows, potentials: potentials.into() })
        }
        None => None,
    };
    let Some(Optimum(Pseudoflow { flows, potentials })) = solve_narrow(&narrow, start, control)?
    else {
        return Ok(Outcome::Finished(None));
    };
    drop(narrow);
    let mut potentials = potentials.to_vec::<i128>()?;
    potentials.iter_mut().for_each(|potential| *potential <<= bits);
    Ok(Outcome::Unfinished(Pseudoflow { flows, potentials: potentials.into() }))
}
