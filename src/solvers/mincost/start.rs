//! Taking in a user's start, and telling a good one from one that would only mislead.

use super::network::{Network, Start};
use super::outcome::Pseudoflow;
use super::plan::{MOST_UNBALANCED, MOST_WRONG};
use super::potentials::normalise;
use super::standard_form::StandardForm;
use crate::base::integer::{Column, Int};
use crate::base::memory::OutOfMemory;

/// About this many arcs are looked at, as in some networks few have flow.
const SAMPLES: usize = 1 << 15;

/// The start in the problem's terms, unless a solve from nothing promises to be quicker.
pub(super) fn admit(
    network: &Network,
    problem: &StandardForm,
    start: &Start,
) -> Result<Option<Pseudoflow>, OutOfMemory> {
    let mut flows = problem.no_flows()?;
    for arc in 0..problem.arc_count() {
        let number = problem.number(arc);
        let above = start.flows.get::<i128>(number).saturating_sub(network.lower_bound(number));
        if above > 0 {
            flows.set(arc, above.min(problem.capacity(arc)));
        }
    }
    let potentials =
        match i64::holds(2 * start.potentials.max_magnitude().max(problem.path_cost_bound())) {
            true => normalised::<i64>(problem, &start.potentials)?,
            false => normalised::<i128>(problem, &start.potentials)?,
        };
    let state = Pseudoflow { flows, potentials };
    Ok(is_promising(problem, &state)?.then_some(state))
}

fn normalised<T: Int>(problem: &StandardForm, potentials: &Column) -> Result<Column, OutOfMemory> {
    let mut potentials = potentials.to_vec::<T>()?;
    normalise(&mut potentials, T::narrow(problem.max_cost))?;
    Ok(potentials.into())
}

/// Whether the simplex method would be quicker from here than from nothing.
pub(super) fn is_promising(
    problem: &StandardForm,
    start: &Pseudoflow,
) -> Result<bool, OutOfMemory> {
    let unbalanced = problem.excesses(&start.flows)?.total_magnitude().to_f64() / 2.0;
    // The arcs that have flow or should have, and how wrong their reduced costs are.
    let (mut carried, mut used, mut wrong) = (0.0, 0.0, 0.0);
    let least_scale = problem.typical_cost().to_f64() / 16.0;
    let stride = (problem.arc_count() / SAMPLES) | 1;
    for (arc, tail, head) in problem.arcs().step_by(stride) {
        let (flow, cost) = (start.flows.get_f64(arc), problem.cost.get_f64(arc));
        let reduced = cost - (start.potentials.get_f64(tail) - start.potentials.get_f64(head));
        if flow > 0.0 || reduced < 0.0 {
            let is_right = reduced < 0.0 && start.flows.get::<i128>(arc) == problem.capacity(arc);
            (carried, used) = (carried + flow * stride as f64, used + 1.0);
            wrong +=
                if is_right { 0.0 } else { (reduced.abs() / cost.abs().max(least_scale)).min(1.0) };
        }
    }
    // A circulation has no supplies to measure by.
    let circling = if problem.has_negative_costs { carried / 16.0 } else { 0.0 };
    let shipped = problem.total_supply.to_f64().max(circling);
    Ok(start.flows.max_magnitude() > 0
        && unbalanced <= MOST_UNBALANCED * shipped
        && wrong <= MOST_WRONG * used)
}
