//! The primal network simplex method (Dantzig, "Application of the simplex method to a
//! transportation problem", 1951), the general method. It wins wherever pivots are cheap or few:
//! on small networks, with unit capacities, and from a good start.
//!
//! As `sparse-simplex` it runs on a subnetwork that `generation` grows. From a start it runs on the
//! arcs that are nearly tight, and prices the others only when those are optimal.
//!
//! Supplies that have no path yet go over artificial arcs, whose penalty rises in stages. So
//! supplies first go to the demands near them, and the potentials of a start stay nearly right.

pub(super) mod basis;
mod dijkstra;
mod generation;
mod initial_basis;
mod outside;
mod pace;
pub(super) mod pricing;
mod rows;
mod subnetwork;
#[cfg(test)]
mod tests;
mod thread;
pub(super) mod tree;

use super::label_correcting;
use super::outcome::{Outcome, Pseudoflow};
use super::standard_form::StandardForm;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use outside::Outside;
use subnetwork::Subnetwork;

/// How the method begins.
#[derive(Clone, Copy)]
pub(super) enum Entry<'a> {
    /// With the supplies alone.
    Sparse,
    /// With all arcs.
    Whole,
    /// With a start whose potentials lie within a path's cost above 0. Reduced costs up to the given
    /// error may be 0 in truth.
    From(&'a Pseudoflow, i128),
}

pub(super) fn solve(
    problem: &StandardForm,
    entry: Entry,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    // From nothing, an artificial arc carries at most the total supply. But under a start's wrong
    // potentials, a cycle through two artificial arcs may pay, and gather any excess on them.
    let amount = match entry {
        Entry::From(start, _) if problem.excesses(&start.flows)?.max_magnitude() > 0 => {
            problem.excess_bound()
        }
        _ => problem.max_capacity.max(problem.total_supply + 1),
    };
    // A tree path is one artificial arc and one real path, so potentials lie within two paths' cost
    // of the root's. A pivot shifts them by up to four times that cost, and the root's strays by one.
    let potential = 6 * problem.path_cost_bound();
    if !i64::holds(potential) {
        solve_as::<i128, i128>(problem, entry, steps, control)
    } else if !i64::holds(amount) {
        solve_as::<i128, i64>(problem, entry, steps, control)
    } else if !i32::holds(amount) {
        solve_as::<i64, i64>(problem, entry, steps, control)
    } else if !i32::holds(potential) {
        solve_as::<i32, i64>(problem, entry, steps, control)
    } else {
        solve_as::<i32, i32>(problem, entry, steps, control)
    }
}

/// `F` holds flows, and `C` costs and potentials.
pub(super) fn solve_as<F: Int, C: Int>(
    problem: &StandardForm,
    entry: Entry,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let mut subnetwork = Subnetwork::<F, C>::new(problem)?;
    let run = |control: &mut Control| match entry {
        Entry::Sparse => generation::solve(&mut subnetwork, control),
        Entry::Whole => {
            // If reduced costs are negative at first, a low penalty would let artificial arcs close
            // cycles that pay, and later stages would have to undo that flow.
            let potentials = label_correcting::feasible_potentials(problem, control)?;
            let is_staged = potentials.is_some() || !problem.has_negative_costs;
            subnetwork.include_all(potentials, control)?;
            let penalty = if is_staged { 4 * problem.typical_cost() } else { i128::MAX };
            in_stages(&mut subnetwork, penalty, |subnetwork| subnetwork.basis.optimise(control))?;
            Ok(subnetwork.potentials()?)
        }
        Entry::From(start, error) => {
            let penalty = initial_basis::build(&mut subnetwork, start, error, control)?;
            let mut outside = Outside::default();
            in_stages(&mut subnetwork, penalty, |subnetwork| {
                let mut pivots = subnetwork.basis.optimise(control)?;
                while outside.price(subnetwork, control)? {
                    pivots += subnetwork.basis.optimise(control)?;
                }
                Ok(pivots)
            })?;
            Ok(subnetwork.potentials()?)
        }
    };
    let proof = control.within_budget(steps, run)?;
    let is_feasible = proof.as_ref().map(|_| !subnetwork.has_excess());
    let potentials = proof.map_or_else(|| subnetwork.potentials(), Ok)?.into();
    Ok(Outcome::new(is_feasible, Pseudoflow { flows: subnetwork.flows()?.into(), potentials }))
}

/// Calls `optimise`, which counts pivots, at a rising cost of the artificial arcs, until they are
/// empty or no path costs as much.
fn in_stages<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    mut penalty: i128,
    mut optimise: impl FnMut(&mut Subnetwork<F, C>) -> Result<usize, Halt>,
) -> Result<(), Halt> {
    loop {
        let is_last = !subnetwork.raise_penalty(penalty);
        let pivots = optimise(subnetwork)?;
        if is_last || !subnetwork.has_excess() {
            return Ok(());
        }
        let is_quiet = 256 * pivots < subnetwork.basis.tree.len();
        penalty = penalty.saturating_mul(if is_quiet { 8 } else { 2 });
    }
}
